using System.IO.Compression;
using System.Xml.Linq;
using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

/// <summary>What CommonRoad's own checker asks of a solution, and the scenarios that no planner can solve.</summary>
public sealed class ScenarioRunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private IReadOnlyList<DriveSummary> Drives => SummaryFile.Read(_scratch["out"]).Drives;

    private XElement Solution => XDocument.Load(_scratch["out/case.xml"]).Root!;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_planning_problem_is_driven_into_one_solution_with_a_log_and_a_page_of_its_own()
    {
        var run = Run(
            [Lane(1, 0, 200), Lane(2, 0, 200, 4), Problem(7, 10, 0, 8, Until(10)), Problem(3, 20, 4, 8, Until(20))],
            "--record", "--report");

        Assert.Equal(0, run.Exit);
        Assert.Equal("[KS2,KS2]:[SM1,SM1]:ZAM_Test-1_1_T-1:2020a", Solution.Attribute("benchmark_id")!.Value);
        Assert.Equal([(7, 11), (3, 21)],
            Solution.Elements().Select(one => ((int)one.Attribute("planningProblem")!, one.Elements().Count())));
        Assert.Equal(["case", "case.problem-3"], Drives.Select(drive => drive.Name));
        Assert.Matches(@"(?m)^case {12}solved .*\ncase\.problem-3  solved ", run.Out);
        Assert.All(Drives, drive => Assert.Equal(2, Directory.GetFiles(_scratch["out"]).Count(
            file => Path.GetFileName(file) == $"{drive.Name}.rtplog" || Path.GetFileName(file) == $"{drive.Name}.html")));
    }

    [Fact]
    public void One_problem_that_fails_fails_the_run()
    {
        var run = Run([Lane(1, 0, 400), Problem(1, 50, 0, 8, Until(10)), Problem(2, 10, 0, 8, In(Rectangle(4, 4, 390), 10))]);

        Assert.Equal(1, run.Exit);
        Assert.Equal([Verdicts.Solved, Verdicts.GoalMissed], Drives.Select(drive => drive.Verdict));
    }

    /// <summary>Driven alone, the fast car would run through the one that stops ahead of it.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_vehicles_of_one_solution_keep_clear_of_each_other(bool fastOneFirst)
    {
        string fast = Problem(1, 10, 0, 14, Until(80));
        string slow = Problem(2, 50, 0, 3, $"<position>{Rectangle(10, 4, 62)}</position>{Range("time", 78, 80)}");

        var run = Run([Lane(1, 0, 400), fastOneFirst ? fast : slow, fastOneFirst ? slow : fast]);

        var places = Solution.Elements().ToDictionary(
            one => (int)one.Attribute("planningProblem")!, one => one.Descendants("x").Select(x => (double)x));
        Assert.Equal(0, run.Exit);
        Assert.All(places[1].Zip(places[2]), pair => Assert.True(pair.Second - pair.First > Car.Length, $"{pair}"));
    }

    [Fact]
    public void Problems_that_start_on_one_spot_are_driven_apart_with_a_warning()
    {
        var run = Run([Lane(1, 0, 200), Problem(1, 10, 0, 8, Until(10)), Problem(2, 10, 0, 8, Until(20))]);

        Assert.Equal(0, run.Exit);
        Assert.Contains("planning problems 1 and 2 overlap at their start", run.Error);
    }

    [Fact]
    public void A_repeated_problem_and_a_drive_with_another_files_name_are_refused()
    {
        string[] two = [Lane(1, 0, 200), Problem(1, 10, 0, 8, Until(3)), Problem(2, 50, 0, 8, Until(3))];

        Assert.Contains(":5: planningProblem 2 has the id of an earlier one", Run([.. two, two[2]]).Error);
        Assert.Contains("has the name of another file", Run(two, _scratch.Write("case.problem-2.xml", Document(two[..2]))).Error);
    }

    [Theory]
    [InlineData(20, 0, 200)]
    [InlineData(0.2, 0, 200)]
    [InlineData(20, 0, 0)]
    [InlineData(0, 0, 0)]
    [InlineData(0, 7, 7)]
    public void A_start_in_the_goal_is_solved_with_two_states(double goalLength, int firstStep, int lastStep)
    {
        string goal = goalLength > 0 ? In(Rectangle(goalLength, 4, 10), lastStep) : Until(lastStep);

        var run = Run([Lane(1, 0, 200), Ego(State(firstStep, 10, 0, 0, 8), goal)]);

        Assert.Equal(0, run.Exit);
        Assert.Equal([firstStep, firstStep + 1], Solution.Descendants("time").Select(time => (int)time));
    }

    [Theory]
    [InlineData(0, 50, 0, "in a collision with obstacle 5")]
    [InlineData(4, 53, 0, "in a collision with obstacle 5")]
    [InlineData(0, 10, 1.5, "off the road")]
    [InlineData(0, 1, 0, "off the road")]
    [InlineData(4, 10, 500, "off the road")]
    public void A_start_in_a_collision_or_off_the_road_is_the_scenarios_fault(int step, double x, double y, string place)
    {
        var run = Run([Lane(1, 0, 200), Parked(5, 50, 0), Ego(State(step, x, y, 0, 8), Until(20))],
            "--junit", _scratch["junit.xml"]);

        var junit = XDocument.Load(_scratch["junit.xml"]).Root!;
        Assert.Equal((2, "bad-start"), (run.Exit, Drives[0].Verdict));
        Assert.Contains($"case.xml: the scenario starts {place}", Drives[0].Detail);
        Assert.Equal((0, 1), ((int)junit.Attribute("failures")!, (int)junit.Attribute("errors")!));
    }

    /// <summary>As in commonroad.proto, field 1 is a message that begins with the version and the benchmark's id.</summary>
    [Theory]
    [InlineData("case.pb", false, new byte[] { 0x3C })]
    [InlineData("case.xml", false, new byte[] { 0xC8, 0x01 })]
    [InlineData("case.pb.gz", true, new byte[] { 0x20 })]
    public void A_protobuf_file_is_named_as_one_with_the_way_to_convert_it(string name, bool gzipped, byte[] length)
    {
        using var bytes = new MemoryStream();
        using (Stream file = gzipped ? new GZipStream(bytes, CompressionMode.Compress) : bytes)
        {
            file.Write([0x0A, .. length, 0x0A, 5, .. "2020a"u8, 0x12, 3, .. "ZAM"u8, .. new byte[300]]);
        }

        string path = _scratch.Write($"in/{name}", bytes.ToArray());

        Assert.All([path, _scratch["in"]], input =>
        {
            var run = Rtplan.Run("run", input, "--out", _scratch["out"]);
            Assert.Equal(2, run.Exit);
            Assert.Matches("protobuf file.*commonroad-io: CommonRoadFileWriter", run.Error);
        });
    }

    private static string Problem(int id, double x, double y, double speed, string goal) =>
        Ego(x, y, speed, goal).Replace("id=\"900\"", $"id=\"{id}\"");

    private Rtplan Run(string[] parts, params string[] more) =>
        Rtplan.Run(["run", _scratch.Write("case.xml", Document(parts)), "--out", _scratch["out"], .. more]);
}
