namespace RtPlanner.Tests.Promises;

/// <summary>The checker of the promises can fail: each test gives it an answer with one known fault.</summary>
public partial class CheckerTests
{
    private const double Station = 50;

    private static readonly PlannerConfig Car = PlannerConfig.Default;

    private static readonly PlanResult Optimal = new() { Threat = -1 };

    private static readonly PlanResult Emergency = new() { Outcome = Outcome.Emergency, Level = Level.Braking, Threat = 1 };

    [Fact]
    public void Cruising_past_a_parked_car_breaks_nothing() => AssertKept(Straight(Parked(gap: 0.11)), Drive());

    [Theory]
    [InlineData(0.07, "clearance")]
    [InlineData(-0.05, "no contact", "contact is reported")]
    public void A_parked_car_that_is_too_near_is_found(double gap, params string[] promises) =>
        Assert.Equal(promises, Broken(Straight(Parked(gap)), Drive(), Optimal));

    [Fact]
    public void Contact_between_two_states_is_found()
    {
        Pose[] darting = [.. Enumerable.Range(0, 40).Select(i => new Pose(Station + 11.5, 60 * ((i * Future.Step) - 1.05), 0))];

        Assert.Contains("no contact", Broken(Straight(new Future(1, ObstacleKind.Moving, 1, 1, darting)), Drive(), Optimal));
    }

    [Fact]
    public void An_unlikely_future_may_be_touched_but_must_be_reported()
    {
        var world = Straight(Parked(gap: -1) with { Probability = 0.02 });

        Assert.Equal(["contact is reported"], Broken(world, Drive(), Optimal));
        Assert.Empty(Broken(world, Drive(), Optimal with { Threat = 1 }));
    }

    [Theory]
    [InlineData(0.002, 0, 0, "road")]
    [InlineData(0, 1, 0, "speed limit")]
    [InlineData(0, 0, 1, "comfortable acceleration", "power", "speed limit")]
    [InlineData(0, 0, -1, "comfortable braking")]
    [InlineData(0, -3, 0, "no reversing")]
    public void A_motion_beyond_a_limit_is_found(double curvature, double acceleration, double jerk, params string[] promises) =>
        Assert.Equal(promises.Order(), Broken(Straight(), Drive(curvature, acceleration, jerk), Optimal).Order());

    [Fact]
    public void A_step_in_the_acceleration_is_found()
    {
        var trajectory = Drive();
        trajectory[20].Acceleration = 0.4;

        Assert.Equal(["comfortable jerk"], Broken(Straight(), trajectory, Optimal));
    }

    [Theory]
    [InlineData(0.02, "steering rate")]
    [InlineData(0.045, "comfortable lateral acceleration")]
    [InlineData(0.7, "steering angle")]
    [InlineData(0.01, "model heading")]
    public void A_kink_in_the_steering_is_found(double curvature, string promise)
    {
        var trajectory = Drive();
        trajectory[20].Curvature = curvature;

        Assert.Contains(promise, Broken(Straight(), trajectory, Optimal));
    }

    /// <summary>From 10 m/s, full braking takes about 7.6 m.</summary>
    [Theory]
    [InlineData(6)]
    [InlineData(9, "stop line")]
    public void A_stop_line_may_be_given_up_only_if_it_cannot_be_kept(double ahead, params string[] promises) =>
        Assert.Equal(promises, Broken(WithLine(ahead), Drive(), Admitting(RuleKinds.StopLine, Level.NoComfort)));

    [Fact]
    public void False_labels_are_found()
    {
        var world = Straight(Parked(gap: 0.5)) with
        {
            Goal = new Goal { Parts = GoalParts.Place, MinDistance = 70, MaxDistance = 80, MinOffset = 1, MaxOffset = 2 },
        };
        var result =
            new PlanResult { Level = Level.NoMargin, Work = 1 << 30, Clearance = 0.6, Threat = 1, Goal = GoalStatus.Planned };

        Assert.Equal(
            ["outcome agrees with level", "work limit", "reported clearance is a lower bound", "threat is real",
                "planned goal is met"],
            Broken(world, Drive(), result));
    }

    [Fact]
    public void A_nominal_result_with_a_flag_is_found() =>
        Assert.Equal(["nominal gives up nothing"], Broken(Straight(), Drive(), Optimal with { GivenUp = RuleKinds.Queue }));

    [Fact]
    public void A_harmful_emergency_is_a_breach_only_after_a_safe_plan()
    {
        var world = Straight(Parked(gap: -1));
        var safe = new Answer(world, Drive(acceleration: -2), Optimal, Station);
        var crash = new Answer(world, Drive(), Emergency, Station);

        Assert.Empty(crash.Breaches(previous: crash));
        Assert.Equal("no harmful emergency after a safe plan", Assert.Single(crash.Breaches(safe)).Promise);
    }

    private static string[] Broken(World world, VehicleState[] trajectory, PlanResult result) =>
        [.. new Answer(world, trajectory, result, Station).Breaches(previous: null).Select(breach => breach.Promise)];

    private static World Straight(params Future[] futures) =>
        new("car", Car with { MaxPower = 50 }, RoadOf(new PathPoint { Left = 2, Right = 2, SpeedLimit = 12 }), default, Station)
        {
            Futures = futures,
        };

    private static Road RoadOf(PathPoint start, double length = 500) => new([start, start with { X = length }]);

    private static Future Parked(double gap) =>
        new(1, ObstacleKind.Fixed, 4, 2, [new Pose(Station + 35, -(1 + (Car.Width / 2) + gap), 0)]);

    /// <summary>From 10 m/s along a circle, in closed form. With the usual number of states it lasts four seconds.</summary>
    private static VehicleState[] Drive(double curvature = 0, double acceleration = 0, double jerk = 0, int states = 41) =>
    [
        .. from step in Enumerable.Range(0, states)
           let time = step * Car.OutputStep
           let distance = time * (10 + (time * ((acceleration / 2) + (time * jerk / 6))))
           let heading = curvature * distance
           select new VehicleState
           {
               Time = time,
               X = Station + (curvature == 0 ? distance : Math.Sin(heading) / curvature),
               Y = curvature == 0 ? 0 : (1 - Math.Cos(heading)) / curvature,
               Heading = heading,
               Curvature = curvature,
               Speed = 10 + (time * (acceleration + (time * jerk / 2))),
               Acceleration = acceleration + (time * jerk),
           },
    ];
}
