using System.Collections.Concurrent;

namespace RtPlanner.Rig;

/// <summary>Something that flags add to a campaign, such as a report or a link to an ECU.</summary>
internal interface IRunAddition
{
    /// <summary>Changes a drive before it starts. Called on several threads at once with <c>--jobs</c>.</summary>
    void Prepare(LoopSetup drive);

    /// <summary>Called once, after the last drive.</summary>
    void Finish(IReadOnlyList<DriveSummary> drives)
    {
    }
}

/// <summary>Runs the drives of <c>rtplan run</c> or <c>rtplan sumo</c>: jobs, shards, additions, progress and summary.</summary>
internal static class Campaign
{
    /// <summary>
    /// Each has its flags, and makes its addition from them, or null if they ask for none. They prepare a drive in this order.
    /// </summary>
    private static readonly (Flag[] Flags, Func<Arguments, Terminal, IRunAddition?> Create)[] Additions =
    [
        (SurfaceAddition.Flags, SurfaceAddition.Create),
        (HilAddition.Flags, HilAddition.Create),
        (ReportAddition.Flags, ReportAddition.Create),
    ];

    public static Flag Shard { get; } =
        new("--shard", "I/N", "Drive only the I-th of N equal shares, from 1; writes summary-I-of-N.json.");

    /// <summary>The flags that every campaign takes, beside its folder and its jobs.</summary>
    public static IEnumerable<Flag> Flags =>
        [ConfigCommand.Config, Shard, JUnitFile.Flag, .. Additions.SelectMany(addition => addition.Flags)];

    /// <param name="arguments">With <c>--out</c>.</param>
    /// <param name="terminal">For progress and results.</param>
    /// <param name="sources">Those of all shards, in order of name.</param>
    /// <param name="predict">What the summary says of the predictions.</param>
    /// <param name="drive">Drives one source, and hands each setup to the action first.</param>
    public static ExitCode Run(
        Arguments arguments, Terminal terminal, List<ScenarioSource> sources, string predict,
        Func<ScenarioSource, Action<LoopSetup>, List<DriveSummary>> drive)
    {
        string folder = arguments.Text(RunCommand.Out)!, summaryName = $"summary{RunCommand.ShardSuffix(arguments)}.json";
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = arguments.Integer(RunCommand.Jobs, 1, 1, 1024) };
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
            source => progress.Finished(source.Index, drive(source.Item, Prepare)));

        var summary = new SummaryFile(predict, progress.Drives);
        WholeFile.Write(Path.Combine(folder, summaryName), summary.ToJson());
        JUnitFile.WriteIfAsked(arguments, summary.Drives);
        terminal.Out.WriteLine(summary.Totals);
        additions.ForEach(addition => addition.Finish(summary.Drives));
        return RunCommand.ExitCodeOf(summary.Drives);

        void Prepare(LoopSetup setup) => additions.ForEach(addition => addition.Prepare(setup));
    }
}
