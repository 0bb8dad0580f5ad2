using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// The shortest stop with a given deceleration and jerk, in steps of the output: the braking builds up, holds, and eases off
/// along a² = 2·jerk·v, so that speed and acceleration reach 0 together.
/// </summary>
internal readonly record struct StopProfile(double Braking, double Jerk)
{
    public static StopProfile Hardest(in PlannerConfig config) => new(config.MaxBraking, config.MaxJerk);

    public static StopProfile Comfortable(in PlannerConfig config) => new(config.ComfortBraking, config.ComfortJerk);

    /// <summary>The same stop, where the steering has the first claim on the friction circle.</summary>
    public StopProfile InCurve(double curvature, double speed, in Conditions conditions) =>
        new(Min(Braking, conditions.BrakingBeside(curvature * speed * speed)), Jerk);

    /// <summary>The distance of one step between two speeds and accelerations, if the jerk is constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Run(double speed, double acceleration, double nextSpeed, double nextAcceleration, double step) =>
        speed + nextSpeed > 0
            ? Max(step * (((speed + nextSpeed) / 2) + (step * (acceleration - nextAcceleration) / 12)), 0)
            : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Speed, double Acceleration) Next(double speed, double acceleration, double step)
    {
        double change = Jerk * step, middle = speed + (step * acceleration / 2);
        if (middle <= 1e-9)
        {
            return (0, 0);
        }

        double easing = (change - Math.Sqrt((change * change) + (8 * Jerk * middle))) / 2;
        double next = Clamp(Max(-Braking, easing), acceleration - change, acceleration + change);
        double nextSpeed = middle + (step * next / 2);
        return nextSpeed > 0 ? (nextSpeed, next) : (0, 0);
    }

    /// <summary>The distance to rest in continuous time, in closed form. Metres.</summary>
    public double Reach(double speed, double acceleration)
    {
        if (speed <= 0)
        {
            return 0;
        }

        acceleration = Max(acceleration, -Min(Braking, Math.Sqrt(2 * Jerk * speed)));
        double peak = Min(Braking, Math.Sqrt((Jerk * speed) + (acceleration * acceleration / 2)));
        double time = (acceleration + peak) / Jerk;
        double then = speed + (time * (acceleration - peak) / 2);
        return (time * (speed + (time * ((2 * acceleration) - peak) / 6))) + (then * then / (2 * peak))
            + (peak * peak * peak / (24 * Jerk * Jerk));
    }

    /// <summary>The distance to rest, or that driven in so many steps if it takes longer. Metres.</summary>
    public double Distance(in VehicleState start, double step, int steps)
    {
        var (distance, speed, acceleration) = (0.0, start.Speed, start.Acceleration);
        for (int k = 0; k < steps && (k == 0 || speed > 0); k++)
        {
            var next = Next(speed, acceleration, step);
            distance += Run(speed, acceleration, next.Speed, next.Acceleration, step);
            (speed, acceleration) = next;
        }

        return distance;
    }
}
