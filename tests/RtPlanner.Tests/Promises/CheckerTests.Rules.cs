namespace RtPlanner.Tests.Promises;

/// <summary>Each rule is found broken where it clearly is, and not in a like case that keeps it.</summary>
public partial class CheckerTests
{
    /// <summary>The station of the ego's front when a trajectory starts. Metres.</summary>
    private static readonly double Front = Station + Car.Length - Car.RearOverhang;

    [Fact]
    public void Braking_beyond_comfort_must_be_admitted() =>
        AssertMustAdmit(RuleKinds.Comfort, Level.NoComfort, Straight(), Drive(jerk: -1), "comfortable braking");

    [Fact]
    public void Speeding_must_be_admitted() =>
        AssertMustAdmit(RuleKinds.SpeedLimit, Level.NoComfort, Straight(), Drive(acceleration: 1), "speed limit");

    [Fact]
    public void A_line_that_is_run_must_be_admitted() =>
        AssertMustAdmit(RuleKinds.StopLine, Level.NoComfort, WithLine(6), Drive());

    [Fact]
    public void A_stop_sign_holds_until_it_is_served()
    {
        var world = WithLine(20, StopLineKind.StopSign);

        Assert.Equal(["stop line"], Broken(world, Drive(), Optimal));
        AssertKept(world with { ServedSigns = [0] }, Drive());
    }

    /// <summary>The trajectory ends 40 m on at 10 m/s. A stop then takes 13.2 m in comfort, and 6.3 m at the least.</summary>
    [Theory]
    [InlineData("car")]
    [InlineData("line")]
    [InlineData("road's end")]
    public void An_end_that_leaves_too_little_room_to_stop_is_found(string before)
    {
        World With(double room) => before switch
        {
            "car" => Straight(Moving(Front + 40 + room + 2, 0, speed: 0)),
            "line" => WithLine(40 + room),
            _ => Straight() with { Road = RoadOf(new PathPoint { Left = 2, Right = 2 }, Front + 40 + room) },
        };

        AssertKept(With(14), Drive());
        AssertMustAdmit(RuleKinds.SafeEnd, Level.NoComfort, With(11), Drive());
        Assert.Equal(["a plan can stop after its end"], Broken(With(5), Drive(), Admitting(RuleKinds.SafeEnd, Level.NoComfort)));
    }

    /// <summary>It is 20 m ahead at the end, and comes 13 m nearer during a comfortable stop.</summary>
    [Fact]
    public void An_end_that_leaves_too_little_room_for_an_oncoming_vehicle_is_found()
    {
        World With(double offset) => Straight(Moving(Front + 40 + 20 + 2 + 20, offset, speed: 5, heading: Math.PI));

        AssertMustAdmit(RuleKinds.SafeEnd, Level.NoComfort, With(0), Drive());
        AssertKept(With(1.4), Drive());
    }

    [Fact]
    public void A_light_that_is_green_again_on_arrival_leaves_the_end_safe() => AssertKept(WithLine(48, until: 4.5), Drive());

    [Fact]
    public void Closing_in_on_a_lead_must_be_admitted_unless_it_started_short_and_brakes_gently()
    {
        var world = Straight(Moving(Front + 7 + 2, 0, speed: 6));

        AssertMustAdmit(RuleKinds.SafeDistance, Level.NoComfort, world, Drive()[..16]);
        AssertKept(Straight(Moving(Front + 3 + 2, 0, speed: 7)), Drive(acceleration: -1.6));
        AssertKept(Straight(Moving(Front + 12 + 2, 0, speed: 6)), Drive()[..16]);
    }

