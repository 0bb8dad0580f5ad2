using static RtPlanner.Rig.Tests.Town;

namespace RtPlanner.Rig.Tests;

/// <summary>The ego drives east along y = −1.6 from x = −80, through a junction whose line is at x = −7.2.</summary>
public sealed class TripRefereeTests
{
    private static readonly TripRoute Eastwards = Route(WithLights, "WC CE");

    [Fact]
    public void A_lawful_drive_has_its_length_and_no_incident()
    {
        var summary = Judge(_ => 10);
        Assert.Equal(Verdicts.Solved, summary.Verdict);
        Assert.Equal(
            new TripFigures(0.1, 0, 0, 0, 0, 0), summary.Trip! with { Kilometres = Math.Round(summary.Trip.Kilometres, 6) });
    }

    [Theory]
    [InlineData(10, -40, 0, 1, 0)]
    [InlineData(5, -90, 10, 0, 1)]
    [InlineData(0, -90, 10, 0, 1)]
    public void A_collision_counts_once_and_is_at_fault_unless_the_ego_stands_or_is_hit_from_behind(
        double speed, double otherX, double otherSpeed, int atFault, int notAtFault)
    {
        var summary = Judge(_ => speed, time => Other("passenger", otherX + (otherSpeed * time), -1.6, otherSpeed, 5, 1.8));
        Assert.Equal((atFault, notAtFault), (summary.Trip!.CollisionsAtFault, summary.Trip.CollisionsNotAtFault));
        Assert.Equal(atFault > 0 ? Verdicts.Collision : Verdicts.Solved, summary.Verdict);
    }

    [Theory]
    [InlineData("pedestrian", 0.45, 10, 1)]
    [InlineData("bicycle", 0.45, 10, 1)]
    [InlineData("pedestrian", 0.55, 10, 0)]
    [InlineData("pedestrian", 0.45, 2.9, 0)]
    [InlineData("passenger", 0.45, 10, 0)]
    public void A_near_miss_is_a_close_and_quick_pass_of_somebody_unprotected(string kind, double gap, double speed, int count)
    {
        var summary = Judge(_ => speed, _ => Other(kind, -65, -1.6 - (Car.Width / 2) - gap - 0.25, 0, 0.5, 0.5));
        Assert.Equal(count, summary.Trip!.NearMisses);
        Assert.Equal(gap, summary.LeastClearance!.Value, 1e-6);
    }

    [Theory]
    [InlineData(4.0, 0)]
    [InlineData(4.1, 1)]
    public void Braking_is_hard_beyond_the_comfortable_limit(double braking, int count) =>
        Assert.Equal(count, Judge(time => Math.Max(0, 13 - (braking * time))).Trip!.HardBrakings);

    [Theory]
    [InlineData('r', Verdicts.RedLight, 1)]
    [InlineData('y', Verdicts.Solved, 0)]
    public void Crossing_the_line_on_red_fails_the_trip(char light, string verdict, int count) =>
        Assert.Equal(
            (verdict, count), Judge(_ => 10, light: light) is var summary ? (summary.Verdict, summary.RedLightBreaches) : default);

    [Theory]
    [InlineData(-2.6, Verdicts.Solved)]
    [InlineData(-2.8, Verdicts.OffRoad)]
    public void The_body_may_overhang_the_road_by_a_little(double y, string verdict) =>
        Assert.Equal(verdict, Judge(_ => 5, y: y).Verdict);

    private static Detection Other(string kind, double x, double y, double speed, double length, double width) =>
        new("other", kind, new Vec(x, y), 0, 0, speed, length, width, Indicators.None);

    private static DriveSummary Judge(
        Func<double, double> speed, Func<double, Detection>? other = null, char light = 'G', double y = -1.6)
    {
        var (referee, tracker, x) = (new TripReferee(Eastwards, Car.Chassis), new Tracker(WithLights), -80.0);
        for (int step = 0; step <= 100; x += speed(step++ / 10.0) / 10)
        {
            tracker.Update(default, other is null ? [] : [other(step / 10.0)]);
            referee.Watch(new DrivenState(step, new Vec(x, y), 0, speed(step / 10.0), 0), tracker.Users, Lights(_ => light));
        }

        return referee.Summarise("trip", (Verdicts.Solved, ""), 0);
    }
}
