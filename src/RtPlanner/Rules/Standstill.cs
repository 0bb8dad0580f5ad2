namespace RtPlanner;

/// <summary>
/// Decides whether an ego at rest, or nearly so, is held there. Otherwise it would close every small gap, and creep after each
/// change in the measurements.
/// </summary>
internal struct Standstill
{
    /// <summary>A trajectory that is shorter than this leaves the ego where it is. Metres.</summary>
    public const double PullAwayDistance = 5;

    /// <summary>In a queue, the ego moves up once the gap is this much more than the following distance. Metres.</summary>
    private const double MoveUpGap = 3;

    /// <summary>Whether the last plan that held the ego did not get it going after the hold either.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Takes note of a plan that holds the ego. A horizon that ends too soon after the hold shows nothing.</summary>
    public void NoteHeld(in LevelSearch search, in Frame frame, ReadOnlySpan<StopLine> lines)
    {
        double delay = Start.HoldTime + frame.Config.Step;
        IsSettled = frame.Grid.Horizon >= delay + KeepClear.PullAwayTime && OnlyCreeps(search, frame, lines, delay);
    }

    public void NoteMoving() => IsSettled = false;

    /// <summary>Whether the plan that the search has just found does not really get the ego going, with so long to spare.</summary>
    public static bool OnlyCreeps(in LevelSearch search, in Frame frame, ReadOnlySpan<StopLine> lines, double delay = 0)
    {
        bool crawls = frame.Ego.Speed < Passage.CrawlSpeed && frame.Ego.Acceleration < frame.Config.ComfortAcceleration / 20;
        if ((frame.Ego.Speed >= Start.RestSpeed && !crawls && !Start.Stands(frame))
            || frame.Goal.IsJustAhead(2 * PullAwayDistance))
        {
            return false;
        }

        if (frame.Goal.Stays || WaitsInQueue(search, frame))
        {
            return true;
        }

        // What counts as going is a share of what this vehicle could do on a free road.
        double time = Min(KeepClear.PullAwayTime, frame.Grid.Horizon), free = frame.Config.ComfortAcceleration * time;
        double speed = Min(KeepClear.PullAwayShare * free, frame.Caps.HighestTarget(frame.Road, PullAwayDistance) / 2);
        var then = search.SampleAt(Min(time + delay, frame.Grid.Horizon));
        return then.Speed < speed && then.Station < speed * time / 3 && !IsShortOfSign(frame, lines) && IsHeldUp(search, frame);
    }

    /// <summary>Whether anything is near enough ahead to be the reason why a plan is slow. A short horizon is none.</summary>
    private static bool IsHeldUp(in LevelSearch search, in Frame frame)
    {
        double sight = (2 * PullAwayDistance) + Buffers.PullOutGap(frame.Config);
        bool isHeld = frame.Goal.InReach || (frame.Road.Bounds.RoadEnds && frame.Road.EndStation < sight);
        for (int o = 0; o < search.Problem.Outlines.Count && !isHeld; o++)
        {
            var edge = search.Problem.Outlines.Offsets(Outlines.NumberOf(o, Side.Behind));
            for (int p = 0; p < frame.Grid.Steps; p++)
            {
                isHeld |= (search.Problem.Outlines[o].Present >> p & 1) != 0 && Math.Abs(edge[p + 1]) < sight;
            }
        }

        return isHeld;
    }

    /// <summary>A stop sign is served only at the line.</summary>
    private static bool IsShortOfSign(in Frame frame, ReadOnlySpan<StopLine> lines)
    {
        foreach (ref readonly var line in lines)
        {
            double ahead = line.Distance - frame.Path.EgoDistance - frame.Config.Body.Front;
            if (line.Kind == StopLineKind.StopSign && line.Until > frame.Ego.Time && ahead is > 0 and < 2 * PullAwayDistance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the last plan stays behind something close ahead that is not yet moving off.</summary>
    private static bool WaitsInQueue(in LevelSearch search, in Frame frame)
    {
        const double still = 0.03;
        var maneuver = search.Search.Maneuver;
        for (int o = 0; o < search.ClearedOutlines; o++)
        {
            var edge = search.Problem.Outlines.Offsets(Outlines.NumberOf(o, Side.Behind));
            bool queues = (SideRules.InLane(search.Problem.Outlines, o) & 3) == 3
                && -edge[0] < MoveUpGap + frame.Config.FollowingDistance && edge[0] - edge[2] < still;
            for (int p = 0; p < frame.Grid.Steps && queues; p++)
            {
                queues = (maneuver.PresenceOf(o) >> p & 1) == 0 || maneuver.SideOf(o, p) == Side.Behind;
            }

            if (queues)
            {
                return true;
            }
        }

        return false;
    }
}
