using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Holds the states against the vehicle's limits, the comfortable ones and the speed limits. A limit that the first state
/// already breaks is relaxed just enough to admit a recovery.
/// </summary>
internal static class LimitCheck
{
    /// <summary>Every other check relies on this. A sum carries a NaN or an infinity along.</summary>
    public static bool IsFinite(ReadOnlySpan<VehicleState> states)
    {
        double sum = 0;
        foreach (ref readonly var state in states)
        {
            sum += state.Time + state.X + state.Y + state.Heading + state.Curvature + state.Speed + state.Acceleration;
        }

        return double.IsFinite(sum);
    }

    /// <summary>The vehicle's limits that a trajectory breaks.</summary>
    public static LimitKinds OfVehicle(ReadOnlySpan<VehicleState> states, in VehicleState ego, in Conditions conditions)
    {
        ref readonly var config = ref conditions.Config;
        var broken = OfMotion(states, config.VehicleLimits, config) | OfCircle(states, conditions);
        ref readonly var start = ref ego;
        double topSpeed = Max(config.MaxSpeed, PeakSpeed(start, config)) + Tolerances.Speed;
        double firstAngle = Trig.Atan(start.Curvature * config.Wheelbase), lockTangent = config.MaxCurvature * config.Wheelbase;
        bool startsOverPower = (start.Acceleration + conditions.Uphill) * start.Speed > config.MaxPower;
        for (int k = 1; k < states.Length; k++)
        {
            ref readonly var state = ref states[k];
            double time = k * config.OutputStep, tangent = state.Curvature * config.Wheelbase;
            double before = states[k - 1].Curvature * config.Wheelbase;

            // An angle changes by less than its tangent does, so most states need no arctangent.
            bool steers =
                Math.Abs(tangent) <= lockTangent && Math.Abs(tangent - before) <= config.MaxSteeringRate * config.OutputStep;
            if (!steers)
            {
                double angle = Trig.Atan(tangent);
                double mostAngle = Max(config.MaxSteering, Math.Abs(firstAngle) - (config.MaxSteeringRate * time));
                steers = Math.Abs(angle) <= mostAngle + Tolerances.Steering
                    && Math.Abs(angle - Trig.Atan(before)) <= (config.MaxSteeringRate + Tolerances.Steering) * config.OutputStep;
            }

            double power = (state.Acceleration + conditions.Uphill) * state.Speed;
            bool hasPower = power <= config.MaxPower * (1 + Tolerances.PowerShare)
                || (startsOverPower && state.Acceleration <= Recovery(start.Acceleration, config.ComfortJerk, time, config));
            broken |= steers ? LimitKinds.None : LimitKinds.Steering;
            broken |= hasPower ? LimitKinds.None : LimitKinds.Acceleration;
            broken |= state.Speed >= 0 && state.Speed <= topSpeed ? LimitKinds.None : LimitKinds.Speed;
        }

        return broken;
    }

    /// <summary>The comfortable limits that a trajectory breaks, with the speed limit as <see cref="LimitKinds.Speed"/>.</summary>
    public static LimitKinds OfComfort(
        ReadOnlySpan<VehicleState> states, in Polyline path, in Conditions conditions, bool wasHasty) =>
        OfMotion(states, conditions.Config.ComfortLimits, conditions.Config)
            | (Speeds(states, path, conditions.Config, wasHasty) ? LimitKinds.Speed : LimitKinds.None);

    private static LimitKinds OfMotion(ReadOnlySpan<VehicleState> states, in MotionLimits limits, in PlannerConfig config)
    {
        ref readonly var start = ref states[0];

        // A vehicle that brakes hard just before it comes to rest cannot ease off within the jerk limit.
        bool mustRelease = start.Acceleration < 0
            && start.Speed < -start.Acceleration * ((config.Step / 2) - (start.Acceleration / (2 * limits.Jerk)));
        double lateralFrom = LateralOf(start) > limits.Lateral ? Tolerances.LateralRecovery : 0;
        var broken = LimitKinds.None;
        for (int k = 1; k < states.Length; k++)
        {
            ref readonly var state = ref states[k];
            double time = k * config.OutputStep, jerk = (state.Acceleration - states[k - 1].Acceleration) / config.OutputStep;
            double most = Max(limits.Acceleration, Recovery(start.Acceleration, limits.Jerk, time, config));
            double hardest = Max(limits.Braking, Recovery(-start.Acceleration, limits.Jerk, time, config));
            bool accelerates = state.Acceleration <= most + Tolerances.Acceleration
                && -state.Acceleration <= hardest + Tolerances.Acceleration;
            bool isSmooth =
                Math.Abs(jerk) <= limits.Jerk + Tolerances.Acceleration || state.Speed == 0 || (mustRelease && jerk > 0);
            bool grips = time < lateralFrom || LateralOf(state) <= limits.Lateral * (1 + Tolerances.LateralShare);
            broken |= accelerates ? LimitKinds.None : LimitKinds.Acceleration;
            broken |= isSmooth && SteersSmoothly(states[k - 1], state, limits, config) ? LimitKinds.None : LimitKinds.Jerk;
            broken |= grips ? LimitKinds.None : LimitKinds.LateralAcceleration;
        }

        return broken;
    }

