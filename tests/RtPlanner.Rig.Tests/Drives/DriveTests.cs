using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

/// <summary>Whole drives with the real planner, from a CommonRoad file to its verdict.</summary>
public sealed class DriveTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("recorded")]
    [InlineData("observed")]
    public void Our_own_scenarios_are_solved_lawfully_and_the_same_way_however_many_jobs_run(string predict)
    {
        string[] Solutions(string jobs)
        {
            var run = Rtplan.Run("run", Rtplan.Sample(""), "--out", _scratch[jobs], "--predict", predict, "--jobs", jobs);
            Assert.True(run.Exit == 0, run.Out);
            return [.. Directory.GetFiles(_scratch[jobs], "*.xml").Order().Select(File.ReadAllText)];
        }

        Assert.Equal(Solutions("1"), Solutions("3"));
        var totals = SummaryFile.Read(_scratch["1"]).Totals;
        Assert.Equal((0, 0), (totals.SpeedLimitBreaches, totals.RedLightBreaches));
    }

    [Fact]
    public void Waits_at_a_red_light_and_goes_on_green()
    {
        var (states, summary) = Drive.Run(Setup(
            Lane(1, 0, 50, more: Next(2) + "<trafficLightRef ref=\"8\"/>"),
            Lane(2, 50, 300), Light(8, "all", 0, ("red", 100), ("green", 100)),
            Ego(10, 0, 10, In(Rectangle(10, 3, 70, 0)))));
        Assert.Equal(Verdicts.Solved, summary.Verdict);
        Assert.InRange(states[100].Centre.X + (Car.Length / 2), 35, 50);
    }

    [Fact]
    public void Stops_before_a_dead_end()
    {
        var (states, summary) = Drive.Run(Setup(Lane(1, 0, 80), Ego(10, 0, 12, Until(200))));
        Assert.Equal(Verdicts.Solved, summary.Verdict);
        Assert.InRange(states[^1].Speed, 0, 0.5);
    }

    [Fact]
    public void Meets_a_goal_at_speed_where_the_map_is_cut_off_just_behind_it()
    {
        string goal = $"<position>{Rectangle(4, 2, 110, 0)}</position>{Range("time", 45, 55)}{Range("velocity", 18, 24)}";
        Assert.Equal(Verdicts.Solved, Drive.Run(Setup(Lane(1, 0, 120), Ego(10, 0, 20, goal))).Summary.Verdict);
    }

    [Fact]
    public void Flows_with_the_traffic_towards_the_maps_border_but_is_still_on_the_map_at_the_end()
    {
        var (states, summary) = Drive.Run(Setup(Lane(1, 0, 130), Vehicle(5, 5, 0, 15, 60), Ego(25, 0, 15, Until(60))));
        Assert.Equal(Verdicts.Solved, summary.Verdict);
        Assert.InRange(states[^1].Speed, 10, 20);
    }

    [Fact]
    public void Takes_the_second_goal_when_no_road_leads_to_the_first()
    {
        var summary =
            Drive.Run(Setup(Lane(1, 0, 300), Lane(2, 0, 300, 50), Ego(10, 0, 10, InLane(2), In(Rectangle(4, 3, 50, 0))))).Summary;
        Assert.Equal(Verdicts.Solved, summary.Verdict);
    }

    [Fact]
    public void Drives_the_same_far_from_the_origin_and_with_a_heading_wound_many_turns()
    {
        const double East = 691_000, North = 5_334_000;
        var near = Drive.Run(Setup(Lane(1, 0, 300), Parked(5, 60, 0), Ego(10, 0.5, 10, Until(50)))).States[^1];
        var far = Drive.Run(Setup(
            Lane(1, East, East + 300, North), Parked(5, East + 60, North),
            Ego(State(0, East + 10, North + 0.5, 3 * Math.Tau, 10), Until(50)))).States[^1];
        Assert.InRange(far.Centre.DistanceTo(near.Centre + new Vec(East, North)), 0, 0.05);
    }

    [Fact]
    public void The_configuration_reaches_the_planner()
    {
        string scenario = _scratch.Write("a.xml", Document(Lane(1, 0, 400), Ego(10, 0, 5, Until(40))));
        Rtplan.Run("run", scenario, "--out", _scratch["out"], "--config", _scratch.Write("slow.json", "{\"cruiseSpeed\": 5}"));
        Assert.Equal(5, SummaryFile.Read(_scratch["out"]).Drives[0].MeanSpeed, 0.05);
    }
}
