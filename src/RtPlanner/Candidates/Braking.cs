namespace RtPlanner;

/// <summary>
/// The ways to come to rest without a plan, in the order of preference: gently along the last plan's line after a moment's
/// grace, since the next cycle may well find a plan again; hard along it; only at its end; and hard with a swerve.
/// </summary>
internal static class Braking
{
    public const int Ways = 8;

    /// <summary>The ways that the budget keeps a reserve for.</summary>
    public const int SureWays = 2;

    private const int Gently = 0, AtTheEnd = 2;

    /// <summary>Seconds.</summary>
    private const double Grace = 0.3;

    /// <summary>A swerve is spread over this time. Seconds.</summary>
    private const double SwerveTime = 1.2;

    /// <summary>From the ego's offset, for the ways after the first three. Metres.</summary>
    private static ReadOnlySpan<double> Swerves => [0, 1, -1, 3, -3];

    public static void Write(int way, Span<MotionSample> motion, in Frame frame, bool onPath, ref Budget budget)
    {
        double follow = !frame.WarmStart.IsPlan || !onPath ? 0 : way == Gently ? Grace : way == AtTheEnd ? frame.Grid.Horizon - 1 : 0;
        Decelerate(motion, frame, follow, gently: way is Gently or AtTheEnd);
        ref readonly var road = ref frame.Road;
        for (int k = 0; k < motion.Length && onPath; k++)
        {
            double node = road.NodeAt(motion[k].Station), share = Math.Min(k * frame.Config.OutputStep / SwerveTime, 1);
            double offset = way <= AtTheEnd
                ? Line.At(road.Offsets, node)
                : road.Ego.Offset + (Swerves[way - AtTheEnd - 1] * share * share * (3 - (2 * share)));
            var room = road.Room[road.Round(node)];
            motion[k].Offset = Math.Clamp(offset, room.Right, room.Left);
            motion[k].LateralSpeed = k < 2 ? 0 : (motion[k].Offset - motion[k - 1].Offset) / frame.Config.OutputStep;
        }

        budget.Spend(5 * motion.Length);
    }

    /// <summary>
    /// Keeps to the warm start's speeds for a time, then builds the braking up at the jerk limit and holds it to a stop.
    /// </summary>
    private static void Decelerate(Span<MotionSample> motion, in Frame frame, double follow, bool gently)
    {
        ref readonly var config = ref frame.Config;
        double step = config.OutputStep, braking = gently ? config.ComfortBraking : config.MaxBraking;
        motion[0] = new MotionSample { Speed = frame.Ego.Speed, Acceleration = frame.Ego.Acceleration };
        for (int k = 1; k < motion.Length; k++)
        {
            var before = motion[k - 1];
            bool follows = k * step <= follow + Seconds.Instant;
            double wanted = follows ? (GuideSpeed(frame, (k + 1) * step) - before.Speed) / (2 * step) : -braking;
            double change = step * (gently && !follows ? config.ComfortJerk : config.MaxJerk);
            double acceleration = Math.Clamp(Math.Clamp(wanted, before.Acceleration - change, before.Acceleration + change),
                -config.MaxBraking, config.MaxAcceleration);
            double speed = Math.Max(before.Speed + ((before.Acceleration + acceleration) / 2 * step), 0);
            motion[k] = new MotionSample
            {
                Station = before.Station + ((before.Speed + speed) / 2 * step),
                Speed = speed,
                Acceleration = speed > 0 ? acceleration : 0,
            };
        }
    }

    private static double GuideSpeed(in Frame frame, double time) =>
        Line.At(frame.WarmStart.Speeds, 3 * Line.IndexOf(frame.Grid.Times, time));
}
