namespace RtPlanner.Native.Tests;

public class ManualTests
{
    [Fact]
    public void The_readme_shows_the_example_that_is_compiled()
    {
        string example = File.ReadAllText(Path.Combine(Checkout.Root, "cmake", "example", "drive.c"));

        Assert.Contains($"```c\n{example}```",
            File.ReadAllText(Path.Combine(Checkout.Root, "README.md")), StringComparison.Ordinal);
    }

    [Fact]
    public void The_junction_in_the_manual_is_compiled_and_its_stretch_blocks_the_ego()
    {
        string program = File.ReadAllText(Path.Combine(Checkout.Root, "tests/RtPlanner.Native.Tests/Programs/junction.c"));
        string unindented = program.Replace("\n    ", "\n", StringComparison.Ordinal);
        string[] excerpts = [.. File.ReadAllText(Path.Combine(Checkout.Root, "docs", "integration.md"))
            .Split("```c\n").Skip(1).Select(rest => rest.Split("```")[0])];

        Assert.NotEmpty(excerpts);
        Assert.All(excerpts, excerpt => Assert.Contains(excerpt, unindented, StringComparison.Ordinal));
        Assert.Equal("blocked by line 2", Target.Host.RunProgram("junction.c").Trim());
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_readme_lists_every_page()
    {
        string readme = Path.Combine(Checkout.Root, "README.md");
        string[] pages = Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md");

        Assert.All(pages.Append(readme).SelectMany(Link.AllIn), link => Assert.True(link.Resolves, $"{link}"));
        Assert.Empty(pages.Except(Link.AllIn(readme).Select(link => link.Target)));
    }
}
