namespace RtPlanner;

/// <summary>How the attempt at one level ended.</summary>
/// <param name="Cause">Why it has no plan of that level, or <see cref="Cause.None"/>.</param>
/// <param name="WasEverInfeasible">Whether any of its problems was proved to have no plan.</param>
internal readonly record struct AttemptResult(Cause Cause, bool WasEverInfeasible = false)
{
    /// <summary>Whether its last search ran to its end.</summary>
    public bool HasFinished { get; init; }
}

/// <summary>
/// The attempt at one level: formulate, search, steer, validate, and repair what the validator finds. What it learns from a failed
/// plan, a warm start or a grown box, is its own. The next attempt starts from the cycle's frame again.
/// </summary>
internal struct Attempt(ref Arena arena, in PlannerConfig config)
{
    /// <summary>The tries at one level. A plan that outruns the speed caps or fails the validator is made again.</summary>
    private const int MaxTries = 4;

    /// <summary>A plan that outruns the speed caps is made again only if this much work is left. Units.</summary>
    private const long LeastRetryWork = 6_000;

    /// <summary>After a plan has touched an obstacle, its boxes grow by this much for the next try. Metres.</summary>
    private const double ContactAlong = 0.6, ContactAcross = 0.25;

    /// <summary>After a plan has come too close, or overrun a line, it keeps this much more than it lacked. Metres.</summary>
    private const double RepairMargin = 0.04;

    public LevelSearch Search = new(ref arena, config, Rulebook.MostRows(config.Steps));
    public Repairs Repairs = new(ref arena, config);

    private Frame _relinearized = new(ref arena, config, isDerived: true);

    /// <summary>What it took to write the last problem. Units.</summary>
    private long _writingWork;

    /// <summary>Whether a plan of the last attempt failed because the body left the road.</summary>
    public bool HasLeftRoad { get; private set; }

    public AttemptResult Run(in Context context, in LevelRules level, ref Fallbacks fallbacks, ref Budget budget)
    {
        var result = TryAndRepair(context, level, ref fallbacks, ref budget);
        return result with { HasFinished = result.Cause != Cause.Budget && Search.Search.HasFinished };
    }

    private AttemptResult TryAndRepair(in Context context, in LevelRules level, ref Fallbacks fallbacks, ref Budget budget)
    {
        ref var incumbent = ref context.Incumbent;
        ref var trial = ref incumbent.Trial;
        Repairs.Forget();
        HasLeftRoad = false;

        // A stop that is known to be clear shows that the boxes are too loose, and they are relaxed to admit it.
        bool isDerived = !level.IsCautious && incumbent.Best.IsSafeStop && !budget.Exhausted
            && _relinearized.Relinearize(context.Frame, incumbent.Best.Candidate.States, context.Situation, ref budget)
            && context.Rules.Shape(_relinearized, context.Situation, RuleKinds.None, ref budget);
        Repairs.SafeStop = isDerived ? incumbent.Best.Candidate.Length() : null;

        // The plan of the last maneuver is validated before the search looks for a better one, which is then the next to be tried.
        var (better, hasPassed, failures) = (default(SearchResult?), false, 0);
        while (!budget.Exhausted || better is not null)
        {
            ref readonly var frame = ref isDerived ? ref _relinearized : ref context.Frame;
            var asked = level with { HardFirst = level.HardFirst || failures > 0 };
            var found = better ?? FindBest(context, frame, asked, pauses: failures < MaxTries - 2, ref budget);
            better = null;
            if (!found.HasPlan)
            {
                return hasPassed ? default : WithoutPlan(found.Status, isRepaired: isDerived && Repairs.SafeStop is null);
            }

            CandidateMaker.Sample(ref trial.Candidate, Search, frame, level, ref budget);
            if (!isDerived && budget.Expected > LeastRetryWork && !budget.Exhausted
                && Search.OutrunsCaps(frame, level.IsComfortable))
            {
                isDerived = Relinearize(context, frame, trial.Candidate.Motion, double.PositiveInfinity, ref budget);
                continue;
            }

            if ((level.IsComfortable || (Repairs.Broken & RuleKinds.KeepClear) != 0)
                && KeepClear.ShutWhereItRests(trial.Candidate.Motion, frame, context.Situation.StopLines, Repairs.ShutStretches))
            {
                // The speed caps are tangents along the warm start, which can slow down a plan that gets far beyond that.
                if (!isDerived
                    && trial.Candidate.Motion[^1].Station > frame.WarmStart.Station(frame.Grid.Steps) + frame.Config.Length)
                {
                    Repairs.ShutStretches.Clear();
                    isDerived = Relinearize(context, frame, trial.Candidate.Motion, double.PositiveInfinity, ref budget);
                }

                continue;
            }

            if (!Finish(context, frame, found, ref budget))
            {
                break;
            }

            bool passes = Passes(trial, level);
            if (!passes)
            {
                Learn(trial, incumbent.Approaches, frame, context.Situation, level);
                isDerived |= ++failures < MaxTries && !budget.Exhausted && RelinearizeAlong(trial, context, frame, ref budget);
            }

            // A plan that breaks a rule of this level may still be one of a lower level. A new one wins a tie with an old one.
            bool isPlan = trial.IsPlan;
            bool isBest = isPlan && incumbent.Offer(winsTies: passes || incumbent.Best.Candidate.Origin != Origin.Search);
            if (!isPlan)
            {
                fallbacks.NoteFailedPlan(trial);
            }

            hasPassed |= passes;
            better = passes && Search.Search.IsPaused ? FindBetter(found, isBest, context, level, ref budget) : null;
            if (passes ? better is null : failures == MaxTries)
            {
                return new AttemptResult(hasPassed ? Cause.None : Cause.Check);
            }
        }

        return new AttemptResult(hasPassed ? Cause.None : Cause.Budget);
    }

