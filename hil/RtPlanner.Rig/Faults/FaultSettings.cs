namespace RtPlanner.Rig;

/// <summary>Each has random numbers of its own, so that adding one kind of fault does not change the other.</summary>
internal enum FaultStream
{
    Link = 1,
    Sensors = 2,
}

/// <summary>
/// The faults to inject. Shares are from 0 to 1, times in seconds and lengths in metres; the flags say what each means.
/// </summary>
internal sealed record FaultSettings
{
    private const double MaxTime = 5, MaxOutage = 60, MaxNoise = 5;

    /// <summary>An outage or a restart begins between these times, within even the shortest drives. Seconds.</summary>
    private const double EarliestOnset = 0.5, LatestOnset = 2.5;

    private static readonly Flag SeedFlag =
        new("--seed", "N", "Chooses the faults (default 1). In lock-step the same seed gives the same drive.");
    private static readonly Flag NoiseFlag =
        new("--noise", "METRES", "The standard deviation of measured positions, the ego's and the traffic's.");
    private static readonly Flag FlickerFlag = new("--flicker", "SHARE", "The share of cycles in which each obstacle goes unseen.");
    private static readonly Flag LagFlag = new("--lag", "SECONDS", "The time constant of steering and acceleration.");
    private static readonly Flag LossFlag =
        new("--loss", "SHARE", "With --ecu: the share of datagrams that are lost, from 0 to 1.");
    private static readonly Flag DelayFlag =
        new("--delay", "SECONDS", "With --ecu: how long every datagram takes, in each direction.");
    private static readonly Flag LateFlag =
        new("--late", "SHARE", "With --ecu: the share of datagrams that take up to 0.3 s longer.");
    private static readonly Flag DuplicateFlag =
        new("--duplicate", "SHARE", "With --ecu: the share of datagrams that arrive twice.");
    private static readonly Flag ReorderFlag =
        new("--reorder", "SHARE", "With --ecu: the share of datagrams that later ones overtake.");
    private static readonly Flag CorruptFlag =
        new("--corrupt", "SHARE", "With --ecu: the share of datagrams that have a bit flipped or are cut short.");
    private static readonly Flag OutageFlag =
        new("--outage", "SECONDS", "With --ecu: the task gets no input for this long, once in each drive.");
    private static readonly Flag RestartFlag =
        new("--restart", null, "With --ecu: the task restarts once in each drive, which takes 0.5 s.");

    public static Flag[] LinkFlags { get; } =
        [LossFlag, DelayFlag, LateFlag, DuplicateFlag, ReorderFlag, CorruptFlag, OutageFlag, RestartFlag];

    public static Flag[] Flags { get; } = [SeedFlag, NoiseFlag, FlickerFlag, LagFlag, .. LinkFlags];

    public int Seed { get; init; }

    public double Noise { get; init; }

    public double Flicker { get; init; }

    public double Lag { get; init; }

    public double Loss { get; init; }

    public double Delay { get; init; }

    public double Late { get; init; }

    public double Duplicate { get; init; }

    public double Reorder { get; init; }

    public double Corrupt { get; init; }

    public double Outage { get; init; }

    public bool Restart { get; init; }

    public static FaultSettings From(Arguments arguments) => new()
    {
        Seed = arguments.Integer(SeedFlag, 1, 0, int.MaxValue),
        Noise = arguments.Number(NoiseFlag, 0, 0, MaxNoise),
        Flicker = arguments.Number(FlickerFlag, 0, 0, 1),
        Lag = arguments.Number(LagFlag, 0, 0, MaxTime),
        Loss = arguments.Number(LossFlag, 0, 0, 1),
        Delay = arguments.Number(DelayFlag, 0, 0, MaxTime),
        Late = arguments.Number(LateFlag, 0, 0, 1),
        Duplicate = arguments.Number(DuplicateFlag, 0, 0, 1),
        Reorder = arguments.Number(ReorderFlag, 0, 0, 1),
        Corrupt = arguments.Number(CorruptFlag, 0, 0, 1),
        Outage = arguments.Number(OutageFlag, 0, 0, MaxOutage),
        Restart = arguments.Has(RestartFlag),
    };

    public static long Microseconds(double seconds) => (long)Math.Round(seconds * 1e6);

    public static long DrawOnset(Random random) =>
        Microseconds(EarliestOnset + ((LatestOnset - EarliestOnset) * random.NextDouble()));

    /// <summary>
    /// The start position is mixed in, so that the drives of a batch do not all meet the same faults at the same times.
    /// </summary>
    public Random RandomFor(LoopSetup drive, FaultStream stream)
    {
        var start = drive.Scenario.Problem.Position;
        ReadOnlySpan<double> key = [Seed, (int)stream, start.X, start.Y];
        return new Random((int)(Checksum.Of(System.Runtime.InteropServices.MemoryMarshal.AsBytes(key)) >> 1));
    }
}
