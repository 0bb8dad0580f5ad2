namespace RtPlanner.Tests.Promises;

/// <summary>
/// Holds a trajectory to the single-track model, the vehicle's limits, the comfortable ones and the speed limits. A limit that
/// the start already violates is relaxed for as long as a gentle recovery takes.
/// </summary>
internal static class LimitChecks
{
    /// <summary>The time in which an acceleration must be back within its limit. Seconds.</summary>
    private const double RecoveryTime = 3;

    /// <summary>Limits that are not linear in the plan's variables may be exceeded by this factor.</summary>
    private const double LateralSlack = 1.02, PowerSlack = 1.05;

    /// <summary>Less than a passenger feels or a speedometer shows. m/s² and m/s³; m/s.</summary>
    private const double RateSlack = 0.02, SpeedSlack = 0.1;

    /// <summary>A speed limit is judged from this far behind the front axle on. Metres.</summary>
    private const double AxleSlack = 0.5;

    public static IEnumerable<Breach> Of(World world, VehicleState[] trajectory, double station)
    {
        var (config, start) = (world.Config, trajectory[0]);
        Limits[] sets =
        [
            new("greatest", RuleKinds.None, config.MaxAcceleration, config.MaxBraking,
                config.MaxLateralAcceleration, config.MaxJerk),
            new("comfortable", RuleKinds.Comfort, config.ComfortAcceleration, config.ComfortBraking,
                config.ComfortLateralAcceleration, config.ComfortJerk),
        ];

        // Braking this hard so near to rest, the vehicle would roll backwards unless it lets go faster than the jerk allows.
        bool MustRelease(double jerk) =>
            start.Acceleration < 0 && start.Speed < -start.Acceleration * ((-start.Acceleration / jerk) + config.Step) / 2;
        List<Breach> breaches = [];
        foreach (var (from, to) in trajectory.Zip(trajectory.Skip(1)))
        {
            void Hold(string quantity, double value, double limit, string set = "", RuleKinds rule = RuleKinds.None)
            {
                if (!(value <= limit) && $"{set} {quantity}".Trim() is var promise && breaches.All(old => old.Promise != promise))
                {
                    breaches.Add(new(promise, $"{value:0.000} is above {limit:0.000} at {to.Time:0.0} s", rule, Level.NoComfort));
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
            Hold("power", to.Acceleration * to.Speed, Relaxed(config.MaxPower, start.Acceleration * start.Speed) * PowerSlack);
            foreach (var (set, rule, acceleration, braking, lateral, jerk) in sets)
            {
                Hold("acceleration", to.Acceleration, Relaxed(acceleration, start.Acceleration) + RateSlack, set, rule);
                Hold("braking", -to.Acceleration, Relaxed(braking, -start.Acceleration) + RateSlack, set, rule);
                if (Lateral(start) <= lateral || elapsed >= RecoveryTime)
                {
                    Hold("lateral acceleration", Lateral(to), lateral * LateralSlack, set, rule);
                }

                // The acceleration drops to 0 at once when the vehicle comes to rest.
                if (to.Speed > 0)
                {
                    Hold("jerk", MustRelease(jerk) ? -change / step : Math.Abs(change) / step, jerk + RateSlack, set, rule);
                }
            }

            if (to.Speed > 0)
            {
                // A sudden release of the brakes may come at any moment of a step.
                double unknown = MustRelease(config.ComfortJerk) ? step * Math.Abs(change) / 2 : 0;
                double gain = step * (from.Acceleration + (change / 2));
                Hold("model speed", Math.Abs(to.Speed - from.Speed - gain), 0.03 + unknown);
            }

            double recovering = RecoverySpeed(config, start, elapsed);
            station = world.Road.Locate(Pose.Of(to), station).Station;
            double frontAxle = station + config.Wheelbase - AxleSlack;
            double lawful = Math.Min(world.Road.SpeedLimitAt(station), world.Road.SpeedLimitAt(frontAxle));
            Hold("top speed", to.Speed, Math.Max(config.MaxSpeed, recovering) + SpeedSlack);
            Hold("speed limit", to.Speed, Math.Max(lawful, recovering) + SpeedSlack, rule: RuleKinds.SpeedLimit);
        }

        return breaches;
    }

    private static double Steering(in PlannerConfig config, in VehicleState state) =>
        Math.Atan(state.Curvature * config.Wheelbase);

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

    private sealed record Limits(string Name, RuleKinds Rule, double Acceleration, double Braking, double Lateral, double Jerk);
}
