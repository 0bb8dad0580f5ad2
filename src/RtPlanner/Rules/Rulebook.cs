namespace RtPlanner;

/// <summary>
/// The list of the rules, and the moments of a cycle at which each has its say. A rule may recall what it has noted, shape the
/// frame, constrain a level's problem, check a trajectory and note the answer. A check sees only the <see cref="Evidence"/> and
/// the rule's memory, and asks for less than the constraints do, so that it fails only where those have missed something.
/// </summary>
internal struct Rulebook(ref Arena arena, in PlannerConfig config)
{
    /// <summary>What shaping takes for each obstacle and interval, at most. Units.</summary>
    private const long ShapingWork = 4;

    public Goals Goals;
    public Standstill Standstill;

    private StopLines _lines = new(ref arena, config.MaxRules);
    private SafeDistance _distance;
    private readonly Followers _followers = new(ref arena);
    private readonly Overtaking _overtaking = new(ref arena);

    /// <summary>What the validator must know of the drive so far.</summary>
    public readonly History History => new(_lines.Released, _followers.EnteredLanes);

    /// <summary>The most rows that the rules add to a problem.</summary>
    public static int MostRows(int steps) =>
        ((Goals.PerStep + RestingPlace.PerStep + LaneEnd.PerStep) * steps) + Goals.Once + SafeEnd.Once + SafeDistance.Once;

    /// <summary>Whether a level that is not cautious has an easier problem than one that is.</summary>
    public readonly bool NeedsCaution(in Frame frame, in Situation situation)
    {
        bool needs = !situation.SideRules.IsEmpty || _distance.HasLead;
        foreach (ref readonly var user in frame.Users.All)
        {
            needs |= user.HasCautiousBoxes || user.IsPressing || user.Shut != default;
        }

        return needs;
    }

    public static string NameOf(RuleKinds rule) => rule switch
    {
        RuleKinds.TimeMargin => MarginRule.Name,
        RuleKinds.Comfort => Limits.ComfortName,
        RuleKinds.SpeedLimit => Limits.SpeedName,
        RuleKinds.PassingRoom => PassingRoom.Name,
        RuleKinds.SafeDistance => SafeDistance.Name,
        RuleKinds.SafeEnd => SafeEnd.Name,
        RuleKinds.RestingPlace => RestingPlace.Name,
        RuleKinds.StopLine => StopLines.Name,
        RuleKinds.KeepClear => KeepClear.Name,
        RuleKinds.Crossing => Crossing.Name,
        RuleKinds.GiveWay => GiveWay.Name,
        RuleKinds.Queue => Queues.Name,
        RuleKinds.Follower => Followers.Name,
        RuleKinds.SideRule => SideRules.Name,
        _ => Limits.UncertaintyName,
    };

    /// <summary>Begins a cycle. Returns the stop lines, with the windows of those that are not in force closed.</summary>
    public ReadOnlySpan<StopLine> Recall(scoped in Situation given, scoped in Polyline path, scoped in PlannerConfig config)
    {
        Goals.Recall(given, path, config);
        return _lines.InForce(given.StopLines, given.Ego, path.EgoDistance + config.Body.Front, config);
    }

    /// <summary>
    /// Applies the rules to a frame that has new boxes: all of them, or none if the work is lacking. <paramref name="broken"/>
    /// are those that a plan of this attempt has broken.
    /// </summary>
    public readonly bool Shape(in Frame frame, in Situation situation, RuleKinds broken, ref Budget budget)
    {
        budget.Enter(Stage.Rules);
        if (budget.Exhausted || budget.Limit - budget.Used < ShapingWork * frame.Grid.Steps * frame.Users.Count)
        {
            return budget.Afford(long.MaxValue);
        }

        for (int i = 0; i < frame.Users.Count; i++)
        {
            _followers.Shape(frame, i);
            BrakeFirst.Shape(frame, i, ref budget);
            GiveWay.Shape(frame, i, ref budget);
            Crossing.Shape(frame, i, (broken & RuleKinds.Crossing) != 0, ref budget);
            PassingRoom.Shape(frame, i, ref budget);
            Queues.Shape(frame, i, situation, ref budget);
            Overtaking.Shape(frame, i, ref budget);
        }

        LaneEnd.Shape(frame, ref budget);
        return true;
    }

