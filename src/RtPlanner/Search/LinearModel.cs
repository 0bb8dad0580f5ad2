namespace RtPlanner;

/// <summary>
/// The caller's own dynamics and cost, as in the paper: x′ = A·x + B·u over each interval, with u in a polyhedron. Each interval
/// costs ½·Xᵀ·Q·X + Lᵀ·X, where X is the state at its end followed by its control. The state starts with s, r, ṡ and ṙ, and
/// between samples the ego is taken to follow the quadratic Bézier curve through q, q + τ·v/2 and q′. Matrices are by rows.
/// </summary>
public ref struct LinearModel
{
    /// <summary>s, r, ṡ and ṙ.</summary>
    public const int LeastStates = 4;

    /// <summary>Entries of a model are at most this large, so that their products over a horizon stay finite.</summary>
    private const double MaxEntry = 1e12;

    /// <summary>
    /// Q may have an eigenvalue this far below 0, as a share of its largest entry: the rounding of a singular matrix.
    /// </summary>
    private const double SemiDefiniteShare = 1e-12;

    /// <summary>The length of x; 0 where a scene has no model of its own.</summary>
    public int States;

    /// <summary>The length of u.</summary>
    public int Controls;

    /// <summary>x at time 0.</summary>
    public ReadOnlySpan<double> Start;

    /// <summary>States × States.</summary>
    public ReadOnlySpan<double> A;

    /// <summary>States × Controls.</summary>
    public ReadOnlySpan<double> B;

    /// <summary>The polyhedron is ControlRows·u ≤ ControlBounds. One row of Controls entries for each bound.</summary>
    public ReadOnlySpan<double> ControlRows;

    /// <summary>The right sides of the polyhedron.</summary>
    public ReadOnlySpan<double> ControlBounds;

    /// <summary>Square, of size States + Controls, and positive semi-definite.</summary>
    public ReadOnlySpan<double> Q;

    /// <summary>Of length States + Controls.</summary>
    public ReadOnlySpan<double> L;

    /// <summary>The largest factor in a row of the polyhedron, or 1 if all are 0.</summary>
    internal readonly double RowScale(int row) => Largest(ControlRows.Slice(row * Controls, Controls));

    /// <summary><paramref name="scratch"/> has room for Q at the configured sizes.</summary>
    internal readonly bool Check(int maxStates, int maxControls, int maxRows, Span<double> scratch, ref Error error)
    {
        var place = new Place("model");
        int size = States + Controls;
        return error.Within(place, "states", States, LeastStates, int.MaxValue)
            && error.Within(place, "controls", Controls, 1, int.MaxValue)
            && error.Fits("model.start", States, "maxModelStates", maxStates)
            && error.Fits("the model's control", Controls, "maxModelControls", maxControls)
            && error.Fits("model.controlBounds", ControlBounds.Length, "maxModelRows", maxRows)
            && Check("model.start", Start, States, ref error)
            && Check("model.a", A, States * States, ref error) && Check("model.b", B, States * Controls, ref error)
            && Check("model.controlRows", ControlRows, ControlBounds.Length * Controls, ref error)
            && Check("model.controlBounds", ControlBounds, ControlBounds.Length, ref error)
            && Check("model.q", Q, size * size, ref error) && Check("model.l", L, size, ref error)
            && (IsConvex(size, scratch)
                || error.Fail(ErrorCode.InvalidValue, $"model.q has a negative eigenvalue, but must be positive semi-definite"));
    }

    private static bool Check(string name, ReadOnlySpan<double> values, int length, ref Error error)
    {
        if (values.Length != length)
        {
            return error.Fail(ErrorCode.InvalidValue, $"{name} has {values.Length} entries, but must have {length}");
        }

        for (int i = 0; i < length; i++)
        {
            if (!(Math.Abs(values[i]) <= MaxEntry))
            {
                return error.Fail(
                    ErrorCode.InvalidValue, $"{new Place(name, i)} is {values[i]}, but must be from {-MaxEntry} to {MaxEntry}");
            }
        }

        return true;
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest > 0 ? largest : 1;
    }

    private readonly bool IsConvex(int size, Span<double> scratch)
    {
        double shift = SemiDefiniteShare * Largest(Q);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                scratch[(i * size) + j] = ((Q[(i * size) + j] + Q[(j * size) + i]) / 2) + (i == j ? shift : 0);
            }
        }

        return Cholesky.Factor(scratch, size, 0);
    }
}