    /// <summary>
    /// Whether a plan keeps all that its level asks for. An uncertainty margin that a cautious problem had to relax is not won
    /// back by trying again.
    /// </summary>
    private static bool Passes(in Judged plan, in LevelRules level) =>
        plan.LevelBy(plan.Findings.Avoidable & ~RuleKinds.Uncertainty) <= level.Level
        && (plan.Findings.Needless == RuleKinds.None || !level.IsCautious)
        && (plan.Verdict.StopLine.Conduct == LineConduct.Kept || level.Lines != LinePolicy.All);

    /// <summary>Steers and checks the plan that was found. False if the work for that is lacking.</summary>
    private readonly bool Finish(in Context context, in Frame frame, in SearchResult found, ref Budget budget)
    {
        ref var incumbent = ref context.Incumbent;
        int outlines = Search.Problem.Outlines.Count;
        if (budget.Reserve < Fallbacks.CandidateWork(frame.Config, outlines, checkWork: 0) + SteeringPass.LeastWork)
        {
            return false;
        }

        long spare = budget.Reserve - Fallbacks.CandidateWork(frame.Config, outlines, incumbent.CheckWork);
        context.Maker.Steer(ref incumbent.Trial.Candidate, Search, found, frame, spare, ref budget);
        incumbent.Judge(frame, context.Situation, context.Rules, budget.Used + budget.Reserve, ref budget);
        return !incumbent.Trial.Verdict.IsIncomplete;
    }

    /// <summary>The best plan, or the best that holds the ego at rest if that one would only creep.</summary>
    private SearchResult FindBest(in Context context, in Frame frame, in LevelRules level, bool pauses, ref Budget budget)
    {
        // While even a plan that may start after the hold stays where it is, there is no need to try one that may start at once.
        ref var standstill = ref context.Rules.Standstill;
        var lines = context.Situation.StopLines;
        if (standstill.IsSettled && Start.Stands(frame)
            && Solve(context, frame, level, hold: true, pauses, ref budget) is var still
            && (still.HasPlan ? standstill.IsSettled : still.Status == SearchStatus.Timeout))
        {
            return still;
        }

        var moving = Solve(context, frame, level, hold: false, pauses, ref budget);
        bool creeps = moving.HasPlan && Standstill.OnlyCreeps(Search, frame, lines);
        if (creeps && Search.Search.IsPaused)
        {
            // Another maneuver may get the ego going. Half of the work is left for holding it if none does.
            using (budget.SetAside(Max(budget.Limit - budget.Used, 0) / 2))
            {
                moving = Search.Search.Resume(ref budget);
            }

            creeps = Standstill.OnlyCreeps(Search, frame, lines);
        }

        if (moving.HasPlan && !creeps)
        {
            standstill.NoteMoving();
        }

        if (!creeps || budget.Limit - budget.Used < 4 * _writingWork || budget.Exhausted)
        {
            return moving;
        }

        using (budget.SetAside(2 * _writingWork))
        {
            if (Solve(context, frame, level, hold: true, pauses, ref budget) is { HasPlan: true } held)
            {
                return held;
            }
        }

        // The search still has the moving plan, which is read against the problem that it belongs to.
        bool isWritten = context.Rules.Write(ref Search, frame, context.Situation, level, Repairs, hold: false, ref budget);
        return isWritten ? moving : SearchResult.Unknown(0);
    }

