namespace RtPlanner.Rig;

/// <summary>The texts of <c>--help</c>.</summary>
internal static class Help
{
    private const string ExitCodes = "Exit code: 0 when all is well, 1 when a drive or a comparison failed, 2 for bad input.";

    public static string Overview(IReadOnlyList<Verb> verbs) => $"""
        rtplan {Program.Version}: plans scenes and drives CommonRoad scenarios with RtPlanner.

        Usage: rtplan COMMAND [OPTION]...

        Commands:
        {Columns([.. verbs.Select(verb => ($"{verb.Name} {verb.Operands}", verb.Summary))])}

        Examples:
        {string.Join('\n', verbs.Select(verb => "  " + verb.Example))}

        'rtplan COMMAND --help' lists a command's options, and 'rtplan --version' prints the version.
        {ExitCodes}

        """;

    public static string Of(Verb verb) => $"""
        Usage: {Usage(verb)}

        {verb.Summary}

        Options:
        {Columns([.. verb.Flags.Select(flag => ($"{flag.Name} {flag.Value}", flag.Help)), ("--help", "Print this text.")])}

        Example:
          {verb.Example}

        {ExitCodes}

        """;

    public static string Usage(Verb verb) =>
        $"rtplan {verb.Name} {verb.Operands}".TrimEnd() + (verb.Flags.Count > 0 ? " [OPTION]..." : "");

    public static string Columns(IReadOnlyList<(string Term, string Meaning)> rows)
    {
        int width = rows.Select(row => row.Term.Length).DefaultIfEmpty().Max();
        return string.Join('\n', rows.Select(row => $"  {row.Term.PadRight(width)}  {row.Meaning}"));
    }
}
