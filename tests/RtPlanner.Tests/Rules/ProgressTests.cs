namespace RtPlanner.Tests;

/// <summary>It gets there, and says what holds it up when it cannot.</summary>
public class ProgressTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void With_the_way_free_it_always_gets_going(string vehicle)
    {
        for (int seed = 0; seed < Checkout.Cases(8); seed++)
        {
            var random = new Random(seed);
            var config = Fleet.Config(vehicle);
            config.ComfortAcceleration *= random.Between(0.25, 1);
            config.ComfortJerk *= random.Between(0.25, 1);
            double limit = random.Between(1.5, 20);
            var drive = new TestDrive(Roads.Straight(limit: limit), 0, config) { Ego = { Y = random.Between(-0.3, 0.3) } }.For(6);

            Assert.True(
                drive.Ego.Speed > Math.Min(limit / 2, 2 * config.ComfortAcceleration), $"seed {seed}: {drive.Ego.Speed} m/s");
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_passes_what_is_parked_at_any_speed_limit(string vehicle)
    {
        for (int seed = 0; seed < Checkout.Cases(4); seed++)
        {
            var random = new Random(seed);
            var config = Fleet.Config(vehicle);
            double limit = random.Between(2.5, 14), speed = seed % 2 * Math.Min(limit, config.MaxSpeed) * 0.8;
            double x = config.Length - config.RearOverhang + 2.25 + (random.Between(2, 4) * config.Length) + (speed * speed / 2);
            var drive = new TestDrive(Roads.Straight(lanesLeft: 1, limit: limit, oncoming: true), speed, config);
            drive.Cars.Add(Car.Steady(1, x, random.Between(-1, 0), 0));

            while (drive.Ego.Time < 30 && drive.Ego.X < x + 5)
            {
                drive.For(1);
            }

            Assert.True(drive.Ego.X >= x + 5, $"seed {seed}: at {drive.Ego.X} of {x} m, limit {limit}: {drive.Reasons[^1]}");
            Assert.DoesNotContain(drive.Results, result => result.Level >= Level.NoComfort);
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_waits_for_oncoming_traffic_where_it_can_still_pull_out_and_then_passes(string vehicle)
    {
        for (int seed = 0; seed < Checkout.Cases(3); seed++)
        {
            var random = new Random(seed);
            var config = Fleet.Config(vehicle);
            double limit = random.Between(4, 7), x = (4 * config.Length) + (limit * limit), first = x + random.Between(20, 110);
            var drive = new TestDrive(Roads.Straight(lanesLeft: 1, limit: limit, oncoming: true), 0.9 * limit, config);
            drive.Cars.AddRange([Car.Steady(1, x, -0.3, 0), Car.Steady(2, x + 9, -0.3, 0)]);
            drive.Cars.AddRange(Enumerable.Range(0, 3).Select(i => Car.Steady(10 + i, first + (35 * i), Roads.Lane, 9, Math.PI)));

            while (drive.Ego.Time < 50 && drive.Ego.X < x + 20)
            {
                drive.For(1);
            }

            Assert.True(drive.Ego.X >= x + 20, $"seed {seed}: at {drive.Ego.X} of {x} m: {drive.Reasons[^1]}");
            Assert.DoesNotContain(drive.Results, result => result.Level >= Level.NoComfort);
        }
    }

    [Theory]
    [InlineData("car", 10, 4.5)]
    [InlineData("bus", 14, 3)]
    public void It_overtakes_a_slow_cyclist_on_an_empty_road(string vehicle, double limit, double speed)
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, limit: limit, oncoming: true), speed, Fleet.Config(vehicle));
        drive.Cars.Add(Car.Steady(1, 30, -0.8, speed) with { Type = ObstacleType.Cyclist, Length = 1.8, Width = 0.6 });

        drive.For(22);

        Assert.True(drive.Ego.X > drive.Cars[0].At(22).X + 10);
        Assert.True(drive.Clearance > 1);
    }

    [Theory]
    [InlineData("car")]
    [InlineData("shuttle")]
    public void It_waits_for_a_gap_short_of_the_end_of_its_lane_and_then_takes_it(string vehicle)
    {
        var lane = Roads.Straight()[0];
        var drive = new TestDrive(
            [lane with { Right = 5.25 }, lane with { X = 45, Right = 5.25 }, lane with { X = 46 }, lane with { X = 300 }], 4,
            Fleet.Config(vehicle))
        {
            Ego = { Y = -3.5 },
        };
        drive.Cars.AddRange(Enumerable.Range(-8, 16).Select(i => Car.Steady(20 + i, 7 * i, 0, 5)));

        drive.For(38);

        Assert.True(drive.Ego.X > 50, $"at {drive.Ego.X}, {drive.Ego.Y}: {drive.Reasons[^1]}");
    }

    [Fact]
    public void It_moves_up_in_a_queue()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, oncoming: true), 0);
        drive.Cars.Add(Car.Steady(1, Judge.Nose + 7.5 + 2.25, 0, 0) with { Type = ObstacleType.Vehicle });

        drive.For(10).AssertCalm();

        Assert.InRange(drive.Clearance, 2, 4.5);
        Assert.Equal((Blockage.Obstacle, 1), (drive.Results[^1].Blocked, drive.Results[^1].Blocker));
    }

    [Fact]
    public void It_changes_lanes_into_dense_traffic_before_its_own_lane_ends()
    {
        var lane = Roads.Straight()[0];
        var drive = new TestDrive(
            [lane with { Right = 5.25 }, lane with { X = 180, Right = 5.25 }, lane with { X = 200 }, lane with { X = 900 }], 10)
        {
            Ego = { Y = -3.5 },
        };
        drive.Cars.AddRange(
            Enumerable.Range(-4, 12).Select(i => Car.Steady(10 + i, 1 + (18 * i), 0, 10) with { Marks = ObstacleMarks.Vouched }));

        drive.For(22);

        Assert.True(drive.Ego.X > 200 && Math.Abs(drive.Ego.Y) < 0.5 && drive.Clearance > 0.4, $"at {drive.Ego.X}, {drive.Ego.Y}");
        Assert.DoesNotContain(drive.Results, result => result.Level >= Level.NoComfort);
    }

    [Theory]
    [InlineData("car", 8)]
    [InlineData("car", 70)]
    [InlineData("bus", 40)]
    public void It_stops_at_a_goal_and_stays(string vehicle, double distance)
    {
        var config = Fleet.Config(vehicle);
        double centre = (config.Length / 2) - config.RearOverhang;
        var drive = new TestDrive(Roads.Straight(), 0, config);
        drive.Goal = new Goal
        {
            Parts = GoalParts.Place | GoalParts.Speed,
            MinDistance = 50 + centre + distance - 0.5,
            MaxDistance = 50 + centre + distance + 0.5,
            MinOffset = -1,
            MaxOffset = 1,
        };

        drive.For(26).AssertCalm();

        Assert.Equal(distance, drive.Ego.X, 0.5);
        Assert.Equal((0, GoalStatus.Planned, Blockage.None), (drive.Ego.Speed, drive.Results[^1].Goal, drive.Results[^1].Blocked));
    }

    [Fact]
    public void It_says_what_blocks_it()
    {
        var atLine = new TestDrive(Roads.Straight(), 0) { StopLines = [new StopLine { Id = 8, Distance = 55, Until = 99 }] };
        var atEnd = new TestDrive(Roads.Straight(end: 5), 0);
        var atCorner = new TestDrive(
            Roads.Bends(0.5, 0, (45, 0), (6 * Math.PI, 1 / 6.0), (200, 0)), 5, PlannerConfig.Default with { MaxSteering = 0.2 });

        Assert.Equal((Blockage.StopLine, 8), (atLine.Plan().Blocked, atLine.Results[0].Blocker));
        Assert.Contains("blocked by stop line 8", atLine.Reasons[0], StringComparison.Ordinal);
        Assert.Equal(Blockage.RoadEnd, atEnd.Plan().Blocked);
        Assert.Equal(Blockage.Corner, atCorner.For(18).Results[^1].Blocked);
        Assert.Equal(Blockage.None, new TestDrive(Roads.Straight(), 0).Plan().Blocked);
    }
}
