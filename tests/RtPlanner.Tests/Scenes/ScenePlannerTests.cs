using System.Text;

namespace RtPlanner.Tests;

[Collection(nameof(CountsAllocations))]
public class ScenePlannerTests
{
    private readonly ScenePlanner _planner = SceneSample.NewPlanner();

    [Fact]
    public void Overtakes_ahead_of_the_faster_car_without_a_margin()
    {
        var result = SceneFamilies.Paper.SolveWith(_planner).Search;

        Assert.Equal((32.21, 0, 1, 2), (Math.Round(result.Cost, 2), result.Margin, result.GateObstacle, result.GateCloser));
        Assert.StartsWith(
            "behind 1, ahead of 2, pass 1 on the left from 3 s, ahead of it from 5 s", Words(), StringComparison.Ordinal);
    }

    [Fact]
    public void Waits_for_the_faster_car_when_the_gap_closes_too_soon()
    {
        var result = (SceneFamilies.Paper with { MinMargin = 1 }).SolveWith(_planner).Search;
        var encounters = new Encounter[8];

        Assert.Equal((35.57, double.PositiveInfinity, -1), (Math.Round(result.Cost, 2), result.Margin, result.GateSample));
        Assert.Equal("behind 1, pass it on the left from 6 s, after 2 has gone by, ahead of 1 from 8 s", Words());
        Assert.Equal(
            [new(1, Side.Behind, 0, 6), new(1, Side.Left, 6, 8), new(1, Side.Front, 8, 10), new(2, Side.Right, 0, 5),
                new(2, Side.Behind, 5, 10)],
            encounters[.._planner.Encounters(encounters)]);
        Assert.Equal((6, 1), (_planner.Describe(new byte[6]), _planner.Encounters(new Encounter[1])));
    }

    [Fact]
    public void Two_futures_of_one_obstacle_are_told_once()
    {
        var once = (SceneFamilies.Paper with { Obstacles = [], Centres = [] }).WithCar(25, 0, 10);
        once.SolveWith(_planner);
        string words = Words();
        (once with { Obstacles = [.. once.Obstacles, .. once.Obstacles], Centres = [.. once.Centres, .. once.Centres] })
            .SolveWith(_planner);

        Assert.StartsWith("behind 1, pass it on the left", words, StringComparison.Ordinal);
        Assert.Equal((words, 3), (Words(), _planner.Encounters(new Encounter[9])));
    }

    [Fact]
    public void An_oncoming_car_goes_by_and_is_not_passed()
    {
        // It is in the ego's lane before and after they meet, so the ego's side of it has to change.
        new SceneSample().WithCar(70, 0, 0).With(4.7, 1.9, 0, t => new(90 - (20 * t), t < 1 ? 0 : t < 4 ? 3.6 : 0))
            .SolveWith(_planner);

        Assert.Matches("^behind 1, keep right of 2 from .* s, pass 1 on the left from .* s, after 2 has gone by", Words());
    }

    [Fact]
    public void Keeps_its_speed_on_a_free_road()
    {
        var result = new SceneSample().WithCar(500, 0, 15).SolveWith(_planner).Search;

        Assert.Equal(0, result.Cost, 9);
        Assert.Equal([120, 0, 15, 0], _planner.States[^4..].ToArray().Select(value => Math.Round(value, 9)));
        Assert.Equal("no obstacle in the way", Words());
    }

    [Fact]
    public void Names_the_two_cars_and_the_limits_that_shut_the_road()
    {
        // From 24 m/s it takes 48 m to stop. Sideways there would be time to get round either car, or off the road.
        var scene = new SceneSample { Ego = new(0, 0, 24, 0) }.WithCar(200, 0, 0).WithCar(48, 0, 0).WithCar(-30, 3.6, 5)
            .WithCar(48, 3.6, 0);
        var result = scene.SolveWith(_planner, new SceneOptions { FindConflict = true });

        Assert.Equal((SearchStatus.Infeasible, double.PositiveInfinity), (result.Search.Status, result.Search.LowerBound));
        Assert.Equal([2, 4], _planner.Conflict.ToArray());
        Assert.Equal(LimitKinds.Road | LimitKinds.Acceleration, result.ConflictLimits);
        Assert.True(_planner.Controls.IsEmpty && _planner.Sides.IsEmpty && Words().Length == 0);
    }

    [Fact]
    public void A_conflict_has_no_plan_by_itself_and_has_one_without_any_of_its_obstacles()
    {
        int conflicts = 0;
        for (int seed = 0; seed < Checkout.Cases(1500); seed++)
        {
            var scene = SceneFamilies.Small(seed, steps: 6, mostObstacles: 8);
            if (scene.SolveWith(_planner, new SceneOptions { FindConflict = true }).Search.HasPlan)
            {
                continue;
            }

            int[] ids = _planner.Conflict.ToArray();
            SearchStatus Only(IEnumerable<int> kept) => (scene with
            {
                Obstacles = [.. kept.Select(id => scene.Obstacles[id - 1])],
                Centres = [.. kept.SelectMany(id => scene.Centres.Chunk(scene.Steps + 1).ElementAt(id - 1))],
            }).SolveWith(_planner).Search.Status;

            Assert.True(Only(ids) == SearchStatus.Infeasible, scene.Name);

            // With a margin, taking an obstacle away can only help too: its sides leave the gates with it.
            Assert.True(ids.All(id => Only(ids.Except([id])) == SearchStatus.Optimal), scene.Name);
            conflicts += ids.Length > 1 ? 1 : 0;
        }

        Assert.True(conflicts > 10);
    }

