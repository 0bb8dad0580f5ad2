using System.Globalization;
using Xunit.Abstractions;

namespace RtPlanner.Native.Tests;

/// <summary>What the library does to the process that links it.</summary>
public class RealTimeTests(ITestOutputHelper output)
{
    [Fact]
    public void A_soak_allocates_nothing_and_stays_the_same_size()
    {
        int cycles = Checkout.Cases(3000);

        string report =
            Target.Host.Output(Target.Host.Compile("tests/RtPlanner.Native.Tests/Programs/soak.c", "-std=c11"), $"{cycles}");

        output.WriteLine(report);
        Assert.StartsWith($"{cycles} cycles", report);
        Assert.Contains("0 managed bytes, 0 collections, 0 mallocs, 0 major faults", report);
    }

    [Fact]
    public void Ten_thousand_creations_and_two_threads_change_no_result_on_either_processor()
    {
        string here = Target.Host.RunProgram("lifetimes.c", "10000");

        Assert.Equal(here, Target.Arm64.RunProgram("lifetimes.c", "10"));
    }

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void A_call_fits_the_stack_that_the_manual_asks_for(string target)
    {
        int cycles = target == Target.Host.Name ? Checkout.Cases(1000) : 200;

        int bytes = int.Parse(new Target(target).RunProgram("stack.c", $"{cycles}"), CultureInfo.InvariantCulture);

        output.WriteLine($"{bytes} bytes of stack");
        Assert.InRange(bytes, 1000, 64 << 10);
    }

    [Theory]
    [InlineData("plan.c")]
    [InlineData("drive.c")]
    public void An_example_is_at_most_16_MB_resident(string example)
    {
        int kilobytes =
            int.Parse(Target.Host.RunProgram("resident.c", Target.Host.Compile($"cmake/example/{example}")),
                CultureInfo.InvariantCulture);

        output.WriteLine($"{kilobytes} kB resident");
        Assert.InRange(kilobytes * 1024, 1_000_000, 16_000_000);
    }

    [Theory]
    [InlineData("plan.c", "cost 40.37")]
    [InlineData("drive.c", "pass it on the left")]
    public void An_example_runs_in_300_MB_of_address_space(string example, string words) =>
        Assert.Contains(
            words, Command.Output("bash", "-c", "ulimit -v 292968 && exec \"$0\"",
                Target.Host.Compile($"cmake/example/{example}")));
}
