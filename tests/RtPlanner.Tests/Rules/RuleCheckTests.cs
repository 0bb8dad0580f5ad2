namespace RtPlanner.Tests;

/// <summary>
/// Each rule's check, on a trajectory given by formulas: in a world where it keeps the rule, and in one where it does not.
/// </summary>
public class RuleCheckTests
{
    /// <summary>The ego's front after 5 s at 10 m/s.</summary>
    private const double LastFront = 50 + Judge.Nose;

    private static readonly Dictionary<string, (RuleKinds Rule, Level Level, Scene Make)> Cases = new()
    {
        ["braking"] = (RuleKinds.Comfort, Level.NoComfort, breaks =>
            (Road(), Judge.Drive(30, t => -Math.Min(3 * t, breaks ? 4.2 : 3.6), _ => 0))),
        ["speed limit"] = (RuleKinds.SpeedLimit, Level.NoComfort, breaks =>
            (Road(Roads.Straight(limit: breaks ? 9.5 : 10.1)), Cruise())),
        ["room beside a pedestrian"] = (RuleKinds.PassingRoom, Level.NoComfort, breaks =>
            (Road(Person(25, -Judge.HalfWidth - 0.25 - (breaks ? 0.4 : 1.05), 0)), Cruise())),
        ["room beside a car"] = (RuleKinds.PassingRoom, Level.NoMargin, breaks =>
            (Road(Car.Steady(1, 25, -Judge.HalfWidth - 0.9 - (breaks ? 0.2 : 0.55), 0)), Cruise())),
        ["lead"] = (RuleKinds.SafeDistance, Level.NoComfort, breaks =>
            (Road(Car.Steady(1, Judge.Nose + 2.25 + (breaks ? 6 : 12), 0, 10)), Cruise())),
        ["cut-in"] = (RuleKinds.SafeDistance, Level.NoComfort, breaks =>
            (Road(new Car(1, t => (14 + (4 * t), Math.Max(3.5 - (0.5 * t), breaks ? 0 : 2.8), 0))), Cruise())),
        ["car beyond the end"] = (RuleKinds.SafeEnd, Level.NoComfort, breaks =>
            (Road(Car.Steady(1, LastFront + 2.25 + (breaks ? 15 : 20), 0, 0)), Cruise())),
        ["car just beyond the end"] = (RuleKinds.SafeEnd, Level.Braking, breaks =>
            (Road(Car.Steady(1, LastFront + 2.25 + (breaks ? 6 : 20), 0, 0)), Cruise())),
        ["car that comes head-on"] = (RuleKinds.SafeEnd, Level.NoComfort, breaks =>
            (Road(Car.Steady(1, LastFront + 2.25 + 25 + (breaks ? 22 : 35), 0, 5, Math.PI)), Cruise())),
        ["line beyond the end"] = (RuleKinds.SafeEnd, Level.NoComfort, breaks =>
            (Road(Line(LastFront + (breaks ? 15 : 20), StopLineKind.Closed)), Cruise())),
        ["end of the road"] = (RuleKinds.SafeEnd, Level.NoComfort, breaks =>
            (Road(Roads.Straight(LastFront + (breaks ? 15 : 20))), Cruise())),
        ["end of the lane"] = (RuleKinds.SafeEnd, Level.NoComfort, breaks =>
            (Road(Ramp(LastFront + (breaks ? 12 : 20))), Judge.Cruise(10, -Roads.Lane))),
        ["rest in an oncoming lane"] = (RuleKinds.RestingPlace, Level.NoComfort, breaks =>
            (Road(Roads.Straight(lanesLeft: 1, oncoming: breaks)), Stop(Roads.Lane))),
        ["rest across the edge of a ramp"] = (RuleKinds.RestingPlace, Level.NoComfort, breaks =>
            (Road(Ramp(40)), Stop(breaks ? -2 : -Roads.Lane))),
        ["stop line"] =
            (RuleKinds.StopLine, Level.NoComfort, breaks => (Road(Line(breaks ? 30 : 200, StopLineKind.Closed)), Cruise())),
        ["stretch to keep clear"] = (RuleKinds.KeepClear, Level.NoComfort, breaks =>
            (Road(Line(breaks ? 10 : 14, StopLineKind.KeepClear)), Stop(0))),
        ["cyclist who crosses"] = (RuleKinds.Crossing, Level.NoFollowers, breaks =>
            (Road(Person(25, -1.06 - (4 * (2.61 + (breaks ? 0.45 : 1))), 4) with { Type = ObstacleType.Cyclist }), Cruise())),
        ["car with priority"] = (RuleKinds.GiveWay, Level.NoFollowers, breaks =>
            (Road(Car.Steady(1, 28, -3.1 - (8 * 4.2), 8, Math.PI / 2) with { Marks = breaks ? ObstacleMarks.Priority : 0 }),
                Cruise())),
        ["queue"] = (RuleKinds.Queue, Level.NoFollowers, breaks =>
            (Road(Roads.Straight(lanesLeft: 1, oncoming: true), Waiting(breaks)), LaneChange())),
        ["follower"] = (RuleKinds.Follower, Level.NoFollowers, breaks =>
            (Road(Car.Steady(1, -15, 0, 15) with { Marks = breaks ? ObstacleMarks.Vouched : 0 }), Cruise())),
        ["forbidden side"] = (RuleKinds.SideRule, Level.NoFollowers, breaks =>
            (Road(new SideRule(1, breaks ? Side.Left : Side.Right, SideRuleKind.Forbid), Car.Steady(1, 25, -3, 0)), Cruise())),
        ["required side"] = (RuleKinds.SideRule, Level.NoFollowers, breaks =>
            (Road(new SideRule(1, Side.Left, SideRuleKind.Require), Car.Steady(1, 25, breaks ? 3 : -3, 0)), Cruise())),
        ["uncertainty"] = (RuleKinds.Uncertainty, Level.NoFollowers, breaks =>
            (Road(Car.Steady(1, 25, -3, 1) with { Deviation = _ => (0.1, breaks ? 1.5 : 0.5) }), Cruise())),
    };

