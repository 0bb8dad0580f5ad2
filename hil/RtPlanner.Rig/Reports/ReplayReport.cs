namespace RtPlanner.Rig;

/// <summary><c>rtplan replay --report</c>: the page of a recording.</summary>
internal static class ReplayReport
{
    public static readonly Flag Flag = new("--report", null, "Draw NAME.rtplog as NAME.replay.html, beside it.");

    /// <summary>
    /// Replays a log and writes its page, which goes on past a cycle that differs. The words then end with its path.
    /// </summary>
    public static (bool Agrees, string Words) Replay(LogReader log, string path)
    {
        var report = new DriveReport(log.Config);
        var (agrees, words) = ReplayCommand.Replay(log, cycle => Add(report, cycle.Sections, cycle.Recorded));
        try
        {
            while (!agrees && log.Next() is { } cycle)
            {
                Add(report, cycle, cycle.Answer(microseconds: double.NaN));
            }
        }
        catch (InvalidDataException problem)
        {
            words += $" A later cycle cannot be read: {problem.Message}.";
        }

        if (report.Last is null)
        {
            return (agrees, $"{words} There is no cycle to draw.");
        }

        // Not NAME.html, which may be the page of the same drive with its map.
        string page = Path.ChangeExtension(path, ".replay.html");
        WholeFile.Write(page, report.Html(new Heading(Path.GetFileName(path), agrees ? "replayed" : "differs", agrees, words)));
        return (agrees, $"{words} Report: {page}");
    }

    private static void Add(DriveReport report, SectionReader cycle, Answer recorded)
    {
        if (cycle.One(Sections.Cycle) == 0)
        {
            report.Restart();
        }

        var situation = cycle.Situation();
        report.Add(situation, recorded, situation.Ego);
    }
}
