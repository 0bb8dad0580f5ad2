namespace RtPlanner.Tests;

/// <summary>The result describes the trajectory that is returned, and a start outside a rule is led back gently.</summary>
public class LabelTests
{
    [Theory]
    [InlineData(28, 1.1)]
    [InlineData(12, -1.6)]
    [InlineData(35, 0.96)]
    [InlineData(4, 2.4)]
    public void A_jump_of_the_pose_over_the_edge_is_led_back_with_half_of_the_comfortable_limit(double speed, double jump)
    {
        var drive = new TestDrive(Roads.Straight(limit: speed + 0.1), speed).For(1);
        drive.Ego.Y += jump;

        drive.For(8);

        Assert.All(drive.Results, result => Assert.Equal(Level.Nominal, result.Level));
        Assert.All(drive.Driven, state => Assert.InRange(Math.Abs(state.Curvature) * state.Speed * state.Speed, 0, 2.1));
        Assert.InRange(drive.Ego.Y, -0.1, 0.1);
    }

    [Theory]
    [InlineData(1.85, 0.1)]
    [InlineData(1.97, 0.1)]
    [InlineData(2.08, 0.1)]
    [InlineData(2.7, 0.4)]
    public void A_narrow_gap_is_passed_with_the_clearance_or_not_at_all(double width, double clearance)
    {
        var road = Roads.Straight(lanesLeft: 1).Select(p => p with { Right = 3.5 }).ToArray();
        var drive = new TestDrive(road, 11, PlannerConfig.Default with { Clearance = clearance });
        drive.Cars.AddRange([Car.Steady(1, 60, -0.5 - (width / 2), 0), Car.Steady(2, 60, 1.3 + (width / 2), 0)]);

        drive.For(14);

        Assert.True(drive.Clearance >= clearance, $"{drive.Clearance} m");
        Assert.DoesNotContain(drive.Results, result => result.Outcome == Outcome.Emergency);
    }

    [Fact]
    public void A_carried_over_plan_is_not_proved_if_the_deadline_left_no_search()
    {
        var drive = new TestDrive(Roads.Straight(), 12).For(0.3);

        var result = drive.Plan(new ClockMarks(0, 1));

        Assert.Equal((true, true, false), (drive.Results[^2].Proved, result.CarriedOver, result.Proved));
    }

    [Fact]
    public void A_plan_that_touches_an_unlikely_future_names_it()
    {
        var drive = new TestDrive(Roads.Straight(), 13);
        drive.Cars.Add(Car.Steady(6, 55, 12, 0, -Math.PI / 2) with { Probability = 0.99 });
        drive.Cars.Add(Car.Steady(6, 55, 12, 3, -Math.PI / 2) with { Probability = 0.01 });

        var result = drive.Plan();

        Assert.Equal((Outcome.Optimal, 6, 0), (result.Outcome, result.Threat, result.Clearance));
        Assert.Contains("contact with an unlikely future of 6", drive.Reasons[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_curve_that_is_entered_too_fast_is_not_called_comfortable()
    {
        var drive = new TestDrive(Roads.Bends(1, 0, (25, 0), (60, 1 / 40.0), (200, 0)), 18).For(4);

        Assert.Equal(Level.NoComfort, drive.Results[0].Level);
        Assert.All(drive.Driven.Skip(1).Zip(drive.Results).Where(pair => pair.Second.Level < Level.NoComfort).Skip(20), pair =>
            Assert.InRange(Math.Abs(pair.First.Curvature) * pair.First.Speed * pair.First.Speed, 0, 4.25));
        drive.AssertOnRoad();
    }

    [Fact]
    public void A_weak_drive_is_never_asked_for_more_than_its_power()
    {
        var drive = new TestDrive(Roads.Straight(limit: 25), 3, Fleet.Config("bus") with { MaxPower = 6 });

        drive.Plan();

        Assert.Equal(Level.Nominal, drive.Results[0].Level);
        Assert.InRange(drive.Trajectory.Max(state => state.Speed * state.Acceleration), 5.5, 6.1);
    }
}
