namespace RtPlanner.Tests;

public class GateTests
{
    private const int Capacity = 16;
    private readonly Workspace _memory = Workspace.Allocate(1 << 14);
    private Gate _gate;
    private Trapezes _road;

    public GateTests()
    {
        var arena = new Arena(_memory, _memory.Size);
        (_gate, _road) = (new Gate(ref arena, Capacity), new Trapezes(ref arena, Capacity));
    }

    [Theory]
    [InlineData(1.9e-6, true)]
    [InlineData(2.1e-6, false)]
    public void Each_obstacle_gives_way_by_a_micrometre(double overlap, bool open)
    {
        _road.Cut([new(0, -2, 2), new(100, -2, 2)]);

        Assert.Equal(open, IsOpen([new(1, 0, 50 + overlap), new(-1, 0, -50)]));
        Assert.Equal(open, IsOpen([new(0.6, 0.8, 50 + overlap), new(-0.6, -0.8, -50)]));
    }

    [Fact]
    public void A_narrowing_closes_it_only_between_the_half_planes_that_hold_it_there()
    {
        _road.Cut([new(0, -2, 5), new(10, -2, 2), new(20, -2, 2), new(30, -2, 5)]);

        Assert.True(IsOpen([new(0, 1, 3), new(1, 0, 9)]));
        Assert.False(IsOpen([new(0, 1, 3), new(1, 0, 9), new(0, -1, -9), new(-1, 0, -21)]));
        Assert.Equal([0, 1, 3], _gate.Conflict.ToArray().Order());
    }

    [Fact]
    public void Agrees_with_vertex_enumeration_and_its_conflict_is_closed_by_itself()
    {
        var (opened, cases) = (0, Checkout.Cases(3000));
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new Random(seed);
            double Between(double low, double high) => low + ((high - low) * random.NextDouble());
            bool constant = seed % 3 == 0;
            RoadStation[] stations =
                [.. Enumerable.Range(0, 6)
                    .Select(k => new RoadStation(10 * k, constant ? -3 : Between(-5, 0), constant ? 3 : Between(0, 5)))];
            HalfPlane[] planes =
            [
                .. Enumerable.Range(0, random.Next(1, 9)).Select(n => Rectangle
                    .Of(new SceneObstacle(n, 2, 1, random.Next(2) * Between(-0.5, 0.5)))
                    .Beyond((Side)random.Next(4), new FrenetPoint(Between(0, 50), Between(-4, 4)))),
            ];
            _road.Cut(stations);

            bool open = IsOpen(planes);

            Assert.True(open == HasVertex(stations, planes), $"seed {seed}");
            opened += open ? 1 : 0;
            int[] conflict = open ? [] : _gate.Conflict.ToArray();
            Assert.True(open || !HasVertex(stations, [.. conflict.Select(n => planes[n])]), $"seed {seed}");
            Assert.True(!constant || conflict.Length <= 3, $"seed {seed}");
        }

        Assert.InRange(opened, cases / 5, cases * 4 / 5);
    }

    private static bool HasVertex(RoadStation[] stations, HalfPlane[] planes)
    {
        RoadStation[] all = [stations[0] with { S = -1e4 }, .. stations, stations[^1] with { S = 1e4 }];
        return all.Zip(all.Skip(1)).Any(pair =>
        {
            var (a, b) = pair;
            double right = (b.Right - a.Right) / (b.S - a.S), left = (b.Left - a.Left) / (b.S - a.S);
            HalfPlane[] rows =
                [.. planes, new(1, 0, a.S), new(-1, 0, -b.S), new(-right, 1, a.Right - (right * a.S)),
                    new(left, -1, (left * a.S) - a.Left)];
            return rows.Any(p => rows.Any(q =>
                (p.NormalX * q.NormalY) - (p.NormalY * q.NormalX) is > 0 and var d
                && rows.All(row => row.Depth(
                    ((p.Offset * q.NormalY) - (p.NormalY * q.Offset)) / d,
                    ((p.NormalX * q.Offset) - (p.Offset * q.NormalX)) / d) > -1e-7)));
        });
    }

    private bool IsOpen(HalfPlane[] planes)
    {
        _gate.Clear();
        for (int n = 0; n < planes.Length; n++)
        {
            _gate.Add(planes[n], n);
        }

        return _gate.IsOpen(_road);
    }
}
