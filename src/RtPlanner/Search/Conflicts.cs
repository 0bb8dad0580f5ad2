namespace RtPlanner;

/// <summary>
/// Explains why a problem has no plan, with a deletion filter. It tries leaving out runs of obstacles, halving their length, and
/// then each kind of limit. A part stays out if the problem is proved infeasible without it. What remains is therefore a true
/// conflict, even if the budget ends early.
/// </summary>
internal readonly struct Conflicts(ref Arena arena, int maxRectangles)
{
    /// <summary>One trial may use this share of the work that is left, so that a hard one does not starve the others.</summary>
    private const int TrialShare = 3;

    private readonly Block<ulong> _present = arena.Take<ulong>(maxRectangles);
    private readonly Block<ulong> _beforeTrial = arena.Take<ulong>(maxRectangles);

    public int Find(
        ref ManeuverSearch search, in PlanningProblem problem, Span<int> ids, int suspects, out LimitKinds limits,
        ref Budget budget)
    {
        ref readonly var outlines = ref problem.Outlines;
        for (int o = 0; o < outlines.Count; o++)
        {
            _present[o] = outlines[o].Present;
        }

        if (suspects > 0)
        {
            TryWithout(ref search, problem, 0, outlines.Count, ids[..suspects], ref budget);
        }

        for (int run = outlines.Count; run > 0; run = run == 1 ? 0 : (run + 1) / 2)
        {
            for (int first = 0; first < outlines.Count && !budget.Exhausted; first += run)
            {
                // A run that holds all that is left would repeat the first trial, without any obstacle.
                int end = Math.Min(first + run, outlines.Count);
                if (run == outlines.Count || AnyPresent(outlines.All[..first]) || AnyPresent(outlines.All[end..]))
                {
                    TryWithout(ref search, problem, first, end, default, ref budget);
                }
            }
        }

        limits = NeededLimits(ref search, problem, ref budget);
        int count = 0;
        for (int o = 0; o < outlines.Count; o++)
        {
            if (outlines[o].Present != 0 && count < ids.Length && !ids[..count].Contains(outlines[o].Id))
            {
                ids[count++] = outlines[o].Id;
            }

            outlines[o].Present = _present[o];
        }

        return count;
    }

    private static bool AnyPresent(ReadOnlySpan<Outline> outlines)
    {
        ulong any = 0;
        foreach (ref readonly var outline in outlines)
        {
            any |= outline.Present;
        }

        return any != 0;
    }

    private static LimitKinds NeededLimits(ref ManeuverSearch search, in PlanningProblem problem, ref Budget budget)
    {
        var kinds = LimitKinds.Road | (problem.MinMargin > 0 ? LimitKinds.Margin : LimitKinds.None);
        foreach (ref readonly var row in problem.Rows)
        {
            kinds |= row.Softness == 0 ? (LimitKinds)row.Tag : LimitKinds.None;
        }

        // The kinds are tried from last to first, so that the simplest explanation is the one that remains.
        var waived = LimitKinds.None;
        for (int bit = (int)LimitKinds.Control; bit > 0; bit >>= 1)
        {
            var kind = kinds & (LimitKinds)bit;
            waived |= kind != LimitKinds.None && Trial(ref search, problem, waived | kind, ref budget) ? kind : LimitKinds.None;
        }

        return kinds & ~waived;
    }

    private static bool Trial(ref ManeuverSearch search, in PlanningProblem problem, LimitKinds waived, ref Budget budget)
    {
        long left = Math.Max(budget.Limit - budget.Used, 0);
        using var rest = budget.SetAside(left - (left / TrialShare));
        return search.RulesOut(problem, waived, ref budget);
    }

    private void TryWithout(
        ref ManeuverSearch search, in PlanningProblem problem, int first, int end, ReadOnlySpan<int> kept, ref Budget budget)
    {
        ulong any = 0;
        for (int o = first; o < end; o++)
        {
            _beforeTrial[o] = problem.Outlines[o].Present;
            problem.Outlines[o].Present &= kept.Contains(problem.Outlines[o].Id) ? ulong.MaxValue : 0;
            any |= _beforeTrial[o] ^ problem.Outlines[o].Present;
        }

        if (any != 0 && !Trial(ref search, problem, LimitKinds.None, ref budget))
        {
            for (int o = first; o < end; o++)
            {
                problem.Outlines[o].Present = _beforeTrial[o];
            }
        }
    }
}
