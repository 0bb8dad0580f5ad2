namespace RtPlanner.Rig;

/// <summary>Reads a CommonRoad file of version 2018b or 2020a, plain or gzipped.</summary>
internal static class ScenarioFile
{
    /// <summary>The range of <c>timeStepSize</c>. Seconds.</summary>
    public const double ShortestStep = 0.001, LongestStep = 2;

    /// <summary>From the start to the end of the last goal. Seconds.</summary>
    public const double LongestDrive = 3600;

    public static Scenario Read(string path)
    {
        using var file = new XmlFile(path) { WeightOf = ValueReader.WeightOf };
        var root = file.ReadRoot();
        if (!root.Is("commonRoad"))
        {
            throw new InputException(path, root.Line, $"this is not a CommonRoad scenario: its root is {Numeral.Quote(root.Name)}");
        }

        var declared = root["commonRoadVersion"];
        string version = declared.Says("2018b") ? "2018b" : declared.Says("2020a") ? "2020a" : throw new InputException(
            path, declared.Line,
            $"the CommonRoad version {Numeral.Quote(declared.Text())} is unknown; 2018b and 2020a can be read");
        double step = root["timeStepSize"].Number(ShortestStep, LongestStep);
        var warnings = new Warnings(path);
        var (map, traffic) = (new MapReader(path, warnings), new SortedDictionary<int, Participant>());
        var problems = new List<XmlTag>();
        foreach (var tag in file.ReadChildren())
        {
            switch (tag.Name.ToLowerInvariant())
            {
                case "lanelet":
                    map.ReadLanelet(tag);
                    break;
                case "trafficsign":
                    map.ReadSign(tag);
                    break;
                case "trafficlight":
                    map.ReadLight(tag);
                    break;
                case "intersection":
                    map.ReadJunction(tag);
                    break;
                case "obstacle" or "staticobstacle" or "dynamicobstacle":
                    int id = tag["id"].Integer();
                    traffic[id] = traffic.ContainsKey(id)
                        ? throw tag.Problem("has the id of an earlier one")
                        : ParticipantReader.Read(tag);
                    break;
                case "planningproblem":
                    problems.Add(problems.Count < FileLimits.PlanningProblems ? tag
                        : throw tag.Problem($"is one more than the limit of {FileLimits.PlanningProblems} planning problems"));
                    break;
            }
        }

        var lanelets = map.Finish();
        if (problems.Count == 0 || lanelets.Count == 0)
        {
            throw new InputException(path, 0, $"the scenario has no {(problems.Count == 0 ? "planning problem" : "lanelet")}");
        }

        var ids = new HashSet<int>();
        var read = problems.ConvertAll(
            tag => ids.Add(tag["id"].Integer()) ? ReadProblem(tag, map, step) : throw tag.Problem("has the id of an earlier one"));
        return new Scenario(root["benchmarkID"].Text(), version, step, lanelets, [.. traffic.Values], read)
        {
            Warnings = warnings.All,
        };
    }

    private static PlanningProblem ReadProblem(XmlTag tag, MapReader map, double step)
    {
        var start = tag["initialState"];
        int first = start.Find("time") is { } time ? (int)ValueReader.Steps(time).Low : 0;
        List<GoalState> goals = [.. tag.All("goalState").Select(goal => ReadGoal(goal, map, first + (LongestDrive / step)))];
        if (goals.Count is 0 or > FileLimits.ShapeParts)
        {
            throw tag.Problem($"has {goals.Count} goal states, but must have from 1 to {FileLimits.ShapeParts}");
        }

        var motion = Motion.Of(start);
        return new PlanningProblem(
            tag["id"].Integer(), first, ValueReader.Point(start["position"]["point"]),
            motion.Heading?.Low ?? throw start.Problem("has no orientation"),
            motion.Speed?.Low ?? throw start.Problem("has no velocity"),
            start.Find("yawRate") is { } yawRate ? ValueReader.Angle(yawRate).Middle : 0, goals);
    }

    private static GoalState ReadGoal(XmlTag tag, MapReader map, double lastStep)
    {
        var steps = ValueReader.Steps(tag["time"]);
        if (steps.Low > lastStep)
        {
            throw tag["time"].Problem($"starts at step {steps.Low}, but a drive may last at most {LongestDrive} s");
        }

        var position = tag.Find("position");
        List<Lanelet> lanelets = [.. position?.All("lanelet").Select(map.Resolve).Distinct() ?? []];
        List<Polygon> areas = position is null
            ? []
            : [.. ValueReader.Shapes(position).Select(part => part.Placed()), .. lanelets.Select(lanelet => lanelet.Outline)];
        if (position is not null && areas.Count == 0)
        {
            throw position.Problem("has no rectangle, circle, polygon or lanelet");
        }

        return new GoalState(
            steps with { High = Math.Min(steps.High, Math.Floor(lastStep)) }, areas, lanelets,
            tag.Find("velocity") is { } speed ? ValueReader.Speed(speed) : null,
            tag.Find("orientation") is { } heading ? ValueReader.Angle(heading) : null);
    }
}
