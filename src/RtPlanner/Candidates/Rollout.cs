namespace RtPlanner;

/// <summary>
/// What the steering aims for at one step: against the path, an offset and a heading, and the curvature that keeps them.
/// </summary>
internal record struct SteeringTarget(double Offset, double Misalignment, double Curvature);

/// <summary>
/// Drives the kinematic single-track model through given speeds, steering after given targets. Whatever the targets, the
/// result is a trajectory that the vehicle can drive: it starts at the ego's state and keeps to the steering limits.
/// </summary>
internal static class Rollout
{
    /// <summary>
    /// An error in the offset dies away over about this distance, or over <see cref="SettlingTime"/> if that is further.
    /// </summary>
    private const double SettlingDistance = 3.5, SettlingTime = 0.7;

    /// <summary>The steepest angle at which an offset is made for. Radians.</summary>
    private const double MaxApproach = 0.3;

    /// <summary>Without <paramref name="targets"/> it straightens the wheels.</summary>
    public static void Drive(
        in VehicleState ego, ReadOnlySpan<MotionSample> motion, ReadOnlySpan<SteeringTarget> targets,
        in Road road, in PlannerConfig config, Span<VehicleState> states, ref Budget budget)
    {
        double step = config.OutputStep, node = road.Ego.Node, maxCurvature = config.MaxCurvature;
        states[0] = ego with { Speed = Math.Max(ego.Speed, 0) };
        for (int k = 1; k < motion.Length; k++)
        {
            var state = states[k - 1];
            double speed = Math.Max(motion[k].Speed, 0), distance = Math.Max(motion[k].Station - motion[k - 1].Station, 0);
            double wanted = 0;
            if (!targets.IsEmpty)
            {
                (node, double offset) = road.Reference.Project(state.X, state.Y, node);
                double settling = Math.Max(SettlingDistance, SettlingTime * speed);
                double approach = Math.Clamp((targets[k - 1].Offset - offset) / (2 * settling), -MaxApproach, MaxApproach);
                wanted = targets[k].Curvature
                    + (2 / settling * (targets[k - 1].Misalignment + approach - road.Reference.Misalignment(node, state.Heading)));
            }

            double grip = Math.Min(maxCurvature, config.MaxLateralAcceleration / ((speed * speed) + 1e-9));
            double steering = Trig.Atan(state.Curvature * config.Wheelbase), curvature = Math.Clamp(wanted, -grip, grip);
            double turn = Trig.Atan(curvature * config.Wheelbase) - steering, mostTurn = config.MaxSteeringRate * step;
            curvature = Math.Abs(turn) <= mostTurn
                ? curvature
                : Trig.Tan(steering + Math.CopySign(mostTurn, turn)) / config.Wheelbase;
            states[k] = Advance(state, distance, curvature) with
            {
                Time = ego.Time + (k * step),
                Speed = speed,
                Acceleration = motion[k].Acceleration,
            };
        }

        budget.Spend(motion.Length * (targets.IsEmpty ? 4 : 13));
    }

    /// <summary>
    /// Along a clothoid, by its chord: to second order, that points the way of the heading less a twelfth of the twist.
    /// </summary>
    private static VehicleState Advance(in VehicleState state, double distance, double curvature)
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
