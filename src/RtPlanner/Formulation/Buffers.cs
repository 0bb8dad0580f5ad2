namespace RtPlanner;

/// <summary>The room that the ego leaves round an outline beyond the hard clearance, where that costs little.</summary>
internal static class Buffers
{
    /// <summary>The buffer beyond the room that is owed beside an obstacle, at least. Metres.</summary>
    private const double RoomBuffer = 0.15;

    /// <summary>The share of its surplus braking distance that a faster ego adds to the following gap.</summary>
    private const double ClosingShare = 0.7;

    /// <summary>The gap ahead of an obstacle. Metres.</summary>
    public const double LeadGap = 3;

    /// <summary>After a cut-in, the ego brakes with at most this share of the comfortable limits.</summary>
    public const double GentleShare = 0.4;

    /// <summary>The further gap to something that stands, from which the ego can pull out round it. Body lengths.</summary>
    private const double PullOutLengths = 1.33;

    /// <summary>The gap ahead weighs this many times the gap behind, which the ego can always win back by braking.</summary>
    private const double LeadShare = 4;

    /// <summary>
    /// The share of the following time that is kept ahead of a follower, and to what stands, crosses or opposes.
    /// </summary>
    private const double ShortShare = 0.27;

    /// <summary>
    /// After a car has cut in, this share of the gap that is missing beyond the usual shortfall, in metres, is not asked for
    /// yet. So the ego drops back over some seconds, and does not brake for it.
    /// </summary>
    private const double Forgiven = 0.7, UsualShortfall = 3;

    /// <summary>No more than this is asked for beyond the usual shortfall. Metres.</summary>
    private const double MostAsked = 1;

    /// <summary>The gap to pull out from leaves this much more than the ego needs to stop. Metres.</summary>
    private const double PullOutSlack = 0.02;

    /// <summary><paramref name="levelStop"/> is the station at which the maximum-braking profile ends.</summary>
    public static void ForObstacle(
        ref Outlines outlines, int outline, in Frame frame, in RoadUser user, in LevelRules rules, double levelStop)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var passage = ref user.Passage;
        double aside =
            Max(config.Buffer + (config.BufferTime * frame.Ego.Speed), user.Room + Min(config.Buffer, RoomBuffer));
        bool mayPullOut = user.MayBePassed;
        double behind = mayPullOut ? PullOutGap(config) : config.FollowingDistance;

        // The gaps before and after something that is passed are part of the cost of passing it.
        double weight = config.FollowingWeight * (user.IsWorthPassing ? frame.LateralShare : 1);
        double headway = config.FollowingTime * (passage.GoesOurWay ? 1 : ShortShare);
        if (passage.GoesOurWay && passage.IsHereNow && passage.First.Rear > 0)
        {
            // A faster ego begins early to make the safe distance, by braking or by changing lanes.
            double surplus = (frame.Ego.Speed * frame.Ego.Speed) - (passage.StartSpeed * passage.StartSpeed);
            behind += ClosingShare * Max(surplus, 0) / (2 * config.MaxBraking);
            double lacking = Max(behind + (headway * frame.Ego.Speed) - passage.First.Rear - UsualShortfall, 0);

            // A gap that is short already may shrink by as much again while gentle braking matches the speeds.
            double closing = Max(frame.Ego.Speed - passage.StartSpeed, 0);
            double shrinks = closing * closing / (2 * GentleShare * config.ComfortBraking);
            behind -= Max(Forgiven * lacking, lacking - MostAsked) + Min(shrinks, lacking / 2);
        }

        // Room that is not there costs speed. As a buffer, it would cost the more the slower the ego passes.
        double left = passage.Stands ? Max(user.Room - Max(user.Available.Left, 0) - LaneConstraints.EdgeBuffer, 0) : 0;
        double right = passage.Stands ? Max(user.Room - Max(user.Available.Right, 0) - LaneConstraints.EdgeBuffer, 0) : 0;
        Set(ref outlines.SideOf(outline, Side.Left), aside - left, 0, config.BufferWeight);
        Set(ref outlines.SideOf(outline, Side.Right), aside - right, 0, config.BufferWeight);
        Set(ref outlines.SideOf(outline, Side.Front), LeadGap + HeadwayOf(passage, config), 0, LeadShare * weight);
        Set(ref outlines.SideOf(outline, Side.Behind), behind, headway, weight);
        if (mayPullOut)
        {
            // A plan that does not get by ends where the ego can still pull out, so it gains nothing by moving up instead.
            outlines.SideOf(outline, Side.Behind).EndAllowance -= PullOutGap(frame, user, rules, levelStop);
        }
    }

    /// <summary>The gap behind an obstacle from which the ego can pull out. Metres.</summary>
    public static double PullOutGap(in PlannerConfig config) => config.FollowingDistance + (PullOutLengths * config.Length);

    /// <summary>The gap from which the ego can pull out round an obstacle, or as much of it as braking can keep. Metres.</summary>
    public static double PullOutGap(in Frame frame, in RoadUser user, in LevelRules rules, double levelStop)
    {
        double stop = Max(levelStop, rules.IsComfortable ? 0 : frame.ComfortableStop) + PullOutSlack;
        double gap = Clamp(user.Passage.First.Rear - ObstacleOutlines.ReserveAlong - stop, 0, PullOutGap(frame.Config));

        // Half of it is given up with the time margin, as a pass that is broken off needs room to steer back.
        return rules.KeepsMargin ? gap : gap / 2;
    }

    /// <summary>The gap that an obstacle needs behind the ego for its own speed. Metres.</summary>
    public static double HeadwayOf(in Passage passage, in PlannerConfig config) =>
        passage.GoesOurWay ? ShortShare * config.FollowingTime * passage.MeanSpeed : 0;

    public static void Set(ref OutlineSide side, double buffer, double headway, double weight) =>
        (side.Buffer, side.Headway, side.Softness) = (buffer, headway, Row.SoftnessOf(weight));
}
