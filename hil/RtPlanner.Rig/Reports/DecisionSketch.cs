using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>What one cycle decided: its words and figures, its trajectory, and the maneuvers that it rejected.</summary>
internal static class DecisionSketch
{
    /// <summary>The planned speed and acceleration are charted at about this interval. Seconds.</summary>
    private const double ChartStep = 0.4;

    public static void Write(PageJson json, Answer? answer, Insight insight, IEnumerable<(string, string)> conditions)
    {
        List<(string Name, string Value)> facts = [.. Facts(answer), .. conditions];
        json.Text("outcome", answer is null ? "unanswered" : Words(answer.Result.Outcome));
        json.Text("reason", answer is null
            ? "No answer arrived in this cycle; the vehicle follows the last trajectory." : insight.Reason);
        json.Flag("reproduced", insight.Reproduced);
        json.Number("threat", answer?.Result.Threat);
        json.Number("blocker", answer?.Result.Blocker);
        json.Ids("involved", insight.Involved);
        json.Object("facts", () => facts.ForEach(fact => json.Text(fact.Name, fact.Value)));
        json.Objects("alternatives", insight.Alternatives.Index(), entry =>
        {
            json.Text("rule", Words(entry.Item.Rule));
            json.Number("cost", entry.Item.Cost, digits: 1);
            json.Number("margin", entry.Item.Margin);
            json.Sketch("line", insight.Scene!.Trace(insight.Scene.Alternatives[entry.Index]));
        });
        if (answer is { Trajectory.Length: > 0 })
        {
            json.Object("plan", () => WritePlan(json, answer.Trajectory));
        }
    }

    private static void WritePlan(PageJson json, VehicleState[] states)
    {
        static Vec Place(VehicleState state) => new(state.X, state.Y);
        VehicleState[] Every(double seconds) =>
            [.. states.DistinctBy(state => Math.Floor(((state.Time - states[0].Time) / seconds) + 1e-6))];

        var charted = Every(ChartStep);
        json.Sketch("line", states.Select(Place));
        json.Line("seconds", Every(1).Skip(1).Select(Place));
        json.Numbers("times", charted.Select(state => state.Time));
        json.Numbers("speed", charted.Select(state => state.Speed), digits: 1);
        json.Numbers("acceleration", charted.Select(state => state.Acceleration), digits: 1);
    }

    private static List<(string Name, string Value)> Facts(Answer? answer)
    {
        if (answer?.Result is not { } result)
        {
            return [];
        }

        List<(string, string)> facts =
            [("level", Words(result.Level) + (result.Cause == Cause.None ? "" : $" (cause: {Words(result.Cause)})"))];
        if (result.GivenUp != RuleKinds.None)
        {
            facts.Add(("given up", Words(result.GivenUp)));
        }

        if (result.CarriedOver)
        {
            facts.Add(("plan", "carried over from an earlier cycle, with its cost and margin"));
        }

        if (result.Outcome != Outcome.Emergency)
        {
            string closer = result.GateCloser >= 0 ? $", which {result.GateCloser} closes" : "";
            facts.Add(("cost", $"{result.Cost:0.0}{(result.Proved ? "" : $"; the best is at least {result.LowerBound:0.0}")}"));
            facts.Add(("margin", double.IsFinite(result.Margin)
                ? $"{result.Margin:0.0} s at the gate beside {result.GateObstacle} at {result.GateTime:0.0} s{closer}"
                : "unlimited"));
        }

        facts.Add(("clearance", double.IsFinite(result.Clearance) ? $"{result.Clearance:0.00} m or more" : "nothing near"));
        return result.Goal == GoalStatus.None ? facts : [.. facts, ("goal", Words(result.Goal))];
    }

    /// <summary>The friction, the gradient and the time gap in words, as far as the cycle was given them.</summary>
    public static IEnumerable<(string, string)> Conditions(in Situation situation)
    {
        (string Name, double Value, string Unit)[] all =
        [
            ("friction", situation.Friction, ""), ("gradient", 100 * situation.Gradient, "%"),
            ("time gap", situation.FollowingTime, " s"),
        ];
        return all.Where(given => given.Value != 0).Select(given => (given.Name, $"{given.Value:0.##}{given.Unit}"));
    }

    /// <summary>A rule that only a later release knows is given by its number.</summary>
    private static string Words(RuleKinds rules) => string.Join(", ",
        Enumerable.Range(0, 64).Select(bit => (RuleKinds)(1L << bit)).Where(rule => rules.HasFlag(rule))
            .Select(Words<RuleKinds>));

    private static string Words(SideRule rule) => (rule.Kind, rule.Side) switch
    {
        (SideRuleKind.Require, Side.Left or Side.Right) => $"pass {rule.ObstacleId} on the {Words(rule.Side)}",
        (SideRuleKind.Forbid, Side.Left or Side.Right) => $"never {Words(rule.Side)} of {rule.ObstacleId}",
        var (kind, side) =>
            $"{(kind == SideRuleKind.Forbid ? "never" : "stay")} {(side == Side.Front ? "ahead of" : "behind")} {rule.ObstacleId}",
    };

    private static string Words<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()).Replace('-', ' ');
}
