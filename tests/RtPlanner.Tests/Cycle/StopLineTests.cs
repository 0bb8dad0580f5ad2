namespace RtPlanner.Tests;

/// <summary>A stop line holds until it is shown impossible, for any vehicle.</summary>
public class StopLineTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_late_red_light_is_kept_from_wherever_the_hardest_braking_can(string vehicle)
    {
        var config = Fleet.Config(vehicle);
        foreach (double spare in new[] { 0.15, 1, 4 })
        {
            double speed = Math.Min(13, config.MaxSpeed - 1), line = HardestStop(config, speed) + spare;
            var drive = AtLight(config, speed, line).For(7);

            Assert.True(Travel(drive) <= line + 0.01, $"{spare} m to spare: {Travel(drive) - line} m over");
            Assert.Equal(0, drive.Ego.Speed);
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_stop_that_ends_a_little_over_the_line_is_finished_and_reported(string vehicle)
    {
        var config = Fleet.Config(vehicle);
        double speed = Math.Min(13, config.MaxSpeed - 1), line = HardestStop(config, speed) - 1.1;

        var drive = AtLight(config, speed, line).For(8);

        Assert.True(drive.Results[0].Level >= Level.NoComfort);
        Assert.Contains("a little over stop line 5", drive.Reasons[0], StringComparison.Ordinal);
        Assert.InRange(Travel(drive) - line, 0.4, config.Length / 2);
        Assert.Equal((0, Level.Nominal), (drive.Ego.Speed, drive.Results[^1].Level));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.9)]
    [InlineData(2)]
    public void A_car_at_rest_over_a_red_line_stays_until_the_light_changes(double over)
    {
        var drive = AtLight(PlannerConfig.Default, 0, -over, until: 4).For(3.5);

        Assert.Equal(0, drive.Ego.X, 1e-6);
        drive.For(3.5).AssertCalm();
        Assert.True(drive.Ego.Speed > 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8_000)]
    public void Braking_without_a_search_keeps_the_line_too(long limit)
    {
        var drive = AtLight(PlannerConfig.Default with { WorkLimit = limit }, 14, 16).For(5);

        Assert.Equal(Outcome.Emergency, drive.Results[0].Outcome);
        Assert.InRange(Travel(drive), 13, 16);
    }

    [Fact]
    public void A_side_rule_is_about_an_obstacle_and_not_about_a_line_with_the_same_id()
    {
        var drive = AtLight(PlannerConfig.Default, 12, 80);
        drive.Path = Roads.Straight(lanesLeft: 1);
        drive.Cars.Add(Car.Steady(5, 40, 0, 0));
        drive.SideRules = [new SideRule(5, Side.Left, SideRuleKind.Require)];

        Assert.Equal(Level.Nominal, drive.Plan().Level);
    }

    /// <summary>The braking builds up and eases off at the jerk limit, which adds half of each ramp's time.</summary>
    private static double HardestStop(in PlannerConfig config, double speed) =>
        (speed * speed / (2 * config.MaxBraking)) + (speed * Math.Ceiling(10 * config.MaxBraking / config.MaxJerk) / 20);

    private static TestDrive AtLight(PlannerConfig config, double speed, double ahead, double until = double.PositiveInfinity) =>
        new(Roads.Straight(), speed, config)
        {
            StopLines = [new StopLine { Id = 5, Distance = 50 + config.Length - config.RearOverhang + ahead, Until = until }],
        };

    private static double Travel(TestDrive drive) => drive.Ego.X;
}
