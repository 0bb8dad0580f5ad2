namespace RtPlanner;

/// <summary>
/// Writes the cost and the limits of one level on the jerk model. Every hard limit is widened to hold one way back from
/// where the ego starts, so a start outside a limit is led back and only obstacles and the road's end can leave no plan.
/// </summary>
internal static class MotionRows
{
    /// <summary>The most rows per interval, and those that a problem has once.</summary>
    public const int PerStep = 36, Once = 20;

    /// <summary>The share of the vehicle's braking that the last state of a plan may count on.</summary>
    public const double EndBraking = 0.8;

    /// <summary>The cost per second of the squared excess over a comfortable limit that has been given up.</summary>
    private const double DiscomfortWeight = 80;

    /// <summary>
    /// Jerking or speeding up beyond comfort weighs this many times more than braking beyond it, and as many times more
    /// again at once than in a second. So the ego brakes early for trouble, but lunges only once a prediction has proved itself.
    /// A goal needs no proving.
    /// </summary>
    private const double Reluctance = 5;

    /// <summary>
    /// Speeding weighs this many times a goal: the ego may do it to escape a collision, and not to arrive in time.
    /// </summary>
    private const double SpeedingShare = 300;

    /// <summary>The cost per second of the squared sideways acceleration or jerk that the steering cannot deliver.</summary>
    private const double SteeringWeight = 200;

    /// <summary>
    /// Below this speed, the steering rows are those of this speed; the steering pass is exact down to rest. m/s.
    /// </summary>
    private const double LeastSteeringSpeed = 2;

    /// <summary>Off the path, the plan counts on the curvature that the wheels reach in this time. Seconds.</summary>
    private const double SteeringTime = 1;

    /// <summary>Whatever a curve takes, this much sideways acceleration is left to steer with. m/s².</summary>
    private const double LeastSideways = 0.7;

    /// <summary>The distance from the road's edge, and from its end, that is kept where it costs little. Metres.</summary>
    private const double EdgeBuffer = 0.25, EndBuffer = 0.5;

    /// <summary>A held plan stands still for at least this long. Seconds.</summary>
    private const double HoldTime = 1;

    /// <summary>Sets and factors the model, and clears the problem.</summary>
    public static bool SetModel(ref PlanningProblem problem, in Surroundings around, bool hold, ref Budget budget)
    {
        ref readonly var config = ref around.Config;
        ref var model = ref problem.Model;
        var (along, across) = Start(around, hold);
        model.SetJerkInput(around.Grid.Times, along, across);
        for (int p = 1; p <= model.Steps; p++)
        {
            double weight = around.Grid.Weights[p];
            double target =
                Math.Min(around.Caps.Target(around.Course, around.Guide.Station(p)), around.Aim.Patience(around.Grid.Times[p]));
            model.Weigh(model.Speed(Axis.S, p), weight * config.SpeedWeight, target);
            model.Weigh(model.Acceleration(Axis.S, p), weight * config.AccelerationWeight);
            model.Weigh(model.Jerk(Axis.S, p - 1), weight * config.JerkWeight);
            model.Weigh(model.Position(Axis.R, p), weight * config.OffsetWeight);
            model.Weigh(model.Speed(Axis.R, p), weight * config.LateralSpeedWeight * SlopeFactor(around.Guide.Speed(p)));
            model.Weigh(model.Acceleration(Axis.R, p), weight * config.LateralAccelerationWeight);
            model.Weigh(model.Jerk(Axis.R, p - 1), weight * config.LateralJerkWeight);
        }

        budget.Spend(40 * model.Steps);
        bool factored = model.Factor(ref budget);
        problem.Clear();
        return factored;
    }

    public static void AddLimits(ref PlanningProblem problem, ref Surroundings around, Level level, bool hold, ref Budget budget)
    {
        bool comfortable = level < Level.NoComfort;
        var (along, across) = Start(around, hold);
        AddAlong(ref problem, around, along, comfortable, hold);
        AddAcross(ref problem, around, comfortable);

        // The offsets that the ego passes even if it steers back at once, or rather as soon as the first interval lets it.
        double first = around.Grid.Times[1];
        double sideways = comfortable ? around.Config.ComfortLateralAcceleration : around.Config.MaxLateralAcceleration;
        double second = across.Position + (first / 3 * across.Speed);
        double third = second + (first / 3 * (across.Speed + (first / 2 * across.Acceleration)));
        double furthest = third + (across.Speed * ((first / 3) + (Math.Abs(across.Speed) / sideways)));
        var unavoidable = new Band(
            Math.Min(Math.Min(across.Position, second), Math.Min(third, furthest)) - 0.01,
            Math.Max(Math.Max(across.Position, second), Math.Max(third, furthest)) + 0.01);
        around.Outline.Draw(around.Course, around.FurthestStation, ref budget);
        around.Outline.Admit(unavoidable, along.Speed * first, along.Speed);
        problem.Road.Cut(around.Outline.Stations);
        problem.MinMargin = level == Level.Nominal ? around.Config.MinMargin : 0;
        budget.Spend(40 * problem.Model.Steps);
    }

