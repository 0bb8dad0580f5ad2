namespace RtPlanner.Rig;

/// <summary>A scene as read from JSON: one planning problem in the Frenet frame. The library checks its values.</summary>
internal sealed class SceneFile
{
    /// <summary>The most intervals, obstacles and road stations.</summary>
    public const int MostSteps = ControlGrid.MaxSteps, MostObstacles = 4096, MostStations = 4096;

    private const int MostWarnings = 10;

    private readonly JsonItem _root;
    private readonly Terminal? _terminal;
    private int _warnings;

    private SceneFile(string path, Terminal? terminal)
    {
        (_root, _terminal) = (JsonFile.Read(path), terminal);
        Known(_root, "name", "step", "steps", "road", "ego", "limits", "target", "weights", "minMargin", "obstacles", "expected");
        Name = _root.Find("name") is { IsNull: false } name && name.Text().Length > 0
            ? name.Text()
            : Path.GetFileNameWithoutExtension(path);
        (Step, Steps, MinMargin) = (_root["step"].Number(), _root["steps"].Integer(1, MostSteps), _root["minMargin"].Number());
        Road = ReadRoad(Known(_root["road"], "s", "right", "left"));

        double[] ego = Numbers("ego", "s", "r", "speed", "lateralSpeed"), target = Numbers("target", "speed", "offset");
        double[] limits = Numbers("limits", "minSpeed", "maxSpeed", "minAccel", "maxAccel", "maxLateralAccel", "maxSlope");
        double[] weights = Numbers("weights", "speed", "lateralSpeed", "offset", "accel", "lateralAccel");
        (Ego, Target) = (new SceneState(ego[0], ego[1], ego[2], ego[3]), new SceneTarget(target[0], target[1]));
        Limits = new SceneLimits(limits[0], limits[1], limits[2], limits[3], limits[4], limits[5]);
        Weights = new SceneWeights(weights[0], weights[1], weights[2], weights[3], weights[4]);

        var obstacles = AtMost(_root["obstacles"], MostObstacles);
        var ids = new HashSet<int>();
        Obstacles =
        [
            .. obstacles.Select(item => Known(item, "id", "halfLength", "halfWidth", "heading", "s", "r"))
            .Select(item => new SceneObstacle(
                ids.Add(item["id"].Integer(0))
                    ? item["id"].Integer()
                    : throw item["id"].Problem($"is {item["id"].Integer()}, as is an earlier obstacle's"),
                item["halfLength"].Number(), item["halfWidth"].Number(), item["heading"].Number())),
        ];
        const string Samples = "one for each sample from 0 to steps";
        Centres = [.. obstacles.SelectMany(item =>
            Series(item["s"], Steps + 1, Samples).Zip(Series(item["r"], Steps + 1, Samples), (s, r) => new FrenetPoint(s, r)))];

        Config = ScenePlannerConfig.Default with
        {
            MaxSteps = Steps,
            MaxObstacles = Obstacles.Length,
            MaxStations = Math.Max(2, Road.Length),
        };
        var error = default(Error);
        SceneCheck.Check(Scene, Config, [], ref error);
        ThrowIfFailed(error);
    }

    /// <summary>The scene's own name, or else the file's.</summary>
    public string Name { get; }

    public double Step { get; }

    public int Steps { get; }

    public double MinMargin { get; }

    public RoadStation[] Road { get; }

    public SceneState Ego { get; }

    public SceneLimits Limits { get; }

    public SceneTarget Target { get; }

    public SceneWeights Weights { get; }

    public SceneObstacle[] Obstacles { get; }

    public FrenetPoint[] Centres { get; }

    /// <summary>Capacities that just hold it.</summary>
    public ScenePlannerConfig Config { get; }

    public Traffic Traffic => new() { Step = Step, Steps = Steps, Road = Road, Obstacles = Obstacles, Centres = Centres };

    public Scene Scene => new()
    {
        Traffic = Traffic,
        Ego = Ego,
        Limits = Limits,
        Target = Target,
        Weights = Weights,
        MinMargin = MinMargin,
    };

    /// <summary>Warnings go to the terminal, if there is one.</summary>
    public static SceneFile Read(string path, Terminal? terminal = null) => new(path, terminal);

    /// <summary>A planner for this scene, with the cost already factored.</summary>
    public ScenePlanner CreatePlanner()
    {
        ThrowIfFailed(ScenePlanner.MemorySize(Config, out long size));
        ThrowIfFailed(ScenePlanner.Create(Config, Workspace.Allocate(size), out var planner));
        ThrowIfFailed(planner.Prepare(Scene));
        return planner;
    }

    /// <summary>Throws the library's message, with this file and the line of the value that it names.</summary>
    public void ThrowIfFailed(in Error error) => _root.ThrowIfFailed(error);

    private static IReadOnlyList<JsonItem> AtMost(JsonItem list, int most) =>
        list.Items.Count <= most ? list.Items : throw list.Problem($"has {list.Items.Count} entries, but the limit is {most}");

    private static double[] Series(JsonItem list, int count, string reason) =>
        list.Items.Count == count
            ? [.. list.Items.Select(item => item.Number())]
            : throw list.Problem($"has {list.Items.Count} entries, but needs {count}: {reason}");

    private static RoadStation[] ReadRoad(JsonItem road)
    {
        var stations = AtMost(road["s"], MostStations);
        double[] right = Series(road["right"], stations.Count, "one for each of road.s");
        double[] left = Series(road["left"], stations.Count, "one for each of road.s");
        return [.. stations.Select((s, i) => new RoadStation(s.Number(), right[i], left[i]))];
    }

    private double[] Numbers(string group, params string[] keys)
    {
        var item = Known(_root[group], keys);
        return Array.ConvertAll(keys, key => item[key].Number());
    }

    /// <summary>Every key that matters is required, so an unknown one cannot hide a mistake, and a warning is enough.</summary>
    private JsonItem Known(JsonItem item, params string[] keys)
    {
        foreach (var stranger in item.Strangers(keys).Take(MostWarnings - _warnings))
        {
            _warnings++;
            _terminal?.Complain($"warning: {stranger.Message}");
        }

        return item;
    }
}
