namespace RtPlanner.Rig;

/// <summary>A CommonRoad scenario as the world of a drive.</summary>
internal sealed class ScenarioWorld(DriveSetup setup) : IWorld
{
    private readonly Navigator _navigator = new(setup.Scenario, setup.Route, setup.Config);
    private readonly Perception _perception = new(setup.Scenario, setup.Route, setup.Predictor, setup.Config);
    private readonly Referee _referee = new(setup.Scenario, setup.Road, setup.Route);

    public IReadOnlyList<DrivenState> States => _referee.States;

    public bool GoesOnAfter(DrivenState state) => _referee.GoesOnAfter(state);

    public void Fill(Request request)
    {
        _navigator.Fill(request);
        _perception.Fill(request, _navigator.Progress);
    }

    public DriveSummary Summarise(string name, string? error) =>
        _referee.Summarise(name, error) with { ObstaclesLeftOut = _perception.MostLeftOut };
}
