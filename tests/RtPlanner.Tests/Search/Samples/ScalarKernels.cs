namespace RtPlanner.Testing;

/// <summary>
/// The kernels one value at a time, in the same order of summation: the reference for their bits and for their speed.
/// </summary>
internal static class ScalarKernels
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double a = 0, b = 0, c = 0, d = 0;
        int i = 0;
        for (; i + 4 <= x.Length; i += 4)
        {
            (a, b) = (Math.FusedMultiplyAdd(x[i], y[i], a), Math.FusedMultiplyAdd(x[i + 1], y[i + 1], b));
            (c, d) = (Math.FusedMultiplyAdd(x[i + 2], y[i + 2], c), Math.FusedMultiplyAdd(x[i + 3], y[i + 3], d));
        }

        double sum = a + c + (b + d);
        for (; i < x.Length; i++)
        {
            sum = Math.FusedMultiplyAdd(x[i], y[i], sum);
        }

        return sum;
    }

    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        y = y[..x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            y[i] = Math.FusedMultiplyAdd(factor, x[i], y[i]);
        }
    }

    public static void Combine(Span<double> y, ReadOnlySpan<double> start, ReadOnlySpan<double> table, ReadOnlySpan<Term> terms)
    {
        start[..y.Length].CopyTo(y);
        foreach (var term in terms)
        {
            AddScaled(y, term.Factor, table.Slice(term.Start, y.Length));
        }
    }

    /// <summary>x = (L·Lᵀ)⁻¹·x for a packed unit triangle. It sums in the plain order, so its last bits differ.</summary>
    public static void SolveBoth(ReadOnlySpan<double> triangle, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] -= Dot(triangle.Slice(PackedTriangle.Size(i), i), x);
        }

        for (int i = x.Length - 1; i > 0; i--)
        {
            AddScaled(x, -x[i], triangle.Slice(PackedTriangle.Size(i), i));
        }
    }

    public static int WorstBound(
        ReadOnlySpan<double> y, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> weight,
        double tolerance, out double score)
    {
        int worst = -1;
        score = 0;
        for (int i = 0; i < y.Length; i++)
        {
            double violation = double.MaxNative(y[i] - upper[i], lower[i] - y[i]);
            if (violation > tolerance && violation * violation * weight[i] > score)
            {
                (score, worst) = (violation * violation * weight[i], i);
            }
        }

        return worst;
    }
}
