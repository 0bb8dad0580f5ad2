namespace RtPlanner.Tests;

/// <summary>The friction and the gradient that a cycle is given, held against the forces on a body on a slope.</summary>
public class GripTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_drives_a_slippery_bend_calmly_and_stops_at_a_line_in_it(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 4))
        {
            double radius = variant.Between(55, 100), speed = variant.Speed(6, 12);
            var journey = variant.Start(Roads.Bends(2, 0, (140, 0), (1.5 * radius, 1 / radius), (150, 0)), speed);
            var drive = journey.Drive;
            (drive.Friction, drive.Gradient) = (variant.Between(0.15, 0.4), variant.Between(-0.06, 0.06));
            drive.StopLines = [new StopLine { Distance = 140 + radius, Until = double.PositiveInfinity }];

            while (!journey.IsAtRest && journey.Time < 90)
            {
                journey.Require(StepWithGrip(journey) <= Level.NoMargin, "it gave up comfort");
            }

            double left = 140 + radius - Roads.Against(drive.Path, drive.Ego.X, drive.Ego.Y).Along - journey.Config.Body.Front;
            journey.Require(journey.IsAtRest && left is > 0 and < 3, $"it is {left:0.0} m before the line");
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void An_emergency_stop_in_a_bend_leaves_the_grip_that_keeps_it_on_the_road(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 6))
        {
            double radius = variant.Between(55, 120), friction = variant.Between(0.15, 0.5);
            var journey = variant.Start(Roads.Bends(2, 0, (100, 0), (2.5 * radius, 1 / radius), (100, 0)), variant.Speed(8, 13));
            var drive = journey.Drive;
            (drive.Friction, drive.Gradient) = (friction, variant.Between(-0.05, 0.05));
            journey.Until(() => Math.Abs(drive.Ego.Heading) > 0.4, 60);

            // A wall across the road, too near for any stop.
            var (ego, ahead) = (drive.Ego, journey.Config.Body.Front + 1 + (journey.Speed * journey.Speed / (25 * friction)));
            var (x, y) = (ego.X + (ahead * Math.Cos(ego.Heading)), ego.Y + (ahead * Math.Sin(ego.Heading)));
            journey.Traffic.Add(Car.Steady(1, x, y, 0, ego.Heading) with { Length = 1, Width = 30 });

            StepWithGrip(journey);

            double most = journey.Trajectory.Max(state => Demand(state, drive.Gradient)) / friction;
            double hardest = -journey.Trajectory.Min(state => state.Acceleration);
            journey.Require(most > 0.85 || hardest > 0.8 * journey.Config.MaxBraking, $"it uses {most:0.00} of the grip");
            double widest = journey.Trajectory.SelectMany(drive.BodyAt)
                .Max(corner => Math.Abs(Roads.Against(drive.Path, corner.X, corner.Y).Offset));
            journey.Require(widest < (Roads.Lane / 2) + 0.03, $"it gets {widest:0.00} m from the path");
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_swerves_and_brakes_for_a_car_that_is_seen_late_within_one_circle(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 6))
        {
            double speed = variant.Speed(10, 20), friction = variant.Between(0.15, 0.5);
            var journey = variant.Start(Roads.Straight(lanesLeft: 1), speed);
            journey.Drive.Friction = friction;
            double stop = Math.Max(variant.HardStop(speed), speed * ((speed / (2 * 9.81 * friction)) + 0.3));
            journey.Traffic.Add(Car.Steady(1, journey.Front + 3 + (variant.Between(1.15, 1.6) * stop), 0, 0));

            while (journey.Time < 12 && journey.LeastGap > 0)
            {
                StepWithGrip(journey);
            }

            journey.RequireGap(0.05);
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void Friction_that_falls_in_a_bend_slows_it_down_on_the_road(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 4))
        {
            double radius = variant.Between(55, 120);
            var journey = variant.Start(Roads.Bends(2, 0, (100, 0), (4 * radius, 1 / radius), (50, 0)), variant.Speed(8, 13));
            var drive = journey.Drive;
            journey.Until(() => Math.Abs(drive.Ego.Heading) > 0.4, 60);
            drive.Friction = Math.Max(Demand(drive.Ego, 0) / variant.Between(0.65, 0.85), 0.05);

            for (int cycle = 0; cycle < 120; cycle++)
            {
                journey.Require(StepWithGrip(journey) < Level.Braking, "it has no plan");
            }

            journey.Require(drive.Results[^1].Level == Level.Nominal && journey.Speed > 2, "it has not recovered");
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.15)]
    public void Uphill_a_bus_slows_to_the_speed_that_its_power_holds(double gradient)
    {
        var config = Fleet.Config("bus");
        var journey = new Journey($"gradient {gradient}", Roads.Straight(3000), 16, config);
        journey.Drive.Gradient = gradient;

        journey.For(60);

        double held = config.MaxPower / (9.81 * Math.Sin(Math.Atan(gradient)));
        journey.Require(journey.Speed > 0.9 * held && journey.Speed < 1.05 * held, $"its power holds {held:0.0} m/s");
        journey.Require(journey.Drive.Results.All(result => result.Level < Level.Braking), "it had no plan");
    }

    [Fact]
    public void Downhill_the_brakes_have_the_slope_to_overcome()
    {
        var drive = new TestDrive(Roads.Straight(), 20) { Gradient = -0.2 };
        drive.Cars.Add(Car.Steady(1, 20, 0, 0));

        drive.Plan();

        double expected = PlannerConfig.Default.MaxBraking - (9.81 * Math.Sin(Math.Atan(0.2)));
        Assert.Equal(expected, -drive.Trajectory.Min(state => state.Acceleration), 0.01);
    }

    [Fact]
    public void A_dry_road_changes_nothing_in_a_calm_drive()
    {
        VehicleState End(double friction) =>
            new TestDrive(Roads.Bends(2, 0, (60, 0), (60, 0.02), (200, 0)), 12) { Friction = friction }.For(10).Ego;

        Assert.Equal(End(0), End(1));
    }

    [Theory]
    [InlineData(0.05, -0.4)]
    [InlineData(0.05, 0.4)]
    public void A_slope_that_the_tyres_cannot_hold_has_no_plan(double friction, double gradient)
    {
        var drive = new TestDrive(Roads.Straight(), 10, Fleet.Config("bus")) { Friction = friction, Gradient = gradient };

        drive.For(2);

        Assert.All(drive.Results, result => Assert.Equal(Level.Braking, result.Level));
        Assert.True(drive.Ego.Speed <= 10);
    }

    /// <summary>The force that the tyres must bear, over the force that presses them on the road.</summary>
    private static double Demand(VehicleState state, double gradient)
    {
        var (sin, cos) = Math.SinCos(Math.Atan(gradient));
        return double.Hypot(state.Acceleration + (9.81 * sin), state.Curvature * state.Speed * state.Speed) / (9.81 * cos);
    }

    /// <summary>One cycle, all of whose trajectory must lie within the friction circle.</summary>
    private static Level StepWithGrip(Journey journey)
    {
        var (drive, level) = (journey.Drive, journey.Step().Level);
        double most = journey.Trajectory.Max(state => Demand(state, drive.Gradient));
        journey.Require(most <= 1.011 * drive.Friction, $"it needs a friction of {most:0.000}, and has {drive.Friction:0.000}");
        return level;
    }
}
