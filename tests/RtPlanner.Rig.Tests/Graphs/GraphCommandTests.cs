using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace RtPlanner.Rig.Tests;

public sealed partial class GraphCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_paper_s_example_gives_its_two_tables()
    {
        // The fast car closes 41 m at 9 m/s, and each car is 9 m long: t1 = 32/9 s and t2 = 50/9 s.
        string[] lines = Lines(Scene([(25, 0, 10), (-16, 3.5, 19)]));

        Assert.Contains("br [0, ∞) ∅ [0, ∞) [0, 3.56]", lines);
        Assert.Contains("fr ∅ [0, ∞) [5.56, ∞) [0, ∞)", lines);
        Assert.Contains("lb [0, ∞) [5.56, ∞) [0, ∞) ∅", lines);
        Assert.Contains("lf [0, 3.56] [0, ∞) ∅ [0, ∞)", lines);
        Assert.Contains("earliest ∞ br → br br", lines);
        Assert.Contains(lines, line => line.StartsWith("earliest ∞ lb → fr br → lb", StringComparison.Ordinal)
            && line.EndsWith("fr (5.56)", StringComparison.Ordinal));

        // At 3 m/s² sideways the ego needs 1.08 s for the 1.75 m to the gate, which is in the slice from 1 s on.
        Assert.Contains("earliest 2.56 s br → lf br → lf (1)", lines);
    }

    [Fact]
    public void A_large_graph_is_cut_to_what_the_ego_can_reach_and_says_so()
    {
        // Twenty cars stand a kilometre ahead, and make 22 cells. The ego can get to the two that come before them.
        var scene = Scene([.. Enumerable.Range(0, 20).Select(n => (1000.0 + (20 * n), 0.0, 0.0))]);

        string[] lines = Lines(scene, "--dot", _scratch["g.dot"], "--svg", _scratch["g.svg"]);

        const string Notice = "The graph has more than 12 cells. It is cut to the 2 that the ego can reach.";
        Assert.All([string.Concat(lines), File.ReadAllText(_scratch["g.dot"]), File.ReadAllText(_scratch["g.svg"])], text =>
            Assert.Contains(Notice, text, StringComparison.Ordinal));
        Assert.Equal(["c1 " + new string('b', 20), "c2 " + new string('l', 20)], lines.Where(line => LegendLine().IsMatch(line)));
        Assert.Equal(22, Lines(scene, "--cells", "50").Count(line => LegendLine().IsMatch(line)));
    }

    [Fact]
    public void A_narrowing_road_numbers_its_trapezes()
    {
        var scene = Scene([]);
        scene["road"] = JsonNode.Parse("""{"s": [30, 60], "right": [-1, -1], "left": [5, 1]}""");

        // The ego holds its 15 m/s.
        Assert.Contains("plan ∞ 2 → 3 1 → 2 (2) → 3 (4)", Lines(scene));
    }

    [Fact]
    public void A_scene_without_a_plan_still_has_its_graph()
    {
        string[] lines = Lines(Scene([(0, 0, 0)]), "--svg", _scratch["g.svg"]);

        Assert.EndsWith("no plan exists", lines[0], StringComparison.Ordinal);
        Assert.Contains("There is no path: the ego starts in an obstacle or off the road.", lines);
        Assert.Contains("b [0, ∞) ∅ [0, ∞)", lines);
    }

    [Fact]
    public void A_name_stays_text_in_both_drawings()
    {
        var scene = Scene([(25, 0, 10)]);
        scene["name"] = "</script><b>\"\\N&lt;\u0001";

        Lines(scene, "--svg", _scratch["g.svg"], "--dot", _scratch["g.dot"]);

        Assert.Equal("</script><b>\"\\N&lt;\uFFFD", XDocument.Load(_scratch["g.svg"]).Root!.Elements().First().Value);
        Assert.Contains("""label="</script><b>\"\\N&amp;lt;?",""", File.ReadAllText(_scratch["g.dot"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_drawing_never_overwrites_the_scene()
    {
        string path = _scratch.Write("scene.json", Scene([]).ToJsonString());

        var run = Rtplan.Run("graph", path, "--svg", path);

        Assert.Equal((2, Scene([]).ToJsonString()), (run.Exit, File.ReadAllText(path)));
    }

    [Fact]
    public void The_picture_in_the_manual_shows_what_the_program_draws()
    {
        Rtplan.Run("graph", Rtplan.Sample("overtake.json"), "--svg", _scratch["g.svg"]);

        static IEnumerable<string> Shapes(string path) =>
            XDocument.Load(path).Descendants().Where(element => element.Name.LocalName is "polygon" or "circle")
                .Select(shape => shape.ToString());
        Assert.True(
            Shapes(_scratch["g.svg"]).SequenceEqual(Shapes(Path.Combine(Checkout.Root, "docs", "overtake.svg"))),
            "Draw it again: rtplan graph hil/scenarios/overtake.json --svg docs/overtake.svg");
    }

    [SharedFact]
    public void An_optimal_plan_is_a_path_of_the_continuous_graph()
    {
        var files = Directory.GetFiles(Path.Combine(Checkout.Shared, "scenes", "cases")).Order(StringComparer.Ordinal).ToList();
        foreach (string file in files.Where((_, i) => i % Math.Max(1, files.Count / Checkout.Cases(20)) == 0))
        {
            var run = Rtplan.Run("graph", file, "--cells", "1");

            Assert.True(run.Out.Contains("no plan exists", StringComparison.Ordinal) || PlanWithMargin().IsMatch(run.Out), file);
        }
    }

    /// <summary>
    /// Two lanes of 3.5 m, with cars that are 9 m long and a lane wide, and the ego at 15 m/s in the right one.
    /// </summary>
    private static JsonNode Scene((double S, double R, double Speed)[] cars) => JsonNode.Parse($$"""
        {
          "step": 1, "steps": 10, "minMargin": 0, "road": {"s": [0, 100], "right": [-1.75, -1.75], "left": [5.25, 5.25]},
          "ego": {"s": 0, "r": 0, "speed": 15, "lateralSpeed": 0}, "target": {"speed": 15, "offset": 0},
          "limits": {"minSpeed": 0, "maxSpeed": 30, "minAccel": -6, "maxAccel": 3, "maxLateralAccel": 3, "maxSlope": 0.25},
          "weights": {"speed": 1, "lateralSpeed": 1, "offset": 1, "accel": 0, "lateralAccel": 0},
          "obstacles": [{{string.Join(',', cars.Select((car, n) => $$"""
            {"id": {{n + 1}}, "halfLength": 4.5, "halfWidth": 1.75, "heading": 0,
                "r": [{{string.Join(',', Enumerable.Repeat(car.R, 11))}}],
             "s": [{{string.Join(',', Enumerable.Range(0, 11).Select(t => car.S + (t * car.Speed)))}}]}
            """))}}]
        }
        """)!;

    [GeneratedRegex(@"^c\d+ [flbr]+$")]
    private static partial Regex LegendLine();

    [GeneratedRegex(@"\n  plan +[\d∞]")]
    private static partial Regex PlanWithMargin();

    /// <summary>The output, with single spaces between its columns.</summary>
    private string[] Lines(JsonNode scene, params string[] flags)
    {
        var run = Rtplan.Run(["graph", _scratch.Write("scene.json", scene.ToJsonString()), .. flags]);
        Assert.True(run.Exit == 0, run.Error);
        return [.. run.Out.Split('\n').Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))];
    }
}
