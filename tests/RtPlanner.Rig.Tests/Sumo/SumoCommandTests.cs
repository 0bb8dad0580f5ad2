using System.Xml.Linq;
using static RtPlanner.Rig.Tests.Town;

namespace RtPlanner.Rig.Tests;

public sealed class SumoCommandTests : IDisposable
{
    private const string Step = "<step-length value=\"0.1\"/>";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Without_an_ego_it_picks_the_first_car_and_says_which()
    {
        var run = Run(Short("<vType id=\"bike\" vClass=\"bicycle\"/>" + Vehicle("rider", "BA", "type=\"bike\"")
            + Vehicle("first", "AB", depart: 1) + Vehicle("second", "AB", depart: 9)));
        Assert.Equal(0, run.Exit);
        Assert.Contains("driving vehicle 'first'", run.Error);
        Assert.Equal("first", Drives()[0].Ego);
    }

    [Fact]
    public void Several_vehicles_and_files_make_a_campaign_whose_shards_merge()
    {
        string routes = Vehicle("a", "AB") + Vehicle("b", "BA");
        string[] files = [Short(routes, name: "one"), Short(routes, name: "two")];
        foreach (string shard in (string[])["1/2", "2/2"])
        {
            var run = Run([.. files, "--ego", "a,b", "--jobs", "2", "--shard", shard]);
            Assert.Equal(0, run.Exit);
            Assert.Contains("[2/2]", run.Error);
        }

        Assert.Equal(0, Rtplan.Run("merge", _scratch["out"], "--out", _scratch["out/summary.json"]).Exit);
        Assert.Equal(
            [("one.1", "a"), ("one.2", "b"), ("two.1", "a"), ("two.2", "b")], Drives().Select(one => (one.Name, one.Ego!)));

        // The front starts 5.1 m into the street's 60 m, and the trip ends 5 m before its end.
        Assert.All(Drives(), drive => Assert.InRange(drive.Trip!.Kilometres, 0.049, 0.052));
    }

    [Fact]
    public void A_trip_with_faults_leaves_a_report_a_recording_that_replays_and_a_test_case()
    {
        var run = Run(Short(Vehicle("ego", "AB")), "--report", "--record", "--noise", "0.1", "--lag", "0.15",
            "--junit", _scratch["junit.xml"]);
        Assert.Equal(0, run.Exit);
        Assert.Contains("solved", File.ReadAllText(_scratch["out/town.html"]));
        Assert.Equal(0, Rtplan.Run("replay", _scratch["out/town.rtplog"]).Exit);
        Assert.Equal("town", XDocument.Load(_scratch["junit.xml"]).Descendants("testcase").Single().Attribute("name")!.Value);
    }

    [Fact]
    public void Ids_stay_text_and_name_no_file()
    {
        const string Id = "../$(touch(x))é";
        string network = File.ReadAllText(Build(_scratch, Street(60))).Replace("\"AB", "\"../AB", StringComparison.Ordinal);
        _scratch.Write("odd.net.xml", network);
        Assert.Equal(0, Run(Configuration(_scratch, "odd.net.xml", Vehicle(Id, "../AB"), Step), "--report", "--record").Exit);
        Assert.Equal(Id, Drives()[0].Ego);
        Assert.Equal(["index.html", "summary.json", "town.html", "town.rtplog"],
            Directory.GetFileSystemEntries(_scratch["out"]).Select(Path.GetFileName).Order());

        const string Markup = "<script>alert(1)</script>";
        Assert.Equal(2, Run(Short(Vehicle("ego", "AB")), "--ego", Markup, "--report", "--junit", _scratch["junit.xml"]).Exit);
        Assert.DoesNotContain(Markup, File.ReadAllText(_scratch["out/index.html"]));
        Assert.Contains(Markup, XDocument.Load(_scratch["junit.xml"]).Descendants("error").Single().Attribute("message")!.Value);
    }

    [Fact]
    public void Another_step_length_is_replaced_with_a_warning()
    {
        var run = Run(Short(Vehicle("ego", "AB"), "<step-length value=\"0.5\"/>"));
        Assert.Equal(0, run.Exit);
        Assert.Contains("SUMO ran with a step length of 0.1 s, and not 0.5 s", run.Error);
    }

    [Theory]
    [InlineData("<vehicle id=\"ego\" depart=\"0\"><route edges=\"nowhere\"/></vehicle>", "", "The edge 'nowhere' within the route")]
    [InlineData("", "<no-such-option value=\"1\"/>", "No option with the name 'no-such-option' exists")]
    [InlineData("", "<unclosed>", "expected end of tag 'unclosed'")]
    [InlineData("<vehicle id=\"other\" depart=\"0\"><route edges=\"AB\"/></vehicle>", "", "no vehicle 'ego' departed")]
    public void A_broken_configuration_gets_the_cause_in_the_words_of_SUMO(string routes, string more, string cause)
    {
        var run = Run(Short(routes, more), "--ego", "ego");
        Assert.Equal(2, run.Exit);
        Assert.Contains(cause, run.Error);
        Assert.Equal(Verdicts.Error, Drives()[0].Verdict);
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        string file = Short(Vehicle("ego", "AB"));
        Assert.Contains("there is no such file", Run(_scratch["none.sumocfg"]).Error);
        Assert.Contains("sumo needs --out DIR", Rtplan.Run("sumo", file).Error);
        Assert.Contains("takes one trip and no --gui", Run(file, "--connect", "1", "--ego", "a,b").Error);
        Assert.Contains("--patience", Run(file, "--patience", "0").Error);
    }

    [Fact]
    public void A_vehicle_that_cannot_go_on_gives_up_and_its_time_blocked_is_counted()
    {
        const string Stop = "<stop lane=\"AB_0\" endPos=\"40\" duration=\"999\"/>";
        Build(_scratch, new Plan(Node("A", 0, 0) + Node("B", 100, 0), Road("A", "B")));
        string routes = Vehicle("wreck", "AB", "departPos=\"40\"", Stop) + Vehicle("ego", "AB");
        Assert.Equal(1, Run(Configuration(_scratch, "town.net.xml", routes, Step), "--ego", "ego", "--patience", "15").Exit);
        Assert.Equal(Verdicts.GoalMissed, Drives()[0].Verdict);
        Assert.Contains("stood for 15 s", Drives()[0].Detail);
        Assert.InRange(Drives()[0].Trip!.BlockedTime, 14, 19);
    }

    private string Short(string routes, string more = Step, string name = "town") =>
        Configuration(_scratch, Path.GetFileName(Build(_scratch, Street(60))), routes, more, name);

    private Rtplan Run(params string[] words) => Rtplan.Run(["sumo", .. words, "--out", _scratch["out"]]);

    private IReadOnlyList<DriveSummary> Drives() => SummaryFile.Read(_scratch["out/summary.json"]).Drives;
}
