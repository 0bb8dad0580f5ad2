using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// What the validator works out once in a cycle of each obstacle, to pass quickly over the times when it is far away.
/// </summary>
/// <param name="Bounds">Of its centres or, for occupancies, of its vertices.</param>
/// <param name="Radius">From its centre to a corner; 0 for occupancies. Metres.</param>
/// <param name="TopSpeed">No less than its centre's greatest speed, or −1 until that is asked for. m/s.</param>
/// <param name="Deviation">No less than the greatest standard deviation of its position. Metres.</param>
/// <param name="IsUnlikely">Whether the configuration's free probability lets this future be left out.</param>
internal readonly record struct ObstacleFacts(WorldBounds Bounds, double Radius, double TopSpeed, double Deviation, bool IsUnlikely)
{
    public static ObstacleFacts Of(int index, in Predictions predictions, double freeProbability, ref Budget budget)
    {
        ref readonly var obstacle = ref predictions.Obstacles[index];
        bool isUnlikely = IsAmongLeastLikely(obstacle, predictions.Obstacles, freeProbability, ref budget);
        Vector128<double> low = Vector128.Create(double.MaxValue), high = -low;
        if (obstacle.Kind == ObstacleKind.Occupancy)
        {
            int vertices = 0;
            foreach (ref readonly var occupancy in predictions.OccupanciesOf(obstacle))
            {
                foreach (var place in MemoryMarshal.Cast<WorldPoint, Vector128<double>>(predictions.VerticesOf(occupancy)))
                {
                    (low, high) = (Vector128.MinNative(low, place), Vector128.MaxNative(high, place));
                }

                vertices += occupancy.VertexCount + 4;
            }

            budget.Spend(1 + (vertices / 20));
            return new ObstacleFacts(new WorldBounds(low[0], low[1], high[0], high[1]), 0, 0, 0, isUnlikely);
        }

        double variance = 0;
        foreach (ref readonly var state in predictions.StatesOf(obstacle))
        {
            var place = Vector128.LoadUnsafe(in state.X);
            (low, high) = (Vector128.MinNative(low, place), Vector128.MaxNative(high, place));
            variance = Max(variance, state.VarianceX + state.VarianceY);
        }

        budget.Spend(1 + (obstacle.Count / 14));
        return new ObstacleFacts(
            new WorldBounds(low[0], low[1], high[0], high[1]), Line.Length(obstacle.Length, obstacle.Width) / 2, -1,
            Math.Sqrt(variance), isUnlikely);
    }

    /// <summary>The same facts with the top speed, which is needed only for an obstacle that comes near.</summary>
    public ObstacleFacts WithTopSpeed(ReadOnlySpan<PredictedState> states, ref Budget budget)
    {
        double speed = 0;
        for (int k = 1; k < states.Length; k++)
        {
            ref readonly PredictedState from = ref states[k - 1], to = ref states[k];
            speed = Max(speed, (Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y)) / (to.Time - from.Time));
        }

        budget.Spend(1 + (states.Length / 10));
        return this with { TopSpeed = speed };
    }

    /// <summary>
    /// Whether this future and all of its obstacle's that are no more likely have at most half of the risk together.
    /// </summary>
    private static bool IsAmongLeastLikely(
        in Obstacle future, ReadOnlySpan<Obstacle> all, double freeProbability, ref Budget budget)
    {
        double left = ((1 - freeProbability) / 2) + 1e-12;
        if (future.Probability == 0 || future.Probability > left)
        {
            return false;
        }

        foreach (ref readonly var other in all)
        {
            left -= other.Id == future.Id && other.Probability <= future.Probability ? other.Probability : 0;
        }

        budget.Spend(all.Length / 4);
        return left >= 0;
    }
}
