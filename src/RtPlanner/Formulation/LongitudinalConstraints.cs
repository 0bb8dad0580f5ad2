namespace RtPlanner;

/// <summary>
/// The limits of one level on speed, acceleration and jerk along the road. Each hard one is widened to hold the
/// <see cref="MaxBrakingProfile"/>, so a start outside it is led back, and only obstacles and the road's end can leave no plan.
/// </summary>
internal static class LongitudinalConstraints
{
    /// <summary>The most constraints for each interval, and those that a problem has once.</summary>
    public const int PerStep = 14, Once = 3;

    /// <summary>The share of the vehicle's braking that the last state of a plan may count on.</summary>
    private const double EndBraking = 0.8;

    /// <summary>
    /// Jerking or speeding up beyond comfort weighs this many times more than braking beyond it, and as many times more
    /// again at once than in a second. So the ego brakes early for trouble, but lunges only once a prediction has proved itself.
    /// A goal needs no proving.
    /// </summary>
    private const double Reluctance = 5;

    /// <summary>Speeding weighs this many times a goal: the ego may do it to escape a collision, not to arrive in time.</summary>
    private const double SpeedingShare = 300;

    /// <summary>The distance from the road's end that is kept where it costs little. Metres.</summary>
    private const double EndBuffer = 0.5;

    /// <summary>A held plan stands still for at least this long. Seconds.</summary>
    private const double HoldTime = 1;

    /// <summary>A cap that gives way to the maximum-braking profile leaves this much room above it. m/s.</summary>
    private const double Leeway = 0.01;

    public static void Add(ref PlanningProblem problem, in Frame frame, in Start start, bool comfortable)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        var (most, braking, jerk) = comfortable
            ? (config.ComfortAcceleration, config.ComfortBraking, config.ComfortJerk)
            : (config.MaxAcceleration, config.MaxBraking, config.MaxJerk);
        var slowest = new MaxBrakingProfile(start.Along, braking, jerk, frame.Grid);
        for (int p = 1; p <= model.Steps; p++)
        {
            slowest.Advance(frame.Grid, p - 1);
            double power = config.MaxPower / Math.Max(Math.Max(frame.WarmStart.Speed(p), start.Along.Speed), 1);
            double lowest = Math.Min(-braking, slowest.State.Acceleration);
            double highest = Math.Max(Math.Min(most, power), slowest.State.Acceleration);
            problem.Limit(model.Jerk(Axis.S, p - 1), -jerk, slowest.Release, LimitKinds.Jerk);
            problem.Limit(model.Acceleration(Axis.S, p), lowest, highest, LimitKinds.Acceleration);
            if (p < model.Steps)
            {
                problem.Add(Row.AtLeast(model.MiddleSpeed(Axis.S, p), 0, (int)LimitKinds.Speed));
            }

            AddCap(ref problem, frame, p, slowest.State, comfortable, held: start.Held && model.Times[p - 1] < HoldTime);
            if (!comfortable)
            {
                AddDiscomfort(ref problem, frame, p, start.Along.Speed);
            }
        }

