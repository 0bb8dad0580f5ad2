using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>The constraint A·y[First] + B·y[Second] ≤ Bound on the outputs y of an <see cref="OutputTable"/>.</summary>
/// <param name="First">An output.</param>
/// <param name="A">Its factor. The larger factor should be near 1, since the tolerance is in the row's own units.</param>
/// <param name="Second">Another output; any valid one if B is 0.</param>
/// <param name="B">Its factor.</param>
/// <param name="Bound">Infinity makes the row void.</param>
/// <param name="Softness">0 for a hard row. Otherwise a violation v is allowed, and costs v²/(2·Softness).</param>
/// <param name="Tag">The caller's; it comes back in a certificate.</param>
internal readonly record struct Row(int First, double A, int Second, double B, double Bound, double Softness = 0, int Tag = 0)
{
    // What a scan reads comes first, without padding.
    public int First { get; init; } = First;

    public int Second { get; init; } = Second;

    public double A { get; init; } = A;

    public double B { get; init; } = B;

    public double Bound { get; init; } = Bound;

    public double Softness { get; init; } = Softness;

    public int Tag { get; init; } = Tag;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Row AtMost(int output, double bound, int tag = 0, double softness = 0) =>
        new(output, 1, output, 0, bound, softness, tag);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Row AtLeast(int output, double bound, int tag = 0, double softness = 0) =>
        new(output, -1, output, 0, -bound, softness, tag);

    /// <summary>The softness at which a violation v costs weight·v².</summary>
    public static double SoftnessOf(double weight) => 0.5 / weight;

    /// <summary>What y costs by this row; 0 for a hard one.</summary>
    public double Penalty(ReadOnlySpan<double> y) =>
        Softness > 0 && Violation(y) is > 0 and var violation ? violation * violation / (2 * Softness) : 0;

    /// <summary>By how much y breaks the row; negative if it holds.</summary>
    public double Violation(ReadOnlySpan<double> y) => Violation(y[First], y[Second]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Violation(double first, double second) =>
        Math.FusedMultiplyAdd(A, first, Math.FusedMultiplyAdd(B, second, -Bound));
}
