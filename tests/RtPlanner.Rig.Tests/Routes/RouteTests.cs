using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

public class RouteTests
{
    /// <summary>Lane 1 forks into 2, straight on, and 3, a left turn that leads into 4.</summary>
    private static string[] Fork(double straightOnTo, string more = "") =>
    [
        Lane(1, 0, 50, more: Next(2, 3) + more), Lane(2, 50, straightOnTo), Turn(3, new Vec(50, 0), 12, Math.PI / 2, Next(4)),
        Lane(4, [(new Vec(62, 12), Math.PI / 2), (new Vec(62, 400), Math.PI / 2)]),
    ];

    [Fact]
    public void Leads_to_the_goal_and_well_past_it()
    {
        var route = Setup([.. Fork(400), Ego(40, 0, 10, In(Rectangle(3, 6, 62, 30)))]).Route;
        Assert.Equal([1, 3, 4], LaneletsOf(route));
        Assert.InRange(route.Start, 10, 40);
        Assert.True(route.Line.Length > route.Goals[0].MaxDistance + 100);
    }

    [Theory]
    [InlineData(400, new[] { 1, 2 })]
    [InlineData(60, new[] { 1, 3, 4 })]
    public void With_no_place_to_reach_it_goes_straight_on_unless_that_is_a_dead_end(double straightOnTo, int[] lanelets) =>
        Assert.Equal(lanelets, LaneletsOf(Setup([.. Fork(straightOnTo), Ego(40, 0, 10, Until(50))]).Route));

    [Fact]
    public void Where_lanelets_overlap_it_starts_in_the_one_that_runs_the_egos_way()
    {
        string crossing = Lane(1, [(new Vec(50, -100), Math.PI / 2), (new Vec(50, 300), Math.PI / 2)]);
        Assert.Equal([2], LaneletsOf(Setup(crossing, Lane(2, 0, 300), Ego(50, 1, 10, Until(30))).Route));
    }

    [Fact]
    public void Goes_round_a_ring_for_as_long_as_the_drive_lasts()
    {
        var route = Setup(Turn(1, default, 20, Math.Tau, Next(1)), Ego(0.1, 0, 10, Until(300))).Route;
        Assert.True(route.Line.Length > 2 * Math.Tau * 20);
        Assert.All(route.Line.Points, point => Assert.InRange(point.DistanceTo(new Vec(0, 20)), 19.6, 20.3));
    }

    [Fact]
    public void A_change_of_two_lanes_is_one_gentle_curve_that_starts_at_the_ego_and_spans_short_lanelets()
    {
        var lanes =
            from lane in Enumerable.Range(0, 3)
            from piece in Enumerable.Range(0, 20)
            let id = (100 * (lane + 1)) + piece
            select Lane(id, 15 * piece, 15 * (piece + 1), 4 * lane,
                (piece < 19 ? Next(id + 1) : "") + (lane < 2 ? Beside(id + 100) : ""));
        var line = Setup([.. lanes, Ego(35, 0, 15, InLane(315))]).Route.Line;
        Assert.InRange(Math.Abs(line.Project(new Vec(35, 0)).Offset), 0, 0.1);
        Assert.InRange(Math.Abs(line.Project(new Vec(150, 8)).Offset), 0, 0.1);
        Assert.All(line.Distances, along => Assert.InRange(15 * 15 * Math.Abs(line.CurvatureAt(along, 1)), 0, 2));
    }

    [Fact]
    public void A_change_from_a_ramp_across_several_lanes_waits_for_the_verge_to_end()
    {
        string ramp = Lane(1, [(new Vec(0, -2), 0), (new Vec(60, -1), 0), (new Vec(80, 0), 0)], Next(2));
        var route = Setup(
            ramp, Lane(2, 80, 400, 0, Beside(12)), Lane(11, 0, 80, 4, Next(12) + Beside(21)), Lane(12, 80, 400, 4, Beside(22)),
            Lane(21, 0, 80, 8, Next(22)), Lane(22, 80, 400, 8), Ego(10, -1.8, 12, InLane(22))).Route;
        Assert.All(route.Path.Skip(2).SkipLast(2), point => Assert.True(Math.Min(point.Left, point.Right) > 1.5));
        Assert.Equal(8, route.Path[^1].Y, 0.05);
    }

    [Theory]
    [InlineData(4.0, "opposite", 6, 4)]
    [InlineData(4.1, "same", 6.1, 0)]
    [InlineData(4.5, "same", 2, 0)]
    public void The_width_is_what_the_lanelets_cover_with_seams_closed(double y, string direction, double left, double oncoming)
    {
        string other = direction == "same" ? Lane(2, 0, 300, y) : Lane(2, 300, 0, y);
        Assert.All(Setup(Lane(1, 0, 300, more: Beside(2, direction)), other, Ego(50, 0, 10, Until(30))).Route.Path, point =>
        {
            Assert.InRange(point.Left, left - 0.03, left);
            Assert.InRange(point.Right, 1.97, 2);
            Assert.Equal(oncoming, point.OncomingLeft, 0.03);
        });
    }

    [Fact]
    public void No_road_is_offered_that_is_not_there_even_between_points()
    {
        var path = Setup(Lane(1, 0, 300), Lane(2, 0, 60.3, 4), Lane(3, 60.7, 300, 4), Ego(50, 0, 10, Until(30))).Route.Path;
        var (before, after) = (path.Last(point => point.X < 60.5), path.First(point => point.X > 60.5));
        Assert.InRange(Math.Max(before.Left, after.Left), 1.9, 2.1);
        Assert.True(path.First(point => point.X > 63).Left > 5.9);
    }

