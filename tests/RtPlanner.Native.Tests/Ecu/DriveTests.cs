using System.Text.RegularExpressions;
using RtPlanner.Rig;
using Xunit.Abstractions;

namespace RtPlanner.Native.Tests;

/// <summary>Whole drives with the native programs: through the task, under faults, and across processors.</summary>
public partial class DriveTests(ITestOutputHelper output)
{
    private static readonly string Merge = Path.Combine(Target.Scenarios, "merge-2018b.xml");

    private static readonly string[] BadDay = ["--loss", "0.1", "--delay", "0.1", "--noise", "0.1", "--lag", "0.15"];

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void A_drive_in_lock_step_equals_the_drive_in_process(string target)
    {
        string local = Drive("local", Target.Scenarios, "--record"), saved = Target.Folder("saved-by-task");
        using var task = new EcuTask(new Target(target), "--record", saved);

        string linked = Drive("linked", Target.Scenarios, "--record", "--ecu", task.Address);
        task.Stop();

        string[] files = [.. Directory.GetFiles(local).Select(Path.GetFileName).OfType<string>().Except([SummaryFile.FileName])];
        Assert.Equal(2 * Directory.GetFiles(Target.Scenarios, "*.xml").Length, files.Length);
        Assert.All(files, file => AssertSameFile(local, linked, file));
        Assert.All(
            files.Where(file => file.EndsWith(".rtplog", StringComparison.Ordinal)), file => AssertSameFile(local, saved, file));
    }

    [Fact]
    public void A_trip_through_SUMO_in_lock_step_equals_the_trip_in_process()
    {
        using var task = new EcuTask(Target.Host);
        string city = Path.Combine(Target.Scenarios, "bologna.sumocfg");
        string Trip(string name, params string[] more)
        {
            string folder = Target.Folder(name);
            Target.Host.Output([Target.Host.Rtplan, "sumo", city, "--ego", "Audinot_7_0", "--out", folder, "--record", .. more]);
            return folder;
        }

        AssertSameFile(Trip("trip-local"), Trip("trip-linked", "--ecu", task.Address), "bologna.rtplog");
    }

    [Fact]
    public void One_command_drives_the_task_under_the_emulator() =>
        Assert.Contains("1 solved",
            Command.Output(
                "bash", $"{Checkout.Root}/hil/drive.sh", Target.Arm64.Name, Merge, "--out", Target.Folder("one-command")));

    [Theory]
    [InlineData(true, 60)]
    [InlineData(false, 1500)]
    public void A_drive_cut_short_by_deadlines_replays_on_the_other_processor(bool recordHere, int deadline)
    {
        var (recorder, replayer) = recordHere ? (Target.Host, Target.Arm64) : (Target.Arm64, Target.Host);
        string folder = Target.Folder("deadline"), config = Path.Combine(folder, "config.json");
        File.WriteAllText(config, $$"""{"deadlineMicroseconds": {{deadline}}}""");

        Command.Run([.. recorder.Emulator, recorder.Rtplan, "run", Merge, "--out", folder, "--record", "--config", config]);

        Assert.Contains(
            "cut short by the deadline", replayer.Output(replayer.Rtplan, "replay", Path.Combine(folder, "merge-2018b.rtplog")));
    }

    [SharedFact]
    public void Every_reference_scene_has_the_same_bits_on_both_processors()
    {
        string[] scenes = [.. Directory.GetFiles(Path.Combine(Checkout.Shared, "scenes", "cases")).Order()];
        string[] Answers(Target target) =>
            Timing().Replace(target.Output([target.Rtplan, "plan", "--json", .. scenes]), "").TrimEnd().Split('\n');

        string[] here = Answers(Target.Host);

        Assert.Equal(scenes.Length, here.Length);
        Assert.Equal(here, Answers(Target.Arm64));
    }

