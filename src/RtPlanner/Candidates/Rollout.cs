namespace RtPlanner;

/// <summary>
/// What the steering aims for at one step: an offset and a heading against the reference line, and the curvature that keeps them.
/// </summary>
internal record struct SteeringTarget(double Offset, double Misalignment, double Curvature);

/// <summary>
/// Drives the single-track model through given speeds, steering after given targets. Whatever the targets, the result starts at the
/// ego's state and keeps to the steering limits.
/// </summary>
internal static class Rollout
{
    /// <summary>Without <paramref name="targets"/> it straightens the wheels.</summary>
    public static void Drive(
        in Frame frame, ReadOnlySpan<MotionSample> motion, ReadOnlySpan<SteeringTarget> targets, in MotionLimits limits,
        Span<VehicleState> states, ref Budget budget)
    {
        ref readonly var reference = ref frame.Road.Reference;
        double step = frame.Config.OutputStep, node = frame.Road.Ego.Node - (frame.Ego.Speed * step);
        states[0] = frame.Ego;
        for (int k = 1; k < motion.Length; k++)
        {
            var state = states[k - 1];
            double wanted = 0;
            if (!targets.IsEmpty)
            {
                (node, double offset) = reference.Project(state.X, state.Y, node + (state.Speed * step), out double heading);
                wanted = targets[k].Curvature + SingleTrack.Feedback(
                    offset - targets[k - 1].Offset, Trig.Wrap(state.Heading - heading) - targets[k - 1].Misalignment,
                    motion[k].Speed);
            }

            states[k] = SingleTrack.Step(state, motion[k].Speed, motion[k].Acceleration, wanted, limits, frame.Conditions);
            states[k].Time = frame.Ego.Time + (k * frame.Config.OutputStep);
        }

        budget.Spend(motion.Length * (targets.IsEmpty ? 2 : 4));
    }
}
