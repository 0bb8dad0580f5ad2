namespace RtPlanner;

/// <summary>The limits of one level across the road: grip, steering and the road's edges.</summary>
internal static class LateralConstraints
{
    /// <summary>The cost per second of the squared lateral acceleration or jerk that the steering cannot deliver.</summary>
    private const double SteeringWeight = 200;

    /// <summary>
    /// Below this, the steering constraints are those of this speed. The steering pass is exact down to rest. m/s.
    /// </summary>
    private const double LeastSteeringSpeed = 2;

    /// <summary>Off the path, the plan counts on the curvature that the wheels reach in this time. Seconds.</summary>
    private const double SteeringTime = 1;

    /// <summary>Whatever a curve takes, this much lateral acceleration is left to steer with. m/s².</summary>
    private const double LeastSideways = 0.7;

    /// <summary>The share of the comfortable jerk that the point may use. The rest is for steering the body along it.</summary>
    private const double JerkShare = 0.9;

    /// <summary>The most constraints for each interval.</summary>
    public const int PerStep = 26;

    public static void Add(ref PlanningProblem problem, in Frame frame, bool comfortable)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        double most = Grip(config, comfortable), gentle = config.ComfortLateralAcceleration;
        double slope = Max(config.MaxSlope, Math.Abs(Trig.SinCos(frame.Misalignment).Sin) + 0.1);
        for (int p = 1; p <= model.Steps; p++)
        {
            int speed = model.Speed(Axis.S, p), lateralVelocity = model.Speed(Axis.R, p), sideways = model.Acceleration(Axis.R, p);
            double cornering = frame.Road.CurvatureAt(NodeAt(frame, p)) * frame.WarmStart.Speed(p) * frame.WarmStart.Speed(p);
            double right = Min(-most - cornering, -LeastSideways), left = Max(most - cornering, LeastSideways);
            problem.Limit(sideways, right, left, LimitKinds.LateralAcceleration);
            problem.Add(new Row(lateralVelocity, 1, speed, -slope, 0, 0, (int)LimitKinds.Steering));
            problem.Add(new Row(lateralVelocity, -1, speed, -slope, 0, 0, (int)LimitKinds.Steering));
            AddSteering(ref problem, frame, p, comfortable);
            if (!comfortable)
            {
                double softness = Row.SoftnessOf(frame.Grid.Weights[p] * MotionCost.DiscomfortWeight);
                problem.AddSoftRange(sideways, Min(-gentle - cornering, 0), Max(gentle - cornering, 0), softness);
                AddCircle(ref problem, frame, p, Clamp(cornering, -most, most));
            }

            LaneConstraints.Add(ref problem, frame, p);
        }
    }

    /// <summary>
    /// Gives the problem its road, widened for the offsets that the ego passes even if it steers back as soon as it can.
    /// </summary>
    public static void SetRoad(ref PlanningProblem problem, ref RoadOutline outline, in Frame frame,
        in Start start, bool comfortable, ref Budget budget)
    {
        const double leeway = 0.01;
        var (first, lateralVelocity, sideways) = start.Across;
        double duration = frame.Grid.Times[1];
        double second = first + (duration / 3 * lateralVelocity);
        double third = second + (duration / 3 * (lateralVelocity + (duration / 2 * sideways)));
        double furthest =
            third + (lateralVelocity * ((duration / 3) + (Math.Abs(lateralVelocity) / Grip(frame.Config, comfortable))));
        var unavoidable = new Band(
            Min(Min(first, second), Min(third, furthest)) - leeway,
            Max(Max(first, second), Max(third, furthest)) + leeway);
        outline.Draw(frame.Road, frame.FurthestStation, ref budget);
        if (frame.WarmStart.IsFollowed)
        {
            outline.Admit(frame.WarmStart, (int)(3 * Line.IndexOf(frame.Grid.Times, Relaxation.RecoveryTime)));
        }

        outline.Admit(unavoidable, start.Along.Speed * duration, start.Along.Speed);
        problem.Road.Cut(outline.Stations);
    }

    private static double Grip(in PlannerConfig config, bool comfortable) =>
        comfortable ? config.ComfortLateralAcceleration : config.MaxLateralAcceleration;

    public static int NodeAt(in Frame frame, int sample) =>
        frame.Road.Round(frame.Road.NodeAt(frame.WarmStart.Station(sample)));

    /// <summary>An octagon in the friction circle, from when the start's acceleration can have been taken back.</summary>
    private static void AddCircle(ref PlanningProblem problem, in Frame frame, int p, double cornering)
    {
        const double cos = 0.9238795325112867, sin = 0.3826834323650898;
        bool holds = frame.Conditions.HasCircle && frame.Grid.Times[p] * frame.Config.MaxJerk >= Math.Abs(frame.Ego.Acceleration);
        for (int side = 0; side < 8 && holds; side++)
        {
            double along = (side < 4 ? cos : sin) * (1 - (side & 2)), across = (side < 4 ? sin : cos) * (1 - (2 * (side & 1)));
            problem.Add(new Row(
                problem.Model.Acceleration(Axis.S, p), along, problem.Model.Acceleration(Axis.R, p), across,
                (cos * frame.Conditions.Grip) - (along * frame.Conditions.Climb) - (across * cornering), 0,
                (int)(LimitKinds.Acceleration | LimitKinds.LateralAcceleration)));
        }
    }

    private static void AddSteering(ref PlanningProblem problem, in Frame frame, int p, bool comfortable)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        double expected = frame.WarmStart.Speed(p), speed = Max(expected, LeastSteeringSpeed);
        double softness = Row.SoftnessOf(frame.Grid.Weights[p] * SteeringWeight);

        // |r̈| ≤ κ·ṡ² is taken through the origin and the expected speed; its tangent would forbid slowing to half of that.
        double curvature = Min(config.MaxCurvature, config.MaxCurvatureRate * SteeringTime);
        if (curvature * speed * speed < 2 * Grip(config, comfortable))
        {
            problem.Add(new Row(model.Acceleration(Axis.R, p), 1, model.Speed(Axis.S, p), -curvature * speed, 0, softness));
            problem.Add(new Row(model.Acceleration(Axis.R, p), -1, model.Speed(Axis.S, p), -curvature * speed, 0, softness));
        }

        // Following the path takes its share of the steering rate and of the jerk.
        double bend = frame.Road.CurvatureAt(NodeAt(frame, p));
        double change = bend - frame.Road.CurvatureAt(NodeAt(frame, p - 1));
        double most = comfortable ? JerkShare * config.ComfortJerk : config.MaxJerk;
        double rate = Min(config.CurvatureRateAt(bend) * speed * speed, most);
        double taken = Clamp(change * expected * expected / frame.Grid.Duration(p - 1), -rate, rate);
        problem.AddSoftRange(model.Jerk(Axis.R, p - 1), -rate - taken, rate - taken, softness);
    }
}
