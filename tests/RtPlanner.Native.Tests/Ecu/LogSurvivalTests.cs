using System.Diagnostics;
using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>Whatever ends a program or its writing, the log has the drive so far, and a failed write ends only the log.</summary>
public class LogSurvivalTests
{
    /// <summary>Several cycles of the scenario, and far less than all of them. Bytes.</summary>
    private const int SomeCycles = 200 << 10;

    private static readonly string Overtake = Path.Combine(Target.Scenarios, "overtake.xml");

    /// <summary>Starts a program with a limit on the size of its files, and with the signal for that at its default.</summary>
    private static readonly string[] Limited = ["prlimit", $"--fsize={SomeCycles}", "env", "--default-signal=XFSZ"];

    /// <summary>By the wall clock the drive takes more than ten seconds, so the signal comes in its middle.</summary>
    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    [InlineData("KILL")]
    public void A_rig_that_gets_a_signal_leaves_the_drive_so_far(string signal)
    {
        string folder = Target.Folder("signalled-rig"), log = Path.Combine(folder, "overtake.rtplog");
        using var task = new EcuTask(Target.Host);
        using var rig = Command.Start("env", "--default-signal",
            Target.Host.Rtplan, "run", Overtake, "--out", folder, "--record", "--ecu", task.Address, "--real-time");

        SignalOnceWritten(rig.Id, signal, log);

        Assert.True(rig.WaitForExit(TimeSpan.FromSeconds(30)));
        Assert.Equal([log], Directory.GetFiles(folder));
        AssertReplays(log);
    }

    [Fact]
    public void A_task_that_is_killed_leaves_the_drive_so_far()
    {
        string folder = Target.Folder("killed-task"), log = Path.Combine(folder, "test.rtplog");
        using var task = new EcuTask(Target.Host, "--record", folder);
        using var socket = new TaskSocket(task.Address);
        for (uint cycle = 1; cycle <= 100; cycle++)
        {
            socket.Step(cycle, socket.Post(MessageType.HeldSituation, cycle, EcuTask.Cruising), 1);
        }

        SignalOnceWritten(task.ProcessId, "KILL", log);

        AssertReplays(log);
    }

    [Fact]
    public void A_file_size_limit_costs_the_task_the_rest_of_each_log_and_no_drive()
    {
        string logs = Target.Folder("limited-task");
        using var task = new EcuTask(Limited, Target.Host, "--record", logs);

        for (int drive = 0; drive < 2; drive++)
        {
            Command.Output(Target.Host.Rtplan, "run", Overtake, "--out", Target.Folder("its-rig"), "--ecu", task.Address);
        }

        string printed = task.Stop();
        Assert.Contains("the log of this drive cannot be written: File too large", printed);
        Assert.Contains("rejections 0", printed);
        AssertReplays(Path.Combine(logs, "overtake.rtplog"));
        AssertReplays(Path.Combine(logs, "overtake.2.rtplog"));
    }

    [Fact]
    public void A_file_size_limit_leaves_the_rig_its_log_so_far_and_a_message()
    {
        string folder = Target.Folder("limited-rig"), log = Path.Combine(folder, "overtake.rtplog");

        var run = Command.Run([.. Limited, Target.Host.Rtplan, "run", Overtake, "--out", folder, "--record"]);

        Assert.Equal(2, run.Exit);
        Assert.Equal(
            $"{log}: cannot be written to its end: it would be larger than the limit on the size of files",
            SummaryFile.Read(Path.Combine(folder, SummaryFile.FileName)).Drives.Single().Detail);
        AssertReplays(log);
    }

    private static void SignalOnceWritten(int process, string signal, string log)
    {
        var clock = Stopwatch.StartNew();
        while (!(File.Exists(log) && new FileInfo(log).Length > SomeCycles) && clock.Elapsed.TotalSeconds < 30)
        {
            Thread.Sleep(10);
        }

        Command.Output("sh", "-c", $"kill -{signal} {process}");
    }

    private static void AssertReplays(string log) =>
        Assert.Matches(@": ([2-9]|\d\d+) cycles agree in every bit", Command.Output(Target.Host.Rtplan, "replay", log));
}
