namespace RtPlanner;

/// <summary>The way of one cycle down the table of levels: which rows are worth an attempt, and how each ended.</summary>
internal struct Descent
{
    private readonly bool _hurries, _despairs, _isStale, _hasUnstoppableLine;
    private Causes _causes;
    private int _finished;
    private (int Row, AttemptResult Result) _previous = (-1, default);

    /// <summary>With <paramref name="isStale"/>, the search has not given the answer for a while.</summary>
    public Descent(in Context context, bool isStale, ref Budget budget)
    {
        _isStale = isStale;
        (_hurries, _despairs) = (context.Rules.Goals.Hurries(context.Frame), context.Rules.Goals.Despairs(context.Frame));
        foreach (ref readonly var line in context.Situation.StopLines)
        {
            _hasUnstoppableLine |= StopLines.IsUnstoppable(context.Frame, line, ref budget);
        }
    }

    /// <summary>Whether the last attempt had a plan that missed the goal, or comfort stays given up for the goal.</summary>
    public readonly bool IsForGoal => _previous.Row < 0 ? _hurries : _causes[_previous.Row] == Cause.Goal;

    public readonly bool IsWorthTrying(in LevelRules level, in Context context, in LevelSearch last) =>
        (CanImprove(level, context.Incumbent.Best) || (_hurries && level.Level == Level.NoComfort))
            && Relaxes(level, context, last);

    /// <summary>Whether a plan of any later row could rank above the incumbent.</summary>
    public readonly bool CanImproveAfter(int row, in Judged best)
    {
        bool can = false;
        for (int later = row + 1; later < Levels.Count && !can; later++)
        {
            can = CanImprove(Levels.At(later), best);
        }

        return can;
    }

    public void Note(int row, in AttemptResult result)
    {
        (_previous, _finished) = ((row, result), _finished | (result.HasFinished ? 1 << row : 0));
        _causes[row] = result.Cause == Cause.None ? Cause.Goal : result.Cause;
    }

    /// <summary>Whether a row may well have no plan along the warm start, which shows sooner without the soft rows.</summary>
    public readonly bool IsDoubtful(in LevelRules level, in Incumbent incumbent) =>
        (incumbent.Best.AvoidableLevel is var best and > Level.NoMargin && best > level.Level)
            || level.Level < incumbent.Last.SearchedLevel
            || (_previous.Result.Cause == Cause.Infeasible && level.Level != incumbent.Last.SearchedLevel);

    /// <summary>Whether a level was searched, and the last search of each of its rows ran to its end.</summary>
    public readonly bool HasFinished(Level level)
    {
        var (any, all) = (false, true);
        for (int row = 0; row < Levels.Count; row++)
        {
            bool counts = _causes[row] != Cause.None && Levels.At(row).Level == level;
            (any, all) = (any || counts, all && (!counts || (_finished >> row & 1) != 0));
        }

        return any && all;
    }

    /// <summary>Why there is no plan above the answer's level, and the row that this is known from, or −1.</summary>
    public readonly (Cause Cause, int Row) Explain(in Judged best)
    {
        if (best.Level == Level.Nominal)
        {
            return (Cause.None, -1);
        }

        if (best.Candidate.Origin == Origin.Search && best.Level > best.Candidate.Rules.Level)
        {
            return (Cause.Check, -1);
        }

        for (int row = Levels.Count - 1; row >= 0; row--)
        {
            var rules = Levels.At(row);
            if (_causes[row] != Cause.None && rules.Level < best.Level && !rules.IsLastResort)
            {
                // A row that had a plan lost either by the goal, or by the validator's verdict on that plan.
                return (_causes[row] == Cause.Goal && best.Level > Level.NoComfort ? Cause.Check : _causes[row], row);
            }
        }

        return (_hurries && (best.Candidate.Origin == Origin.Search || HasFinished(best.Level)) ? Cause.Goal : Cause.Budget, -1);
    }

    private readonly bool CanImprove(in LevelRules level, in Judged best)
    {
        if (level.Lines == LinePolicy.None)
        {
            // A stop line that can be kept is run only to avoid driving into something.
            return best.Verdict.DrivesIntoHarm;
        }

        if (level.Squeezes)
        {
            return !best.IsPlan && best.Verdict.IsHarmful;
        }

        bool isNew = best.Candidate.Origin == Origin.Search;
        if (!isNew && best.Verdict.StopLine.Conduct != LineConduct.Kept)
        {
            return true;
        }

        // A problem that may give up comfort often has a plan that does not, which is better than driving on without feedback.
        bool isLacking = (best.Goal == GoalStatus.Missed && !_despairs) || best.Findings.Needless != 0 || (_isStale && !isNew);
        if (isLacking && level.Level <= Level.NoComfort)
        {
            return true;
        }

        return level.Level < best.AvoidableLevel || (level.Level == best.AvoidableLevel && !isNew);
    }

    /// <summary>Whether a row gives up something that can have kept the rows before it from a plan.</summary>
    private readonly bool Relaxes(in LevelRules level, in Context context, in LevelSearch last)
    {
        ref readonly var best = ref context.Incumbent.Best;
        if (level.IsComfortable && _hurries)
        {
            return false;
        }

        if (level.Level == Level.NoMargin)
        {
            bool failedOnlyItsChecks = _previous.Result is { Cause: Cause.Check, WasEverInfeasible: false };
            bool wouldRepeat = _previous is { Row: 0, Result.Cause: Cause.None } && !last.Search.MarginMattered
                && best.Candidate.Origin == Origin.Search;
            return !failedOnlyItsChecks && !wouldRepeat;
        }

        if (level.IsLastResort)
        {
            return level.Squeezes ? !context.Situation.Obstacles.IsEmpty : !context.Situation.StopLines.IsEmpty;
        }

        if (level.IsCautious)
        {
            return level.Lines == LinePolicy.All || _hasUnstoppableLine;
        }

        // Lack of work is no reason to drop a rule, unless the answer would do harm.
        return _previous.Result.Cause == Cause.Budget
            ? best.Verdict.IsHarmful || best.Verdict.PressingContact.Touches
            : best.IsSafeStop || (!best.IsPlan && best.Verdict.IsPressed)
                || context.Rules.NeedsCaution(context.Frame, context.Situation);
    }

    [System.Runtime.CompilerServices.InlineArray(Levels.Count)]
    private struct Causes
    {
        private Cause _first;
    }
}
