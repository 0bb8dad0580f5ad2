using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>A multiple of the row that starts at <paramref name="Start"/> in a table.</summary>
internal readonly record struct Term(double Factor, int Start);

/// <summary>
/// The dense loops of the solvers. Each works on four lanes, which are one AVX2 register or two NEON ones, with its
/// fused multiply-adds written out and one order of summation, so that the bits are the same on both. Lengths are checked
/// once, before a loop.
/// </summary>
internal static class Kernels
{
    public const int Lanes = 4;

    /// <summary>The least whole number of vectors that holds <paramref name="count"/> values, in values.</summary>
    public static int Padded(int count) => (count + Lanes - 1) & -Lanes;

    /// <summary>Σ x·y over the length of x: whole vectors lane by lane, then the lanes, then the rest in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double left = ref MemoryMarshal.GetReference(x);
        ref double right = ref MemoryMarshal.GetReference(y[..x.Length]);
        nuint i = 0, length = (uint)x.Length;
        var lanes = Vector256<double>.Zero;
        for (; i + Lanes <= length; i += Lanes)
        {
            lanes = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref left, i), Vector256.LoadUnsafe(ref right, i), lanes);
        }

        double sum = Sum(lanes);
        for (; i < length; i++)
        {
            sum = Math.FusedMultiplyAdd(Unsafe.Add(ref left, i), Unsafe.Add(ref right, i), sum);
        }

        return sum;
    }

    /// <summary>y += factor·x over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        ref double source = ref MemoryMarshal.GetReference(x);
        ref double target = ref MemoryMarshal.GetReference(y[..x.Length]);
        nuint i = 0, length = (uint)x.Length;
        var factors = Vector256.Create(factor);
        for (; i + Lanes <= length; i += Lanes)
        {
            Vector256.FusedMultiplyAdd(factors, Vector256.LoadUnsafe(ref source, i), Vector256.LoadUnsafe(ref target, i))
                .StoreUnsafe(ref target, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref target, i) = Math.FusedMultiplyAdd(factor, Unsafe.Add(ref source, i), Unsafe.Add(ref target, i));
        }
    }

    /// <summary>
    /// y = start + Σ factor·row, in the order of the terms. The length of y is whole vectors, and y may be start.
    /// </summary>
    public static void Combine(Span<double> y, ReadOnlySpan<double> start, ReadOnlySpan<double> table, ReadOnlySpan<Term> terms)
    {
        foreach (ref readonly var term in terms)
        {
            _ = table.Slice(term.Start, y.Length);
        }

        ref double target = ref MemoryMarshal.GetReference(y);
        ref double first = ref MemoryMarshal.GetReference(start[..y.Length]);
        ref double rows = ref MemoryMarshal.GetReference(table);
        nuint i = 0, length = (uint)y.Length;

        // Four sums at once hide the latency of the multiply-add.
        for (; i + (4 * Lanes) <= length; i += 4 * Lanes)
        {
            var a = Vector256.LoadUnsafe(ref first, i);
            var b = Vector256.LoadUnsafe(ref first, i + Lanes);
            var c = Vector256.LoadUnsafe(ref first, i + (2 * Lanes));
            var d = Vector256.LoadUnsafe(ref first, i + (3 * Lanes));
            foreach (ref readonly var term in terms)
            {
                var factor = Vector256.Create(term.Factor);
                ref double row = ref Unsafe.Add(ref rows, i + (uint)term.Start);
                a = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row), a);
                b = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, Lanes), b);
                c = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, 2 * Lanes), c);
                d = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, 3 * Lanes), d);
            }

            a.StoreUnsafe(ref target, i);
            b.StoreUnsafe(ref target, i + Lanes);
            c.StoreUnsafe(ref target, i + (2 * Lanes));
            d.StoreUnsafe(ref target, i + (3 * Lanes));
        }

        for (; i + Lanes <= length; i += Lanes)
        {
            var sum = Vector256.LoadUnsafe(ref first, i);
            foreach (ref readonly var term in terms)
            {
                sum = Vector256.FusedMultiplyAdd(
                    Vector256.Create(term.Factor), Vector256.LoadUnsafe(ref rows, i + (uint)term.Start), sum);
            }

            sum.StoreUnsafe(ref target, i);
        }
    }

    /// <summary>
    /// The first y with the greatest weight·violation² among those more than <paramref name="tolerance"/> outside their
    /// bounds, or −1. The length of y is whole vectors.
    /// </summary>
    public static int WorstBound(
        ReadOnlySpan<double> y, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> weight,
        double tolerance, out double score)
    {
        ref double values = ref MemoryMarshal.GetReference(y);
        ref double least = ref MemoryMarshal.GetReference(lower[..y.Length]);
        ref double most = ref MemoryMarshal.GetReference(upper[..y.Length]);
        ref double weights = ref MemoryMarshal.GetReference(weight[..y.Length]);
        Vector256<double> best = Vector256<double>.Zero, place = best, here = Vector256.Create(0.0, 1, 2, 3);
        var slack = Vector256.Create(tolerance);
        for (nuint i = 0; i + Lanes <= (uint)y.Length; i += Lanes, here += Vector256.Create((double)Lanes))
        {
            var value = Vector256.LoadUnsafe(ref values, i);
            var violation =
                Vector256.MaxNative(value - Vector256.LoadUnsafe(ref most, i), Vector256.LoadUnsafe(ref least, i) - value);
            var scores = (violation * violation * Vector256.LoadUnsafe(ref weights, i)) & Vector256.GreaterThan(violation, slack);
            place = Vector256.MaxNative(place, here & Vector256.GreaterThan(scores, best));
            best = Vector256.MaxNative(best, scores);
        }

        score = Greatest(best);
        var beyond = Vector256.Create((double)y.Length);
        return score > 0 ? (int)-Greatest(-(place + (beyond & Vector256.LessThan(best, Vector256.Create(score))))) : -1;
    }

    /// <summary>Lanes (0 + 2) + (1 + 3).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> lanes)
    {
        var halves = lanes.GetLower() + lanes.GetUpper();
        return halves[0] + halves[1];
    }

    /// <summary>The greatest lane, of which none is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Greatest(Vector256<double> lanes)
    {
        var halves = Vector128.MaxNative(lanes.GetLower(), lanes.GetUpper());
        return double.MaxNative(halves[0], halves[1]);
    }
}
