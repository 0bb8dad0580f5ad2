namespace RtPlanner;

/// <summary>The line that a way of braking takes.</summary>
internal enum BrakingLine
{
    /// <summary>That of the last trajectory; without one, a gentle return to the path.</summary>
    Last,

    /// <summary>That of the least harmful plan which failed the validator in this cycle.</summary>
    FailedPlan,

    /// <summary>The ego's offset, plus a swerve.</summary>
    Offset,

    /// <summary>The path itself.</summary>
    Path,
}

/// <summary>One way to come to rest without a plan.</summary>
/// <param name="Line">Where.</param>
/// <param name="Share">Of the vehicle's greatest deceleration.</param>
/// <param name="Delay">For how long the line's own speeds are kept first. Seconds.</param>
/// <param name="Swerve">To the left of the ego's offset. Metres.</param>
internal readonly record struct BrakingWay(BrakingLine Line, double Share, double Delay = 0, double Swerve = 0);

/// <summary>How a carried-over trajectory ends. The default brakes comfortably from its last state on.</summary>
/// <param name="Sooner">How long before its last state the braking begins. Seconds.</param>
/// <param name="IsHard">Whether it is the hardest braking.</param>
internal readonly record struct Ending(double Sooner, bool IsHard)
{
    public const int Others = 5;

    /// <summary>The endings that are tried when the default one is not safe, in the order of preference.</summary>
    public static Ending Other(int index) => index switch
    {
        0 => new(Sooner: 1, IsHard: false),
        1 => new(Sooner: 2.5, IsHard: false),
        2 => new(Sooner: 0, IsHard: true),
        3 => new(Sooner: 1, IsHard: true),
        _ => new(Sooner: 2.5, IsHard: true),
    };
}

/// <summary>The ways to brake that are tried when neither the search nor braking along the last line avoids harm.</summary>
internal static class Braking
{
    /// <summary>A swerve while braking is spread over this time. Seconds.</summary>
    public const double SwerveTime = 1.2;

    public const int Ways = 24;

    /// <summary>In the order of preference.</summary>
    public static BrakingWay Way(int index) => index switch
    {
        0 => new(BrakingLine.Offset, 1),
        1 => new(BrakingLine.Path, 1),
        2 => new(BrakingLine.FailedPlan, 1),
        3 => new(BrakingLine.FailedPlan, 1, Delay: 1),
        4 => new(BrakingLine.FailedPlan, 1, Delay: 2.5),
        5 => new(BrakingLine.Last, 1, Delay: 1),
        6 => new(BrakingLine.Last, 1, Delay: 2.5),
        7 => new(BrakingLine.FailedPlan, 1, Delay: 4.5),
        8 => new(BrakingLine.Offset, 0.7),
        9 => new(BrakingLine.Offset, 0.45),
        10 => new(BrakingLine.Offset, 0.25),
        11 => new(BrakingLine.Offset, 0.12),
        12 => new(BrakingLine.Path, 0.7),
        13 => new(BrakingLine.Path, 0.45),
        14 => new(BrakingLine.Path, 0.25),
        15 => new(BrakingLine.Path, 0.12),
        16 => new(BrakingLine.Offset, 1, Swerve: 1),
        17 => new(BrakingLine.Offset, 1, Swerve: -1),
        18 => new(BrakingLine.Offset, 1, Swerve: 3),
        19 => new(BrakingLine.Offset, 1, Swerve: -3),
        20 => new(BrakingLine.Offset, 0.45, Swerve: 1),
        21 => new(BrakingLine.Offset, 0.45, Swerve: -1),
        22 => new(BrakingLine.Offset, 0.45, Swerve: 3),
        _ => new(BrakingLine.Offset, 0.45, Swerve: -3),
    };

    /// <summary>Writes the motion of a point that brakes along a line of the road, and not along an earlier trajectory.</summary>
    public static void Write(in BrakingWay way, StopProfile stop, Span<MotionSample> motion, in Frame frame, ref Budget budget)
    {
        ref readonly var road = ref frame.Road;
        double step = frame.Config.OutputStep, target = way.Line == BrakingLine.Path ? 0 : road.Ego.Offset + way.Swerve;
        motion[0] = new MotionSample { Speed = frame.Ego.Speed, Acceleration = frame.Ego.Acceleration, Offset = road.Ego.Offset };
        for (int k = 1; k < motion.Length; k++)
        {
            var before = motion[k - 1];
            var (speed, acceleration) = StopAt(before, k * step, stop, frame).Next(before.Speed, before.Acceleration, step);
            double station = before.Station + StopProfile.Run(before.Speed, before.Acceleration, speed, acceleration, step);
            double node = road.NodeAt(station), share = Min(k * step / SwerveTime, 1);
            double offset = way.Line == BrakingLine.Last
                ? Line.At(road.Offsets, node)
                : Line.At(road.Ego.Offset, target, Line.SmoothStep(share));
            var room = road.Bounds.Room[road.Round(node)];
            offset = Clamp(offset, room.Right, room.Left);
            motion[k] = new MotionSample(station, speed, acceleration, offset, k < 2 ? 0 : (offset - before.Offset) / step, 0);
        }

        budget.Spend(2 * motion.Length);
    }

    /// <summary>The stop with the grip that is left by the road's curve, and by wheels that have yet to turn back.</summary>
    private static StopProfile StopAt(in MotionSample sample, double time, StopProfile stop, in Frame frame)
    {
        if (!frame.Conditions.HasCircle)
        {
            return stop;
        }

        double bend = Math.Abs(Line.At(frame.Road.Reference.Curvatures, frame.Road.NodeAt(sample.Station)));
        double turned = Math.Abs(frame.Ego.Curvature) - (frame.Config.MaxCurvatureRate * (time - frame.Config.OutputStep));
        return stop.InCurve(Max(bend, turned), sample.Speed, frame.Conditions);
    }
}
