namespace RtPlanner;

/// <summary>
/// Lets a box give way where the ego cannot help being a little inside it. A box is larger than its obstacle, and an
/// optimum touches it, so the next measurement may be just inside; that is no emergency. The buffer stays where it was and
/// leads the ego back out, and the check with the real body has the last word.
/// </summary>
internal static class Relaxation
{
    /// <summary>A side that is only a wish has its hard edge this far back. Metres.</summary>
    public const double OutOfTheWay = 500;

    /// <summary>
    /// An ego that is inside a box by up to this much more than the clearance may be clear of the real obstacle. Metres.
    /// </summary>
    public const double MaxOverlap = 0.6;

    /// <summary>A side gives way by this much more than it must, so that the ego has room to act. Metres.</summary>
    private const double ExtraRoom = 0.03;

    /// <summary>An ego that is this little short of a side that it was about to take may still take it. Metres.</summary>
    public const double SmallShortfall = 0.12;

    /// <summary>It then has this long to make up for that. Seconds.</summary>
    public const double RecoveryTime = 2;

    /// <summary>
    /// A box gives way by at most this much to the last plan, and by the second to a stop that is known to be clear. Metres.
    /// </summary>
    private const double MostCut = 1, MostLooseness = 3;

    /// <summary>Below this speed the ego cannot steer away from a box that grazes its front. m/s.</summary>
    public const double AlmostAtRest = 0.5;

    /// <summary>Moves a side back for the hard constraints, and leaves its buffer where it was.</summary>
    public static void Yield(ref Outlines outlines, int outline, Side side, double depth)
    {
        foreach (ref double offset in outlines.Offsets(Outlines.NumberOf(outline, side)))
        {
            offset -= depth;
        }

        outlines.SideOf(outline, side).Buffer += depth;
    }

    /// <summary>
    /// The first three control points are fixed by the state. The side that they miss least gives way, and for a while any near
    /// miss.
    /// </summary>
    public static void ForStart(ref PlanningProblem problem, int outline, double mostDepth)
    {
        if ((problem.Outlines[outline].Present & 1) == 0)
        {
            return;
        }

        Span<double> depths = stackalloc double[Outlines.RectangleSides];
        var nearest = Side.Front;
        for (var side = Side.Front; side <= Side.Right; side++)
        {
            depths[(int)side] = problem.Outlines.SideOf(outline, side).Allowed == 0
                ? double.MaxValue
                : StartDepth(problem, outline, side);
            nearest = depths[(int)side] < depths[(int)nearest] ? side : nearest;
        }

        for (var side = Side.Front; side <= Side.Right; side++)
        {
            double depth = depths[(int)side];
            if (side == nearest && depth > 0 && depth <= mostDepth)
            {
                Yield(ref problem.Outlines, outline, side, depth + ExtraRoom);
            }
            else if (depth > -ExtraRoom && depth <= SmallShortfall)
            {
                var offsets = problem.Outlines.Offsets(Outlines.NumberOf(outline, side));
                for (int k = 0; k < problem.Model.Grid.Points; k++)
                {
                    offsets[problem.Model.Grid.Slot(k)] -= (depth + ExtraRoom) * Clamp(
                        2 - (2 * problem.Model.PointTime(k) / RecoveryTime), k < 3 ? 1 : 0, 1);
                }
            }
        }
    }

    /// <summary>
    /// For an obstacle that the last trajectory is known to clear with the real body: wherever that trajectory cuts a corner of
    /// the box in the next moments, the corner gives way. So a plan that is still safe is still a plan.
    /// </summary>
    public static void ForWarmStart(ref PlanningProblem problem, int outline, in Frame frame, int obstacle, bool isSafeStop)
    {
        const double room = 2 * ExtraRoom;
        double mostDepth = isSafeStop ? MostLooseness : MostCut, until = isSafeStop ? frame.Grid.Horizon : RecoveryTime;
        ref var outlines = ref problem.Outlines;
        for (int p = 0; p < frame.Grid.Steps && frame.Grid.Times[p] < until; p++)
        {
            if ((outlines[outline].Present >> p & 1) == 0 || IsWellClear(outlines, outline, p, room, frame.WarmStart))
            {
                continue;
            }

            // What is added to the box for uncertainty or to give way stays.
            var uncertainty =
                frame.Users.BoxesOf(obstacle, cautious: true)[p + 1] - frame.Users.BoxesOf(obstacle, cautious: false)[p + 1];
            var (nearest, least) = (0, double.MaxValue);
            for (var side = Side.Front; side <= Side.Right; side++)
            {
                double depth = double.MinValue;
                for (int k = 3 * p; k <= (3 * p) + 3; k++)
                {
                    depth = Max(depth, WarmStartDepth(outlines, Outlines.NumberOf(outline, side), k, frame.WarmStart));
                }

                (nearest, least) = depth < least ? (Outlines.NumberOf(outline, side), depth) : (nearest, least);
            }

            double added = Max(Max(uncertainty.Front, uncertainty.Left), -Min(uncertainty.Rear, uncertainty.Right));
            bool givesWay = least <= mostDepth && (isSafeStop || added < SmallShortfall);
            for (int k = 3 * p; k <= (3 * p) + 3 && givesWay; k++)
            {
                outlines.Offsets(nearest)[outlines.Grid.Slot(k)] -= Max(
                    WarmStartDepth(outlines, nearest, k, frame.WarmStart) + room, 0);
            }
        }
    }

