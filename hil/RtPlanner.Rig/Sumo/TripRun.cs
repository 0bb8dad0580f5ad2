using System.Globalization;

namespace RtPlanner.Rig;

/// <summary>What the flags of <c>rtplan sumo</c> say about every trip.</summary>
/// <param name="Program">The path of the SUMO to start, or null to join one.</param>
/// <param name="Port">Of the SUMO to join.</param>
/// <param name="HasGui">Whether the program is sumo-gui.</param>
/// <param name="Patience">A trip is given up once the ego has stood for this long. Seconds.</param>
/// <param name="Config">The planner's, before the vehicle's size is put in.</param>
internal sealed record TripOptions(string? Program, int Port, bool HasGui, double Patience, PlannerConfig Config);

/// <summary>One trip: starts or joins SUMO, waits for the vehicle, drives it, and closes SUMO.</summary>
/// <param name="source">The configuration, and the name of the outputs.</param>
/// <param name="ego">The vehicle's id, or null to pick one.</param>
/// <param name="options">From the flags.</param>
/// <param name="terminal">For saying which vehicle was picked.</param>
internal sealed class TripRun(ScenarioSource source, string? ego, TripOptions options, Terminal terminal)
{
    /// <summary>
    /// Vehicles are seen as far as this time at the route's highest limit, and at least this far. Seconds; metres.
    /// </summary>
    private const double SightTime = 7, LeastSight = 100;

    /// <summary>How far people are seen, and how far from the route lights are known and lanes are drawn. Metres.</summary>
    private const double PersonSight = 60, MapReach = 40;

    /// <summary>sumo-gui shows about this much of the network. Metres.</summary>
    private const double ViewSize = 100;

    private static readonly string[] Cars = ["passenger", "private", "taxi", "evehicle", "delivery", "hov"];

    private static readonly string[] GuiOptions = ["--start", "true", "--quit-on-end", "true", "--delay", "0", "--game", "false"];

    /// <summary>Whether other trips use the same configuration, so that SUMO's output files need names of their own.</summary>
    public bool SharesConfig { get; init; }

    public DriveSummary Run(Action<LoopSetup> prepare)
    {
        SumoProcess? process = null;
        string Explain(SumoException failure) => process?.Explain(failure) ?? failure.Message;
        try
        {
            process = options.Program is null ? null : new SumoProcess(options.Program, CommandLine());
            using var simulation = new Simulation(process?.Connect() ?? TraciConnection.TryOpen(options.Port)
                ?? throw new InputException($"no SUMO listens on port {options.Port}; start it with --remote-port {options.Port}"));
            var summary = DriveIn(simulation, prepare, Explain);
            return summary.HasBadInput ? summary with { Detail = $"{source.Path}: {summary.Detail}" } : summary;
        }
        catch (Exception problem)
        {
            string cause = problem is SumoException failure ? $"SUMO failed: {Explain(failure)}"
                : InputException.Covers(problem) ? problem.Message : $"{RunCommand.OwnFault}: {problem}";
            cause = cause.StartsWith(source.Path, StringComparison.Ordinal) ? cause : $"{source.Path}: {cause}";
            return new DriveSummary { Name = source.Name, Ego = ego, Verdict = Verdicts.Error, Detail = cause };
        }
        finally
        {
            process?.Dispose();
        }
    }

    /// <summary>The configuration with another length and width. The axles keep their places in proportion.</summary>
    private static PlannerConfig Resized(PlannerConfig config, Detection vehicle) => config with
    {
        Length = vehicle.Length,
        Width = vehicle.Width,
        RearOverhang = config.RearOverhang * (vehicle.Length / config.Length),
        Wheelbase = config.Wheelbase * (vehicle.Length / config.Length),
    };

    private static Lanelet Drawn(Lane lane, int id)
    {
        Vec[] Bound(int side) => [.. lane.Centre.Points.Select((point, i) =>
            point + (lane.Centre.DirectionAt(lane.Centre.Distances[i]).Left * (side * lane.Width / 2)))];
        return new Lanelet(id, Bound(1), Bound(-1)) { IsForCars = !lane.IsFootway };
    }

    /// <summary>SUMO must not take the ego off the road for a collision or a long wait; the rig judges both.</summary>
    private string[] CommandLine() =>
    [
        "--configuration-file", Path.GetFullPath(source.Path), "--step-length", "0.1", "--collision.action", "none",
        "--time-to-teleport", "-1", "--no-step-log", "true",
        .. SharesConfig ? ["--output-prefix", source.Name + "."] : Array.Empty<string>(),
        .. options.HasGui ? GuiOptions : [],
    ];

