using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>The parts of the benchmark that measure whole cycles of drives. Each runs alone, with flags of its own.</summary>
internal static class DrivingParts
{
    private static readonly Verb[] All = [ArmCounts.Verb, CycleTimes.Verb, DeadlineShare.Verb];

    public static string Names => string.Join('|', All.Select(part => part.Name));

    public static Verb? Find(string name) => All.FirstOrDefault(part => part.Name == name);

    public static int Run(Verb part, string[] words)
    {
        var terminal = Terminal.OfProcess();
        if (words.Contains("--help"))
        {
            string flags = Help.Columns([.. part.Flags.Select(flag => ($"{flag.Name} {flag.Value}", flag.Help))]);
            terminal.Out.WriteLine($"{part.Summary}\n\nOptions:\n{flags}\n\nExample:\n  {part.Example}");
            return 0;
        }

        try
        {
            return (int)part.Run(Arguments.Parse(part, words), terminal);
        }
        catch (Exception problem) when (InputException.Covers(problem))
        {
            // The rig's parser of flags refers to the rig's own help.
            string message = problem.Message.Replace($"rtplan {part.Name} ", $"./build.sh bench {part.Name} ");
            terminal.Error.WriteLine($"bench: {Terminal.Printable(message)}");
            return (int)ExitCode.BadInput;
        }
    }
}
