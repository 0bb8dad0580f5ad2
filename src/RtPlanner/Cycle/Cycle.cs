namespace RtPlanner;

/// <summary>All of a planner's state, and one cycle from top to bottom.</summary>
internal struct Cycle
{
    /// <summary>The tries at one level: a plan that outruns the road's speeds or fails its check is made again.</summary>
    private const int MaxTries = 3;

    /// <summary>The share of the work left that one level may take, so that the levels after it have some.</summary>
    private const double LevelShare = 0.6;

    /// <summary>Once comfort is given up for the goal it stays so for this long, or the level would flicker. Seconds.</summary>
    private const double HurryTime = 1;

    public Frame Frame;
    public LevelSearch Search;
    public Candidates Candidates;
    public Reasons Reasons;

    private double? _hurriedAt;

    public Cycle(ref Arena arena, in PlannerConfig config)
    {
        Frame = new Frame(ref arena, config);
        Search = new LevelSearch(ref arena, config);
        Candidates = new Candidates(ref arena, config);
        Reasons = new Reasons(ref arena, config.Steps);
    }

    /// <summary>Whether the last cycle got as far as the obstacles' boxes.</summary>
    public bool HasBoxes { get; private set; }

    /// <summary>Plans a situation that has passed its check. The trajectory is that of the best candidate.</summary>
    public PlanResult Run(in Situation situation, ref Budget budget)
    {
        bool onPath = Frame.Locate(situation, ref budget);
        Frame.Follow(Candidates.Best.States, situation, ref budget);
        Candidates.Recheck(Frame, situation.Predictions, Search.Obstacles.Cleared, ref budget);
        Candidates.Best.Begin(0, Level.Nominal);
        Search.Obstacles.Forget();
        HasBoxes = onPath && Frame.Watch(situation.Predictions, ref budget);

        var (cause, failed) = HasBoxes ? Descend(situation, ref budget) : (onPath ? Cause.Budget : Cause.OffPath, Level.Nominal);
        if (Candidates.Best.Harm > 0)
        {
            Candidates.Brake(Frame, situation, onPath, ref budget);
        }

        bool planned = Candidates.Best.IsSafe && Candidates.Best.Level != Level.Braking;

        // Where a plan that touches a follower lost to a way of braking that does not, it is the check that decided.
        cause = planned || failed == Level.NoFollowers || !HasBoxes ? cause : Cause.Check;

        Reasons.Clear();
        if (cause == Cause.Infeasible)
        {
            Reasons.FindConflict(ref Search, ref Frame, situation, failed, ref budget);
        }

        if (planned && situation.Alternatives > 0)
        {
            Reasons.FindAlternatives(ref Search, ref Frame, situation, Candidates.Best, ref budget);
        }

        var result = Report(situation, planned ? Candidates.Best.Level : Level.Braking, cause, budget);
        Reasons.Tell(result, Candidates.Best, Frame.Ego.Time);
        return result;
    }

    /// <summary>
    /// Goes down the levels to the first with a safe plan; on from there, as far as comfort, only for a goal that it misses.
    /// Returns why the level before the chosen one would not do, and which that was.
    /// </summary>
    private (Cause Cause, Level Failed) Descend(in Situation situation, ref Budget budget)
    {
        bool hurries = Frame.Goal.InReach && Frame.Ego.Time - _hurriedAt is >= 0 and < HurryTime;
        (Cause Cause, Level Failed) last = (hurries ? Cause.Goal : Cause.None, Level.Nominal), chosen = last;
        long limit = budget.Limit;
        for (var level = hurries ? Level.NoComfort : Level.Nominal; level < Level.Braking; level++)
        {
            if (level == Level.NoMargin && Frame.Config.MinMargin == 0)
            {
                continue;
            }

            budget.Limit = level == Level.NoFollowers ? limit : budget.Used + (long)(LevelShare * Math.Max(limit - budget.Used, 0));
            Frame.Hurries = last.Cause == Cause.Goal;
            var cause = TryLevel(situation, level, ref budget);
            budget.Limit = limit;
            chosen = Candidates.Best.IsSafe && Candidates.Best.Level == level ? last : chosen;
            last = (cause == Cause.None ? Cause.Goal : cause, level);
            if (Candidates.Best.IsSafe && (Candidates.Best.Goal != GoalStatus.Missed || level >= Level.NoComfort))
            {
                break;
            }
        }

        _hurriedAt = !hurries && Candidates.Best.IsSafe && Candidates.Best.Level == Level.NoComfort && chosen.Cause == Cause.Goal
            ? Frame.Ego.Time
            : _hurriedAt;
        return Candidates.Best.IsSafe ? chosen : last;
    }