    private SearchResult Solve(in Context context, in Frame frame, in LevelRules level, bool hold, bool pauses, ref Budget budget)
    {
        long before = budget.Used;
        bool isWritten = context.Rules.Write(ref Search, frame, context.Situation, level, Repairs, hold, ref budget);
        _writingWork = budget.Used - before;
        var result = isWritten
            ? Search.Solve(frame, level, pauses, ref budget)
            : new SearchResult { Status = budget.Exhausted ? SearchStatus.Timeout : SearchStatus.PoolFull };
        if (hold && result.HasPlan)
        {
            context.Rules.Standstill.NoteHeld(Search, frame, context.Situation.StopLines);
        }

        return result;
    }

    /// <summary>Ends the search whose first plan has passed. Null if no other maneuver beats that.</summary>
    private SearchResult? FindBetter(
        in SearchResult first, bool isBest, in Context context, in LevelRules level, ref Budget budget)
    {
        ref var incumbent = ref context.Incumbent;
        if (isBest
            && (incumbent.Best.Goal != GoalStatus.Missed || context.Rules.Goals.Despairs(context.Frame) || !level.IsComfortable))
        {
            // No lower level can be of any use now.
            budget.EndShare();
        }

        var last = Search.Search.Resume(ref budget);
        if (last.Cost == first.Cost && isBest)
        {
            incumbent.Best.Candidate.Search = last;
        }

        return last.Cost < first.Cost ? last : null;
    }

    /// <summary>Only the problem as it was first stated proves anything of the level.</summary>
    private static AttemptResult WithoutPlan(SearchStatus status, bool isRepaired) => status switch
    {
        SearchStatus.Timeout => new AttemptResult(Cause.Budget),
        SearchStatus.PoolFull => new AttemptResult(Cause.PoolFull),
        _ => new AttemptResult(isRepaired ? Cause.Check : Cause.Infeasible, WasEverInfeasible: true),
    };

    /// <summary>
    /// A plan fails where the point was a poor stand-in for the body, or the warm start for the plan. The next try keeps further
    /// from what it came too close to, and the search is told of any obstacle that it was not.
    /// </summary>
    private void Learn(
        in Judged failed, ReadOnlySpan<Approach> approaches, in Frame frame, in Situation situation, in LevelRules rules)
    {
        for (int i = 0; i < approaches.Length; i++)
        {
            ref readonly var approach = ref approaches[i];
            if (approach.IsTooClose && (approach.Duty == Duty.Clear || (approach.Duty == Duty.Pressing && rules.IsCautious)))
            {
                frame.Request(i, situation);
                double lacking = approach.Shortfall + RepairMargin;
                lacking = rules.Squeezes ? Min(lacking, 2 * RepairMargin) : lacking;
                var (along, across) = approach.Touches && !rules.Squeezes
                    ? (ContactAlong + lacking, Max(ContactAcross, lacking))
                    : (2 * lacking, lacking);
                Repairs.Growth[i] = new Growth(Repairs.Growth[i].Along + along, Repairs.Growth[i].Across + across);
            }
        }

        ref readonly var verdict = ref failed.Verdict;
        if (verdict.StopLine.Conduct != LineConduct.Kept)
        {
            Repairs.Setbacks[verdict.StopLine.Line] += Min(verdict.StopLine.Overrun, frame.Config.MostOvershoot)
                + RepairMargin;
        }

        Repairs.Broken |= failed.Findings.Avoidable;
        if (failed.Findings.Worst(failed.Findings.Avoidable).Obstacle is >= 0 and var obstacle)
        {
            frame.Request(obstacle, situation);
        }
    }

    /// <summary>A place where the body leaves the road twice is not passable.</summary>
    private bool RelinearizeAlong(in Judged failed, in Context context, in Frame frame, ref Budget budget)
    {
        var motion = failed.Candidate.Motion;
        var departure = failed.Verdict.Departure;
        double endNode = departure.Leaves && HasLeftRoad
            ? frame.Road.NodeAt(motion[departure.Step - 1].Station)
            : double.PositiveInfinity;
        HasLeftRoad |= departure.Leaves;
        return Relinearize(context, frame, motion, endNode, ref budget);
    }

    /// <summary>False only if the budget has ended.</summary>
    private bool Relinearize(
        in Context context, in Frame frame, ReadOnlySpan<MotionSample> motion, double endNode, ref Budget budget)
    {
        _relinearized.Relinearize(frame, motion, endNode, context.Situation, ref budget);
        return context.Rules.Shape(_relinearized, context.Situation, Repairs.Broken, ref budget);
    }
}
