namespace RtPlanner.Rig;

/// <summary>
/// Takes the kinks and survey noise out of a centre line. It minimises Σ wᵢ·|pᵢ − givenᵢ|² + λ·Σ |third difference of p|²,
/// which leaves straights and arcs alone and spreads changes of curvature, and raises wᵢ wherever the line strays too far.
/// </summary>
internal static class Smoothing
{
    /// <summary>How far the smooth line may stray from the lane's centre. Metres.</summary>
    public const double Tolerance = 0.25;

    /// <summary>
    /// λ, the sixth power of the number of points over which a kink is spread where the tolerance allows: about 7.
    /// </summary>
    private const double Stiffness = 1e5;

    private const int MostRounds = 40;

    private static readonly double[] ThirdDifference = [-1, 3, -3, 1];

    /// <param name="given">About evenly spaced.</param>
    /// <param name="leeway">For each point, the offsets to the left that it may take instead of the usual tolerance.</param>
    public static Vec[] Of(IReadOnlyList<Vec> given, Interval[]? leeway = null)
    {
        double[] weights = [.. given.Select(_ => 1.0)];
        for (int round = 1; ; round++)
        {
            var (moves, settled) = (Moves(given, weights), true);
            for (int i = 0; i < moves.Length; i++)
            {
                double aside = (given[Math.Min(i + 1, given.Count - 1)] - given[Math.Max(i - 1, 0)]).Unit.Cross(moves[i]);
                double excess = leeway is null ? moves[i].Length / Tolerance : aside / (aside < 0 ? leeway[i].Low : leeway[i].High);
                weights[i] *= Math.Clamp(1.5 * excess * excess, 1, 4);
                settled &= excess <= 1;
            }

            if (settled || round == MostRounds)
            {
                return [.. given.Zip(moves, (point, move) => point + move)];
            }
        }
    }

    /// <summary>
    /// Solves (W + λ·DᵀD)·move = −λ·DᵀD·given by elimination in the band; band[i, k] is the entry of row i and column i + k.
    /// </summary>
    private static Vec[] Moves(IReadOnlyList<Vec> given, double[] weights)
    {
        int count = given.Count, width = ThirdDifference.Length;
        double[,] band = new double[count, width];
        var moves = new Vec[count];
        for (int i = 0; i + width <= count; i++)
        {
            var difference = given[i + 3] - given[i] - ((given[i + 2] - given[i + 1]) * 3);
            for (int j = 0; j < width; j++)
            {
                moves[i + j] -= difference * (Stiffness * ThirdDifference[j]);
                for (int k = j; k < width; k++)
                {
                    band[i + j, k - j] += Stiffness * ThirdDifference[j] * ThirdDifference[k];
                }
            }
        }

        for (int i = 0; i < count; i++)
        {
            band[i, 0] += weights[i];
            for (int j = 1; j < width && i + j < count; j++)
            {
                double factor = band[i, j] / band[i, 0];
                moves[i + j] -= moves[i] * factor;
                for (int k = j; k < width; k++)
                {
                    band[i + j, k - j] -= factor * band[i, k];
                }
            }
        }

        for (int i = count - 1; i >= 0; i--)
        {
            for (int j = 1; j < width && i + j < count; j++)
            {
                moves[i] -= moves[i + j] * band[i, j];
            }

            moves[i] *= 1 / band[i, 0];
        }

        return moves;
    }
}
