namespace RtPlanner;

/// <summary>
/// Passing what stands or crawls in the ego's way. A pass often ends beyond the horizon, where the search cannot see whether it
/// will be over before oncoming traffic arrives. That is estimated here, for as long as the ego can still wait. Once it has
/// chosen a flank, it keeps to that. None of this is a promise, so there is nothing to check.
/// </summary>
internal readonly struct Overtaking(ref Arena arena)
{
    /// <summary>
    /// The room beside an obstacle leaves the rear axle this much play, and the warm start the second. Metres.
    /// </summary>
    public const double EdgeSlack = 0.25, CommittedSlack = 0.03;

    /// <summary>
    /// A pass is over this many body lengths beyond what is passed, and is driven with this share of the acceleration.
    /// </summary>
    private const double PullInLengths = 1.5, PassAccelerationShare = 0.7;

    /// <summary>
    /// Below these shares of the target speed, a cyclist and a vehicle are worth overtaking, and a vehicle with a lane of the
    /// ego's own direction beside it.
    /// </summary>
    private const double SlowShare = 0.5, CrawlShare = 0.3, OwnLaneShare = 0.6;

    /// <summary>
    /// With something to pass within so many body lengths of the warm start's end, the lateral costs get this share.
    /// </summary>
    private const double PassSight = 4, PassShare = 0.25;

    /// <summary>The other flank stays shut for this long after the last plan that went by on one. Seconds.</summary>
    private const double SideTime = 1;

    /// <summary>The flanks of so many obstacles are remembered.</summary>
    private const int MostSides = 8;

    private readonly RecentIds _sides = new(ref arena, MostSides, SideTime);

    public static void Shape(in Frame frame, int obstacle, ref Budget budget)
    {
        ref var user = ref frame.Users.All[obstacle];
        var box = user.Passage.First;
        if (!IsInTheWay(user, frame))
        {
            return;
        }

        int node = frame.Road.Round(frame.Road.NodeAt(box.Rear));
        Band room = frame.Road.Bounds.Room[node], own = frame.Road.Bounds.OwnLanes[node];
        double needs = user.Passage.Stands ? 0 : user.Room;
        bool goesLeft = box.Left + needs < room.Left && user.Shut.Left == 0;
        if (!goesLeft && (box.Right - needs <= room.Right || user.Shut.Right != 0))
        {
            return;
        }

        double way = goesLeft ? box.Left + needs : box.Right - needs, wait = 0;
        user.MayBePassed = user.Passage.Stands && user.Type != ObstacleType.Vehicle;
        user.WayRoundTaken = user.MayBePassed ? WhenTaken(box, way, frame, ref budget) : 0;

        double speed = Max(user.Passage.MeanSpeed, 0), target = frame.Caps.HighestTarget(frame.Road, box.Rear);
        bool canWait = user.Passage.Stands
            ? box.Rear > frame.ComfortableStop + (Buffers.PullOutGap(frame.Config) / 2)
            : box.Covers(frame.Road.Ego.Offset) && Math.Abs(frame.Road.Ego.Offset - way) > frame.Config.Width / 2;
        bool isOncoming = way > own.Left || way < own.Right;
        if (canWait && frame.Users.HasOncoming && isOncoming)
        {
            wait = WhenOncomingIsBy(user, way, speed, target, frame, ref budget);
            int intervals = (int)Line.IndexOf(frame.Grid.Times, wait);
            user.ShutForComfort |= frame.Users.OncomingFlanks(obstacle, needs, (1UL << intervals) - 1, frame.Road);
        }

        user.IsWorthPassing = user.MayBePassed || (wait == 0 && IsSlow(user, target, isOncoming, frame, ref budget));
    }

    /// <summary>The horizon ends before much of what passing gains, so the ego would put it off from cycle to cycle.</summary>
    public static void Update(ref Frame frame)
    {
        double sight = frame.WarmStart.Station(frame.Grid.Steps) + (PassSight * frame.Config.Length);
        bool passes = false;
        foreach (ref readonly var user in frame.Users.All)
        {
            passes |= user.IsWorthPassing && user.Passage.First.Rear < sight;
        }

        frame.LateralShare = passes ? Max(frame.LateralShare * PassShare, Frame.LeastLateralShare) : frame.LateralShare;
    }

    public void Constrain(in RuleWriter writer, ReadOnlySpan<SideRule> rules)
    {
        for (int o = 0; o < writer.Obstacles.Length && writer.Level is { IsComfortable: true, IsAlternative: false }; o++)
        {
            ref readonly var user = ref writer.Frame.Users.All[writer.Obstacles[o]];
            if (rules.IsEmpty && (Side)_sides.Of(user.Id, writer.Frame.Ego.Time) is (Side.Left or Side.Right) and var side)
            {
                writer.Problem.Outlines.SideOf(o, side == Side.Left ? Side.Right : Side.Left).Allowed = 0;
            }
        }
    }

    public void Note(in Frame frame, in Candidate answer)
    {
        foreach (ref readonly var user in frame.Users.All)
        {
            foreach (var encounter in IsInTheWay(user, frame) && answer.Origin == Origin.Search ? answer.Encounters : default)
            {
                if (encounter.ObstacleId == user.Id && encounter.Side is Side.Left or Side.Right)
                {
                    _sides.Note(user.Id, frame.Ego.Time, (int)encounter.Side);
                }
            }
        }
    }

    private static bool IsInTheWay(in RoadUser user, in Frame frame) =>
        user.Passage is { IsHereNow: true, First.Rear: > 0 } passage && (passage.Stands || passage.Advances)
        && (passage.First.Covers(0) || passage.First.Covers(frame.Road.Ego.Offset));

    /// <summary>A vehicle is slow only if it crawls by itself, and not in a queue or as it pulls away.</summary>
    private static bool IsSlow(in RoadUser user, double target, bool isOncoming, in Frame frame, ref Budget budget)
    {
        ref readonly var passage = ref user.Passage;
        if (passage.Stands || user.Type.IsVulnerable())
        {
            return !passage.Stands && passage.MeanSpeed < SlowShare * target;
        }

        return passage.MeanSpeed < (isOncoming ? CrawlShare : OwnLaneShare) * target
            && passage.EndSpeed < passage.StartSpeed + Passage.CrawlSpeed
            && Queues.HeadOf(user, frame, ref budget).Members == 1;
    }

    private static bool Takes(in Box other, double way) => other.Grown(0, 2 * EdgeSlack).Covers(way);

    /// <summary>
    /// The samples at which something that moves is beside a box or its approach, at the offset of the way round.
    /// </summary>
    private static ulong WhenTaken(in Box box, double way, in Frame frame, ref Budget budget)
    {
        double from = box.Rear - Buffers.PullOutGap(frame.Config);
        ulong samples = 0;
        for (int i = 0; i < frame.Users.Count; i++)
        {
            ref readonly var other = ref frame.Users.All[i];
            if (other.Passage.Stands || other.Follows || other.Leads)
            {
                continue;
            }

            var boxes = frame.Users.BoxesOf(i, cautious: false);
            for (int p = other.FirstSample; p <= other.LastSample; p++)
            {
                samples |= Takes(boxes[p], way) && boxes[p].Front > from && boxes[p].Rear < box.Front ? 1UL << p : 0;
            }

            budget.Spend(boxes.Length / 4);
        }

        return samples;
    }

    /// <summary>
    /// When the oncoming traffic that would arrive before a pass is over has gone by the obstacle, or 0. Seconds.
    /// </summary>
    private static double WhenOncomingIsBy(
        in RoadUser user, double way, double speed, double target, in Frame frame, ref Budget budget)
    {
        double head = Queues.HeadOf(user, frame, ref budget).Front - (user.Passage.Last.Front - user.Passage.First.Front);
        var (time, station) = EndOfPass(head + (PullInLengths * frame.Config.Length), speed, target, frame, ref budget);
        double wait = 0;
        foreach (ref readonly var other in frame.Users.All)
        {
            ref readonly var passage = ref other.Passage;
            if (passage.MeanSpeed >= -Passage.RunningSpeed
                || !Takes(passage.First.Union(passage.Last), way))
            {
                continue;
            }

            // The ends of a passage are cut off where the frame ends, and what has only just come into it may be cut short.
            double seen = frame.Grid.Times[other.FirstSample], closing = Max(-passage.MeanSpeed, -passage.StartSpeed);
            bool meets = passage.First.Rear - (closing * (time + frame.Config.MinMargin - seen)) < station;
            double by = seen + ((passage.First.Rear - user.Passage.First.Rear) / (closing + speed));
            wait = meets ? Max(wait, by) : wait;
        }

        budget.Spend(frame.Users.Count / 4);
        return wait;
    }

    /// <summary>When and where the ego gets to a station that moves on at a speed, if it sets off now.</summary>
    private static (double Time, double Station) EndOfPass(
        double goal, double speed, double target, in Frame frame, ref Budget budget)
    {
        const double step = 0.5, longest = 30;
        var (time, station, own) = (0.0, 0.0, frame.Ego.Speed);
        for (; station < goal + (speed * time) && time < longest; time += step)
        {
            double next = Min(own + (step * PassAccelerationShare * frame.Config.ComfortAcceleration), Max(target, own));
            (station, own) = (station + (step * (own + next) / 2), next);
        }

        budget.Spend((long)time);
        return (time, station);
    }
}
