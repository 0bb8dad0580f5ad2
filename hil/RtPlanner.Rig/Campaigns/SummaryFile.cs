using System.Text.Json;
using System.Text.Json.Serialization;

namespace RtPlanner.Rig;

/// <summary>summary.json: how a batch was run, its totals, and its drives in order of name.</summary>
/// <param name="Predict">The value of <c>--predict</c>.</param>
/// <param name="Drives">The drives.</param>
internal sealed partial record SummaryFile(string Predict, [property: JsonPropertyOrder(1)] IReadOnlyList<DriveSummary> Drives)
{
    public const string FileName = "summary.json";

    /// <summary>Rises only when a key changes its meaning; new keys may appear at any time.</summary>
    private const int CurrentFormat = 1;

    [JsonPropertyOrder(-1)]
    public int Format { get; } = CurrentFormat;

    public Totals Totals => new(Drives);

    /// <param name="path">A summary, or the folder that holds one.</param>
    public static SummaryFile Read(string path)
    {
        var root = JsonFile.Read(Directory.Exists(path) ? Path.Combine(path, FileName) : path);
        if (root["format"].Integer() != CurrentFormat)
        {
            throw root["format"].Problem($"is {root["format"].Integer()}, but this version of rtplan reads only {CurrentFormat}");
        }

        var names = new HashSet<string>();
        return new SummaryFile(
            root["predict"].Text(),
            [.. root["drives"].Items.Select(item => names.Add(item["name"].Text()) ? ReadDrive(item)
                : throw item["name"].Problem("is that of an earlier drive"))]);
    }

    public string ToJson() => JsonSerializer.Serialize(this, Writer.Default.SummaryFile) + "\n";

    private static DriveSummary ReadDrive(JsonItem item)
    {
        // Far above any real figure, and low enough that no total overflows.
        const double Largest = 1e15;
        static double Figure(JsonItem value) => value.Number(-Largest, Largest);
        static long Count(JsonItem value) => value.Integer(0);
        double? Optional(string key) => item.Find(key) is { IsNull: false } value ? Figure(value) : null;
        Dictionary<string, int> Counts(string key) =>
            item[key].Members.ToDictionary(member => member.Key!, member => member.Integer(0));
        Spread SpreadOf(string key) => new(Figure(item[key]["median"]), Figure(item[key]["worst"]));

        var comfort = item["comfort"];
        return new DriveSummary
        {
            Name = item["name"].Text(),
            Verdict = item["verdict"].Text(),
            Detail = item["detail"].Content,
            Warnings = [.. item.Find("warnings")?.Items.Select(warning => warning.Content) ?? []],
            FailedAt = Optional("failedAt"),
            FirstDegradedAt = Optional("firstDegradedAt"),
            Duration = Figure(item["duration"]),
            LeastClearance = Optional("leastClearance"),
            MeanSpeed = Figure(item["meanSpeed"]),
            TrafficSpeed = Optional("trafficSpeed"),
            Comfort = new Comfort(Figure(comfort["acceleration"]), Figure(comfort["braking"]),
                Figure(comfort["lateralAcceleration"]), Figure(comfort["jerk"])),
            SpeedLimitBreaches = item["speedLimitBreaches"].Integer(0),
            MostOverSpeedLimit = Figure(item["mostOverSpeedLimit"]),
            RedLightBreaches = item["redLightBreaches"].Integer(0),
            ObstaclesLeftOut = item["obstaclesLeftOut"].Integer(0),
            Cycles = item["cycles"].Integer(0),
            UnansweredCycles = item["unansweredCycles"].Integer(0),
            ProvedCycles = item["provedCycles"].Integer(0),
            Outcomes = Counts("outcomes"),
            Levels = Counts("levels"),
            Causes = Counts("causes"),
            Microseconds = SpreadOf("microseconds"),
            Work = SpreadOf("work"),
            Ego = item.Find("ego")?.Content,
            Trip = item.Find("trip") is not { } trip ? null : new TripFigures(
                Figure(trip["kilometres"]), Count(trip["collisionsAtFault"]), Count(trip["collisionsNotAtFault"]),
                Count(trip["nearMisses"]), Count(trip["hardBrakings"]), Figure(trip["blockedTime"])),
        };
    }

    [JsonSourceGenerationOptions(WriteIndented = true, NewLine = "\n", PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        GenerationMode = JsonSourceGenerationMode.Serialization)]
    [JsonSerializable(typeof(SummaryFile))]
    private sealed partial class Writer : JsonSerializerContext;
}
