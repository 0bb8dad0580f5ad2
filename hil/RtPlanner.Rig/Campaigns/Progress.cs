namespace RtPlanner.Rig;

/// <summary>Counts finished files on standard error, and prints their results in order of name however the jobs finish.</summary>
internal sealed class Progress(Terminal terminal, IReadOnlyList<ScenarioSource> sources)
{
    private const string EraseLine = "\r\e[K";

    private readonly Lock _lock = new();
    private readonly List<DriveSummary>?[] _files = new List<DriveSummary>?[sources.Count];

    /// <summary>It grows for names such as NAME.problem-ID, which are known only once their file has been read.</summary>
    private int _nameWidth = sources.Select(source => source.Name.Length).DefaultIfEmpty().Max();

    private int _finished;
    private int _printed;

    public IReadOnlyList<DriveSummary> Drives =>
        [.. _files.SelectMany(drives => drives ?? []).OrderBy(drive => drive.Name, StringComparer.Ordinal)];

    public void Finished(int index, List<DriveSummary> drives)
    {
        lock (_lock)
        {
            (_files[index], _finished) = (drives, _finished + 1);
            string count = $"[{_finished}/{sources.Count}] {Terminal.Printable(sources[index].Name)}";
            terminal.Error.Write(terminal.Live ? EraseLine : count + "\n");
            foreach (var drive in drives)
            {
                drive.Warnings.ToList().ForEach(warning => terminal.Complain($"warning: {warning}"));
                if (drive.HasBadInput)
                {
                    terminal.Complain(drive.Detail);
                }
            }

            for (; _printed < _files.Length && _files[_printed] is { } next; _printed++)
            {
                _nameWidth = next.Select(drive => Terminal.Printable(drive.Name).Length).Append(_nameWidth).Max();
                next.ForEach(drive => terminal.Out.WriteLine(Line(drive)));
            }

            terminal.Error.Write(terminal.Live && _finished < sources.Count ? count : "");
        }
    }

    private string Line(DriveSummary drive)
    {
        string detail = !drive.IsSolved ? drive.Detail
            : $"{drive.Duration:0.0} s at {drive.MeanSpeed:0.0} m/s"
            + (drive.LeastClearance is { } least ? $", clearance {least:0.00} m" : "")
                + (drive.Comfort.Comfortable ? "" : ", uncomfortable");
        if (!drive.IsSolved && drive.ObstaclesLeftOut > 0)
        {
            detail += $"; up to {drive.ObstaclesLeftOut} obstacles did not fit the planner's configuration";
        }

        string verdict = terminal.Tint($"{drive.Verdict,-11}", drive.IsSolved);
        return $"{Terminal.Printable(drive.Name).PadRight(_nameWidth)}  {verdict}  {Terminal.Printable(detail)}";
    }
}
