namespace RtPlanner.Tests;

/// <summary>Each limit of the default car, with one trajectory just within it and one just beyond.</summary>
public class LimitCheckTests
{
    private static readonly Dictionary<string, Limit> Limits = new()
    {
        ["comfortable acceleration"] = new(true, LimitKinds.Acceleration, 2.3, a => Judge.Accelerate(5, t => a * Math.Min(t, 1))),
        ["comfortable braking"] = new(true, LimitKinds.Acceleration, 3.8, b => Judge.Accelerate(20, t => -b * Math.Min(t / 2, 1))),
        ["comfortable jerk"] = new(true, LimitKinds.Jerk, 3.8, j => Judge.Accelerate(10, t => -j * Math.Min(t, 0.2))),
        ["comfortable lateral acceleration"] =
            new(true, LimitKinds.LateralAcceleration, 4.2, l => Steer(20, t => l / 400 * Math.Min(t / 2, 1))),
        ["comfortable sideways jerk"] = new(true, LimitKinds.Jerk, 3.8, j => Steer(20, t => j / 400 * Math.Min(t, 0.5))),
        ["speed limit"] =
            new(true, LimitKinds.Speed, 25, v => Judge.Accelerate(24, t => (v - 24) * Math.Max(1 - Math.Abs(t - 1), 0))),
        ["acceleration"] = new(false, LimitKinds.Acceleration, 6, a => Judge.Accelerate(0, t => a * Math.Min(t, 1), 20)),
        ["braking"] = new(false, LimitKinds.Acceleration, 8, b => Judge.Accelerate(24, t => -b * Math.Min(t, 1))),
        ["jerk"] = new(false, LimitKinds.Jerk, 30, j => Judge.Accelerate(20, t => -j * Math.Min(t, 0.2))),
        ["lateral acceleration"] = new(false, LimitKinds.LateralAcceleration, 8, l => Steer(20, t => -l / 400 * Math.Min(t, 1))),
        ["power"] = new(false, LimitKinds.Acceleration, 80, p => Judge.Accelerate(40, t => t > 0 ? p / 40.1 : 0, 2)),
        ["top speed"] = new(false, LimitKinds.Speed, 50, v =>
            Judge.Accelerate(48.8, t => (v - 48.8) * Math.Max(1 - Math.Abs(t - 1.5) / 1.5, 0) / 1.5)),
        ["steering angle"] = new(false, LimitKinds.Steering, 1, d => Steer(0, t => Math.Tan(d * Math.Min(t / 4, 1)) / 2.57892)),
        ["steering rate"] = new(false, LimitKinds.Steering, 0.4, r => Steer(0, t => Math.Tan(r * Math.Min(t, 1)) / 2.57892)),
    };

