namespace RtPlanner.Tests;

public class JunctionTests
{
    [Theory]
    [InlineData(ObstacleMarks.None, false)]
    [InlineData(ObstacleMarks.Priority, true)]
    public void It_does_not_slip_across_just_ahead_of_traffic_that_has_priority(ObstacleMarks marks, bool waits)
    {
        // Driving on, the ego is clear of the crossing after 5.3 s, and the car gets there after 6.6 s.
        var drive = new TestDrive(Roads.Straight(), 10) { DesiredSpeed = 10 };
        drive.Cars.Add(Car.Steady(1, 50, -69, 10, Math.PI / 2) with { Marks = marks });

        drive.For(12).AssertCalm();

        Assert.Equal(waits, drive.Driven.First(state => state.X > 50).Time > 7);
    }

    [Theory]
    [InlineData("car", 12)]
    [InlineData("car", 0)]
    [InlineData("bus", 8)]
    [InlineData("shuttle", 5)]
    public void It_comes_to_rest_at_a_stop_sign_and_then_goes_on(string vehicle, double speed)
    {
        var config = Fleet.Config(vehicle);
        double line = 5 + (4 * speed);
        var drive =
            new TestDrive(Roads.Straight(), speed, config) { StopLines = [Line(line, StopLineKind.StopSign, config)] }.For(18);

        drive.AssertCalm();
        Assert.Contains(drive.Driven, state => state.Speed < 0.05 && line - state.X is > 0 and < 3);
        Assert.True(drive.Ego.X > line + 5, $"at {drive.Ego.X} of {line}");
    }

    [Theory]
    [InlineData(15, false)]
    [InlineData(30, false)]
    [InlineData(38, true)]
    [InlineData(70, true)]
    public void It_stops_for_amber_only_if_it_can_do_so_comfortably(double ahead, bool stops)
    {
        // From 13.8 m/s a comfortable stop takes 32 m.
        var drive = new TestDrive(Roads.Straight(limit: 13.9), 13.8) { StopLines = [Line(ahead, StopLineKind.Amber)] }.For(3);
        drive.StopLines = [Line(ahead, StopLineKind.Closed)];

        drive.For(8).AssertCalm();

        Assert.Equal(stops, drive.Ego.X < ahead);
    }

    [Fact]
    public void It_waits_before_a_stretch_to_keep_clear_until_it_can_leave_it()
    {
        var drive = new TestDrive(Roads.Straight(), 10)
        {
            StopLines = [Line(50, StopLineKind.KeepClear) with { EndDistance = 50 + Judge.Nose + 65 }],
        };
        drive.Cars.Add(
            new Car(1, t => (Judge.Nose + 71 + (0.5 * Math.Pow(Math.Max(t - 22, 0), 2)), 0, 0)) { Type = ObstacleType.Vehicle });

        drive.For(15);
        Assert.InRange(drive.Ego.X, 45, 50);
        Assert.Equal((Blockage.StopLine, 5), (drive.Results[^1].Blocked, drive.Results[^1].Blocker));

        drive.For(16).AssertCalm();
        Assert.True(drive.Ego.X > 70);
        Assert.DoesNotContain(drive.Driven, state => state.X is > 50 and < 69 && state.Speed < 0.3);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(0)]
    public void Slowing_for_a_corner_in_a_stretch_to_keep_clear_is_no_reason_to_wait(double speed)
    {
        var drive = new TestDrive(Roads.Bends(1, 0, (70, 0), (4 * Math.PI, 1 / 8.0), (200, 0)), speed)
        {
            StopLines = [new StopLine { Id = 5, Kind = StopLineKind.KeepClear, Distance = 66, EndDistance = 100, Until = 99 }],
        };

        drive.For(16);

        Assert.True(drive.Ego.Y > 30, drive.Reasons[^1]);
        Assert.DoesNotContain(drive.Driven, state => state.Time > 2 && state.Speed < 2);
    }

    [Fact]
    public void It_does_not_creep_into_a_stretch_to_keep_clear_while_it_waits_for_a_gap()
    {
        var drive = new TestDrive(Roads.Straight(), 10)
        {
            StopLines = [Line(50, StopLineKind.KeepClear) with { EndDistance = 50 + Judge.Nose + 65 }],
        };
        drive.Cars.AddRange(Enumerable.Range(0, 6).Select(
            i => Car.Steady(i, Judge.Nose + 57, 70 + (42 * i), 14, -Math.PI / 2) with { Marks = ObstacleMarks.Priority }));

        drive.For(26);

        Assert.True(drive.Ego.X > 65);
        Assert.DoesNotContain(drive.Driven, state => state.X > 50 && state.Time < 16);
    }

