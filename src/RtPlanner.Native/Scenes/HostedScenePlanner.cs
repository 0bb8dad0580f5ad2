namespace RtPlanner.Native;

/// <summary>What an <c>rtp_scene_planner</c> points to.</summary>
internal unsafe struct HostedScenePlanner : IHosted<ScenePlannerConfig>
{
    public ScenePlanner Planner;
    public Block<Encounter> Encounters;
    private StagedTraffic _traffic;

    public static string Name => "planner";

    public static ulong Mark => 0x5254_5053_4345_4E45;

    public static ScenePlannerConfig Defaults => ScenePlannerConfig.Default;

    public static Error CoreSize(in ScenePlannerConfig config, out long size) => ScenePlanner.MemorySize(config, out size);

    public void TakeBlocks(in ScenePlannerConfig config, ref Arena arena)
    {
        _traffic = new StagedTraffic(config.MaxSteps, config.MaxObstacles, config.MaxStations, ref arena);
        Encounters = arena.Take<Encounter>(config.MaxObstacles * config.MaxSteps);
    }

    public Error Start(in ScenePlannerConfig config, Workspace memory) => ScenePlanner.Create(config, memory, out Planner);

    public readonly bool Stage(void* scene, scoped ref Error error, out Scene staged)
    {
        var given = default(CScene);
        bool read = Arguments.Read("scene", scene, ref given, ref error);
        staged = new Scene
        {
            Ego = new SceneState(given.S, given.R, given.Speed, given.LateralSpeed),
            Limits = new SceneLimits(given.MinSpeed, given.MaxSpeed, given.MinAccel,
                given.MaxAccel, given.MaxLateralAccel, given.MaxSlope),
            Target = new SceneTarget(given.TargetSpeed, given.TargetOffset),
            Weights = new SceneWeights(
                given.SpeedWeight, given.LateralSpeedWeight, given.OffsetWeight, given.AccelWeight, given.LateralAccelWeight),
            MinMargin = given.MinMargin,
        };
        return read && _traffic.Stage(given.Traffic, ref error, out staged.Traffic)
            && (given.Model == null || ViewModel(given.Model, ref error, out staged.Model));
    }

    /// <summary>The matrices are plain numbers, so the core reads them where they are.</summary>
    private readonly bool ViewModel(void* pointer, scoped ref Error error, out LinearModel model)
    {
        var (given, place) = (default(CModel), new Place("model"));
        bool read = Arguments.Read("model", pointer, ref given, ref error);
        var (states, controls, size) = (given.States, given.Controls, given.States + given.Controls);
        model = new LinearModel { States = states, Controls = controls };
        return read && error.Within(place, "states", states, LinearModel.LeastStates, int.MaxValue)
            && error.Within(place, "controls", controls, 1, int.MaxValue)
            && error.Within(place, "rows", given.Rows, 0, int.MaxValue)
            && error.Fits("model.start", states, "maxModelStates", Planner.Config.MaxModelStates)
            && error.Fits("the model's control", controls, "maxModelControls", Planner.Config.MaxModelControls)
            && error.Fits("model.controlBounds", given.Rows, "maxModelRows", Planner.Config.MaxModelRows)
            && Arguments.Numbers("model.start", given.Start, states, ref error, out model.Start)
            && Arguments.Numbers("model.a", given.A, states * states, ref error, out model.A)
            && Arguments.Numbers("model.b", given.B, states * controls, ref error, out model.B)
            && Arguments.Numbers("model.controlRows", given.ControlRows, given.Rows * controls, ref error, out model.ControlRows)
            && Arguments.Numbers("model.controlBounds", given.ControlBounds, given.Rows, ref error, out model.ControlBounds)
            && Arguments.Numbers("model.q", given.Q, size * size, ref error, out model.Q)
            && Arguments.Numbers("model.l", given.L, size, ref error, out model.L);
    }
}