    /// <summary>The other reaches the ego's flank some time after the tail has gone by.</summary>
    [Theory]
    [InlineData(RuleKinds.Crossing, 0.2, 0.6, 8)]
    [InlineData(RuleKinds.GiveWay, 1.5, 2.1, 15)]
    public void Cutting_across_must_be_admitted_if_the_ego_could_wait(RuleKinds rule, double soon, double late, double near)
    {
        World With(double ahead, double after)
        {
            double arrives = ((ahead + 1 + Car.Length) / 10) + after;
            var other = Moving(Front + ahead, -((Car.Width / 2) + 2 + (5 * arrives)), speed: 5, heading: Math.PI / 2);
            bool isCyclist = rule == RuleKinds.Crossing;
            return Straight(isCyclist ? other with { Type = ObstacleType.Cyclist } : other with { HasPriority = true });
        }

        AssertMustAdmit(rule, Level.NoFollowers, With(28, soon), Drive());
        AssertKept(With(28, late), Drive());
        AssertKept(With(near, soon), Drive());
    }

    [Theory]
    [InlineData(ObstacleType.Parked, Level.NoMargin, 0.2, 0.45)]
    [InlineData(ObstacleType.Pedestrian, Level.NoComfort, 0.7, 0.95)]
    [InlineData(ObstacleType.Cyclist, Level.NoComfort, 1.1, 1.45)]
    public void Passing_too_fast_for_the_room_must_be_admitted(ObstacleType type, Level level, double narrow, double wide)
    {
        World With(double gap) => Straight(Moving(Front + 15, -(1 + (Car.Width / 2) + gap), speed: 0) with { Type = type });

        AssertMustAdmit(RuleKinds.PassingRoom, level, With(narrow), Drive());
        AssertKept(With(wide), Drive());
    }

    [Fact]
    public void Entering_an_uncertainty_margin_must_be_admitted()
    {
        var other = Moving(Front + 18, -(1 + (Car.Width / 2) + 0.6), speed: 0);

        AssertMustAdmit(RuleKinds.Uncertainty, Level.NoFollowers, Straight(other with { Uncertainty = 1.5 }), Drive());
        AssertKept(Straight(other with { Uncertainty = 0.5 }), Drive());
    }

    [Fact]
    public void Passing_on_a_forbidden_side_must_be_admitted()
    {
        World With(Side side) => Straight(Parked(gap: 0.5)) with { SideRules = [new SideRule(1, side, SideRuleKind.Forbid)] };

        AssertMustAdmit(RuleKinds.SideRule, Level.NoFollowers, With(Side.Left), Drive());
        AssertKept(With(Side.Right), Drive());
    }

    [Fact]
    public void Passing_a_standing_vehicle_in_the_oncoming_lane_must_be_admitted()
    {
        var (standing, passing) = (Moving(Front + 36, 0, speed: 0) with { Type = ObstacleType.Vehicle }, Drive(curvature: 0.005));

        AssertMustAdmit(RuleKinds.Queue, Level.NoFollowers, Wide(oncoming: true, standing), passing);
        AssertKept(Wide(oncoming: false, standing), passing);
        AssertKept(Wide(oncoming: true, standing with { Type = ObstacleType.Parked }), passing);
    }

    [Fact]
    public void Coming_to_rest_in_the_oncoming_lane_must_be_admitted()
    {
        var stopping = Drive(curvature: 0.012, acceleration: -2.5);

        AssertMustAdmit(RuleKinds.RestingPlace, Level.NoComfort, Wide(oncoming: true), stopping);
        AssertKept(Wide(oncoming: false), stopping);
    }

    /// <summary>The ego brakes at 1.25 m/s² and comes to rest 40 m on.</summary>
    [Fact]
    public void Coming_to_rest_in_a_stretch_to_keep_clear_must_be_admitted_if_the_ego_could_stop_before_it()
    {
        var stopping = Drive(acceleration: -1.25, states: 81);

        AssertMustAdmit(RuleKinds.KeepClear, Level.NoComfort, WithLine(30, StopLineKind.KeepClear), stopping);
        AssertKept(WithLine(12, StopLineKind.KeepClear), stopping);
        AssertKept(WithLine(41, StopLineKind.KeepClear), stopping);
    }

