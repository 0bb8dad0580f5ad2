namespace RtPlanner;

/// <summary>The jerk model of a cycle: where it starts, and what its motion costs.</summary>
internal static class MotionCost
{
    /// <summary>The cost per second of the squared excess over a comfortable limit that has been given up.</summary>
    public const double DiscomfortWeight = 80;

    /// <summary>
    /// Below this, lateral velocity costs more, since it means a steep angle that the ego may be left standing at. m/s.
    /// </summary>
    private const double ManeuveringSpeed = 4;

    /// <summary>The cost per second of the squared overlap with a follower that need not be cleared.</summary>
    public const double EscapeWeight = 200;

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
            double askew = 1 + (ManeuveringSpeed * ManeuveringSpeed / ((expected * expected) + 1));
            model.Weigh(model.Speed(Axis.S, p), weight * config.SpeedWeight, Min(target, frame.Goal.Patience(model.Times[p])));
            model.Weigh(model.Acceleration(Axis.S, p), weight * config.AccelerationWeight);
            model.Weigh(model.Jerk(Axis.S, p - 1), weight * config.JerkWeight);
            weight *= frame.LateralShare;
            model.Weigh(model.Position(Axis.R, p), weight * config.OffsetWeight);
            model.Weigh(model.Speed(Axis.R, p), weight * config.LateralSpeedWeight * askew);
            model.Weigh(model.Acceleration(Axis.R, p), weight * config.LateralAccelerationWeight);
            model.Weigh(model.Jerk(Axis.R, p - 1), weight * config.LateralJerkWeight);
        }

        budget.Spend(3 * model.Steps);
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
