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

/// <summary>Everything that one drive is made of. An <see cref="IRunAddition"/> may change it before the drive starts.</summary>
internal sealed class DriveSetup
{
    public DriveSetup(string name, Scenario scenario, PlannerConfig config)
    {
        (Name, Scenario, Config, Road) = (name, scenario, config, new RoadSurface(scenario.Lanelets));
        Route = new Route(scenario, Road, config);
        Predictor = new RecordedPredictor(scenario);
        OpenLink = () => new LocalLink(config);
    }

    /// <summary>The input file's name without its extensions. Outputs are named by this, and never by a file's contents.</summary>
    public string Name { get; }

    public Scenario Scenario { get; }

    public PlannerConfig Config { get; }

    public RoadSurface Road { get; }

    public Route Route { get; }

    public IPredictor Predictor { get; set; }

    public Func<IPlannerLink> OpenLink { get; set; }

    /// <summary>Null for perfect ones.</summary>
    public ISensors? Sensors { get; set; }

    /// <summary>The time constant with which steering and acceleration follow their commands. Seconds.</summary>
    public double ActuatorLag { get; set; }

    public List<IDriveObserver> Observers { get; } = [];
}
