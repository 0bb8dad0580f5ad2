namespace RtPlanner;

/// <summary>
/// Tells an obstacle that runs into the ego from behind from one that the ego has cut in front of, or has swerved into.
/// </summary>
internal static class FollowerCheck
{
    /// <summary>
    /// How long before the contact an obstacle that was not a follower from the start must have become one. Seconds.
    /// </summary>
    private const double Before = 0.5;

    /// <summary>An ego whose offset changes by no more than this keeps its lane. Metres.</summary>
    private const double KeepsLane = 0.75;

    /// <summary>No more than this is paid for finding an obstacle on the path. Units.</summary>
    private const int MostWalk = 60;

    /// <summary>The most that <see cref="Follows"/> takes. Units.</summary>
    public static long MostWork(in Approach approach, in BodySweep sweep) =>
        approach.IsTooClose && approach.FromBehind ? 2 * (10 + MostWalk + (2 * sweep.StepAt(approach.Time))) : 0;

    /// <summary>
    /// It follows if it is behind the ego and in its lane when first seen, or gets there while the ego keeps its lane.
    /// </summary>
    public static bool Follows(
        in Approach approach, in BodySweep sweep, in Polyline path, in Predictions predictions, in PlannerConfig config,
        ref Budget budget)
    {
        ref readonly var obstacle = ref predictions.Obstacles[approach.Obstacle];
        if (!approach.FromBehind || obstacle.Count == 1)
        {
            return false;
        }

        // What appears on top of the ego has not come from behind.
        var first = SeenAt(obstacle, sweep.Start, predictions);
        if (first.Time > sweep.Start && first.Time + Seconds.Instant > sweep.Start + approach.Time)
        {
            return false;
        }

        if (IsBehind(first, sweep, path, config, out _, ref budget))
        {
            return true;
        }

        var later = SeenAt(obstacle, sweep.Start + Max(approach.Time - Before, 0), predictions);
        return IsBehind(later, sweep, path, config, out double moved, ref budget) && moved <= KeepsLane;
    }

    /// <summary><paramref name="moved"/> is the most that the ego's offset has changed until then.</summary>
    private static bool IsBehind(
        in Seen other, in BodySweep sweep, in Polyline path, in PlannerConfig config, out double moved, ref Budget budget)
    {
        int segment = path.EgoSegment, steps = sweep.StepAt(other.Time - sweep.Start);
        var own = PathPlace.Of(sweep.Steps[0].Box.Corner(0, 0), path, ref segment);
        double start = own.Offset;
        moved = 0;
        for (int k = 1; k <= steps; k++)
        {
            own = PathPlace.Of(sweep.Steps[k].Box.Corner(0, 0), path, ref segment);
            moved = Max(moved, Math.Abs(own.Offset - start));
        }

        int from = segment;
        var place = PathPlace.Of(other.Centre, path, ref segment);
        budget.Spend(10 + (2 * steps) + Min(Math.Abs(segment - from) / 4, MostWalk));
        return place.Distance + other.HalfLength < own.Distance
            && Math.Abs(place.Offset - own.Offset) < other.HalfWidth + config.Body.HalfWidth + config.Clearance
                + Tolerances.FollowerSideGap;
    }

    /// <summary>
    /// The obstacle at a time, or when it first exists after that. A polygon's half size is the least distance from its centre to
    /// the line of an edge.
    /// </summary>
    private static Seen SeenAt(in Obstacle obstacle, double time, in Predictions predictions)
    {
        if (obstacle.Kind == ObstacleKind.Moving)
        {
            int cursor = 0;
            var state = Predictions.At(predictions.StatesOf(obstacle), time, ref cursor);
            return new Seen(Max(state.Time, time), new WorldPoint(state.X, state.Y), obstacle.Length / 2, obstacle.Width / 2);
        }

        var occupancies = predictions.OccupanciesOf(obstacle);
        var first = occupancies[0];
        foreach (ref readonly var occupancy in occupancies)
        {
            first = occupancy.Until >= time && (first.Until < time || occupancy.From < first.From) ? occupancy : first;
        }

        var polygon = predictions.VerticesOf(first);
        var (centre, half) = Predictions.CircleAround(polygon);
        for (int v = 0; v < polygon.Length; v++)
        {
            half =
                Min(half, Math.Abs(OrientedBox.Between(polygon[v], polygon[(v + 1) % polygon.Length]).Pose.ToLocal(centre).Y));
        }

        return new Seen(Max(first.From, time), centre, half, half);
    }

    private readonly record struct Seen(double Time, WorldPoint Centre, double HalfLength, double HalfWidth);
}
