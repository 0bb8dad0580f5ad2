namespace RtPlanner.Testing;

/// <summary>A problem and a search in memory of their own.</summary>
internal class PosedProblem
{
    public PlanningProblem Problem;
    public ManeuverSearch Search;

    public PosedProblem(in ProblemSize size)
    {
        var arena = default(Arena);
        _ = (new PlanningProblem(ref arena, size), new ManeuverSearch(ref arena, size));
        Memory = Workspace.Allocate(arena.Size);
        arena = new Arena(Memory, arena.Size);
        (Problem, Search) = (new PlanningProblem(ref arena, size), new ManeuverSearch(ref arena, size));
    }

    public Workspace Memory { get; }

    /// <summary>The last plan at its control points.</summary>
    public FrenetPoint[] Points => [.. Enumerable.Range(0, Problem.Model.Grid.Points).Select(
        k => new FrenetPoint(Search.Outputs[Problem.Model.Point(Axis.S, k)], Search.Outputs[Problem.Model.Point(Axis.R, k)]))];

    public static PosedProblem ForScenes() => new(SceneProblem.SizeFor(ScenePlannerConfig.Default));

    public void Pose(SceneSample scene)
    {
        var budget = Budget.Unlimited;
        SceneProblem.SetModel(ref Problem.Model, scene.Scene, ref budget);
        SceneProblem.SetLimits(ref Problem, scene.Scene);
        SceneProblem.SetTraffic(ref Problem, scene.Scene);
    }

    public SearchResult Solve(in SearchOptions options = default)
    {
        var budget = Budget.Unlimited;
        return Search.Solve(Problem, options, ref budget);
    }
}