    /// <summary>
    /// The most that the last speed may be, which makes its braking distance linear: v² ≤ v·top. It is kept near the
    /// target speed, since the higher it is, the more room every slower plan is made to leave.
    /// </summary>
    public static double TopSpeed(in Surroundings around)
    {
        const double aboveTarget = 4;
        return Math.Max(around.Caps.HighestTarget(around.Course, around.FurthestStation),
            Math.Max(around.Ego.Speed, around.Aim.LeastSpeed)) + aboveTarget;
    }

    /// <summary>
    /// At a crawl a small sideways speed is a steep slope, which would leave the ego standing askew; so it costs more there.
    /// </summary>
    private static double SlopeFactor(double speed)
    {
        const double crawl = 4;
        return 1 + (crawl * crawl / ((speed * speed) + 1));
    }

    private static (AxisState Along, AxisState Across) Start(in Surroundings around, bool hold)
    {
        var (node, offset) = around.Course.Ego;
        if (hold)
        {
            return (default, new AxisState(offset, 0));
        }

        // Braking that would stop the ego within the first interval ends there, as the brakes do.
        var ego = around.Ego;
        double acceleration = Math.Max(ego.Acceleration, -2 * ego.Speed / around.Grid.Times[1] * (1 - 1e-9));
        var (sin, cos) = Trig.SinCos(around.Misalignment);
        around.Course.Path.At(node, out double curvature, out _);
        double turning = ego.Curvature - (curvature * cos / Math.Max(1 - (curvature * offset), 0.3));
        double sideways = (acceleration * sin) + (ego.Speed * ego.Speed * cos * turning);
        double most = around.Config.MaxLateralAcceleration;
        return (new AxisState(0, ego.Speed, acceleration),
            new AxisState(offset, ego.Speed * sin, Math.Clamp(sideways, -most, most)));
    }

    private static void AddAlong(ref PlanningProblem problem, in Surroundings around, AxisState start, bool comfortable, bool hold)
    {
        ref readonly var config = ref around.Config;
        ref readonly var model = ref problem.Model;
        var (most, braking, jerk) = comfortable
            ? (config.ComfortAcceleration, config.ComfortBraking, config.ComfortJerk)
            : (config.MaxAcceleration, config.MaxBraking, config.MaxJerk);
        var slowest = new SlowestRide(start, braking, jerk, around.Grid);
        for (int p = 1; p <= model.Steps; p++)
        {
            slowest.Advance(around.Grid, p - 1);
            double weight = around.Grid.Weights[p], station = around.Guide.Station(p);
            int position = model.Position(Axis.S, p), speed = model.Speed(Axis.S, p), acceleration = model.Acceleration(Axis.S, p);
            double power = config.MaxPower / Math.Max(Math.Max(around.Guide.Speed(p), start.Speed), 1);
            problem.Limit(model.Jerk(Axis.S, p - 1), -jerk, slowest.Release, LimitKinds.Jerk);
            problem.Limit(acceleration, Math.Min(-braking, slowest.State.Acceleration),
                Math.Max(Math.Min(most, power), slowest.State.Acceleration), LimitKinds.Acceleration);
            if (p < model.Steps)
            {
                problem.Add(Row.AtLeast(model.MiddleSpeed(Axis.S, p), 0, (int)LimitKinds.Speed));
            }

            // Ahead of a slow place the cap falls with the station: a plan that gets there sooner must be slower. Speed is
            // capped at samples alone, so a slow place is met a little early and left an interval late.
            double early = station + (around.Guide.Speed(p) * around.Grid.Duration(Math.Min(p, model.Steps - 1)) / 3);
            double late = around.Caps.Cap(around.Course, around.Guide.Station(p - 1), comfortable);
            double cap = around.Caps.Cap(around.Course, early, comfortable);
            double fall = Math.Clamp((around.Caps.Cap(around.Course, early - 1, comfortable)
                - around.Caps.Cap(around.Course, early + 1, comfortable)) / 2, 0, 1);
            double ceiling = fall > 0 ? around.Caps.HighestCap(around.Course, early, comfortable) : Math.Min(cap, late);
            ceiling = p == model.Steps ? Math.Min(ceiling, TopSpeed(around)) : ceiling;
            problem.Limit(speed, 0, hold && around.Grid.Times[p - 1] < HoldTime ? 0
                : Math.Max(ceiling, slowest.State.Speed + 0.01), LimitKinds.Speed);
            if (fall > 0)
            {
                double bound = Math.Max(cap + (fall * station), slowest.State.Speed + (fall * slowest.State.Position) + 0.01);
                problem.Add(new Row(speed, 1, position, fall, bound, 0, (int)LimitKinds.Speed));
            }

            if (!comfortable)
            {
                double softness = Row.SoftnessOf(around.Grid.Duration(p - 1) * DiscomfortWeight);
                problem.Add(Row.AtMost(speed, around.Caps.Cap(around.Course, station, comfortable: true), 0, softness));
                double legal = Math.Max(around.Caps.Legal(around.Course, early),
                    start.Speed - (config.ComfortBraking * Math.Max(around.Grid.Times[p] - 1, 0)));
                problem.Add(Row.AtMost(speed, legal, 0, Row.SoftnessOf(weight * SpeedingShare * config.GoalWeight)));
                double reluctant = around.Hurries
                    ? softness
                    : softness / (Reluctance * (1 + (Reluctance * Math.Max(1 - around.Grid.Times[p - 1], 0))));
                problem.Add(Row.AtLeast(acceleration, -config.ComfortBraking, 0, softness));
                problem.Add(Row.AtMost(acceleration, config.ComfortAcceleration, 0, reluctant));
                AddSoftRange(ref problem, model.Jerk(Axis.S, p - 1), -config.ComfortJerk, config.ComfortJerk, reluctant);
            }
        }

        int last = model.Steps;
        double end = Math.Max(around.Course.StationAt(around.Course.End), 0);
        double headway = TopSpeed(around) / (2 * EndBraking * config.MaxBraking);
        problem.Add(new Row(model.Position(Axis.S, last), 1, model.Speed(Axis.S, last), headway, end, 0, (int)LimitKinds.Road));
        problem.Add(Row.AtMost(model.Position(Axis.S, last), Math.Min(end, around.FurthestStation), (int)LimitKinds.Road));
        problem.Add(Row.AtMost(model.Position(Axis.S, last), end - EndBuffer, 0, Row.SoftnessOf(config.BufferWeight)));
    }

