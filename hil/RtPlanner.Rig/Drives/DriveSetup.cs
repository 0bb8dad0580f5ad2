namespace RtPlanner.Rig;

/// <summary>One cycle of a drive. The request is valid only during the call that is given this.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Truth">The plant's state, which the request has as the sensors saw it.</param>
/// <param name="Request">What the planner was asked.</param>
/// <param name="Answer">Null if none arrived.</param>
internal sealed record Cycle(int Index, VehicleState Truth, Request Request, Answer? Answer);

/// <summary>Watches one drive, on the thread that runs it.</summary>
internal interface IDriveObserver
{
    void OnCycle(Cycle cycle);

    /// <summary>Called for failed drives too.</summary>
    void OnEnd(IReadOnlyList<DrivenState> states, DriveSummary summary);
}

/// <summary>What stands between the truth and the vehicle's software.</summary>
internal interface ISensors
{
    /// <summary>
    /// The ego as measured. Called once for each moment at which the planner or the controller needs it, in order of time.
    /// </summary>
    VehicleState Measure(VehicleState truth);

    /// <summary>Changes the traffic in a request that is otherwise ready.</summary>
    void Perceive(Request request);
}

/// <summary>What the vehicle drives through: it gives the planner its road and traffic, and judges the drive.</summary>
internal interface IWorld
{
    IReadOnlyList<DrivenState> States { get; }

    /// <summary>Takes the ego's state at the next step, beginning with the first. Returns false to end the drive.</summary>
    bool GoesOnAfter(DrivenState state);

    /// <summary>Adds the road and the traffic to a request that has the ego's state.</summary>
    void Fill(Request request);

    DriveSummary Summarise(string name, string? error);
}

/// <summary>The vehicle's side of one drive. An <see cref="IRunAddition"/> may change it before the drive starts.</summary>
internal class LoopSetup(string name, Scenario scenario, PlannerConfig config)
{
    /// <summary>The input file's name without its extensions. Outputs are named by this, and never by a file's contents.</summary>
    public string Name => name;

    /// <summary>The loop takes the step and the start from it, and a report the lanes.</summary>
    public Scenario Scenario => scenario;

    public PlannerConfig Config => config;

    public Chassis Chassis { get; init; } = Car.Chassis;

    public Func<IPlannerLink> OpenLink { get => field ?? (() => new LocalLink(config)); set; }

    /// <summary>Null for perfect ones.</summary>
    public ISensors? Sensors { get; set; }

    /// <summary>The time constant with which steering and acceleration follow their commands. Seconds.</summary>
    public double ActuatorLag { get; set; }

    /// <summary>What the planner is told of the road in every cycle; see <see cref="Situation.Friction"/>.</summary>
    public (double Friction, double Gradient) Surface { get; set; }

    public List<IDriveObserver> Observers { get; } = [];
}

/// <summary>Everything that the drive of a CommonRoad scenario is made of.</summary>
internal sealed class DriveSetup : LoopSetup
{
    public DriveSetup(string name, Scenario scenario, PlannerConfig config)
        : base(name, scenario, config)
    {
        Road = new RoadSurface(scenario.Lanelets);
        Route = new Route(scenario, Road, config);
        Predictor = new RecordedPredictor(scenario);
    }

    public RoadSurface Road { get; }

    public Route Route { get; }

    public IPredictor Predictor { get; set; }
}
