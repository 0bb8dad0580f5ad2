namespace RtPlanner;

/// <summary>H = L·Lᵀ for a small dense matrix, stored by rows of n entries, of which only the lower triangle is used.</summary>
internal static class Cholesky
{
    /// <summary>
    /// Replaces H by L. False at a pivot that is not above <paramref name="leastShare"/> of its diagonal entry.
    /// </summary>
    public static bool Factor(Span<double> matrix, int n, double leastShare)
    {
        for (int i = 0; i < n; i++)
        {
            var row = matrix.Slice(i * n, i + 1);
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Kernels.Dot(row[..j], matrix[(j * n)..])) / matrix[(j * n) + j];
            }

            double pivot = row[i] - Kernels.Dot(row[..i], row);
            if (!(pivot > leastShare * row[i] && pivot > 0))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Replaces x by L⁻¹·x.</summary>
    public static void SolveLower(ReadOnlySpan<double> factor, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Kernels.Dot(x[..i], factor[(i * x.Length)..])) / factor[(i * x.Length) + i];
        }
    }

    /// <summary>Replaces x by L⁻ᵀ·x.</summary>
    public static void SolveUpper(ReadOnlySpan<double> factor, Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= factor[(i * x.Length) + i];
            Kernels.AddScaled(x, -x[i], factor.Slice(i * x.Length, i));
        }
    }
}
