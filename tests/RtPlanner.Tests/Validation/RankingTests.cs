namespace RtPlanner.Tests;

public class RankingTests
{
    private static readonly Verdict Clean = Verdict.Clean;

    /// <summary>From the best to the worst.</summary>
    private static readonly Standing[] Order =
    [
        new(Clean, Level.Nominal, false, false),
        new(Clean, Level.NoMargin, false, false),
        new(Clean, Level.NoMargin, false, IsCarriedOver: true),
        new(Clean, Level.NoComfort, false, false),
        new(Clean, Level.Nominal, MissesGoal: true, false),
        new(Clean, Level.NoMargin, false, IsCarriedOver: true) { Crowds = true },
        new(Clean, Level.NoFollowers, false, false),
        Emergency(Clean),
        new(Clean, Level.NoMargin, false, IsCarriedOver: true) { Tailgates = true },
        Emergency(Clean with { NearMiss = new Approach(0, 0.05, 0.05, 2, 5, false, Duty.Clear) }),
        new(Clean with { FollowerContact = Hit(2, 3), PressingContact = Hit(2, 3) }, Level.NoFollowers, false, false),
        Emergency(Clean with { FollowerContact = Hit(2, 3) }),
        new(Clean with { StopLine = new LineBreach(LineConduct.Overshot, 0, 1) }, Level.NoComfort, false, false),
        Emergency(Clean with { BrokenLimits = LimitKinds.Jerk }),
        Emergency(Clean with { IsIncomplete = true }),
        Emergency(Clean with { Contact = Hit(5, 3) }),
        Emergency(Clean with { Contact = Hit(1, 3) }),
        Emergency(Clean with { Departure = new Departure(10, 1, 0.5) }),
        Emergency(Clean with { Contact = Hit(1, 12) }),
    ];

    [Fact]
    public void Worse_harm_ranks_lower_whatever_else_a_trajectory_has()
    {
        for (int i = 0; i < Order.Length; i++)
        {
            for (int j = 0; j < Order.Length; j++)
            {
                Assert.True(Ranking.Prefers(Order[i], Order[j], promisedTime: -1) == i < j, $"{i} against {j}");
            }
        }
    }

    [Fact]
    public void A_touch_within_what_the_last_plan_promised_is_worse_than_any_contact_beyond_it()
    {
        var (soon, beyond) =
            (Emergency(Clean with { FollowerContact = Hit(3, 1) }), Emergency(Clean with { Contact = Hit(7, 14) }));

        Assert.True(Ranking.Prefers(soon, beyond, promisedTime: -1));
        Assert.True(Ranking.Prefers(beyond, soon, promisedTime: 6.9));
    }

    [Theory]
    [InlineData(0, false, false)]
    [InlineData(5, true, false)]
    [InlineData(5, false, true)]
    public void A_red_light_is_run_only_to_avoid_driving_into_something(double ownSpeed, bool fromBehind, bool isRun)
    {
        var runs = new Standing(Clean with { StopLine = new LineBreach(LineConduct.Run, 0, 30) }, Level.NoComfort, false, false);
        var stops = Emergency(Clean with { Contact = Hit(3, 5) with { OwnSpeed = ownSpeed, FromBehind = fromBehind } });

        Assert.Equal(
            (isRun, !isRun), (Ranking.Prefers(runs, stops, promisedTime: 7), Ranking.Prefers(stops, runs, promisedTime: 7)));
        Assert.False(Ranking.Prefers(Emergency(runs.Verdict with { Contact = Hit(3, 1) }), stops, promisedTime: -1));
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(1, false)]
    public void It_stands_rather_than_drive_into_something_if_the_other_driver_has_time_to_stop(double time, bool stands)
    {
        var isHit = Emergency(Clean with { Contact = Hit(time, 10) with { OwnSpeed = 0 } });
        var drivesIn = Emergency(Clean with { Contact = Hit(1.5, 1) });

        Assert.Equal(stands, Ranking.Prefers(isHit, drivesIn, promisedTime: -1));
    }

    private static Approach Hit(double time, double speed) => new(0, 0, 0.1, time, speed, false, Duty.Clear) { OwnSpeed = speed };

    private static Standing Emergency(in Verdict verdict) => new(verdict, Level.Braking, false, false);
}
