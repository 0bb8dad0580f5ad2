namespace RtPlanner.Native.Tests;

public class CallTests
{
    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void Wrong_calls_get_errors_and_change_nothing(string target) => new Target(target).RunProgram("bad_input.c");

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void A_caller_built_with_shorter_structs_still_works(string target) => new Target(target).RunProgram("older_caller.c");

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_frame_the_partition_and_scenes_give_their_known_answers(string target) =>
        new Target(target).RunProgram("paper.cpp");

    [Fact]
    public void Every_function_survives_zeros_as_the_first_call_of_a_process()
    {
        string source = Path.Combine(Target.Folder("first-call"), "first_call.c");
        var cases = Header.Functions.Index().Select(call =>
            $"case {call.Index}: {call.Item.Key}({string.Join(", ", call.Item.Value.Select(_ => "0"))}); return puts(\"returned\") < 0;");
        File.WriteAllLines(
            source, ["#include <rtplanner.h>", "#include <stdio.h>", "#include <stdlib.h>",
                "int main(int count, char **words) { switch (atoi(words[count - 1])) {", .. cases, "} return 1; }"]);
        string program = Target.Host.Compile(source);

        Assert.All(Header.Functions.Keys.Index(), call => Assert.Equal("returned\n", Command.Output(program, $"{call.Index}")));
    }

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_library_exports_the_header_and_nothing_else(string target)
    {
        string[] symbols = Command.Output("nm", "--dynamic", "--defined-only", "--format=just-symbols", new Target(target).Library)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(Header.Functions.Keys.Order(), symbols.Except(["DotNetRuntimeDebugHeader"]).Order());
    }

    [Theory]
    [InlineData("Nehalem")]
    [InlineData("IvyBridge")]
    public void An_older_processor_is_refused_with_a_message(string processor)
    {
        if (Target.Host != Target.Arm64)
        {
            var run = Command.Run("qemu-x86_64", "-cpu", processor, Target.Host.Compile("cmake/example/plan.c"));

            Assert.Equal(1, run.Exit);
            Assert.Contains("this processor is too old", run.Error);
        }
    }

    [Theory]
    [InlineData("ego.speed is NaN, but maxSpeed is 5", "ego.speed is NaN, but max_speed is 5")]
    [InlineData("obstacles[3].states[7].covarianceXY", "obstacles[3].states[7].covariance_xy")]
    public unsafe void Messages_spell_fields_as_the_header_does(string inCSharp, string inC)
    {
        var error = default(Error);
        error.Fail(ErrorCode.InvalidValue, $"{inCSharp}");

        CError converted = error;

        Assert.Equal(inC, new string((sbyte*)converted.Message));
    }
}