    [Fact]
    public void The_answer_does_not_depend_on_what_was_solved_before()
    {
        var scenes = SceneFamilies.All(3);
        (SearchResult, long, string) Answer(SceneSample scene, ScenePlanner planner)
        {
            planner.Prepare(scene.Scene).Succeeds();
            var result = scene.SolveWith(planner);
            return (result.Search, result.Work, string.Join(' ', planner.Controls.ToArray()));
        }

        Assert.Equal(
            scenes.Select(scene => Answer(scene, SceneSample.NewPlanner())), scenes.Select(scene => Answer(scene, _planner)));
    }

    [Fact]
    public void Bad_input_is_named_and_leaves_the_last_plan_alone()
    {
        var good = SceneFamilies.Paper;
        good.SolveWith(_planner);
        string before = Words();
        Error Solve(SceneSample scene, SceneOptions options = default) => _planner.Solve(scene.Scene, options, out _);

        (string Start, Error Error)[] calls =
        [
            ("config.maxSteps is 61, but must be from 1 to 60",
                ScenePlanner.MemorySize(ScenePlannerConfig.Default with { MaxSteps = 61 }, out _)),
            ("config.maxObstacles is -1", ScenePlanner.MemorySize(ScenePlannerConfig.Default with { MaxObstacles = -1 }, out _)),
            ("memory is 100 bytes", ScenePlanner.Create(ScenePlannerConfig.Default, Workspace.Allocate(100), out _)),
            ("memory is null", ScenePlanner.Create(ScenePlannerConfig.Default, default, out _)),
            ("the scene planner was never created", default(ScenePlanner).Solve(good.Scene, default, out _)),
            ("steps is 41, but maxSteps is 40", Solve(new SceneSample { Steps = 41 })),
            ("steps is -1", Solve(good with { Steps = -1 })),
            ("obstacles has 65 entries, but maxObstacles is 64", Solve(good with { Obstacles = new SceneObstacle[65] })),
            ("ego.speed is NaN", Solve(good with { Ego = new(0, 0, double.NaN, 0) })),
            ("limits.maxSpeed is -1, but must be from 0", Solve(good with { Limits = good.Limits with { MaxSpeed = -1 } })),
            ("limits.maxAccel is -7", Solve(good with { Limits = good.Limits with { MaxAccel = -7 } })),
            ("target.offset is infinity", Solve(good with { Target = new(0, double.PositiveInfinity) })),
            ("weights.accel is -1", _planner.Prepare((good with { Weights = good.Weights with { Accel = -1 } }).Scene)),
            ("minMargin is -1", Solve(good with { MinMargin = -1 })),
            ("options.order is 2", Solve(good, new SceneOptions { Order = (SearchOrder)2 })),
            ("options.workLimit is -1", Solve(good, new SceneOptions { WorkLimit = -1 })),
            ("options.deadlineMicroseconds is NaN", Solve(good, new SceneOptions { DeadlineMicroseconds = double.NaN })),
        ];

        Assert.All(calls, call => Assert.StartsWith(call.Start, call.Error.ToString(), StringComparison.Ordinal));
        Assert.Equal(before, Words());
        Assert.Equal(SearchStatus.Optimal, good.SolveWith(_planner).Search.Status);
    }

    [Fact]
    public void No_call_allocates_whether_it_is_the_first_or_fails()
    {
        ScenePlanner.MemorySize(ScenePlannerConfig.Default, out long size);
        var (memory, words, encounters) = (Workspace.Allocate(size), new byte[200], new Encounter[20]);
        SceneSample[] scenes =
            [.. SceneFamilies.All(9), SceneFamilies.Small(1, 6, 3), SceneFamilies.Paper with { Step = double.NaN }];
        var (statuses, errors) = (0, 0);

        long before = GC.GetAllocatedBytesForCurrentThread();
        ScenePlanner.Create(ScenePlannerConfig.Default, memory, out var planner);
        foreach (var scene in scenes)
        {
            for (long limit = 0; limit < 4000; limit += 500)
            {
                errors += planner.Solve(scene.Scene, new SceneOptions
                {
                    FindConflict = true,
                    WorkLimit = limit,
                    DeadlineMicroseconds = 1e7
                }, out var result).Failed ? 1 : 0;
                statuses |= 1 << (int)result.Search.Status;
                planner.Describe(words);
                planner.Encounters(encounters);
            }
        }

        Assert.Equal((0, 8, 0b1111), (GC.GetAllocatedBytesForCurrentThread() - before, errors, statuses));
    }

    private string Words()
    {
        var buffer = new byte[256];
        return Encoding.ASCII.GetString(buffer, 0, _planner.Describe(buffer));
    }
}
