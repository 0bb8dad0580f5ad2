using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>Writes the obstacles of one level as the search's outlines, with their buffers.</summary>
internal static class ObstacleOutlines
{
    /// <summary>
    /// Boxes are this much larger from <see cref="ReserveTime"/> ahead than they are now. A plan that touches one thus
    /// leaves later cycles some room for the vehicle's errors. Metres.
    /// </summary>
    public const double ReserveAlong = 0.25, ReserveAcross = 0.1;

    /// <summary>
    /// Below the speed, the reserve fades, since an ego at rest can neither stray nor make room. Seconds, m/s.
    /// </summary>
    private const double ReserveTime = 1.2, ReserveSpeed = 3;

    /// <summary>Adds those that must be cleared, and writes the number of each one's obstacle. Returns how many.</summary>
    public static int Add(
        ref PlanningProblem problem, in Frame frame, in LevelRules rules, in Repairs repairs, double levelStop,
        Span<int> obstacles, ref Budget budget)
    {
        for (int p = 0; p < frame.Grid.Steps; p++)
        {
            problem.Outlines.Leniency[p] = 1 / frame.Grid.Weights[p + 1];
        }

        double top = Max(frame.Caps.HighestCap(frame.Road, frame.FurthestStation, rules.IsComfortable), frame.Ego.Speed + 1);
        for (int i = 0; i < frame.Users.Count; i++)
        {
            ref readonly var user = ref frame.Users.All[i];
            if (!IsWaived(user, rules, repairs) && !IsOutOfReach(user, frame.Users.BoxesOf(i, rules.IsCautious), top, frame)
                && budget.Spend(6 + (3 * problem.Model.Steps)))
            {
                obstacles[problem.Outlines.Count] = i;
                AddObstacle(ref problem, frame, i, rules, repairs, levelStop);
            }
        }

        return problem.Outlines.Count;
    }

    /// <summary>A follower whose boxes have grown is one that the validator has found must be cleared after all.</summary>
    public static bool IsWaived(in RoadUser user, in LevelRules rules, in Repairs repairs) =>
        user.Follows && !(user.IsPressing && rules.IsCautious) && repairs.Growth[user.Index] == default;

    public static void Place(ref Outlines outlines, int outline, ReadOnlySpan<Box> boxes)
    {
        int first = Outlines.NumberOf(outline, Side.Front);
        Span<double> front = outlines.Offsets(first), left = outlines.Offsets(first + (int)Side.Left);
        Span<double> behind = outlines.Offsets(first + (int)Side.Behind), right = outlines.Offsets(first + (int)Side.Right);
        for (int p = 0; p < boxes.Length; p++)
        {
            (front[p], left[p], behind[p], right[p]) = (boxes[p].Front, boxes[p].Left, -boxes[p].Rear, -boxes[p].Right);
        }

        for (int side = first; side < first + Outlines.RectangleSides; side++)
        {
            outlines.Interpolate(side);
        }
    }

    /// <summary>The share of the reserve that a box has at a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Reserve(in Frame frame, int sample) =>
        Min(frame.Grid.Times[sample] * (1 / ReserveTime), 1) * Min(frame.Ego.Speed * (1 / ReserveSpeed), 1);

    /// <summary>
    /// Whether an obstacle stays behind the ego's start, or ahead of an ego at the top speed, by more than any gap that it is owed.
    /// </summary>
    private static bool IsOutOfReach(in RoadUser user, ReadOnlySpan<Box> boxes, double top, in Frame frame)
    {
        ref readonly var config = ref frame.Config;
        double front = double.MinValue, lead = double.MaxValue;
        var times = frame.Grid.Times;
        for (int p = 0; p < boxes.Length; p++)
        {
            (front, lead) = (Max(front, boxes[p].Front), Min(lead, boxes[p].Rear - (top * times[p])));
        }

        // What comes the other way goes on coming while the ego stops.
        double approach = Max(-user.Passage.EndSpeed, 0) * (top / config.ComfortBraking);
        return (front < -Buffers.LeadGap - Buffers.HeadwayOf(user.Passage, config) - config.Length && !user.Passage.GoesOurWay)
            || front < -Frame.RoomToStop(config, Max(user.Passage.MeanSpeed, 0))
            || lead > (2 * Buffers.PullOutGap(config)) + (top * config.FollowingTime) + Frame.RoomToStop(config, top) + approach;
    }

