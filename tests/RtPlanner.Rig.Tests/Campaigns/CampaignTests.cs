using System.Diagnostics;
using System.Text.Json;
using System.Xml.Linq;
using System.Xml.Schema;
using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

public sealed class CampaignTests : IDisposable
{
    private static readonly string Easy = Document(Lane(1, 0, 200), Vehicle(5, 80, 0, 10, 5), Ego(10, 0, 10, Until(5)));
    private static readonly string Hopeless = Document(Lane(1, 0, 200), Ego(10, 0, 10, In(Rectangle(2, 2, 150, 0), 5)));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void One_bad_file_does_not_stop_a_batch_and_every_drive_leaves_a_solution()
    {
        Inputs(("a.xml", Easy), ("b.xml", "<commonRoad"), ("deeper/c.XML", Hopeless), ("notes.txt", "no scenario"));
        var run = Run("out", "--jobs", "3");
        Assert.Equal(2, run.Exit);
        Assert.Matches(@"^a +solved .*\nb +error .*\nc +goal-missed .*\n3 drives: ", run.Out);
        Assert.Contains("[3/3]", run.Error);
        Assert.DoesNotContain('\e', run.Out + run.Error);
        Assert.Equal(["a.xml", "c.xml", "summary.json"], Directory.GetFiles(_scratch["out"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void The_exit_code_tells_a_failed_drive_from_a_solved_one()
    {
        Assert.Equal(0, Rtplan.Run("run", _scratch.Write("a.xml", Easy), "--out", _scratch["out"]).Exit);
        Assert.Equal(1, Rtplan.Run("run", _scratch.Write("a.xml", Hopeless), "--out", _scratch["out"]).Exit);
    }

    [Fact]
    public void A_solution_never_overwrites_a_scenario_or_another_solution()
    {
        Inputs(("a.xml", Easy));
        Assert.Contains("would overwrite a scenario", Run("in").Error);
        Assert.Equal(Easy, File.ReadAllText(_scratch["in/a.xml"]));
        Inputs(("deeper/a.xml", Easy));
        Assert.Contains("would both write a.xml", Run("out").Error);
    }

    [Fact]
    public void A_file_that_has_gone_bad_does_not_keep_its_earlier_solution()
    {
        Inputs(("a.xml", Easy));
        Run("out");
        Inputs(("a.xml", "<commonRoad"));
        Run("out");
        Assert.False(File.Exists(_scratch["out/a.xml"]));
    }

    [Fact]
    public void Names_stay_text_and_contents_do_not_steer_the_output()
    {
        const string Name = "<b>&\"\u0001";
        Inputs((Name + ".xml", Hopeless.Replace("ZAM_Test-1_1_T-1", "../../&lt;/script&gt;")));
        Run("out", "--junit", _scratch["out/junit"]);
        Assert.Equal(["in", "out"], Directory.GetFileSystemEntries(_scratch.Folder).Select(Path.GetFileName).Order());
        Assert.Equal("KS2:SM1:../../</script>:2020a",
            XElement.Parse(File.ReadAllText(_scratch[$"out/{Name}.xml"])).Attribute("benchmark_id")!.Value);
        var test = XElement.Load(_scratch["out/junit"]).Descendants("testcase").Single();
        Assert.Equal(("<b>&\"?", "goal-missed"),
            (test.Attribute("name")!.Value, test.Element("failure")!.Attribute("type")!.Value));
    }

    [Fact]
    public void Shards_share_out_the_batch_and_merge_into_its_summary()
    {
        Inputs(("a.xml", Easy), ("b.xml", Hopeless), ("c.xml", Easy));
        Run("whole");
        Array.ForEach(["1/4", "2/4", "3/4", "4/4"], shard => Run("parts", "--shard", shard));
        Assert.Equal(1, Rtplan.Run("merge", _scratch["parts"], "--out", _scratch["parts/summary.json"]).Exit);

        string Untimed(string folder)
        {
            var summary = SummaryFile.Read(_scratch[folder]);
            return (summary with { Drives = [.. summary.Drives.Select(drive => drive with { Microseconds = new Spread(0, 0) })] })
                .ToJson();
        }

        Assert.Equal(Untimed("whole"), Untimed("parts"));
        Assert.Contains("has the drive a, and so has", Rtplan.Run("merge", _scratch["whole"], _scratch["parts"]).Error);
        Assert.Contains("only 1 of 4 shards", Rtplan.Run("merge", _scratch["parts/summary-2-of-4.json"]).Error);
        Assert.Contains("must be I/N", Run("parts", "--shard", "0/4").Error);
    }

    [Fact]
    public void A_summary_reads_back_whole()
    {
        Inputs(("a.xml", Easy), ("b.xml", Hopeless), ("c.xml", ""));
        Run("out");
        string text = File.ReadAllText(_scratch["out/summary.json"]);
        Assert.Equal(text, SummaryFile.Read(_scratch["out"]).ToJson());
        var totals = JsonElement.Parse(text).GetProperty("totals");
        Assert.Equal((3, 1, 10), (totals.GetProperty("drives").GetInt32(),
            totals.GetProperty("solved").GetInt32(), totals.GetProperty("cycles").GetInt32()));
    }

    [Fact]
    public void Comparing_fails_only_when_a_scenario_is_no_longer_solved()
    {
        Inputs(("a.xml", Easy), ("b.xml", Easy));
        Run("old");
        Inputs(("b.xml", Hopeless));
        Run("new");
        Rtplan worse = Rtplan.Run("compare", _scratch["old"], _scratch["new"]),
            better = Rtplan.Run("compare", _scratch["new"], _scratch["old"]);
        Assert.Equal((1, 0), (worse.Exit, better.Exit));
        Assert.StartsWith("worse    b  solved -> goal-missed", worse.Out);
        Assert.StartsWith("better   b  goal-missed -> solved", better.Out);
    }

    [Fact]
    public void A_write_that_fails_is_named_and_leaves_no_scrap()
    {
        Inputs(("a.xml", Easy));
        Directory.CreateDirectory(_scratch["out/a.xml"]);
        Assert.Contains("a.xml: cannot be written", Run("out").Error);
        Assert.Equal([_scratch["out/summary.json"]], Directory.GetFiles(_scratch["out"]));
    }

    [Fact]
    public void A_run_that_is_stopped_leaves_only_whole_solutions_and_no_summary()
    {
        Inputs(("a.xml", Easy));
        Run("out");
        Inputs([.. Enumerable.Range(0, 2000).Select(i => ($"{i}.xml", Easy))]);
        string[] words = [typeof(Program).Assembly.Location, "run", _scratch["in"], "--out", _scratch["out"], "--jobs", "4"];
        using var run =
            Process.Start(new ProcessStartInfo("dotnet", words) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Assert.NotNull(run.StandardOutput.ReadLine());
        Process.Start("sh", ["-c", $"kill -TERM {run.Id}"]).Dispose();
        Assert.True(run.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.InRange(Directory.GetFiles(_scratch["out"]).Length, 2, 2000);
        Assert.All(Directory.GetFiles(_scratch["out"]), path =>
        {
            Assert.EndsWith(".xml", path);
            Assert.Equal(6, XElement.Parse(File.ReadAllText(path)).Descendants("ksState").Count());
        });
    }

    [SharedFact]
    public void Solutions_and_our_own_scenarios_are_valid_by_the_schemas()
    {
        static void Validate(string path, string schema)
        {
            var schemas = new XmlSchemaSet();
            schemas.Add(null, Path.Combine(Checkout.Shared, "commonroad", "schema", schema));
            XDocument.Parse(File.ReadAllText(path)).Validate(schemas, (_, problem) => Assert.Fail($"{path}: {problem.Message}"));
        }

        Inputs(("a.xml", Easy), ("b.xml", Hopeless));
        Run("out");
        Validate(_scratch["out/a.xml"], "CommonRoadSolution_schema.xsd");
        Validate(_scratch["out/b.xml"], "CommonRoadSolution_schema.xsd");
        Validate(Rtplan.Sample("overtake.xml"), "XML_commonRoad_XSD.xsd");
        Validate(Rtplan.Sample("junction.xml"), "XML_commonRoad_XSD.xsd");
    }

    private void Inputs(params (string Name, string Text)[] files) =>
        Array.ForEach(files, file => _scratch.Write("in/" + file.Name, file.Text));

    private Rtplan Run(string folder, params string[] flags) =>
        Rtplan.Run(["run", _scratch["in"], "--out", _scratch[folder], .. flags]);
}
