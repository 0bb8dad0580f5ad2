using System.Text;
using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

/// <summary>What is wrong or ambiguous gets the file, the line and the cause.</summary>
public sealed class BadFileTests : IDisposable
{
    private static readonly string Road =
        Document(Lane(1, 0, 100, more: Next(2)), Lane(2, 100, 200), Parked(5, 50, 0), Ego(10, 0, 5, InLane(2)));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("{\n\"steps\": 10,\r\n\"Steps\": 12}", "f:3: the key 'Steps' is repeated; it first stands on line 2")]
    [InlineData("{/*\n*/\"cruiseSped\": 10}", "f:2: cruiseSped is an unknown key; did you mean 'cruiseSpeed'?")]
    [InlineData("{\"steps\": 10.5}", "f:1: steps is 10.5, but must be a whole number")]
    [InlineData("{\"step\": \"0,5\"}", "f:1: step is '0,5', but must be a number with a point for decimals and no comma")]
    [InlineData("{\"step\": 0,5}", "f:1: expected ':' after '5' (decimals take a point, not a comma), but found '}'")]
    [InlineData("{\"step\": NaN}", "f:1: step is 'NaN', but must be a finite number")]
    [InlineData("{\"step\": 1e999}", "f:1: step is '1e999', but must be a finite number")]
    [InlineData("{\"step\": [1]}", "f:1: step is a list, but must be a number")]
    [InlineData("{\n\n\"steps\": -3}", "f:3: config.steps is -3, but must be from")]
    [InlineData("{\"step\": 1\n\"steps\": 2}", "f:2: expected ',' or '}', but found '\"'")]
    [InlineData("{\"step\": 1", "f:1: expected ',' or '}', but the file ends")]
    [InlineData("{} {}", "f:1: expected the end of the file, but found '{'")]
    [InlineData("[]", "f:1: the file is a list, but must be an object")]
    [InlineData(" ", "f: the file is empty")]
    public void A_bad_configuration_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => ConfigFile.Read(_scratch.Write("f", text))).Message);

    [Theory]
    [InlineData("\"minMargin\": 1,", "", "f:1: the file has no 'minMargin'")]
    [InlineData("[28, ", "[", "f:15: obstacles[0].s has 10 entries, but needs 11")]
    [InlineData("\"id\": 2", "\"id\": 1", "f:19: obstacles[1].id is 1, as is an earlier obstacle's")]
    [InlineData("\"halfLength\": 4.5", "\"halfLength\": -4.5", "f:19: obstacles[1].halfLength is -4.5, but must be from 0")]
    [InlineData("[4.5, 4.5]", "[4.5, -2]", "f:6: road.left[1] is -2, but must be at least road.right[1]")]
    [InlineData("\"steps\": 10", "\"steps\": 1000", "f:5: steps is 1000, but must be from 1 to")]
    public void A_bad_scene_is_named(string right, string wrong, string message)
    {
        string path = _scratch.Write("f", File.ReadAllText(Rtplan.Sample("overtake.json")).Replace(right, wrong));
        Assert.Contains(message, Assert.Throws<InputException>(() => SceneFile.Read(path)).Message);
    }

    [Fact]
    public void A_name_in_an_undeclared_code_page_is_not_guessed()
    {
        byte[] bytes =
            Encoding.Latin1.GetBytes(File.ReadAllText(Rtplan.Sample("overtake.json")).Replace("\"overtake\"", "\"Überholen\""));
        Assert.Contains("f:2: name has bytes that are not UTF-8",
            Assert.Throws<InputException>(() => SceneFile.Read(_scratch.Write("f", bytes))).Message);
    }

    [Theory]
    [InlineData("planningProblem", "other", "f: the scenario has no planning problem")]
    [InlineData("2020a", "2031x", "f:1: the CommonRoad version '2031x' is unknown; 2018b and 2020a can be read")]
    [InlineData("successor ref=\"2\"", "successor ref=\"7\"",
        "f:2: lanelet 1/successor refers to lanelet 7, which is not in the file")]
    [InlineData("lanelet ref=\"2\"", "lanelet ref=\"7\"",
        "f:5: planningProblem 900/goalState/position/lanelet refers to lanelet 7, which")]
    [InlineData("lanelet id=\"2\"", "lanelet id=\"1\"", "f:3: lanelet 1 has the id of an earlier one")]
    [InlineData("<x>50</x>", "<x>50</x><x>60</x>", "f:4: staticObstacle 5/initialState/position/point/x is repeated")]
    [InlineData("<x>50</x>", "<x>50,5</x>", "/x is '50,5', but must be a number with a point")]
    [InlineData("<x>50</x>", "<x>1e30</x>", "/x is 1E+30, but must be from -100000000 to 100000000")]
    [InlineData("<length>4<", "<length>-4<", "f:4: staticObstacle 5/shape/rectangle/length is -4, but must be from 0")]
    [InlineData("timeStepSize=\"0.1\"", "timeStepSize=\"0\"", "f:1: commonRoad/timeStepSize is 0, but must be from 0.001 to 2")]
    [InlineData("<intervalStart>0", "<intervalStart>300", "/time ends at 200, but must not end before its start, 300")]
    [InlineData("</commonRoad>", "", "the XML is broken: Unexpected end of file")]
    [InlineData("<commonRoad ", "<osm ", "f:1: this is not a CommonRoad scenario: its root is 'osm'")]
    [InlineData("<commonRoad ", "<?xml version='1.0' encoding='klingon'?><commonRoad ", "f:1: the encoding 'klingon' is unknown")]
    public void A_bad_scenario_is_named(string right, string wrong, string message) =>
        Assert.Contains(message, Refusal(Road.Replace(right, wrong)));

    [Theory]
    [InlineData("<!ENTITY e \"50\">")]
    [InlineData("<!ENTITY e SYSTEM \"NUMBER\">")]
    public void Entities_are_never_expanded(string declaration)
    {
        string number = new Uri(_scratch.Write("number.txt", "50")).AbsoluteUri;
        string text = $"<!DOCTYPE commonRoad [{declaration.Replace("NUMBER", number)}]>" + Road.Replace("<x>50</x>", "<x>&e;</x>");
        Assert.Contains("Entities are never expanded", Refusal(text));
    }

    [Fact]
    public void Gzip_that_is_damaged_or_cut_short_is_refused()
    {
        byte[] packed = SavedFormsTests.Zipped(Encoding.UTF8.GetBytes(Road));
        Assert.Contains("the XML is broken", Refusal(packed[..(packed.Length / 2)]));
        packed[^6] ^= 1;
        Assert.Contains("the gzip data is damaged", Refusal(packed));
    }

    [Theory]
    [InlineData("", "<a>", 100, "nested deeper than the limit of 64")]
    [InlineData("", "<a/>", 6_000_000, "more than the limit of 5000000 elements")]
    [InlineData("", "<circle/>", 100_000, "more than the limit of 5000000 elements")]
    [InlineData("<a>", "<a/>", 2_000_000, "holds more than the limit of 1000000")]
    [InlineData("<a>", "1", 2_000_000, "longer than the limit of 1000000 characters")]
    [InlineData("<a b='", "1", 2_000_000, "longer than the limit of 1000000 characters")]
    [InlineData("<!--", "1", 2_000_000, "longer than the limit of 1000000 characters")]
    public void Xml_past_a_limit_is_refused(string start, string piece, int times, string message) =>
        Assert.Contains(message, Refusal(Road.Split('\n')[0] + start + new StringBuilder().Insert(0, piece, times)));

    [Theory]
    [InlineData("[", 100, "nested deeper than the limit of 64")]
    [InlineData("0,", 2_000_000, "more than the limit of 1500000 values")]
    [InlineData(" ", 33 << 20, "more than the limit of 32 MB")]
    public void Json_past_a_limit_is_refused(string piece, int times, string message)
    {
        string path = _scratch.Write("f", "[" + new StringBuilder().Insert(0, piece, times));
        Assert.Contains(message, Assert.Throws<InputException>(() => JsonFile.Read(path)).Message);
    }

    [Fact]
    public void Too_many_keys_or_references_are_refused()
    {
        string keys = _scratch.Write("keys", "{" + string.Concat(Enumerable.Range(0, 10_001).Select(i => $"k{i}:0,")));
        Assert.Contains("more than the limit of 10000 keys", Assert.Throws<InputException>(() => JsonFile.Read(keys)).Message);
        string links = Next([.. Enumerable.Repeat(1, 250_001)]);
        Assert.Contains("more than the limit of 500000 references",
            Refusal(Document(Lane(1, 0, 9, 0, links), Lane(2, 0, 9, 0, links))));
    }

    [Fact]
    public void Gzip_that_expands_without_end_is_refused()
    {
        byte[] filler = Encoding.UTF8.GetBytes($"<!--{new string('x', 1 << 16)}-->");
        string path = _scratch.Write("f",
            [.. SavedFormsTests.Zipped(Encoding.UTF8.GetBytes(Road.Split('\n')[0])), .. SavedFormsTests.Zipped(filler, 2100)]);
        Assert.Contains("unpacks to more than the limit of 128 MB",
            Assert.Throws<InputException>(() => ScenarioFile.Read(path)).Message);
    }

    private string Refusal(string text) => Refusal(Encoding.UTF8.GetBytes(text));

    private string Refusal(byte[] bytes) =>
        Assert.Throws<InputException>(() => ScenarioFile.Read(_scratch.Write("f", bytes))).Message;
}
