namespace RtPlanner;

/// <summary>
/// All of a planner's state, and one cycle from top to bottom. What crosses cycles is the last answer in the incumbent, the three
/// fields at the end of this list, what the rules and the frame have noted, and the search's memory of its last tree.
/// </summary>
internal struct Cycle(ref Arena arena, in PlannerConfig config)
{
    /// <summary>
    /// The search leaves at least the first for validating its plan, and the second for its own last step and for reading the
    /// plan off. Units.
    /// </summary>
    private const long LeastCheckWork = 1_200, UsualOverrun = 450;

    /// <summary>
    /// The share of the work and of the time that is left which one level may take, if anything comes after it.
    /// </summary>
    private const double LevelShare = 0.6;

    /// <summary>With less work than this a level seldom gets a plan, so its share is never less. Units.</summary>
    private const long LeastLevelWork = 24_000;

    /// <summary>For this long, carrying a plan over is better than a new one that ignores the soft rows. Seconds.</summary>
    private const double CarryTime = 0.45;

    public readonly PlannerConfig Config = config;
    public Frame Frame = new(ref arena, config, isDerived: false);
    public Incumbent Incumbent = new(ref arena, config);
    public Attempt Attempt = new(ref arena, config);
    public Reasons Reasons = new(ref arena, config.Steps);

    private Polyline _path = new(ref arena, config.MaxPathPoints);
    private CandidateMaker _maker = new(ref arena, config);
    private Fallbacks _fallbacks = new(ref arena, config);
    private Rulebook _rules = new(ref arena, config);

    /// <summary>When the search last gave the answer.</summary>
    private double? _plannedAt;

    /// <summary>For how many cycles in a row lack of work has left the ego without a plan.</summary>
    private int _starved;

    /// <summary>The work that the last cycle's deadline allowed, or 0. Units.</summary>
    private long _forecast;

    /// <summary>Whether the last cycle got as far as the obstacles' boxes.</summary>
    public bool HasBoxes { get; private set; }

    /// <summary>
    /// What the search must leave: the work to steer its plan and to validate that, and no less than its own overrun. Units.
    /// </summary>
    public static long FinishingWork(in PlannerConfig config, int obstacles, long checkWork) =>
        Max(ManeuverSearch.MostOverrun(obstacles, 3 * config.Steps) + Validator.LastWork,
            Fallbacks.CandidateWork(config, obstacles, Max(checkWork, LeastCheckWork)) + SteeringPass.LeastWork
                + UsualOverrun);

    /// <summary>Whether a time is before that of the last cycle, so that nothing which was learned holds any more.</summary>
    public readonly bool GoesBack(double time) => !Incumbent.Best.Candidate.IsEmpty && time < Frame.Ego.Time - Seconds.Instant;

    /// <summary>Plans a situation that has passed its check. The trajectory is that of the incumbent.</summary>
    public PlanResult Run(in Situation given, ref Budget budget)
    {
        budget.Forecast = _forecast;
        var conditions = new Conditions(Config, given);
        _path.Set(given.Path);
        _path.LocateEgo(given.Ego);
        var situation = given with { StopLines = _rules.Recall(given, _path, conditions.Config) };
        var context = new Context(situation, ref Frame, ref _rules, ref Incumbent, ref _maker);
        budget.Spend(situation.Path.Length / 2);
        Incumbent.Begin(situation, conditions, _path, _rules.History, ref budget);
        Frame.Build(situation, conditions, _path, Incumbent.Last.Candidate.States, _rules.Goals.Stays, ref budget);
        _fallbacks.Seed(context, Attempt.Repairs.Cleared, ref budget);

        // From here on the budget may end at any moment.
        budget.KeepBack(FinishingWork(Frame.Config, obstacles: 0, Incumbent.CheckWork));
        HasBoxes = Frame.IsOnPath && !budget.Exhausted && Frame.AddTraffic(situation, ref budget)
            && _rules.Shape(Frame, situation, RuleKinds.None, ref budget);
        var descent = default(Descent);
        if (HasBoxes)
        {
            _rules.Update(ref Frame, ref budget);
            _fallbacks.Secure(context, ref budget);
            budget.KeepBack(FinishingWork(Frame.Config, Frame.Users.Count, Incumbent.CheckWork));
            descent = Descend(context, ref budget);
        }

        _fallbacks.Evade(context, ref budget);

        var (cause, failedRow) = HasBoxes ? descent.Explain(Incumbent.Best) : (Frame.IsOnPath ? Cause.Budget : Cause.OffPath, -1);
        Reasons.Find(ref Attempt, context, cause == Cause.Infeasible ? failedRow : -1, ref budget);
        budget.Enter(Stage.Report);
        var result = Report(situation, cause, budget);

        // The last plan can hold for the real body, or meet the goal, where no plan among the boxes does.
        result.Proved |= result.CarriedOver && descent.HasFinished(result.Level) && !Frame.Obstacles.IsCutShort;
        (result.Blocked, result.Blocker) = Blockages.Find(Frame, situation, Incumbent.Best, HasBoxes && Attempt.HasLeftRoad);
        Reasons.Tell(result, Incumbent, situation);
        Remember(result, budget);
        return result;
    }

