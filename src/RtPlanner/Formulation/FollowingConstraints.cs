namespace RtPlanner;

/// <summary>
/// The <see cref="SafeDistance"/> as constraints. The stopping distance is convex in the speed, and two tangents near the expected
/// speed stand in for it. A limit that even the hardest braking would break is relaxed to admit that.
/// </summary>
internal static class FollowingConstraints
{
    /// <summary>A limit that is relaxed for the maximum-braking profile leaves this much room beyond it. Metres.</summary>
    private const double Leeway = 0.03;

    /// <summary>The most constraints that a problem has.</summary>
    public const int Once = 2 * SafeDistance.MostSamples;

    public static void Add(ref PlanningProblem problem, in Frame frame, in Start start, in LevelRules rules)
    {
        ref readonly var config = ref frame.Config;
        if (frame.SafeDistance.Samples == 0)
        {
            return;
        }

        var hardest = new MaxBrakingProfile(start.Along, config.MaxBraking, config.MaxJerk, frame.Grid);
        double softness = rules.IsCautious ? 0 : Row.SoftnessOf(MotionCost.EscapeWeight);
        for (int p = 1; p <= frame.SafeDistance.Samples; p++)
        {
            hardest.Advance(frame.Grid, p - 1);
            double time = frame.Grid.Times[p], fastest = start.Along.Speed + (config.MaxAcceleration * time);
            double least = hardest.State.Position + SafeDistance.StoppingDistance(hardest.State.Speed, config);
            double given = frame.SafeDistance.LimitAt(p), slack = rules.IsComfortable ? SafeDistance.Slack : 0;
            double limit = Max(Max(given, Min(least, given) + slack), least + Leeway);
            if ((fastest * time) + SafeDistance.StoppingDistance(fastest, config) > limit)
            {
                double expected = Clamp(frame.WarmStart.Speed(p), hardest.State.Speed, Max(fastest, hardest.State.Speed));
                AddTangent(ref problem, p, expected, limit, softness, config);
                AddTangent(ref problem, p, Line.At(expected, hardest.State.Speed, 0.7), limit, softness, config);
            }
        }
    }

    private static void AddTangent(
        ref PlanningProblem problem, int sample, double speed, double limit, double softness, in PlannerConfig config)
    {
        double braking = SafeDistance.Braking(config), slope = SafeDistance.BuildUp(config) + (speed / braking);
        double bound = limit + (speed * speed / (2 * braking)), scale = 1 / Max(slope, 1);
        problem.Add(new Row(
            problem.Model.Position(Axis.S, sample), scale, problem.Model.Speed(Axis.S, sample), scale * slope, scale * bound,
            softness, (int)LimitKinds.Speed));
    }
}
