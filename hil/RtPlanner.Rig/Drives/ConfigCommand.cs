namespace RtPlanner.Rig;

/// <summary><c>rtplan config</c>: prints every parameter of the planner, as a file to edit.</summary>
internal static class ConfigCommand
{
    public static Flag Config { get; } = new("--config", "FILE", "Planner parameters as JSON; those left out keep their defaults.");

    public static Verb Verb { get; } = new(
        "config", "", "Print the planner's parameters as JSON.", "rtplan config > car.json", [Config], Run);

    public static PlannerConfig Read(Arguments arguments) =>
        arguments.Text(Config) is { } path ? ConfigFile.Read(path) : PlannerConfig.Default;

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        terminal.Out.Write(ConfigFile.Format(Read(arguments)));
        return ExitCode.Success;
    }
}
