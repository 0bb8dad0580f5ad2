using System.Collections.Concurrent;

namespace RtPlanner.Rig;

/// <summary><c>rtplan run --report</c>: a page for each drive, and an index.</summary>
internal sealed class ReportAddition(string folder, string indexFile, Terminal terminal) : IRunAddition
{
    private static readonly Flag Report = new("--report", null, "Write NAME.html for each drive, and index.html.");

    private readonly ConcurrentDictionary<string, PageLink> _pages = [];

    public static Flag[] Flags => [Report];

    public static IRunAddition? Create(Arguments arguments, Terminal terminal) =>
        !arguments.Has(Report) ? null
        : new ReportAddition(arguments.Text(RunCommand.Out)!, $"index{RunCommand.ShardSuffix(arguments)}.html", terminal);

    public void Prepare(LoopSetup drive) => drive.Observers.Add(new Observer(this, drive));

    public void Finish(IReadOnlyList<DriveSummary> drives)
    {
        string path = Path.Combine(folder, indexFile);
        WholeFile.Write(path, IndexPage.Html(drives, _pages));
        terminal.Out.WriteLine($"report: {Terminal.Printable(path)}");
    }

    private void Write(DriveReport report, DriveSummary summary)
    {
        // A scenario may itself be called index, or be called what that one's page would then be.
        string file = summary.Name
            + (summary.Name.StartsWith("index", StringComparison.OrdinalIgnoreCase) ? ".drive.html" : ".html");
        WholeFile.Write(Path.Combine(folder, file),
            report.Html(new Heading(summary.Name, summary.Verdict, summary.IsSolved, summary.Detail, indexFile)));
        _pages[summary.Name] = new PageLink(file, report.FirstBad ?? (summary.IsSolved ? null : report.Last), report.Levels);
    }

    private sealed class Observer(ReportAddition addition, LoopSetup drive) : IDriveObserver
    {
        private readonly DriveReport _report = new(drive.Config, drive.Scenario);

        public void OnCycle(Cycle cycle) => _report.Add(cycle.Request.AsSituation(), cycle.Answer, cycle.Truth);

        public void OnEnd(IReadOnlyList<DrivenState> states, DriveSummary summary)
        {
            if (_report.Last is not null)
            {
                addition.Write(_report, summary);
            }
        }
    }
}
