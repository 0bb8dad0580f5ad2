namespace RtPlanner;

/// <summary>
/// What the validator works out once in a cycle of each obstacle, to pass quickly over the times when it is far away.
/// </summary>
/// <param name="Bounds">Of its centres or, for occupancies, of its vertices.</param>
/// <param name="Radius">From its centre to a corner; 0 for occupancies. Metres.</param>
/// <param name="TopSpeed">No less than its centre's greatest speed. m/s.</param>
/// <param name="Deviation">No less than the greatest standard deviation of its position. Metres.</param>
/// <param name="IsUnlikely">Whether the configuration's free probability lets this future be left out.</param>
internal readonly record struct ObstacleFacts(WorldBounds Bounds, double Radius, double TopSpeed, double Deviation, bool IsUnlikely)
{
    public static ObstacleFacts Of(int index, in Predictions predictions, double freeProbability, ref Budget budget)
    {
        ref readonly var obstacle = ref predictions.Obstacles[index];
        var (bounds, isUnlikely) =
            (WorldBounds.Empty, IsAmongLeastLikely(obstacle, predictions.Obstacles, freeProbability, ref budget));
        if (obstacle.Kind == ObstacleKind.Occupancy)
        {
            foreach (ref readonly var occupancy in predictions.OccupanciesOf(obstacle))
            {
                foreach (var (x, y) in predictions.VerticesOf(occupancy))
                {
                    bounds = bounds.With(x, y);
                }

                budget.Spend(1 + (occupancy.VertexCount / 8));
            }

            return new ObstacleFacts(bounds, 0, 0, 0, isUnlikely);
        }

        var states = predictions.StatesOf(obstacle);
        double speed = 0, variance = 0;
        for (int k = 0; k < states.Length; k++)
        {
            ref readonly PredictedState state = ref states[k], before = ref states[Math.Max(k - 1, 0)];
            double moved = Math.Abs(state.X - before.X) + Math.Abs(state.Y - before.Y), duration = state.Time - before.Time;
            speed = moved > speed * duration ? moved / duration : speed;
            variance = double.MaxNative(variance, state.VarianceX + state.VarianceY);
            bounds = bounds.With(state.X, state.Y);
        }

        budget.Spend(2 + (states.Length / 3));
        return new ObstacleFacts(bounds, Line.Length(obstacle.Length, obstacle.Width) / 2, speed, Math.Sqrt(variance), isUnlikely);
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
