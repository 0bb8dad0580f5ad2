namespace RtPlanner;

/// <summary>
/// Decides who is responsible when the ego and an obstacle come too close. The ego is, unless the obstacle is a true follower:
/// one that runs into it from behind, in a lane that the ego was in first.
/// </summary>
internal static class Blame
{
    /// <summary>
    /// How long before the contact an obstacle that was not a follower from the start must have become one. Seconds.
    /// </summary>
    private const double Before = 0.5;

    /// <summary>A vehicle whose offset changes by no more than this keeps its lane. Metres.</summary>
    public const double KeepsLane = 0.75;

    /// <summary>No more than this is paid for finding an obstacle on the path. Units.</summary>
    private const int MostWalk = 60;

    /// <summary>The most that <see cref="DutyTo"/> takes. Units.</summary>
    public static long MostWork(in Approach approach, in BodySweep sweep) =>
        approach.IsTooClose && approach.FromBehind ? 3 * (10 + MostWalk + (2 * sweep.StepAt(approach.Time))) : 0;

    /// <summary>
    /// A follower is behind the ego and in line with it when first seen, and one of the two keeps its lane. Or it gets there
    /// while the ego keeps its lane. So the ego must clear one whose lane it enters, and one that pulls out as the ego does. One
    /// that is on its way round the ego is pressing: the ego does not get in its way if it can help it.
    /// </summary>
    public static Duty DutyTo(
        in Approach approach, in BodySweep sweep, in Polyline path, in Predictions predictions, in PlannerConfig config,
        ref Budget budget)
    {
        ref readonly var obstacle = ref predictions.Obstacles[approach.Obstacle];
        if (!approach.FromBehind || obstacle.Count == 1)
        {
            return Duty.Clear;
        }

        // What appears on top of the ego has not come from behind.
        var seen = SeenAt(obstacle, sweep.Start, predictions);
        if (seen.Time > sweep.Start && seen.Time + Seconds.Instant > sweep.Start + approach.Time)
        {
            return Duty.Clear;
        }

        var first = Compare(seen, sweep, path, config, ref budget);
        seen = SeenAt(obstacle, sweep.Start + Max(approach.Time - Before, 0), predictions);
        var later = Compare(seen, sweep, path, config, ref budget);
        if (Math.Abs(later.Offset - first.Offset) > later.Distance - first.Distance + KeepsLane)
        {
            // What crosses the road, or goes the other way, follows nobody.
            return Duty.Clear;
        }

        bool egoKeepsLane = later.EgoMoved <= KeepsLane, otherKeepsLane = Math.Abs(later.Offset - first.Offset) <= KeepsLane;
        if (first.IsBehind && first.SideGap < 0)
        {
            var then = Compare(SeenAt(obstacle, sweep.Start + approach.Time, predictions), sweep, path, config, ref budget);
            bool goesRound = Math.Abs(then.Offset - first.Offset) > KeepsLane && then.SideGap > first.SideGap + KeepsLane;
            bool follows = egoKeepsLane || (otherKeepsLane && first.EgoMoved <= KeepsLane);
            return !follows ? Duty.Clear : goesRound ? Duty.Pressing : Duty.Follower;
        }

        bool comesIn = (first.IsBehind && first.SideGap < Tolerances.FollowerSideGap)
            || (later.IsBehind && later.SideGap < Tolerances.FollowerSideGap);
        return comesIn && egoKeepsLane ? Duty.Follower : Duty.Clear;
    }

    /// <summary>
    /// Whether an obstacle is behind the ego, its place, the gap between the two across the road less the clearance, and the
    /// most that the ego's offset has changed until then.
    /// </summary>
    private static (bool IsBehind, double Distance, double Offset, double SideGap, double EgoMoved) Compare(
        in Seen other, in BodySweep sweep, in Polyline path, in PlannerConfig config, ref Budget budget)
    {
        int segment = path.EgoSegment, steps = sweep.StepAt(other.Time - sweep.Start);
        var own = PathPlace.Of(sweep.Steps[0].Box.Corner(0, 0), path, ref segment);
        var (start, moved) = (own.Offset, 0.0);
        for (int k = 1; k <= steps; k++)
        {
            own = PathPlace.Of(sweep.Steps[k].Box.Corner(0, 0), path, ref segment);
            moved = Max(moved, Math.Abs(own.Offset - start));
        }

        int from = segment;
        var place = PathPlace.Of(other.Centre, path, ref segment);
        budget.Spend(10 + (2 * steps) + Min(Math.Abs(segment - from) / 4, MostWalk));
        double sideGap = Math.Abs(place.Offset - own.Offset) - other.HalfWidth - config.Body.HalfWidth - config.Clearance;
        return (place.Distance + other.HalfLength < own.Distance, place.Distance, place.Offset, sideGap, moved);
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
