namespace RtPlanner.Tests;

public class RankingTests
{
    private static readonly Verdict Clean = Verdict.Clean;

    /// <summary>From the best to the worst.</summary>
    private static readonly Standing[] Order =
    [
        new(Clean, Level.Nominal),
        new(Clean, Level.NoMargin),
        new(Clean, Level.NoComfort),
        new(Clean, Level.Nominal) { MissesGoal = true },
        new(Clean, Level.NoComfort) { Needless = RuleKinds.PassingRoom },
        new(Clean, Level.NoFollowers),
        Emergency(Clean),
        new(Clean, Level.NoFollowers) { Needless = RuleKinds.Crossing },
        new(Clean, Level.NoComfort) { Needless = RuleKinds.SafeDistance },
        Emergency(Clean with { NearMiss = new Approach(0, 0.05, 0.05, 2, 5, false, Duty.Clear) }),
        new(Clean with { FollowerContact = Hit(2, 3), PressingContact = Hit(2, 3) }, Level.NoFollowers),
        Emergency(Clean with { FollowerContact = Hit(2, 3) }),
        new(Clean with { StopLine = new LineBreach(LineConduct.Overshot, 0, 1) }, Level.NoComfort),
        Emergency(Clean with { BrokenLimits = LimitKinds.Jerk }),
        Emergency(Clean with { IsIncomplete = true }),
        Emergency(Clean with { Contact = Hit(5, 3) }),
        Emergency(Clean with { Contact = Hit(1, 3) }),
        Emergency(Clean with { NearMiss = Hit(1, 12) with { Gap = 0.02 } }) with { Needless = RuleKinds.Crossing },
        Emergency(Clean with { Contact = Hit(1, 12) }),
        Emergency(Clean with { Departure = new Departure(10, 1, 0.5) }),
    ];

    [Fact]
    public void Worse_harm_ranks_lower_whatever_else_a_trajectory_has()
    {
        for (int i = 0; i < Order.Length; i++)
        {
            for (int j = 0; j < Order.Length; j++)
            {
                Assert.True(Prefers(Order[i], Order[j], promisedTime: -1) == i < j, $"{i} against {j}");
            }
        }
    }

    [Fact]
    public void Ties_are_transitive_among_harms_that_are_nearly_alike()
    {
        var all = Enumerable.Range(0, 40).Select(i => Emergency(Clean with { Contact = Hit(1, 10 + (0.03 * i)) })).ToArray();
        var triples = from a in all from b in all from c in all where Ties(a, b) && Ties(b, c) select (a, c);

        Assert.All(triples, pair => Assert.True(Ties(pair.a, pair.c)));
        Assert.True(Prefers(all[0], all[^1], promisedTime: -1));

        static bool Ties(Standing a, Standing b) => Ranking.Compare(a, b, new Stakes(-1)) == 0;
    }

    [Fact]
    public void A_touch_within_what_the_last_plan_promised_is_worse_than_any_contact_beyond_it()
    {
        var (soon, beyond) =
            (Emergency(Clean with { FollowerContact = Hit(3, 1) }), Emergency(Clean with { Contact = Hit(7, 14) }));

        Assert.True(Prefers(soon, beyond, promisedTime: -1));
        Assert.True(Prefers(beyond, soon, promisedTime: 6.9));
    }

    [Theory]
    [InlineData(0, false, false)]
    [InlineData(5, true, false)]
    [InlineData(5, false, true)]
    public void A_red_light_is_run_only_to_avoid_driving_into_something(double ownSpeed, bool fromBehind, bool isRun)
    {
        var runs = new Standing(Clean with { StopLine = new LineBreach(LineConduct.Run, 0, 30) }, Level.NoComfort);
        var stops = Emergency(Clean with { Contact = Hit(3, 5) with { OwnSpeed = ownSpeed, FromBehind = fromBehind } });

        Assert.Equal(
            (isRun, !isRun), (Prefers(runs, stops, promisedTime: 7), Prefers(stops, runs, promisedTime: 7)));
        Assert.False(Prefers(Emergency(runs.Verdict with { Contact = Hit(3, 1) }), stops, promisedTime: -1));
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(1, false)]
    public void It_stands_rather_than_drive_into_something_if_the_other_driver_has_time_to_stop(double time, bool stands)
    {
        var isHit = Emergency(Clean with { Contact = Hit(time, 10) with { OwnSpeed = 0 } });
        var drivesIn = Emergency(Clean with { Contact = Hit(1.5, 1) });

        Assert.Equal(stands, Prefers(isHit, drivesIn, promisedTime: -1));
    }

    private static bool Prefers(in Standing first, in Standing second, double promisedTime)
    {
        bool hasLines = first.Verdict.StopLine.Conduct == LineConduct.Run || second.Verdict.StopLine.Conduct == LineConduct.Run;
        return Ranking.Compare(first, second, new Stakes(promisedTime, hasLines)) < 0;
    }

    private static Approach Hit(double time, double speed) => new(0, 0, 0.1, time, speed, false, Duty.Clear) { OwnSpeed = speed };

    private static Standing Emergency(in Verdict verdict) => new(verdict, Level.Braking);
}
