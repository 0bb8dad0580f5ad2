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

    public LevelSearch Search = new(ref arena, config);
    public Repairs Repairs = new(ref arena, config);

    private Frame _relinearized = new(ref arena, config, isDerived: true);

    /// <summary>Whether a plan of the last attempt failed because the body left the road.</summary>
    public bool HasLeftRoad { get; private set; }

    public AttemptResult Run(
        in Frame frame, in Situation situation, in LevelRules rules,
        ref CandidateMaker maker, ref Incumbent incumbent, ref Fallbacks fallbacks, ref Budget budget)
    {
        var result = TryAndRepair(frame, situation, rules, ref maker, ref incumbent, ref fallbacks, ref budget);
        return result with { HasFinished = result.Cause != Cause.Budget && Search.Search.HasFinished };
    }

    private AttemptResult TryAndRepair(
        in Frame frame, in Situation situation, in LevelRules rules,
        ref CandidateMaker maker, ref Incumbent incumbent, ref Fallbacks fallbacks, ref Budget budget)
    {
        Repairs.Forget();
        HasLeftRoad = false;

        // A stop that is known to be clear shows that the boxes are too loose, and they are relaxed to admit it.
        bool isFromStop = !rules.IsCautious && incumbent.Best.IsSafeStop && !budget.Exhausted
            && _relinearized.Relinearize(frame, incumbent.Best.Candidate.States, situation, ref budget);
        Repairs.SafeStop = isFromStop ? incumbent.Best.Candidate.Length() : null;
        Repairs.WaitsFrom = rules.IsCautious || rules.IsLastResort ? null : WaitAtLine(incumbent.Best, frame);

        // The plan of the last maneuver is validated before the search looks for a better one, which is then the next to be tried.
        var (better, hasPassed, hasFailed) = (default(SearchResult?), false, false);
        for (int tries = 1; !budget.Exhausted || better is not null; tries++)
        {
            ref readonly var current = ref tries == 1 && !isFromStop ? ref frame : ref _relinearized;
            var found = better ?? Search.FindBest(
                current, situation, rules with { IsHasty = rules.IsHasty || hasFailed }, Repairs, tries < MaxTries - 1, ref budget);
            better = null;
            if (!found.HasPlan)
            {
                return hasPassed ? default : WithoutPlan(found.Status, isRepaired: tries > 1);
            }

            ref var trial = ref incumbent.Trial;
            CandidateMaker.Sample(ref trial.Candidate, Search, current, rules, ref budget);
            if (tries == 1 && !isFromStop && budget.Expected > LeastRetryWork && !budget.Exhausted
                && Search.OutrunsCaps(current, rules.IsComfortable))
            {
                _relinearized.Relinearize(current, trial.Candidate.Motion, double.PositiveInfinity, situation, ref budget);
                continue;
            }

            if (rules.IsComfortable
                && KeepClear.ShutWhereItRests(trial.Candidate.Motion, current, situation.StopLines, Repairs.ShutStretches))
            {
                // That is a step of the formulation, and no failed try.
                tries--;
                continue;
            }

            int outlines = Search.Problem.Outlines.Count;
            if (budget.Reserve < Fallbacks.CandidateWork(frame.Config, outlines, checkWork: 0) + SteeringPass.LeastWork)
            {
                break;
            }

            long spare = budget.Reserve - Fallbacks.CandidateWork(frame.Config, outlines, incumbent.CheckWork);
            maker.Steer(ref trial.Candidate, Search, found, current, spare, ref budget);
            incumbent.Judge(current, situation, budget.Used + budget.Reserve, ref budget);
            if (trial.Verdict.IsIncomplete)
            {
                break;
            }

            bool passes = trial.Level <= rules.Level
                && (trial.Verdict.StopLine.Conduct == LineConduct.Kept || rules.Lines != LinePolicy.All);
            for (int i = 0; !passes && i < incumbent.Approaches.Length; i++)
            {
                if (incumbent.Approaches[i] is { IsTooClose: true, Duty: Duty.Clear or Duty.Pressing })
                {
                    current.Heed(i, situation);
                }
            }

            if (!passes && tries < MaxTries && !budget.Exhausted)
            {
                Repair(trial, incumbent.Approaches, current, situation, rules, ref budget);
            }

            // A plan that breaks a rule of this level may still be one of a lower level.
            bool isPlan = trial.IsPlan, isBest = isPlan && incumbent.Offer(winsTies: hasPassed);
            if (!isPlan)
            {
                fallbacks.NoteFailedPlan(trial);
            }

            (hasPassed, hasFailed) = (hasPassed || passes, !passes);
            if (passes && Search.Search.IsPaused)
            {
                better = FindBetter(found, isBest, rules, ref incumbent, ref budget);
                tries--;
            }

            if (passes ? better is null : tries == MaxTries)
            {
                return new AttemptResult(hasPassed ? Cause.None : Cause.Check);
            }
        }

        return new AttemptResult(hasPassed ? Cause.None : Cause.Budget);
    }

    /// <summary>Ends the search whose first plan has passed. Null if no other maneuver beats that.</summary>
    private SearchResult? FindBetter(
        in SearchResult first, bool isBest, in LevelRules rules, ref Incumbent incumbent, ref Budget budget)
    {
        if (isBest && (incumbent.Best.Goal != GoalStatus.Missed || rules.Despairs || !rules.IsComfortable))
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

    /// <summary>
    /// If the best answer is a stop at a line whose only fault is that something then runs into the ego, the last sample before
    /// that. A plan that is at rest by then gives up no more than the level allows.
    /// </summary>
    private static int? WaitAtLine(in Judged best, in Frame frame)
    {
        var contact = best.Verdict.PressingContact;
        bool waits = !best.IsPlan && best.Verdict.Level == Level.NoFollowers && contact.Touches && contact.OwnSpeed == 0
            && !(frame.Obstacles.Find(contact.Obstacle) is >= 0 and var chosen && frame.Users.All[chosen].Follows);
        return waits ? Max((int)Line.IndexOf(frame.Grid.Times, contact.Time), 1) : null;
    }

    /// <summary>Only the problem as it was first stated proves anything of the level.</summary>
    private static AttemptResult WithoutPlan(SearchStatus status, bool isRepaired) => status switch
    {
        SearchStatus.Timeout => new AttemptResult(Cause.Budget),
        SearchStatus.PoolFull => new AttemptResult(Cause.PoolFull),
        _ => new AttemptResult(isRepaired ? Cause.Check : Cause.Infeasible, WasEverInfeasible: true),
    };

    /// <summary>
    /// A plan fails where the point was a poor stand-in for the body. The next try is linearized along that plan, and keeps further
    /// from what it came too close to. A place where the body leaves the road twice is not passable.
    /// </summary>
    private void Repair(
        in Judged failed, ReadOnlySpan<Approach> approaches, in Frame frame, in Situation situation, in LevelRules rules,
        ref Budget budget)
    {
        for (int i = 0; i < approaches.Length; i++)
        {
            ref readonly var approach = ref approaches[i];
            if (approach.IsTooClose && (approach.Duty == Duty.Clear || (approach.Duty == Duty.Pressing && rules.IsCautious)))
            {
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

        var motion = failed.Candidate.Motion;
        bool isImpassable = verdict.Departure.Leaves && HasLeftRoad;
        double endNode = isImpassable ? frame.Road.NodeAt(motion[verdict.Departure.Step - 1].Station) : double.PositiveInfinity;
        HasLeftRoad |= verdict.Departure.Leaves;
        _relinearized.Relinearize(frame, motion, endNode, situation, ref budget);
    }
}
