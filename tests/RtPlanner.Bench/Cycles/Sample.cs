using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>
/// The scenarios and trips that a part drives: so many of each, evenly spaced in their list. They come from the flags, or else
/// from the reference data beside the checkout, or else from the project's own scenarios.
/// </summary>
internal sealed class Sample : IDisposable
{
    public const string CommonRoad = "CommonRoad", Sumo = "SUMO";

    private static readonly Flag ScenarioPath = new("--commonroad", "PATH", "A CommonRoad scenario, or a folder of them.");
    private static readonly Flag ScenarioCount = new("--scenarios", "N", "How many of the scenarios to drive.");
    private static readonly Flag TripPath = new("--sumo", "PATH", "A .sumocfg file, a folder of them, or a .json list of trips.");
    private static readonly Flag TripCount = new("--trips", "N", "How many of the trips to drive.");
    private static readonly Flag Work = new("--work", "N", "The work limit, in place of the configuration's; 0 for none.");

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("rtplanner-bench-");
    private readonly Terminal _terminal;
    private readonly List<ScenarioSource> _scenarios;
    private readonly List<(ScenarioSource Source, string? Ego)> _trips;

    /// <summary>The counts are those that apply without their flags.</summary>
    public Sample(Arguments arguments, Terminal terminal, int scenarios, int trips)
    {
        try
        {
            _terminal = terminal;
            Config = ConfigCommand.Read(arguments);
            Config = arguments.Has(Work) ? Config with { WorkLimit = arguments.Integer(Work, 0, 0, int.MaxValue) } : Config;
            InputException.ThrowIfFailed(Planner.MemorySize(Config, out _), "the configuration");
            string scenarioPath = PathOf(arguments, ScenarioPath, "commonroad/scenarios");
            _scenarios = Spaced(Batch.Find([scenarioPath], _scratch.FullName), Count(arguments, ScenarioCount, scenarios));
            _trips = FindTrips(PathOf(arguments, TripPath, "sumo/trips.json"), Count(arguments, TripCount, trips));
            if (_scenarios.Count + _trips.Count == 0)
            {
                throw new InputException("there is nothing to drive: --scenarios or --trips must be at least 1");
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static Flag[] ScenarioFlags => [ScenarioPath, ScenarioCount, ConfigCommand.Config, Work];

    public static Flag[] Flags => [TripPath, TripCount, .. ScenarioFlags];

    public PlannerConfig Config { get; }

    /// <summary>The middle one of each of so many equal shares, or all if there are no more than that.</summary>
    public static List<T> Spaced<T>(IReadOnlyList<T> all, int count) => count >= all.Count
        ? [.. all] : [.. Enumerable.Range(0, count).Select(share => all[(int)((share + 0.5) * all.Count / count)])];

    public override string ToString() =>
        $"{_scenarios.Count} CommonRoad scenarios and {_trips.Count} SUMO trips, with a work limit of {Config.WorkLimit}";

    /// <summary>Drives the scenarios in this process, one after another.</summary>
    public IEnumerable<DriveSummary> DriveScenarios(PlannerConfig config, bool observed, Action<LoopSetup> prepare) =>
        _scenarios.SelectMany(source => new ScenarioRun(source, config, setup =>
        {
            setup.Predictor = observed ? new ObservedPredictor(setup.Scenario, setup.Road, setup.Route) : setup.Predictor;
            prepare(setup);
        }).Run(_scratch.FullName, new HashSet<string>())).Select(Checked);

    /// <summary>Drives everything with observed predictions, and gives each drive's inputs as soon as it has ended.</summary>
    public IEnumerable<RecordedDrive> Record()
    {
        var config = Config with { DeadlineMicroseconds = 0 };
        var recorded = new Queue<RecordedDrive>();
        Action<LoopSetup> Recorder(string set) => setup =>
        {
            var drive = new RecordedDrive(set, setup.Name, setup.Config);
            setup.Observers.Add(drive);
            recorded.Enqueue(drive);
        };

        var trips = _trips.Select(trip => Checked(new TripRun(
            trip.Source, trip.Ego, new TripOptions(SumoProcess.Locate("sumo"), 0, false, SumoCommand.UsualPatience, config),
            _terminal).Run(Recorder(Sumo))));
        foreach (var summary in DriveScenarios(config, observed: true, Recorder(CommonRoad)).Concat(trips))
        {
            _terminal.Error.WriteLine(Terminal.Printable($"{summary.Name}: {summary.Verdict}, {summary.Cycles} cycles"));
            while (recorded.TryDequeue(out var drive))
            {
                yield return drive;
            }
        }
    }

    public void Dispose() => _scratch.Delete(recursive: true);

    private static int Count(Arguments arguments, Flag flag, int usual) => arguments.Integer(flag, usual, 0, int.MaxValue);

    private static string PathOf(Arguments arguments, Flag flag, string inReferenceData)
    {
        if (arguments.Text(flag) is { } given)
        {
            return Path.Exists(given) ? given : throw new InputException($"{flag.Name} is '{given}', but there is no such file");
        }

        string reference = Path.Combine(Checkout.Shared, inReferenceData);
        return Path.Exists(reference) ? reference : Path.Combine(Checkout.Root, "hil", "scenarios");
    }

    /// <summary>A drive that could not be made would silently shrink the sample.</summary>
    private static DriveSummary Checked(DriveSummary summary) =>
        summary.Verdict == Verdicts.Error ? throw new InputException(summary.Detail) : summary;

    private List<(ScenarioSource, string?)> FindTrips(string path, int count)
    {
        if (count == 0)
        {
            return [];
        }

        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            var list = new TripList(path);
            return [.. Spaced(list.Trips, count).Select(trip => (list.Write(trip, _scratch.FullName), (string?)TripList.Ego))];
        }

        var files = SumoCommand.Configurations([path]).OrderBy(source => source.Name, StringComparer.Ordinal).ToList();
        return [.. Spaced(files, count).Select(source => (source, (string?)null))];
    }
}
