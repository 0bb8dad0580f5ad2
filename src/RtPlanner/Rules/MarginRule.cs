namespace RtPlanner;

/// <summary>Every gate that a maneuver passes stays open for the least time margin.</summary>
internal static class MarginRule
{
    public const string Name = "the time margin";

    public static void Constrain(in RuleWriter writer) =>
        writer.Problem.MinMargin = writer.Level.KeepsMargin ? writer.Frame.Config.MinMargin : 0;

    /// <summary>
    /// The margin is a property of a maneuver among this cycle's cells. A trajectory that was not searched among them has none.
    /// </summary>
    public static void Check(in Candidate candidate, in PlannerConfig config, ref Findings findings)
    {
        if (candidate.Origin != Origin.Search || !(candidate.Rules.KeepsMargin || candidate.Search.Margin >= config.MinMargin))
        {
            findings.Add(RuleKinds.TimeMargin, Level.NoMargin, Excuse.Level);
        }
    }
}
