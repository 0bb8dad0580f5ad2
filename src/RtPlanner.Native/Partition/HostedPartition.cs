namespace RtPlanner.Native;

/// <summary><c>rtp_trapeze</c> after its size: a <see cref="Trapeze"/> with its two stations spelled out.</summary>
internal readonly record struct CTrapeze(double StartS, double StartRight,
    double StartLeft, double EndS, double EndRight, double EndLeft);

/// <summary>What an <c>rtp_partition</c> points to.</summary>
internal struct HostedPartition : IHosted<PartitionConfig>
{
    public Partition Partition;
    public StagedTraffic Traffic;
    public Block<FrenetPoint> Corners;
    public Block<TimeWindow> Windows;

    public static string Name => "partition";

    public static ulong Mark => 0x5254_5043_454C_4C53;

    public static PartitionConfig Defaults => PartitionConfig.Default;

    public static Error CoreSize(in PartitionConfig config, out long size) => Partition.MemorySize(config, out size);

    /// <summary>
    /// A cell has the four corners of its trapeze and three for each obstacle; a validity set has a window per interval.
    /// </summary>
    public void TakeBlocks(in PartitionConfig config, ref Arena arena)
    {
        Traffic = new StagedTraffic(config.MaxSteps, config.MaxObstacles, config.MaxStations, ref arena);
        Corners = arena.Take<FrenetPoint>(4 + (3 * config.MaxObstacles));
        Windows = arena.Take<TimeWindow>(config.MaxSteps);
    }

    public Error Start(in PartitionConfig config, Workspace memory) => Partition.Create(config, memory, out Partition);
}
