namespace RtPlanner.Tests;

public class RoadRuleTests
{
    private const double Nose = 3.67672;

    [Fact]
    public void Is_down_to_a_lower_speed_limit_where_it_begins_and_speeds_up_after_it()
    {
        PathPoint[] road = [.. new[] { (-50, 25), (150, 8), (200, 20), (900, 20) }.Select(
            p => Roads.Straight()[0] with { X = p.Item1, SpeedLimit = p.Item2 })];
        var drive = new TestDrive(road, 24).For(24);

        drive.AssertCalm();
        Assert.All(drive.Driven, state => Assert.InRange(state.Speed, 6, state.X < 150 ? 25 : state.X < 200 ? 8 : 20));
        Assert.True(drive.Ego.Speed > 18);
    }

    [Fact]
    public void Misses_a_goal_rather_than_break_the_speed_limit()
    {
        var drive = new TestDrive(Roads.Straight(limit: 8), 7);
        drive.Goal = new Goal
        {
            Parts = GoalParts.Place | GoalParts.Time,
            MinDistance = 50 + 90,
            MaxDistance = 200,
            MinOffset = -1,
            MaxOffset = 1,
            Until = 10,
        };

        drive.For(9);

        Assert.InRange(drive.Driven.Max(state => state.Speed), 7.5, 8.02);
        Assert.Equal(GoalStatus.Missed, drive.Results[50].Goal);
    }

    [Fact]
    public void Gives_up_comfort_for_a_goal_that_needs_it_without_flickering()
    {
        // From 5 m/s, 2.3 m/s² covers 54 m in 5 s.
        var drive = new TestDrive(Roads.Straight(), 5);
        drive.Goal = new Goal
        {
            Parts = GoalParts.Place | GoalParts.Time,
            MinDistance = 50 + 62,
            MaxDistance = 200,
            MinOffset = -1,
            MaxOffset = 1,
            Until = 5,
        };

        drive.For(5);

        Assert.Equal((Outcome.Degraded, Level.NoComfort, Cause.Goal),
            (drive.Results[0].Outcome, drive.Results[0].Level, drive.Results[0].Cause));
        Assert.True(drive.Ego.X + 1.42272 >= 62);
        Assert.InRange(drive.Results.Zip(drive.Results.Skip(1)).Count(pair => pair.First.Level != pair.Second.Level), 0, 3);
    }

    [Fact]
    public void Slows_for_a_curve_ahead_in_the_very_first_plan()
    {
        var drive = new TestDrive(Roads.Bends(1, 0, (80, 0), (30, 1 / 15.0), (200, 0)), 18) { DesiredSpeed = 25 };

        Assert.Equal(Outcome.Optimal, drive.Plan().Outcome);

        Assert.Contains(drive.Trajectory, state => state.Curvature > 0.06);
        Assert.All(drive.Trajectory, state => Assert.InRange(Math.Abs(state.Speed * state.Speed * state.Curvature), 0, 4.4));
    }

    [Fact]
    public void Waits_at_a_red_light_and_goes_when_it_ends()
    {
        var drive = new TestDrive(
            Roads.Straight(), 13)
        { StopLines = [new StopLine { Id = 5, Distance = 50 + 70, From = 2, Until = 16 }] }.For(20);

        drive.AssertCalm();
        Assert.All(drive.Driven.Where(state => state.Time <= 16), state => Assert.True(state.X + Nose < 70));
        Assert.True(drive.Ego.X > 70);
    }

    [Fact]
    public void Passes_a_light_before_it_turns_red()
    {
        var drive = new TestDrive(
            Roads.Straight(), 13)
        { StopLines = [new StopLine { Id = 5, Distance = 50 + 25, From = 3, Until = 30 }] }.For(5);

        drive.AssertCalm();
        Assert.True(drive.Driven.Min(state => state.Speed) > 12.5);
    }

