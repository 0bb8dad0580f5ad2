using Xunit.Abstractions;

namespace RtPlanner.Native.Tests;

/// <summary>Runs the importer in Programs/fmu on the unpacked FMUs, with all those of a processor in one process.</summary>
public class ImporterTests(ITestOutputHelper output)
{
    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void A_closed_loop_equals_the_same_drive_through_the_header_and_allocates_nothing(string target) =>
        output.WriteLine(Import(target, "closed_loop.c"));

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void A_bad_value_is_named_and_the_last_trajectory_stays_in_force(string target) => Import(target, "bad_values.c");

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void A_wrong_call_gets_the_error_status_and_changes_nothing(string target) => Import(target, "wrong_calls.c");

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void An_instance_starts_as_described_and_can_be_saved_restored_and_unloaded(string target) =>
        Import(target, "lifecycle.c");

    /// <summary>FMI 2.0 has 34 functions for co-simulation, and FMI 3.0 has 75 in all.</summary>
    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_binary_exports_only_the_standard_and_cannot_be_bound_to_the_importers_library(string target)
    {
        string platform = new Target(target) == Target.Arm64 ? "aarch64-linux" : "x86_64-linux";
        string binary = $"{new FmuFile(3).Unpack()}/binaries/{platform}/RtPlanner.so";
        string[] Symbols(string which) =>
            Command.Output("nm", "--dynamic", which, "--format=just-symbols", binary)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal([("fmi2", 34), ("fmi3", 75)],
            Symbols("--defined-only").CountBy(name => name[..4]).Select(count => (count.Key, count.Value)));
        Assert.DoesNotContain(Symbols("--undefined-only"), name => name.StartsWith("rtp_", StringComparison.Ordinal));
        Assert.DoesNotContain("librtplanner", Command.Output("readelf", "--dynamic", binary));
    }

    private static string Import(string name, string program)
    {
        var target = new Target(name);
        string importer = target.Compile($"tests/RtPlanner.Native.Tests/Programs/fmu/{program}", "-std=c11");
        return target.Output([importer, .. FmuFile.For(target).Select(file => file.Unpack())]);
    }
}
