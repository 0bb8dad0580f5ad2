using static RtPlanner.Rig.Tests.Town;

namespace RtPlanner.Rig.Tests;

/// <summary>What the planner is told of the traffic at a crossroads whose lines are 7.2 m from its centre.</summary>
public sealed class TrafficTests
{
    private static readonly Network WithCrossings = Read(Crossroads("traffic_light"), "--sidewalks.guess", "--crossings.guess");

    [Theory]
    [InlineData(50, 5, false, ObstacleType.Vehicle)]
    [InlineData(50, 10, false, ObstacleType.Parked)]
    [InlineData(50, 1, true, ObstacleType.Parked)]
    [InlineData(-1, 60, false, ObstacleType.Vehicle)]
    public void A_car_is_parked_once_it_has_stood_for_no_visible_reason(double along, int seconds, bool warns, ObstacleType type) =>
        Assert.Equal(type, Tracked(WithPriority, seconds,
            On(WithPriority, "WC_0", along) with { Blinks = warns ? Indicators.Both : Indicators.None })[0].Type);

    [Fact]
    public void No_car_of_a_queue_counts_as_parked() => Assert.All(
        Tracked(WithPriority, 60, [.. Enumerable.Range(0, 8).Select(i => On(WithPriority, "WC_0", -1 - (7.5 * i), id: $"{i}"))]),
        user => Assert.Equal(ObstacleType.Vehicle, user.Type));

    [Fact]
    public void Traffic_on_a_bridge_is_left_out() =>
        Assert.Empty(Tracked(WithPriority, 1, On(WithPriority, "WC_0", -1) with { Height = 6 }));

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(1, 0, -1)]
    [InlineData(2, 0, 1)]
    public void A_car_at_a_junction_is_predicted_to_go_where_it_indicates(int blinks, int x, int y)
    {
        var request = Told(WithPriority, "SC CN", [], On(WithPriority, "WC_0", -10, 8) with { Blinks = (Indicators)blinks });
        var end = request.States[Assert.Single(request.Obstacles).Count - 1];
        Assert.Equal((x, y), ((int)Math.Round(Math.Cos(end.Heading)), (int)Math.Round(Math.Sin(end.Heading))));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void A_car_that_turns_may_swing_its_tail_wide_while_its_front_keeps_to_the_lane(int blinks, bool swings)
    {
        var car = Tracked(WithPriority, 1, On(WithPriority, "WC_0", -10, 6) with { Blinks = (Indicators)blinks })[0];
        var future = new LanePredictor(WithPriority, 6)
            .Predict(car, new RightOfWay([], 0, new Dictionary<string, string>()),
                Array.Empty<RoadUser>().ToLookup(_ => car.Lanes[0].Lane))
            .Single();
        Vec End(PredictedState state, int end) =>
            new Vec(state.X, state.Y) + (Vec.Towards(state.Heading) * (end * car.Seen.Length / 2));

        var pairs = future.States.Zip((future.WithTailSwing() ?? future).States).ToList();

        Assert.All(pairs, pair => Assert.Equal(0, End(pair.First, 1).DistanceTo(End(pair.Second, 1)), 1e-9));
        Assert.Equal(swings, pairs.Max(pair => End(pair.Second, -1).Y - End(pair.First, -1).Y) > 0.5);
    }

    [Fact]
    public void Traffic_on_the_major_road_has_priority_and_none_is_vouched_for()
    {
        Assert.Equal(
            ObstacleMarks.Priority, Told(WithPriority, "SC CN", [], On(WithPriority, "WC_0", -30, 12)).Obstacles.Single().Marks);
        Assert.Equal(
            ObstacleMarks.None, Told(WithPriority, "WC CE", [], On(WithPriority, "SC_0", -3, 12)).Obstacles.Single().Marks);
    }

    [Theory]
    [InlineData(-30, false)]
    [InlineData(-5, true)]
    public void A_car_is_trusted_to_stop_for_a_red_light_only_while_it_can(double along, bool crosses)
    {
        var request = Told(WithLights, "WC CE", Lights(edge => edge == "SC" ? 'r' : 'G'), On(WithLights, "SC_0", along, 12));
        Assert.Equal(crosses, request.States.Exists(state => state.Y > -7.2));
    }

    [Fact]
    public void A_car_is_predicted_to_stop_behind_a_queue()
    {
        var request = Told(WithPriority, "WC CE", [], On(WithPriority, "CE_0", 50, id: "queue"), On(WithPriority, "CE_0", 10, 10));
        var car = request.Obstacles.Single(obstacle => obstacle.Id == 2);

        // The queue's rear is at x = 7.2 + 50 − 5, and the car's centre is 2.5 m behind its front.
        Assert.InRange(52.2 - (request.States[car.First + car.Count - 1].X + 2.5), 1, 3);
    }

    [Theory]
    [InlineData('G', 1, 1.3, true)]
    [InlineData('G', 1, 0, true)]
    [InlineData('G', 5, 0, false)]
    [InlineData('r', 1, 1.3, false)]
    public void A_person_at_a_crossing_is_expected_to_cross_if_they_go_first(char light, int seconds, double speed, bool crosses)
    {
        var crossing = WithCrossings.Lanes.Values.First(lane => lane.Edge.Kind == EdgeKind.Crossing);
        var (centre, lights) = (crossing.Centre, new Dictionary<string, string> { ["C"] = new(light, 20) });
        var person = new Detection(
            "walker", "pedestrian", centre.At(-1.8), 0, centre.DirectionAt(0).Angle, speed, 0.2, 0.5, Indicators.None);
        var end = new PersonPredictor(WithCrossings, 8).Predict(Tracked(WithCrossings, seconds, person)[0], lights).States[^1];
        Assert.Equal(crosses, centre.Project(new Vec(end.X, end.Y)).Distance > centre.Length / 2);
    }

    private static List<RoadUser> Tracked(Network network, int seconds, params Detection[] traffic)
    {
        var tracker = new Tracker(network);
        for (int step = 0; step < 10 * seconds; step++)
        {
            tracker.Update(On(network, "CE_0", 1, id: "ego"), traffic);
        }

        return tracker.Users;
    }

    /// <summary>The request of an ego that comes up to the junction.</summary>
    private static Request Told(Network network, string edges, Dictionary<string, string> lights, params Detection[] traffic)
    {
        var route = Route(network, edges);
        var navigator = new TripNavigator(route, Car.Chassis, PlannerConfig.Default);
        var (request, users) = (new Request(), Tracked(network, 1, traffic));
        foreach (double distance in Polyline.Stations(route.Start, route.Passages[0].Entry - 15, 2))
        {
            request.Ego = new VehicleState { X = route.Line.At(distance).X, Y = route.Line.At(distance).Y, Speed = 8 };
            navigator.Fill(request, users, lights);
        }

        new TripPerception(network, route, navigator, Car.Chassis, PlannerConfig.Default).Fill(request, users, lights);
        return request;
    }
}
