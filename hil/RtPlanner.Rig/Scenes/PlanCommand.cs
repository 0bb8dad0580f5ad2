namespace RtPlanner.Rig;

/// <summary><c>rtplan plan</c>: solves scenes as stated. That a scene has no plan is an answer, not a failure.</summary>
internal static class PlanCommand
{
    private static readonly Flag Json = new("--json", null, "Print one line of JSON for each file.");
    private static readonly Flag Repeat = new("--repeat", "N", "Solve each scene N times from cold, and report the quickest.");
    private static readonly Flag Search =
        new("--search", "guided|graph", "The order of the search: guided (default), or the paper's graph walk.");
    private static readonly Flag Deadline = new("--deadline-us", "N", "Return the best plan found within N microseconds.");

    public static Verb Verb { get; } = new(
        "plan", "FILE...", "Find the optimal maneuver in scenes given as JSON.", "rtplan plan hil/scenarios/overtake.json",
        [Json, Repeat, Search, Deadline], Run);

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        int repeats = arguments.Integer(Repeat, 1, 1, 1_000_000);
        var options = new SceneOptions
        {
            Order = arguments.Text(Search) == "graph" ? SearchOrder.Graph : SearchOrder.Guided,
            DeadlineMicroseconds = arguments.Number(Deadline, 0, 0.001, 1e12),
        };
        var exit = ExitCode.Success;
        foreach (var (index, path) in arguments.Operands.Index())
        {
            try
            {
                var scene = SceneFile.Read(path, terminal);
                var answer = SceneAnswer.Of(scene, options, repeats);
                terminal.Out.WriteLine(arguments.Has(Json) ? AnswerJson.Of(scene, answer)
                    : (index > 0 ? "\n" : "") + string.Join('\n', AnswerText.Of(scene, answer, terminal)));
            }
            catch (Exception problem) when (InputException.Covers(problem))
            {
                terminal.Complain(problem.Message);
                terminal.Out.Write(arguments.Has(Json) ? AnswerJson.OfError(path, problem.Message) + "\n" : "");
                exit = ExitCode.BadInput;
            }
        }

        return exit;
    }
}
