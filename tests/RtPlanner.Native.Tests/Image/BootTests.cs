namespace RtPlanner.Native.Tests;

/// <summary>Tests that each boot the image.</summary>
public class BootTests
{
    private static readonly string Script = Path.Combine(Checkout.Root, "hil", "board.sh");

    [ImageFact]
    public void The_drives_on_the_board_equal_those_on_the_desk_and_nothing_is_left_behind()
    {
        string desk = Target.Folder("image-desk"), board = Target.Folder("image-board"), scratch = Target.Folder("image-scratch");
        Target.Host.Output(Target.Host.Rtplan, "run", Target.Scenarios, "--out", desk, "--record");

        var run = Command.Run("env", $"TMPDIR={scratch}", "bash", Script, Target.Scenarios, "--out", board, "--record");

        Assert.True(run.Exit == 0, run.Error);
        Assert.Contains("The task, since its start", run.Error);
        string[] files = [.. Directory.GetFiles(desk).Select(Path.GetFileName).OfType<string>().Except([Rig.SummaryFile.FileName])];
        Assert.Equal(2 * Directory.GetFiles(Target.Scenarios, "*.xml").Length, files.Length);
        Assert.All(files, file => Assert.Equal(Card.HashOf($"{desk}/{file}"), Card.HashOf($"{board}/{file}")));
        AssertNothingLeftIn(scratch);
    }

    [ImageFact]
    public void The_shipped_options_keep_the_task_on_loopback_and_the_script_says_so()
    {
        string scratch = Target.Folder("image-scratch"), shipped = $"{Checkout.Root}/hil/board/boot/{Card.OptionsFile}";

        var run = Command.Run("env", $"TMPDIR={scratch}", "bash", Script, "--options", shipped, "--exec", "true");

        Assert.Equal(2, run.Exit);
        Assert.Contains("no rig can reach this board until rtplan-ecu.txt", run.Error);
        Assert.Contains("hil/board.sh: the board listens on loopback only", run.Error);
        AssertNothingLeftIn(scratch);
    }

    [ImageTheory]
    [InlineData(null, "rtplan-ecu.txt: there is no such file")]
    [InlineData("address = dhcp\nport = $(echo 4800)", "rtplan-ecu.txt, line 2: port is '$(echo 4800)', but must be")]
    [InlineData("address = dhcp\nmemory-mb = 1", "rtplan-ecu.txt: the task does not start with these options")]
    public void Wrong_or_missing_options_get_a_message_and_loopback(string? options, string message)
    {
        using var card = new Card("image-wrong-options");
        card.Delete(Card.OptionsFile);
        if (options is not null)
        {
            card.Write(Card.OptionsFile, options);
        }

        using var board = new EmulatedBoard(card);

        var lines = board.Await("listening on");

        Assert.Contains(lines, line => line.StartsWith($"board: {message}", StringComparison.Ordinal));
        Assert.Equal("listening on 127.0.0.1:4700", lines[^1]);
        Assert.Equal(["down"], board.Run("cat /sys/class/net/eth0/operstate"));
    }

    [ImageFact]
    public void No_byte_of_the_card_changes_from_the_boot_through_a_drive_to_a_reset_by_the_watchdog()
    {
        using var card = new Card("image-unchanged");
        card.Write(Card.OptionsFile, RunningBoard.Options);
        using var board = new EmulatedBoard(card);
        board.Await("board: eth0 has the address");
        board.Drive();

        // Field 5 counts the writes, so not even one that was undone again can have met a power cut.
        Assert.Equal(["0"], board.Run("sync; awk '{ print $5 }' /sys/block/vda/stat"));
        board.Run("kill -STOP $(pidof watchdog)");

        Assert.Equal(0, board.AwaitReset());
        Assert.Equal(board.HashAtStart, Card.HashOf(card.Path));
    }

    [ImageFact]
    public void The_card_has_the_notices_and_names_the_source_of_each_package()
    {
        using var card = new Card("image-notices");
        string notices = card.ReadText("notices/README.txt");
        string[] packages =
            [.. notices.Split('\n').Where(line => line.Contains(", source ")).Select(line => line.Trim().Split(' ')[0])];

        Assert.Contains($"RtPlanner {Rig.Program.Version}", notices);
        Assert.Contains(packages, name => name.StartsWith("linux-image-", StringComparison.Ordinal) && name.Contains("-rt-"));
        Assert.Superset(new HashSet<string> { "busybox-static", "libc6" }, packages.ToHashSet());
        Assert.All(packages, name => Assert.Contains("Copyright", card.ReadText($"notices/{name}/copyright")));
        Assert.Contains("GNU GENERAL PUBLIC LICENSE", card.ReadText("notices/common-licenses/GPL-2"));
        Assert.Contains("MIT License", card.ReadText("notices/dotnet-runtime/LICENSE.TXT"));
    }

    /// <summary>The script's emulator works in a folder below this one.</summary>
    private static void AssertNothingLeftIn(string scratch)
    {
        Assert.Empty(Directory.GetFileSystemEntries(scratch));
        string folders = Command.Run("sh", "-c", "readlink /proc/[0-9]*/cwd").Out;
        Assert.NotEmpty(folders);
        Assert.DoesNotContain(scratch, folders);
    }
}
