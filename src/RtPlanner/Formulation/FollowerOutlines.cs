namespace RtPlanner;

/// <summary>Writes the followers that need not be cleared as outlines whose front is only a wish.</summary>
internal static class FollowerOutlines
{
    /// <summary>A follower that is not vouched for bears on the plan for this long. Seconds.</summary>
    private const double FollowerTime = 2.1;

    /// <summary>The gap that the ego wishes to keep ahead of it. Metres.</summary>
    private const double FollowerGap = 3;

    /// <summary>Over that time, the gap ahead of it weighs this many times the gap behind the lead.</summary>
    private const double FollowerShare = 8;

    public static void Add(ref PlanningProblem problem, in Frame frame, in LevelRules rules, in Repairs repairs, ref Budget budget)
    {
        for (int i = 0; i < frame.Users.Count; i++)
        {
            ref readonly var user = ref frame.Users.All[i];
            if (IsWaived(user, rules, repairs.Growth[user.Index]) && budget.Spend(2 * problem.Model.Steps))
            {
                AddOne(ref problem, frame, i);
            }
        }
    }

    /// <summary>A follower whose boxes have grown is one that the validator has found must be cleared after all.</summary>
    public static bool IsWaived(in RoadUser user, in LevelRules rules, Growth growth) =>
        user.Follows && !(user.IsVouched && rules.IsCautious) && growth == default;

    /// <summary>
    /// A follower is responsible for its gap. Over the next moments, staying ahead of it outweighs the soft gaps ahead, so that
    /// the ego does not brake more than it must. If the caller vouches for it, staying ahead is worth the comfort, over the whole
    /// horizon.
    /// </summary>
    private static void AddOne(ref PlanningProblem problem, in Frame frame, int obstacle)
    {
        ref var outlines = ref problem.Outlines;
        ref readonly var user = ref frame.Users.All[obstacle];
        ulong soon = (1UL << (int)Line.IndexOf(frame.Grid.Times, FollowerTime)) - 1;
        ulong present = user.IsVouched ? user.Present : user.Present & soon;
        if (present == 0)
        {
            return;
        }

        int outline = outlines.AddRectangle(user.Id, present);
        var boxes = frame.Users.BoxesOf(obstacle, cautious: false);
        ObstacleOutlines.Place(ref outlines, outline, boxes);

        // One that would only graze the ego is let by, so that the ego does not steer into its side.
        int meets = user.FirstSample;
        while (meets < user.LastSample && boxes[meets].Front < frame.WarmStart.Station(meets))
        {
            meets++;
        }

        double then = frame.WarmStart.PointAt(3 * meets).R, now = frame.Road.Ego.Offset, graze = frame.Config.Width / 4;
        bool left = Max(then, now) > boxes[meets].Left - graze, right = Min(then, now) < boxes[meets].Right + graze;
        outlines.SideOf(outline, Side.Left).Allowed &= left ? ulong.MaxValue : 0;
        outlines.SideOf(outline, Side.Right).Allowed &= right ? ulong.MaxValue : 0;
        outlines.SideOf(outline, Side.Behind).Allowed &= left || right ? ulong.MaxValue : 0;
        ref var front = ref outlines.SideOf(outline, Side.Front);
        front.Buffer =
            user.IsVouched ? Buffers.LeadGap + Buffers.HeadwayOf(user.Passage, frame.Config) : FollowerGap;
        front.Softness = Row.SoftnessOf(user.IsVouched ? MotionCost.EscapeWeight : FollowerShare * frame.Config.FollowingWeight);
        Relaxation.Yield(ref outlines, outline, Side.Front, Relaxation.OutOfTheWay);
    }
}
