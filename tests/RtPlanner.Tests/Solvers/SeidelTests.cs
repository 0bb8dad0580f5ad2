namespace RtPlanner.Tests;

public class SeidelTests
{
    private const int Extent = 20;
    private static readonly LpBounds Square = new(-Extent, Extent, -Extent, Extent);

    /// <summary>In the order of their names in a conflict: −1, −2, −3, −4.</summary>
    private static readonly HalfPlane[] SquareEdges =
        [new(1, 0, -Extent), new(-1, 0, -Extent), new(0, 1, -Extent), new(0, -1, -Extent)];

    [Fact]
    public void Agrees_with_vertex_enumeration_on_repeated_parallel_zero_and_concurrent_rows()
    {
        var (feasible, cases) = (0, Checkout.Cases(20_000));
        for (int seed = 0; seed < cases; seed++)
        {
            // Small whole coefficients make every kind of degeneracy common, and let the enumeration be exact.
            var random = new Random(seed);
            var exact = Enumerable.Range(0, random.Next(12))
                .Select(_ => new HalfPlane(random.Next(-2, 3), random.Next(-2, 3), random.Next(-5, 3))).ToArray();
            var scaled = exact.Select(row => Scale(row, Math.Pow(10, (random.NextDouble() * 12) - 6))).ToArray();
            var (costX, costY) = (random.Next(-2, 3), random.Next(-2, 3));

            var result = Seidel.Minimise(scaled, Square, costX, costY, new int[exact.Length]);

            var vertices = Vertices([.. exact, .. SquareEdges]);
            Assert.True(result.Feasible == (vertices.Count > 0), $"seed {seed}");
            if (result.Feasible)
            {
                feasible++;
                double least = vertices.Min(vertex => (costX * vertex.X) + (costY * vertex.Y));
                Assert.True(Math.Abs((costX * result.X) + (costY * result.Y) - least) < 1e-6, $"seed {seed}");
                Assert.True(exact.All(row => row.Depth(result.X, result.Y) > -1e-8), $"seed {seed}");
            }
            else
            {
                int[] named = [result.Conflict.First, result.Conflict.Second, result.Conflict.Third];
                HalfPlane[] farEdges = [.. SquareEdges.Select(edge => edge.Widened(1000))];
                Assert.True(Vertices([.. named.Select(i => i < 0 ? SquareEdges[~i] : exact[i]), .. farEdges]).Count == 0,
                    $"seed {seed}");
            }
        }

        Assert.InRange(feasible, cases / 5, cases * 4 / 5);
    }

    [Fact]
    public void Rows_in_their_worst_order_take_work_in_proportion()
    {
        // Tangents to a circle, each of which cuts off the optimum of all those before it.
        const int Count = 2000;
        var rows = Enumerable.Range(0, Count).Select(i => 1 - ((double)i / Count))
            .Select(a => new HalfPlane(Math.Cos(a), Math.Sin(a), -1));

        var result = Seidel.Minimise([.. rows, new(0, -1, 0)], Square, 1, 0, new int[Count + 1]);

        Assert.Equal(-1, result.X, 1e-5);
        Assert.InRange(result.Visits, Count, 10 * Count);
    }

    [Fact]
    public void Bounds_that_cross_are_the_conflict()
    {
        var result = Seidel.FindPoint([], Square with { MinY = Extent + 1 }, []);

        Assert.False(result.Feasible);
        Assert.Equal((Seidel.MinY, Seidel.MaxY), (result.Conflict.First, result.Conflict.Second));
    }

    private static HalfPlane Scale(HalfPlane row, double by) => new(row.NormalX * by, row.NormalY * by, row.Offset * by);

    private static List<(double X, double Y)> Vertices(HalfPlane[] rows) =>
    [
        .. from a in rows
           from b in rows
           let determinant = (a.NormalX * b.NormalY) - (a.NormalY * b.NormalX)
           where determinant > 0
           let x = (a.Offset * b.NormalY) - (a.NormalY * b.Offset)
           let y = (a.NormalX * b.Offset) - (a.Offset * b.NormalX)
           where rows.All(row => (row.NormalX * x) + (row.NormalY * y) >= row.Offset * determinant)
           select (x / determinant, y / determinant),
    ];
}
