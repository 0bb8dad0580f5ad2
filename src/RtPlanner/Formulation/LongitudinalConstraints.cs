namespace RtPlanner;

/// <summary>
/// The limits of one level on speed, acceleration and jerk along the road. Each hard one is relaxed just enough to admit
/// the <see cref="MaxBrakingProfile"/>. So a start that violates a limit recovers, and only obstacles and the road's end can leave
/// no plan.
/// </summary>
internal static class LongitudinalConstraints
{
    /// <summary>
    /// Jerk or acceleration beyond comfort weighs this many times more than braking beyond it, and as many times more again at
    /// once than in a second. So the ego brakes early for trouble, but lunges only once a prediction has proved itself.
    /// </summary>
    private const double Reluctance = 5;

    /// <summary>
    /// Speeding weighs this many times a goal: the ego may do it to escape a collision, but not to arrive in time.
    /// </summary>
    private const double SpeedingShare = 300;

    /// <summary>A speed cap that is relaxed for the maximum-braking profile leaves this much room above it. m/s.</summary>
    private const double SpeedLeeway = 0.01;

    /// <summary>The most constraints for each interval.</summary>
    public const int PerStep = 18;

    /// <summary>Returns the station at which the maximum-braking profile ends.</summary>
    public static double Add(ref PlanningProblem problem, in Frame frame, in Start start, in LevelRules rules)
    {
        ref readonly var model = ref problem.Model;
        var (most, braking, jerk, _) = rules.LimitsOf(frame.Config);
        var slowest = new MaxBrakingProfile(start.Along, braking, jerk, frame.Grid);
        double ceilingBefore = 0;
        for (int p = 1; p <= model.Steps; p++)
        {
            double middleSpeed = slowest.State.Speed + (frame.Grid.Duration(p - 1) / 2 * slowest.State.Acceleration);
            slowest.Advance(frame.Grid, p - 1);
            double lowest = Min(-braking, slowest.State.Acceleration), highest = Max(most, slowest.State.Acceleration);
            problem.Limit(model.Jerk(Axis.S, p - 1), -jerk, slowest.Release, LimitKinds.Jerk);
            problem.Limit(model.Acceleration(Axis.S, p), lowest, highest, LimitKinds.Acceleration);
            AddPower(ref problem, frame, p, most, slowest.State);
            bool held = model.Times[p - 1] < start.HeldFor;
            double ceiling = AddCap(ref problem, frame, p, slowest.State, rules.IsComfortable, held);
            if (model.Times[p] > Start.StopTime && model.Times[p] < start.StopsFor)
            {
                problem.Add(Row.AtMost(model.Speed(Axis.S, p), slowest.State.Speed + SpeedLeeway, (int)LimitKinds.Speed));
            }

            if (p > 1)
            {
                // With its middle control point within the caps, the speed is so between the samples too.
                double highestMiddle = Max(Max(ceiling, ceilingBefore), middleSpeed + SpeedLeeway);
                problem.Limit(model.MiddleSpeed(Axis.S, p - 1), 0, highestMiddle, LimitKinds.Speed);
            }

            if (!rules.IsComfortable)
            {
                AddDiscomfort(ref problem, frame, p, start.Along.Speed, rules.IsForGoal);
            }

            ceilingBefore = ceiling;
        }

        return slowest.State.Position;
    }

    /// <summary>Speed is capped at samples alone, so a slow place is met a third of an interval early.</summary>
    private static double EarlyStation(in Frame frame, int sample) =>
        frame.WarmStart.Station(sample)
            + (frame.WarmStart.Speed(sample) * frame.Grid.Duration(Min(sample, frame.Grid.Steps - 1)) / 3);

    /// <summary>
    /// The bound a ≤ P/v − g·sin θ is convex in v, so its tangent at the expected speed is on the safe side at every speed.
    /// </summary>
    private static void AddPower(ref PlanningProblem problem, in Frame frame, int p, double most, in AxisState slowest)
    {
        double power = frame.Config.MaxPower, uphill = frame.Conditions.Uphill;
        if ((most + uphill) * (frame.Ego.Speed + (most * problem.Model.Times[p])) > power)
        {
            double expected = Max(Max(frame.WarmStart.Speed(p), frame.Ego.Speed), power / (most + uphill));
            double slope = power / (expected * expected);
            double bound = Max((2 * power / expected) - uphill, slowest.Acceleration + (slope * slowest.Speed) + SpeedLeeway);
            problem.Add(new Row(
                problem.Model.Acceleration(Axis.S, p), 1, problem.Model.Speed(Axis.S, p), slope, bound, 0,
                (int)LimitKinds.Acceleration));
        }
    }

    /// <summary>
    /// Ahead of a slow place the cap falls with the station, so a plan that gets there sooner must be slower. Beyond one, the cap
    /// rises an interval late. Returns the bound that holds at any station.
    /// </summary>
    private static double AddCap(ref PlanningProblem problem, in Frame frame,
        int p, in AxisState slowest, bool comfortable, bool held)
    {
        ref readonly var road = ref frame.Road;
        var (caps, early) = (frame.Caps, EarlyStation(frame, p));
        int position = problem.Model.Position(Axis.S, p), speed = problem.Model.Speed(Axis.S, p);
        double cap = caps.Cap(road, early, comfortable);
        double fall = Clamp((caps.Cap(road, early - 1, comfortable) - caps.Cap(road, early + 1, comfortable)) / 2, 0, 1);
        double ceiling = fall > 0
            ? caps.HighestCap(road, early, comfortable)
            : Min(cap, caps.Cap(road, frame.WarmStart.Station(p - 1), comfortable));
        ceiling = Max(ceiling, slowest.Speed + SpeedLeeway);
        problem.Limit(speed, 0, held ? 0 : ceiling, LimitKinds.Speed);
        if (fall > 0)
        {
            double bound =
                Max(cap + (fall * frame.WarmStart.Station(p)), slowest.Speed + (fall * slowest.Position) + SpeedLeeway);
            problem.Add(new Row(speed, 1, position, fall, bound, 0, (int)LimitKinds.Speed));
        }

        return ceiling;
    }

    /// <summary>Once comfort is given up, its limits and the speed limit are costs.</summary>
    private static void AddDiscomfort(ref PlanningProblem problem, in Frame frame, int p, double startSpeed, bool isForGoal)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        double softness = Row.SoftnessOf(frame.Grid.Duration(p - 1) * MotionCost.DiscomfortWeight);
        double reluctant = isForGoal
            ? softness
            : softness / (Reluctance * (1 + (Reluctance * Max(1 - model.Times[p - 1], 0))));
        double ledBack = startSpeed - (config.ComfortBraking * Max(model.Times[p] - 1, 0));
        double legal = Max(frame.Caps.Legal(frame.Road, EarlyStation(frame, p)), ledBack);
        int speed = model.Speed(Axis.S, p), acceleration = model.Acceleration(Axis.S, p);

        problem.Add(Row.AtMost(speed, frame.Caps.Cap(frame.Road, frame.WarmStart.Station(p), comfortable: true), 0, softness));
        problem.Add(Row.AtMost(speed, legal, 0, Row.SoftnessOf(frame.Grid.Weights[p] * SpeedingShare * config.GoalWeight)));
        problem.Add(Row.AtLeast(acceleration, -config.ComfortBraking, 0, softness));
        problem.Add(Row.AtMost(acceleration, config.ComfortAcceleration, 0, reluctant));
        problem.AddSoftRange(model.Jerk(Axis.S, p - 1), -config.ComfortJerk, config.ComfortJerk, reluctant);
    }
}
