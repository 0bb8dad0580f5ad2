using static RtPlanner.Tuning.Boxes;
using static RtPlanner.Tuning.Costs;

namespace RtPlanner;

/// <summary>Writes the obstacles of one level as the search's outlines, with their buffers.</summary>
internal static class ObstacleOutlines
{
    /// <summary>Returns whether any is a follower or has an uncertainty margin, which only a cautious level respects.</summary>
    public static bool Add(
        ref PlanningProblem problem, in Frame frame, ReadOnlySpan<Obstacle> obstacles, in LevelRules rules, in Repairs repairs,
        ref Budget budget)
    {
        for (int p = 0; p < frame.Grid.Steps; p++)
        {
            problem.Outlines.Leniency[p] = 1 / frame.Grid.Weights[p + 1];
        }

        bool needsCaution = false;
        for (int i = 0; i < obstacles.Length; i++)
        {
            if (frame.Obstacles.Present(i) != 0 && budget.Spend(8 * problem.Model.Steps))
            {
                needsCaution |= AddObstacle(ref problem, frame, i, obstacles[i].Id, rules, repairs);
            }
        }

        return needsCaution;
    }

    /// <summary>An obstacle's box at a sample, in stations: the one that holds those of both intervals that meet there.</summary>
    public static Box BoxAt(in Frame frame, int obstacle, int sample, bool uncertain)
    {
        var sweeps = frame.Obstacles.Of(obstacle, uncertain);
        ulong present = frame.Obstacles.Present(obstacle);
        var box = (present >> sample & 1) != 0 ? sweeps[sample].Start : Box.Empty;
        box = sample > 0 && (present >> (sample - 1) & 1) != 0 ? box.Union(sweeps[sample - 1].End) : box;
        return box.IsEmpty ? box : box with
        {
            Rear = frame.Road.StationAt(box.Rear),
            Front = frame.Road.StationAt(box.Front),
        };
    }

    public static void Place(ref Outlines outlines, int outline, ReadOnlySpan<Box> boxes)
    {
        for (int k = 0; k < outlines.Grid.Points; k++)
        {
            int p = Math.Min(k / 3, boxes.Length - 2);
            var box = boxes[p].Toward(boxes[p + 1], (k - (3 * p)) / 3.0);
            outlines.SetBox(outline, k, box.Rear, box.Front, box.Right, box.Left);
        }
    }

    /// <summary>The share of the reserve that a box has at a sample.</summary>
    public static double Reserve(in Frame frame, int sample) =>
        Math.Min(frame.Grid.Times[sample] / ReserveTime, 1) * Math.Min(frame.Ego.Speed / ReserveSpeed, 1);

    /// <summary>
    /// The ego does not step into oncoming traffic's lane to let a follower by, unless nothing comfortable is left.
    /// </summary>
    private static void KeepOutOfOncomingLanes(ref Outlines outlines, int outline, ReadOnlySpan<Box> boxes, in Frame frame)
    {
        for (int p = 0; p < boxes.Length - 1; p++)
        {
            int node = frame.Road.Round(frame.Road.NodeAt(frame.WarmStart.Station(p)));
            Band own = frame.Road.Bounds.OwnLanes[node];
            outlines.SideOf(outline, Side.Left).Allowed &= boxes[p].Left > own.Left ? ~(1UL << p) : ulong.MaxValue;
            outlines.SideOf(outline, Side.Right).Allowed &= boxes[p].Right < own.Right ? ~(1UL << p) : ulong.MaxValue;
        }
    }

    private static bool AddObstacle(
        ref PlanningProblem problem, in Frame frame, int obstacle, int id, in LevelRules rules, in Repairs repairs)
    {
        ref var outlines = ref problem.Outlines;
        var times = frame.Grid.Times;
        var growth = repairs.Growth[obstacle];
        ulong present = frame.Obstacles.Present(obstacle);
        int first = (int)ulong.TrailingZeroCount(present), last = (int)ulong.Log2(present) + 1;
        Span<Box> boxes = stackalloc Box[ConfigCheck.MaxSteps + 1];
        boxes = boxes[..times.Length];
        for (int p = 0; p < boxes.Length; p++)
        {
            var box = BoxAt(frame, obstacle, Math.Clamp(p, first, last), uncertain: rules.IsCautious);
            double reserve = Reserve(frame, p);
            boxes[p] = box.IsEmpty ? boxes[p - 1] : box.Grown(reserve * ReserveAlong, reserve * ReserveAcross);
        }

        int outline = outlines.AddRectangle(id, present);
        Place(ref outlines, outline, boxes);
        var passage = new Passage(boxes[first..(last + 1)], times[first..(last + 1)]);
        Buffers.ForObstacle(ref outlines, outline, frame, passage);

        bool follows = passage.Follows(frame.WarmStart.PointAt(3 * first));
        if (follows && !rules.IsCautious)
        {
            WaiveFollower(ref outlines, outline);
            return true;
        }

        if (follows && rules.IsComfortable)
        {
            KeepOutOfOncomingLanes(ref outlines, outline, boxes, frame);
        }

        double uncertainty =
            BoxAt(frame, obstacle, first + 1, rules.IsCautious).Front - BoxAt(frame, obstacle, first + 1, uncertain: false).Front;
        Relaxation.ForStart(ref problem, outline, frame.Config.Clearance + Tuning.Relaxations.MaxOverlap + uncertainty);
        Relaxation.ForRest(ref problem, outline, frame, obstacle);
        if (repairs.Cleared[obstacle] && frame.WarmStart.IsFollowed)
        {
            Relaxation.ForWarmStart(ref problem, outline, frame, obstacle);
        }

        if (growth != default)
        {
            Grow(ref problem, outline, growth);
        }

        return follows
            || frame.Obstacles.Of(obstacle, uncertain: true)[last - 1] != frame.Obstacles.Of(obstacle, uncertain: false)[last - 1];
    }

    /// <summary>Staying ahead of the follower becomes a cost, and no other side of it is open.</summary>
    private static void WaiveFollower(ref Outlines outlines, int outline)
    {
        outlines.SideOf(outline, Side.Left).Allowed = outlines.SideOf(outline, Side.Right).Allowed =
            outlines.SideOf(outline, Side.Behind).Allowed = 0;
        Relaxation.Yield(ref outlines, outline, Side.Front, OutOfTheWay);
        outlines.SideOf(outline, Side.Front).Softness = Row.SoftnessOf(EscapeWeight);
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
            double depth = Relaxation.StartDepth(problem, outline, side), atOnce = depth > 0 ? by : Math.Min(by, -depth);
            var offsets = problem.Outlines.Offsets(Outlines.NumberOf(outline, side));
            for (int k = 0; k < model.Grid.Points; k++)
            {
                double share = k < 3 ? 0 : Math.Min(model.PointTime(k) / ReserveTime, 1);
                offsets[model.Grid.Slot(k)] += Line.At(atOnce, by, share * share);
            }
        }
    }
}
