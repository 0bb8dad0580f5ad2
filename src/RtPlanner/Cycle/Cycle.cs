namespace RtPlanner;

/// <summary>All of a planner's state, and one cycle from top to bottom.</summary>
internal partial struct Cycle(ref Arena arena, in PlannerConfig config)
{
    /// <summary>
    /// The search leaves at least the first for validating its plan, and the second for its own last step and for reading the
    /// plan off. Units.
    /// </summary>
    private const long LeastCheckWork = 1_200, UsualOverrun = 450;

    public readonly PlannerConfig Config = config;
    public Frame Frame = new(ref arena, config, isDerived: false);
    public Incumbent Incumbent = new(ref arena, config);
    public Attempt Attempt = new(ref arena, config);
    public Reasons Reasons = new(ref arena, config.Steps);

    private Polyline _path = new(ref arena, config.MaxPathPoints);
    private CandidateMaker _maker = new(ref arena, config);
    private Fallbacks _fallbacks = new(ref arena, config);
    private StopLineMemory _lines = new(ref arena, config.MaxRules);

    /// <summary>When comfort was last given up for the goal, and when the levels that do so last missed it too.</summary>
    private double? _hurriedAt, _despairedAt;

    /// <summary>When the search last gave the answer.</summary>
    private double? _plannedAt;
    private Backlog _backlog;

    /// <summary>The work that the last cycle's deadline allowed, or 0. Units.</summary>
    private long _forecast;

    /// <summary>Whether the last cycle ran out of work before its search had ended.</summary>
    private bool _wasStarved;

    /// <summary>Whether the last cycle got as far as the obstacles' boxes.</summary>
    public bool HasBoxes { get; private set; }

    /// <summary>
    /// What the search must leave: the work to steer its plan and to validate that, and no less than its own overrun. Units.
    /// </summary>
    public static long FinishingWork(in PlannerConfig config, int obstacles, long checkWork) =>
        Max(ManeuverSearch.MostOverrun(Min(obstacles, SweptBoxes.CapacityFor(config)), 3 * config.Steps) + Validator.LastWork,
            Fallbacks.CandidateWork(config, obstacles, Max(checkWork, LeastCheckWork)) + SteeringPass.LeastWork
                + UsualOverrun);

    /// <summary>Plans a situation that has passed its check. The trajectory is that of the incumbent.</summary>
    public PlanResult Run(in Situation given, ref Budget budget)
    {
        budget.Forecast = _forecast;
        var conditions = new Conditions(Config, given);
        _path.Set(given.Path);
        _path.LocateEgo(given.Ego);
        double front = _path.EgoDistance + Config.Body.Front;
        var situation = given with { StopLines = _lines.InForce(given.StopLines, given.Ego, front, conditions.Config) };
        budget.Spend(situation.Path.Length / 2);
        Incumbent.Begin(situation, conditions, _path, ref budget);

        // A plan that there was no work left to repair is a better warm start than braking.
        bool resumes = _wasStarved && !Incumbent.Last.IsPlan && !_fallbacks.FailedPlan.IsEmpty;
        Frame.Build(situation, conditions, _path, resumes ? _fallbacks.FailedPlan : Incumbent.Last.Candidate.States, ref budget);
        _fallbacks.Seed(ref Incumbent, ref _maker, Frame, situation, Attempt.Repairs.Cleared, _wasStarved, ref budget);

        // From here on the budget may end at any moment.
        budget.KeepBack(FinishingWork(Frame.Config, obstacles: 0, Incumbent.CheckWork));
        HasBoxes = Frame.IsOnPath && !budget.Exhausted && Frame.AddTraffic(situation, _wasStarved, ref budget);
        Incumbent.JudgeByRules(Frame);
        if (HasBoxes)
        {
            _fallbacks.Secure(ref Incumbent, ref _maker, Frame, situation, ref budget);
        }

        budget.KeepBack(FinishingWork(Frame.Config, HasBoxes ? Frame.Users.Count : 0, Incumbent.CheckWork));
        var descent = HasBoxes ? Improve(situation, ref budget) : default;
        _fallbacks.Evade(ref Incumbent, ref _maker, Frame, situation, ref budget);

        var (cause, failedRow) = HasBoxes ? descent.Explain(Incumbent.Best) : (Frame.IsOnPath ? Cause.Budget : Cause.OffPath, -1);
        Reasons.Find(ref Attempt, Frame, situation, Incumbent.Best, cause == Cause.Infeasible ? failedRow : -1, ref budget);
        budget.Enter(Stage.Report);
        var result = Report(situation, cause, budget);

        // The last plan can hold for the real body, or meet the goal, where no plan among the boxes does.
        result.Proved |= result.CarriedOver && descent.HasFinished(result.Level);
        (result.Blocked, result.Blocker) = Blockages.Find(Frame, situation, Incumbent.Best, HasBoxes && Attempt.HasLeftRoad);
        (_forecast, _wasStarved) = (budget.NextForecast, !HasBoxes || descent.RanOut);
        Reasons.Tell(result, Incumbent.Best, situation);
        return result;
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
            Clearance = Plain(best.Verdict.Clearance),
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

        bool proved = search.Status == SearchStatus.Optimal && !Frame.Obstacles.IsCutShort;
        var outcome = proved ? Outcome.Optimal : Outcome.Feasible;
        return result with
        {
            Outcome = best.Level == Level.Nominal ? outcome : Outcome.Degraded,
            GateObstacle = search.GateObstacle,
            GateCloser = search.GateCloser,
            Proved = proved,
            Cost = Plain(search.Cost),
            LowerBound = Plain(search.LowerBound),
            Margin = search.Margin,
            GateTime = best.Candidate.GateTime,
        };
    }
}
