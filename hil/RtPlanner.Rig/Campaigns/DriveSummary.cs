using System.Text.Json.Serialization;

namespace RtPlanner.Rig;

/// <summary>How a drive ended, in the words of summary.json.</summary>
internal static class Verdicts
{
    public const string Solved = "solved", Collision = "collision", OffRoad = "off-road", GoalMissed = "goal-missed";

    /// <summary>The file could not be read, the planner refused a cycle, or an output could not be written.</summary>
    public const string Error = "error";

    /// <summary>The scenario starts in a collision or off the road, so that no planner could solve it.</summary>
    public const string BadStart = "bad-start";

    /// <summary>A trip through SUMO ran a red light.</summary>
    public const string RedLight = "red-light";

    /// <summary>SUMO died, or refused a command, during a trip.</summary>
    public const string SumoFailed = "sumo-failed";
}

/// <summary>The median and the greatest of some values; 0 with none.</summary>
internal sealed record Spread(double Median, double Worst)
{
    public static Spread Of(IEnumerable<double> values) =>
        values.Order().ToArray() is [.., var worst] sorted ? new Spread(sorted[sorted.Length / 2], worst) : new Spread(0, 0);
}

/// <summary>
/// One drive's entry in summary.json; docs/rtplan.md explains each key. Times are on the scenario's clock. SI units.
/// </summary>
internal sealed record DriveSummary
{
    public required string Name { get; init; }

    public required string Verdict { get; init; }

    public string Detail { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public double? FailedAt { get; init; }

    /// <summary>The first cycle below the nominal level.</summary>
    public double? FirstDegradedAt { get; init; }

    public double Duration { get; init; }

    /// <summary>Null with no traffic.</summary>
    public double? LeastClearance { get; init; }

    public double MeanSpeed { get; init; }

    public double? TrafficSpeed { get; init; }

    public Comfort Comfort { get; init; } = new(0, 0, 0, 0);

    public int SpeedLimitBreaches { get; init; }

    public double MostOverSpeedLimit { get; init; }

    public int RedLightBreaches { get; init; }

    /// <summary>The most that one cycle had no room for.</summary>
    public int ObstaclesLeftOut { get; init; }

    public int Cycles { get; init; }

    public int UnansweredCycles { get; init; }

    public int ProvedCycles { get; init; }

    public double ProvedShare => (double)ProvedCycles / Math.Max(1, Cycles);

    public Dictionary<string, int> Outcomes { get; init; } = [];

    public Dictionary<string, int> Levels { get; init; } = [];

    public Dictionary<string, int> Causes { get; init; } = [];

    public Spread Microseconds { get; init; } = new(0, 0);

    public Spread Work { get; init; } = new(0, 0);

    /// <summary>The SUMO vehicle that was driven; null for a scenario.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Ego { get; init; }

    /// <summary>Null for a scenario.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TripFigures? Trip { get; init; }

    internal bool IsSolved => Verdict == Verdicts.Solved;

    /// <summary>Whether the fault lies with the input or the rig, and says nothing about how the planner drives.</summary>
    internal bool HasBadInput => Verdict is Verdicts.Error or Verdicts.BadStart or Verdicts.SumoFailed;
}

/// <summary>The figures of a batch. They all follow from its drives, so that shards can be merged.</summary>
internal sealed class Totals(IReadOnlyList<DriveSummary> drives)
{
    public int Drives => drives.Count;

    public int Solved => drives.Count(drive => drive.IsSolved);

    public Dictionary<string, int> Verdicts =>
        drives.CountBy(drive => drive.Verdict).OrderByDescending(pair => pair.Value).ToDictionary();

    /// <summary>Of the solved drives.</summary>
    public double ComfortableShare =>
        (double)drives.Count(drive => drive.IsSolved && drive.Comfort.Comfortable) / Math.Max(1, Solved);

    /// <summary>Over the solved drives that have traffic, the sum of the ego's mean speeds over the sum of the traffic's.</summary>
    public double? Pace => InTraffic.Sum(drive => drive.TrafficSpeed) is > 0 and double traffic
        ? InTraffic.Sum(drive => drive.MeanSpeed) / traffic
        : null;

    public long SpeedLimitBreaches => drives.Sum(drive => (long)drive.SpeedLimitBreaches);

    public long RedLightBreaches => drives.Sum(drive => (long)drive.RedLightBreaches);

    public long Cycles => drives.Sum(drive => (long)drive.Cycles);

    public double ProvedShare => drives.Sum(drive => (double)drive.ProvedCycles) / Math.Max(1, Cycles);

    public Dictionary<string, long> Outcomes => Sum(drive => drive.Outcomes);

    public Dictionary<string, long> Levels => Sum(drive => drive.Levels);

    public Dictionary<string, long> Causes => Sum(drive => drive.Causes);

    public Spread Microseconds => Over(drive => drive.Microseconds);

    public Spread Work => Over(drive => drive.Work);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TripFigures? Trip => TripFigures.Sum([.. drives.Select(drive => drive.Trip).OfType<TripFigures>()]);

    private IEnumerable<DriveSummary> InTraffic => drives.Where(drive => drive.IsSolved && drive.TrafficSpeed is not null);

    public override string ToString() =>
        $"{Drives} {(Drives == 1 ? "drive" : "drives")}{(Drives > 0 ? ": " : "")}"
        + string.Join(", ", Verdicts.Select(pair => $"{pair.Value} {pair.Key}"))
        + (Solved > 0 ? $"; of the solved, {100 * ComfortableShare:0}% comfortable" : "")
        + (Pace is { } pace ? $", pace {pace:0.00}" : "")
        + (Trip is { } trip ? $"; {trip}, red lights {RedLightBreaches}" : "");

    private Dictionary<string, long> Sum(Func<DriveSummary, Dictionary<string, int>> counts) =>
        drives.SelectMany(counts).AggregateBy(pair => pair.Key, 0L, (sum, pair) => sum + pair.Value).ToDictionary();

    /// <summary>The median of the drives' medians, and the worst of all.</summary>
    private Spread Over(Func<DriveSummary, Spread> spread) => new(
        Spread.Of(drives.Where(drive => drive.Cycles > 0).Select(drive => spread(drive).Median)).Median,
        Spread.Of(drives.Select(drive => spread(drive).Worst)).Worst);
}
