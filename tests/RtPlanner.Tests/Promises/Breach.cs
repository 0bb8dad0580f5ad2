namespace RtPlanner.Tests.Promises;

/// <summary>A broken promise or rule: its kind, and the figures that show it.</summary>
/// <param name="Promise">The kind.</param>
/// <param name="Detail">The figures.</param>
/// <param name="Rule">The flag with which a result may admit it; none for a promise, which is never given up.</param>
/// <param name="Level">The best level that such a result may have.</param>
internal sealed record Breach(string Promise, string Detail, RuleKinds Rule = RuleKinds.None, Level Level = Level.Nominal)
{
    public static Breach Of(RuleKinds rule, Level level, string detail) => new(rule.ToString(), detail, rule, level);

    public bool IsAdmittedBy(in PlanResult result) => (result.GivenUp & Rule) != 0 && result.Level >= Level;
}
