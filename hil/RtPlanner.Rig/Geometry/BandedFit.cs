namespace RtPlanner.Rig;

/// <summary>
/// Minimises Σ w (r + c·x)² over terms that each touch four neighbouring unknowns. A one-sided term counts only while r + c·x
/// is positive. The normal equations are banded, and are solved again while the set of such terms changes.
/// </summary>
internal sealed class BandedFit(int count)
{
    private const int Band = 4, MostRounds = 8;

    private readonly List<(int First, double[] Factors, double Residual, double Weight, bool OneSided)> _terms = [];

    /// <summary>Adds a term whose <paramref name="factors"/> belong to the unknowns from <paramref name="first"/> on.</summary>
    public void Add(int first, double[] factors, double residual, double weight, bool oneSided = false) =>
        _terms.Add((first, factors, residual, weight, oneSided));

    /// <summary>The two-sided terms alone must determine every unknown.</summary>
    public double[] Solve()
    {
        double[] x = new double[count];
        bool[] active = new bool[_terms.Count];
        for (int round = 0; round < MostRounds && Choose(x, active); round++)
        {
            x = SolveWith(active);
        }

        return x;
    }

    private bool Choose(double[] x, bool[] active)
    {
        bool changed = false;
        for (int t = 0; t < _terms.Count; t++)
        {
            var (first, factors, value, _, oneSided) = _terms[t];
            for (int i = 0; i < factors.Length; i++)
            {
                value += factors[i] * x[first + i];
            }

            changed |= active[t] != (active[t] = !oneSided || value > 0);
        }

        return changed;
    }

    private double[] SolveWith(bool[] active)
    {
        // Entry (i, k) is that of row i and column i + k.
        var (matrix, x) = (new double[count, Band], new double[count]);
        foreach (var (first, factors, residual, weight, _) in _terms.Where((_, t) => active[t]))
        {
            for (int i = 0; i < factors.Length; i++)
            {
                x[first + i] -= weight * factors[i] * residual;
                for (int j = i; j < factors.Length; j++)
                {
                    matrix[first + i, j - i] += weight * factors[i] * factors[j];
                }
            }
        }

        for (int i = 0; i < count; i++)
        {
            for (int k = 1; k < Band && i + k < count; k++)
            {
                double share = matrix[i, k] / matrix[i, 0];
                x[i + k] -= share * x[i];
                for (int j = k; j < Band; j++)
                {
                    matrix[i + k, j - k] -= share * matrix[i, j];
                }
            }
        }

        for (int i = count - 1; i >= 0; i--)
        {
            for (int k = 1; k < Band && i + k < count; k++)
            {
                x[i] -= matrix[i, k] * x[i + k];
            }

            x[i] /= matrix[i, 0];
        }

        return x;
    }
}
