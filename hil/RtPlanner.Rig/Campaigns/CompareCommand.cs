namespace RtPlanner.Rig;

/// <summary>
/// <c>rtplan compare</c>: what changed between two runs, scenario by scenario. It fails if one is no longer solved.
/// </summary>
internal static class CompareCommand
{
    /// <summary>Smaller changes of the mean speed and the least clearance are not listed. m/s; metres.</summary>
    private const double NotableSpeed = 0.5, NotableClearance = 0.2;

    public static Verb Verb { get; } = new(
        "compare", "OLD NEW", "List what changed between two runs, given their summaries or folders.",
        "rtplan compare before after", [], Run);

    /// <summary>In the order of the list.</summary>
    private enum Change
    {
        Worse,
        Missing,
        Better,
        Added,
        Changed,
    }

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        SummaryFile before = SummaryFile.Read(arguments.Operands[0]), after = SummaryFile.Read(arguments.Operands[1]);
        Dictionary<string, DriveSummary> old = before.Drives.ToDictionary(drive => drive.Name);
        Dictionary<string, DriveSummary> now = after.Drives.ToDictionary(drive => drive.Name);
        var changes = old.Keys.Union(now.Keys).Order(StringComparer.Ordinal)
            .Select(name => (Name: name, What: Compare(old.GetValueOrDefault(name), now.GetValueOrDefault(name))))
            .Where(change => change.What.Words.Length > 0).OrderBy(change => change.What.Kind).ToList();
        int width = changes.Select(change => change.Name.Length).DefaultIfEmpty().Max();
        foreach (var (name, (kind, words)) in changes)
        {
            string label = $"{kind,-7}".ToLowerInvariant();
            label = kind <= Change.Better ? terminal.Tint(label, kind == Change.Better) : label;
            terminal.Out.WriteLine($"{label}  {Terminal.Printable($"{name.PadRight(width)}  {words}")}");
        }

        terminal.Out.WriteLine(Terminal.Printable($"old: {before.Totals}"));
        terminal.Out.WriteLine(Terminal.Printable($"new: {after.Totals}"));
        return changes.Any(change => change.What.Kind <= Change.Missing) ? ExitCode.Failure : ExitCode.Success;
    }

    private static (Change Kind, string Words) Compare(DriveSummary? old, DriveSummary? now)
    {
        if (old is null || now is null)
        {
            return old is null ? (Change.Added, now!.Verdict) : (Change.Missing, $"was {old.Verdict}");
        }

        if (old.Verdict != now.Verdict)
        {
            return (old.IsSolved ? Change.Worse : now.IsSolved ? Change.Better : Change.Changed,
                $"{old.Verdict} -> {now.Verdict} {now.Detail}".TrimEnd());
        }

        string?[] notes =
        [
            old.Comfort.Comfortable == now.Comfort.Comfortable ? null
                : now.Comfort.Comfortable ? "now comfortable" : "now uncomfortable",
            Math.Abs(now.MeanSpeed - old.MeanSpeed) >= NotableSpeed
                ? $"speed {old.MeanSpeed:0.0} -> {now.MeanSpeed:0.0} m/s"
                : null,
            Math.Abs(now.LeastClearance - old.LeastClearance ?? 0) >= NotableClearance
                ? $"clearance {old.LeastClearance:0.00} -> {now.LeastClearance:0.00} m"
                : null,
            old.SpeedLimitBreaches != now.SpeedLimitBreaches
                ? $"speed limit breaches {old.SpeedLimitBreaches} -> {now.SpeedLimitBreaches}"
                : null,
            old.RedLightBreaches != now.RedLightBreaches
                ? $"red light breaches {old.RedLightBreaches} -> {now.RedLightBreaches}"
                : null,
        ];
        return (Change.Changed, string.Join(", ", notes.OfType<string>()));
    }
}
