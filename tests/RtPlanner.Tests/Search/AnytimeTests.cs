namespace RtPlanner.Tests;

/// <summary>Searches that are cut short, by the budget or by a full pool, and scenes made to be awkward.</summary>
public class AnytimeTests
{
    private readonly ScenePlanner _planner = SceneSample.NewPlanner();

    public static TheoryData<string> Awkward => [.. AwkwardScenes.Select(scene => scene.Name)];

    private static SceneSample[] AwkwardScenes =>
    [
        Enumerable.Range(0, 64)
            .Aggregate(new SceneSample { Name = "coincident", MinMargin = 1 }, (scene, _) => scene.WithCar(30, 0, 8)),
        Enumerable.Range(0, 64)
            .Aggregate(new SceneSample { Name = "fanned", MinMargin = 1 }, (scene, i) => scene.WithCar(40, 0, 5, i * 1e-3)),
        new SceneSample { Name = "road of no width", Road = SceneSample.Straight(0, 0) }.WithCar(40, 0, 5),
        new SceneSample { Name = "gap of no width", MinMargin = 1 }.WithCar(40, -0.1, 0).WithCar(40, 3.7, 0),
        new SceneSample { Name = "points" }.With(0, 0, 0, _ => new(30, 0)).With(0, 9, 0, _ => new(60, 0)),
        new SceneSample { Name = "standing", Ego = new(0, 0, 0, 0) }.WithCar(4.7, 0, 0).WithCar(-4.7, 0, 0),
        SceneFamilies.Make("urban", 1) with { Name = "heavy along", Weights = new(1e6, 1e-6, 1e-6, 1e-6, 1e-6) },
        SceneFamilies.Make("urban", 1) with { Name = "heavy across", Weights = new(1e-6, 1e6, 1e6, 1e-6, 1e-6) },
        SceneFamilies.Make("rural", 1) with { Name = "heavy controls", Weights = new(1e-6, 1e-6, 1e-6, 1e6, 1e6) },
        SceneFamilies.Make("rural", 1) with { Name = "no cost", Weights = default },
        SceneFamilies.Make("rural", 1) with { Name = "no cost along", Weights = new(0, 1, 1, 0, 1) },
    ];