    private delegate (TestDrive World, VehicleState[] Trajectory) Scene(bool breaks);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_check_passes_what_keeps_its_rule_and_fails_what_does_not(string name)
    {
        var (rule, level, make) = Cases[name];
        var ((keptIn, kept), (brokenIn, broken)) = (make(false), make(true));

        var (good, bad) = (Judge.Fully(keptIn, kept), Judge.Fully(brokenIn, broken));

        Assert.Equal((RuleKinds.None, Level.Nominal), (good.Findings.GivenUp, good.Level));
        Assert.Equal((rule, level), (bad.Findings.GivenUp, bad.Level));
    }

    [Fact]
    public void Every_rule_but_the_time_margin_has_a_case_and_every_rule_has_words_of_its_own()
    {
        var rules = Enum.GetValues<RuleKinds>().Where(rule => rule != RuleKinds.None).ToArray();

        Assert.Equal(rules.Where(rule => rule != RuleKinds.TimeMargin), Cases.Values.Select(one => one.Rule).Distinct().Order());
        Assert.Equal(rules.Length, rules.Select(Rulebook.NameOf).Distinct().Count());
    }

    /// <summary>
    /// The planner cruises, the world then changes, and the deadline leaves no time to search. It may keep to its plan or brake,
    /// but a plan that it keeps says what it gives up.
    /// </summary>
    [Theory]
    [InlineData("speed limit")]
    [InlineData("room beside a pedestrian")]
    [InlineData("room beside a car")]
    [InlineData("lead")]
    [InlineData("cut-in")]
    [InlineData("stop line")]
    [InlineData("cyclist who crosses")]
    [InlineData("car with priority")]
    [InlineData("follower")]
    [InlineData("forbidden side")]
    [InlineData("uncertainty")]
    public void A_carried_over_plan_that_breaks_a_rule_is_not_reported_as_keeping_it(string name)
    {
        var (rule, level, make) = Cases[name];

        var (kept, broken) = (Hurried(make(false).World).Result, Hurried(make(true).World));

        Assert.Equal((true, RuleKinds.TimeMargin, Level.NoMargin), (kept.CarriedOver, kept.GivenUp, kept.Level));
        Assert.True(broken.Result.Level >= level, broken.Reason);
        Assert.True(broken.Result.Outcome == Outcome.Emergency || broken.Result.GivenUp.HasFlag(rule), broken.Reason);
        Assert.True(
            rule == RuleKinds.StopLine || broken.Reason.Contains(Rulebook.NameOf(rule), StringComparison.Ordinal), broken.Reason);
    }

