using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

/// <summary>States that do not give their orientation.</summary>
public class MotionTests
{
    [Fact]
    public void A_point_mass_faces_along_its_velocity() => Assert.All(Enumerable.Range(0, Checkout.Cases(50)), seed =>
    {
        var random = new Random(seed);
        var (heading, speed) = (Math.PI * ((2 * random.NextDouble()) - 1), 0.1 + (30 * random.NextDouble()));
        string state = PointMass(0, 50, 0, speed * Math.Cos(heading), speed * Math.Sin(heading));

        var scenario = Read(Document(Lane(1, 0, 100), Vehicle(5, [state]), Ego(state, Until(10))));

        var seen = scenario.Traffic[0].Sightings[0];
        Assert.All([seen.Heading, scenario.Problem.Heading], read => Assert.Equal(heading, read, 1e-12));
        Assert.All([seen.Speed!.Value, scenario.Problem.Speed], read => Assert.Equal(speed, read, 1e-12));
        Assert.Null(seen.Envelope);
    });

    [Fact]
    public void A_point_mass_that_stands_does_not_turn()
    {
        var states =
            StatesOf(PointMass(0, 0, 0, 0, 0), PointMass(1, 0, 1, 0, 5), PointMass(2, 0.01, 1, 0, 0), PointMass(3, 0, 1, 0, 0));

        Assert.All(states, state => Assert.Equal(Math.PI / 2, state.Heading, 1e-12));
    }

    [Fact]
    public void An_orientation_holds_whatever_the_sideways_speed()
    {
        var state = StatesOf(State(0, 0, 0, 0.3, 8) + Exact("velocityY", 2))[0];

        Assert.Equal((0.3, 8), (state.Heading, state.Speed));
    }

    [Fact]
    public void A_point_mass_may_repeat_the_initial_state() => Assert.Equal(
        [0, 1],
        StatesOf(State(0, 0, 0, 1.5708, 5), PointMass(0, 0, 0, 0, 5), PointMass(1, 0, 1, 0, 5)).Select(state => state.Step));

    [Theory]
    [InlineData(5, 0.75)]
    [InlineData(-5, -0.25)]
    public void A_state_with_no_direction_at_all_lies_along_its_track(double speed, double halfTurns) => Assert.All(
        StatesOf([.. Enumerable.Range(0, 3).Select(i => At(i, -i, i) + Exact("velocity", speed))]),
        state => Assert.Equal(halfTurns * Math.PI, state.Heading, 1e-12));

    [Theory]
    [InlineData(4, 6, -1, 2)]
    [InlineData(-6, -4, -1, 2)]
    [InlineData(-1, 3, -2, 1)]
    public void Intervals_of_velocity_cover_the_body_at_every_velocity_in_them(double lowX, double highX, double lowY, double highY)
    {
        string state = At(0, 50, 0) + Range("velocity", lowX, highX) + Range("velocityY", lowY, highY);
        var covered =
            Assert.Single(Read(Document(Lane(1, 0, 100), Vehicle(5, [state]), Ego(10, 0, 5, Until(10)))).Traffic[0].AreasAt(0));

        var corners =
            from i in Enumerable.Range(0, 11)
            from j in Enumerable.Range(0, 11)
            let heading = Math.Atan2(double.Lerp(lowY, highY, j / 10.0), double.Lerp(lowX, highX, i / 10.0))
            from corner in new Box(new Vec(50, 0), heading, 4, 2).Outline().Corners
            select corner;
        Assert.All(corners, corner => Assert.InRange(covered.DistanceTo(corner), 0, 1e-9));
    }

    private static string At(int step, double x, double y) => $"<position>{Point(x, y)}</position>{Exact("time", step)}";

    private static string PointMass(int step, double x, double y, double speedX, double speedY) =>
        At(step, x, y) + Exact("velocity", speedX) + Exact("velocityY", speedY);

    private static Sighting[] StatesOf(params string[] states) =>
        Read(Document(Lane(1, 0, 100), Vehicle(5, states), Ego(10, 0, 5, Until(10)))).Traffic[0].Sightings;
}
