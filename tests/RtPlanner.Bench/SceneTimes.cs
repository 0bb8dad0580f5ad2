namespace RtPlanner.Bench;

/// <summary>Times and counts of solving scenes.</summary>
internal static class SceneTimes
{
    /// <summary>A search that is handicapped is stopped here, at about a fifth of a second. Units.</summary>
    private const long MostWork = 20_000_000;

    private static readonly ScenePlanner Planner = SceneSample.NewPlanner();

    /// <summary>From cold, with the cost factored beforehand.</summary>
    public static (double Time, SceneResult Result) Measure(
        SceneSample scene, ScenePlanner planner, SceneOptions options = default)
    {
        planner.Prepare(scene.Scene);
        return (Clock.Microseconds(() => scene.SolveWith(planner, options)), scene.SolveWith(planner, options));
    }

    public static void Families(Inputs inputs)
    {
        Clock.Print("", "scenes", "median", "99th", "worst", "mean nodes", "most nodes", "mean pivots", "ns/unit");
        var runs = inputs.Scenes.Select(scene => (scene.Family, Run: Measure(scene, Planner))).ToArray();
        foreach (var family in runs.Concat(runs.Select(run => run with { Family = "all" }))
            .GroupBy(run => run.Family, run => run.Run))
        {
            double[] times = [.. family.Select(run => run.Time)];
            var searches = family.Select(run => run.Result.Search).ToArray();
            Clock.Print(
                family.Key, times.Length, times.Median(), times.Quantile(0.99), times.Max(),
                searches.Average(search => search.Nodes),
                searches.Max(search => search.Nodes), searches.Average(search => search.Pivots),
                1e3 * times.Sum() / family.Sum(run => run.Result.Work));
        }
    }

    public static void Stages(Inputs inputs)
    {
        var (posed, budget) = (new PosedProblem(SceneProblem.SizeFor(ScenePlannerConfig.Default)), Budget.Unlimited);
        (string Name, Action<SceneSample> Run)[] stages =
        [
            ("check", scene => Check(scene)),
            ("factor", scene => SceneProblem.SetModel(ref posed.Problem.Model, scene.Scene, ref budget)),
            ("pose", scene =>
            {
                SceneProblem.SetLimits(ref posed.Problem, scene.Scene);
                SceneProblem.SetTraffic(ref posed.Problem, scene.Scene);
            }),
            ("first plan", _ => posed.Solve(new SearchOptions { AnyPlan = true })),
            ("whole search", _ => posed.Solve()),
        ];

        Clock.Print("", "stage", "median", "99th", "worst");
        foreach (var family in inputs.Scenes.GroupBy(scene => scene.Family))
        {
            double[][] times =
                [.. family.Select(scene => stages.Select(stage => Clock.Microseconds(() => stage.Run(scene))).ToArray())];
            for (int stage = 0; stage < stages.Length; stage++)
            {
                double[] column = [.. times.Select(row => row[stage])];
                Clock.Print(
                    stage == 0 ? family.Key : "", stages[stage].Name, column.Median(), column.Quantile(0.99), column.Max());
            }
        }
    }

    public static void Orders(Inputs inputs)
    {
        Clock.Print("medians", "guided", "graph", "ratio", "nodes", "graph nodes", "unfinished");
        foreach (var family in inputs.Scenes.GroupBy(scene => scene.Family)
            .Where(family => family.Key is "paper" or "overtake" or "blocked" or "rural"))
        {
            var guided = family.Select(scene => Measure(scene, Planner)).ToArray();
            var graph = family.Select(scene =>
                Measure(scene, Planner, new SceneOptions { Order = SearchOrder.Graph, WorkLimit = MostWork / 10 })).ToArray();
            Clock.Print(
                family.Key, guided.Select(run => run.Time).Median(), graph.Select(run => run.Time).Median(),
                graph.Zip(guided, (a, b) => a.Time / b.Time).Median(),
                (long)guided.Select(run => (double)run.Result.Search.Nodes).Median(),
                (long)graph.Select(run => (double)run.Result.Search.Nodes).Median(),
                graph.Count(run => IsUnfinished(run.Result)));
        }
    }

    /// <summary>By counted work, which needs only one run.</summary>
    public static void Rules(Inputs inputs)
    {
        Clock.Print("without", "nodes", "most nodes", "work ratio", "unfinished");
        double whole = 0;

        // Scenes have no soft rows, which the early scan is for.
        foreach (var rules in Enum.GetValues<Pruning>().Except([Pruning.EarlyScan]))
        {
            SceneResult[] results = [.. inputs.Scenes.Select(scene =>
            {
                Planner.Prepare(scene.Scene);
                return scene.SolveWith(Planner, new SceneOptions { Without = rules, WorkLimit = MostWork });
            })];
            double work = results.Sum(result => result.Work);
            whole = rules == Pruning.None ? work : whole;
            Clock.Print($"{rules}", results.Sum(result => result.Search.Nodes), results.Max(result => result.Search.Nodes),
                work / whole, results.Count(IsUnfinished));
        }
    }

    public static bool IsUnfinished(SceneResult result) =>
        result.Search.Status is not (SearchStatus.Optimal or SearchStatus.Infeasible);

    private static bool Check(SceneSample scene)
    {
        var error = default(Error);
        return SceneCheck.Check(scene.Scene, ScenePlannerConfig.Default, [], ref error);
    }
}
