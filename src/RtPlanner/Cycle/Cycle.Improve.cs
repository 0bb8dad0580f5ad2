namespace RtPlanner;

// The part of a cycle that searches.
internal partial struct Cycle
{
    /// <summary>Once comfort is given up for the goal it stays so for this long, or the level would flicker. Seconds.</summary>
    private const double HurryTime = 1;

    /// <summary>
    /// Once every level has missed the goal, the lower ones are not tried for it again within this time. Seconds.
    /// </summary>
    private const double RetryTime = 0.45;

    /// <summary>
    /// The share of the work and of the time that is left which one level may take, if anything comes after it.
    /// </summary>
    private const double LevelShare = 0.6;

    /// <summary>With less work than this a level seldom gets a plan, so its share is never less. Units.</summary>
    private const long LeastLevelWork = 24_000;

    /// <summary>For this long, carrying a plan over is better than a new one that ignores the soft rows. Seconds.</summary>
    private const double CarryTime = 0.45;

    /// <summary>Goes down the table of levels for as long as a row could give something better than the incumbent.</summary>
    private Descent Improve(in Situation situation, ref Budget budget)
    {
        bool hurries = Frame.Goal.InReach && Frame.Ego.Time - _hurriedAt is >= 0 and < HurryTime;
        bool hasUnstoppableLine = false;
        foreach (ref readonly var line in situation.StopLines)
        {
            hasUnstoppableLine |= StopLineOutlines.IsUnstoppable(Frame, line, ref budget);
        }

        var descent = new Descent(hurries, hasUnstoppableLine);
        bool despairs = !hurries && Frame.Ego.Time - _despairedAt is >= 0 and < RetryTime;
        if (!hurries && !Descent.CanImproveAfter(_backlog.LastSkipped, despairs, Incumbent.Best))
        {
            // The row that was owed a turn is of no use any more.
            _backlog = default;
        }

        for (int row = 0; row < Levels.Count; row++)
        {
            var rules = Levels.At(row) with { IsForGoal = descent.IsForGoal, Despairs = despairs };
            bool isWorthwhile = Descent.CanImprove(rules, Incumbent.Best) || (hurries && rules.Level == Level.NoComfort);
            if (!isWorthwhile || !descent.Relaxes(rules, situation, Attempt.Search, Incumbent.Best))
            {
                continue;
            }

            if (budget.Exhausted || _backlog.Skips(row))
            {
                descent.Note(row, new AttemptResult(Cause.Budget));
                _backlog.IsStarved |= budget.Exhausted;
            }
            else
            {
                bool isLastUse = !Descent.CanImproveAfter(row, despairs, Incumbent.Best);
                budget.BeginShare(isLastUse ? 1 : LevelShare, LeastLevelWork);
                bool canWait = CanWait(rules), isDoubtful = descent.IsDoubtful(rules, Incumbent.Best, Incumbent.Last);
                rules = rules with { CanWait = canWait, IsHasty = isDoubtful || (_backlog.Hastens(row) && !canWait) };
                var result = Attempt.Run(Frame, situation, rules, ref _maker, ref Incumbent, ref _fallbacks, ref budget);
                budget.EndShare();
                descent.Note(row, result);
                _backlog.Note(row, result.Cause);
            }
        }

        _plannedAt = Incumbent.Best.Candidate.Origin == Origin.Search ? Frame.Ego.Time : _plannedAt;
        _backlog.EndCycle(Incumbent.Best.Candidate.Origin == Origin.Search, Incumbent.Best.IsPlan);
        bool beginsToHurry =
            !hurries && Incumbent.Best.Level == Level.NoComfort && descent.Explain(Incumbent.Best).Cause == Cause.Goal;
        _hurriedAt = beginsToHurry ? Frame.Ego.Time : _hurriedAt;
        _despairedAt = Incumbent.Best.Goal != GoalStatus.Missed ? null : despairs ? _despairedAt : Frame.Ego.Time;
        return descent;
    }

    /// <summary>Whether the incumbent is a recent plan without a fault, which gives up no more than a row would.</summary>
    private readonly bool CanWait(in LevelRules rules) =>
        Incumbent.Best is { IsPlan: true, IsFaultless: true, Crowds: false }
        && (Incumbent.Best.Level <= Level.NoMargin || Incumbent.Best.Level <= rules.Level)
        && (Incumbent.Best.Candidate.Origin == Origin.Search
            || Frame.Ego.Time - _plannedAt is >= 0 and < CarryTime);
}
