namespace RtPlanner.Native.Tests;

/// <summary>
/// Runs the other tests' programs with every call of the library in a floating-point mode that is not the default. The linker puts
/// a wrapper round each function of the header, so the programs' own arithmetic keeps the default mode.
/// </summary>
public class FloatingPointModeTests
{
    private const string Programs = "tests/RtPlanner.Native.Tests/Programs";

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_self_test_passes_and_a_drive_has_the_same_bits_in_every_mode(string name)
    {
        var target = new Target(name);

        string hash = target.Output(InForeignModes(target, "host/drive_hash.c"));

        Assert.Equal(Target.Host.RunProgram("host/drive_hash.c"), hash);
    }

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void Wrong_calls_with_NaN_and_infinity_get_their_errors_in_every_mode(string name) =>
        new Target(name).Output(InForeignModes(new Target(name), "bad_input.c"));

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_frame_the_partition_and_scenes_give_their_known_answers_in_every_mode(string name) =>
        new Target(name).Output(InForeignModes(new Target(name), "paper.cpp"));

    private static string InForeignModes(Target target, string program)
    {
        string folder = Target.Folder($"{target.Name}-modes-{Path.GetFileName(program)}");
        File.WriteAllLines(
            $"{folder}/wrappers.c",
            [$"#include \"{Checkout.Root}/{Programs}/host/foreign_modes.h\"", .. Header.Functions.Select(Wrapper)]);
        Command.Output(
            target.Compiler, "-std=gnu11", "-O2", "-Wall", "-Wextra", "-Werror", $"-I{Header.Folder}",
            "-c", $"{folder}/wrappers.c", "-o", $"{folder}/wrappers.o");

        // Under a name of its own, because each source is compiled once in a run.
        string source = $"{folder}/foreign_{Path.GetFileName(program)}";
        File.WriteAllText(source, $"#include \"{Checkout.Root}/{Programs}/{program}\"\n");
        return target.Compile(source, [$"{folder}/wrappers.o", .. Header.Functions.Keys.Select(name => $"-Wl,--wrap={name}")]);
    }

    private static string Wrapper(KeyValuePair<string, string[]> function)
    {
        var (name, parameters) = function;
        string arguments = string.Join(", ", parameters.Select(parameter => parameter.Split(' ', '*')[^1]));
        string type = $"__typeof__({name}({string.Join(", ", parameters.Select(_ => "0"))}))";
        return $$"""
            __typeof__({{name}}) __real_{{name}};
            {{type}} __wrap_{{name}}({{string.Join(", ", parameters.DefaultIfEmpty("void"))}})
            { IN_FOREIGN_MODE; return __real_{{name}}({{arguments}}); }
            """;
    }
}
