using static RtPlanner.Tuning.Gaps;

namespace RtPlanner;

/// <summary>The room that the ego leaves round an outline beyond the hard clearance, where that costs little.</summary>
internal static class Buffers
{
    public static void ForObstacle(ref Outlines outlines, int outline, in Frame frame, in Passage passage)
    {
        ref readonly var config = ref frame.Config;
        double aside = config.Buffer + (config.BufferTime * frame.Ego.Speed);
        double ahead = LeadGap + (passage.GoesOurWay ? ShortShare * config.FollowingTime * passage.MeanSpeed : 0);
        double behind = config.FollowingDistance + (passage.Stands && HasRoomBeside(frame.Road, passage.First) ? PullOutGap : 0);
        double headway = config.FollowingTime * (passage.GoesOurWay ? 1 : ShortShare);
        if (passage.GoesOurWay && passage.IsHereNow && passage.First.Rear > 0)
        {
            behind -= Forgiven * Math.Max(behind + (headway * frame.Ego.Speed) - passage.First.Rear - UsualShortfall, 0);
        }

        Set(ref outlines.SideOf(outline, Side.Left), aside, 0, config.BufferWeight);
        Set(ref outlines.SideOf(outline, Side.Right), aside, 0, config.BufferWeight);
        Set(ref outlines.SideOf(outline, Side.Front), ahead, 0, LeadShare * config.FollowingWeight);
        Set(ref outlines.SideOf(outline, Side.Behind), behind, headway, config.FollowingWeight);
        SetEnd(ref outlines.SideOf(outline, Side.Behind), frame, Math.Max(passage.EndSpeed, 0));
    }

    public static void ForStopLine(ref Outlines outlines, int outline, in Frame frame)
    {
        Set(ref outlines.SideOf(outline, Side.Behind), LineGap, 0, frame.Config.BufferWeight);
        SetEnd(ref outlines.SideOf(outline, Side.Behind), frame, 0);
    }

    private static void Set(ref OutlineSide side, double buffer, double headway, double weight) =>
        (side.Buffer, side.Headway, side.Softness) = (buffer, headway, Row.SoftnessOf(weight));

    /// <summary>This one is hard: behind something at the horizon, the ego can still brake to its speed.</summary>
    private static void SetEnd(ref OutlineSide behind, in Frame frame, double speed)
    {
        behind.EndHeadway = LongitudinalConstraints.EndHeadway(frame, speed);
        behind.EndAllowance = behind.EndHeadway * speed;
    }

    private static bool HasRoomBeside(in Road road, in Box box)
    {
        var room = road.Bounds.Room[road.Round(road.NodeAt(box.Rear))];
        return box.Left < room.Left || box.Right > room.Right;
    }
}

/// <summary>How an obstacle's box moves between the first and the last sample at which it is present.</summary>
internal readonly struct Passage
{
    public Passage(ReadOnlySpan<Box> boxes, ReadOnlySpan<double> times)
    {
        var moved = boxes[^1] - boxes[0];
        double along = (moved.Rear + moved.Front) / 2, across = Math.Abs(moved.Right + moved.Left) / 2;
        (First, IsHereNow) = (boxes[0], times[0] == 0);
        MeanSpeed = along / (times[^1] - times[0]);
        EndSpeed = (boxes[^1].Rear - boxes[^2].Rear) / (times[^1] - times[^2]);
        GoesOurWay = MeanSpeed > WalkingSpeed && along > across;
        Stands = Math.Abs(along) + across < Still;
    }

    public Box First { get; }

    public bool IsHereNow { get; }

    public double MeanSpeed { get; }

    public double EndSpeed { get; }

    public bool GoesOurWay { get; }

    public bool Stands { get; }

    /// <summary>Whether it starts behind a point, in its lane, and goes its way.</summary>
    public bool Follows(FrenetPoint ego) =>
        GoesOurWay && (First.Rear + First.Front) / 2 < ego.S && First.Right < ego.R && ego.R < First.Left;
}
