using System.Collections.Concurrent;

namespace RtPlanner.Rig;

/// <summary>Something that flags add to <c>rtplan run</c>, such as a report or a link to an ECU.</summary>
internal interface IRunAddition
{
    /// <summary>Changes a drive before it starts. Called on several threads at once with <c>--jobs</c>.</summary>
    void Prepare(DriveSetup drive);

    /// <summary>Called once, after the last drive.</summary>
    void Finish(IReadOnlyList<DriveSummary> drives)
    {
    }
}

/// <summary><c>rtplan run</c>: drives a batch of CommonRoad scenarios.</summary>
internal static class RunCommand
{
    public const string OwnFault = "a fault of rtplan itself";

    public static readonly Flag Out = new("--out", "DIR", "Where to write NAME.xml for each scenario, and summary.json. Required.");
    public static readonly Flag Jobs = new("--jobs", "N", "How many drives to run at once (default 1).");

    private static readonly Flag Predict =
        new("--predict", "recorded|observed", "The recorded futures (default), or only what past and present show.");
    private static readonly Flag Shard =
        new("--shard", "I/N", "Drive only the I-th of N equal shares, from 1; writes summary-I-of-N.json.");

    /// <summary>
    /// Each has its flags, and makes its addition from them, or null if they ask for none. They prepare a drive in this order.
    /// </summary>
    private static readonly (Flag[] Flags, Func<Arguments, Terminal, IRunAddition?> Create)[] Additions =
    [
        (HilAddition.Flags, HilAddition.Create),
        (ReportAddition.Flags, ReportAddition.Create),
    ];

    public static Verb Verb { get; } = new(
        "run", "PATH...", "Drive CommonRoad scenarios: files, plain or gzipped, or folders of them.",
        "rtplan run hil/scenarios --out results",
        [Out, Jobs, Predict, ConfigCommand.Config, Shard, JUnitFile.Flag, .. Additions.SelectMany(addition => addition.Flags)],
        Run);

    public static ExitCode ExitCodeOf(IEnumerable<DriveSummary> drives) =>
        drives.Select(drive => drive.IsSolved ? ExitCode.Success
            : drive.HasBadInput ? ExitCode.BadInput : ExitCode.Failure).DefaultIfEmpty().Max();

    /// <summary>
    /// What a shard adds to the names of the files that stand for a whole batch, so that shards can share a folder.
    /// </summary>
    public static string ShardSuffix(Arguments arguments) =>
        arguments.Text(Shard) is { } shard ? "-" + shard.Replace("/", "-of-", StringComparison.Ordinal) : "";

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        string folder = arguments.Text(Out) ?? throw new InputException($"run needs --out DIR, as in: {Verb.Example}");
        string predict = arguments.Text(Predict) ?? "recorded";
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = arguments.Integer(Jobs, 1, 1, 1024) };
        var config = ConfigCommand.Read(arguments);
        var sources = Batch.Find(arguments.Operands, folder);
        var names = sources.Select(source => source.Name).ToHashSet();
        string summaryName = $"summary{ShardSuffix(arguments)}.json";
        if (arguments.Text(Shard) is { } shard)
        {
            sources = Batch.Shard(sources, shard);
        }

        List<IRunAddition> additions =
            [.. Additions.Select(addition => addition.Create(arguments, terminal)).OfType<IRunAddition>()];
        Directory.CreateDirectory(
            File.Exists(folder) ? throw new InputException(folder, 0, "this is a file, but --out needs a folder") : folder);

        // What an earlier run left must not pass for the result of this one, should it be interrupted.
        File.Delete(Path.Combine(folder, summaryName));
        var progress = new Progress(terminal, sources);
        Parallel.ForEach(
            Partitioner.Create(sources.Index(), EnumerablePartitionerOptions.NoBuffering), parallel,
            source => progress.Finished(source.Index, new ScenarioRun(source.Item, config, Prepare).Run(folder, names)));

        var summary = new SummaryFile(predict, progress.Drives);
        WholeFile.Write(Path.Combine(folder, summaryName), summary.ToJson());
        JUnitFile.WriteIfAsked(arguments, summary.Drives);
        terminal.Out.WriteLine(summary.Totals);
        additions.ForEach(addition => addition.Finish(summary.Drives));
        return ExitCodeOf(summary.Drives);

        void Prepare(DriveSetup setup)
        {
            setup.Predictor =
                predict == "observed" ? new ObservedPredictor(setup.Scenario, setup.Road, setup.Route) : setup.Predictor;
            additions.ForEach(addition => addition.Prepare(setup));
        }
    }
}
