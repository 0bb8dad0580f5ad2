namespace RtPlanner.Native;

/// <summary><c>rtp_frame_config</c> after its size.</summary>
internal readonly record struct FrameConfig(int MaxPathPoints, int MaxLength);

/// <summary>What an <c>rtp_frame</c> points to.</summary>
internal struct HostedFrame : IHosted<FrameConfig>
{
    public FrenetFrame Frame;
    public Block<PathPoint> Path;

    public static string Name => "frame";

    public static ulong Mark => 0x5254_5046_5241_4D45;

    public static FrameConfig Defaults => new(MaxPathPoints: 2048, MaxLength: 2000);

    public static Error CoreSize(in FrameConfig config, out long size) =>
        FrenetFrame.MemorySize(config.MaxPathPoints, config.MaxLength, out size);

    public void TakeBlocks(in FrameConfig config, ref Arena arena) => Path = arena.Take<PathPoint>(config.MaxPathPoints);

    public Error Start(in FrameConfig config, Workspace memory) =>
        FrenetFrame.Create(config.MaxPathPoints, config.MaxLength, memory, out Frame);
}
