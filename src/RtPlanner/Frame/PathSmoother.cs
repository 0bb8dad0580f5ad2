using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
            WorldPoint before = fitted[Max(i - 1, 0)], after = fitted[Min(i + 1, given.Length - 1)];
            double tx = after.X - before.X, ty = after.Y - before.Y;
            double across = ((fitted[i].Y - given[i].Y) * tx) - ((fitted[i].X - given[i].X) * ty);
            double allowed = (((tx * tx) + (ty * ty)) * tolerances[i] * tolerances[i]) + 1e-12;
            if (across * across > closeEnough * allowed)
            {
                weights[i] *= Min(aim * across * across / allowed, MaxGrowth);
                strays = true;
            }
        }

        return strays;
    }

    /// <summary>Entry (i, i − offset) of the seven-diagonal matrix ℓ⁶·Δ³ᵀΔ³.</summary>
    private static double Penalty(int i, int offset, int count)
    {
        ReadOnlySpan<double> difference = [-1, 3, -3, 1];
        double sum = 0;
        for (int first = Max(i - 3, 0); first <= Min(i - offset, count - 4); first++)
        {
            sum += difference[i - first] * difference[i - offset - first];
        }

        return Stiffness * sum;
    }

    /// <summary>
    /// A banded LDLᵀ, for both coordinates at once, about the first point so that large coordinates cost no digits.
    /// </summary>
    private void Solve(ReadOnlySpan<WorldPoint> given, ReadOnlySpan<double> weights, Span<WorldPoint> fitted)
    {
        int count = given.Length;
        var factors = _factors.First(count);
        var points = MemoryMarshal.Cast<WorldPoint, Vector128<double>>(given);
        var origin = points[0];

        // What the next rows need of the last three: their entries of L and of D⁻¹, and their right-hand sides.
        double first1 = 0, second1 = 0, first2 = 0, inverse1 = 0, inverse2 = 0, inverse3 = 0;
        Vector128<double> one = default, two = default, three = default;
        for (int i = 0; i < factors.Length; i++)
        {
            var (c0, c1, c2, c3) = i >= 3 && i < count - 3
                ? (20 * Stiffness, -15 * Stiffness, 6 * Stiffness, -Stiffness)
                : (Penalty(i, 0, count), Penalty(i, 1, count), Penalty(i, 2, count), Penalty(i, 3, count));
            c2 -= c3 * first2;
            c1 = c1 - (c3 * second1) - (c2 * first1);
            double l1 = c1 * inverse1, l2 = c2 * inverse2, l3 = c3 * inverse3;
            double inverse = 1 / (weights[i] + c0 - (l3 * c3) - (l2 * c2) - (l1 * c1));
            var right = ((points[i] - origin) * weights[i]) - (three * l3) - (two * l2) - (one * l1);
            factors[i] = new Factor(right * inverse, l1, l2, l3);
            (first2, first1, second1, inverse3, inverse2, inverse1) = (first1, l1, l2, inverse2, inverse1, inverse);
            (three, two, one) = (two, one, right);
        }

        // Going back, each point takes its share off the three before it.
        var results = MemoryMarshal.Cast<WorldPoint, Vector128<double>>(fitted);
        (one, two, three) = (default, default, default);
        for (int i = count - 1; i >= 0; i--)
        {
            ref readonly var row = ref factors[i];
            var point = row.Right - one;
            results[i] = origin + point;
            (one, two, three) = (two + (point * row.First), three + (point * row.Second), point * row.Third);
        }
    }

    /// <summary>The two right-hand sides of a row divided by D, and its entries of L to the left of the diagonal.</summary>
    private readonly record struct Factor(Vector128<double> Right, double First, double Second, double Third);
}
