namespace RtPlanner;

/// <summary>The way of one cycle down the table of levels: which rows are worth an attempt, and how each ended.</summary>
internal struct Descent(bool hurries, bool hasUnstoppableLine)
{
    private Causes _causes;
    private int _finished;
    private (int Row, AttemptResult Result) _previous = (-1, default);

    /// <summary>Whether the last attempt had a plan that missed the goal, or comfort stays given up for the goal.</summary>
    public readonly bool IsForGoal => _previous.Row < 0 ? hurries : _causes[_previous.Row] == Cause.Goal;

    /// <summary>Whether any row has run out of work.</summary>
    public readonly bool RanOut => ((ReadOnlySpan<Cause>)_causes).Contains(Cause.Budget);

    /// <summary>Whether a plan of this row could rank above the incumbent.</summary>
    public static bool CanImprove(in LevelRules rules, in Judged best)
    {
        if (rules.Lines == LinePolicy.None)
        {
            // A stop line that can be kept is run only to avoid driving into something.
            return best.Verdict.DrivesIntoHarm;
        }

        if (rules.Squeezes)
        {
            return !best.IsPlan && best.Verdict.IsHarmful;
        }

        if (best.Candidate.Origin != Origin.Search && (best.Verdict.StopLine.Conduct != LineConduct.Kept || best.Tailgates))
        {
            return true;
        }

        if (((best.Goal == GoalStatus.Missed && !rules.Despairs) || best.Crowds) && rules.Level <= Level.NoComfort)
        {
            return true;
        }

        return rules.Level < best.Level || (rules.Level == best.Level && best.Candidate.Origin != Origin.Search);
    }

    /// <summary>Whether any later row could.</summary>
    public static bool CanImproveAfter(int row, bool despairs, in Judged best)
    {
        bool can = false;
        for (int later = row + 1; later < Levels.Count && !can; later++)
        {
            can = CanImprove(Levels.At(later) with { Despairs = despairs }, best);
        }

        return can;
    }

    /// <summary>Whether a row gives up something that can have kept the rows before it from a plan.</summary>
    public readonly bool Relaxes(in LevelRules rules, in Situation situation, in LevelSearch last, in Judged best)
    {
        if (rules.IsComfortable && hurries)
        {
            return false;
        }

        if (rules.Level == Level.NoMargin)
        {
            bool failedOnlyItsChecks = _previous.Result is { Cause: Cause.Check, WasEverInfeasible: false };
            bool wouldRepeat = _previous is { Row: 0, Result.Cause: Cause.None } && !last.Search.MarginMattered
                && best.Candidate.Origin == Origin.Search;
            return !failedOnlyItsChecks && !wouldRepeat;
        }

        if (rules.Lines == LinePolicy.None)
        {
            return !situation.StopLines.IsEmpty;
        }

        if (rules.Squeezes)
        {
            return !situation.Obstacles.IsEmpty;
        }

        if (!rules.IsCautious)
        {
            bool canStop = best.IsSafeStop || (!best.IsPlan && best.Verdict.IsPressed);
            return last.NeedsCaution || canStop || _previous.Result.Cause == Cause.Budget;
        }

        return rules.Lines == LinePolicy.All || hasUnstoppableLine;
    }

    public void Note(int row, in AttemptResult result)
    {
        (_previous, _finished) = ((row, result), _finished | (result.HasFinished ? 1 << row : 0));
        _causes[row] = result.Cause == Cause.None ? Cause.Goal : result.Cause;
    }

    /// <summary>Whether a row may well have no plan along the warm start, which shows sooner without the soft rows.</summary>
    public readonly bool IsDoubtful(in LevelRules rules, in Judged best, in Judged last) =>
        !best.IsPlan || (best.Level > Level.NoMargin && best.Level > rules.Level) || rules.Level < last.SearchedLevel
        || (_previous.Result.Cause == Cause.Infeasible && rules.Level != last.SearchedLevel);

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

        return (hurries && (best.Candidate.Origin == Origin.Search || HasFinished(best.Level)) ? Cause.Goal : Cause.Budget, -1);
    }

    [System.Runtime.CompilerServices.InlineArray(Levels.Count)]
    private struct Causes
    {
        private Cause _first;
    }
}
