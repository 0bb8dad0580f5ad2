namespace RtPlanner.Rig.Tests;

public class ProgramTests
{
    [Fact]
    public void Every_verb_has_help_with_an_example_that_parses() => Assert.All(Verbs.All, verb =>
    {
        var help = Rtplan.Run(verb.Name, "--help");
        Assert.Equal((0, ""), (help.Exit, help.Error));
        Assert.Contains(verb.Example, help.Out);
        Assert.Contains(verb.Summary, Rtplan.Run("--help").Out);
        Assert.NotNull(Arguments.Parse(verb, [.. verb.Example.Split(' ').Skip(2).TakeWhile(word => word != ">")]));
    });

    [Fact]
    public void The_version_is_the_assemblys() =>
        Assert.Equal($"rtplan {typeof(Planner).Assembly.GetName().Version!.ToString(3)}", Rtplan.Run("--version").Out.TrimEnd());

    [Theory]
    [InlineData("rnu", "did you mean 'run'?")]
    [InlineData("--verison", "did you mean '--version'?")]
    [InlineData("run x", "run needs --out DIR")]
    public void A_mistake_goes_to_standard_error_with_exit_code_two(string line, string message)
    {
        var run = Rtplan.Run(line.Split(' '));
        Assert.Equal((2, ""), (run.Exit, run.Out));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void The_printed_configuration_reads_back_as_the_default()
    {
        using var scratch = new Scratch();
        Assert.Equal(PlannerConfig.Default, ConfigFile.Read(scratch.Write("car.json", Rtplan.Run("config").Out)));
        Assert.Contains("\"cruiseSpeed\": 7.5,",
            Rtplan.Run("config", "--config", scratch.Write("slow.json", "{\"cruiseSpeed\": 7.5}")).Out);
    }
}