    public static TheoryData<string> Names => [.. Limits.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Holds_a_trajectory_to(string name)
    {
        var (isComfort, kind, limit, drive) = Limits[name];
        double beyond = limit * (name == "power" ? 1.04 : name.Contains("lateral", StringComparison.Ordinal) ? 1.015 : 1.005);
        var road = new TestDrive(Roads.Straight(limit: 25), 0);

        var (within, over) = (Judge.Of(road, drive(limit)), Judge.Of(road, drive(beyond)));

        Assert.Equal(
            (LimitKinds.None, kind), isComfort ? (within.Discomfort, over.Discomfort) : (within.BrokenLimits, over.BrokenLimits));
        Assert.True(Judge.LevelOf(road, drive(beyond)) >= (isComfort ? Level.NoComfort : Level.Braking));
    }

    [Fact]
    public void Reversing_breaks_the_limits()
    {
        var reverses = Judge.Cruise(0);
        reverses[9].Speed = -0.001;

        Assert.Equal(LimitKinds.Speed, Judge.Of(new TestDrive(Roads.Straight(), 0), reverses).BrokenLimits);
    }

    [Theory]
    [InlineData(0, 3.9, false)]
    [InlineData(0, 4.05, true)]
    [InlineData(0.1, 4.8, false)]
    [InlineData(0.1, 5, true)]
    [InlineData(-0.1, 2.85, false)]
    [InlineData(-0.1, 3.05, true)]
    public void Braking_and_steering_share_one_friction_circle(double gradient, double braking, bool slides)
    {
        // On the level, 3 m/s² sideways leave 3.88 of the 4.9. A slope of 10% leaves 3.85, and adds or takes 0.98.
        double Speed(double t) => 32 - (braking * (t < 1 ? t * t / 2 : t - 0.5));
        var drive = new TestDrive(Roads.Straight(), 0) { Friction = 0.5, Gradient = gradient };
        var states = Judge.Drive(32, t => -braking * Math.Min(t, 1), t => 3 * Math.Min(t, 1) / Speed(t) / Speed(t));

        var verdict = Judge.Of(drive, states);

        Assert.Equal(slides ? LimitKinds.Acceleration | LimitKinds.LateralAcceleration : LimitKinds.None, verdict.BrokenLimits);
    }

    [Theory]
    [InlineData(52.5, LimitKinds.Speed)]
    [InlineData(52.7, LimitKinds.None)]
    public void A_speed_limit_begins_at_the_front_axle(double begins, LimitKinds discomfort)
    {
        // The front axle ends at 52.58 m.
        var road = Roads.Straight(limit: 25);
        var drive = new TestDrive([road[0], road[0] with { X = begins, SpeedLimit = 9 }, road[1]], 0);

        Assert.Equal(discomfort, Judge.Of(drive, Judge.Cruise(10)).Discomfort);
    }

    [Theory]
    [InlineData(9.9, LimitKinds.None)]
    [InlineData(11, LimitKinds.Speed)]
    public void A_speed_limit_ends_at_the_rear_axle(double ends, LimitKinds discomfort)
    {
        // It speeds up from 10 m on, and is over the tolerance 0.3 s later.
        var road = Roads.Straight(limit: 2.5);
        var drive = new TestDrive([road[0], road[0] with { X = ends, SpeedLimit = 25 }, road[1]], 0);

        Assert.Equal(discomfort, Judge.Of(drive, Judge.Accelerate(2.5, t => Math.Clamp(2 * (t - 4), 0, 2), 51)).Discomfort);
    }

    [Theory]
    [InlineData(0.6, LimitKinds.None)]
    [InlineData(0.8, LimitKinds.Acceleration)]
    public void A_start_beyond_comfort_must_come_back_at_the_jerk_limit(double delay, LimitKinds discomfort)
    {
        var states = Judge.Accelerate(24, t => Math.Min(-7 + (3.8 * Math.Max(t - delay, 0)), 0));

        Assert.Equal(discomfort, Judge.Of(new TestDrive(Roads.Straight(), 0), states).Discomfort);
    }

    [Theory]
    [InlineData(-0.5, LimitKinds.None)]
    [InlineData(0, LimitKinds.Speed)]
    public void A_start_above_the_speed_limit_must_slow_down(double acceleration, LimitKinds discomfort) =>
        Assert.Equal(discomfort,
            Judge.Of(new TestDrive(Roads.Straight(limit: 14), 0), Judge.Accelerate(20, _ => acceleration, 51)).Discomfort);

    [Theory]
    [InlineData(30, LimitKinds.None)]
    [InlineData(70, LimitKinds.Speed)]
    public void A_lower_limit_ahead_is_excused_only_if_comfortable_braking_cannot_meet_it(double ahead, LimitKinds discomfort)
    {
        // From 20 to 10 m/s takes 39.5 m at 3.8 m/s², and the braking takes 20 m to build up.
        var road = Roads.Straight(limit: 25);
        var drive = new TestDrive([road[0], road[0] with { X = ahead, SpeedLimit = 10 }, road[1]], 0);

        Assert.Equal(discomfort, Judge.Of(drive, Judge.Accelerate(20, t => -Math.Min(t, 1), 51)).Discomfort);
    }

    private sealed record Limit(bool IsComfort, LimitKinds Kind, double Value, Func<double, VehicleState[]> Drive);

    private static VehicleState[] Steer(double speed, Func<double, double> curvature) => Judge.Drive(speed, _ => 0, curvature);
}
