namespace RtPlanner.Tests.Promises;

/// <summary>A broken promise: its kind, and the figures that show it.</summary>
internal sealed record Breach(string Promise, string Detail);

/// <summary>
/// Holds a trajectory to the single-track model and to the limits of its level. A limit that the start already violates is
/// relaxed for as long as a gentle recovery takes.
/// </summary>
internal static class LimitChecks
{
    /// <summary>The time in which an acceleration must be back within its limit. Seconds.</summary>
    private const double RecoveryTime = 3;

    /// <summary>Limits that are not linear in the plan's variables may be exceeded by this factor.</summary>
    private const double LateralSlack = 1.02, PowerSlack = 1.05;

    /// <summary>Less than a passenger feels or a speedometer shows. m/s² and m/s³; m/s.</summary>
    private const double RateSlack = 0.02, SpeedSlack = 0.1;

    public static IEnumerable<Breach> Of(World world, VehicleState[] trajectory, double station, bool comfortable)
    {
        var (config, start) = (world.Config, trajectory[0]);
        var (acceleration, braking, lateral, jerk) = comfortable
            ? (config.ComfortAcceleration, config.ComfortBraking, config.ComfortLateralAcceleration, config.ComfortJerk)
            : (config.MaxAcceleration, config.MaxBraking, config.MaxLateralAcceleration, config.MaxJerk);
        string level = comfortable ? "comfortable" : "greatest";
        var (accelerationName, brakingName, lateralName, jerkName) =
            ($"{level} acceleration", $"{level} braking", $"{level} lateral acceleration", $"{level} jerk");

        // Braking this hard so near to rest, the vehicle would roll backwards unless it lets go faster than the jerk allows.
        double releaseTime = (-start.Acceleration / jerk) + config.Step;
        bool mustRelease = start.Acceleration < 0 && start.Speed < -start.Acceleration * releaseTime / 2;
        List<Breach> breaches = [];
        foreach (var (from, to) in trajectory.Zip(trajectory.Skip(1)))
        {
            void Hold(string promise, double value, double limit)
            {
                if (!(value <= limit) && breaches.TrueForAll(breach => breach.Promise != promise))
                {
                    breaches.Add(new Breach(promise, $"{value:0.000} is above {limit:0.000} at {to.Time:0.0} s"));
                }
            }

            double step = to.Time - from.Time, elapsed = to.Time - start.Time, change = to.Acceleration - from.Acceleration;
            double Relaxed(double limit, double atStart) => elapsed < RecoveryTime ? Math.Max(limit, atStart) : limit;

            var modelled = Advance(from, to);
            Hold("time step", Math.Abs(step - config.OutputStep), 1e-6);
            Hold("model position", modelled.DistanceTo(Pose.Of(to)), Measurement.GapTolerance);
            Hold("model heading", Math.Abs(modelled.Heading - to.Heading), 0.002);
            Hold("no reversing", -to.Speed, 0);
            Hold("steering angle", Math.Abs(Steering(config, to)), config.MaxSteering + 1e-6);
            Hold("steering rate", Math.Abs(Steering(config, to) - Steering(config, from)) / step, config.MaxSteeringRate + 1e-6);
            Hold(accelerationName, to.Acceleration, Relaxed(acceleration, start.Acceleration) + RateSlack);
            Hold(brakingName, -to.Acceleration, Relaxed(braking, -start.Acceleration) + RateSlack);
            Hold("power", to.Acceleration * to.Speed, Relaxed(config.MaxPower, start.Acceleration * start.Speed) * PowerSlack);
            if (Lateral(start) <= lateral || elapsed >= RecoveryTime)
            {
                Hold(lateralName, Lateral(to), lateral * LateralSlack);
            }

            // The acceleration drops to 0 at once when the vehicle comes to rest.
            if (to.Speed > 0)
            {
                // A sudden release of the brakes may come at any moment of a step.
                double unknown = mustRelease ? step * Math.Abs(change) / 2 : 0;
                Hold("model speed", Math.Abs(to.Speed - from.Speed - (step * (from.Acceleration + (change / 2)))), 0.03 + unknown);
                Hold(jerkName, mustRelease ? -change / step : Math.Abs(change) / step, jerk + RateSlack);
            }

            double recovering = RecoverySpeed(config, start, elapsed);
            station = world.Road.Locate(Pose.Of(to), station).Station;
            Hold("top speed", to.Speed, Math.Max(config.MaxSpeed, recovering) + SpeedSlack);
            if (comfortable)
            {
                Hold("speed limit", to.Speed, Math.Max(world.Road.SpeedLimitAt(station), recovering) + SpeedSlack);
            }
        }

        return breaches;
    }

    private static double Steering(in PlannerConfig config, in VehicleState state) => Math.Atan(state.Curvature * config.Wheelbase);

    private static double Lateral(in VehicleState state) => Math.Abs(state.Curvature) * state.Speed * state.Speed;

    /// <summary>The speed of a vehicle that builds up half of its comfortable braking, one interval late.</summary>
    private static double RecoverySpeed(in PlannerConfig config, in VehicleState start, double elapsed)
    {
        double pushing = Math.Max(0, start.Acceleration), braking = config.ComfortBraking / 2;
        double delay = config.Step + ((pushing + braking) / config.ComfortJerk);
        return start.Speed + (pushing * Math.Min(elapsed, delay)) - (braking * Math.Max(0, elapsed - delay));
    }

    /// <summary>Integrates the single-track model from one state, with a speed and curvature that lead to the next.</summary>
    private static Pose Advance(in VehicleState from, in VehicleState to)
    {
        const int Parts = 4;
        var (pose, step) = (Pose.Of(from), to.Time - from.Time);
        for (double share = 0.5 / Parts; share < 1; share += 1.0 / Parts)
        {
            double bulge = (from.Acceleration - to.Acceleration) * step * share * (1 - share) / 2;
            double distance = (double.Lerp(from.Speed, to.Speed, share) + bulge) * step / Parts;
            double turn = distance * double.Lerp(from.Curvature, to.Curvature, share);
            pose = (pose with { Heading = pose.Heading + (turn / 2) }).Moved(distance, 0) with { Heading = pose.Heading + turn };
        }

        return pose;
    }
}
