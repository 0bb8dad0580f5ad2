namespace RtPlanner;

/// <summary>
/// Shuts the flanks of what is ahead in the ego's lane wherever passing would end badly: beside a queue in a lane that ends, or at
/// rest in an oncoming lane.
/// </summary>
internal static class Queues
{
    public const string Name = "waiting in a queue";

    /// <summary>The gap that the ego needs in order to pull back in, in lengths of its body.</summary>
    private const double RejoinLengths = 2;

    /// <summary>The check finds a pass through an oncoming lane if the body's centre is this far into it. Metres.</summary>
    private const double PassingDepth = 0.05;

    /// <summary>An ego that can no longer stay behind is left to pass, and so is one that the caller has told to.</summary>
    public static void Shape(in Frame frame, int obstacle, in Situation situation, ref Budget budget)
    {
        ref var user = ref frame.Users.All[obstacle];
        if (user.Leads && user.Passage.Last.Rear >= frame.HardestStop && !SideRules.IsToBePassed(user.Id, situation.SideRules))
        {
            Shut(ref user, frame, situation.StopLines, ref budget);
        }
    }

    public static void Check(ref Evidence evidence, int obstacle, ObstacleType type, Mover other, ref Findings findings)
    {
        if (type != ObstacleType.Vehicle || other.Speed > Passage.CrawlSpeed || !evidence.IsNear(obstacle, evidence.Config.Width)
            || !evidence.SeesLast(obstacle, out other) || other.Speed > Passage.CrawlSpeed
            || SideRules.IsToBePassed(evidence.Given.Obstacles[obstacle].Id, evidence.Given.SideRules))
        {
            return;
        }

        int state = evidence.NearestState(other.Centre, 0);
        double behind = evidence.Driven[state] - (evidence.Config.Length / 2) - other.Box.HalfLength - Passage.Still;
        if (behind > evidence.HardestStop && evidence.Body.Steps[state].Box.Pose.ToLocal(other.Centre).X < other.Box.HalfLength
            && evidence.OncomingDepthAt(state) > PassingDepth)
        {
            double offset = evidence.PlaceOf(other.Centre, evidence.Path.EgoDistance + evidence.Driven[state], out _).Offset;
            if (Math.Abs(offset) < other.Box.HalfWidth && evidence.OncomingDepthAt(0) < 0)
            {
                findings.Add(RuleKinds.Queue, Level.NoFollowers, Excuse.None, obstacle);
            }
        }
    }

    private static void Shut(ref RoadUser user, in Frame frame, ReadOnlySpan<StopLine> lines, ref Budget budget)
    {
        var (head, members) = HeadOf(user, frame, ref budget);
        bool isTraffic = user.Type == ObstacleType.Vehicle && (user.Passage.Stands || members > 1);
        bool mayBeParked = user.Passage.Stands && user.Type != ObstacleType.Vehicle;
        double rejoin = head + ((mayBeParked ? 1 : RejoinLengths) * frame.Config.Length);

        // A row that goes on to the end of what the frame holds may go on up to any line.
        double until = rejoin + frame.Config.Length < frame.FurthestStation ? rejoin : double.MaxValue;
        bool mustStop =
            MustStopBefore(members > 1 ? until : rejoin, user.Passage.First.Rear, frame, lines, atJunctions: !mayBeParked);
        var (ends, isOncoming) = LookAlong(frame, user.Passage.Last, rejoin, 1, ref budget);
        bool left = (ends && !mayBeParked) || (isOncoming && (isTraffic || mustStop));
        (ends, isOncoming) = LookAlong(frame, user.Passage.Last, rejoin, -1, ref budget);
        bool right = (ends && !mayBeParked) || (isOncoming && (isTraffic || mustStop));
        user.Shut |= new Flanks(left ? ulong.MaxValue : 0, right ? ulong.MaxValue : 0);
    }

    /// <summary>
    /// Follows the obstacles ahead of one, where they are last predicted, to the first gap that the ego could pull into.
    /// </summary>
    public static (double Front, int Members) HeadOf(in RoadUser tail, in Frame frame, ref Budget budget)
    {
        var users = frame.Users.All;
        var (front, members) = (tail.Passage.Last.Front, 1);
        for (bool grew = true; grew; budget.Spend(users.Length / 4))
        {
            grew = false;
            foreach (ref readonly var other in users)
            {
                var box = other.Passage.Last;
                if (other.Leads && box.Front > front
                    && box.Rear < front + (RejoinLengths * frame.Config.Length))
                {
                    (front, members, grew) = (box.Front, members + 1, true);
                }
            }
        }

        return (front, members);
    }

    private static bool MustStopBefore(double station, double from, in Frame frame, ReadOnlySpan<StopLine> lines, bool atJunctions)
    {
        foreach (ref readonly var line in lines)
        {
            double at = frame.Road.StationWithFrontAt(line.Distance, frame.Config.Body);
            bool applies = line.Until > frame.Ego.Time && line.From < frame.Ego.Time + (2 * frame.Grid.Horizon);
            if (applies && (atJunctions || line.Kind != StopLineKind.KeepClear) && at > from && at < station)
            {
                return true;
            }
        }

        return frame.Road.Bounds.RoadEnds && frame.Road.EndStation < station;
    }

    /// <summary>
    /// Whether the way beside a box, on the left (+1) or right (−1), ends before a station, and whether it is oncoming.
    /// </summary>
    private static (bool Ends, bool IsOncoming) LookAlong(in Frame frame, in Box box, double until, int side, ref Budget budget)
    {
        ref readonly var road = ref frame.Road;
        int first = road.Round(road.NodeAt(box.Rear)), last = road.Round(road.NodeAt(until));
        double edge = side > 0 ? box.Left : -box.Right;
        var (ends, isOncoming) = (false, false);
        for (int node = first; node <= last; node += 2)
        {
            Band room = road.Bounds.Room[node], own = road.Bounds.OwnLanes[node];
            double toRoad = side > 0 ? room.Left : -room.Right, toLane = side > 0 ? own.Left : -own.Right;
            ends |= edge > toRoad;
            isOncoming |= edge > toLane + Overtaking.EdgeSlack && edge <= toRoad;
        }

        budget.Spend(2 + ((last - first) / 4));
        return (ends, isOncoming);
    }
}