    [Fact]
    public void Every_fault_at_once_gives_a_drive_that_its_seed_repeats_and_its_log_replays()
    {
        using var task = new EcuTask(Target.Host);
        string[] faults =
        [
            .. BadDay, "--late", "0.05", "--duplicate", "0.1", "--reorder", "0.2", "--corrupt", "0.05", "--flicker", "0.05",
            "--restart", "--ecu", task.Address,
        ];

        string first = Drive("seed-7", Merge, [.. faults, "--seed", "7", "--record"]);
        string again = Drive("seed-7-again", Merge, [.. faults, "--seed", "7"]);
        string other = Drive("seed-8", Merge, [.. faults, "--seed", "8"]);

        AssertSameFile(first, again, "merge-2018b.xml");
        Assert.NotEqual(File.ReadAllText($"{first}/merge-2018b.xml"), File.ReadAllText($"{other}/merge-2018b.xml"));
        Assert.Contains("agree in every bit", Command.Output(Target.Host.Rtplan, "replay", $"{first}/merge-2018b.rtplog"));
        Assert.InRange(Summary(first).Single().UnansweredCycles, 5, 40);
        Assert.Matches(@"short [1-9]\d*, corrupt [1-9]\d*, wrong version \d+, stale [1-9]\d*", task.Stop());
    }

    [Theory]
    [InlineData("--copies=1")]
    [InlineData("--real-time")]
    public void An_outage_stops_the_vehicle_and_it_drives_on_afterwards(string mode)
    {
        using var task = new EcuTask(Target.Host);
        string folder =
            Drive("outage", Path.Combine(Target.Scenarios, "junction.xml"), "--ecu", task.Address, "--outage", "5", mode);

        double[] speeds =
            [.. System.Xml.Linq.XDocument.Load($"{folder}/junction.xml").Descendants("velocity").Select(speed => (double)speed)];

        const int LatestEndOfOutage = 76;
        Assert.Contains(speeds[..LatestEndOfOutage], speed => speed < 0.05);
        Assert.Contains(speeds[LatestEndOfOutage..], speed => speed > 3);
        Assert.Matches("stops [1-9]", task.Stop());
    }

    [Fact]
    public void The_sample_scenarios_are_solved_under_loss_delay_noise_and_lag() => AssertMostStaySolved(Target.Scenarios);

    [SharedFact]
    public void Nine_in_ten_public_scenarios_stay_solved_under_loss_delay_noise_and_lag() =>
        AssertMostStaySolved(Path.Combine(Checkout.Shared, "commonroad", "scenarios"));

    private static string Drive(string name, string scenarios, params string[] options)
    {
        string folder = Target.Folder(name);
        var run = Command.Run([Target.Host.Rtplan, "run", scenarios, "--out", folder, .. options]);
        Assert.True(run.Exit is 0 or 1, run.Out + run.Error);
        return folder;
    }

    private static IReadOnlyList<DriveSummary> Summary(string folder) =>
        SummaryFile.Read(Directory.GetFiles(folder, "summary*.json").Single()).Drives;

    private static void AssertSameFile(string folder, string other, string file) =>
        Assert.True(
            File.ReadAllBytes(Path.Combine(folder, file)).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(other, file))),
            $"{file} differs in {other}");

    [GeneratedRegex("\"us\": ?[0-9.e+-]+")]
    private static partial Regex Timing();

    private void AssertMostStaySolved(string scenarios)
    {
        using var task = new EcuTask(Target.Host);
        string[] Solved(string name, string[] faults) =>
            [.. Summary(Drive(name, scenarios, faults)).Where(drive => drive.IsSolved).Select(drive => drive.Name)];

        string[] solved = Solved("clear-day", []), lost = [.. solved.Except(Solved("bad-day", [.. BadDay, "--ecu", task.Address]))];

        output.WriteLine($"{solved.Length - lost.Length} of {solved.Length} stay solved");
        Assert.NotEmpty(solved);
        Assert.True(
            lost.Length <= 0.1 * solved.Length, $"of {solved.Length}, these are no longer solved: {string.Join(", ", lost)}");
    }
}