    /// <summary>Goes down the table of levels for as long as a row could give something better than the incumbent.</summary>
    private Descent Descend(in Context context, ref Budget budget)
    {
        // Work that is too little for the whole way down goes to an easier problem in every second cycle.
        bool skipsComfort = _starved % 2 == 1 && !Incumbent.Best.IsPlan;
        var descent = new Descent(context, isStale: Frame.Ego.Time - _plannedAt >= CarryTime, ref budget);
        for (int row = 0; row < Levels.Count; row++)
        {
            var level = Levels.At(row) with { IsForGoal = descent.IsForGoal };
            if (!descent.IsWorthTrying(level, context, Attempt.Search))
            {
                continue;
            }

            var result = new AttemptResult(Cause.Budget);
            if (!budget.Exhausted && !(skipsComfort && level.IsComfortable))
            {
                budget.BeginShare(descent.CanImproveAfter(row, Incumbent.Best) ? LevelShare : 1, LeastLevelWork);
                level = level with { NeedsSoft = CanWait(level), HardFirst = descent.IsDoubtful(level, Incumbent) };
                result = Attempt.Run(context, level, ref _fallbacks, ref budget);
                budget.EndShare();
            }

            descent.Note(row, result);
        }

        return descent;
    }

    /// <summary>Whether the incumbent is a recent plan without a fault, which gives up no more than a row would.</summary>
    private readonly bool CanWait(in LevelRules level) =>
        Incumbent.Best is { IsPlan: true, IsFaultless: true, Findings.Needless: RuleKinds.None }
        && (Incumbent.Best.AvoidableLevel <= Level.NoMargin || Incumbent.Best.AvoidableLevel <= level.Level)
        && (Incumbent.Best.Candidate.Origin == Origin.Search || Frame.Ego.Time - _plannedAt < CarryTime);

    private void Remember(in PlanResult result, in Budget budget)
    {
        _forecast = budget.NextForecast;
        _starved = result is { Outcome: Outcome.Emergency, Cause: Cause.Budget } ? _starved + 1 : 0;
        _plannedAt = Incumbent.Best.Candidate.Origin == Origin.Search ? Frame.Ego.Time : _plannedAt;
        _rules.Note(Frame, Incumbent.Best.Candidate, result.Goal);
        if (result is { Level: Level.NoComfort, Cause: Cause.Goal })
        {
            _rules.Goals.BeginToHurry(Frame);
        }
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
            GivenUp = best.Findings.GivenUp,
            Proved = cause == Cause.Infeasible && !Frame.Obstacles.IsCutShort,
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
            GateObstacle = Max(search.GateObstacle, -1),
            GateCloser = Max(search.GateCloser, -1),
            Proved = proved,
            Cost = Plain(search.Cost),
            LowerBound = Plain(search.LowerBound),
            Margin = search.Margin,
            GateTime = best.Candidate.GateTime,
        };
    }
}