    [Fact]
    public void A_corner_tighter_than_the_car_can_turn_is_widened_within_the_road()
    {
        var setup = Setup(
            Lane(1, 0, 50, more: Next(2)), Turn(2, new Vec(50, 0), -2.05, Math.PI / 2, Next(3)),
            Lane(3, [(new Vec(52.05, -2.05), -Math.PI / 2), (new Vec(52.05, -200), -Math.PI / 2)]),
            Lane(4, 58, 0, 4), Lane(5, [(new Vec(56.05, -200), Math.PI / 2), (new Vec(56.05, 6), Math.PI / 2)]),
            Lane(6, 48, 58), Ego(20, 0, 5, InLane(3)));
        var line = setup.Route.Line;
        Assert.All(line.Distances, along => Assert.InRange(Math.Abs(line.CurvatureAt(along, 1)), 0, 0.3));
        Assert.All(setup.Route.Path, point => Assert.True(Math.Min(point.Left, point.Right) > Car.Width / 2));
    }

    [Theory]
    [InlineData(70, 20)]
    [InlineData(120, 0)]
    public void A_speed_limit_holds_on_its_lanelet_and_bridges_a_junction(double gapEnd, double inGap)
    {
        var route = Setup(
            Lane(1, 0, 50, more: Next(2) + "<speedLimit>8</speedLimit>"), Lane(2, 50, gapEnd, more: Next(3)),
            Lane(3, gapEnd, 300, more: "<speedLimit>20</speedLimit>"), Ego(10, 0, 5, Until(50))).Route;
        Assert.All(route.Path, point => Assert.Equal(point.X <= 50 ? 8 : point.X <= gapEnd ? inGap : 20, point.SpeedLimit));
    }

    [Theory]
    [InlineData(2, 1.0, 3.0)]
    [InlineData(4, 0.0, 0.5)]
    public void The_light_for_the_routes_own_turn_closes_the_stop_line(int goal, double from, double until)
    {
        string stopLine =
            $"<stopLine>{Point(47, -2)}{Point(47, 2)}<trafficLightRef ref=\"8\"/><trafficLightRef ref=\"9\"/></stopLine>";
        var setup = Setup(
        [
            .. Fork(400, stopLine), Light(8, "all", 10, ("red", 15), ("redYellow", 5), ("green", 500)),
            Light(9, "left", 0, ("red", 5), ("green", 500)),
            Ego(10, 0, 5, InLane(goal)),
        ]);
        var red = Assert.Single(RequestAt(setup, 10).StopLines);
        Assert.Equal((from, until), (Math.Round(red.From, 9), Math.Round(red.Until, 9)));
        Assert.Equal(47, setup.Route.Line.At(red.Distance).X, 0.05);
        Assert.Empty(RequestAt(setup, 24, 46).StopLines);
    }

    [Fact]
    public void The_goals_ranges_lie_inside_the_true_goal()
    {
        for (int seed = 0; seed < Checkout.Cases(30); seed++)
        {
            var random = new Random(seed);
            double angle = 0.3 + random.NextDouble(), radius = 39 + (2 * random.NextDouble());
            string place = Rectangle(2 + (8 * random.NextDouble()), 1 + (2 * random.NextDouble()),
                radius * Math.Sin(angle), 40 - (radius * Math.Cos(angle)), random.NextDouble() * 3);
            var setup = Setup(Lane(1, -30, 0, more: Next(2)), Turn(2, default, 40, 2),
                Ego(-10, 0, 5, In(place) + Range("velocity", 3, 6)));
            var (goal, line, area) = (setup.Route.Goals[0], setup.Route.Line, setup.Scenario.Problem.Goals[0].Areas[0]);
            var corners =
                from along in Polyline.Stations(goal.MinDistance, goal.MaxDistance, 0.2)
                from offset in new[] { goal.MinOffset, goal.MaxOffset }
                select line.At(along) + (line.DirectionAt(along).Left * offset);
            Assert.True(corners.All(area.Contains) && goal is { MinSpeed: > 3, MaxSpeed: < 6 }, $"seed {seed}: outside");

            // At worst, a strip 1 m wide at 45° holds a square of 0.5 m², of which the slices and the margins take half.
            Assert.True(
                (goal.MaxDistance - goal.MinDistance) * (goal.MaxOffset - goal.MinOffset) > 0.25, $"seed {seed}: too small");
        }
    }

    [Fact]
    public void A_route_longer_than_the_planner_takes_is_handed_over_as_a_window()
    {
        var scenario = Read(Document(Lane(1, 0, 2000), Ego(10, 0, 10, In(Rectangle(20, 3, 700, 0), 900))));
        var setup = new DriveSetup("test", scenario, PlannerConfig.Default with { MaxPathPoints = 400 });
        var request = RequestAt(setup, [.. Enumerable.Range(1, 60).Select(i => 10.0 * i)]);
        Assert.Equal(400, request.Path.Count);
        Assert.InRange(request.Path[0].X, 490, 570);
        Assert.InRange(request.Path[0].X + request.Goal.MinDistance, 690, 692);
    }

    private static IEnumerable<int> LaneletsOf(Route route) => route.Lanelets.Select(lanelet => lanelet.Id).Distinct();

    /// <summary>The request once the centre of the ego has been at each x in turn.</summary>
    private static Request RequestAt(DriveSetup setup, params double[] xs)
    {
        var (navigator, request) = (new Navigator(setup.Scenario, setup.Route, setup.Config), new Request());
        foreach (double x in xs)
        {
            request.Ego = new VehicleState { X = x - Car.ToRearAxle, Speed = 100 };
            navigator.Fill(request);
        }

        return request;
    }
}