    /// <summary>These concern the end of a plan, so the plan's own end says where the world must change.</summary>
    [Theory]
    [InlineData(RuleKinds.SafeEnd)]
    [InlineData(RuleKinds.RestingPlace)]
    [InlineData(RuleKinds.KeepClear)]
    [InlineData(RuleKinds.Queue)]
    public void Nor_is_one_whose_later_part_breaks_a_rule(RuleKinds rule)
    {
        var drive = Road(Roads.Straight(lanesLeft: 1));
        drive.DesiredSpeed = 10;
        drive.Cars.AddRange(rule == RuleKinds.Queue ? [Waiting(false)] : []);
        drive.StopLines = rule is RuleKinds.KeepClear or RuleKinds.RestingPlace ? [Line(48, StopLineKind.Closed)] : [];
        drive.For(rule is RuleKinds.SafeEnd or RuleKinds.Queue ? 0.2 : 12);
        Assert.Equal(RuleKinds.None, drive.Results[^1].GivenUp & rule);

        double shift = rule == RuleKinds.RestingPlace ? -Roads.Lane : 0;
        drive.Path = [.. Roads.Straight(lanesLeft: 1, oncoming: true).Select(point => point with { Y = shift })];
        drive.Cars.RemoveAll(_ => rule == RuleKinds.Queue);
        drive.Cars.AddRange(rule == RuleKinds.Queue ? [Waiting(true)] : []);
        drive.Cars.AddRange(rule == RuleKinds.SafeEnd ? [Car.Steady(1, drive.Trajectory[^1].X + Judge.Nose + 16, 0, 0)] : []);
        drive.StopLines = [.. drive.StopLines,
            .. rule == RuleKinds.KeepClear ? [Line(drive.Ego.X, StopLineKind.KeepClear)] : Array.Empty<StopLine>()];
        var result = drive.Plan(new ClockMarks(0, 1));

        Assert.True(result.Outcome == Outcome.Emergency || result.GivenUp.HasFlag(rule), drive.Reasons[^1]);
        Assert.Contains(Rulebook.NameOf(rule), drive.Reasons[^1], StringComparison.Ordinal);
    }

    private static (PlanResult Result, string Reason) Hurried(TestDrive world)
    {
        var drive = new TestDrive(Roads.Straight(), 10) { DesiredSpeed = 10, Ego = { Time = -0.3, X = -3 } }.For(0.3);
        (drive.Path, drive.StopLines, drive.SideRules) = (world.Path, world.StopLines, world.SideRules);
        drive.Cars.AddRange(world.Cars);
        return (drive.Plan(new ClockMarks(0, 1)), drive.Reasons[^1]);
    }

    private static VehicleState[] Cruise() => Judge.Cruise(10);

    /// <summary>From 6 m/s, 9 m to rest.</summary>
    private static VehicleState[] Stop(double y) =>
        [.. Judge.Accelerate(6, t => t < 2.45 ? -2 : Math.Min(-2 + (2 * (t - 2.5)), 0), 51).Select(state =>
            state with { Y = y })];

    private static VehicleState[] LaneChange() =>
        Judge.Drive(10, _ => 0, t => t < 4.5 ? 3 * Math.Tau / (45 * 45) * Math.Sin(Math.Tau * t / 4.5) : 0);

    private static Car Waiting(bool isTraffic) =>
        Car.Steady(1, 46, 0, 0) with { Type = isTraffic ? ObstacleType.Vehicle : ObstacleType.Parked };

    private static Car Person(double x, double y, double speed) =>
        Car.Steady(1, x, y, speed, Math.PI / 2) with { Length = 0.5, Width = 0.5, Type = ObstacleType.Pedestrian };

    private static StopLine Line(double x, StopLineKind kind) => new()
    {
        Id = 5 + (int)kind,
        Kind = kind,
        Distance = Journey.Along(x),
        EndDistance = kind == StopLineKind.KeepClear ? Journey.Along(x + 15) : 0,
        Until = double.PositiveInfinity,
    };

    /// <summary>With a lane on the right that ends.</summary>
    private static PathPoint[] Ramp(double end)
    {
        var lane = Roads.Straight()[0];
        var wide = lane with { Right = lane.Right + Roads.Lane };
        return [wide, wide with { X = end }, lane with { X = end + 1 }, lane with { X = 600 }];
    }

    private static TestDrive Road(params Car[] cars) => Road(Roads.Straight(), cars);

    private static TestDrive Road(StopLine line) => new(Roads.Straight(), 10) { StopLines = [line] };

    private static TestDrive Road(SideRule rule, Car car) => new(Roads.Straight(), 10) { SideRules = [rule], Cars = { car } };

    private static TestDrive Road(PathPoint[] path, params Car[] cars)
    {
        var drive = new TestDrive(path, 10);
        drive.Cars.AddRange(cars);
        return drive;
    }
}
