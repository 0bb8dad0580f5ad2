namespace RtPlanner.Bench;

/// <summary>
/// Four lanes of traffic of one density, over a longer and longer stretch, and over a longer and longer horizon.
/// </summary>
internal static class Growth
{
    private const int Lanes = 4, UsualCars = 32, UsualSteps = 16, Seeds = 30;

    /// <summary>The proof for a long horizon can take many seconds, so a search is stopped at about 50 ms. Units.</summary>
    private const long MostWork = 5_000_000;

    private static readonly (int Cars, int Steps)[] Sizes =
        [(8, 16), (32, 16), (64, 16), (160, 16), (320, 16), (32, 8), (32, 24), (32, 32), (32, 40)];

    public static void Run()
    {
        Clock.Print("", "median", "mean", "worst", "unproved", "kB", "x median", "x mean", "x kB");
        var usual = Measure(UsualCars, UsualSteps);
        foreach (var (cars, steps) in Sizes)
        {
            var (times, unproved, bytes) = (cars, steps) == (UsualCars, UsualSteps) ? usual : Measure(cars, steps);
            Clock.Print(
                $"{cars} obstacles, {steps} steps", times.Median(), times.Average(), times.Max(), unproved, bytes / 1000,
                times.Median() / usual.Times.Median(), times.Average() / usual.Times.Average(), (double)bytes / usual.Bytes);
        }

        Planner.MemorySize(PlannerConfig.Default, out long driving);
        ScenePlanner.MemorySize(ScenePlannerConfig.Default, out long scenes);
        Console.WriteLine(
            $"  By default, a Planner takes {driving / 1e6:F2} MB and a ScenePlanner {scenes / 1e6:F2} MB.");
    }

    /// <summary>Each size has a planner that just holds it.</summary>
    private static (double[] Times, int Unproved, long Bytes) Measure(int cars, int steps)
    {
        var config = ScenePlannerConfig.Default with { MaxObstacles = cars, MaxSteps = steps };
        var planner = SceneSample.NewPlanner(config);
        var runs = Enumerable.Range(0, Seeds)
            .Select(seed => SceneFamilies.Lanes(new Random(seed), Lanes, cars / Lanes, steps) with { MinMargin = seed % 3 })
            .Select(scene => SceneTimes.Measure(scene, planner, new SceneOptions { WorkLimit = MostWork })).ToArray();
        ScenePlanner.MemorySize(config, out long bytes);
        return ([.. runs.Select(run => run.Time)], runs.Count(run => SceneTimes.IsUnfinished(run.Result)), bytes);
    }
}
