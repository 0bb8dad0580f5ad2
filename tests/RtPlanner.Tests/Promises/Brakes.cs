namespace RtPlanner.Tests.Promises;

/// <summary>Braking that builds up at a jerk to a deceleration. m/s²; m/s³.</summary>
internal readonly record struct Brakes(double Deceleration, double Jerk)
{
    public static Brakes Hardest(in PlannerConfig config) => new(config.MaxBraking, config.MaxJerk);

    public static Brakes Comfortable(in PlannerConfig config, double share = 1) =>
        new(share * config.ComfortBraking, share * config.ComfortJerk);

    /// <summary>No stop is shorter than this one, in which the brakes act at once. Metres.</summary>
    public double ShortestStop(double speed) => speed * speed / (2 * Deceleration);

    /// <summary>A stop is surely possible within this, with the time to build the braking up and to release it. Metres.</summary>
    public double SureStop(in VehicleState from)
    {
        double pushing = Math.Max(0, from.Acceleration), fastest = from.Speed + (pushing * pushing / (2 * Jerk));
        return ShortestStop(fastest) + (fastest * (pushing + (0.6 * Deceleration)) / Jerk);
    }

    /// <summary>The speed and the acceleration a short while later. Braking that is already harder is eased at once.</summary>
    public (double Speed, double Acceleration) After(double speed, double acceleration, double step)
    {
        double next = Math.Max(-Deceleration, acceleration - (Jerk * step));
        return (Math.Max(0, speed + (step * (acceleration + next) / 2)), next);
    }
}
