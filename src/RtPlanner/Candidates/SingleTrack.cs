namespace RtPlanner;

/// <summary>
/// The kinematic single-track model with its steering limits, and the feedback law that every candidate is driven by.
/// </summary>
internal static class SingleTrack
{
    /// <summary>
    /// An error in the offset dies away over about this distance, or over this time if that is further. Metres, seconds.
    /// </summary>
    public const double SettlingDistance = 3.5, SettlingTime = 0.7;

    /// <summary>The steepest angle at which an offset is made for. Radians.</summary>
    private const double MaxApproach = 0.3;

    /// <summary>
    /// The curvature to add so that errors in offset and heading die away, critically damped over the distance driven.
    /// </summary>
    public static double Feedback(double offsetError, double headingError, double speed)
    {
        double settling = Max(SettlingDistance, SettlingTime * speed);
        return 2 / settling * (Clamp(-offsetError / (2 * settling), -MaxApproach, MaxApproach) - headingError);
    }

    /// <summary>
    /// The state one output step later, with a given speed and acceleration. The wheels turn towards a curvature as far as their
    /// rate, their lock, the friction circle and the limits on lateral acceleration and jerk allow. They may always hold still.
    /// </summary>
    public static VehicleState Step(
        in VehicleState state, double speed, double acceleration, double wanted, in MotionLimits limits,
        in Conditions conditions)
    {
        ref readonly var config = ref conditions.Config;
        double perLateral = 1 / ((speed * speed) + 1e-9), mostTurn = config.MaxSteeringRate * config.OutputStep;
        double grip = Min(limits.Lateral, conditions.LateralBeside(acceleration)) * perLateral;
        double lateral = state.Curvature * state.Speed * state.Speed, change = limits.LateralJerk * config.OutputStep;
        double curvature = Clamp(
            Clamp(wanted, -grip, grip),
            Min((lateral - change) * perLateral, state.Curvature), Max((lateral + change) * perLateral, state.Curvature));
        if (Math.Abs(curvature) * config.Wheelbase > config.MaxSteering)
        {
            curvature = Clamp(curvature, -config.MaxCurvature, config.MaxCurvature);
        }

        // The angle changes by less than the tangent does, so most steps need no arctangent.
        if (Math.Abs(curvature - state.Curvature) * config.Wheelbase > mostTurn)
        {
            double steering = Trig.Atan(state.Curvature * config.Wheelbase);
            double turn = Trig.Atan(curvature * config.Wheelbase) - steering;
            curvature =
                Math.Abs(turn) <= mostTurn ? curvature : Trig.Tan(steering + Math.CopySign(mostTurn, turn)) / config.Wheelbase;
        }

        double distance = StopProfile.Run(state.Speed, state.Acceleration, speed, acceleration, config.OutputStep);
        return Advance(state, distance, curvature) with { Speed = speed, Acceleration = acceleration };
    }

    /// <summary>
    /// Moves along a clothoid by its chord. To second order, the chord points the way of the mean heading less a twelfth of the
    /// twist.
    /// </summary>
    public static VehicleState Advance(in VehicleState state, double distance, double curvature)
    {
        double turn = distance * (state.Curvature + curvature) / 2;
        var (sin, cos) = Trig.SinCos(state.Heading + (turn / 2) - (distance * (curvature - state.Curvature) / 12));
        double chord = distance * (1 - (turn * turn / 24));
        return new VehicleState
        {
            X = state.X + (chord * cos),
            Y = state.Y + (chord * sin),
            Heading = state.Heading + turn,
            Curvature = curvature,
        };
    }
}