        AddEnd(ref problem, frame);
    }

    /// <summary>
    /// The time at the last speed v that braking to <paramref name="speed"/> u takes up at most, since
    /// (v − u)² ≤ (v − u)(top − u). Seconds.
    /// </summary>
    public static double EndHeadway(in Frame frame, double speed) =>
        Math.Max(TopSpeed(frame) - speed, 0) / (2 * EndBraking * frame.Config.MaxBraking);

    /// <summary>The most that the last speed may be. The higher it is, the more room every slower plan is made to leave.</summary>
    private static double TopSpeed(in Frame frame)
    {
        const double aboveTarget = 4;
        double target = frame.Caps.HighestTarget(frame.Road, frame.FurthestStation);
        return Math.Max(target, Math.Max(frame.Ego.Speed, frame.Goal.LeastSpeed)) + aboveTarget;
    }

    /// <summary>Speed is capped at samples alone, so a slow place is met a third of an interval early.</summary>
    private static double EarlyStation(in Frame frame, int sample) =>
        frame.WarmStart.Station(sample)
            + (frame.WarmStart.Speed(sample) * frame.Grid.Duration(Math.Min(sample, frame.Grid.Steps - 1)) / 3);

    /// <summary>
    /// Ahead of a slow place the cap falls with the station, so a plan that gets there sooner must be slower. Beyond one, the cap
    /// rises an interval late.
    /// </summary>
    private static void AddCap(ref PlanningProblem problem, in Frame frame,
        int p, in AxisState slowest, bool comfortable, bool held)
    {
        ref readonly var road = ref frame.Road;
        var (caps, early) = (frame.Caps, EarlyStation(frame, p));
        int position = problem.Model.Position(Axis.S, p), speed = problem.Model.Speed(Axis.S, p);
        double cap = caps.Cap(road, early, comfortable);
        double fall = Math.Clamp((caps.Cap(road, early - 1, comfortable) - caps.Cap(road, early + 1, comfortable)) / 2, 0, 1);
        double ceiling = fall > 0
            ? caps.HighestCap(road, early, comfortable)
            : Math.Min(cap, caps.Cap(road, frame.WarmStart.Station(p - 1), comfortable));
        ceiling = p == problem.Model.Steps ? Math.Min(ceiling, TopSpeed(frame)) : ceiling;
        problem.Limit(speed, 0, held ? 0 : Math.Max(ceiling, slowest.Speed + Leeway), LimitKinds.Speed);
        if (fall > 0)
        {
            double bound = Math.Max(cap + (fall * frame.WarmStart.Station(p)), slowest.Speed + (fall * slowest.Position) + Leeway);
            problem.Add(new Row(speed, 1, position, fall, bound, 0, (int)LimitKinds.Speed));
        }
    }

    /// <summary>Once comfort is given up, its limits and the speed limit are costs.</summary>
    private static void AddDiscomfort(ref PlanningProblem problem, in Frame frame, int p, double startSpeed)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        double softness = Row.SoftnessOf(frame.Grid.Duration(p - 1) * MotionCost.DiscomfortWeight);
        double reluctant = frame.Hurries
            ? softness
            : softness / (Reluctance * (1 + (Reluctance * Math.Max(1 - model.Times[p - 1], 0))));
        double ledBack = startSpeed - (config.ComfortBraking * Math.Max(model.Times[p] - 1, 0));
        double legal = Math.Max(frame.Caps.Legal(frame.Road, EarlyStation(frame, p)), ledBack);
        int speed = model.Speed(Axis.S, p), acceleration = model.Acceleration(Axis.S, p);

        problem.Add(Row.AtMost(speed, frame.Caps.Cap(frame.Road, frame.WarmStart.Station(p), comfortable: true), 0, softness));
        problem.Add(Row.AtMost(speed, legal, 0, Row.SoftnessOf(frame.Grid.Weights[p] * SpeedingShare * config.GoalWeight)));
        problem.Add(Row.AtLeast(acceleration, -config.ComfortBraking, 0, softness));
        problem.Add(Row.AtMost(acceleration, config.ComfortAcceleration, 0, reluctant));
        problem.AddSoftRange(model.Jerk(Axis.S, p - 1), -config.ComfortJerk, config.ComfortJerk, reluctant);
    }

    private static void AddEnd(ref PlanningProblem problem, in Frame frame)
    {
        int position = problem.Model.Position(Axis.S, problem.Model.Steps);
        int speed = problem.Model.Speed(Axis.S, problem.Model.Steps);
        double end = Math.Max(frame.Road.StationAt(frame.Road.End), 0);
        problem.Add(new Row(position, 1, speed, EndHeadway(frame, 0), end, 0, (int)LimitKinds.Road));
        problem.Add(Row.AtMost(position, Math.Min(end, frame.FurthestStation), (int)LimitKinds.Road));
        problem.Add(Row.AtMost(position, end - EndBuffer, 0, Row.SoftnessOf(frame.Config.BufferWeight)));
    }
}
