namespace RtPlanner.Rig;

/// <summary>The closed loop of one drive: sense, plan, control, move, until the world ends it.</summary>
internal sealed class Drive
{
    /// <summary>The planner runs at 10 Hz, whatever the scenario's step. Seconds.</summary>
    public const double CyclePeriod = 0.1;

    /// <summary>Times nearer than this are the same moment. Seconds.</summary>
    private const double Instant = 1e-6;

    private readonly LoopSetup _setup;
    private readonly Plant _plant;
    private readonly Controller _controller;
    private readonly IWorld _world;
    private readonly CycleTally _tally = new();
    private readonly Request _request = new();
    private int _cycles;

    private Drive(LoopSetup setup, IWorld world)
    {
        var scenario = setup.Scenario;
        (_setup, _world) = (setup, world);
        (_request.Friction, _request.Gradient) = setup.Surface;
        _plant = new Plant(scenario.Problem, scenario.Step, setup.ActuatorLag, setup.Chassis);
        _controller = new Controller(scenario.Step, setup.ActuatorLag, setup.Chassis);
    }

    /// <summary>How far into the plant's present step the next cycle is due. Seconds.</summary>
    private double NextCycleIn =>
        (_setup.Scenario.Problem.StartStep * _setup.Scenario.Step) + (_cycles * CyclePeriod) - _plant.State.Time;

    public static (IReadOnlyList<DrivenState> States, DriveSummary Summary) Run(DriveSetup setup) =>
        Run(setup, new ScenarioWorld(setup));

    /// <summary>If the planner refuses a cycle or cannot be reached, the drive ends there and the summary says why.</summary>
    public static (IReadOnlyList<DrivenState> States, DriveSummary Summary) Run(LoopSetup setup, IWorld world)
    {
        var drive = new Drive(setup, world);
        string? error = null;
        using var link = setup.OpenLink();
        try
        {
            while (world.GoesOnAfter(drive._plant.Driven))
            {
                drive.Step(link);
            }
        }
        catch (InputException problem)
        {
            error = problem.Message;
        }

        var summary = drive._tally.AddTo(world.Summarise(setup.Name, error));
        setup.Observers.ForEach(observer => observer.OnEnd(world.States, summary));
        return (world.States, summary);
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
        _world.Fill(_request);
        _setup.Sensors?.Perceive(_request);

        var cycle = new Cycle(_cycles++, truth, _request, link.Plan(_request));
        _controller.Follow(cycle.Answer?.Trajectory ?? []);
        _tally.Count(cycle);
        _setup.Observers.ForEach(observer => observer.OnCycle(cycle));
    }
}
