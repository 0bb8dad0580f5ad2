namespace RtPlanner;

/// <summary>The last state of a plan can brake for what lies beyond it.</summary>
internal static class SafeEnd
{
    /// <summary>The share of the vehicle's braking that the last state of a plan may count on.</summary>
    private const double EndBraking = 0.8;

    /// <summary>
    /// The time at the last speed v that braking to <paramref name="speed"/> u takes up at most, since
    /// (v − u)² ≤ (v − u)(top − u). Seconds.
    /// </summary>
    public static double EndHeadway(in Frame frame, double speed) =>
        Max(TopSpeed(frame) - speed, 0) / (2 * EndBraking * frame.Config.MaxBraking);

    /// <summary>The most that the last speed may be. The higher it is, the more room every slower plan is made to leave.</summary>
    public static double TopSpeed(in Frame frame)
    {
        const double aboveTarget = 4;
        double target = frame.Caps.HighestTarget(frame.Road, frame.FurthestStation);
        return Max(target, Max(frame.Ego.Speed, frame.Goal.LeastSpeed)) + aboveTarget;
    }

    public static void AddEnd(ref PlanningProblem problem, in Frame frame, in Start start)
    {
        int position = problem.Model.Position(Axis.S, problem.Model.Steps);
        int speed = problem.Model.Speed(Axis.S, problem.Model.Steps);
        double end = Max(frame.Road.EndStation, start.Along.Position);
        problem.Add(new Row(position, 1, speed, EndHeadway(frame, 0), end, 0, (int)LimitKinds.Road));
        problem.Add(Row.AtMost(position, Min(end, frame.FurthestStation), (int)LimitKinds.Road));
        problem.Add(Row.AtMost(position, end - LaneConstraints.EndBuffer, 0, Row.SoftnessOf(frame.Config.BufferWeight)));
    }
}
