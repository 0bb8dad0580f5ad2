namespace RtPlanner.Tests;

public class DegradingTests
{
    [Fact]
    public void Gives_up_comfort_for_a_car_that_stands_too_near()
    {
        // From 20 m/s a stop takes 53 m at the comfortable limit and 24 m at the vehicle's.
        var drive = new TestDrive(Roads.Straight(), 20);
        drive.Cars.AddRange([Car.Steady(4, 45, 0, 0), Car.Steady(5, 90, 0, 0)]);

        var result = drive.Plan();

        Assert.Equal((Outcome.Degraded, Level.NoComfort, Cause.Infeasible), (result.Outcome, result.Level, result.Cause));
        Assert.Equal([4], drive.Planner.Conflict.ToArray());
        Assert.NotEqual(LimitKinds.None, result.ConflictLimits & (LimitKinds.Acceleration | LimitKinds.Jerk));
        Assert.True(drive.For(6).Clearance > 0.1);
        Assert.Equal(Level.Nominal, drive.Results[^1].Level);
    }

    [Fact]
    public void Gives_up_the_margin_for_a_gap_that_is_the_only_way_out()
    {
        // Too fast to stop behind the parked car, and the oncoming one closes the way round it soon after.
        var drive =
            new TestDrive(Roads.Straight(lanesLeft: 1), 20, PlannerConfig.Default with { MinMargin = 3 }) { DesiredSpeed = 20 };
        drive.Cars.AddRange([Car.Steady(1, 62, 0, 0), Car.Steady(2, 125, 3.5, 8, Math.PI) with { Length = 12, Width = 2.5 }]);

        var result = drive.Plan();

        Assert.Equal((Level.NoMargin, Cause.Infeasible), (result.Level, result.Cause));
        Assert.True(result.ConflictLimits.HasFlag(LimitKinds.Margin));
        Assert.InRange(result.Margin, 0, 2.99);
        Assert.Equal([1, 2], new[] { result.GateObstacle, result.GateCloser }.Order());
    }

    [Fact]
    public void Stops_for_a_car_ahead_even_though_one_behind_will_not()
    {
        var drive = new TestDrive(Roads.Straight(), 10);
        drive.Cars.AddRange([Car.Steady(1, 40, 0, 0), Car.Steady(2, -20, 0, 12) with { Marks = ObstacleMarks.Vouched }]);

        var result = drive.Plan();

        Assert.Equal((Outcome.Degraded, Level.NoFollowers, 2), (result.Outcome, result.Level, result.Threat));
        Assert.Equal([1, 2], drive.Planner.Conflict.ToArray().Order());
        Assert.All(drive.Trajectory, state => Assert.True(Car.Distance(drive.BodyAt(state), drive.Cars[0].CornersAt(0)) > 0));
    }

    [Fact]
    public void Does_not_dither_between_two_sides_that_cost_the_same()
    {
        var random = new Random(5);
        var drive = new TestDrive([.. Roads.Straight(lanesLeft: 1).Select(p => p with { Right = p.Left })], 13);
        var flanks = new HashSet<Side>();
        for (int i = 0; i < 60; i++)
        {
            drive.Cars.Clear();
            drive.Cars.Add(Car.Steady(1, 70, 0.2 * (random.NextDouble() - 0.5), 0));
            drive.For(0.1);
            flanks.UnionWith(drive.Planner.Maneuver.ToArray().Select(e => e.Side).Where(side => side is Side.Left or Side.Right));
        }

        drive.AssertCalm();
        Assert.Single(flanks);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5_000)]
    public void Brakes_and_says_so_when_the_budget_is_too_small_for_any_search(long limit)
    {
        var drive = new TestDrive(Roads.Bends(1, 0, (30, 0), (100, 0.02), (100, 0)),
            12, PlannerConfig.Default with { WorkLimit = limit }).For(5);

        Assert.All(drive.Results,
            result => Assert.Equal((Outcome.Emergency, Cause.Budget, false), (result.Outcome, result.Cause, result.Proved)));
        Assert.Equal(0, drive.Ego.Speed);
        drive.AssertOnRoad();
        drive.AssertDrivable(drive.Driven);
    }

    [Fact]
    public void Brakes_straight_when_it_faces_away_from_the_path()
    {
        var drive = new TestDrive(Roads.Straight(), 5) { Ego = { Heading = 3 } };

        var result = drive.Plan();

        Assert.Equal((Outcome.Emergency, Cause.OffPath), (result.Outcome, result.Cause));
        Assert.Equal((0, 3), (drive.Trajectory[^1].Speed, drive.Trajectory[^1].Heading));
    }
}