    private DriveSummary DriveIn(Simulation simulation, Action<LoopSetup> prepare, Func<SumoException, string> explain)
    {
        if (simulation.StepSeconds is var step && Math.Abs(step - Drive.CyclePeriod) > 1e-9)
        {
            throw new InputException($"SUMO's step length is {step} s, but must be 0.1 s; start it with --step-length 0.1");
        }

        var file = SumoConfigFile.Read(source.Path);
        var network = NetworkFile.Read(file.Network);
        string id = AwaitVehicle(simulation, network);
        var edges = RouteOf(simulation, network, id);
        double sight = Math.Max(LeastSight, SightTime * edges.Max(edge => edge.Lanes.Max(lane => lane.Speed)));
        simulation.Watch(id, network, edges, sight, PersonSight);
        var vehicle = simulation.Ego ?? throw new InputException($"vehicle '{id}' is not on the road");
        var config =
            Resized(options.Config, vehicle) with { MaxSpeed = Math.Min(options.Config.MaxSpeed, simulation.TopSpeedOf(id)) };
        InputException.ThrowIfFailed(Planner.MemorySize(config, out _), $"vehicle '{id}'");

        var chassis = new Chassis(config.Length, config.Width, (config.Length / 2) - config.RearOverhang, config.Wheelbase);
        var first = edges[0].Lanes.MinBy(lane => Math.Abs(lane.Centre.Project(vehicle.Front).Offset))!;
        var route = new TripRoute(network, edges, first, vehicle, chassis, config.MaxCurvature);
        List<Lane> near = [.. Polyline.Stations(0, route.End, MapReach / 2)
            .SelectMany(distance => network.LanesNear(route.Line.At(distance), MapReach)).Distinct()];
        near.SelectMany(lane => lane.Links).Select(link => link.Light?.Id).OfType<string>().Distinct().ToList()
            .ForEach(simulation.WatchLight);
        if (options.HasGui)
        {
            simulation.Show(
                100 * Bounds.Around([.. network.Lanes.Values.Select(lane => lane.Centre.Points[0])]).Size.Length / ViewSize);
        }

        var start = new PlanningProblem(
            0, (int)Math.Round(simulation.Time / step), vehicle.Body.Centre, vehicle.Heading, vehicle.Speed, 0, []);
        Lanelet[] drawn = [.. near.Where(lane => lane.Edge.Kind != EdgeKind.WalkingArea).Select(Drawn)];
        var setup =
            new LoopSetup(source.Name, new Scenario("", "", Drive.CyclePeriod, drawn, [], [start]), config) { Chassis = chassis };
        var world = new TripWorld(simulation, network, route, setup)
        {
            Patience = options.Patience,
            Explain = explain,
            IsWatched = options.HasGui,
        };
        setup.Observers.Add(world);
        prepare(setup);
        bool keepsStep = options.Program is null
            || (double.TryParse(file.StepLength, CultureInfo.InvariantCulture, out double asked) && asked == Drive.CyclePeriod);
        return Drive.Run(setup, world).Summary with
        {
            Ego = id,
            Warnings = keepsStep ? [] : [$"{source.Path}: SUMO ran with a step length of 0.1 s, and not {file.StepLength} s"],
        };
    }

    private static List<Edge> RouteOf(Simulation simulation, Network network, string id) =>
        simulation.RouteOf(id).ConvertAll(edge => network.Edges.GetValueOrDefault(edge) is { Lanes.Count: > 0 } known ? known
            : throw new InputException($"SUMO has an edge '{edge}' that the configuration's network has not"));

    /// <summary>Runs the simulation until the ego is on the road, and returns its id.</summary>
    private string AwaitVehicle(Simulation simulation, Network network)
    {
        bool Suits(string id) => ego is not null ? id == ego
            : Cars.Contains(simulation.ClassOf(id)) && RouteOf(simulation, network, id) is var edges
                && !edges.Zip(edges.Skip(1)).Any(turn => turn.First.LinksTo(turn.Second).All(link => link.IsUTurn));

        double end = simulation.End;
        string? found = simulation.Vehicles.Find(Suits);
        while (found is null && simulation.Time + Drive.CyclePeriod < end && simulation.ExpectsVehicles)
        {
            simulation.Advance();
            found = simulation.JustDeparted.Find(Suits);
        }

        if (found is null)
        {
            throw new InputException(
                (ego is null ? "no car whose route is free of U-turns" : $"no vehicle '{ego}'")
                + $" departed before the simulation ended at {simulation.Time + Drive.CyclePeriod:0.0} s");
        }

        if (ego is null)
        {
            terminal.Error.WriteLine(Terminal.Printable($"{source.Name}: driving vehicle '{found}'; choose another with --ego"));
        }

        return found;
    }
}
