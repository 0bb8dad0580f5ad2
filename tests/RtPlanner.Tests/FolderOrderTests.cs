using System.Text.RegularExpressions;

namespace RtPlanner.Tests;

/// <summary>The core's dependencies point one way.</summary>
public partial class FolderOrderTests
{
    /// <summary>Each may use only those before it. The empty name is the top folder, which has the planner's handle.</summary>
    private static readonly string[] Order =
    [
        "Basics", "Memory", "Solvers", "Partition", "Search", "Api", "Scenes", "Validation", "Frame", "Formulation",
        "Candidates", "Rules", "Cycle", "", "Recording",
    ];

    private static readonly string Source = Path.Combine(Checkout.Root, "src", "RtPlanner");

    private static readonly (string Folder, string Name, string Code)[] Files =
    [
        .. Directory.EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories).Select(file => (
            Path.GetDirectoryName(Path.GetRelativePath(Source, file))!,
            Path.GetFileName(file),
            CommentsAndText().Replace(File.ReadAllText(file), " "))),
    ];

    [Fact]
    public void Each_folder_uses_only_those_before_it()
    {
        Assert.Equal(Order.Order(), Files.Select(file => file.Folder).Distinct().Order());
        Assert.Contains(Uses(), use => use is { From: "Cycle", To: "Validation" });
        AssertNone(use => Array.IndexOf(Order, use.To) > Array.IndexOf(Order, use.From));
    }

    [Fact]
    public void The_validator_and_the_formulation_share_nothing_but_the_input()
    {
        AssertNone(use =>
            use is { From: "Validation", To: "Solvers" or "Partition" or "Search" } && use.Type != nameof(LimitKinds));
        AssertNone(use => use is { From: "Frame" or "Formulation" or "Candidates", To: "Validation" });
    }

    private static void AssertNone(Func<(string From, string File, string To, string Type), bool> isWrong) =>
        Assert.Equal("", string.Join("; ", Uses().Where(isWrong).Select(use => $"{use.From}/{use.File} uses {use.To}/{use.Type}")));

    /// <summary>A name counts as a type's unless the same folder, or one before it, declares a member of that name.</summary>
    private static IEnumerable<(string From, string File, string To, string Type)> Uses()
    {
        var homes = Files.SelectMany(file =>
            TypeDeclaration().Matches(file.Code).Select(match => (Type: match.Groups[1].Value, file.Folder)))
            .Distinct().ToDictionary(home => home.Type, home => home.Folder);
        return
            from file in Files
            let nested = NestedType().Matches(file.Code).Select(match => match.Groups[1].Value)
            let members = Files.Where(other => other.Folder == file.Folder)
                .SelectMany(other => MemberDeclaration().Matches(other.Code).Select(match => match.Groups[1].Value)).ToHashSet()
            from name in Name().Matches(file.Code).Select(match => match.Value).Distinct()
            where !nested.Contains(name) && homes.ContainsKey(name) && homes[name] != file.Folder
            where !members.Contains(name) || Regex.IsMatch(file.Code, $@"(?<![.\w]){name}\?? [A-Za-z_]\w*\s*[,;)={{(]|new {name}\(")
            select (file.Folder, file.Name, homes[name], name);
    }

    [GeneratedRegex("""//.*|(?<!\$)"(?:[^"\\\n]|\\.)*"|\$"[^"\n]*"(?=[,;)\s])""")]
    private static partial Regex CommentsAndText();

    [GeneratedRegex(@"^(?:public|internal)[\w ]* (?:struct|class|enum|interface) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();

    [GeneratedRegex(@"private[\w ]* (?:struct|class|enum) (\w+)")]
    private static partial Regex NestedType();

    [GeneratedRegex(@"(?<=[\w>?\]),] |^ {4,})([A-Z]\w*)(?=\s*(?:[,;)({]|=>|= ))", RegexOptions.Multiline)]
    private static partial Regex MemberDeclaration();

    [GeneratedRegex(@"(?<![.\w])[A-Z]\w*(?![\w:]| = )")]
    private static partial Regex Name();
}
