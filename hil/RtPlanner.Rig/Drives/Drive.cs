namespace RtPlanner.Rig;

/// <summary>The closed loop of one scenario: sense, plan, control, move, until the referee ends it.</summary>
internal sealed class Drive
{
    /// <summary>The planner runs at 10 Hz, whatever the scenario's step. Seconds.</summary>
    public const double CyclePeriod = 0.1;

    /// <summary>Times nearer than this are the same moment. Seconds.</summary>
    private const double Instant = 1e-6;

    private readonly DriveSetup _setup;
    private readonly Plant _plant;
    private readonly Controller _controller;
    private readonly Navigator _navigator;
    private readonly Perception _perception;
    private readonly Referee _referee;
    private readonly CycleTally _tally = new();
    private readonly Request _request = new();
    private int _cycles;

    private Drive(DriveSetup setup)
    {
        var scenario = setup.Scenario;
        _setup = setup;
        _plant = new Plant(scenario.Problem, scenario.Step, setup.ActuatorLag);
        _controller = new Controller(scenario.Step, setup.ActuatorLag);
        _navigator = new Navigator(scenario, setup.Route, setup.Config);
        _perception = new Perception(scenario, setup.Route, setup.Predictor, setup.Config);
        _referee = new Referee(scenario, setup.Road, setup.Route);
    }

    /// <summary>How far into the plant's present step the next cycle is due. Seconds.</summary>
    private double NextCycleIn =>
        (_setup.Scenario.Problem.StartStep * _setup.Scenario.Step) + (_cycles * CyclePeriod) - _plant.State.Time;

    /// <summary>If the planner refuses a cycle or cannot be reached, the drive ends there and the summary says why.</summary>
    public static (IReadOnlyList<DrivenState> States, DriveSummary Summary) Run(DriveSetup setup)
    {
        var drive = new Drive(setup);
        string? error = null;
        using var link = setup.OpenLink();
        try
        {
            while (drive._referee.GoesOnAfter(drive._plant.Driven))
            {
                drive.Step(link);
            }
        }
        catch (InputException problem)
        {
            error = problem.Message;
        }

        var summary = drive._tally.AddTo(drive._referee.Summarise(setup.Name, error));
        summary = summary with { ObstaclesLeftOut = drive._perception.MostLeftOut };
        setup.Observers.ForEach(observer => observer.OnEnd(drive._referee.States, summary));
        return (drive._referee.States, summary);
    }

    private void Step(IPlannerLink link)
    {
        var measured = Measure(_plant.State);
        if (NextCycleIn < Instant)
        {
            Plan(link, _plant.State, measured);
        }

        _plant.Apply(_controller.Steer(measured));
        while (NextCycleIn < _setup.Scenario.Step - Instant)
        {
            var midway = _plant.After(NextCycleIn);
            Plan(link, midway, Measure(midway));
        }

        _plant.FinishStep();
    }

    private VehicleState Measure(VehicleState truth) => _setup.Sensors?.Measure(truth) ?? truth;

    private void Plan(IPlannerLink link, VehicleState truth, VehicleState measured)
    {
        _request.Ego = _controller.StateForPlanner(measured);
        _navigator.Fill(_request);
        _perception.Fill(_request, _navigator.Progress);
        _setup.Sensors?.Perceive(_request);

        var cycle = new Cycle(_cycles++, truth, _request, link.Plan(_request));
        _controller.Follow(cycle.Answer?.Trajectory ?? []);
        _tally.Count(cycle);
        _setup.Observers.ForEach(observer => observer.OnCycle(cycle));
    }
}
