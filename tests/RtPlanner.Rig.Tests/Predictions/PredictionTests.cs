using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

public class PredictionTests
{
    private static readonly string Straight = Lane(1, 0, 400), Start = Ego(10, 0, 10, Until(50));

    [Fact]
    public void Recorded_futures_run_from_now_and_may_start_late_or_end_early()
    {
        var request = At(1, Setup(Straight, Vehicle(5, 50, 0, 10, 30),
            Vehicle(6, 90, 0, 10, 10, firstStep: 20), Vehicle(7, 70, 0, 10, 5), Start));
        var spans = request.Obstacles.Select(one => (one.Id, Math.Round(request.States[one.First].Time, 9),
            Math.Round(request.States[one.First + one.Count - 1].Time, 9)));
        Assert.Equal([(5, 1, 3), (6, 2, 3)], spans);
        Assert.Equal(60, request.States[0].X, 1e-9);
    }

    [Theory]
    [InlineData("car", ObstacleType.Vehicle)]
    [InlineData("priorityVehicle", ObstacleType.Vehicle)]
    [InlineData("parkedVehicle", ObstacleType.Parked)]
    [InlineData("bicycle", ObstacleType.Cyclist)]
    [InlineData("pedestrian", ObstacleType.Pedestrian)]
    [InlineData("hovercraft", ObstacleType.Unknown)]
    public void Types_are_passed_on_and_only_recorded_futures_are_vouched_for(string name, ObstacleType type)
    {
        var setup = Setup(Straight, Vehicle(5, 50, 0, 10, 30).Replace(">car<", $">{name}<"), Parked(6, 90, 0), Start);
        var parked = (ObstacleType.Parked, ObstacleMarks.None);
        Assert.Equal([(type, ObstacleMarks.Vouched), parked], At(1, setup).Obstacles.Select(one => (one.Type, one.Marks)));
        Assert.Equal([(type, ObstacleMarks.None), parked],
            At(1, setup, observed: true).Obstacles.Select(one => (one.Type, one.Marks)));
    }

    [Fact]
    public void Observed_futures_do_not_depend_on_what_happens_later()
    {
        string[] past = [.. Enumerable.Range(0, 11).Select(step => State(step, 50 + step, 0, 0, 10))];
        var steady = At(1, Setup(Straight, Vehicle(5, past), Start), observed: true);
        var swerving = At(1, Setup(Straight, Vehicle(5, [.. past, State(11, 60.1, 3, 1, 0)]),
            Vehicle(6, 30, 0, 1, 9, firstStep: 11), Start), observed: true);
        Assert.Equal(steady.Obstacles, swerving.Obstacles);
        Assert.Equal(steady.States, swerving.States);
        Assert.All(steady.States, state => Assert.Equal(50 + (10 * state.Time), state.X, 1e-9));
        Assert.All(steady.States.Zip(steady.States.Skip(1)), pair => Assert.True(pair.Second.VarianceX >= pair.First.VarianceX));
        Assert.True(steady.States[^1].VarianceX > steady.States[^1].VarianceY && steady.States[^1].VarianceY > 0);
    }

    [Theory]
    [InlineData(10, 2)]
    [InlineData(10, -4)]
    [InlineData(1, -4)]
    public void An_observed_acceleration_fades_and_never_reverses_a_car(double speed, double acceleration)
    {
        var past = Enumerable.Range(0, 11).Select(step => State(step, 50 + step, 0, 0, speed + (acceleration * (step - 10) / 10)));
        var request = At(1, Setup(Straight, Vehicle(5, past), Start), observed: true);

        const double tick = 1e-4;
        var (time, x) = (0.0, 60.0);
        foreach (var state in request.States)
        {
            for (; time < state.Time - 1; time += tick)
            {
                speed = Math.Max(speed + (tick * acceleration * Math.Max(1 - (time / (acceleration > 0 ? 3 : 1)), 0)), 0);
                x += tick * speed;
            }

            Assert.Equal(x, state.X, 0.01);
        }

        Assert.True(time > 6);
    }

