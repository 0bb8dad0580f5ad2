namespace RtPlanner;

/// <summary>
/// A follower is responsible for its gap, so staying ahead of it is only a wish. It must be cleared like anything else if the
/// caller vouches for it, if the ego has only just entered its lane, or if it is on its way round. <see cref="Blame"/> says what
/// a follower is.
/// </summary>
internal readonly struct Followers(ref Arena arena)
{
    public const string Name = "clearing a follower";

    /// <summary>The ego owes a vehicle its gap for this long after it has entered its lane. Seconds.</summary>
    private const double EnteredTime = 2;

    /// <summary>So many such vehicles are remembered.</summary>
    private const int MostEntered = 8;

    /// <summary>A follower that is not vouched for bears on the plan for this long. Seconds.</summary>
    private const double FollowerTime = 2.1;

    /// <summary>The gap that the ego wishes to keep ahead of it. Metres.</summary>
    private const double FollowerGap = 3;

    /// <summary>Over that time, the gap ahead of it weighs this many times the gap behind the lead.</summary>
    private const double FollowerShare = 8;

    public RecentIds EnteredLanes { get; } = new(ref arena, MostEntered, EnteredTime);

    /// <summary>No comfortable plan lets a follower by in an oncoming lane.</summary>
    public void Shape(in Frame frame, int obstacle)
    {
        ref var user = ref frame.Users.All[obstacle];
        if (user.Follows && (IsVouched(user) || EnteredLanes.Of(user.Id, frame.Ego.Time) != 0 || GoesRound(frame, obstacle)))
        {
            user.IsPressing = true;
            user.ShutForComfort |= frame.Users.OncomingFlanks(obstacle, 0, ulong.MaxValue, frame.Road);
        }
    }

    /// <summary>
    /// Notes the vehicles behind whose line the last plan is about to enter, and keeps the note while the ego gets up to their
    /// speed.
    /// </summary>
    public void Update(in Frame frame)
    {
        double soon = frame.WarmStart.PointAt(3 * Min((int)Line.IndexOf(frame.Grid.Times, EnteredTime / 2), frame.Grid.Steps)).R;
        foreach (ref readonly var user in frame.Users.All)
        {
            var box = user.Passage.First;
            bool enters = frame.WarmStart.IsPlan && user.Passage.GoesOurWay && box.Rear + box.Front < 0 && box.Covers(soon)
                && !box.Covers(frame.Road.Ego.Offset);
            bool isGaining = user.Follows && user.Passage.StartSpeed > frame.Ego.Speed && frame.Ego.Acceleration >= 0;
            if (enters || (isGaining && EnteredLanes.Of(user.Id, frame.Ego.Time) != 0))
            {
                EnteredLanes.Note(user.Id, frame.Ego.Time);
            }
        }
    }

    public static void Constrain(in RuleWriter writer, ref Budget budget)
    {
        ref readonly var frame = ref writer.Frame;
        for (int i = 0; i < frame.Users.Count; i++)
        {
            if (ObstacleOutlines.IsWaived(frame.Users.All[i], writer.Level, writer.Repairs) && budget.Spend(2 * frame.Grid.Steps))
            {
                AddOne(ref writer.Problem, frame, i);
            }
        }
    }

    public static void Check(in Verdict verdict, ref Findings findings)
    {
        if (verdict.IsPressed)
        {
            findings.Add(RuleKinds.Follower, Level.NoFollowers, Excuse.Level, verdict.PressingContact.Obstacle);
        }
    }

    private static bool GoesRound(in Frame frame, int obstacle)
    {
        var boxes = frame.Users.BoxesOf(obstacle, cautious: false);
        int meets = Meets(frame, obstacle);
        double offset = frame.Road.Ego.Offset, before = Math.Abs(frame.Users.All[obstacle].Passage.First.Middle - offset);
        return boxes[meets].Front >= frame.WarmStart.Station(meets)
            && Math.Abs(boxes[meets].Middle - offset) > before + Blame.KeepsLane;
    }

    /// <summary>The first sample at which a follower has caught up with the warm start, or its last.</summary>
    private static int Meets(in Frame frame, int obstacle)
    {
        var boxes = frame.Users.BoxesOf(obstacle, cautious: false);
        int meets = frame.Users.All[obstacle].FirstSample;
        while (meets < frame.Users.All[obstacle].LastSample && boxes[meets].Front < frame.WarmStart.Station(meets))
        {
            meets++;
        }

        return meets;
    }

    private static bool IsVouched(in RoadUser user) => (user.Marks & ObstacleMarks.Vouched) != 0;

    /// <summary>
    /// Over the next moments, staying ahead outweighs the soft gaps ahead, so that the ego does not brake more than it must. For
    /// a follower that ought to be cleared, staying ahead is worth the comfort, over the whole horizon.
    /// </summary>
    private static void AddOne(ref PlanningProblem problem, in Frame frame, int obstacle)
    {
        ref var outlines = ref problem.Outlines;
        ref readonly var user = ref frame.Users.All[obstacle];
        ulong soon = (1UL << (int)Line.IndexOf(frame.Grid.Times, FollowerTime)) - 1;
        ulong present = user.IsPressing ? user.Present : user.Present & soon;
        if (present == 0)
        {
            return;
        }

        int outline = outlines.AddRectangle(user.Id, present);
        var boxes = frame.Users.BoxesOf(obstacle, cautious: false);
        ObstacleOutlines.Place(ref outlines, outline, boxes);

        // One that would only graze the ego is let by, so that the ego does not steer into its side.
        int meets = Meets(frame, obstacle);
        double then = frame.WarmStart.PointAt(3 * meets).R, now = frame.Road.Ego.Offset, graze = frame.Config.Width / 4;
        bool left = Max(then, now) > boxes[meets].Left - graze, right = Min(then, now) < boxes[meets].Right + graze;
        outlines.SideOf(outline, Side.Left).Allowed &= left ? ulong.MaxValue : 0;
        outlines.SideOf(outline, Side.Right).Allowed &= right ? ulong.MaxValue : 0;
        outlines.SideOf(outline, Side.Behind).Allowed &= left || right ? ulong.MaxValue : 0;
        ref var front = ref outlines.SideOf(outline, Side.Front);
        front.Buffer =
            user.IsPressing ? Buffers.LeadGap + Buffers.HeadwayOf(user.Passage, frame.Config) : FollowerGap;
        front.Softness = Row.SoftnessOf(user.IsPressing ? MotionCost.EscapeWeight : FollowerShare * frame.Config.FollowingWeight);
        Relaxation.Yield(ref outlines, outline, Side.Front, Relaxation.OutOfTheWay);
    }
}
