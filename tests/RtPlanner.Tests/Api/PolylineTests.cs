namespace RtPlanner.Tests;

public class PolylineTests
{
    [Fact]
    public void Scattered_points_make_no_corner_and_lose_no_narrow_place()
    {
        var memory = Workspace.Allocate(1 << 16);
        for (int seed = 0; seed < Checkout.Cases(500); seed++)
        {
            // Along x, with steps from none to a few metres, and a scatter of 2 cm.
            var (random, x) = (new Random(seed), 0.0);
            PathPoint[] points = [.. Enumerable.Range(0, 100).Select(i => new PathPoint
            {
                X = (x += i == 50 ? 1 : 3 * Math.Pow(random.NextDouble(), 8)) + random.Between(-0.02, 0.02),
                Y = random.Between(-0.02, 0.02),
                Left = random.Next(4) == 0 ? random.Between(1, 2) : 2,
                Right = 2,
            })];
            var arena = new Arena(memory, memory.Size);
            var path = new Polyline(ref arena, points.Length);

            path.Set(points);

            for (int i = 0; i < path.Count - 1; i++)
            {
                double dx = path[i + 1].X - path[i].X, dy = path[i + 1].Y - path[i].Y, length = double.Hypot(dx, dy);
                Assert.True(length > 0.99 * Polyline.LeastSpacing && dx > 0.98 * length, $"seed {seed}: a corner at {i}");
                Assert.Equal(length, path.DistanceOf(i + 1) - path.DistanceOf(i), 1e-9);
                Assert.Equal(dy / length, path.PoseOf(i).Sin, 1e-9);
            }

            PathPoint[] kept = [.. Enumerable.Range(0, path.Count).Select(i => path[i])];
            Assert.True(
                points.All(point => kept.Any(near => Math.Abs(near.X - point.X) < 0.31 && near.Left <= point.Left)),
                $"seed {seed}: a narrow place is lost");
        }

        GC.KeepAlive(memory.Owner);
    }
}
