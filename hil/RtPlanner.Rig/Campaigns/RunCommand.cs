namespace RtPlanner.Rig;

/// <summary><c>rtplan run</c>: drives a batch of CommonRoad scenarios.</summary>
internal static class RunCommand
{
    public const string OwnFault = "a fault of rtplan itself";

    public static readonly Flag Out = new("--out", "DIR", "Where to write the results of each drive, and summary.json. Required.");
    public static readonly Flag Jobs = new("--jobs", "N", "How many drives to run at once (default 1).");

    private static readonly Flag Predict =
        new("--predict", "recorded|observed", "The recorded futures (default), or only what past and present show.");

    public static Verb Verb { get; } = new(
        "run", "PATH...", "Drive CommonRoad scenarios: files, plain or gzipped, or folders of them.",
        "rtplan run hil/scenarios --out results",
        [Out, Jobs, Predict, .. Campaign.Flags],
        Run);

    public static ExitCode ExitCodeOf(IEnumerable<DriveSummary> drives) =>
        drives.Select(drive => drive.IsSolved ? ExitCode.Success
            : drive.HasBadInput ? ExitCode.BadInput : ExitCode.Failure).DefaultIfEmpty().Max();

    /// <summary>
    /// What a shard adds to the names of the files that stand for a whole batch, so that shards can share a folder.
    /// </summary>
    public static string ShardSuffix(Arguments arguments) =>
        arguments.Text(Campaign.Shard) is { } shard ? "-" + shard.Replace("/", "-of-", StringComparison.Ordinal) : "";

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        string folder = arguments.Text(Out) ?? throw new InputException($"run needs --out DIR, as in: {Verb.Example}");
        string predict = arguments.Text(Predict) ?? "recorded";
        var config = ConfigCommand.Read(arguments);
        var sources = Batch.Find(arguments.Operands, folder);
        var names = sources.Select(source => source.Name).ToHashSet();
        return Campaign.Run(arguments, terminal, sources, predict, (source, prepare) => new ScenarioRun(source, config, setup =>
        {
            setup.Predictor =
                predict == "observed" ? new ObservedPredictor(setup.Scenario, setup.Road, setup.Route) : setup.Predictor;
            prepare(setup);
        }).Run(folder, names));
    }
}
