namespace RtPlanner;

/// <summary>The limits of one level across the road: grip, steering, the road's edges and the oncoming lane.</summary>
internal static class LateralConstraints
{
    /// <summary>The most constraints for each interval.</summary>
    public const int PerStep = 14;

    /// <summary>The cost per second of the squared sideways acceleration or jerk that the steering cannot deliver.</summary>
    private const double SteeringWeight = 200;

    /// <summary>Below this, the steering constraints are those of this speed; the steering pass is exact down to rest. m/s.</summary>
    private const double LeastSteeringSpeed = 2;

    /// <summary>Off the path, the plan counts on the curvature that the wheels reach in this time. Seconds.</summary>
    private const double SteeringTime = 1;

    /// <summary>Whatever a curve takes, this much sideways acceleration is left to steer with. m/s².</summary>
    private const double LeastSideways = 0.7;

    /// <summary>The distance from the road's edge that is kept where it costs little. Metres.</summary>
    private const double EdgeBuffer = 0.25;

    public static void Add(ref PlanningProblem problem, in Frame frame, bool comfortable)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        double most = Grip(config, comfortable), gentle = config.ComfortLateralAcceleration;
        double slope = Math.Max(config.MaxSlope, Math.Abs(Trig.SinCos(frame.Misalignment).Sin) + 0.1);
        for (int p = 1; p <= model.Steps; p++)
        {
            int speed = model.Speed(Axis.S, p), lateralVelocity = model.Speed(Axis.R, p), sideways = model.Acceleration(Axis.R, p);
            double cornering = frame.Road.CurvatureAt(NodeAt(frame, p)) * frame.WarmStart.Speed(p) * frame.WarmStart.Speed(p);
            double right = Math.Min(-most - cornering, -LeastSideways), left = Math.Max(most - cornering, LeastSideways);
            problem.Limit(sideways, right, left, LimitKinds.LateralAcceleration);
            problem.Add(new Row(lateralVelocity, 1, speed, -slope, 0, 0, (int)LimitKinds.Steering));
            problem.Add(new Row(lateralVelocity, -1, speed, -slope, 0, 0, (int)LimitKinds.Steering));
            AddSteering(ref problem, frame, p, comfortable);
            if (!comfortable)
            {
                double softness = Row.SoftnessOf(frame.Grid.Weights[p] * MotionCost.DiscomfortWeight);
                problem.AddSoftRange(sideways, Math.Min(-gentle - cornering, 0), Math.Max(gentle - cornering, 0), softness);
            }

            AddLanes(ref problem, frame, p);
        }
    }

    /// <summary>
    /// Gives the problem its road, widened for the offsets that the ego passes even if it steers back as soon as it can.
    /// </summary>
    public static void SetRoad(ref PlanningProblem problem, ref Frame frame,
        in Start start, bool comfortable, ref Budget budget)
    {
        const double leeway = 0.01;
        var (first, lateralVelocity, sideways) = start.Across;
        double duration = frame.Grid.Times[1];
        double second = first + (duration / 3 * lateralVelocity), third = second + (duration / 3 * (lateralVelocity + (duration / 2 * sideways)));
        double furthest = third + (lateralVelocity * ((duration / 3) + (Math.Abs(lateralVelocity) / Grip(frame.Config, comfortable))));
        var unavoidable = new Band(
            Math.Min(Math.Min(first, second), Math.Min(third, furthest)) - leeway,
            Math.Max(Math.Max(first, second), Math.Max(third, furthest)) + leeway);
        frame.Outline.Draw(frame.Road, frame.FurthestStation, ref budget);
        if (frame.WarmStart.IsFollowed)
        {
            frame.Outline.Admit(frame.WarmStart, (int)(3 * Line.IndexOf(frame.Grid.Times, Relaxation.RecoveryTime)));
        }

        frame.Outline.Admit(unavoidable, start.Along.Speed * duration, start.Along.Speed);
        problem.Road.Cut(frame.Outline.Stations);
    }

    private static double Grip(in PlannerConfig config, bool comfortable) =>
        comfortable ? config.ComfortLateralAcceleration : config.MaxLateralAcceleration;

    private static int NodeAt(in Frame frame, int sample) =>
        frame.Road.Round(frame.Road.NodeAt(frame.WarmStart.Station(sample)));

    private static void AddSteering(ref PlanningProblem problem, in Frame frame, int p, bool comfortable)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        double expected = frame.WarmStart.Speed(p), speed = Math.Max(expected, LeastSteeringSpeed);
        double softness = Row.SoftnessOf(frame.Grid.Weights[p] * SteeringWeight);

        // |r̈| ≤ κ·ṡ² is taken through the origin and the expected speed; its tangent would forbid slowing to half of that.
        double curvature = Math.Min(config.MaxCurvature, config.MaxCurvatureRate * SteeringTime);
        if (curvature * speed * speed < 2 * Grip(config, comfortable))
        {
            problem.Add(new Row(model.Acceleration(Axis.R, p), 1, model.Speed(Axis.S, p), -curvature * speed, 0, softness));
            problem.Add(new Row(model.Acceleration(Axis.R, p), -1, model.Speed(Axis.S, p), -curvature * speed, 0, softness));
        }

        // Following the path takes its share of the steering rate.
        double bend = frame.Road.CurvatureAt(NodeAt(frame, p));
        double change = bend - frame.Road.CurvatureAt(NodeAt(frame, p - 1));
        double rate = config.CurvatureRateAt(bend) * speed * speed, most = comfortable ? 2 * config.ComfortJerk : config.MaxJerk;
        double taken = Math.Clamp(change * expected * expected / frame.Grid.Duration(p - 1), -rate, rate);
        problem.AddSoftRange(model.Jerk(Axis.R, p - 1), Math.Max(-rate - taken, -most), Math.Min(rate - taken, most), softness);
    }

    private static void AddLanes(ref PlanningProblem problem, in Frame frame, int p)
    {
        Band room = frame.Road.Room[NodeAt(frame, p)], own = frame.Road.OwnLanes[NodeAt(frame, p)];
        double weight = frame.Grid.Weights[p], inset = Math.Min(EdgeBuffer, (room.Left - room.Right) / 2);
        int offset = problem.Model.Position(Axis.R, p);
        problem.AddSoftRange(offset, room.Right + inset, room.Left - inset, Row.SoftnessOf(weight * frame.Config.BufferWeight));
        if (own.Right > room.Right + inset || own.Left < room.Left - inset)
        {
            problem.AddSoftRange(offset, own.Right, own.Left, Row.SoftnessOf(weight * frame.Config.OncomingWeight));
        }
    }
}
