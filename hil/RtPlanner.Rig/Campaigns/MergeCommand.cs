namespace RtPlanner.Rig;

/// <summary><c>rtplan merge</c>: joins the summaries of shards into the one that a single run would have written.</summary>
internal static class MergeCommand
{
    private static readonly Flag Out = new("--out", "FILE", "Write the summary here, and not to standard output.");

    public static Verb Verb { get; } = new(
        "merge", "SUMMARY...", "Join the summaries of shards: files, or the folders that hold them.",
        "rtplan merge results --out results/summary.json", [Out, JUnitFile.Flag], Run);

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        var parts = arguments.Operands.SelectMany(SummariesIn).Select(
            path => (Path: path, Summary: SummaryFile.Read(path))).ToList();
        var owners = new Dictionary<string, string>();
        foreach (var (path, summary) in parts)
        {
            if (summary.Predict != parts[0].Summary.Predict)
            {
                throw new InputException(
                    path, 0, $"was run with --predict {summary.Predict}, but {parts[0].Path} with {parts[0].Summary.Predict}");
            }

            if (summary.Drives.FirstOrDefault(drive => !owners.TryAdd(drive.Name, path)) is { } repeated)
            {
                throw new InputException(path, 0, $"has the drive {repeated.Name}, and so has {owners[repeated.Name]}");
            }
        }

        WarnOfMissingShards(parts.Select(part => part.Path), terminal);
        var drives = parts.SelectMany(part => part.Summary.Drives).OrderBy(drive => drive.Name, StringComparer.Ordinal);
        var merged = parts[0].Summary with { Drives = [.. drives] };
        JUnitFile.WriteIfAsked(arguments, merged.Drives);
        if (arguments.Text(Out) is { } file)
        {
            WholeFile.Write(Directory.Exists(file) ? Path.Combine(file, SummaryFile.FileName) : file, merged.ToJson());
        }

        terminal.Out.Write(arguments.Has(Out) ? $"{merged.Totals}\n" : merged.ToJson());
        return RunCommand.ExitCodeOf(merged.Drives);
    }

    /// <summary>A shard that was killed leaves no summary, and its drives would otherwise go missing unseen.</summary>
    private static void WarnOfMissingShards(IEnumerable<string> paths, Terminal terminal)
    {
        var shards = paths.Select(path => Path.GetFileNameWithoutExtension(path).Split('-'))
            .Where(words => words is ["summary", _, "of", _]);
        foreach (var (total, found) in shards.CountBy(words => words[^1]))
        {
            if (int.TryParse(total, out int expected) && found < expected)
            {
                terminal.Complain($"warning: only {found} of {expected} shards have a summary");
            }
        }
    }

    /// <summary>A folder stands for the summaries of its shards or, with none, for its summary.json.</summary>
    private static IEnumerable<string> SummariesIn(string path) =>
        Directory.Exists(path)
            ? Directory.GetFiles(path, "summary-*-of-*.json").Order(StringComparer.Ordinal).DefaultIfEmpty(path)
            : [path];
}
