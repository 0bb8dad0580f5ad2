namespace RtPlanner;

/// <summary>The jerk model of a cycle: where it starts, and what its motion costs.</summary>
internal static class MotionCost
{
    /// <summary>The cost per second of the squared excess over a comfortable limit that has been given up.</summary>
    public const double DiscomfortWeight = 80;

    /// <summary>
    /// Below this, a sideways speed costs more: it is a steep slope, and would leave the ego standing askew. m/s.
    /// </summary>
    private const double Crawl = 4;

    /// <summary>Sets and factors the model, and clears the problem.</summary>
    public static bool SetModel(ref PlanningProblem problem, in Frame frame, in Start start, ref Budget budget)
    {
        ref readonly var config = ref frame.Config;
        ref var model = ref problem.Model;
        model.SetJerkInput(frame.Grid.Times, start.Along, start.Across);
        for (int p = 1; p <= model.Steps; p++)
        {
            double weight = frame.Grid.Weights[p], expected = frame.WarmStart.Speed(p);
            double target = frame.Caps.Target(frame.Road, frame.WarmStart.Station(p));
            double askew = 1 + (Crawl * Crawl / ((expected * expected) + 1));
            model.Weigh(model.Speed(Axis.S, p), weight * config.SpeedWeight, Math.Min(target, frame.Goal.Patience(model.Times[p])));
            model.Weigh(model.Acceleration(Axis.S, p), weight * config.AccelerationWeight);
            model.Weigh(model.Jerk(Axis.S, p - 1), weight * config.JerkWeight);
            model.Weigh(model.Position(Axis.R, p), weight * config.OffsetWeight);
            model.Weigh(model.Speed(Axis.R, p), weight * config.LateralSpeedWeight * askew);
            model.Weigh(model.Acceleration(Axis.R, p), weight * config.LateralAccelerationWeight);
            model.Weigh(model.Jerk(Axis.R, p - 1), weight * config.LateralJerkWeight);
        }

        budget.Spend(40 * model.Steps);
        bool factored = model.Factor(ref budget);
        problem.Clear();
        return factored;
    }

    public static void AddSoftRange(this ref PlanningProblem problem, int output, double least, double most, double softness)
    {
        problem.Add(Row.AtLeast(output, least, 0, softness));
        problem.Add(Row.AtMost(output, most, 0, softness));
    }
}

/// <summary>The ego on both axes of the jerk model, and whether it is held at rest.</summary>
internal readonly record struct Start(AxisState Along, AxisState Across, bool Held)
{
    public static Start AtRest(in Frame frame) => new(default, new AxisState(frame.Road.Ego.Offset, 0), Held: true);

    public static Start Of(in Frame frame)
    {
        // Braking that would stop the ego within the first interval ends there, as the brakes do.
        var (ego, (node, offset)) = (frame.Ego, frame.Road.Ego);
        double acceleration = Math.Max(ego.Acceleration, -2 * ego.Speed / frame.Grid.Times[1] * (1 - 1e-9));

        var (sin, cos) = Trig.SinCos(frame.Misalignment);
        frame.Road.Reference.At(node, out double curvature, out _);
        double turning = ego.Curvature - (curvature * cos / Math.Max(1 - (curvature * offset), 0.3));
        double most = frame.Config.MaxLateralAcceleration;
        double sideways = Math.Clamp((acceleration * sin) + (ego.Speed * ego.Speed * cos * turning), -most, most);
        return new Start(new AxisState(0, ego.Speed, acceleration), new AxisState(offset, ego.Speed * sin, sideways), Held: false);
    }
}
