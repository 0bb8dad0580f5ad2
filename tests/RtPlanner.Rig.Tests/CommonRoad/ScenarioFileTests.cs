using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

public class ScenarioFileTests
{
    [Fact]
    public void Reads_the_older_version_with_its_roles_and_speed_limits()
    {
        var scenario = ScenarioFile.Read(Rtplan.Sample("merge-2018b.xml"));
        Assert.Equal(("2018b", 0.2, 25), (scenario.Version, scenario.Step, scenario.Lanelets[0].SpeedLimit));
        Assert.Equal([true, false, false], scenario.Traffic.Select(one => one.IsStatic));
        Assert.Equal(new Interval(10, 25), scenario.Problem.Goals[0].Speed);
    }

    [Fact]
    public void A_shapes_own_centre_is_added_without_being_turned() =>
        AssertBounds(new Vec(12, 18), new Vec(14, 22), Parked(5, 10, 20, Rectangle(4, 2, x: 3), Math.PI / 2));

    [Fact]
    public void A_polygon_turns_about_its_centroid() =>
        AssertBounds(new Vec(8, 19), new Vec(14, 22), Parked(5, 10, 20, Outline((0, 0), (6, 0), (0, 3)), Math.PI));

    [Fact]
    public void A_circle_has_its_radius() =>
        AssertBounds(new Vec(8.5, 18.5), new Vec(11.5, 21.5), Parked(5, 10, 20, "<circle><radius>1.5</radius></circle>"));

    [Fact]
    public void An_uncertain_state_covers_every_pose_that_it_allows()
    {
        string state = $"<position>{Rectangle(1, 0.5, 10, 20)}</position>{Range("orientation", -0.2, 0.2)}{Exact("time", 0)}";
        var half = new Vec(0.5 + (2 * Math.Cos(0.2)) + Math.Sin(0.2), 0.25 + Math.Cos(0.2) + (2 * Math.Sin(0.2)));
        AssertBounds(new Vec(10, 20) - half, new Vec(10, 20) + half, Vehicle(5, [state]));
    }

    [Fact]
    public void A_moving_obstacle_is_absent_before_its_first_state_and_after_its_last()
    {
        var car = With(Vehicle(5, 10, 0, 10, steps: 2, firstStep: 3)).Traffic[0];
        Assert.Equal([3, 4, 5], Enumerable.Range(0, 10).Where(step => car.AreasAt(step).Any()));
    }

    [Theory]
    [InlineData("274")]
    [InlineData("R2-1")]
    [InlineData("r301")]
    [InlineData("\u03A1-32")]
    public void The_lowest_speed_sign_of_a_lanelet_holds(string sign)
    {
        string refs = "<trafficSignRef ref=\"7\"/><trafficSignRef ref=\"8\"/><trafficSignRef ref=\"9\"/>";
        Assert.Equal(8.3, With(Lane(2, 0, 9, 9, refs), SpeedSign(7, 8.3, sign),
            SpeedSign(8, 14, sign), SpeedSign(9, 3, "262")).Lanelets[1].SpeedLimit);
    }

    [Fact]
    public void A_lights_cycle_starts_at_its_offset_and_repeats_both_ways()
    {
        var light = With(Lane(2, 0, 9, 9, "<trafficLightRef ref=\"7\"/>"),
            Light(7, "leftStraight", 4, ("red", 2), ("green", 3))).Lanelets[1].Lights[0];
        Assert.Equal(Turns.Left | Turns.Straight, light.Governs);
        Assert.Equal([0, 4, 5, 9, 10], Enumerable.Range(0, 12).Where(step => light.ColourAt(step) == LightColour.Red));
    }

    [Fact]
    public void Links_follow_the_geometry_where_the_file_leaves_one_out_or_has_a_wrong_one()
    {
        var lanes = With(Lane(2, 100, 150, more: Next(1)), Lane(3, 150, 100, 4, Beside(2))).Lanelets;
        Assert.Equal([[2], [], []], lanes.Select(lane => lane.Successors.Concat(lane.Neighbours).Select(other => other.Id)));
    }

    [Theory]
    [InlineData(3.1, true)]
    [InlineData(-3.1, true)]
    [InlineData(3.1 + (2 * Math.Tau), true)]
    [InlineData(2.9, false)]
    public void A_goals_heading_holds_modulo_a_turn(double heading, bool met)
    {
        var goal = Read(Document(Lane(1, 0, 100), Ego(10, 0, 5, Until(5) + Range("orientation", 3, 3.3)))).Problem.Goals[0];
        Assert.Equal(met, goal.IsMetBy(new DrivenState(5, default, heading, 0, 0)));
    }

    private static Scenario With(params string[] parts) => Read(Document([Lane(1, 0, 100), .. parts, Ego(10, 0, 5, Until(10))]));

    private static void AssertBounds(Vec least, Vec most, string obstacle)
    {
        var bounds = Assert.Single(With(obstacle).Traffic[0].AreasAt(0)).Bounds;
        Assert.True(bounds.Min.DistanceTo(least) + bounds.Max.DistanceTo(most) < 1e-9, $"{bounds}");
    }
}