    private static void AddAcross(ref PlanningProblem problem, in Surroundings around, bool comfortable)
    {
        ref readonly var config = ref around.Config;
        ref readonly var model = ref problem.Model;
        ref readonly var course = ref around.Course;
        double most = comfortable ? config.ComfortLateralAcceleration : config.MaxLateralAcceleration;
        double slope = Math.Max(config.MaxSlope, Math.Abs(Trig.SinCos(around.Misalignment).Sin) + 0.1);
        double curvature = Math.Min(config.MaxCurvature, config.MaxCurvatureRate * SteeringTime);
        for (int p = 1; p <= model.Steps; p++)
        {
            int node = course.Round(course.NodeAt(around.Guide.Station(p)));
            int speed = model.Speed(Axis.S, p), offset = model.Position(Axis.R, p), drift = model.Speed(Axis.R, p);
            int sideways = model.Acceleration(Axis.R, p);
            double weight = around.Grid.Weights[p], expected = around.Guide.Speed(p);
            double cornering = course.CurvatureAt(node) * expected * expected;
            problem.Limit(sideways, Math.Min(-most - cornering, -LeastSideways),
                Math.Max(most - cornering, LeastSideways), LimitKinds.LateralAcceleration);
            problem.Add(new Row(drift, 1, speed, -slope, 0, 0, (int)LimitKinds.Steering));
            problem.Add(new Row(drift, -1, speed, -slope, 0, 0, (int)LimitKinds.Steering));

            // |r̈| ≤ κ·ṡ² is taken through the origin and the expected speed; its tangent would forbid slowing to half of that.
            double steering = Math.Max(expected, LeastSteeringSpeed), softness = Row.SoftnessOf(weight * SteeringWeight);
            double rate = config.CurvatureRateAt(course.CurvatureAt(node)) * steering * steering;
            double twist = comfortable ? 2 * config.ComfortJerk : config.MaxJerk;
            if (curvature * steering * steering < 2 * most)
            {
                problem.Add(new Row(sideways, 1, speed, -curvature * steering, 0, softness));
                problem.Add(new Row(sideways, -1, speed, -curvature * steering, 0, softness));
            }

            // Following the path takes its share of the steering rate.
            double bend = course.CurvatureAt(node) - course.CurvatureAt(course.Round(course.NodeAt(around.Guide.Station(p - 1))));
            double taken = Math.Clamp(bend * expected * expected / around.Grid.Duration(p - 1), -rate, rate);
            AddSoftRange(ref problem, model.Jerk(Axis.R, p - 1),
                Math.Max(-rate - taken, -twist), Math.Min(rate - taken, twist), softness);
            if (!comfortable)
            {
                double gentle = config.ComfortLateralAcceleration;
                AddSoftRange(ref problem, sideways, Math.Min(-gentle - cornering, 0),
                    Math.Max(gentle - cornering, 0), Row.SoftnessOf(weight * DiscomfortWeight));
            }

            Band room = course.Room[node], own = course.OwnLanes[node];
            double inset = Math.Min(EdgeBuffer, (room.Left - room.Right) / 2);
            AddSoftRange(ref problem, offset, room.Right + inset, room.Left - inset, Row.SoftnessOf(weight * config.BufferWeight));
            if (own.Right > room.Right + inset || own.Left < room.Left - inset)
            {
                AddSoftRange(ref problem, offset, own.Right, own.Left, Row.SoftnessOf(weight * config.OncomingWeight));
            }
        }
    }

    private static void AddSoftRange(ref PlanningProblem problem, int output, double least, double most, double softness)
    {
        problem.Add(Row.AtLeast(output, least, 0, softness));
        problem.Add(Row.AtMost(output, most, 0, softness));
    }
}
