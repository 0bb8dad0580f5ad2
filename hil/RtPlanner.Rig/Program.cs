using System.Reflection;
using System.Runtime.InteropServices;

namespace RtPlanner.Rig;

/// <summary>
/// The <c>rtplan</c> program: finds the verb, parses its flags and turns bad input into a message and an exit code.
/// </summary>
internal static class Program
{
    public static string Version { get; } =
        typeof(Program).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public static int Run(IReadOnlyList<string> words, Terminal terminal)
    {
        try
        {
            return (int)Dispatch(words, terminal);
        }
        catch (Exception problem) when (InputException.Covers(problem))
        {
            terminal.Complain(problem.Message);
            return (int)ExitCode.BadInput;
        }
    }

    private static int Main(string[] words)
    {
        using var interrupted = WholeFile.FinishBefore(PosixSignal.SIGINT);
        using var terminated = WholeFile.FinishBefore(PosixSignal.SIGTERM);
        using var limited = WholeFile.OutliveSizeLimit();
        return Run(words, Terminal.OfProcess());
    }

    private static ExitCode Dispatch(IReadOnlyList<string> words, Terminal terminal)
    {
        switch (words)
        {
            case []:
                terminal.Error.Write(Help.Overview(Verbs.All));
                return ExitCode.BadInput;
            case ["--help" or "-h" or "help"]:
                terminal.Out.Write(Help.Overview(Verbs.All));
                return ExitCode.Success;
            case ["--help" or "-h" or "help", var topic, ..]:
                terminal.Out.Write(Help.Of(Find(topic)));
                return ExitCode.Success;
            case ["--version" or "-V", ..]:
                terminal.Out.WriteLine($"rtplan {Version}");
                return ExitCode.Success;
        }

        var verb = Find(words[0]);
        if (words.TakeWhile(word => word != "--").Any(word => word is "--help" or "-h"))
        {
            terminal.Out.Write(Help.Of(verb));
            return ExitCode.Success;
        }

        return verb.Run(Arguments.Parse(verb, [.. words.Skip(1)]), terminal);
    }

    private static Verb Find(string name) =>
        Verbs.All.FirstOrDefault(verb => verb.Name == name) ?? throw new InputException(
            $"there is no command '{name}'{Spelling.Suggest(name, [.. Verbs.All.Select(verb => verb.Name), "--help", "--version"])}"
            + " See 'rtplan --help'.");
}