    [Fact]
    public void Every_work_limit_is_kept_and_gives_a_true_answer()
    {
        foreach (var scene in SceneFamilies.All(6)
            .Concat(AwkwardScenes.Where(scene => scene.Weights == new SceneSample().Weights)))
        {
            var whole = scene.SolveWith(_planner);
            for (long limit = 1; limit < whole.Work; limit = (limit * 9 / 8) + 100)
            {
                var cut = scene.SolveWith(_planner, new SceneOptions { WorkLimit = limit });

                AssertTrue(scene, _planner, cut.Search, whole.Search.Cost);
                Assert.True(cut.Work <= limit, $"{scene.Name}: {cut.Work} units for a limit of {limit}");
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4096)]
    [InlineData(32768)]
    public void A_small_pool_gives_a_true_answer(int bytes)
    {
        var small = SceneSample.NewPlanner(ScenePlannerConfig.Default with { NodeBytes = bytes });
        int unproved = 0;
        foreach (var scene in SceneFamilies.All(15))
        {
            var result = scene.SolveWith(small);

            AssertTrue(scene, small, result.Search, scene.SolveWith(_planner).Search.Cost);
            Assert.True(result.PeakNodeBytes <= bytes && result.Search.Status != SearchStatus.Timeout);
            unproved += result.Search.Status is SearchStatus.Feasible or SearchStatus.PoolFull ? 1 : 0;
        }

        Assert.True(unproved > 0 || bytes > 4096);
    }

    [Theory]
    [MemberData(nameof(Awkward))]
    public void An_awkward_scene_is_solved_within_a_cycles_work(string name)
    {
        var scene = AwkwardScenes.Single(scene => scene.Name == name);
        var result = scene.SolveWith(_planner, new SceneOptions { WorkLimit = 400_000 });

        // There, a slope row's part along the road is lost in the rounding of its part across, so some nodes stay unproved.
        Assert.Equal(name == "heavy along" ? SearchStatus.Feasible : SearchStatus.Optimal, result.Search.Status);
        Assert.InRange(result.Work, 1, 400_000);
        new SceneJudge(scene, _planner).Check(result.Search);
    }

    [Fact]
    public void Weights_twelve_orders_apart_never_make_a_scene_infeasible()
    {
        for (int seed = 0; seed < Checkout.Cases(600); seed++)
        {
            var (random, plain) = (new Random(seed), SceneFamilies.Small(seed, steps: 8, mostObstacles: 4));
            double Weight() => random.Next(3) switch { 0 => 1e-6, 1 => 1e6, _ => random.Next(2) };
            var scene = plain with { Weights = new(Weight(), Weight(), Weight(), Weight(), Weight()) };
            bool possible = plain.SolveWith(_planner).Search.HasPlan;
            var result = scene.SolveWith(_planner, new SceneOptions { WorkLimit = 400_000 }).Search;

            Assert.True(possible ? result.Status != SearchStatus.Infeasible : !result.HasPlan, $"{scene.Name}: {result.Status}");
            if (result.HasPlan)
            {
                new SceneJudge(scene, _planner).Check(result);
            }
        }
    }

    [Fact]
    public void A_guess_gives_a_plan_at_once_and_changes_no_optimum()
    {
        var sample = new DrivingSample();
        (long Cold, long Warm) nodes = default;
        for (int seed = 0; seed < Checkout.Cases(200); seed++)
        {
            sample.Fill(seed, steps: 12, mostBoxes: 5);
            var cold = sample.Solve();
            if (cold.HasPlan)
            {
                FrenetPoint[] near = [.. sample.Points.Select(point => new FrenetPoint(point.S + 0.2, point.R - 0.03))],
                    wild = new FrenetPoint[near.Length];
                var first = sample.Solve(new SearchOptions { Guess = near, AnyPlan = true });
                var warm = sample.Solve(new SearchOptions { Guess = near, SwitchCost = 2, SwitchShare = 0.1 });

                Assert.True(first.HasPlan && warm.LowerBound <= cold.Cost && warm.Cost - cold.Cost <= 2 + (0.1 * warm.Cost),
                    $"seed {seed}");
                Assert.Equal(cold.Cost, sample.Solve(new SearchOptions { Guess = wild }).Cost, 1e-6 * (1 + cold.Cost));
                nodes = (nodes.Cold + cold.Nodes, nodes.Warm + warm.Nodes);
            }
        }

        Assert.True(nodes.Warm < nodes.Cold, $"{nodes}");
    }

    [Fact]
    public void A_problem_with_buffers_that_is_cut_short_has_a_plan_early_and_true_bounds()
    {
        var sample = new DrivingSample();
        (long FirstPlan, long Proof) work = default;
        for (int seed = 0; seed < Checkout.Cases(100); seed++)
        {
            sample.Fill(seed, steps: 12, mostBoxes: 6);
            var budget = Budget.Unlimited;
            var whole = sample.Search.Solve(sample.Problem, default, ref budget);
            var (proof, firstPlan, slack) = (budget.Used, budget.Used, 1e-6 * (1 + whole.Cost));
            for (long limit = proof; whole.HasPlan && limit > 100; limit = limit * 7 / 8)
            {
                budget = new Budget(limit, 0);
                var cut = sample.Search.Solve(sample.Problem, default, ref budget);
                firstPlan = cut.HasPlan ? limit : firstPlan;

                Assert.True(cut.LowerBound <= whole.Cost + slack && cut.Cost >= whole.Cost - slack, $"seed {seed}");
                Assert.True(cut.Status != SearchStatus.Optimal || cut.Cost <= whole.Cost + slack, $"seed {seed}");
                Assert.NotEqual(SearchStatus.Infeasible, cut.Status);
            }

            work = (work.FirstPlan + firstPlan, work.Proof + proof);
        }

        Assert.True(2 * work.FirstPlan < work.Proof, $"{work}");
    }

    [Fact]
    public void The_guessed_side_is_kept_until_the_other_is_better_by_the_switching_gain()
    {
        var sample = PosedProblem.ForScenes();
        sample.Pose(new SceneSample { Road = SceneSample.Straight(-4, 4) }.WithCar(50, -0.05, 0));
        double left = sample.Solve().Cost;
        FrenetPoint[] onTheRight = [.. sample.Points.Select(point => point with { R = -1.1 * point.R })];

        double gain = sample.Solve(new SearchOptions { Guess = onTheRight, SwitchCost = 100 }).Cost - left;
        Assert.InRange(gain, 0.1, 10);
        Assert.Equal(left + gain, sample.Solve(new SearchOptions { Guess = onTheRight, SwitchCost = 1.01 * gain }).Cost, 6);
        Assert.Equal(left, sample.Solve(new SearchOptions { Guess = onTheRight, SwitchCost = 0.99 * gain }).Cost, 6);
    }

    private static void AssertTrue(SceneSample scene, ScenePlanner planner, in SearchResult result, double optimum)
    {
        double slack = double.IsFinite(optimum) ? 1e-7 * (1 + optimum) : 0;
        Assert.True(result.LowerBound <= optimum + slack && result.Cost >= optimum - slack,
            $"{scene.Name}: {result.LowerBound} to {result.Cost} for {optimum}");
        Assert.True(result.Status is not (SearchStatus.Optimal or SearchStatus.Infeasible) || result.Cost <= optimum + slack,
            $"{scene.Name}: {result.Status}");
        if (result.HasPlan)
        {
            new SceneJudge(scene, planner).Check(result);
        }
    }
}
