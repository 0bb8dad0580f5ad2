using RtPlanner.Rig;
using Xunit.Abstractions;

namespace RtPlanner.Native.Tests;

public class FuzzTests(ITestOutputHelper output)
{
    [Fact]
    public void The_task_survives_mutated_datagrams_under_the_sanitizers()
    {
        string message = Path.Combine(Target.Folder("fuzz"), "situation");
        File.WriteAllBytes(message, TaskMessages.Situation("fuzz", PlannerConfig.Default, EverySection()));
        var sources = ((string[])["link", "message", "stop", "task", "recorder"])
            .Select(name => $"{Checkout.Root}/hil/ecu/{name}.c");
        string fuzzer = Target.Host.Compile(
            "tests/RtPlanner.Native.Tests/Programs/fuzz_link.c",
            ["-std=c11", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", .. sources]);

        string report = Command.Output(fuzzer, message, $"{Checkout.Cases(10_000)}");

        output.WriteLine(report);
        Assert.Matches(@"^\d+ plans", report);
    }

    /// <summary>Small, so that mutations meet every field, yet longer than one datagram.</summary>
    private static Situation EverySection() => EcuTask.Cruising with
    {
        Path = Enumerable.Range(0, 6).Select(i =>
            new PathPoint { X = (40 * i) - 10, Y = 0.1 * i * i, Left = 5, Right = 2, OncomingLeft = 3, SpeedLimit = 14 }).ToArray(),
        Obstacles = new Obstacle[]
        {
            new() { Id = 1, Length = 4.5, Width = 1.8, Count = 5 },
            new() { Id = 2, Kind = ObstacleKind.Fixed, Length = 4.5, Width = 1.8, First = 5, Count = 1 },
            new() { Id = 3, Kind = ObstacleKind.Occupancy, Count = 1 },
        },
        States = Enumerable.Range(0, 6)
            .Select(i => new PredictedState { Time = 2 * i, X = 20 + (12 * i), VarianceX = 0.01, VarianceY = 0.01 }).ToArray(),
        Occupancies = new Occupancy[] { new() { From = 1, Until = 6, VertexCount = 3 } },
        Vertices = new WorldPoint[] { new(40, 4), new(44, 4), new(42, 3) },
        StopLines = new StopLine[] { new() { Id = 4, Distance = 70, From = 2, Until = 5 } },
        SideRules = new SideRule[] { new(1, Side.Right, SideRuleKind.Forbid) },
        Goal = new() { Parts = GoalParts.Place | GoalParts.Time, MinDistance = 50, MaxDistance = 90, MaxOffset = 1, From = 4, Until = 9 },
        Alternatives = 1,
    };
}
