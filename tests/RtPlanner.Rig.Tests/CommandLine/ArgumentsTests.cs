namespace RtPlanner.Rig.Tests;

public class ArgumentsTests
{
    private static readonly Flag Jobs = new("--jobs", "N", ""),
        Json = new("--json", null, ""), Search = new("--search", "guided|graph", "");
    private static readonly Verb Sample =
        new("try", "FILE...", "", "rtplan try a", [Jobs, Json, Search], (_, _) => ExitCode.Success);

    [Theory]
    [InlineData("a --jobs 3 --json -- --b")]
    [InlineData("--json --jobs=3 a -- --b")]
    public void Flags_stand_anywhere_before_two_dashes(string line)
    {
        var arguments = Arguments.Parse(Sample, line.Split(' '));
        Assert.Equal(["a", "--b"], arguments.Operands);
        Assert.Equal(3, arguments.Integer(Jobs, 1, 1, 8));
        Assert.True(arguments.Has(Json));
    }

    [Theory]
    [InlineData("a --jbos 3", "did you mean '--jobs'?")]
    [InlineData("a -json", "did you mean '--json'?")]
    [InlineData("a --jobs --json", "--jobs needs a value")]
    [InlineData("a --jobs 9", "--jobs is '9', but must be a whole number from 1 to 8")]
    [InlineData("a --json=1", "--json takes no value")]
    [InlineData("a --json --json", "--json is given twice")]
    [InlineData("a --search best", "--search is 'best', but must be guided or graph")]
    [InlineData("--json", "try needs FILE...")]
    public void A_wrong_command_line_is_told_what_to_change(string line, string message) =>
        Assert.Contains(message,
            Assert.Throws<InputException>(() => Arguments.Parse(Sample, line.Split(' ')).Integer(Jobs, 1, 1, 8)).Message);
}
