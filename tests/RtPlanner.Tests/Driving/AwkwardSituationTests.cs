namespace RtPlanner.Tests;

/// <summary>Situations that users of motion planners often report as faults.</summary>
public class AwkwardSituationTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    public void Repeated_points_give_the_plan_of_the_clean_path(double apart)
    {
        var clean = Roads.Bends(2, 0, (40, 0), (60, 0.02), (200, 0));
        var (first, second) = (new TestDrive(clean, 10),
            new TestDrive([.. clean.SelectMany(p => new[] { p, p with { Y = p.Y + apart }, p with { X = p.X - apart } })], 10));

        Assert.Equal(first.Plan(), second.Plan() with { Work = first.Results[0].Work });
        Assert.Equal(first.Trajectory, second.Trajectory);
    }

    [Fact]
    public void A_curve_of_points_30_m_apart_is_driven_smoothly_on_the_road()
    {
        var drive = new TestDrive(Roads.Bends(30, 0, (60, 0), (240, 0.008), (300, 0)), 12).For(20);

        drive.AssertCalm();
        Assert.True(drive.Driven.Min(state => state.Speed) > 10);
        Assert.True(drive.Driven.Max(state => Math.Abs(state.Curvature)) < 0.02);
    }

    [Fact]
    public void A_straight_of_two_points_is_driven_straight()
    {
        var drive = new TestDrive(Roads.Straight(), 10).For(5);

        drive.AssertCalm();
        Assert.All(drive.Driven, state => Assert.InRange(state.Y, -1e-6, 1e-6));
    }

    [Fact]
    public void A_car_on_the_other_leg_of_a_U_turn_does_not_block_this_one()
    {
        var road = Roads.Bends(0.5, 0, (140, 0), (7 * Math.PI, 1 / 7.0), (200, 0));
        var (alone, drive) = (new TestDrive(road, 10).For(6), new TestDrive(road, 10));
        drive.Cars.Add(Car.Steady(1, 30, 14, 0, Math.PI));

        drive.For(6).AssertCalm();

        Assert.Equal(alone.Ego.X, drive.Ego.X, 0.01);
        Assert.InRange(drive.Ego.Y, -0.5, 0.5);
    }

    [Fact]
    public void A_car_at_the_crossing_of_a_looping_route_blocks_only_the_crossing()
    {
        // The route crosses its own first leg at x = 45, some 110 m further on.
        var road = Roads.Bends(1, 0, (80, 0), (15 * 1.5 * Math.PI, 1 / 15.0), (200, 0));
        var drive = new TestDrive(road, 12);
        drive.Cars.Add(Car.Steady(1, 45, 12, 9, -Math.PI / 2));

        drive.For(6).AssertCalm();

        Assert.True(drive.Ego.X > 50);
    }

    [Fact]
    public void An_ego_that_is_nearer_to_the_other_leg_stays_on_its_own()
    {
        var road = Roads.Bends(0.5, 1, (140, 0), (3 * Math.PI, 1 / 3.0), (200, 0));
        var drive = new TestDrive(road, 8) { Ego = { Y = 3.4 } }.For(4);

        Assert.All(drive.Results, result => Assert.Equal(Level.Nominal, result.Level));
        Assert.True(drive.Ego.X > 25 && Math.Abs(drive.Ego.Y) < 1);
    }

    [Theory]
    [InlineData(0.12)]
    [InlineData(2)]
    [InlineData(6)]
    public void Stands_behind_a_car_at_rest_and_pulls_away_when_it_does(double gap)
    {
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Cars.Add(new Car(1, t => (3.677 + gap + 2.25 + (0.75 * Math.Pow(Math.Max(t - 10, 0), 2)), 0, 0)));

        drive.For(9);
        Assert.Equal(0, drive.Ego.X, 1e-6);
        drive.For(5).AssertCalm();

        Assert.True(drive.Ego.Speed > 3, $"speed {drive.Ego.Speed}");
    }

    [Fact]
    public void Comes_to_a_full_stop_behind_a_standing_car()
    {
        var drive = new TestDrive(Roads.Straight(), 13);
        drive.Cars.Add(Car.Steady(1, 80, 0, 0));

        double stopped = drive.For(14).Ego.X;
        drive.For(5).AssertCalm();

        Assert.Equal(stopped, drive.Ego.X, 1e-6);
        Assert.InRange(drive.Clearance, 1, 5);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 0.3)]
    [InlineData(-0.8, 0)]
    public void Pulls_away_from_rest_off_the_centre_line(double offset, double heading)
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 0) { Ego = { Y = offset, Heading = heading } }.For(8);

        drive.AssertCalm();
        Assert.True(drive.Ego.Speed > 8 && Math.Abs(drive.Ego.Y) < 0.1, $"speed {drive.Ego.Speed}, offset {drive.Ego.Y}");
    }

    [Fact]
    public void Is_led_back_from_above_the_speed_limit()
    {
        var drive = new TestDrive(Roads.Straight(limit: 14), 24) { Ego = { Acceleration = 1 } }.For(8);

        drive.AssertCalm();
        Assert.InRange(drive.Ego.Speed, 13, 14);
    }

    [Fact]
    public void Is_led_back_from_inside_the_clearance_of_a_car_alongside()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 12) { DesiredSpeed = 12 };
        drive.Cars.Add(Car.Steady(1, 1, 0.805 + 0.9 + 0.08, 12));

        drive.For(5).AssertCalm();

        Assert.True(Car.Distance(drive.BodyAt(drive.Ego), drive.Cars[0].CornersAt(drive.Ego.Time)) > 0.4);
    }

    [Fact]
    public void Drops_back_gently_from_inside_the_following_gap()
    {
        var drive = new TestDrive(Roads.Straight(), 12);
        drive.Cars.Add(Car.Steady(1, 3.677 + 1 + 2.25, 0, 12));

        drive.For(12).AssertCalm();

        Assert.InRange(drive.Driven.Min(state => state.Acceleration), -2.5, -0.1);
        Assert.True(drive.Cars[0].At(12).X - 2.25 - drive.Ego.X - 3.677 > 11.5);
    }

    [Fact]
    public void Is_led_back_from_over_the_edge_of_the_road()
    {
        var drive = new TestDrive(Roads.Straight(), 10) { Ego = { Y = -1.3, Heading = -0.03 } }.For(5);

        Assert.All(drive.Results, result => Assert.Equal(Level.Nominal, result.Level));
        Assert.InRange(drive.Ego.Y, -0.2, 0.2);
    }

    [Fact]
    public void The_heading_does_not_jump_at_pi()
    {
        var drive = new TestDrive(Roads.Bends(1, 0, (20, 0), (200, 1 / 40.0), (200, 0)), 9);
        for (int i = 0; i < 170; i++)
        {
            drive.Ego.Heading = Math.IEEERemainder(drive.Ego.Heading, Math.Tau);
            drive.For(0.1).AssertDrivable(drive.Trajectory);
        }

        drive.AssertOnRoad();
        Assert.True(drive.Ego.Heading < 0);
        Assert.All(drive.Results, result => Assert.Equal(Level.Nominal, result.Level));
    }

    [Fact]
    public void A_turn_that_the_car_can_just_take_is_taken_slowly()
    {
        // These wheels turn the rear axle on 4.72 m at the least, and the nose then sweeps 6.64 m: the lane has 5.2 ± 1.75 m.
        var config = PlannerConfig.Default with { MaxSteering = 0.5 };
        var drive = new TestDrive(Roads.Bends(0.5, 0, (60, 0), (5.2 * Math.PI, 1 / 5.2), (200, 0)), 10, config).For(16);

        drive.AssertCalm();
        Assert.Equal(Math.PI, drive.Ego.Heading, 0.05);
        Assert.True(drive.Driven.Where(state => Math.Abs(state.Curvature) > 0.18).Max(state => state.Speed) < 5);
    }

    [Theory]
    [InlineData(5, 3)]
    [InlineData(6, 2.8)]
    [InlineData(8, 2.7)]
    public void A_narrow_corner_is_taken_without_a_change_of_level(double radius, double width)
    {
        var road = Roads.Bends(0.5, 0, (50, 0), (radius * Math.PI / 2, 1 / radius), (200, 0));
        var drive = new TestDrive([.. road.Select(p => p with { Left = width / 2, Right = width / 2 })], 8).For(14);

        drive.AssertCalm();
        Assert.True(drive.Ego.Y > 20);
    }

    [Fact]
    public void Stops_before_a_turn_that_it_cannot_take()
    {
        var config = PlannerConfig.Default with { MaxSteering = 0.2 };
        var drive = new TestDrive(Roads.Bends(0.5, 0, (80, 0), (6 * Math.PI, 1 / 6.0), (200, 0)), 10, config).For(20);

        drive.AssertOnRoad();
        Assert.InRange(drive.Ego.Speed, 0, 0.2);
        Assert.True(drive.Ego.X > 45);
    }

    [Fact]
    public void Stops_before_the_end_of_the_road()
    {
        var drive = new TestDrive(Roads.Straight(end: 150), 20) { DesiredSpeed = 20 }.For(20);

        drive.AssertCalm();
        Assert.Equal(0, drive.Ego.Speed);
        Assert.InRange(drive.BodyAt(drive.Ego).Max(corner => corner.X), 145, 150);
    }

    [Fact]
    public void Says_that_a_goal_behind_it_is_out_of_reach()
    {
        var drive = new TestDrive(Roads.Straight(), 10)
        {
            Goal = { Parts = GoalParts.Place,
            MinDistance = 20,
            MaxDistance = 30,
            MinOffset = -1,
            MaxOffset = 1 },
        };

        var result = drive.Plan();

        Assert.Equal((Outcome.Optimal, GoalStatus.OutOfReach), (result.Outcome, result.Goal));
        Assert.Contains("the goal is out of reach", drive.Reasons[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_car_that_cuts_in_within_the_braking_distance_is_an_emergency_that_names_it()
    {
        var drive = new TestDrive(Roads.Straight(), 25);
        drive.Cars.Add(Car.Steady(3, 200, 0, 25));
        drive.Cars.Add(new Car(7, t => (16 + (5 * t), Math.Max(2.4 - (4 * t), 0), 0)));

        var result = drive.Plan();

        Assert.Equal((Outcome.Emergency, Level.Braking, Cause.Infeasible, 7),
            (result.Outcome, result.Level, result.Cause, result.Threat));
        Assert.Equal([7], drive.Planner.Conflict.ToArray());
        Assert.Equal(-drive.Planner.Config.MaxBraking, drive.Trajectory[4].Acceleration);
        Assert.Contains("contact with 7", drive.Reasons[0], StringComparison.Ordinal);
        drive.AssertDrivable(drive.Trajectory);
    }
}
