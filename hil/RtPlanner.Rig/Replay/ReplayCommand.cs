namespace RtPlanner.Rig;

/// <summary>
/// One cycle of a log, just after it was computed again. The planner's state is valid only during the call that is given this.
/// </summary>
/// <param name="Index">Its place in the log, from 0.</param>
/// <param name="Sections">All that was recorded, the situation included.</param>
/// <param name="Recorded">What the vehicle's planner answered.</param>
internal sealed record ReplayedCycle(int Index, SectionReader Sections, Answer Recorded);

/// <summary><c>rtplan replay</c>: computes every cycle of a log again, and compares the bits.</summary>
internal static class ReplayCommand
{
    public static Verb Verb { get; } = new(
        "replay", "LOG...", "Compute every cycle of a recording again, and check that all bits agree.",
        "rtplan replay results/overtake.rtplog", [ReplayReport.Flag], Run);

    /// <summary>
    /// Returns whether all cycles agree, and a sentence that says so or names the first that differs. A log of another release
    /// is expected to differ, so it is replayed to its end, and the words say how far the answers are apart.
    /// </summary>
    public static (bool Agrees, string Words) Replay(LogReader log, Action<ReplayedCycle>? observe = null)
    {
        using var link = new LocalLink(log.Config);
        var (index, struck, expected, gap) = (0, 0, 0L, "");
        var other = log.Release == Program.Version ? null : new ReleaseComparison(log.Release);
        try
        {
            for (; log.Next() is { } cycle; index++)
            {
                long number = cycle.One(Sections.Cycle);
                if (number == 0)
                {
                    link.Planner.Reset();
                }

                gap = number == 0 ? ""
                    : number == expected ? gap
                    : $" The log lacks cycles before its cycle {index}, and a cycle builds on those before it.";
                expected = number + 1;
                var situation = cycle.Situation();
                var recorded = cycle.Answer(0);
                var replayed = link.Plan(situation, replay: recorded.Result.Marks);
                observe?.Invoke(
                    new ReplayedCycle(index, cycle, recorded with { Microseconds = replayed.Microseconds }));
                replayed = replayed with { Result = cycle.AsStored(Sections.Result, replayed.Result) };
                if (AnswerDifference.Between(recorded, replayed) is { } difference)
                {
                    string words = $"cycle {index}, at {situation.Ego.Time:0.0##} s, differs: {difference}.{gap}";
                    if (other is null)
                    {
                        return (false, words);
                    }

                    other.Add(words, recorded, replayed);
                }

                struck += recorded.Result.StruckAt > 0 ? 1 : 0;
            }
        }
        catch (InvalidDataException problem)
        {
            throw new InvalidDataException($"cycle {index} cannot be read: {problem.Message}");
        }

        string cutOff = log.IsCutOff ? " The log is cut off after them." : "";
        if (other is { Differs: true })
        {
            return (false, other.Describe(index) + cutOff);
        }

        string cutShort = struck > 0 ? $", {struck} of them cut short by the deadline" : "";
        return (true, $"{index} cycles agree in every bit{cutShort}.{cutOff}{(other is null ? "" : $" {other.Origin}")}");
    }

    private static ExitCode Run(Arguments arguments, Terminal terminal) =>
        arguments.Operands.Max(path => ReplayFile(path, arguments.Has(ReplayReport.Flag), terminal));

    private static ExitCode ReplayFile(string path, bool report, Terminal terminal)
    {
        try
        {
            using var stream = File.Exists(path) ? File.OpenRead(path) : throw new InputException("there is no such file");
            var (agrees, words) = report ? ReplayReport.Replay(new LogReader(stream), path) : Replay(new LogReader(stream));
            terminal.Out.WriteLine(Terminal.Printable($"{path}: {words}"));
            return agrees ? ExitCode.Success : ExitCode.Failure;
        }
        catch (Exception problem) when (problem is InvalidDataException or OutOfMemoryException || InputException.Covers(problem))
        {
            terminal.Complain($"{path}: {problem.Message}");
            return ExitCode.BadInput;
        }
    }
}
