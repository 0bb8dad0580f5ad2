namespace RtPlanner;

/// <summary>Checks what a <see cref="ScenePlanner"/> is given. Errors name values by the keys of the scene file.</summary>
internal static class SceneCheck
{
    /// <summary>Speeds, accelerations and slopes up to this leave the tolerances their meaning.</summary>
    private const double MaxRate = 1e4;

    private const double MaxWeight = 1e12;

    /// <summary>These keep every block's length within an int, and the whole within a gigabyte or so.</summary>
    private const int MostObstacles = 4096, MostStations = 4096, MostStates = 16, MostControls = 8, MostRows = 32,
        MostNodeBytes = 1 << 30;

    public static bool Check(in ScenePlannerConfig config, ref Error error)
    {
        var place = new Place("config");
        return error.Within(place, "maxSteps", config.MaxSteps, 1, ControlGrid.MaxSteps)
            && error.Within(place, "maxObstacles", config.MaxObstacles, 0, MostObstacles)
            && error.Within(place, "maxStations", config.MaxStations, 2, MostStations)
            && error.Within(place, "maxModelStates", config.MaxModelStates, 0, MostStates)
            && error.Within(place, "maxModelControls", config.MaxModelControls, 0, MostControls)
            && error.Within(place, "maxModelRows", config.MaxModelRows, 0, MostRows)
            && error.Within(place, "nodeBytes", config.NodeBytes, 0, MostNodeBytes);
    }

    public static bool Check(in SceneOptions options, ref Error error)
    {
        var place = new Place("options");
        return error.Within(place, "order", (int)options.Order, (int)SearchOrder.Guided, (int)SearchOrder.Graph)
            && error.Within(place, "workLimit", options.WorkLimit, 0, long.MaxValue)
            && error.Within(place, "deadlineMicroseconds", options.DeadlineMicroseconds, 0, 1e12);
    }

    /// <summary><paramref name="scratch"/> has room for a model's Q.</summary>
    public static bool Check(in Scene scene, in ScenePlannerConfig config, Span<double> scratch, ref Error error)
    {
        var (limits, place) = (scene.Limits, new Place("limits"));
        return scene.Traffic.Check(config.MaxSteps, config.MaxObstacles, config.MaxStations, ref error)
            && error.Within(new Place(""), "minMargin", scene.MinMargin, 0, TrafficCheck.MaxDistance)
            && error.Within(place, "minSpeed", limits.MinSpeed, -MaxRate, MaxRate)
            && error.Within(place, "maxSpeed", limits.MaxSpeed, limits.MinSpeed, MaxRate)
            && error.Within(place, "maxSlope", limits.MaxSlope, 0, MaxRate)
            && (scene.Model.States != 0
                ? scene.Model.Check(config.MaxModelStates, config.MaxModelControls, config.MaxModelRows, scratch, ref error)
                : CheckMotion(scene, ref error) && CheckCost(scene, ref error));
    }

    private static bool CheckMotion(in Scene scene, ref Error error)
    {
        var (ego, limits) = (new Place("ego"), new Place("limits"));
        return error.Within(ego, "s", scene.Ego.S, -TrafficCheck.MaxDistance, TrafficCheck.MaxDistance)
            && error.Within(ego, "r", scene.Ego.R, -TrafficCheck.MaxDistance, TrafficCheck.MaxDistance)
            && error.Within(ego, "speed", scene.Ego.Speed, -MaxRate, MaxRate)
            && error.Within(ego, "lateralSpeed", scene.Ego.LateralSpeed, -MaxRate, MaxRate)
            && error.Within(limits, "minAccel", scene.Limits.MinAccel, -MaxRate, MaxRate)
            && error.Within(limits, "maxAccel", scene.Limits.MaxAccel, scene.Limits.MinAccel, MaxRate)
            && error.Within(limits, "maxLateralAccel", scene.Limits.MaxLateralAccel, 0, MaxRate);
    }

    private static bool CheckCost(in Scene scene, ref Error error)
    {
        var (target, weights) = (new Place("target"), new Place("weights"));
        return error.Within(target, "speed", scene.Target.Speed, -MaxRate, MaxRate)
            && error.Within(target, "offset", scene.Target.Offset, -TrafficCheck.MaxDistance, TrafficCheck.MaxDistance)
            && error.Within(weights, "speed", scene.Weights.Speed, 0, MaxWeight)
            && error.Within(weights, "lateralSpeed", scene.Weights.LateralSpeed, 0, MaxWeight)
            && error.Within(weights, "offset", scene.Weights.Offset, 0, MaxWeight)
            && error.Within(weights, "accel", scene.Weights.Accel, 0, MaxWeight)
            && error.Within(weights, "lateralAccel", scene.Weights.LateralAccel, 0, MaxWeight);
    }
}