    /// <summary>What is done once in a cycle, with its own frame after that has been shaped.</summary>
    public void Update(ref Frame frame, ref Budget budget)
    {
        _distance.Update(frame, ref budget);
        _followers.Update(frame);
        Overtaking.Update(ref frame);
    }

    /// <summary>Writes the problem of a level. False if that could not be done.</summary>
    public readonly bool Write(
        ref LevelSearch search, in Frame frame, in Situation situation, in LevelRules level, in Repairs repairs, bool hold,
        ref Budget budget)
    {
        if (!search.Begin(frame, level, repairs, hold, out var writer, ref budget))
        {
            return false;
        }

        MarginRule.Constrain(writer);
        PassingRoom.Constrain(writer);
        BrakeFirst.Constrain(writer, ref budget);
        SafeEnd.Constrain(writer);
        _distance.Constrain(writer, ref budget);
        RestingPlace.Constrain(writer);
        Goals.Constrain(writer);
        SideRules.Constrain(writer, situation.SideRules);
        _overtaking.Constrain(writer, situation.SideRules);
        Followers.Constrain(writer, ref budget);
        StopLines.Constrain(writer, situation.StopLines, ref budget);
        LaneEnd.Constrain(writer, ref budget);
        return !budget.Exhausted;
    }

    /// <summary>Holds a trajectory to every rule. One that does harm is spared the checks that take work.</summary>
    public readonly Findings Check(ref Evidence evidence, in Candidate candidate)
    {
        var findings = default(Findings);
        MarginRule.Check(candidate, evidence.Config, ref findings);
        Limits.Check(evidence.Verdict, ref findings);
        StopLines.Check(evidence.Verdict, ref findings);
        Followers.Check(evidence.Verdict, ref findings);
        if (evidence.Verdict.IsIncomplete || evidence.Verdict.IsHarmful)
        {
            return findings;
        }

        var start = evidence.Body.States[0];
        evidence.HardestStop = StopProfile.Hardest(evidence.Config).Reach(start.Speed, start.Acceleration);
        evidence.ComfortableStop = StopProfile.Comfortable(evidence.Config).Reach(start.Speed, start.Acceleration);
        SafeEnd.Check(ref evidence, ref findings);
        RestingPlace.Check(ref evidence, ref findings);
        KeepClear.Check(ref evidence, ref findings);
        SideRules.Check(ref evidence, ref findings);
        var obstacles = evidence.Scan();
        for (int i = 0; i < obstacles.Length && !evidence.IsCutShort; i++)
        {
            if (evidence.IsNear(i, evidence.HardestStop))
            {
                CheckObstacle(ref evidence, i, ref findings);
            }
        }

        return findings;
    }

    /// <summary>Ends a cycle with its answer.</summary>
    public void Note(in Frame frame, in Candidate answer, GoalStatus goal)
    {
        Goals.Note(frame, answer, goal);
        _overtaking.Note(frame, answer);
    }

    private readonly void CheckObstacle(ref Evidence evidence, int obstacle, ref Findings findings)
    {
        var (type, cursor) = (ObstacleTypes.Of(evidence.Given.Obstacles[obstacle], evidence.Given.Predictions), 0);
        Crossing.Check(ref evidence, obstacle, type, ref findings);
        GiveWay.Check(ref evidence, obstacle, ref findings);

        // The other rules are about what is there now, and not behind the ego.
        if (evidence.Sees(obstacle, 0, ref cursor, out var now) && evidence.Pay(1)
            && evidence.Body.Steps[0].Box.Pose.ToLocal(now.Centre).X > -evidence.Config.Length / 2)
        {
            _distance.Check(ref evidence, obstacle, type, now, ref findings);
            BrakeFirst.Check(ref evidence, obstacle, now, ref findings);
            PassingRoom.Check(ref evidence, obstacle, type, now, ref findings);
            Queues.Check(ref evidence, obstacle, type, now, ref findings);
        }
    }
}
