namespace RtPlanner;

/// <summary>
/// The limits of one level on speed, acceleration and jerk along the road. Each hard one is widened to hold the
/// <see cref="SlowestRide"/>, so a start outside it is led back, and only obstacles and the road's end can leave no plan.
/// </summary>
internal static class RowsAlong
{
    /// <summary>The most rows for each interval, and those that a problem has once.</summary>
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

    /// <summary>A cap that gives way to the slowest ride leaves this much room above it. m/s.</summary>
    private const double Leeway = 0.01;

    public static void Add(ref PlanningProblem problem, in Surroundings around, in Start start, bool comfortable)
    {
        ref readonly var config = ref around.Config;
        ref readonly var model = ref problem.Model;
        var (most, braking, jerk) = comfortable
            ? (config.ComfortAcceleration, config.ComfortBraking, config.ComfortJerk)
            : (config.MaxAcceleration, config.MaxBraking, config.MaxJerk);
        var slowest = new SlowestRide(start.Along, braking, jerk, around.Grid);
        for (int p = 1; p <= model.Steps; p++)
        {
            slowest.Advance(around.Grid, p - 1);
            double power = config.MaxPower / Math.Max(Math.Max(around.Guide.Speed(p), start.Along.Speed), 1);
            double lowest = Math.Min(-braking, slowest.State.Acceleration);
            double highest = Math.Max(Math.Min(most, power), slowest.State.Acceleration);
            problem.Limit(model.Jerk(Axis.S, p - 1), -jerk, slowest.Release, LimitKinds.Jerk);
            problem.Limit(model.Acceleration(Axis.S, p), lowest, highest, LimitKinds.Acceleration);
            if (p < model.Steps)
            {
                problem.Add(Row.AtLeast(model.MiddleSpeed(Axis.S, p), 0, (int)LimitKinds.Speed));
            }

            AddCap(ref problem, around, p, slowest.State, comfortable, held: start.Held && model.Times[p - 1] < HoldTime);
            if (!comfortable)
            {
                AddDiscomfort(ref problem, around, p, start.Along.Speed);
            }
        }

        AddEnd(ref problem, around);
    }

    /// <summary>
    /// The time at the last speed v that braking to <paramref name="speed"/> u takes up at most, since
    /// (v − u)² ≤ (v − u)(top − u). Seconds.
    /// </summary>
    public static double EndHeadway(in Surroundings around, double speed) =>
        Math.Max(TopSpeed(around) - speed, 0) / (2 * EndBraking * around.Config.MaxBraking);

    /// <summary>The most that the last speed may be. The higher it is, the more room every slower plan is made to leave.</summary>
    private static double TopSpeed(in Surroundings around)
    {
        const double aboveTarget = 4;
        double target = around.Caps.HighestTarget(around.Course, around.FurthestStation);
        return Math.Max(target, Math.Max(around.Ego.Speed, around.Aim.LeastSpeed)) + aboveTarget;
    }

    /// <summary>Speed is capped at samples alone, so a slow place is met a third of an interval early.</summary>
    private static double EarlyStation(in Surroundings around, int sample) =>
        around.Guide.Station(sample)
            + (around.Guide.Speed(sample) * around.Grid.Duration(Math.Min(sample, around.Grid.Steps - 1)) / 3);

    /// <summary>
    /// Ahead of a slow place the cap falls with the station, so a plan that gets there sooner must be slower. Beyond one, the cap
    /// rises an interval late.
    /// </summary>
    private static void AddCap(ref PlanningProblem problem, in Surroundings around,
        int p, in AxisState slowest, bool comfortable, bool held)
    {
        ref readonly var course = ref around.Course;
        var (caps, early) = (around.Caps, EarlyStation(around, p));
        int position = problem.Model.Position(Axis.S, p), speed = problem.Model.Speed(Axis.S, p);
        double cap = caps.Cap(course, early, comfortable);
        double fall = Math.Clamp((caps.Cap(course, early - 1, comfortable) - caps.Cap(course, early + 1, comfortable)) / 2, 0, 1);
        double ceiling = fall > 0
            ? caps.HighestCap(course, early, comfortable)
            : Math.Min(cap, caps.Cap(course, around.Guide.Station(p - 1), comfortable));
        ceiling = p == problem.Model.Steps ? Math.Min(ceiling, TopSpeed(around)) : ceiling;
        problem.Limit(speed, 0, held ? 0 : Math.Max(ceiling, slowest.Speed + Leeway), LimitKinds.Speed);
        if (fall > 0)
        {
            double bound = Math.Max(cap + (fall * around.Guide.Station(p)), slowest.Speed + (fall * slowest.Position) + Leeway);
            problem.Add(new Row(speed, 1, position, fall, bound, 0, (int)LimitKinds.Speed));
        }
    }

    /// <summary>Once comfort is given up, its limits and the speed limit are costs.</summary>
    private static void AddDiscomfort(ref PlanningProblem problem, in Surroundings around, int p, double startSpeed)
    {
        ref readonly var config = ref around.Config;
        ref readonly var model = ref problem.Model;
        double softness = Row.SoftnessOf(around.Grid.Duration(p - 1) * MotionCost.DiscomfortWeight);
        double reluctant = around.Hurries
            ? softness
            : softness / (Reluctance * (1 + (Reluctance * Math.Max(1 - model.Times[p - 1], 0))));
        double ledBack = startSpeed - (config.ComfortBraking * Math.Max(model.Times[p] - 1, 0));
        double legal = Math.Max(around.Caps.Legal(around.Course, EarlyStation(around, p)), ledBack);
        int speed = model.Speed(Axis.S, p), acceleration = model.Acceleration(Axis.S, p);

        problem.Add(Row.AtMost(speed, around.Caps.Cap(around.Course, around.Guide.Station(p), comfortable: true), 0, softness));
        problem.Add(Row.AtMost(speed, legal, 0, Row.SoftnessOf(around.Grid.Weights[p] * SpeedingShare * config.GoalWeight)));
        problem.Add(Row.AtLeast(acceleration, -config.ComfortBraking, 0, softness));
        problem.Add(Row.AtMost(acceleration, config.ComfortAcceleration, 0, reluctant));
        problem.AddSoftRange(model.Jerk(Axis.S, p - 1), -config.ComfortJerk, config.ComfortJerk, reluctant);
    }

    private static void AddEnd(ref PlanningProblem problem, in Surroundings around)
    {
        int position = problem.Model.Position(Axis.S, problem.Model.Steps);
        int speed = problem.Model.Speed(Axis.S, problem.Model.Steps);
        double end = Math.Max(around.Course.StationAt(around.Course.End), 0);
        problem.Add(new Row(position, 1, speed, EndHeadway(around, 0), end, 0, (int)LimitKinds.Road));
        problem.Add(Row.AtMost(position, Math.Min(end, around.FurthestStation), (int)LimitKinds.Road));
        problem.Add(Row.AtMost(position, end - EndBuffer, 0, Row.SoftnessOf(around.Config.BufferWeight)));
    }
}
