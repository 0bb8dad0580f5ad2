using System.Text.RegularExpressions;

namespace RtPlanner.Native.Tests;

/// <summary>The names that rtplanner.h declares. Sizes, offsets and values are the C compiler's to say.</summary>
internal static partial class Header
{
    public static string Folder { get; } = Path.Combine(Checkout.Root, "src", "RtPlanner.Native", "include");

    private static string Code { get; } = Comment().Replace(File.ReadAllText(Path.Combine(Folder, "rtplanner.h")), "");

    public static Dictionary<string, string[]> Structs { get; } = StructsOf(Code);

    public static Dictionary<string, string[]> Enums { get; } = EnumsOf(Code);

    /// <summary>The functions that the library must export, with their parameters' declarations.</summary>
    public static Dictionary<string, string[]> Functions { get; } = Function().Matches(Code).ToDictionary(
        match => match.Groups[1].Value,
        match => match.Groups[2].Value.Split(',', StringSplitOptions.TrimEntries)
            .Where(parameter => parameter != "void").ToArray());

    /// <summary>Compiles and runs statements that may use the header, and returns the lines that they print.</summary>
    public static string[] Evaluate(string name, IEnumerable<string> statements, string include = "#include <rtplanner.h>")
    {
        string program = Path.Combine(Target.Folder(name), name);
        File.WriteAllText(
            $"{program}.c", $"{include}\n#include <stdio.h>\nint main(void) {{\n{string.Join('\n', statements)}\n}}\n");
        Command.Output("cc", "-std=c11", $"-I{Folder}", $"{program}.c", "-o", program);
        return Command.Output(program).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>MaxObstacles becomes max_obstacles.</summary>
    public static string SnakeCase(string name) => Hump().Replace(name, "_").ToLowerInvariant();

    public static Dictionary<string, string[]> StructsOf(string code) => Members(code, "struct", Field());

    public static Dictionary<string, string[]> EnumsOf(string code) => Members(code, "enum", Enumerator());

    public static string[] PrototypesOf(string code) => [.. Function().Matches(code).Select(match => match.Value)];

    private static Dictionary<string, string[]> Members(string code, string keyword, Regex member) =>
        Definition().Matches(code).Where(match => match.Groups[1].Value == keyword).ToDictionary(
            match => match.Groups[2].Value, match =>
                member.Matches(match.Groups[3].Value).Select(name => name.Groups[1].Value).ToArray());

    [GeneratedRegex(@"/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"typedef (struct|enum) (\w+) \{(.*?)\}", RegexOptions.Singleline)]
    private static partial Regex Definition();

    [GeneratedRegex(@"(\w+)(?:\[\w+\])*[,;]")]
    private static partial Regex Field();

    [GeneratedRegex(@"(RTP_\w+) =")]
    private static partial Regex Enumerator();

    [GeneratedRegex(@"^(?:\w+ )+\*?(rtp_\w+)\(([^)]*)\);", RegexOptions.Multiline)]
    private static partial Regex Function();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex Hump();
}