    /// <summary>Returns <see cref="Cause.None"/> if the level has a safe plan.</summary>
    private Cause TryLevel(in Situation situation, Level level, ref Budget budget)
    {
        var cause = Cause.Budget;
        Frame.Reopen(situation, ref budget);
        for (int attempt = 1; attempt <= MaxTries && !budget.Exhausted; attempt++)
        {
            var found = Search.FindBest(ref Frame, situation, level, ref budget);
            if (!found.HasPlan)
            {
                return found.Status == SearchStatus.Timeout ? Cause.Budget
                    : found.Status == SearchStatus.PoolFull ? Cause.PoolFull
                    : cause == Cause.Check ? cause : Cause.Infeasible;
            }

            Candidates.Sample(Search, Frame, level, ref budget);
            if (attempt == 1 && !budget.Exhausted && Search.OutrunsCaps(Frame, level))
            {
                Frame.Adopt(Candidates.Trial.Motion, situation, ref budget);
                continue;
            }

            Candidates.Steer(Search, found, Frame, situation, ref budget);
            if (Candidates.Trial.IsSafe)
            {
                Candidates.Keep();
                return Cause.None;
            }

            if (Candidates.Trial.Contact.Unchecked)
            {
                return Cause.Budget;
            }

            Repair(Candidates.Trial, situation, again: cause == Cause.Check, ref budget);
            Candidates.Keep();
            cause = Cause.Check;
        }

        return cause;
    }

    /// <summary>
    /// A plan fails its check where the point was a poor stand-in for the body. The next try measures the road along that
    /// plan, and gives an obstacle that it touched more room. A place where the body leaves the road twice is not passable.
    /// </summary>
    private void Repair(in Candidate failed, in Situation situation, bool again, ref Budget budget)
    {
        if (failed.Contact.Collides)
        {
            Search.Obstacles.Grow(failed.Contact.Obstacle);
        }
        else if (again)
        {
            Frame.Road.Close(Frame.Road.NodeAt(failed.Motion[failed.Departure.Step - 1].Station));
        }

        Frame.Adopt(failed.Motion, situation, ref budget);
    }

    private readonly PlanResult Report(in Situation situation, Level level, Cause cause, in Budget budget)
    {
        ref readonly var best = ref Candidates.Best;
        bool braking = level == Level.Braking;
        bool proved = braking ? cause == Cause.Infeasible : best.Search.Status == SearchStatus.Optimal;
        bool gated = !braking && best.Search.GateSample >= 0;
        return new PlanResult
        {
            Outcome = braking ? Outcome.Emergency : level != Level.Nominal ? Outcome.Degraded
                : proved ? Outcome.Optimal : Outcome.Feasible,
            Level = level,
            Cause = cause,
            Goal = best.Goal,
            Count = best.States.Length,
            ConflictLimits = Reasons.ConflictLimits,
            Threat = best.FirstContact.Collides ? situation.Obstacles[best.FirstContact.Obstacle].Id : -1,
            GateObstacle = gated ? best.Search.GateObstacle : -1,
            GateCloser = gated ? best.Search.GateCloser : -1,
            Proved = proved,
            Cost = braking ? double.PositiveInfinity : best.Search.Cost,
            LowerBound = braking ? 0 : best.Search.LowerBound,
            Margin = braking ? 0 : best.Search.Margin,
            GateTime = gated ? Frame.Ego.Time + Frame.Grid.Times[best.Search.GateSample] : 0,
            Clearance = Math.Min(best.Contact.Clearance, best.WaivedContact.Clearance),
            Work = budget.Used,
            StruckAt = budget.StruckAt,
            PeakNodeBytes = Search.Search.PeakNodeBytes,
        };
    }
}
