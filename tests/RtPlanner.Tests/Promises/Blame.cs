namespace RtPlanner.Tests.Promises;

/// <summary>Decides whether the other is to blame for a contact. Doubtful cases go in the ego's favour.</summary>
internal static class Blame
{
    /// <summary>One that keeps its lane moves sideways by at most 0.75 m; the rest allows for measuring it. Metres.</summary>
    private const double LaneKeeping = 0.9;

    /// <summary>An ego whose centre is this near to the path is on it. Metres.</summary>
    private const double OnPath = 1;

    /// <summary>
    /// A true follower starts behind the ego and runs into it from behind. Either the ego keeps its lane, on the path or in line
    /// with the follower, or the follower starts in line with the ego and keeps its own lane.
    /// </summary>
    public static bool IsTrueFollower(Measurement measured, Approach approach)
    {
        var (future, start) = (approach.Future, measured.Start);
        double until = approach.Touches ? approach.TouchesAt : approach.LeastAt;
        var moments = Array.FindAll(measured.Moments, at => at.Time <= until);
        if (future.Kind != ObstacleKind.Moving || moments.Length == 0)
        {
            return false;
        }

        Extent first = measured.ExtentOf(future, start.Time), last = measured.ExtentOf(future, moments[^1].Time);
        if (first.Station > start.RearStation || last.Station > moments[^1].Position.Station || Math.Cos(last.Slant) < 0.5)
        {
            return false;
        }

        bool isInLine = first.OverlapWith(start) > -measured.World.Config.Clearance - Measurement.GapTolerance;
        bool egoKeepsLane = moments.All(at => Math.Abs(at.Position.Offset - start.Position.Offset) <= LaneKeeping);
        bool OtherKeepsLane() =>
            moments.All(at => Math.Abs(measured.ExtentOf(future, at.Time).Offset - first.Offset) <= LaneKeeping);
        return (egoKeepsLane && (isInLine || Math.Abs(start.Position.Offset) <= OnPath)) || (isInLine && OtherKeepsLane());
    }
}
