using System.Text.RegularExpressions;

namespace RtPlanner.Native.Tests;

public partial class ManualTests
{
    [Fact]
    public void The_readme_shows_the_example_that_is_compiled()
    {
        string example = File.ReadAllText(Path.Combine(Checkout.Root, "cmake", "example", "drive.c"));

        Assert.Contains($"```c\n{example}```",
            File.ReadAllText(Path.Combine(Checkout.Root, "README.md")), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_readme_lists_every_page()
    {
        string readme = Path.Combine(Checkout.Root, "README.md");
        string[] pages = Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md");

        Assert.All(pages.Append(readme).SelectMany(LinksOf), target => Assert.True(Path.Exists(target), target));
        Assert.Empty(pages.Except(LinksOf(readme)));
    }

    private static IEnumerable<string> LinksOf(string page) =>
        LocalLink().Matches(File.ReadAllText(page)).Select(
            link => Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)!));

    [GeneratedRegex(@"\]\(([^):#]+)(#[^)]*)?\)")]
    private static partial Regex LocalLink();
}
