namespace RtPlanner;

/// <summary>All of a planner's state, and one cycle from top to bottom.</summary>
internal struct Cycle(ref Arena arena, in PlannerConfig config)
{
    public Frame Frame = new(ref arena, config, isDerived: false);
    public Incumbent Incumbent = new(ref arena, config);
    public Attempt Attempt = new(ref arena, config);
    public Reasons Reasons = new(ref arena, config.Steps);

    private Polyline _path = new(ref arena, config.MaxPathPoints);
    private CandidateMaker _maker = new(ref arena, config);
    private Fallbacks _fallbacks = new(ref arena, config);
    private StopLineMemory _lines = new(ref arena, config.MaxRules);
    private double? _hurriedAt;

    /// <summary>Whether the last cycle got as far as the obstacles' boxes.</summary>
    public bool HasBoxes { get; private set; }

    /// <summary>What the search must leave: its own overrun, and the work to steer its plan and to validate that. Units.</summary>
    public static long FinishingWork(in PlannerConfig config, int outlines, long checkWork) =>
        ManeuverSearch.MostOverrun(outlines, 3 * config.Steps) + (2 * Fallbacks.LeastWork(config)) + (3 * checkWork / 2);

    /// <summary>Plans a situation that has passed its check. The trajectory is that of the incumbent.</summary>
    public PlanResult Run(in Situation given, ref Budget budget)
    {
        _path.Set(given.Path);
        _path.LocateEgo(given.Ego);
        double front = _path.EgoDistance + Frame.Config.Body.Front;
        var situation = given with { StopLines = _lines.InForce(given.StopLines, given.Ego, front, Frame.Config) };
        budget.Spend(3 * situation.Path.Length / 2);
        Incumbent.Begin(situation, _path, ref budget);
        Frame.Build(situation, _path, Incumbent.Last.Candidate.States, ref budget);
        _fallbacks.Seed(ref Incumbent, ref _maker, Frame, situation, Attempt.Repairs.Cleared, ref budget);

        // From here on the budget may end at any moment.
        budget.KeepBack(FinishingWork(Frame.Config, situation.Obstacles.Length, Incumbent.CheckWork));
        HasBoxes = Frame.IsOnPath && !budget.Exhausted && Frame.AddTraffic(situation, ref budget);
        Incumbent.JudgeByRules(Frame);
        var descent = HasBoxes ? Improve(situation, ref budget) : default;
        _fallbacks.Evade(ref Incumbent, ref _maker, Frame, situation, ref budget);

        var (cause, failedRow) = HasBoxes ? descent.Explain(Incumbent.Best) : (Frame.IsOnPath ? Cause.Budget : Cause.OffPath, -1);
        Reasons.Find(ref Attempt, Frame, situation, Incumbent.Best, cause == Cause.Infeasible ? failedRow : -1, ref budget);
        budget.Enter(Stage.Report);
        var result = Report(situation, cause, budget);
        (result.Blocked, result.Blocker) = Blockages.Find(Frame, situation, Incumbent.Best, HasBoxes && Attempt.HasLeftRoad);
        Reasons.Tell(result, Incumbent.Best, situation);
        return result;
    }

    /// <summary>Goes down the table of levels for as long as a row could give something better than the incumbent.</summary>
    private Descent Improve(in Situation situation, ref Budget budget)
    {
        bool hurries = Frame.Goal.InReach && Frame.Ego.Time - _hurriedAt is >= 0 and < Tuning.Goals.HurryTime;
        bool hasUnstoppableLine = false;
        foreach (ref readonly var line in situation.StopLines)
        {
            hasUnstoppableLine |= StopLineOutlines.IsUnstoppable(Frame, line, ref budget);
        }

        var descent = new Descent(hurries, hasUnstoppableLine);
        for (int row = 0; row < Levels.Count; row++)
        {
            var rules = Levels.At(row) with { IsForGoal = descent.IsForGoal };
            bool isWorthwhile = Descent.CanImprove(rules, Incumbent.Best) || (hurries && rules.Level == Level.NoComfort);
            bool canStop = Incumbent.Best.IsSafeStop || (!Incumbent.Best.IsPlan && Incumbent.Best.Verdict.IsPressed);
            if (isWorthwhile && descent.Relaxes(rules, situation, Attempt.Search.NeedsCaution, canStop))
            {
                bool isLastUse =
                    Incumbent.Best.IsPlan && !Descent.CanImprove(Levels.At(Math.Min(row + 1, Levels.Count - 1)), Incumbent.Best);
                budget.BeginShare(isLastUse ? 1 : Tuning.Attempts.LevelShare);
                descent.Note(row, Attempt.Run(Frame, situation, rules, ref _maker, ref Incumbent, ref _fallbacks, ref budget));
                budget.EndShare();
            }
        }

        bool beginsToHurry =
            !hurries && Incumbent.Best.Level == Level.NoComfort && descent.Explain(Incumbent.Best).Cause == Cause.Goal;
        _hurriedAt = beginsToHurry ? Frame.Ego.Time : _hurriedAt;
        return descent;
    }

    private readonly PlanResult Report(in Situation situation, Cause cause, in Budget budget)
    {
        ref readonly var best = ref Incumbent.Best;
        var search = best.Candidate.Search;
        var result = new PlanResult
        {
            Outcome = Outcome.Emergency,
            Level = best.Level,
            Cause = cause,
            Goal = best.Goal,
            Count = best.Candidate.States.Length,
            ConflictLimits = Reasons.ConflictLimits,
            Threat = best.Verdict.Threat.IsTooClose ? situation.Obstacles[best.Verdict.Threat.Obstacle].Id : -1,
            GateObstacle = -1,
            GateCloser = -1,
            Proved = cause == Cause.Infeasible,
            Cost = double.PositiveInfinity,
            Clearance = best.Verdict.Clearance,
            Work = budget.Used,
            StruckAt = budget.StruckAt,
            HalfTimeAt = budget.HalfTimeAt,
            PeakNodeBytes = Attempt.Search.Search.PeakNodeBytes,
            CarriedOver = best.Candidate.Origin == Origin.CarriedOver,
        };
        if (!best.IsPlan)
        {
            return result;
        }

        bool proved = search.Status == SearchStatus.Optimal;
        var outcome = proved ? Outcome.Optimal : Outcome.Feasible;
        return result with
        {
            Outcome = best.Level == Level.Nominal ? outcome : Outcome.Degraded,
            GateObstacle = search.GateObstacle,
            GateCloser = search.GateCloser,
            Proved = proved,
            Cost = search.Cost,
            LowerBound = search.LowerBound,
            Margin = search.Margin,
            GateTime = best.Candidate.GateTime,
        };
    }
}
