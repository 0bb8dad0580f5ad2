namespace RtPlanner;

// A warm start from the active set of a similar problem.
internal partial struct ActiveSetQp
{
    /// <summary>With fewer hinted rows than this left to add, ordinary steps are quicker.</summary>
    public const int LeastNewHints = 4;

    /// <summary>A hinted row is left to the ordinary steps if its orthogonal part is below this share of its squares.</summary>
    private const double HintedShare = 1e-9;

    /// <summary>The place of a hint that names no row, and of one whose row is active already.</summary>
    private const int Unmatched = -2, AlreadyActive = -3;

    /// <summary>
    /// Makes the hinted rows the active ones, with no scan and no update of the outputs in between, and then drops those whose
    /// multipliers are negative. What is left is a valid state of the method, so a wrong hint costs work and changes no optimum.
    /// False if nothing was changed.
    /// </summary>
    private bool Adopt(ReadOnlySpan<RowHint> hints, ref Budget budget)
    {
        Span<int> places = stackalloc int[RowHint.Most], next = stackalloc int[RowHint.Most];
        var firsts = _firstHints.First(_table.Width);
        firsts.Fill(-1);
        for (int h = hints.Length - 1; h >= 0; h--)
        {
            (next[h], firsts[hints[h].First]) = (firsts[hints[h].First], (short)h);
        }

        int missing = Rows.Match(hints, firsts, next, Outputs, Unmatched, places);
        Span<bool> stays = stackalloc bool[RowHint.Most];
        var rows = Active.Rows[..Min(Active.Count, RowHint.Most)];
        for (int i = 0; i < rows.Length; i++)
        {
            int h = firsts[rows[i].Row.First];
            while (h >= 0 && !(places[h] == rows[i].Place && Rows.RowAt(places[h], hints[h]) == rows[i].Row))
            {
                h = next[h];
            }

            if (stays[i] = h >= 0)
            {
                (places[h], missing) = (AlreadyActive, missing - 1);
            }
        }

        budget.Spend(4 + (2 * hints.Length / 3) + (rows.Length / 2) + (Rows.Count / 10));
        if (missing < LeastNewHints)
        {
            return false;
        }

        for (int i = Active.Count - 1; i >= 0 && !budget.Exhausted; i--)
        {
            if (i >= rows.Length || !stays[i])
            {
                Drop(i, ref budget);
            }
        }

        for (int h = 0; h < hints.Length && !Active.IsFull && !budget.Exhausted; h++)
        {
            if (places[h] >= RowSet.Unlisted)
            {
                AppendIfIndependent(Rows.RowAt(places[h], hints[h]), places[h], ref budget);
            }
        }

        SettleMultipliers(ref budget);
        (Pivots, _moved) = (Pivots + missing, 3);
        UpdateOutputs(ref budget);
        return true;
    }

    private void AppendIfIndependent(in Row row, int place, ref Budget budget)
    {
        _table.Tabulate(row, ref budget);
        budget.Spend(2 + (Active.Count / 2) + (Active.Count * Active.Count / 100));
        double length = _table.SquaredLength(row) + row.Softness, pivot = length - Active.Project(row, _table), squares = length;
        var rows = Active.Rows;
        var direction = Active.Direction[..rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            squares = Math.FusedMultiplyAdd(direction[i] * direction[i], rows[i].SquaredLength, squares);
        }

        if (pivot > HintedShare * squares)
        {
            var entering = new ActiveRow(row, place, length, 0);
            Active.Append(entering, pivot);
            Hold(entering);
        }
    }

    /// <summary>Solves for the multipliers at which all active rows hold with equality, until none is negative.</summary>
    private void SettleMultipliers(ref Budget budget)
    {
        while (budget.Spend(2 + (Active.Count / 2) + (Active.Count * Active.Count / 100)))
        {
            double rise = Active.SetMultipliers(_table.Free) / 2;
            bool isSettled = true;
            for (int i = Active.Count - 1; i >= 0 && !budget.Exhausted; i--)
            {
                if (!(Active.Rows[i].Multiplier >= 0))
                {
                    Drop(i, ref budget);
                    isSettled = false;
                }
            }

            if (isSettled)
            {
                Cost = _table.FreeCost + rise;
                return;
            }
        }

        // Only the empty set is sure to be valid now.
        ReleaseAll();
        Cost = _table.FreeCost;
    }
}