    [Fact]
    public void No_alternative_passes_a_line_or_enters_a_stretch_that_the_plan_keeps_clear()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, oncoming: true), 5)
        {
            StopLines = [Line(15, StopLineKind.KeepClear) with { EndDistance = 50 + Judge.Nose + 30 }],
            Alternatives = 3,
        };
        drive.Cars.Add(Car.Steady(1, Judge.Nose + 35, 0, 0) with { Type = ObstacleType.Vehicle });

        drive.Plan();

        Assert.True(drive.Trajectory[^1].X < 15);
        Assert.Empty(drive.Planner.Alternatives.ToArray());
    }

    [Theory]
    [InlineData(ObstacleType.Unknown, true)]
    [InlineData(ObstacleType.Vehicle, false)]
    public void It_joins_a_queue_and_does_not_pass_it_in_the_oncoming_lane(ObstacleType type, bool hasLight)
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, oncoming: true), 13)
        {
            StopLines = hasLight ? [Line(100, StopLineKind.Closed)] : [],
        };
        drive.Cars.AddRange(Enumerable.Range(0, 3).Select(i => Car.Steady(i, 100 - (7 * i), 0, 0) with { Type = type }));

        drive.For(16).AssertCalm();

        Assert.InRange(drive.Driven.Max(state => state.Y), 0, 0.3);
        Assert.InRange(drive.Clearance, 2, 4.5);
    }

    [Fact]
    public void A_slow_vehicle_joins_a_queue_whose_head_is_beyond_its_horizon()
    {
        var config = Fleet.Config("shuttle");
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, oncoming: true), 6, config)
        {
            StopLines = [Line(140, StopLineKind.Closed, config)],
        };
        drive.Cars.AddRange(Enumerable.Range(0, 12).Select(i => Car.Steady(i, 140 - (7 * i), 0, 0)));

        drive.For(22);

        Assert.InRange(drive.Driven.Max(state => state.Y), 0, 0.3);
        Assert.Equal((Blockage.Obstacle, 11), (drive.Results[^1].Blocked, drive.Results[^1].Blocker));
    }

    [Fact]
    public void It_does_not_pass_a_queue_in_a_lane_that_ends()
    {
        var lane = Roads.Straight(lanesLeft: 1)[0];
        var drive = new TestDrive(
            [lane, lane with { X = 110 }, lane with { X = 120, Left = 1.75 }, lane with { X = 600, Left = 1.75 }], 13);
        drive.Cars.AddRange(
            Enumerable.Range(0, 8).Select(i => Car.Steady(i, 70 + (7 * i), 0, 0) with { Type = ObstacleType.Vehicle }));

        drive.For(14).AssertCalm();

        Assert.InRange(drive.Driven.Max(state => state.Y), 0, 0.3);
    }

    [Theory]
    [InlineData(ObstacleMarks.None, Level.Nominal)]
    [InlineData(ObstacleMarks.Vouched, Level.NoFollowers)]
    public void A_follower_that_is_forecast_to_hit_is_named_and_degrades_the_plan_only_if_it_is_vouched_for(
        ObstacleMarks marks, Level level)
    {
        var drive = new TestDrive(Roads.Straight(), 10) { StopLines = [Line(35, StopLineKind.Closed)] };
        drive.Cars.Add(Car.Steady(2, -20, 0, 12) with { Marks = marks });

        var result = drive.Plan();

        Assert.Equal((level, 2), (result.Level, result.Threat));
        Assert.True(drive.Trajectory[^1].X < 35);
    }

    [Fact]
    public void It_does_not_steer_back_into_the_side_of_a_fast_follower_that_is_going_by()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 3) { Ego = { Y = 1.78 } };
        drive.Cars.Add(Car.Steady(2, -17, 0, 12));

        drive.For(4);

        Assert.True(drive.Clearance > 0);
        Assert.DoesNotContain(drive.Results, result => result.Outcome == Outcome.Emergency);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void It_waits_at_a_red_light_that_something_is_forecast_to_run_into_and_calls_that_no_plan(double speed)
    {
        double line = 0.5 + speed;
        var drive = new TestDrive(Roads.Straight(), speed) { StopLines = [Line(line, StopLineKind.Closed)] };
        drive.Cars.Add(Car.Steady(7, line + 1, -33, 6, Math.PI / 2));

        drive.For(3);

        Assert.All(drive.Results, result => Assert.Equal((Level.Braking, 7), (result.Level, result.Threat)));
        Assert.True(drive.Ego.Speed == 0 && drive.Ego.X < line);
    }

    private static StopLine Line(double ahead, StopLineKind kind, PlannerConfig? config = null) => new()
    {
        Id = 5,
        Distance = 50 + (config ?? PlannerConfig.Default).Body.Front + ahead,
        Until = double.PositiveInfinity,
        Kind = kind,
    };
}
