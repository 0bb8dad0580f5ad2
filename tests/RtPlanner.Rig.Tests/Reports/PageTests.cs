using System.Globalization;

namespace RtPlanner.Rig.Tests;

/// <summary>The pages in a real browser.</summary>
public sealed class PageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string MoveThroughEveryCycle = """
        (() => {
            const slider = document.getElementById("slider");
            for (let i = 0; i <= slider.max; i++) {
                slider.value = i;
                slider.dispatchEvent(new Event("input"));
            }
        })()
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("overtake")]
    [InlineData("junction")]
    public async Task Every_cycle_of_a_drive_is_drawn_with_no_complaint_and_no_request(string name)
    {
        Assert.Equal(0, Rtplan.Run("run", Rtplan.Sample($"{name}.xml"), "--out", _scratch.Folder, "--report").Exit);
        await browser.Open(_scratch[$"{name}.html"]);
        string start = await browser.Read("document.querySelector('#map .ego').getAttribute('d')");

        await browser.Click("#slider", 0.25);

        Assert.NotEqual(start, await browser.Read("document.querySelector('#map .ego').getAttribute('d')"));
        foreach (string part in new[] { "#map .lane", "#map .obstacle", "#map .prediction", "#map .plan", "#map .cell",
            "#map .letters", "#diagram .plan" })
        {
            Assert.True(await browser.Count(part) > 0, part);
        }

        Assert.Equal(6, await browser.Count(".chart .series"));
        await browser.Read(MoveThroughEveryCycle);
        Assert.Empty(browser.Complaints);
        Assert.EndsWith($"/{name}.html", Assert.Single(browser.Requests), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_recording_is_drawn_like_its_drive_with_the_road_from_its_path()
    {
        Rtplan.Run("run", Rtplan.Sample("merge-2018b.xml"), "--out", _scratch.Folder, "--record", "--report");

        var replay = Rtplan.Run("replay", _scratch["merge-2018b.rtplog"], "--report");

        string page = _scratch["merge-2018b.replay.html"];
        Assert.Equal((0, true), (replay.Exit, replay.Out.Contains(page, StringComparison.Ordinal)));
        Assert.Equal(
            StagedDrive.DataOf(File.ReadAllText(_scratch["merge-2018b.html"]))["frames"]!.AsArray()
                .Select(frame => (string?)frame!["reason"]),
            StagedDrive.DataOf(File.ReadAllText(page))["frames"]!.AsArray().Select(frame => (string?)frame!["reason"]));
        await browser.Open(page);
        await browser.Read(MoveThroughEveryCycle);
        Assert.True(await browser.Count("#map .lane") > 0 && await browser.Count("#map .cell") > 0);
        Assert.Empty(browser.Complaints);
        Assert.Single(browser.Requests);
    }

    [Fact]
    public async Task The_keyboard_steps_plays_and_jumps_to_an_emergency()
    {
        const int HomeKey = 36, EndKey = 35, TabKey = 9;

        // In cycle 10 a car appears, standing, 12 m ahead of the ego; and the answer of cycle 3 is lost.
        var drive = new StagedDrive(lanes: 1).Run(14, cycle => cycle < 10 ? [] : [(0, 30, 0)], lost: 3);
        await browser.Open(_scratch.Write("drive.html", drive.Report.Html(new Heading("drive", "solved", true, ""))));
        async Task<(string, string)> Shown() =>
            ((await browser.Text("#clock")).Split("cycle ")[1], await browser.Text("#outcome"));

        await browser.Press("ArrowRight");
        Assert.Equal(("1", "optimal"), await Shown());
        await browser.Press("n");
        Assert.Equal(("3", "unanswered"), await Shown());
        await browser.Press("n");
        await browser.Press("n");
        Assert.Equal(("10", "emergency"), await Shown());
        Assert.Equal(1, await browser.Count("#map .threat"));
        Assert.Equal((1, 1), (await browser.Count("#timeline .unanswered"), await browser.Count("#timeline .danger")));

        for (int i = 0; i < 4; i++)
        {
            await browser.Press("Tab", TabKey);
        }

        await browser.Press("End", EndKey);
        Assert.Equal("13", (await Shown()).Item1);
        await browser.Press("Home", HomeKey);
        await browser.Press("w");
        await browser.Press("+");
        await browser.Press(" ");
        await browser.Read(
            "new Promise(done => setInterval(() => document.getElementById('play').textContent === 'Play' && done(), 50))");
        Assert.Equal("13", (await Shown()).Item1);
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task A_rejected_maneuver_is_drawn_and_named()
    {
        var drive = new StagedDrive(lanes: 2).Run(1, _ => [(0, 45, 5)]);
        await browser.Open(_scratch.Write("drive.html", drive.Report.Html(new Heading("drive", "solved", true, ""))));

        Assert.Contains("on the left", await browser.Text("#reason"), StringComparison.Ordinal);
        Assert.Equal("A: never left of 0", await browser.Text("#alternatives td"));
        Assert.Equal((1, 1), (await browser.Count("#map .rejected"), await browser.Count("#diagram .rejected")));
        await browser.Click("input[value=rejected]");
        Assert.Equal("none", await browser.Read("getComputedStyle(document.querySelector('#map .rejected')).display"));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task The_index_lists_failures_first_and_leads_to_their_first_bad_cycle()
    {
        const string Hostile = "z <b>&amp;\"' {{data}} #1 100%";
        File.Copy(Rtplan.Sample("merge-2018b.xml"), _scratch.Write("in/index.xml", ""), overwrite: true);
        _scratch.Write("in/zz broken.xml", "<commonRoad");
        Rtplan.Run("run", _scratch["in"], "--out", _scratch["out"], "--report");
        await browser.Open(_scratch["out/index.html"]);
        Assert.Equal(("zz broken", 1), (await browser.Text("tbody td"), await browser.Count("tbody a")));
        await browser.Follow("tbody a");
        Assert.Equal("index", await browser.Text("h1"));

        // With no work to spare, every cycle is an emergency.
        File.Copy(Rtplan.Sample("overtake.xml"), _scratch[$"{Hostile}.xml"]);
        Rtplan.Run("run", _scratch[$"{Hostile}.xml"], "--out", _scratch["out"],
            "--report", "--config", _scratch.Write("c.json", """{"workLimit": 1}"""));
        await browser.Open(_scratch["out/index.html"]);
        Assert.Equal((Hostile, 0), (await browser.Text("tbody td"), await browser.Count("b")));
        await browser.Follow("tbody .number a");
        Assert.Equal((Hostile, "#cycle=0", "emergency"),
            (await browser.Text("h1"), await browser.Read("location.hash"), await browser.Text("#outcome")));
        await browser.Read(MoveThroughEveryCycle);
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task Text_stays_text_and_the_address_chooses_the_cycle()
    {
        const string Hostile = "</script><b>";
        var drive = new StagedDrive(lanes: 1).Run(5, _ => []);
        await browser.Open(_scratch.Write("drive.html", drive.Report.Html(new Heading(Hostile, Hostile, false, Hostile))));

        await browser.Read("new Promise(done => { addEventListener('hashchange', () => done()); location.hash = 'cycle=3'; })");

        Assert.Equal(string.Create(CultureInfo.InvariantCulture, $"{3 * StagedDrive.Period:0.00} s · cycle 3"),
            await browser.Text("#clock"));
        Assert.Equal((Hostile, Hostile, 0), (await browser.Text("h1"), await browser.Text("header p"), await browser.Count("b")));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task The_page_unpacks_a_line_to_the_centimetre()
    {
        Vec[] line = [new(0, -0.01), new(0.16, -0.17), new(-123456789.25, 5.5), new(3, 3)];
        string packed = System.Text.Encoding.UTF8.GetString(PageJson.Write(default, json => json.Line("line", line)));
        await browser.Open(
            _scratch.Write("drive.html", new StagedDrive(lanes: 1).Run(1, _ => []).Report.Html(new Heading("", "", true, ""))));

        Assert.Equal("0,-0.01 0.16,-0.17 -123456789.25,5.5 3,3", await browser.Read($"unpack({packed}.line).join(' ')"));
    }

    [Fact]
    public async Task The_browser_does_report_a_faulty_page()
    {
        await browser.Open(_scratch.Write("faulty.html", "<img src=missing.png><script>nothing()</script>"));

        Assert.Contains(browser.Complaints, complaint => complaint.Contains("nothing is not defined", StringComparison.Ordinal));
        Assert.Equal(2, browser.Requests.Count);
    }
}
