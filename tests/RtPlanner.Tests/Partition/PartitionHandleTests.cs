namespace RtPlanner.Tests;

[Collection(nameof(CountsAllocations))]
public class PartitionHandleTests
{
    private static readonly TrafficSample Example = PaperTablesTests.Example;

    public static TheoryData<string> BadTraffic => [.. Spoiled.Keys];

    private static Dictionary<string, TrafficSample> Spoiled => new()
    {
        ["step is NaN, but must be from 0.001 to 100"] = Example with { Step = double.NaN },
        ["steps is -1, but must be at least 1"] = Example with { Steps = -1 },
        ["steps is 41, but maxSteps is 40"] = Example with { Steps = 41 },
        ["obstacles has 3 entries, but maxObstacles is 2"] = Example with { Obstacles = new SceneObstacle[3] },
        ["road.s has 1 entries, but needs at least 2"] = Example with { Road = [default] },
        ["road.s[1] is 5, but must be greater than the one before it (5)"] = Example with { Road = [new(5, 0, 1), new(5, 0, 1)] },
        ["road.left[1] is 1, but must be at least road.right[1] (2)"] = Example with { Road = [new(0, 0, 1), new(5, 2, 1)] },
        ["road.right[0] is NaN"] = Example with { Road = [new(0, double.NaN, 1), new(5, 0, 1)] },
        ["centres has 21 entries, but needs 22"] = Example with { Centres = Example.Centres[1..] },
        ["obstacles[1].halfWidth is -1"] = Example with { Obstacles = [default, new(2, 1, -1, 0)] },
        ["obstacles[1].heading is NaN"] = Example with { Obstacles = [default, new(2, 1, 1, double.NaN)] },
        ["obstacles[1].r[10] is NaN"] = Example with { Centres = [.. Example.Centres[..^1], new(0, double.NaN)] },
    };

    [Theory]
    [MemberData(nameof(BadTraffic))]
    public void Bad_traffic_is_named_and_changes_nothing(string message)
    {
        var partition = Example.Load();
        int[] cells = partition.Cells();

        Assert.StartsWith(message, partition.Load(Spoiled[message].Traffic).ToString(), StringComparison.Ordinal);

        Assert.Equal(["fr", "lf", "lb", "br"], cells.Select(cell => partition.Letters(cell)));
        Assert.Equal(cells, partition.CellsAt(10));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        var partition = Example.Load();
        int cell = partition.Cell("br");
        Partition.MemorySize(PartitionConfig.Default, out long size);
        Partition.Create(PartitionConfig.Default, Workspace.Allocate(size), out var unloaded);

        (string Start, Error Error)[] calls =
        [
            ("config.maxCells is 0", Partition.MemorySize(PartitionConfig.Default with { MaxCells = 0 }, out _)),
            ("memory is 100 bytes", Partition.Create(PartitionConfig.Default, Workspace.Allocate(100), out _)),
            ("partition was never created", default(Partition).Load(Example.Traffic)),
            ("partition has no traffic", unloaded.Cells([], out _)),
            ("time is 10.5 s, but must be from 0 to 10", partition.CellsAt(10.5, [], out _)),
            ("time is NaN", partition.Polygon(cell, double.NaN, [], out _)),
            ("point.r is NaN", partition.Locate(new FrenetPoint(0, double.NaN), 0, [], out _)),
            ("second is 1, but must be one of the 1 cells", partition.ValiditySet(cell, 1, [], out _)),
            ("cell is -1", partition.Neighbours(-1, [], out _)),
            ("sample is 10, but must be from 0 to 9", partition.Successors(cell, 10, [], out _)),
            ("sides[1] is 4", partition.CellOf(0, [Side.Left, (Side)4], out _)),
            ("sides has 1 entries", partition.CellOf(0, [Side.Left], out _)),
            ("trapeze is 1", partition.CellOf(1, [Side.Left, Side.Left], out _)),
            ("sides has room for 1", partition.SignatureOf(cell, out _, new Side[1])),
            ("path has 0 entries", partition.DiscreteMargin([], out _)),
            ("path has 12 entries", partition.DiscreteMargin(new int[12], out _)),
            ("path[1] is 1, but that cell does not exist at 1 s", partition.DiscreteMargin([cell, partition.Cell("rr")], out _)),
            ("times has 0 entries", partition.ContinuousMargin([cell, cell], [], out _)),
            ("times[1] is 1 s, but must be after", partition.ContinuousMargin([cell, cell, cell], [2, 1], out _)),
        ];

        Assert.All(calls, call => Assert.StartsWith(call.Start, call.Error.ToString(), StringComparison.Ordinal));
    }

    [Fact]
    public void A_full_pool_and_a_full_buffer_are_outcomes()
    {
        var partition = Example.Load(maxCells: 3);
        Assert.Equal(0, partition.PeakCells);

        partition.CellsAt(0, new int[1], out var shortBuffer).Succeeds();
        partition.CellsAt(0, new int[9], out var smallPool).Succeeds();

        Assert.Equal(new Listing(1, ListingOutcome.BufferFull), shortBuffer);
        Assert.Equal(new Listing(3, ListingOutcome.PoolFull), smallPool);
        Assert.Equal(-1, partition.Cell("rr"));
        partition.Load(Example.Traffic).Succeeds();
        Assert.Equal((0, 3), (partition.Cell("rr"), partition.PeakCells));
    }

    [Fact]
    public void The_default_capacities_take_under_a_megabyte()
    {
        Partition.MemorySize(PartitionConfig.Default, out long size).Succeeds();

        Assert.InRange(size, 1, 1_000_000);
    }

    [Fact]
    public void No_call_allocates()
    {
        Partition.MemorySize(PartitionConfig.Default, out long size);
        var (memory, sample) = (Workspace.Allocate(size), TrafficSample.Random(new Random(1), 8));
        var (cells, corners, windows, sides) = (new int[4096], new FrenetPoint[32], new TimeWindow[4], new Side[8]);
        double[] times = [0];

        long before = GC.GetAllocatedBytesForCurrentThread();
        bool failed = Partition.Create(PartitionConfig.Default, memory, out var partition).Failed
            | partition.Load(sample.Traffic).Failed
            | partition.CellsAt(0, cells, out _).Failed
            | partition.DiscreteMargin(cells.AsSpan(0, 1), out _).Failed
            | partition.Cells(cells, out _).Failed
            | partition.Locate(new FrenetPoint(1, 1), 1, cells, out _).Failed
            | partition.SignatureOf(0, out int trapeze, sides).Failed
            | partition.CellOf(trapeze, sides, out cells[0]).Failed
            | partition.CellOf(trapeze, sides, out cells[1]).Failed
            | partition.ContinuousMargin(cells.AsSpan(0, 2), times, out _).Failed
            | partition.Polygon(0, 0, corners, out _).Failed
            | partition.Adjacent(0, 1, 0, out _).Failed
            | partition.Successors(0, 0, cells, out _).Failed
            | partition.Neighbours(0, cells, out _).Failed
            | partition.ValiditySet(0, 1, windows, out _).Failed
            | !partition.CellsAt(-1, cells, out _).Failed;
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal((false, 0), (failed, allocated));
    }
}
