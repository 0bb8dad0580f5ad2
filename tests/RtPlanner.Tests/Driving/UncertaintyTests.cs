namespace RtPlanner.Tests;

public class UncertaintyTests
{
    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.9, 1.2815515655)]
    [InlineData(0.99, 2.3263478740)]
    [InlineData(0.99999, 4.2648907939)]
    public void Keeps_clear_by_the_quantile_of_the_probability(double probability, double quantile)
    {
        const double deviation = 0.4;
        var config = PlannerConfig.Default with { FreeProbability = probability, Buffer = 0, BufferTime = 0, VehicleGap = 0 };
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 12, config);
        drive.Cars.Add(Car.Steady(1, 50, -1, 0) with { Deviation = _ => (0, deviation) });

        drive.For(7).AssertCalm();

        Assert.Equal(quantile, Gaussian.Quantile(probability), 1e-8);
        Assert.InRange(drive.Clearance - (quantile * deviation), config.Clearance, config.Clearance + 0.35);
    }

    [Theory]
    [InlineData(0.3, true)]
    [InlineData(0.01, false)]
    public void Yields_to_a_possible_future_unless_it_is_negligible(double probability, bool yields)
    {
        var drive = new TestDrive(Roads.Straight(), 13) { DesiredSpeed = 13 };
        drive.Cars.Add(Car.Steady(1, 55, 12, 0, -Math.PI / 2) with { Probability = 1 - probability });
        drive.Cars.Add(Car.Steady(1, 55, 12, 3, -Math.PI / 2) with { Probability = probability });

        Assert.Equal(Outcome.Optimal, drive.Plan().Outcome);

        Assert.Equal(yields, drive.Trajectory.Any(state => Math.Abs(state.Speed - 13) > 1));
        Assert.Equal(
            yields, drive.Trajectory.All(state => Car.Distance(drive.BodyAt(state), drive.Cars[1].CornersAt(state.Time)) > 0));
    }

    [Fact]
    public void Stays_out_of_a_polygon_while_it_is_occupied()
    {
        var drive = new TestDrive(Roads.Straight(), 10);
        drive.Areas.Add((9, 1, 8, [new(40, -3), new(50, -3), new(50, 3), new(40, 3)]));

        drive.For(9).AssertCalm();

        Assert.All(drive.Driven.Where(state => state.Time <= 8),
            state => Assert.True(drive.BodyAt(state).Max(corner => corner.X) < 40));
        Assert.True(drive.Ego.Speed > 1);
    }

    [Fact]
    public void Drives_round_a_curve_inside_the_hull_of_a_polygon_that_lines_it()
    {
        var drive = new TestDrive(Roads.Bends(1, 0, (40, 0), (30 * Math.PI / 2, 1 / 30.0), (200, 0)), 8);
        IEnumerable<WorldPoint> Arc(double radius) =>
            Enumerable.Range(0, 16).Select(
                i => new WorldPoint(20 + (radius * Math.Sin(i * 0.1)), 30 - (radius * Math.Cos(i * 0.1))));
        drive.Areas.Add((9, 0, 100, [.. Arc(35), .. Arc(32).Reverse()]));

        drive.For(10).AssertCalm();

        Assert.True(drive.Ego.Y > 30);
    }
}