    /// <summary>
    /// Whether the lateral acceleration changes within the limit on its jerk. Where a change of speed in a curve exceeds that by
    /// itself, the wheels need only add nothing to it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool SteersSmoothly(in VehicleState from, in VehicleState to, in MotionLimits limits, in PlannerConfig config)
    {
        double change = (to.Curvature * to.Speed * to.Speed) - (from.Curvature * from.Speed * from.Speed);
        return Math.Abs(change) <= (limits.LateralJerk + Tolerances.Acceleration) * config.OutputStep
            || change * (to.Curvature - from.Curvature) <= 0;
    }

    /// <summary>Both kinds of acceleration, if together they ask more of the tyres than the friction gives.</summary>
    private static LimitKinds OfCircle(ReadOnlySpan<VehicleState> states, in Conditions conditions)
    {
        double climb = conditions.Climb;
        double Demand(in VehicleState state) => Line.Length(state.Acceleration + climb, LateralOf(state));

        double from = Demand(states[0]) > conditions.Grip ? Tolerances.LateralRecovery : 0;
        for (int k = 1; k < states.Length; k++)
        {
            if (k * conditions.Config.OutputStep >= from && Demand(states[k]) > conditions.Grip * (1 + Tolerances.LateralShare))
            {
                return LimitKinds.Acceleration | LimitKinds.LateralAcceleration;
            }
        }

        return LimitKinds.None;
    }

    /// <summary>
    /// Whether it is over a speed limit that it could have kept, anywhere from the front axle to the rear one. It cannot keep one
    /// that the start exceeds or is bound to, or a lower one that is too near for comfortable braking. It
    /// must then be slowing down.
    /// </summary>
    private static bool Speeds(ReadOnlySpan<VehicleState> states, in Polyline path, in PlannerConfig config, bool wasHasty)
    {
        if (IsUnderEveryLimit(states, path, config))
        {
            return false;
        }

        ref readonly var start = ref states[0];
        var (rear, front, lowest) = (path.EgoSegment, 0, -1);
        double origin = PathPlace.Of(new WorldPoint(start.X, start.Y), path, ref rear).Distance, peak = PeakSpeed(start, config);
        double first = LowestLimit(path, rear, origin + config.Wheelbase, ref front, ref lowest);
        double buildUp = peak * Max(start.Acceleration + config.ComfortBraking, 0) / config.ComfortJerk;
        for (int k = 1; k < states.Length; k++)
        {
            double distance = PathPlace.Of(new WorldPoint(states[k].X, states[k].Y), path, ref rear).Distance - origin;
            double limit = LowestLimit(path, rear, origin + distance + config.Wheelbase, ref front, ref lowest);
            double speed = states[k].Speed - Tolerances.Speed;
            if (speed <= limit)
            {
                continue;
            }

            double room = Max(path.DistanceOf(lowest) - origin - config.Wheelbase - buildUp, 0);
            bool startsOver = (wasHasty ? start.Speed : peak) >= first && limit >= first;
            bool isTooNear = limit < first && peak * peak >= (limit * limit) + (2 * config.ComfortBraking * room);
            double slowed = 2 * Tolerances.SpeedRecoveryShare * config.ComfortBraking
                * Max(distance - (peak * Tolerances.SpeedRecoveryDelay), 0);
            if (!((startsOver || isTooNear) && speed * speed <= (peak * peak) - slowed))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The lowest limit from a segment up to a distance. The last segment that was read, and the last that has this limit, are
    /// kept from call to call, so that most are read once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LowestLimit(in Polyline path, int from, double until, ref int last, ref int lowest)
    {
        (last, lowest) = lowest < from ? (from, from) : (last, lowest);
        while (last < path.Count - 2 && path.DistanceOf(last + 1) <= until)
        {
            lowest = LimitOf(path[++last]) <= LimitOf(path[lowest]) ? last : lowest;
        }

        return LimitOf(path[lowest]);
    }

    /// <summary>Against the lowest limit on twice as much of the path as it drives, which is ample for cutting a corner.</summary>
    private static bool IsUnderEveryLimit(ReadOnlySpan<VehicleState> states, in Polyline path, in PlannerConfig config)
    {
        double fastest = 0, driven = 0;
        foreach (ref readonly var state in states)
        {
            (fastest, driven) = (Max(fastest, state.Speed), driven + (state.Speed * config.OutputStep));
        }

        double until = path.EgoDistance + (2 * driven) + config.Length;
        int segment = Max(path.EgoSegment - 1, 0);
        while (segment < path.Count - 1 && path.DistanceOf(segment) <= until
            && fastest - Tolerances.Speed <= LimitOf(path[segment]))
        {
            segment++;
        }

        return segment == path.Count - 1 || path.DistanceOf(segment) > until;
    }

    /// <summary>What is left at a time of an acceleration that is taken back at the jerk limit, one interval late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Recovery(double acceleration, double jerk, double time, in PlannerConfig config) =>
        acceleration - (jerk * Max(time - config.Step, 0));

    /// <summary>The speed that the start reaches even if it eases off at once, with a comfortable jerk.</summary>
    private static double PeakSpeed(in VehicleState start, in PlannerConfig config)
    {
        double acceleration = Max(start.Acceleration, 0);
        return start.Speed + (acceleration * ((acceleration / (2 * config.ComfortJerk)) + (config.Step / 4)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LateralOf(in VehicleState state) => Math.Abs(state.Curvature) * state.Speed * state.Speed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LimitOf(in PathPoint point) => point.SpeedLimit > 0 ? point.SpeedLimit : double.PositiveInfinity;
}
