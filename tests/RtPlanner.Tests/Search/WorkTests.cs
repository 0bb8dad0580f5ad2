namespace RtPlanner.Tests;

/// <summary>
/// Guards the search's speed by what it counts, which is the same on every machine. The ceilings are about a tenth above today's
/// counts: lower them with a gain, and raise them only for a reason.
/// </summary>
public class WorkTests
{
    private const int Seeds = 60;

    private readonly ScenePlanner _planner = SceneSample.NewPlanner(ScenePlannerConfig.Default with { MaxObstacles = 320 });

    [Theory]
    [InlineData("overtake", 830, 1260, 4300)]
    [InlineData("rural", 2400, 6200, 45_000)]
    [InlineData("urban", 1700, 4700, 46_000)]
    [InlineData("highway", 830, 2400, 52_000)]
    [InlineData("dense", 820, 2300, 52_000)]
    [InlineData("blocked", 1870, 26_400, 83_000)]
    public void A_familys_proofs_stay_small(string family, long nodes, long pivots, long worstWork)
    {
        SceneResult[] results = [.. Enumerable.Range(0, Seeds).Select(seed => Solve(SceneFamilies.Make(family, seed)))];
        var counted =
            (Nodes: results.Sum(r => r.Search.Nodes), Pivots: results.Sum(r => r.Search.Pivots), Worst: results.Max(r => r.Work));

        Assert.True(counted.Nodes <= nodes && counted.Pivots <= pivots && counted.Worst <= worstWork, $"{counted}");
    }

    [Fact]
    public void Driving_problems_stay_small()
    {
        var (sample, nodes, pivots) = (new DrivingSample(), 0L, 0L);
        for (int seed = 0; seed < Seeds; seed++)
        {
            sample.Fill(seed, steps: 14, mostBoxes: 6);
            var result = sample.Solve();
            (nodes, pivots) = (nodes + result.Nodes, pivots + result.Pivots);
        }

        Assert.True(nodes <= 750 && pivots <= 2800, $"{(nodes, pivots)}");
    }

    [Fact]
    public void A_little_work_gives_a_plan_and_mostly_a_near_best_one()
    {
        var runs =
            SceneFamilies.All(Seeds).Select(scene => (Whole: Solve(scene).Search, Cut: Solve(scene, workLimit: 25_000).Search))
            .Where(run => run.Whole.HasPlan).ToArray();

        Assert.All(runs, run => Assert.True(run.Cut.HasPlan));
        Assert.InRange(runs.Count(run => run.Cut.Cost <= 1.05 * run.Whole.Cost), 0.94 * runs.Length, runs.Length);
    }

    [Fact]
    public void Ten_times_the_obstacles_on_ten_times_the_road_take_less_than_ten_times_the_work_and_memory()
    {
        (long Work, long Bytes) Need(int cars)
        {
            ScenePlanner.MemorySize(ScenePlannerConfig.Default with { MaxObstacles = cars }, out long bytes);
            return (Enumerable.Range(0, Seeds).Sum(
                seed => Solve(SceneFamilies.Lanes(new Random(seed), 4, cars / 4) with { MinMargin = seed % 3 }).Work), bytes);
        }

        var (usual, large) = (Need(32), Need(320));

        Assert.True(large.Work < 6 * usual.Work && large.Bytes < 4 * usual.Bytes, $"{usual} and {large}");
        Assert.InRange(Need(64).Bytes, 0, 8_000_000);
    }

    private SceneResult Solve(SceneSample scene, long workLimit = 0)
    {
        _planner.Prepare(scene.Scene).Succeeds();
        return scene.SolveWith(_planner, new SceneOptions { WorkLimit = workLimit });
    }
}