    /// <summary>
    /// An ego at rest cannot back away. It may stay behind an obstacle whose box, or the uncertainty margin about it, grazes its
    /// nose.
    /// </summary>
    public static void ForRest(ref PlanningProblem problem, int outline, in Frame frame, int obstacle)
    {
        if (frame.Ego.Speed > AlmostAtRest)
        {
            return;
        }

        var offsets = problem.Outlines.Offsets(Outlines.NumberOf(outline, Side.Behind));
        double stop = frame.Ego.Speed * frame.Config.Step, depth = 0;
        for (int p = 0; p <= frame.Grid.Steps; p++)
        {
            var mean = frame.Obstacles.At(obstacle, p, uncertain: false, frame.Road);
            if (!mean.IsEmpty && stop - mean.Rear > frame.Config.Clearance + SmallShortfall)
            {
                return;
            }

            depth = mean.IsEmpty ? depth : Max(depth, stop + offsets[p]);
        }

        Yield(ref problem.Outlines, outline, Side.Behind, depth > 0 ? depth + ExtraRoom : 0);
    }

    /// <summary>
    /// Braking is known to clear the real obstacle, so the rear of its box gives way to that stop. Otherwise a loose box would turn
    /// an ordinary stop into an emergency.
    /// </summary>
    public static void ForSafeStop(ref Outlines outlines, int outline, double station)
    {
        foreach (ref double offset in outlines.Offsets(Outlines.NumberOf(outline, Side.Behind)))
        {
            offset = station + offset < MostLooseness ? Min(offset, -station - ExtraRoom) : offset;
        }
    }

    /// <summary>Whether the warm start stays beyond one side of a rectangle throughout an interval, with some room.</summary>
    private static bool IsWellClear(in Outlines outlines, int outline, int interval, double room, in WarmStart warmStart)
    {
        var span = Box.Empty;
        for (int k = 3 * interval; k <= (3 * interval) + 3; k++)
        {
            var (s, r) = warmStart.PointAt(k);
            span = span.Union(new Box(s, s, r, r));
        }

        ReadOnlySpan<double> least = [span.Rear, span.Right, -span.Front, -span.Left];
        for (int side = 0; side < least.Length; side++)
        {
            var offsets = outlines.Offsets(Outlines.NumberOf(outline, (Side)side));
            double inner = Max(offsets[outlines.Grid.Slot(interval, 1)], offsets[outlines.Grid.Slot(interval, 2)]);
            if (least[side] - room >= Max(inner, Max(offsets[interval], offsets[interval + 1])))
            {
                return true;
            }
        }

        return false;
    }

    private static double WarmStartDepth(in Outlines outlines, int side, int point, in WarmStart warmStart) =>
        -outlines.Plane(side, outlines.Grid.Slot(point)).Depth(warmStart.PointAt(point).S, warmStart.PointAt(point).R);

    public static double StartDepth(in PlanningProblem problem, int outline, Side side)
    {
        ref readonly var model = ref problem.Model;
        var fixedPoints = model.Table.Constants;
        double depth = double.MinValue;
        for (int k = 0; k < 3; k++)
        {
            var plane = problem.Outlines.Plane(Outlines.NumberOf(outline, side), model.Grid.Slot(k));
            depth = Max(depth, -plane.Depth(fixedPoints[model.Point(Axis.S, k)], fixedPoints[model.Point(Axis.R, k)]));
        }

        return depth;
    }
}