    private static void AddObstacle(
        ref PlanningProblem problem, in Frame frame, int obstacle, in LevelRules rules, in Repairs repairs, double levelStop)
    {
        ref var outlines = ref problem.Outlines;
        ref readonly var user = ref frame.Users.All[obstacle];
        var given = frame.Users.BoxesOf(obstacle, rules.IsCautious);
        Span<Box> boxes = stackalloc Box[ConfigCheck.MaxSteps + 1];
        boxes = boxes[..given.Length];
        for (int p = 0; p < boxes.Length; p++)
        {
            double squeeze = -frame.Config.Clearance - Projection.SlopeMargin, reserve = Reserve(frame, p);
            boxes[p] =
                rules.Squeezes ? given[p].Grown(squeeze, squeeze) : given[p].Grown(reserve * ReserveAlong, reserve * ReserveAcross);
            if (rules.IsComfortable && (user.WayRoundTaken >> p & 1) != 0)
            {
                // The ego waits for its gap where it can still pull out, since more traffic may come into sight.
                boxes[p] = boxes[p] with { Rear = boxes[p].Rear - Buffers.PullOutGap(frame, user, rules, levelStop) };
            }
        }

        int outline = outlines.AddRectangle(user.Id, rules.IsCautious ? user.CautiousPresent : user.Present);
        Place(ref outlines, outline, boxes);
        Buffers.ForObstacle(ref outlines, outline, frame, user, rules, levelStop);
        var shut = (rules.IsCautious ? user.Shut : default) | (rules.IsComfortable ? user.ShutForComfort : default);
        outlines.SideOf(outline, Side.Left).Allowed &= ~shut.Left;
        outlines.SideOf(outline, Side.Right).Allowed &= ~shut.Right;

        int second = user.FirstSample + 1;
        double uncertainty = boxes[second].Front - frame.Users.BoxesOf(obstacle, cautious: false)[second].Front;
        Relaxation.ForStart(ref problem, outline, frame.Config.Clearance + Relaxation.MaxOverlap + uncertainty);
        Relaxation.ForRest(ref problem, outline, frame, obstacle);
        if (frame.WarmStart.IsFollowed && (repairs.Cleared[user.Index] || repairs.SafeStop is not null))
        {
            Relaxation.ForWarmStart(ref problem, outline, frame, obstacle, isSafeStop: repairs.SafeStop is not null);
        }

        if (repairs.Growth[user.Index] != default)
        {
            Grow(ref problem, outline, repairs.Growth[user.Index]);
        }
    }

    /// <summary>
    /// Moves the sides out after a plan came too close. A side that the ego starts at moves out by degrees, since the ego needs
    /// time to follow.
    /// </summary>
    private static void Grow(ref PlanningProblem problem, int outline, Growth growth)
    {
        ref readonly var model = ref problem.Model;
        for (var side = Side.Front; side <= Side.Right; side++)
        {
            double by = side is Side.Front or Side.Behind ? growth.Along : growth.Across;
            double depth = Relaxation.StartDepth(problem, outline, side), atOnce = depth > 0 ? by : Min(by, -depth);
            var offsets = problem.Outlines.Offsets(Outlines.NumberOf(outline, side));
            for (int k = 0; k < model.Grid.Points; k++)
            {
                double share = k < 3 ? 0 : Min(model.PointTime(k) / ReserveTime, 1);
                offsets[model.Grid.Slot(k)] += Line.At(atOnce, by, share * share);
            }
        }
    }
}
