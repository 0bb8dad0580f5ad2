namespace RtPlanner.Rig;

/// <summary>
/// The verbs of <c>rtplan</c>, in the order of its help. Each declares its flags beside the code that reads them.
/// </summary>
internal static class Verbs
{
    public static IReadOnlyList<Verb> All { get; } =
    [
        PlanCommand.Verb,
        GraphCommand.Verb,
        RunCommand.Verb,
        SumoCommand.Verb,
        ReplayCommand.Verb,
        MergeCommand.Verb,
        CompareCommand.Verb,
        ConfigCommand.Verb,
    ];
}
