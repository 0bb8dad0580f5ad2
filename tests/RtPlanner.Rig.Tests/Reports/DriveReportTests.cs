using System.Text;
using System.Text.Json.Nodes;

namespace RtPlanner.Rig.Tests;

public class DriveReportTests
{
    private static readonly Heading Heading = new("drive", "solved", true, "");

    [Fact]
    public void Fifteen_seconds_among_sixty_obstacles_take_under_three_megabytes_with_no_cycle_left_out()
    {
        (int, double, double)[] cars =
            [.. Enumerable.Range(0, 60).Select(n => (n % 4, (22.0 * (n / 4)) - 55 + (3 * (n % 4)), 15.0 + (n % 4)))];

        string html = new StagedDrive(lanes: 4).Run(150, _ => cars).Report.Html(Heading);

        var frames = StagedDrive.DataOf(html)["frames"]!.AsArray();
        Assert.InRange(Encoding.UTF8.GetByteCount(html), 0, 3_000_000);
        Assert.Equal(150, frames.Count);
        Assert.All(frames, frame => Assert.Equal(60, frame!["traffic"]!.AsArray().Count));
    }

    [Fact]
    public void Pictures_that_would_not_fit_are_thinned_around_the_first_bad_cycle_and_the_last()
    {
        var store = new FrameStore();
        for (int cycle = 0; cycle < 150; cycle++)
        {
            store.Add([.. Enumerable.Repeat((byte)cycle, 50_000)], pinned: cycle == 7);
        }

        int[] kept = [.. store.ForDriveOf(15).Select(frame => (int)frame[0])];

        Assert.Equal(Enumerable.Range(0, 150).Where(cycle => cycle % 4 == 0 || cycle is 7 or 149), kept);
    }

    [Fact]
    public void Asking_for_a_report_changes_nothing_of_the_drive_and_every_cycle_is_reproduced()
    {
        using var scratch = new Scratch();

        Rtplan.Run("run", Rtplan.Sample("overtake.xml"), "--out", scratch["plain"]);
        Rtplan.Run("run", Rtplan.Sample("overtake.xml"), "--out", scratch["shown"], "--report");

        Assert.Equal(File.ReadAllBytes(scratch["plain/overtake.xml"]), File.ReadAllBytes(scratch["shown/overtake.xml"]));
        Assert.Equal(SummaryFile.Read(scratch["plain"]).Totals.Work, SummaryFile.Read(scratch["shown"]).Totals.Work);
        Assert.All(StagedDrive.DataOf(File.ReadAllText(scratch["shown/overtake.html"]))["frames"]!.AsArray(), frame =>
            Assert.True((bool)frame!["reproduced"]!));
    }

    [Fact]
    public void Each_label_is_on_the_side_of_the_obstacle_that_it_names()
    {
        // A car stands 30 m along the middle one of three lanes, where the road has barely begun to turn.
        var frame = StagedDrive.DataOf(new StagedDrive(lanes: 3).Run(1, _ => [(1, 30, 0)]).Report.Html(Heading))["frames"]![0]!;

        var labels = frame["partition"]!["cells"]!.AsArray()
            .ToDictionary(cell => (string)cell!["letters"]!, cell => Metres(cell!["label"]!));

        Assert.Equal(["b", "f", "l", "r"], labels.Keys.Order());
        Assert.True(labels["b"].X < 25 && labels["f"].X > 33 && labels["r"].Y < 2
            && labels["l"].Y > 5.5, string.Join(' ', labels));
    }

    [Fact]
    public void The_page_of_a_recording_goes_on_past_a_cycle_that_differs()
    {
        using var scratch = new Scratch();
        Rtplan.Run("run", Rtplan.Sample("merge-2018b.xml"), "--out", scratch.Folder, "--record");

        // Takes out the sixth frame, which holds the fifth cycle. The cycles after it built on that one.
        byte[] log = File.ReadAllBytes(scratch["merge-2018b.rtplog"]);
        int After(int frame) => frame + Recording.FrameHeadSize + BitConverter.ToInt32(log, frame) + Recording.FrameTailSize;
        int lost = Enumerable.Range(0, 5).Aggregate(Recording.PreambleSize, (frame, _) => After(frame));
        var replay = Rtplan.Run("replay", scratch.Write("gap.rtplog", [.. log[..lost], .. log[After(lost)..]]), "--report");

        var frames = StagedDrive.DataOf(File.ReadAllText(scratch["gap.replay.html"]))["frames"]!.AsArray();
        Assert.Equal((1, SummaryFile.Read(scratch.Folder).Totals.Cycles - 1), (replay.Exit, frames.Count));
    }

    [Fact]
    public void The_diagram_of_a_free_road_is_the_distance_at_the_speed_limit()
    {
        var diagram =
            StagedDrive.DataOf(new StagedDrive(lanes: 1).Run(100, _ => []).Report.Html(Heading))["frames"]![99]!["diagram"]!;

        var samples = diagram["times"]!.AsArray().Zip(diagram["plan"]!.AsArray(), (time, s) => ((double)time!, (double)s!))
            .ToList();

        Assert.Equal(PlannerConfig.Default.Steps + 1, samples.Count);
        Assert.All(samples, sample => Assert.Equal(StagedDrive.SpeedLimit * sample.Item1, sample.Item2, tolerance: 1.0));
    }

    [Fact]
    public void Shards_that_share_a_folder_keep_their_own_indexes()
    {
        using var scratch = new Scratch();

        Rtplan.Run("run", Rtplan.Sample("merge-2018b.xml"), "--out", scratch.Folder, "--report", "--shard", "1/2");

        Assert.Equal(["index-1-of-2.html", "merge-2018b.html"], Directory.GetFiles(scratch.Folder, "*.html")
            .Select(Path.GetFileName).Order());
    }

    private static Vec Metres(JsonNode point) => new((double)point[0]!, (double)point[1]!);
}