    [Fact]
    public void Names_a_red_light_that_it_cannot_stop_for_and_does_not_stop_beyond_it()
    {
        var drive = new TestDrive(
            Roads.Straight(), 14)
        { StopLines = [new StopLine { Id = 5, Distance = 50 + 10, From = 0, Until = 30 }] };

        Assert.Equal(Outcome.Degraded, drive.Plan().Outcome);
        Assert.Equal([5], drive.Planner.Conflict.ToArray());
        Assert.True(drive.Trajectory[^1].Speed > 10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Keeps_the_following_time(double seconds)
    {
        var drive = new TestDrive(Roads.Straight(end: 2000), 20,
            PlannerConfig.Default with { FollowingTime = seconds })
        { DesiredSpeed = 22 };
        drive.Cars.Add(Car.Steady(1, 70, 0, 15));

        drive.For(30).AssertCalm();

        Assert.Equal(15, drive.Ego.Speed, 0.2);
        Assert.InRange(drive.Cars[0].At(30).X - 2.25 - drive.Ego.X - Nose, 15 * seconds, (15 * seconds) + 4);
    }

    [Fact]
    public void Overtakes_in_its_own_direction_a_car_that_is_not_worth_the_oncoming_lane()
    {
        double Widest(bool oncoming, double speed)
        {
            var drive = new TestDrive(Roads.Straight(lanesLeft: 1, oncoming: oncoming), 14) { DesiredSpeed = 16 };
            drive.Cars.Add(Car.Steady(1, speed > 0 ? 30 : 40, 0, speed));
            drive.For(12).AssertCalm();
            return drive.Driven.Max(state => state.Y);
        }

        Assert.True(Widest(oncoming: false, speed: 9) > 1.7);
        Assert.True(Widest(oncoming: true, speed: 11) < 0.5);
        Assert.True(Widest(oncoming: true, speed: 0) > 1.7);
    }

    [Fact]
    public void Does_not_step_into_the_oncoming_lane_for_a_tailgater()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, limit: 10, oncoming: true), 9.9);
        drive.Cars.Add(Car.Steady(1, -4.2, 0, 9.9));

        drive.For(8).AssertCalm();

        Assert.InRange(drive.Driven.Max(state => state.Y), 0, 0.5);
    }

    [Fact]
    public void Gets_round_a_parked_car_from_rest_close_behind_it()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, oncoming: true), 0);
        drive.Cars.Add(Car.Steady(1, Nose + 7 + 2.25, -0.3, 0));

        drive.For(12).AssertCalm();

        Assert.True(drive.Ego.X > 40 && drive.Clearance > 0.1, $"at {drive.Ego.X}");
    }

    [Fact]
    public void Waits_for_oncoming_traffic_and_then_gets_round_a_parked_car()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, oncoming: true), 10);
        drive.Cars.Add(Car.Steady(1, 50, 0, 0));
        drive.Cars.AddRange(Enumerable.Range(0, 8).Select(i => Car.Steady(10 + i, 60 + (20 * i), 3.3, 10, Math.PI)));

        drive.For(30).AssertCalm();

        Assert.True(drive.Ego.X > 70 && drive.Clearance > 0.1, $"at {drive.Ego.X}");
    }

    [Theory]
    [InlineData(60, 9, 10, 0, 3, 0)]
    [InlineData(130, 7, 8, 15, 18, 3.5)]
    [InlineData(100, 14, 14.1, 4, 8, 0)]
    public void Meets_a_goal_of_place_time_and_speed(double x, double from, double until, double slowest, double fastest, double y)
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 12);
        drive.Goal = new Goal
        {
            Parts = GoalParts.Place | GoalParts.Time | GoalParts.Speed | GoalParts.Heading,
            MinDistance = 50 + x - 1.1,
            MaxDistance = 50 + x + 1.1,
            MinOffset = y - 0.8,
            MaxOffset = y + 0.8,
            From = from,
            Until = until,
            MinSpeed = slowest,
            MaxSpeed = fastest,
            MinHeading = -0.08,
            MaxHeading = 0.08,
        };

        drive.For(until + 0.1).AssertCalm();

        Assert.Contains(drive.Driven,
            state => state.Time >= from - 1e-9 && Math.Abs(state.X + 1.42272 - x) <= 1.1 && Math.Abs(state.Y - y) <= 0.8
            && state.Speed >= slowest && state.Speed <= fastest && Math.Abs(state.Heading) <= 0.08);
        Assert.Equal(GoalStatus.Planned, drive.Results[(int)(10 * from) - 20].Goal);
    }

    [Fact]
    public void The_last_state_can_still_brake_for_a_wall_beyond_the_horizon()
    {
        var drive = new TestDrive(Roads.Straight(), 30, PlannerConfig.Default with { FollowingTime = 0 }) { DesiredSpeed = 30 };
        drive.Cars.Add(Car.Steady(1, 235, 0, 0));

        drive.Plan();

        var last = drive.Trajectory[^1];
        Assert.True(last.X + Nose + (last.Speed * last.Speed / (2 * drive.Planner.Config.MaxBraking)) < 235 - 2.25);
    }
}
