using System.Text.RegularExpressions;

namespace RtPlanner.Native.Tests;

/// <summary>A relative link in a page of the manual: the full path that it leads to, and any heading there.</summary>
internal sealed partial record Link(string Page, string Target, string Anchor)
{
    public bool Resolves => Path.Exists(Target)
        && (Anchor.Length == 0 || !Target.EndsWith(".md", StringComparison.Ordinal) || Anchors(Target).Contains(Anchor));

    public static IEnumerable<Link> AllIn(string page) =>
        from match in Relative().Matches(File.ReadAllText(page))
        let path = match.Groups[1].Value
        select new Link(page, path.Length == 0 ? page : Path.GetFullPath(path, Path.GetDirectoryName(page)!),
            match.Groups[2].Value);

    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page).Where(line => line.StartsWith('#'))
            .Select(heading => Punctuation().Replace(heading, "").Trim().Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\(([^):#]*)(?:#([^)]*))?\)")]
    private static partial Regex Relative();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
