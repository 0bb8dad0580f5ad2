namespace RtPlanner;

/// <summary>
/// Finds the points p that minimise Σ wᵢ|pᵢ − qᵢ|² + ℓ⁶ Σ |Δ³p|² for evenly spaced points q of a polyline. Third
/// differences leave straights and circles alone and spread a change of curvature over about ℓ. Wherever p strays
/// further than its tolerance, w rises and the fit is repeated, so that corners are rounded only as far as the road allows.
/// </summary>
internal readonly struct PathSmoother(ref Arena arena, int capacity)
{
    /// <summary>ℓ⁶ for an ℓ of six spacings, which hides a map's kinks at motorway speed.</summary>
    private const double Stiffness = 46656;

    /// <summary>Enough for a right-angled corner to come within its tolerance.</summary>
    private const int MaxRounds = 12;

    /// <summary>A weight grows by at most this factor in a round, so that it does not pull the fit onto the corner.</summary>
    private const double MaxGrowth = 4;

    private readonly Block<double> _weights = arena.Take<double>(capacity);
    private readonly Block<Factor> _factors = arena.Take<Factor>(capacity);

    /// <summary>Needs at least four points. Returns the rounds that it took.</summary>
    public int Fit(ReadOnlySpan<WorldPoint> given, ReadOnlySpan<double> tolerances, Span<WorldPoint> fitted)
    {
        var weights = _weights.First(given.Length);
        weights.Fill(1);
        int rounds = 0;
        do
        {
            Solve(given, weights, fitted);
        }
        while (++rounds < MaxRounds && Reweigh(given, tolerances, fitted, weights));
        return rounds;
    }

    private static bool Reweigh(ReadOnlySpan<WorldPoint> given,
        ReadOnlySpan<double> tolerances, Span<WorldPoint> fitted, Span<double> weights)
    {
        const double closeEnough = 1.2, aim = 1.3;
        bool strays = false;
        for (int i = 0; i < given.Length; i++)
        {
            WorldPoint before = fitted[Math.Max(i - 1, 0)], after = fitted[Math.Min(i + 1, given.Length - 1)];
            double tx = after.X - before.X, ty = after.Y - before.Y;
            double across = ((fitted[i].Y - given[i].Y) * tx) - ((fitted[i].X - given[i].X) * ty);
            double ratio = across * across / ((((tx * tx) + (ty * ty)) * tolerances[i] * tolerances[i]) + 1e-12);
            if (ratio > closeEnough)
            {
                weights[i] *= Math.Min(aim * ratio, MaxGrowth);
                strays = true;
            }
        }

        return strays;
    }

    /// <summary>Entry (i, i − offset) of the seven-diagonal matrix Δ³ᵀΔ³.</summary>
    private static double Penalty(int i, int offset, int count)
    {
        if (i >= 6 && i < count - 3)
        {
            return ((ReadOnlySpan<double>)[20, -15, 6, -1])[offset];
        }

        ReadOnlySpan<double> difference = [-1, 3, -3, 1];
        double sum = 0;
        for (int first = Math.Max(i - 3, 0); first <= Math.Min(i - offset, count - 4); first++)
        {
            sum += difference[i - first] * difference[i - offset - first];
        }

        return sum;
    }

    /// <summary>
    /// A banded LDLᵀ, for both coordinates at once, about the first point so that large coordinates cost no digits.
    /// </summary>
    private void Solve(ReadOnlySpan<WorldPoint> given, ReadOnlySpan<double> weights, Span<WorldPoint> fitted)
    {
        int count = given.Length;
        var factors = _factors.First(count);
        var origin = given[0];
        Factor one = default, two = default, three = default;
        for (int i = 0; i < count; i++)
        {
            double c3 = Stiffness * Penalty(i, 3, count);
            double c2 = (Stiffness * Penalty(i, 2, count)) - (c3 * two.First);
            double c1 = (Stiffness * Penalty(i, 1, count)) - (c3 * one.Second) - (c2 * one.First);
            double l1 = c1 * one.Inverse, l2 = c2 * two.Inverse, l3 = c3 * three.Inverse;
            factors[i] = new Factor(
                l1,
                l2,
                l3,
                1 / (weights[i] + (Stiffness * Penalty(i, 0, count)) - (l1 * c1) - (l2 * c2) - (l3 * c3)),
                (weights[i] * (given[i].X - origin.X)) - (l1 * one.X) - (l2 * two.X) - (l3 * three.X),
                (weights[i] * (given[i].Y - origin.Y)) - (l1 * one.Y) - (l2 * two.Y) - (l3 * three.Y));
            (three, two, one) = (two, one, factors[i]);
        }

        (one, two, three) = (default, default, default);
        for (int i = count - 1; i >= 0; i--)
        {
            var row = factors[i];
            double x = (row.X * row.Inverse) - (one.First * one.X) - (two.Second * two.X) - (three.Third * three.X);
            double y = (row.Y * row.Inverse) - (one.First * one.Y) - (two.Second * two.Y) - (three.Third * three.Y);
            fitted[i] = new WorldPoint(origin.X + x, origin.Y + y);
            (three, two, one) = (two, one, row with { X = x, Y = y });
        }
    }

    /// <summary>A row of L left of its diagonal, the inverse of D, and the two right-hand sides.</summary>
    private readonly record struct Factor(double First, double Second, double Third, double Inverse, double X, double Y);
}
