using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using static RtPlanner.Rig.Tests.Town;

namespace RtPlanner.Rig.Tests;

[SupportedOSPlatform("linux")]
public sealed class SumoProcessTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Scratch _scratch = new();
    private readonly string _configuration;

    public SumoProcessTests() =>
        _configuration = Configuration(_scratch, Path.GetFileName(Build(_scratch, Street(100))), Vehicle("ego", "AB"));

    private int SumoId => int.Parse(File.ReadAllText(_scratch["pid"]), CultureInfo.InvariantCulture);

    /// <summary>A process that has ended has no command line, even while it waits for its parent.</summary>
    private bool SumoRuns
    {
        get
        {
            try
            {
                return File.ReadAllText($"/proc/{SumoId}/cmdline").Length > 0;
            }
            catch (IOException)
            {
                return false;
            }
        }
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("sumo")]
    [InlineData("sumo-gui", "--gui")]
    public void Without_SUMO_it_names_the_package(string program, params string[] flags)
    {
        using var rig = StartRig(_scratch["empty"], flags);
        string error = rig.StandardError.ReadToEnd();
        rig.WaitForExit();
        Assert.Equal(2, rig.ExitCode);
        Assert.Contains($"no program '{program}'", error);
        Assert.Contains("apt-get install sumo", error);
    }

    [Fact]
    public void If_SUMO_dies_the_drive_so_far_is_kept_and_blamed_on_SUMO()
    {
        var watcher = new AtCycle(40, () =>
        {
            using var sumo = Process.GetProcessById(SumoId);
            sumo.Kill();
            Assert.True(SpinWait.SpinUntil(() => !SumoRuns, Patience));
        });
        var summary = Trip(watcher);
        Assert.Equal(Verdicts.SumoFailed, summary.Verdict);
        Assert.Contains("SUMO failed at 4.0 s", summary.Detail);
        Assert.Contains("exit code 137", summary.Detail);
        Assert.InRange(summary.Trip!.Kilometres, 0.005, 0.02);
        Assert.Equal(41, watcher.KeptStates);
    }

    [Fact]
    public void No_SUMO_is_left_after_a_fault_of_the_rig()
    {
        var summary = Trip(new AtCycle(3, () => throw new InvalidOperationException($"SUMO runs: {SumoRuns}")));
        Assert.Contains("SUMO runs: True", summary.Detail);
        Assert.False(SumoRuns);
    }

    [Fact]
    public void No_SUMO_is_left_if_the_rig_is_killed_before_it_has_connected()
    {
        using var rig = StartRig($"{Path.GetDirectoryName(Wrapper("sleep 150"))}:{Environment.GetEnvironmentVariable("PATH")}");
        Assert.True(SpinWait.SpinUntil(() => File.Exists(_scratch["pid"]) && SumoRuns, Patience));
        rig.Kill();
        Assert.True(SpinWait.SpinUntil(() => !SumoRuns, Patience));
    }

    [Theory]
    [InlineData("0.1", 0, "solved")]
    [InlineData("1", 2, "SUMO's step length is 1 s, but must be 0.1 s")]
    public void It_joins_a_SUMO_that_is_running(string step, int exit, string said)
    {
        using var sumo =
            new SumoProcess(SumoProcess.Locate("sumo"), ["--configuration-file", _configuration, "--step-length", step]);
        Rtplan run = null!;
        string[] words = ["sumo", _configuration, "--connect", $"{sumo.Port}", "--out", _scratch["out"]];
        Assert.True(SpinWait.SpinUntil(() => !(run = Rtplan.Run(words)).Error.Contains("no SUMO listens"), Patience));
        Assert.Equal(exit, run.Exit);
        Assert.Contains(said, run.Out);
    }

    private DriveSummary Trip(IDriveObserver watcher)
    {
        var options = new TripOptions(Wrapper($"{SumoProcess.Locate("sumo")} \"$@\""), 0, false, 60, PlannerConfig.Default);
        return new TripRun(
            new ScenarioSource(_configuration, "town"), "ego", options, new Terminal(TextWriter.Null, TextWriter.Null))
            .Run(setup => setup.Observers.Add(watcher));
    }

    /// <summary>A program called sumo that leaves its process id in a file, and then becomes the command.</summary>
    private string Wrapper(string command)
    {
        string path = _scratch.Write(
            "bin/sumo", $"#!/bin/sh\ncd '{_scratch.Folder}' && echo $$ > new && mv new pid && exec {command}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return path;
    }

    private Process StartRig(string searchPath, params string[] flags) => Process.Start(new ProcessStartInfo(
        SumoProcess.Locate("dotnet"),
        [typeof(Program).Assembly.Location, "sumo", _configuration, "--out", _scratch["out"], .. flags])
    { Environment = { ["PATH"] = searchPath }, RedirectStandardError = true })!;

    private sealed class AtCycle(int index, Action act) : IDriveObserver
    {
        public int KeptStates { get; private set; }

        public void OnCycle(Cycle cycle)
        {
            if (cycle.Index == index)
            {
                act();
            }
        }

        public void OnEnd(IReadOnlyList<DrivenState> states, DriveSummary summary) => KeptStates = states.Count;
    }
}
