using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RtPlanner.Rig.Tests;

/// <summary>Every ordinary way to save a file gives the values of the plain one.</summary>
public sealed partial class SavedFormsTests : IDisposable
{
    private const string Config = "{\n  \"cruiseSpeed\": 12.5,\n  \"steps\": 12,\n  \"clearance\": 0.25\n}\n";

    private static readonly string Scene =
        File.ReadAllText(Rtplan.Sample("overtake.json")).Replace("\"overtake\"", "\"Überholen\"");
    private static readonly string Junction = File.ReadAllText(Rtplan.Sample("junction.xml")).Replace("ZAM_Rtp", "DEU_Köln");

    private static readonly Dictionary<string, Func<string, byte[]>> Bytes = new()
    {
        ["UTF-8 with a mark"] = text => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)],
        ["UTF-16 with a mark"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
        ["UTF-16 big-endian with a mark"] = text =>
            [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(text)],
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes,
        ["UTF-16 big-endian without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["UTF-32 with a mark"] = text => [.. Encoding.UTF32.Preamble, .. Encoding.UTF32.GetBytes(text)],
        ["CRLF"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        ["blank lines around"] = text => Encoding.UTF8.GetBytes($"\n \n{text}\n\n"),
        ["gzip"] = text => Zipped(Encoding.UTF8.GetBytes(text)),
        ["gzip of UTF-16"] = text => Zipped([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]),
    };

    private static readonly Dictionary<string, Func<string, string>> JsonSpellings = new()
    {
        ["upper-case keys"] = text => JsonKey().Replace(text, key => key.Value.ToUpperInvariant()),
        ["bare keys"] = text => JsonKey().Replace(text, "$1:"),
        ["single quotes"] = text => text.Replace('"', '\''),
        ["keys in reverse"] = text => Reversed(JsonNode.Parse(text))!.ToJsonString(),
        ["comments"] = text => "// mine\n# too\n" + text.Replace(",\n", ", // why\n/* and\n more */"),
        ["trailing commas"] = text => text.Replace("\n}", ",\n}").Replace("]", ",]"),
        ["exponents"] = text => JsonNumber().Replace(text, number => $"{double.Parse(number.Value, null):E9}"),
        ["signs and bare points"] = text =>
            JsonNumber().Replace(text, number => $"{double.Parse(number.Value, null):+#.0##;-#.0##;0.}"),
        ["quoted numbers"] = text => JsonNumber().Replace(text, "\"$0\""),
    };

    private static readonly Dictionary<string, Func<string, string>> XmlSpellings = new()
    {
        ["upper-case names"] = text => XmlName().Replace(text, name => name.Value.ToUpperInvariant()),
        ["upper-case words"] = text =>
            text.Replace(">red<", ">RED<").Replace(">true<", "> True <").Replace("\"opposite\"", "\"Opposite\""),
        ["exponents"] = text =>
            XmlNumber().Replace(text, number => $"{double.Parse(number.Value, null):+0.000000e+00;-0.000000e+00}"),
        ["numbers on their own lines"] = text => XmlNumber().Replace(text, "\n\t$0\n"),
        ["comments and CDATA"] = text => XmlNumber().Replace(text, "<!-- m --><![CDATA[$0]]><?note?>"),
        ["a namespace"] = text => text.Replace("<commonRoad ", "<commonRoad xmlns=\"urn:commonroad\" "),
        ["a document type"] = text => text.Replace("<commonRoad ", "<!DOCTYPE commonRoad SYSTEM \"none.dtd\">\n<commonRoad "),
        ["UTF-16 declared, UTF-8 saved"] = text => text.Replace("utf-8", "utf-16"),
        ["elements in reverse"] = text =>
        {
            var root = System.Xml.Linq.XElement.Parse(text);
            root.ReplaceNodes(root.Elements().Reverse().ToList());
            return root.ToString();
        },
    };

    private readonly Scratch _scratch = new();

    public static TheoryData<string> ByteForms => [.. Bytes.Keys];

    public static TheoryData<string> JsonForms => [.. JsonSpellings.Keys];

    public static TheoryData<string> XmlForms => [.. XmlSpellings.Keys];

    internal static byte[] Zipped(byte[] bytes, int times = 1)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            for (int i = 0; i < times; i++)
            {
                gzip.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(ByteForms))]
    public void Any_encoding_and_line_end_reads_the_same(string form)
    {
        AssertJsonReads(Bytes[form]);
        AssertJunctionReads(Bytes[form](Junction));
    }

    [Theory]
    [MemberData(nameof(JsonForms))]
    public void Json_typed_by_hand_reads_the_same(string form)
    {
        Assert.NotEqual(Scene, JsonSpellings[form](Scene));
        AssertJsonReads(text => Encoding.UTF8.GetBytes(JsonSpellings[form](text)));
    }

    [Theory]
    [MemberData(nameof(XmlForms))]
    public void Xml_from_other_tools_reads_the_same(string form)
    {
        Assert.NotEqual(Junction, XmlSpellings[form](Junction));
        AssertJunctionReads(Encoding.UTF8.GetBytes(XmlSpellings[form](Junction)));
    }

    [Theory]
    [InlineData("ISO-8859-1", 28591)]
    [InlineData("windows-1252", 1252)]
    [InlineData("macintosh", 10000)]
    public void A_declared_legacy_encoding_is_honoured(string name, int codePage) => AssertJunctionReads(
        (CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.Latin1).GetBytes(Junction.Replace("utf-8", name)));

    private static JsonNode? Reversed(JsonNode? node) => node switch
    {
        JsonObject members =>
            new JsonObject(members.Reverse().Select(member => KeyValuePair.Create(member.Key, Reversed(member.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Reversed)]),
        _ => node?.DeepClone(),
    };

    private static string Values(SceneFile scene) => JsonSerializer.Serialize<object[]>(
        [scene.Step, scene.Steps, scene.MinMargin, scene.Road, scene.Ego, scene.Limits,
        scene.Target, scene.Weights, scene.Obstacles, scene.Centres]);

    private static string Values(Scenario scenario) => JsonSerializer.Serialize(new
    {
        Lanes = scenario.Lanelets.Select(lane => new
        {
            Points = lane.Outline.Corners.Select(corner => $"{corner.X + 0.0} {corner.Y + 0.0}"),
            Next = lane.Successors.Select(next => next.Id),
            Lights = lane.Lights.Select(light => $"{light.Governs} {string.Concat(light.Cycle)}"),
            lane.SpeedLimit,
            lane.Turn,
        }),
        Traffic = scenario.Traffic.SelectMany(one => one.Sightings).Select(
            seen => $"{seen.Step} {seen.Position.X} {seen.Position.Y} {seen.Heading} {seen.Speed}"),
        Problem = $"{scenario.Step} {scenario.Problem.Speed} {scenario.Problem.LastStep} {scenario.Problem.Goals[0].Areas[0].Area}",
    });

    [GeneratedRegex("\"(\\w+)\":")]
    private static partial Regex JsonKey();

    [GeneratedRegex(@"(?<=: |\[|\d, )-?\d+(\.\d+)?")]
    private static partial Regex JsonNumber();

    [GeneratedRegex(@"(?<=</?)\w+|\b(id|ref|timeStepSize)(?==)")]
    private static partial Regex XmlName();

    [GeneratedRegex(@"(?<!ID>)(?<=>)-?\d+(\.\d+)?(?=<)")]
    private static partial Regex XmlNumber();

    private void AssertJsonReads(Func<string, byte[]> save)
    {
        var config = ConfigFile.Read(_scratch.Write("config.json", save(Config)));
        Assert.Equal(PlannerConfig.Default with { CruiseSpeed = 12.5, Steps = 12, Clearance = 0.25 }, config);
        var scene = SceneFile.Read(_scratch.Write("scene.json", save(Scene)));
        Assert.Equal(("Überholen", -0.9, 14.0), (scene.Name, scene.Road[0].Right, scene.Centres[1].S - scene.Centres[0].S));
        Assert.Equal(Values(SceneFile.Read(Rtplan.Sample("overtake.json"))), Values(scene));
    }

    private void AssertJunctionReads(byte[] bytes)
    {
        var scenario = ScenarioFile.Read(_scratch.Write("junction.xml", bytes));
        Assert.Equal(("DEU_KölnJunction-1_1_T-1", 11.1), (scenario.BenchmarkId, scenario.Lanelets[0].SpeedLimit));
        Assert.Equal(Values(ScenarioFile.Read(Rtplan.Sample("junction.xml"))), Values(scenario));
    }
}
