namespace RtPlanner;

/// <summary>Which of the problems that recur from cycle to cycle a search solves, and when.</summary>
/// <param name="Key">Tells them apart; 0 for a problem that does not recur.</param>
/// <param name="Now">The time of its first sample, on a clock that all cycles share. Seconds.</param>
internal readonly record struct Recurrence(int Key, double Now);

/// <summary>
/// The rows that were active at recent nodes, by <see cref="Corridor.Lineage"/>. The next cycle visits much the same nodes, with
/// much the same rows active at the same times on the clock, and their QPs start from those. Only for the jerk model.
/// </summary>
internal readonly struct ActiveSetMemory(ref Arena arena, in ProblemSize size)
{
    /// <summary>An active set that is older than this says little. Seconds.</summary>
    private const double Lifetime = 0.65;

    /// <summary>A node may be kept in any of so many slots in a row, and takes the oldest.</summary>
    private const int Ways = 4;

    private readonly int _samples = size.Model.Steps + 1;
    private readonly Block<Entry> _entries = arena.Take<Entry>(size.RememberedNodes);
    private readonly Block<RowHint> _hints = arena.Take<RowHint>(size.RememberedNodes * RowHint.Most);
    private readonly Block<double> _times = arena.Take<double>(size.RememberedNodes * (size.Model.Steps + 1));

    /// <summary>Keeps the active set of the corridor's node.</summary>
    public void Remember(in Corridor corridor, ref Budget budget)
    {
        var rows = corridor.Qp.Active.Rows;
        int slot = SlotOf(corridor.Lineage);
        var hints = _hints.Slice(slot * RowHint.Most, Min(rows.Length, RowHint.Most));
        _entries[slot] = new Entry(corridor.Lineage, corridor.Now, hints.Length);
        for (int i = 0; i < hints.Length; i++)
        {
            hints[i] = RowHint.Of(rows[i].Row);
        }

        corridor.Model.Times.CopyTo(_times.Slice(slot * _samples, _samples));
        budget.Spend(1 + (hints.Length / 6));
    }

    /// <summary>
    /// The hints for the corridor's node, moved to the samples that are nearest on the clock. It is empty if there are none.
    /// </summary>
    public ReadOnlySpan<RowHint> Recall(in Corridor corridor, ref Budget budget)
    {
        int slot = SlotOf(corridor.Lineage);
        ref var entry = ref _entries[slot];
        double age = corridor.Now - entry.Time;
        if (entry.Lineage != corridor.Lineage || age is < 0 or > Lifetime)
        {
            return default;
        }

        // The rows of the horizon's end stay there.
        ref readonly var model = ref corridor.Model;
        var times = _times.Slice(slot * _samples, _samples);
        Span<int> samples = stackalloc int[ControlGrid.MaxSteps + 1];
        bool hasMoved = false;
        for (int p = 0, q = 0; p < times.Length; p++)
        {
            while (q < model.Steps && (p == model.Steps || 2 * (times[p] - age) > model.Times[q] + model.Times[q + 1]))
            {
                q++;
            }

            (samples[p], times[p], hasMoved) = (q, model.Times[p], hasMoved || q != p);
        }

        var hints = _hints.Slice(slot * RowHint.Most, entry.Count);
        int count = hasMoved ? 0 : hints.Length;
        for (int i = 0; i < hints.Length && hasMoved; i++)
        {
            int first = model.Moved(hints[i].First, samples), second = model.Moved(hints[i].Second, samples);
            if (first >= 0 && second >= 0)
            {
                hints[count++] = hints[i] with { First = (short)first, Second = (short)second };
            }
        }

        budget.Spend(3 + (hasMoved ? hints.Length / 2 : 0));
        entry = entry with { Time = corridor.Now, Count = count };
        return hints[..count];
    }

    /// <summary>The slot that holds a node, or else the one that it would take.</summary>
    private int SlotOf(ulong lineage)
    {
        int first = (int)((lineage >> 32) % (uint)(_entries.Length - Ways + 1)), oldest = first;
        for (int slot = first; slot < first + Ways; slot++)
        {
            if (_entries[slot].Lineage == lineage)
            {
                return slot;
            }

            oldest = _entries[oldest].Lineage != 0 && (_entries[slot].Lineage == 0 || _entries[slot].Time < _entries[oldest].Time)
                ? slot : oldest;
        }

        return oldest;
    }

    private readonly record struct Entry(ulong Lineage, double Time, int Count);
}
