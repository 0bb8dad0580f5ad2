namespace RtPlanner.Tests;

/// <summary>The search against other ways to the same optimum.</summary>
public class ExactnessTests
{
    private readonly ScenePlanner _planner = SceneSample.NewPlanner();

    [SharedFact]
    public void Every_reference_scene_has_its_known_optimum()
    {
        var scenes = SceneSample.ReadAll(Path.Combine(Checkout.Shared, "scenes", "cases"));
        Assert.NotEmpty(scenes);
        foreach (var scene in scenes)
        {
            AssertOptimum(scene.Name, scene.Expected, Judged(scene));
            if (scene.Family is "paper" or "overtake")
            {
                AssertOptimum(scene.Name, scene.Expected, Judged(scene, SearchOrder.Graph));
            }
        }
    }

    [Fact]
    public void Both_orders_agree_on_overtaking()
    {
        for (int seed = 0; seed < Checkout.Cases(150); seed++)
        {
            var scene = SceneFamilies.Make("overtake", seed);
            AssertOptimum(scene.Name, Judged(scene).Cost, Judged(scene, SearchOrder.Graph));
        }
    }

    [Fact]
    public void Both_orders_agree_with_brute_force_on_small_scenes_with_narrowing_roads()
    {
        var (problem, planned, cases) = (PosedProblem.ForScenes(), 0, Checkout.Cases(400));
        for (int seed = 0; seed < cases; seed++)
        {
            var scene = SceneFamilies.Small(seed, steps: 4, mostObstacles: 2);
            problem.Pose(scene);
            double optimum = BruteForce.Optimum(problem.Problem, Narrowing.Of(scene.Road));

            AssertOptimum(scene.Name, optimum, Judged(scene));
            AssertOptimum(scene.Name, optimum, Judged(scene, SearchOrder.Graph));
            planned += double.IsFinite(optimum) ? 1 : 0;
        }

        Assert.InRange(planned, cases / 2, cases - 1);
    }

    [Fact]
    public void Buffers_headways_absences_and_forbidden_sides_agree_with_brute_force()
    {
        var sample = new DrivingSample();
        for (int seed = 0; seed < Checkout.Cases(400); seed++)
        {
            sample.Fill(seed, steps: 4, mostBoxes: 2);
            double optimum = BruteForce.Optimum(sample.Problem, sample.Road);

            AssertOptimum($"seed {seed}", optimum, sample.Solve());
            AssertOptimum($"seed {seed}", optimum, sample.Solve(new SearchOptions { Order = SearchOrder.Graph }));
        }
    }

    [Fact]
    public void No_pruning_rule_changes_the_optimum()
    {
        var sample = new DrivingSample();
        Pruning[] leftOut = [.. Enum.GetValues<Pruning>().Where(rules => rules != Pruning.None)];
        for (int seed = 0; seed < Checkout.Cases(2000); seed++)
        {
            // Two scenes in three; the third problem is of the kind that driving poses.
            Func<Pruning, SearchResult> solve = rules => sample.Solve(new SearchOptions { Without = rules });
            if (seed % 3 == 0)
            {
                sample.Fill(seed, steps: 6, mostBoxes: 3);
            }
            else
            {
                var scene = SceneFamilies.Small(seed, steps: 5 + (seed % 4), mostObstacles: 4);
                solve = rules => scene.SolveWith(_planner, new SceneOptions { Without = rules }).Search;
            }

            var pruned = solve(Pruning.None);
            foreach (var rules in leftOut)
            {
                AssertOptimum($"seed {seed} without {rules}", solve(rules).Cost, pruned);
            }
        }
    }

    [Fact]
    public void Plans_resampled_every_millisecond_hit_nothing_and_stay_on_any_road()
    {
        var scenes = SceneFamilies.All(6).Concat(Enumerable.Range(0, Checkout.Cases(150)).Select(seed =>
        {
            var random = new Random(seed);
            RoadStation[] jagged = [.. Enumerable.Range(0, 14)
                .Select(k => new RoadStation((8 * k) + random.Between(0, 7), random.Between(-2, 0.8), random.Between(2, 6)))];
            return SceneFamilies.Small(seed, steps: 8, mostObstacles: 3) with { Road = jagged };
        })).ToArray();

        int planned = 0;
        foreach (var scene in scenes.Where(scene => Judged(scene).HasPlan))
        {
            new SceneJudge(scene, _planner).CheckClear(1e-3);
            planned++;
        }

        Assert.True(planned > scenes.Length / 2);
    }

    private static void AssertOptimum(string name, double optimum, in SearchResult result) => Assert.True(
        double.IsFinite(optimum)
            ? result.Status == SearchStatus.Optimal && Math.Abs(result.Cost - optimum) <= 1e-5 * (1 + optimum)
            : result.Status == SearchStatus.Infeasible,
        $"{name}: {result.Status} at {result.Cost}, but the optimum is {optimum}");

    private SearchResult Judged(SceneSample scene, SearchOrder order = SearchOrder.Guided)
    {
        var result = scene.SolveWith(_planner, new SceneOptions { Order = order }).Search;
        if (result.HasPlan)
        {
            new SceneJudge(scene, _planner).Check(result);
        }

        return result;
    }
}
