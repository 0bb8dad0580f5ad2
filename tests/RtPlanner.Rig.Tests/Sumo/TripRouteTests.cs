using static RtPlanner.Rig.Tests.Town;

namespace RtPlanner.Rig.Tests;

public sealed class TripRouteTests
{
    private static readonly Network TwoLanes = Read(Crossroads("priority", lanes: 2));

    [Theory]
    [InlineData("WC CN", 0, 1)]
    [InlineData("WC CS", 1, 0)]
    [InlineData("WC CE", 1, 1)]
    public void The_path_changes_to_the_lane_that_continues_on_the_route(string edges, int first, int last)
    {
        var route = Route(TwoLanes, edges, first);
        Assert.Equal(-4.8 + (3.2 * first), route.Line.At(route.Start - 5).Y, 0.2);
        Assert.Equal(-4.8 + (3.2 * last), route.Line.At(route.Passages[0].Entry - 15).Y, 0.2);
    }

    [Fact]
    public void The_lane_that_the_route_leaves_is_offered_until_it_narrows_before_the_junction()
    {
        var route = Route(TwoLanes, "WC CN");
        Assert.Equal(4.8, At(route, route.Widths.Usual, route.Passages[0].Entry - 24).Right, 0.25);
        Assert.InRange(At(route, route.Widths.Usual, route.Passages[0].Entry - 2).Right, 1.5, 2.2);
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public void The_oncoming_lane_is_for_passing_only_and_ends_before_a_junction_where_the_ego_gives_way(string isLeftHand)
    {
        var route = Route(Read(Crossroads("priority"), "--lefthand", isLeftHand), "SC CN");
        var open = At(route, route.Widths.Passing, route.Start + 10);
        Assert.Equal(
            isLeftHand == "true" ? (0, 3.2) : (3.2, 0), (Math.Round(open.OncomingLeft, 1), Math.Round(open.OncomingRight, 1)));
        Assert.Equal(
            3.2, At(route, route.Widths.Passing, route.Passages[0].Entry - 10) is var end ? end.Left + end.Right : 0, 0.05);
        Assert.All(route.Widths.Usual, point => Assert.Equal(0, point.OncomingLeft + point.OncomingRight));
    }

    [Theory]
    [InlineData("WC CS", false)]
    [InlineData("WC CN", false)]
    [InlineData("WC CS", true)]
    [InlineData("WC CN", true)]
    public void A_vehicle_can_steer_the_path_round_a_corner_and_stays_within_its_widths(string edges, bool isBus)
    {
        var car = isBus ? new Chassis(12, 2.5, 3, 6) : Car.Chassis;
        var route = Route(isBus ? TwoLanes : WithPriority, edges, chassis: car);
        foreach (double distance in Polyline.Stations(route.Start, route.End - car.Length, 0.5))
        {
            Assert.InRange(Math.Abs(car.SteeringFor(route.Line.CurvatureAt(distance, 0.5))), 0, 0.8);
            var ahead = route.Line.DirectionAt(distance);
            var body = new Box(route.Line.At(distance) + (ahead * car.ToRearAxle), ahead.Angle, car.Length, car.Width);
            foreach (var corner in body.Outline().Corners)
            {
                var (along, offset) = route.Locate(corner, distance);
                Assert.InRange(offset, -At(route, route.Widths.Usual, along).Right, At(route, route.Widths.Usual, along).Left);
                Assert.True(route.Pavement.IsWithin(corner, 0), $"off the road at {distance} m");
            }
        }
    }

    [Fact]
    public void A_route_whose_edges_do_not_join_is_refused() =>
        Assert.Contains(
            "no lane of edge 'WC' leads to 'EC'", Assert.Throws<InputException>(() => Route(WithPriority, "WC EC")).Message);

    [Fact]
    public void A_light_keeps_its_id_from_amber_to_red_and_the_junction_is_kept_clear()
    {
        var route = Route(WithLights, "WC CE");
        StopLine[] Under(char state) => LinesOf(route, Lights(_ => state));
        Assert.Equal([StopLineKind.KeepClear], Under('G').Select(line => line.Kind));
        Assert.Equal([StopLineKind.Amber, StopLineKind.KeepClear], Under('y').Select(line => line.Kind));
        Assert.Equal(Under('y')[0] with { Kind = StopLineKind.Closed }, Under('r')[0]);
        Assert.Equal(7, Under('y')[0].From);

        // The junction reaches 7.2 m from its centre, the path begins 25 m before the arm of 100 m, and lines are set back by 1 m.
        Assert.Equal(125 - 7.2 - 1, Under('r')[0].Distance, 0.1);
        Assert.Equal(125 + 7.2, Under('G')[0].EndDistance, 0.1);
    }

    [Fact]
    public void A_stop_sign_is_for_the_minor_road_alone()
    {
        var network = Read(Crossroads("priority_stop"));
        Assert.Equal(StopLineKind.StopSign, LinesOf(Route(network, "SC CN"), [])[0].Kind);
        Assert.Empty(LinesOf(Route(network, "WC CE"), []));
    }

    [Theory]
    [InlineData(2.4, 2, 1.6)]
    [InlineData(2.4, 10, 3.6)]
    [InlineData(0, 10, 1.6)]
    public void There_is_room_to_get_round_a_car_that_keeps_standing_partly_in_the_lane(double aside, int seconds, double right)
    {
        var (route, tracker) = (Route(TwoLanes, "WC CE", lane: 1), new Tracker(TwoLanes));
        var car = On(TwoLanes, "WC_1", -1) with { Front = new Vec(-11, -1.6 - aside) };
        var navigator = new TripNavigator(route, Car.Chassis, PlannerConfig.Default);
        for (int step = 0; step < 10 * seconds; step++)
        {
            tracker.Update(default, [car]);
            var ego = new VehicleState { X = Math.Min(-88 + (4 * step), -23), Y = -1.6 };
            navigator.Fill(new Request { Ego = ego }, tracker.Users, new Dictionary<string, string>());
        }

        Assert.Equal(right, At(route, navigator.Path, navigator.Progress).Right, 0.05);
    }

    private static PathPoint At(TripRoute route, PathPoint[] points, double distance) => points[route.Line.SegmentAt(distance)];

    private static StopLine[] LinesOf(TripRoute route, Dictionary<string, string> lights)
    {
        var axle = route.Line.At(route.Start);
        var request = new Request { Ego = new VehicleState { Time = 7, X = axle.X, Y = axle.Y } };
        new TripNavigator(route, Car.Chassis, PlannerConfig.Default).Fill(request, [], lights);
        return [.. request.StopLines];
    }
}