    [Fact]
    public void A_true_follower_may_be_touched_and_must_be_admitted_if_it_is_vouched_for()
    {
        var world = Straight(Moving(Station - 15, 0, speed: 15));

        Assert.Empty(Broken(world with { IsVouched = false }, Drive(), Optimal with { Threat = 1 }));
        AssertMustAdmit(RuleKinds.Follower, Level.NoFollowers, world, Drive(), threat: 1);
    }

    [Theory]
    [InlineData(0, 0.002)]
    [InlineData(3.5, 0.005, "no contact")]
    public void What_comes_from_behind_is_no_follower_if_the_ego_moves_into_its_lane(
        double offset, double curvature, params string[] promises)
    {
        var world = Wide(oncoming: false, Moving(Station - 20, offset, speed: 15)) with { IsVouched = false };

        Assert.Equal(promises, Broken(world, Drive(curvature), Optimal with { Threat = 1 }));
    }

    /// <summary>The other runs into the ego after 3.4 s, in the ego's lane or in one that the ego moves into.</summary>
    [Theory]
    [InlineData(0, 0, true, false)]
    [InlineData(3.5, 0.003, true, true)]
    [InlineData(3.5, 0.003, false, false)]
    public void Being_hit_after_a_safe_plan_is_found_unless_it_is_by_a_true_follower(
        double offset, double curvature, bool isForeseen, bool isFound)
    {
        var (world, history) = (Wide(oncoming: false, Moving(Station - 20, offset, speed: 15)), new History());
        var driven = Drive(curvature);
        history.Add(new Answer(world, driven[..10], Optimal, Station));
        if (!isForeseen)
        {
            history.ForgetSafePlans();
        }

        Answer answer;
        do
        {
            driven = driven[1..];
            history.Add(answer = new Answer(world, driven, Emergency, Station));
        }
        while (answer.Measured.HarmAt > driven[1].Time);

        Assert.Equal(isFound, history.Breaches().Any());
    }

    /// <summary>The breach is found unless the result has both the flag and the level.</summary>
    private static void AssertMustAdmit(
        RuleKinds rule, Level level, World world, VehicleState[] trajectory, string? promise = null, int threat = -1)
    {
        string[] With(RuleKinds flags, Level at) => Broken(world, trajectory, Admitting(flags, at) with { Threat = threat });
        promise ??= rule.ToString();

        Assert.Equal([promise], With(RuleKinds.None, Level.Nominal));
        Assert.Equal([promise], With(~rule, level));
        Assert.Contains(promise, With(rule, level - 1));
        Assert.Empty(With(rule, level));
    }

    private static void AssertKept(World world, VehicleState[] trajectory) => Assert.Empty(Broken(world, trajectory, Optimal));

    private static PlanResult Admitting(RuleKinds rules, Level level) =>
        Optimal with { Outcome = level == Level.Nominal ? Outcome.Optimal : Outcome.Degraded, Level = level, GivenUp = rules };

    private static World WithLine(double ahead, StopLineKind kind = StopLineKind.Closed, double until = 60) => Straight() with
    {
        Lights = [(new StopLine { Kind = kind, Distance = Front + ahead, EndDistance = Front + ahead + 40, Until = until }, 0)],
    };

    /// <summary>A road with a second lane, on the left.</summary>
    private static World Wide(bool oncoming, params Future[] futures) =>
        Straight(futures) with { Road = RoadOf(new PathPoint { Left = 7, Right = 2, OncomingLeft = oncoming ? 5.25 : 0 }) };

    /// <summary>Something of 4 by 2 m that holds its speed.</summary>
    private static Future Moving(double station, double offset, double speed, double heading = 0) => new(
        1, ObstacleKind.Moving, 4, 2,
        [.. Enumerable.Range(0, 60).Select(i => new Pose(station, offset, heading).Moved(speed * i * Future.Step, 0))]);
}
