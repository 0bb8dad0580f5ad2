namespace RtPlanner.Rig;

/// <summary>
/// Drives every planning problem of one scenario file, and writes their solution. CommonRoad does not let the vehicles of one
/// solution collide, so they are driven one after another, and each has those before it among its traffic.
/// </summary>
internal sealed class ScenarioRun(ScenarioSource source, PlannerConfig config, Action<DriveSetup> prepare)
{
    private readonly List<(PlanningProblem Problem, IReadOnlyList<DrivenState> States)> _driven = [];

    /// <summary>One summary for each problem, in the order of the file, or one for a file that cannot be read.</summary>
    /// <param name="folder">Where the solution goes.</param>
    /// <param name="takenNames">The names of the run's files.</param>
    public List<DriveSummary> Run(string folder, IReadOnlySet<string> takenNames)
    {
        try
        {
            string solution = Path.Combine(folder, source.Name + ".xml");
            Batch.DiscardSolution(solution);
            var scenario = ScenarioFile.Read(source.Path);
            var furtherNames = scenario.Problems.Skip(1).Select(problem => NameOf(scenario, problem));
            if (furtherNames.FirstOrDefault(takenNames.Contains) is { } name)
            {
                throw new InputException(source.Path, 0, $"its drive {name} has the name of another file; rename one of the files");
            }

            var summaries =
                FrontFirst(scenario.Problems).ToDictionary(problem => problem.Id, problem => DriveOne(scenario, problem));
            if (_driven.Count > 0)
            {
                var order = scenario.Problems.ToList();
                SolutionFile.Write(solution, scenario, [.. _driven.OrderBy(drive => order.IndexOf(drive.Problem))]);
            }

            var first = summaries[scenario.Problem.Id];
            summaries[scenario.Problem.Id] = first with { Warnings = [.. scenario.Warnings, .. first.Warnings] };
            return [.. scenario.Problems.Select(problem => summaries[problem.Id])];
        }
        catch (Exception problem)
        {
            return [Failed(source.Name, problem)];
        }
    }

    /// <summary>A vehicle can keep behind one whose drive it knows, but may not be able to flee from one.</summary>
    private static IEnumerable<PlanningProblem> FrontFirst(IReadOnlyList<PlanningProblem> problems)
    {
        static bool Leads(PlanningProblem leader, PlanningProblem follower) =>
            (leader.Position - follower.Position).Dot(Vec.Towards(follower.Heading)) > 0
            && Vec.Towards(leader.Heading).Dot(Vec.Towards(follower.Heading)) > 0;

        return problems.OrderBy(problem => problems.Count(other => Leads(other, problem)));
    }

    private static bool StartTogether(PlanningProblem first, PlanningProblem second)
    {
        static Polygon Body(PlanningProblem problem) => new Box(problem.Position, problem.Heading, Car.Length, Car.Width).Outline();

        return first.StartStep == second.StartStep && Body(first).DistanceTo(Body(second)) == 0;
    }

    /// <summary>The vehicles driven so far, as traffic. Each has its problem's id, unless an obstacle has that.</summary>
    private static List<Participant> WithVehicles(
        Scenario scenario, IEnumerable<(PlanningProblem Problem, IReadOnlyList<DrivenState> States)> drives)
    {
        var body = new Box(default, 0, Car.Length, Car.Width);
        var ids = scenario.Traffic.Select(participant => participant.Id).ToHashSet();
        var vehicles = drives.Select(drive => new Participant(
            Enumerable.Range(1, int.MaxValue).Prepend(drive.Problem.Id).First(ids.Add), "car", IsStatic: false,
            [new ShapePart(default, body.Outline().Corners, body)],
            [.. drive.States.Select(state => new Sighting(state.Step, state.Centre, state.Heading, state.Speed, null))], []));
        return [.. scenario.Traffic.Concat(vehicles).OrderBy(participant => participant.Id)];
    }

    private DriveSummary DriveOne(Scenario scenario, PlanningProblem problem)
    {
        string name = NameOf(scenario, problem);
        try
        {
            // Problems that start on the same spot can only be alternatives for one vehicle.
            var alternatives = _driven.ToLookup(drive => StartTogether(drive.Problem, problem));
            var setup = new DriveSetup(
                name, scenario with { Problem = problem, Traffic = WithVehicles(scenario, alternatives[false]) }, config);
            prepare(setup);
            var (states, summary) = Drive.Run(setup);
            _driven.Add((problem, states));
            return summary with
            {
                Detail = summary.HasBadInput ? $"{source.Path}: {summary.Detail}" : summary.Detail,
                Warnings = [.. alternatives[true].Take(1).Select(other =>
                    $"{source.Path}: planning problems {other.Problem.Id} and {problem.Id} overlap at their start, "
                    + "so they are driven without regard to each other, and CommonRoad's checker will find that they collide")],
            };
        }
        catch (Exception fault)
        {
            return Failed(name, fault);
        }
    }

    private string NameOf(Scenario scenario, PlanningProblem problem) =>
        problem.Id == scenario.Problems[0].Id ? source.Name : $"{source.Name}.problem-{problem.Id}";

    /// <summary>Not even a fault of this program may cost a long campaign its other drives.</summary>
    private DriveSummary Failed(string name, Exception problem) => new()
    {
        Name = name,
        Verdict = Verdicts.Error,
        Detail = InputException.Covers(problem) ? problem.Message : $"{source.Path}: {RunCommand.OwnFault}: {problem}",
    };
}
