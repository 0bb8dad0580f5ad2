namespace RtPlanner.Tests;

public class CellTests
{
    [Theory]
    [InlineData(0, 5)]
    [InlineData(5, 100)]
    [InlineData(40, 4)]
    [InlineData(70, 1)]
    public void A_free_point_is_in_exactly_one_cell_and_any_other_point_in_none(int obstacles, int cases)
    {
        int free = 0, blocked = 0;
        for (int seed = 0; seed < Checkout.Cases(cases); seed++)
        {
            var random = new Random(seed);
            var sample = TrafficSample.Random(random, obstacles);
            var (partition, time) = (sample.Load(), random.NextDouble() * sample.Horizon);
            var polygons = partition.CellsAt(time).ToDictionary(cell => cell, cell => partition.Polygon(cell, time));
            for (int i = 0; i < 200; i++)
            {
                var point = new FrenetPoint((random.NextDouble() * 160) - 30, (random.NextDouble() * 14) - 7);
                string? letters = sample.LettersAt(point, time);
                int[] holders = [.. polygons.Where(pair => Holds(pair.Value, point)).Select(pair => pair.Key)];

                Assert.True(holders.Length == (letters is null ? 0 : 1), $"seed {seed}: {point} is in {holders.Length} cells");
                Assert.True(holders.All(cell => partition.Letters(cell) == letters), $"seed {seed}: {point}");
                Assert.True(holders.SequenceEqual(partition.Locate(point, time)), $"seed {seed}: {point}");
                (free, blocked) = letters is null ? (free, blocked + 1) : (free + 1, blocked);
            }
        }

        Assert.True(free > 20 && blocked > 20);
    }

    [Fact]
    public void Cells_are_adjacent_when_their_polygons_touch()
    {
        for (int seed = 0; seed < Checkout.Cases(30); seed++)
        {
            var sample = TrafficSample.Random(new Random(seed), 4);
            var (partition, p) = (sample.Load(), seed % sample.Steps);
            double time = p * sample.Step;
            var polygons = partition.CellsAt(time).ToDictionary(cell => cell, cell => partition.Polygon(cell, time));
            int[] later = partition.CellsAt(time + sample.Step);
            foreach (var (cell, polygon) in polygons)
            {
                foreach (var (other, otherPolygon) in polygons)
                {
                    // Widening a sharp corner by a micrometre moves its tip much further, so near misses may go either way.
                    double gap = Math.Min(Distance(polygon, otherPolygon), Distance(otherPolygon, polygon));
                    Assert.True(partition.Adjacent(cell, other, time) ? gap < 0.02 : gap > 1e-6, $"seed {seed}: a gap of {gap}");
                }

                var expected = later.Where(other => partition.Adjacent(cell, other, time));
                Assert.True(expected.Order().SequenceEqual(partition.Successors(cell, p).Order()), $"seed {seed}");
            }
        }
    }

    [Fact]
    public void Stations_in_line_make_one_trapeze_and_the_bounds_go_on_beyond_the_last()
    {
        RoadStation[] road = [new(0, -2, 2), new(10, -2, 2), new(20, -2, 3), new(30, -2, 4)];

        var partition = new TrafficSample(1, 1, road, [], []).Load();

        Assert.Equal([new(road[0] with { S = -1e4 }, road[1]), new(road[1], road[3]), new(road[3], road[3] with { S = 1e4 })],
            partition.Trapezes.ToArray());
    }

    [Fact]
    public void A_step_in_the_road_that_is_too_short_for_a_cell_does_not_part_its_neighbours()
    {
        var partition = new TrafficSample(1, 1, [new(50, -2, 5), new(50 + 1e-7, -2, 2)], [], []).Load();

        int[] cells = partition.CellsAt(0);

        Assert.Equal(2, cells.Length);
        Assert.Equal(cells, partition.Successors(cells[0], 0));
    }

    private static IEnumerable<(FrenetPoint From, FrenetPoint To)> Edges(FrenetPoint[] polygon) =>
        polygon.Zip([.. polygon[1..], polygon[0]]);

    private static bool Holds(FrenetPoint[] polygon, FrenetPoint point) => Edges(polygon).All(edge =>
        (edge.To.S - edge.From.S) * (point.R - edge.From.R) > (edge.To.R - edge.From.R) * (point.S - edge.From.S));

    private static double Distance(FrenetPoint[] corners, FrenetPoint[] polygon) =>
        corners.Min(point => Edges(polygon).Min(edge =>
    {
        double ds = edge.To.S - edge.From.S, dr = edge.To.R - edge.From.R, s = point.S - edge.From.S, r = point.R - edge.From.R;
        double along = Math.Clamp(((s * ds) + (r * dr)) / ((ds * ds) + (dr * dr)), 0, 1);
        return double.Hypot(s - (along * ds), r - (along * dr));
    }));
}