    [Fact]
    public void A_car_before_a_fork_has_a_future_along_each_way()
    {
        var request = At(0, Setup(Lane(1, 0, 50, more: Next(2, 3)), Lane(2, 50, 400),
            Turn(3, new Vec(50, 0), 40, 2), Vehicle(5, 40, 0, 8, 1), Start), observed: true);
        Assert.Equal([(5, 0.5), (5, 0.5)], request.Obstacles.Select(one => (one.Id, one.Probability)));
        var ends = request.Obstacles.Select(one => request.States[one.First + one.Count - 1]).OrderBy(state => state.Y).ToList();
        Assert.Equal(0, ends[0].Y, 1e-9);
        Assert.Equal(40, new Vec(ends[1].X, ends[1].Y).DistanceTo(new Vec(50, 40)), 0.1);
        Assert.Equal(((8 * ends[1].Time) - 10) / 40, ends[1].Heading, 0.05);
    }

    [Fact]
    public void A_held_speed_is_trusted_to_the_horizon_only_along_the_egos_road_and_not_of_a_follower()
    {
        string crossing = Vehicle(8, [State(0, 60, -40, Math.PI / 2, 10)]);
        var setup = Setup(Straight, Vehicle(5, 50, 0, 10, 1), Vehicle(6, 150, 4, -10, 1), Vehicle(7, 3, 0, 10, 1), crossing, Start);
        var request = At(0, setup, observed: true);
        double horizon = Math.Ceiling((setup.Config.Horizon + setup.Config.Step) * 4) / 4;
        Assert.Equal([horizon, horizon, 2, 3], request.Obstacles.Select(one => request.States[one.First + one.Count - 1].Time));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Occupancy_sets_pass_through(bool observed)
    {
        string set =
            $"<occupancySet><occupancy><shape>{Rectangle(6, 2, 54, 0)}</shape>{Range("time", 1, 3)}</occupancy></occupancySet>";
        var request = At(
            0.2, Setup(Straight, Vehicle(5, [State(0, 50, 0, 0, 3)]).Replace("<trajectory></trajectory>", set), Start), observed);
        Assert.Equal(ObstacleKind.Occupancy, Assert.Single(request.Obstacles).Kind);
        Assert.Equal((ObstacleType.Vehicle, ObstacleMarks.Vouched), (request.Obstacles[0].Type, request.Obstacles[0].Marks));
        Assert.Equal((0.1, 0.3), (request.Occupancies[0].From, Math.Round(request.Occupancies[0].Until, 9)));
        Assert.Equal((51, 57), (request.Vertices.Min(vertex => vertex.X), request.Vertices.Max(vertex => vertex.X)));
    }

    [Fact]
    public void A_bent_wall_is_handed_over_in_pieces_that_leave_its_inside_free()
    {
        var request =
            At(0, Setup(Straight, Parked(5, 0, 0, Outline((0, -4), (60, -4), (60, 30), (59, 30), (59, -3), (0, -3))), Start));
        var pieces = request.Occupancies.Select(piece =>
            new Polygon([.. request.Vertices.Skip(piece.FirstVertex).Take(piece.VertexCount)
                .Select(vertex => new Vec(vertex.X, vertex.Y))])).ToList();
        Assert.DoesNotContain(pieces, piece => piece.Contains(new Vec(50, 0)));
        Assert.All([new Vec(1, -3.5), new Vec(59.5, -3.5), new Vec(59.5, 29)],
            point => Assert.Contains(pieces, piece => piece.Contains(point)));
    }

    [Fact]
    public void With_too_much_traffic_what_comes_onto_the_egos_way_goes_in_before_what_is_merely_near()
    {
        var beside = Enumerable.Range(10, 5).Select(id => Parked(id, id, 12));
        var scenario = Read(Document([Straight, .. beside, Vehicle(99, 120, 0, -15, 70), Start]));
        var request = At(0, new DriveSetup("test", scenario, PlannerConfig.Default with { MaxObstacles = 2 }));
        Assert.Equal(2, request.Obstacles.Count);
        Assert.Contains(request.Obstacles, one => one.Id == 99);
    }

    private static Request At(double time, DriveSetup setup, bool observed = false)
    {
        var request = new Request { Ego = new VehicleState { Time = time, X = 10, Speed = 10 } };
        var predictor = observed ? new ObservedPredictor(setup.Scenario, setup.Road, setup.Route) : setup.Predictor;
        new Perception(setup.Scenario, setup.Route, predictor, setup.Config).Fill(request, setup.Route.Start);
        return request;
    }
}
