using System.Text.RegularExpressions;

namespace RtPlanner.Native.Tests;

/// <summary>The library leaves its host as it was. The expected values come from the host without the library.</summary>
public partial class HostTests
{
    private const string Programs = "tests/RtPlanner.Native.Tests/Programs/host";
    private const int SegmentationFault = 11;

    private static readonly string[] StoryNames =
    [
        "thread_outlives_library", "reloaded", "two_copies", "first_calls_race", "first_caller_is_cancelled",
        "called_as_thread_ends", "called_as_process_ends", "main_thread_ends_last", "forked", "signal_blocked_later",
    ];

    public static TheoryData<string, string> Stories
    {
        get
        {
            var stories = new TheoryData<string, string>();
            Array.ForEach(Target.Names, target => Array.ForEach(StoryNames, story => stories.Add(target, story)));
            return stories;
        }
    }

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_hosts_own_faults_behave_as_they_do_without_the_library(string name)
    {
        var target = new Target(name);
        string program = target.Compile($"{Programs}/crashes.c", "-O0", "-rdynamic");

        string without = target.Output(program, "never");

        Assert.Matches($@"one-shot, fault_null_pointer: \[[^\]]* is fault_null_pointer\] ended by signal {SegmentationFault}\n",
            without);
        Assert.Equal(without, target.Output(program, "before"));
        Assert.Equal(without, target.Output(program, "after"));
    }

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void Signals_threads_descriptors_limits_and_random_numbers_stay_as_they_were(string target)
    {
        string[] states =
            new Target(target).RunProgram("host/process_state.c").Split("\n\n", StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(4, states.Length);
        Assert.Equal(states[0], states[1]);
        Assert.Equal(states[2], states[3]);
    }

    /// <summary>This also covers the paths of the runtime that no test takes, and those that a later SDK adds.</summary>
    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_library_imports_no_function_that_changes_signals_threads_or_global_settings(string target)
    {
        string[] imports = Command.Output(
            "nm", "--dynamic", "--undefined-only", "--format=just-symbols", "--without-symbol-versions", new Target(target).Library)
            .Split('\n');

        Assert.Contains("clock_gettime", imports);
        Assert.DoesNotContain(imports, ChangesTheProcess().IsMatch);
    }

    [Theory]
    [MemberData(nameof(Stories))]
    public void Threads_processes_and_the_library_may_come_and_go(string name, string story)
    {
        var target = new Target(name);
        string copy = Path.Combine(Target.Folder("library-copy"), "copy.so");
        File.Copy(target.Library, copy);

        string program = target.Compile($"{Programs}/plug_in_host.c", "-Wl,--as-needed");

        Assert.Equal("done\n", target.Output(program, story, target.Library, copy));
    }

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void A_crash_inside_the_library_reaches_the_hosts_handler_and_the_symbols_name_its_source_line(string name)
    {
        var target = new Target(name);

        var crash = Command.Run([.. target.Emulator, target.Compile($"{Programs}/crash_inside.c", "-O0", "-rdynamic")]);
        var offsets = LibraryFrame().Matches(crash.Out).Select(frame => frame.Groups[1].Value);
        string tool = target == Target.Host ? "addr2line" : "aarch64-linux-gnu-addr2line";
        string lines = Command.Output([tool, "-e", target.Library, .. offsets]);

        Assert.Equal(128 + SegmentationFault, crash.Exit);
        Assert.Matches(@"(?s)\(rtp_plan\+.*\(main\+", crash.Out);
        Assert.Matches(@"(?s)StagedSituation\.cs:[1-9].*PlannerExports\.cs:[1-9]", lines);
    }

    [GeneratedRegex(@"librtplanner\.so[.\d]*\(\+(0x\w+)\)")]
    private static partial Regex LibraryFrame();

    [GeneratedRegex("^(sigaction|(__sysv_|bsd_)?signal|sigprocmask|sigaltstack|raise|kill|pthread_(create|kill|atfork)"
        + "|setitimer|timer_create|alarm|s?rand(om)?|[dlms]rand48|strtok|setlocale|setenv|putenv"
        + "|chdir|umask|setrlimit.*|sched_set.*|mlockall|mallopt|fe[a-z]*(env|round))$")]
    private static partial Regex ChangesTheProcess();
}
