namespace RtPlanner;

/// <summary>The initial state of the jerk model.</summary>
/// <param name="Along">On the axis of the stations.</param>
/// <param name="Across">On the axis of the offsets.</param>
/// <param name="HeldFor">The intervals that begin before this time are spent at rest. Seconds.</param>
internal readonly record struct Start(AxisState Along, AxisState Across, double HeldFor)
{
    /// <summary>Below this the ego is at rest. m/s.</summary>
    public const double RestSpeed = 0.05;

    /// <summary>A plan that holds the ego at rest does so for at least this long. Seconds.</summary>
    public const double HoldTime = 1;

    /// <summary>An ego that creeps and is not getting going stops within this time. Seconds.</summary>
    public const double StopTime = 0.4;

    /// <summary>The first step of a plan may be this far from the speed that the ego's braking leads to. m/s.</summary>
    private const double MostSpeedJump = 0.015;

    /// <summary>
    /// The ego's speed and the time that it has left, if it is about to come to rest. The model then starts at rest.
    /// </summary>
    public (double Speed, double Duration) LastRoll { get; init; }

    /// <summary>An ego that still rolls comes to rest at once, and stays until this time. Seconds.</summary>
    public double StopsFor { get; init; }

    /// <summary>Whether the ego is at rest, or the last plan has it so and what is measured is no more than noise.</summary>
    public static bool Stands(in Frame frame) =>
        frame.Ego.Speed == 0
            || (frame.Ego.Speed < VehicleState.NoiseAtRest && frame.WarmStart.IsPlan && frame.WarmStart.Speed(0) == 0);

    public static Start Held(in Frame frame) =>
        Stands(frame)
            || (frame.Ego.Speed < RestSpeed && -frame.Ego.Acceleration <= frame.Config.ComfortJerk * frame.Config.OutputStep)
        ? new(default, new AxisState(frame.Road.Ego.Offset, 0), HoldTime)
        : Of(frame) with { StopsFor = StopTime + HoldTime };

    public static Start Of(in Frame frame)
    {
        // Braking that would stop the ego within the first interval ends there, as the brakes do.
        var (ego, (node, offset)) = (frame.Ego, frame.Road.Ego);
        double first = frame.Grid.Times[1], acceleration = Max(ego.Acceleration, -2 * ego.Speed / first * (1 - 1e-9));
        if (ego.Speed > 0 && (acceleration - ego.Acceleration) * frame.Config.OutputStep / 2 > MostSpeedJump)
        {
            double duration = -2 * ego.Speed / ego.Acceleration;
            return new Start(
                new AxisState(ego.Speed * duration / 3, 0), new AxisState(offset, 0), duration + frame.Config.OutputStep)
            {
                LastRoll = (ego.Speed, duration),
            };
        }

        var (sin, cos) = Trig.SinCos(frame.Misalignment);
        frame.Road.Reference.At(node, out double curvature, out _);
        double turning = ego.Curvature - (curvature * cos / Max(1 - (curvature * offset), 0.3));
        double most = frame.Config.MaxLateralAcceleration;
        double sideways = Clamp((acceleration * sin) + (ego.Speed * ego.Speed * cos * turning), -most, most);
        return new Start(new AxisState(0, ego.Speed, acceleration), new AxisState(offset, ego.Speed * sin, sideways), 0);
    }

    /// <summary>Lays the last roll over a sample of the model. It eases off at a constant jerk.</summary>
    public MotionSample WithLastRoll(in MotionSample sample, double time)
    {
        var (speed, duration) = LastRoll;
        double left = time < duration ? 1 - (time / duration) : 0;
        return left == 0 ? sample : sample with
        {
            Station = speed * duration / 3 * (1 - (left * left * left)),
            Speed = speed * left * left,
            Acceleration = -2 * speed / duration * left,
        };
    }
}
