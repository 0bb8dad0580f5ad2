namespace RtPlanner.Tests;

public class PassingRoomTests
{
    [Theory]
    [InlineData(ObstacleType.Parked, 4.5, 1.8, 0, 0.5)]
    [InlineData(ObstacleType.Unknown, 4.5, 1.8, 0.5, 0.5)]
    [InlineData(ObstacleType.Pedestrian, 0.5, 0.5, 1.2, 1)]
    [InlineData(ObstacleType.Unknown, 0.6, 0.6, 0, 1)]
    [InlineData(ObstacleType.Cyclist, 3, 1.2, 4, 1.5)]
    [InlineData(ObstacleType.Unknown, 1.8, 0.6, 4, 1.5)]
    public void At_town_speed_it_leaves_the_room_of_the_type_or_of_the_size(
        ObstacleType type, double length, double width, double speed, double room)
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, limit: 13.9, oncoming: true), 13);
        drive.Cars.Add(Car.Steady(1, 60, -1, speed) with { Type = type, Length = length, Width = width });

        drive.For(10);

        Assert.True(drive.Ego.X > drive.Cars[0].At(10).X + 5);
        Assert.InRange(drive.Clearance, room, room + 0.7);
        Assert.DoesNotContain(drive.Results, result => result.Level >= Level.NoComfort);
    }

    [Theory]
    [InlineData(ObstacleType.Pedestrian, 0.5, -1.2, 1)]
    [InlineData(ObstacleType.Parked, 1.8, -1.3, 0.5)]
    public void Without_that_room_it_slows_down(ObstacleType type, double width, double y, double room)
    {
        var drive = new TestDrive(Roads.Straight(limit: 13.9), 13);
        y += type == ObstacleType.Pedestrian ? 0.6 : 0;
        drive.Cars.Add(Car.Steady(1, 70, y, 0) with { Type = type, Length = 2 * width, Width = width });

        drive.For(16);

        Assert.True(drive.Ego.X > 80, $"at {drive.Ego.X}");
        Assert.All(drive.Driven, state => Assert.True(
            Car.Distance(drive.BodyAt(state), drive.Cars[0].CornersAt(0)) >= 0.1 + ((room - 0.1) * Math.Min(state.Speed / 8, 1))
                - 0.05,
            $"{state.Speed} m/s at {Car.Distance(drive.BodyAt(state), drive.Cars[0].CornersAt(0))} m"));
        Assert.True(drive.Driven.Min(state => state.Speed) < 8);
    }

    [Fact]
    public void It_gives_up_comfort_rather_than_keep_to_a_plan_that_would_brush_past_a_pedestrian()
    {
        var drive = new TestDrive(Roads.Straight(limit: 13.9), 13).For(1);
        drive.Cars.Add(Car.Steady(1, drive.Ego.X + 22, -1.3, 0) with { Type = ObstacleType.Pedestrian, Length = 0.5, Width = 0.5 });

        drive.For(5);

        Assert.DoesNotContain(drive.Results, result => result.Outcome == Outcome.Emergency);
        Assert.DoesNotContain(
            drive.Driven, state => state.Speed > 7 && Car.Distance(drive.BodyAt(state), drive.Cars[0].CornersAt(0)) < 0.6);
    }

    [Fact]
    public void It_stays_behind_a_cyclist_where_the_road_is_too_narrow_to_overtake()
    {
        var drive = new TestDrive(Roads.Straight(), 8);
        drive.Cars.Add(Car.Steady(1, 30, -1.3, 5) with { Type = ObstacleType.Cyclist, Length = 1.8, Width = 0.6 });

        drive.For(14).AssertCalm();

        Assert.True(drive.Clearance > 3);
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(4.8, 1)]
    [InlineData(5.6, 1)]
    [InlineData(3.5, -1)]
    [InlineData(5, -1)]
    public void It_gives_way_to_a_pedestrian_who_crosses_and_does_not_swerve_round_them(double inLaneAt, int way)
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1, limit: 13.9, oncoming: true), 13.8);
        drive.Cars.Add(Car.Steady(1, 70, -1.4 * way * inLaneAt, 1.4, way * Math.PI / 2) with { Length = 0.5, Width = 0.5 });

        drive.For(12).AssertCalm();

        var level = drive.Driven.First(state => state.X + Judge.Nose > 69.75);
        Assert.True(way * (drive.Cars[0].At(level.Time).Y - level.Y) > 1.8);
        Assert.InRange(drive.Driven.Max(state => state.Y), 0, 0.5);
    }

    [Theory]
    [InlineData(ObstacleType.Pedestrian, 1.5)]
    [InlineData(ObstacleType.Cyclist, 4.5)]
    public void It_brakes_hard_rather_than_dash_across_just_ahead_of_someone(ObstacleType type, double speed)
    {
        // Holding its speed, the ego's rear would be by 0.2 s before they reach its flank.
        var drive = new TestDrive(Roads.Straight(limit: 13.9), 12);
        double passed = (20 + 0.3 + drive.Planner.Config.RearOverhang) / 12;
        drive.Cars.Add(Car.Steady(1, 20, -1.1 - (speed * (passed + 0.2)), speed, Math.PI / 2) with
        {
            Type = type,
            Length = 0.6,
            Width = 0.6,
        });

        drive.For(8);

        var level = drive.Driven.First(state => state.X + Judge.Nose > 19.7);
        Assert.True(drive.Cars[0].At(level.Time).Y > level.Y + 1);
        Assert.DoesNotContain(drive.Results, result => result.Outcome == Outcome.Emergency);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.7)]
    [InlineData(1.1)]
    public void A_pedestrian_who_stops_while_leaving_the_lane_is_not_touched(double stopsAtY)
    {
        var drive = new TestDrive(Roads.Straight(limit: 13.9), 11);
        for (double y = -4.5; drive.Ego.Time < 9; y = Math.Min(y + 0.14, stopsAtY))
        {
            var (from, now, speed) = (y, drive.Ego.Time, y < stopsAtY ? 1.4 : 0);
            drive.Cars.Clear();
            drive.Cars.Add(new Car(1, t => (55, from + (speed * (t - now)), Math.PI / 2)) { Length = 0.5, Width = 0.5 });
            drive.For(0.1);
            Assert.True(Car.Distance(drive.BodyAt(drive.Ego), drive.Cars[0].CornersAt(now)) > 0.1);
        }

        Assert.DoesNotContain(drive.Results, result => result.Outcome == Outcome.Emergency);
    }
}
