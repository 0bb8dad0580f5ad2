namespace RtPlanner;

/// <summary>
/// Spreads the descent through the levels over several cycles, when the budget of one is too small for it. Without this, each cycle
/// would spend its work on the same first rows, and never get to the one that has a plan.
/// </summary>
internal struct Backlog
{
    // A bit for each row: those that have had their turn, and those that ran out of work once.
    private int _done, _slow;

    /// <summary>
    /// Whether a row of this cycle is owed another turn: it ran out of work for the first time, or was not reached.
    /// </summary>
    public bool IsStarved { get; set; }

    /// <summary>The last row that has had its turn, or −1.</summary>
    public readonly int LastSkipped => _done == 0 ? -1 : int.Log2(_done);

    public readonly bool Skips(int row) => (_done >> row & 1) != 0;

    /// <summary>Whether a row is to look for any plan first, and for a good one only then.</summary>
    public readonly bool Hastens(int row) => (_slow >> row & 1) != 0;

    public void Note(int row, Cause cause)
    {
        bool ranOut = cause == Cause.Budget;
        _done |= !ranOut || Hastens(row) ? 1 << row : 0;
        _slow |= ranOut ? 1 << row : 0;
        IsStarved |= !Skips(row);
    }

    /// <summary>
    /// The next cycle starts from the top again, unless this one has no new plan for lack of work. With no plan at all, the second
    /// comfortable row is left out, as the first one without comfort is much more likely to have one.
    /// </summary>
    public void EndCycle(bool hasNewPlan, bool hasPlan)
    {
        int done = !hasPlan && Skips(0) ? _done | 2 : _done;
        this = IsStarved && !hasNewPlan ? this with { IsStarved = false, _done = done } : default;
    }
}
