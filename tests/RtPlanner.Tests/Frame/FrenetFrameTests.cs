namespace RtPlanner.Tests;

public class FrenetFrameTests
{
    [Fact]
    public void Has_the_arc_length_and_curvature_of_a_circle()
    {
        const double radius = 50;
        var frame = FrameOf(Roads.Bends(0.5, 0, (40, 0), (150, 1 / radius), (40, 0)));

        frame.PoseAt(115, out var pose);
        frame.ToFrenet(new WorldPoint(20 + (48 * Math.Sin(1.5)), radius - (48 * Math.Cos(1.5))), out var point);

        Assert.Equal(230, frame.Length, 0.05);
        Assert.Equal(1 / radius, pose.Curvature, 1e-4);
        Assert.Equal(1.5, pose.Heading, 2e-3);
        Assert.Equal(115, point.S, 0.05);
        Assert.Equal(2, point.R, 0.01);
    }

    [Fact]
    public void Maps_there_and_back_and_has_a_continuous_curvature()
    {
        for (int seed = 0; seed < Checkout.Cases(40); seed++)
        {
            var random = new Random(seed);
            var path = Roads.Bends(random.Between(0.3, 12), 0,
                [.. Enumerable.Range(0, 4).Select(_ => (random.Between(15, 35), random.Between(-0.02, 0.02)))]);
            var frame = FrameOf(path);
            for (int i = 0; i < 200; i++)
            {
                var point = new FrenetPoint(random.Between(0.01, frame.Length - 0.01), random.Between(-4, 4));
                frame.ToWorld(point, out var world);
                frame.ToFrenet(world, out var back);
                frame.PoseAt(point.S - 0.005, out var before);
                frame.PoseAt(point.S + 0.005, out var after);

                Assert.True(double.Hypot(back.S - point.S, back.R - point.R) < 1e-6, $"seed {seed}");
                Assert.True(Math.Abs(double.Hypot(after.X - before.X, after.Y - before.Y) - 0.01) < 1e-6, $"seed {seed}");
                Assert.True(Math.Abs(Math.IEEERemainder(after.Heading - before.Heading, Math.Tau)
                    - (0.01 * after.Curvature)) < 1e-6, $"seed {seed}");
                Assert.True(Math.Abs(after.Curvature - before.Curvature) < 1e-4, $"seed {seed}");
                Assert.True(Math.Abs(Roads.Against(path, after.X, after.Y).Offset) < 0.6, $"seed {seed}");
            }
        }
    }

    [Fact]
    public void Refuses_what_it_cannot_hold_and_stays_usable()
    {
        var frame = FrameOf(Roads.Straight(end: 50));

        Assert.StartsWith("s is 101, but must be from 0 to 100", frame.PoseAt(101, out _).ToString(), StringComparison.Ordinal);
        Assert.Equal("path is 650 m long, but maxLength is 500", frame.SetPath(Roads.Straight()).ToString());
        Assert.False(frame.PoseAt(70, out var pose).Failed);
        Assert.Equal(20, pose.X, 1e-6);
    }

    private static FrenetFrame FrameOf(PathPoint[] path)
    {
        FrenetFrame.MemorySize(1000, 500, out long size);
        FrenetFrame.Create(1000, 500, Workspace.Allocate(size), out var frame);
        Assert.False(frame.SetPath(path).Failed);
        return frame;
    }
}
