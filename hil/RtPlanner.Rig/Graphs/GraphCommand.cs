namespace RtPlanner.Rig;

/// <summary><c>rtplan graph</c>: the paper's tables and figures for a scene.</summary>
internal static class GraphCommand
{
    private const int UsualCells = 12, MostCells = 200;

    /// <summary>Room for the cells that are drawn but not named, and for those met on the way.</summary>
    private const int PoolCells = 1 << 17;

    /// <summary>A few seconds of search, after which the best plan so far is drawn. Units of work.</summary>
    private const long WorkLimit = 300_000_000;

    private static readonly Flag SvgFile =
        new("--svg", "FILE", "Draw the partition over time, and the graph with the plan's path.");
    private static readonly Flag DotFile = new("--dot", "FILE", "Write the graph for Graphviz.");
    private static readonly Flag Cells =
        new("--cells", "N", $"Cut a graph of more cells than this to what the ego can reach (default {UsualCells}).");

    public static Verb Verb { get; } = new(
        "graph", "SCENE", "Print a scene's transition graph: validity sets and time margins.",
        "rtplan graph hil/scenarios/overtake.json --svg overtake.svg", [SvgFile, DotFile, Cells], Run);

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        int most = arguments.Integer(Cells, UsualCells, 1, MostCells);
        var scene = SceneFile.Read(arguments.Operands[0], terminal);
        CheckOutputs(arguments);
        var answer = SceneAnswer.Of(scene, new SceneOptions { WorkLimit = WorkLimit }, repeats: 1);
        var plan = answer.Result.Search.HasPlan
            ? new PlannedMotion(
                scene.Step, [.. answer.States.Select(state => new SceneState(state[0], state[1], state[2], state[3]))])
            : null;
        var map = new CellMap(new PartitionConfig
        {
            MaxObstacles = scene.Obstacles.Length,
            MaxSteps = scene.Steps,
            MaxStations = scene.Road.Length,
            MaxCells = PoolCells,
        });
        scene.ThrowIfFailed(map.Load(scene.Traffic));
        var graph = new TransitionGraph(map, scene.Scene, plan, most);

        terminal.Out.WriteLine($"{Terminal.Printable(scene.Name)}: {Verdict(answer)}");
        terminal.Out.WriteLine(string.Join('\n', GraphTables.Lines(graph, scene.Obstacles, map.Partition.Trapezes.Length)));
        if (plan is not null)
        {
            string margin = Notation.Margin(answer.Result.Search.Margin);
            terminal.Out.WriteLine(
                $"The planner's own margin is {margin}: it counts whole steps, at gates that span several cells.");
        }

        if (arguments.Text(SvgFile) is { } picture)
        {
            WholeFile.Write(
                picture, GraphFigure.Draw(graph, new PartitionStrips(map, graph, scene, plan), scene.Name, Verdict(answer)));
        }

        if (arguments.Text(DotFile) is { } dot)
        {
            WholeFile.Write(dot, GraphDot.Write(graph, scene.Name));
        }

        return ExitCode.Success;
    }

    private static void CheckOutputs(Arguments arguments)
    {
        string[] paths = [.. new[] { arguments.Operands[0], arguments.Text(SvgFile), arguments.Text(DotFile) }.OfType<string>()];
        if (paths.GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(twice.First(), 0, "is named twice, but the scene, --svg and --dot must be different files");
        }
    }

    private static string Verdict(SceneAnswer answer) => answer.Result.Search.Status switch
    {
        SearchStatus.Optimal => answer.Maneuver,
        SearchStatus.Feasible => $"{answer.Maneuver} (not proved optimal)",
        SearchStatus.Infeasible => "no plan exists",
        _ => "no plan was found in time",
    };
}
