namespace RtPlanner;

/// <summary>
/// Holds a trajectory to the single-track model: it starts at the ego, its states are one output step apart, each speed follows
/// from the accelerations, and each pose from the speeds and curvatures. The limits mean nothing for states that do not.
/// </summary>
internal static class ModelCheck
{
    /// <summary>
    /// <see cref="LimitKinds.Steering"/> for a wrong pose, and <see cref="LimitKinds.Speed"/> for a wrong speed or time.
    /// </summary>
    public static LimitKinds Run(in BodySweep sweep, in VehicleState ego, in PlannerConfig config)
    {
        var states = sweep.States;
        ref readonly var start = ref states[0];
        bool steers = (start.X, start.Y, start.Heading, start.Curvature) == (ego.X, ego.Y, ego.Heading, ego.Curvature);
        bool drives = (start.Time, start.Speed, start.Acceleration) == (ego.Time, Max(ego.Speed, 0), ego.Acceleration);
        for (int k = 1; k < states.Length; k++)
        {
            drives &= Math.Abs(states[k].Time - start.Time - (k * sweep.Spacing)) <= Seconds.Instant
                && SpeedFollows(states[k - 1], states[k], sweep.Spacing, config.MaxJerk);
            steers &= PoseFollows(states[k - 1], states[k], sweep.Steps[k - 1].Box.Pose, sweep.Spacing);
        }

        return (steers ? LimitKinds.None : LimitKinds.Steering) | (drives ? LimitKinds.None : LimitKinds.Speed);
    }

    /// <summary>
    /// The speed changes by the mean of the two accelerations, to within jerk·step²/4 for what may happen between the states.
    /// Brakes do not push a vehicle at rest backwards, and a speed that may be noise at rest may end at once.
    /// </summary>
    private static bool SpeedFollows(in VehicleState from, in VehicleState to, double step, double jerk)
    {
        double slack = jerk * step * step / 4;
        if (to.Speed == 0)
        {
            return from.Speed <= VehicleState.NoiseAtRest + (step * Max(-from.Acceleration, 0)) + (2 * slack);
        }

        double highest = from.Speed + (step * (Max(from.Acceleration, -2 * from.Speed / step) + to.Acceleration) / 2);
        double lowest = from.Speed + (step * (from.Acceleration + to.Acceleration) / 2);
        return to.Speed <= Max(highest, lowest) + slack + Tolerances.Speed && to.Speed >= lowest - slack - Tolerances.Speed;
    }

    /// <summary>
    /// Along a clothoid of length s, the heading turns by θ = s·(κ₀ + κ₁)/2, and the end lies s·(1 − θ²/6) ahead and
    /// s²·(2κ₀ + κ₁)/6 to the left, to within s·φ²·(1/12 + φ), where φ is s times the greater curvature.
    /// </summary>
    private static bool PoseFollows(in VehicleState from, in VehicleState to, in Pose facing, double step)
    {
        double run = from.Speed + to.Speed > 0
            ? Max(step * (((from.Speed + to.Speed) / 2) + (step * (from.Acceleration - to.Acceleration) / 12)), 0)
            : 0;
        double turn = run * (from.Curvature + to.Curvature) / 2;
        double bend = run * Max(Math.Abs(from.Curvature), Math.Abs(to.Curvature));
        var (ahead, aside) = (facing with { X = from.X, Y = from.Y }).ToLocal(to.X, to.Y);
        double error = Math.Abs(ahead - (run * (1 - (turn * turn / 6))))
            + Math.Abs(aside - (run * run * ((2 * from.Curvature) + to.Curvature) / 6));
        return Math.Abs(to.Heading - from.Heading - turn) <= Tolerances.Heading
            && error <= Tolerances.Position + (run * bend * bend * ((1.0 / 12) + bend));
    }
}
