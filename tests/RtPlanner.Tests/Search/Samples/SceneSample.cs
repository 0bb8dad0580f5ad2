using System.Text.Json;

namespace RtPlanner.Testing;

/// <summary>
/// A scene that owns its arrays, for tests and benchmarks. The defaults are a two-lane road and a car's limits.
/// </summary>
internal sealed record SceneSample
{
    public string Name { get; init; } = "";

    public double Step { get; init; } = 0.5;

    public int Steps { get; init; } = 16;

    public RoadStation[] Road { get; init; } = Straight(-0.8, 4.4);

    public SceneState Ego { get; init; } = new(0, 0, 15, 0);

    public SceneLimits Limits { get; init; } = new(0, 40, -6, 3, 3, 0.25);

    public SceneTarget Target { get; init; } = new(15, 0);

    public SceneWeights Weights { get; init; } = new(1, 1, 1, 0.5, 0.5);

    public double MinMargin { get; init; }

    public SceneObstacle[] Obstacles { get; init; } = [];

    public FrenetPoint[] Centres { get; init; } = [];

    /// <summary>From a reference file: the optimum, or infinity if there is no plan.</summary>
    public double Expected { get; init; } = double.NaN;

    public string Family => Name.Split('-')[0];

    public Scene Scene => new()
    {
        Traffic = new Traffic { Step = Step, Steps = Steps, Road = Road, Obstacles = Obstacles, Centres = Centres },
        Ego = Ego,
        Limits = Limits,
        Target = Target,
        Weights = Weights,
        MinMargin = MinMargin,
    };

    public static RoadStation[] Straight(double right, double left) => [new(-1e4, right, left), new(1e4, right, left)];

    public static ScenePlanner NewPlanner(ScenePlannerConfig? config = null)
    {
        var chosen = config ?? ScenePlannerConfig.Default;
        ScenePlanner.MemorySize(chosen, out long size);
        var error = ScenePlanner.Create(chosen, Workspace.Allocate(size), out var planner);
        return error.Failed ? throw new InvalidOperationException(error.ToString()) : planner;
    }

    public static SceneSample[] ReadAll(string folder) =>
        [.. Directory.GetFiles(folder, "*.json").Order(StringComparer.Ordinal).Select(Read)];

    /// <summary>Adds an obstacle whose centre is a function of time. Its id is its place, from 1.</summary>
    public SceneSample With(double halfLength, double halfWidth, double heading, Func<double, FrenetPoint> centre) => this with
    {
        Obstacles = [.. Obstacles, new SceneObstacle(Obstacles.Length + 1, halfLength, halfWidth, heading)],
        Centres = [.. Centres, .. Enumerable.Range(0, Steps + 1).Select(p => centre(p * Step))],
    };

    public SceneSample WithCar(double s, double r, double speed, double heading = 0) =>
        With(4.7, 1.9, heading, t => new(s + (speed * t), r));

    public SceneResult SolveWith(ScenePlanner planner, SceneOptions options = default)
    {
        var error = planner.Solve(Scene, options, out var result);
        return error.Failed ? throw new InvalidOperationException($"{Name}: {error}") : result;
    }

    private static SceneSample Read(string path)
    {
        using var document = JsonDocument.Parse(File.ReadAllBytes(path));
        var file = document.RootElement;
        var (road, obstacles) = (file.GetProperty("road"), file.GetProperty("obstacles").EnumerateArray().ToArray());
        double[] ego = Fields(file.GetProperty("ego"), "s", "r", "speed", "lateralSpeed");
        double[] target = Fields(file.GetProperty("target"), "speed", "offset");
        double[] limits =
            Fields(file.GetProperty("limits"), "minSpeed", "maxSpeed", "minAccel", "maxAccel", "maxLateralAccel", "maxSlope");
        double[] weights = Fields(file.GetProperty("weights"), "speed", "lateralSpeed", "offset", "accel", "lateralAccel");
        return new SceneSample
        {
            Name = Path.GetFileNameWithoutExtension(path),
            Step = file.GetProperty("step").GetDouble(),
            Steps = file.GetProperty("steps").GetInt32(),
            Road = [.. List(road, "s").Zip(List(road, "right"), List(road, "left"))
                .Select(x => new RoadStation(x.First, x.Second, x.Third))],
            Ego = new(ego[0], ego[1], ego[2], ego[3]),
            Limits = new(limits[0], limits[1], limits[2], limits[3], limits[4], limits[5]),
            Target = new(target[0], target[1]),
            Weights = new(weights[0], weights[1], weights[2], weights[3], weights[4]),
            MinMargin = file.GetProperty("minMargin").GetDouble(),
            Obstacles = [.. obstacles.Select(o => Fields(o, "id", "halfLength", "halfWidth", "heading"))
                .Select(x => new SceneObstacle((int)x[0], x[1], x[2], x[3]))],
            Centres = [.. obstacles.SelectMany(o => List(o, "s").Zip(List(o, "r"), (s, r) => new FrenetPoint(s, r)))],
            Expected = !file.TryGetProperty("expected", out var expected) ? double.NaN
                : expected.GetProperty("feasible").GetBoolean()
                ? expected.GetProperty("cost").GetDouble() : double.PositiveInfinity,
        };
    }

    private static double[] Fields(JsonElement parent, params string[] keys) =>
        [.. keys.Select(key => parent.GetProperty(key).GetDouble())];

    private static IEnumerable<double> List(JsonElement parent, string key) =>
        parent.GetProperty(key).EnumerateArray().Select(x => x.GetDouble());
}
