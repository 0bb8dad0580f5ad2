using System.Numerics;

namespace RtPlanner;

// From a decision to the sides that it rules out and the rows that it adds.
internal partial struct Corridor
{
    public readonly void Forbid(int side, ulong intervals)
    {
        if ((_allowed[side] & intervals) != 0)
        {
            _allowed[side] &= ~intervals;
            Touched.Add(Outlines.SideAt(side).Owner);
        }
    }

    public readonly void Choose(int side, int interval)
    {
        var outline = Outlines[Outlines.SideAt(side).Owner];
        for (int other = outline.FirstSide; other < outline.FirstSide + outline.SideCount; other++)
        {
            Forbid(other, other == side ? 0 : 1UL << interval);
        }
    }

    public void Apply(Decision decision)
    {
        var (side, index, claim) = decision;
        if (Lineage != 0)
        {
            // The obstacle's id, its side, the claim, and the time on the clock in tenths of a second.
            ref readonly var outline = ref Outlines[Outlines.SideAt(side).Owner];
            double time = Now + (claim < Claim.Holds ? Model.Times[index + 1] : Model.PointTime(index));
            Descend(((long)outline.Id << 32) + ((side - outline.FirstSide) << 3) + (int)claim + ((long)((10 * time) + 0.25) << 10));
        }

        switch (claim)
        {
            case Claim.Chosen:
                Choose(side, index);
                break;
            case Claim.Forbidden:
                Forbid(side, 1UL << index);
                break;
            default:
                Forbid(side, claim == Claim.Broken ? BrokenWith(side, index) : 0);
                Record(decision);
                break;
        }
    }

    /// <summary>
    /// Propagates the consequences of the dropped sides, without solving the QP. False if the node is infeasible or the budget
    /// has ended.
    /// </summary>
    public bool Propagate(ref Budget budget)
    {
        // Each round but the last drops a side.
        do
        {
            for (int o = Touched.Next(0); o >= 0; o = Touched.Next(0))
            {
                Touched.Remove(o);
                if (!Settle(o, ref budget))
                {
                    return false;
                }
            }
        }
        while (ClosedGates.Propagate(this, ref budget));

        return !Overflowed && Reachable.Spread(ref budget);
    }

    /// <summary>Counts an outline's sides in each interval. Returns the intervals that have any.</summary>
    private ulong Tally(int o)
    {
        var (_, present, first, count) = Outlines[o];
        Span<ulong> allowed = _allowed.Slice(first, count), chosen = _chosen.Slice(first, count),
            sure = _sure.Slice(first, count);
        ulong any = 0, several = 0, safe = 0, changes = 0;
        for (int j = 0; j < allowed.Length; j++)
        {
            several |= any & allowed[j];
            any |= allowed[j];
            safe |= allowed[j] & sure[j];
        }

        for (int j = 0; j < allowed.Length; j++)
        {
            chosen[j] = allowed[j] & ~several;
            changes |= ((chosen[j] << 1) & ~allowed[j]) | (chosen[j] & ~(allowed[j] << 1));
        }

        (_undecided[o], _open[o]) = (several, several & ~safe);
        Changes |= o < _rectangles ? changes & present & (present << 1) : 0;
        return any;
    }

    private bool Settle(int o, ref Budget budget)
    {
        var (_, present, first, count) = Outlines[o];
        ulong before = 0;
        foreach (ulong chosen in _chosen.Slice(first, count))
        {
            before |= chosen;
        }

        if (!budget.Spend(4) || Tally(o) != present)
        {
            return false;
        }

        for (int side = first; side < first + count; side++)
        {
            ulong fresh = _chosen[side] & ~before;
            if (fresh != 0)
            {
                if (o < _rectangles && Uses(Pruning.Adjacency))
                {
                    ForbidOpposite(side, fresh);
                }

                Enforce(side, fresh & ~_sure[side], ref budget);
            }
        }

        return true;
    }

    /// <summary>Neighbouring intervals share a sample, which cannot be beyond two opposite edges unless they touch.</summary>
    private readonly void ForbidOpposite(int side, ulong chosen)
    {
        int opposite = side ^ (int)Side.Behind;
        ulong later = _allowed[opposite] & (chosen << 1), earlier = (_allowed[opposite] << 1) & chosen;
        for (ulong samples = later | earlier; samples != 0; samples &= samples - 1)
        {
            int p = BitOperations.TrailingZeroCount(samples);
            if (Outlines.Offsets(side)[p] + Outlines.Offsets(opposite)[p] > 2 * ReachableSet.Tolerance)
            {
                Forbid(opposite, (later & (1UL << p)) | ((earlier & (1UL << p)) >> 1));
            }
        }
    }

    /// <summary>Adds a side's rows for some intervals, except those that the reachable set already implies.</summary>
    private void Enforce(int side, ulong intervals, ref Budget budget)
    {
        var grid = Model.Grid;
        bool buffered = PaysBuffer(Outlines.SideAt(side));
        for (ulong rest = intervals; rest != 0; rest &= rest - 1)
        {
            int p = BitOperations.TrailingZeroCount(rest);
            bool follows = ((_chosen[side] << 1) & (1UL << p)) != 0;
            for (int inner = follows ? 1 : 0; inner <= grid.Degree; inner++)
            {
                int slot = grid.Slot(p, inner);
                if (!Reachable.Implies(Outlines.Plane(side, slot), slot))
                {
                    Record(new Decision(Claim.Holds, side, (p * grid.Degree) + inner));
                }
            }

            if (buffered)
            {
                Record(new Decision(Claim.Buffered, side, p));
            }

            if (p == grid.Steps - 1 && Outlines.SideAt(side).EndHeadway != 0)
            {
                Record(new Decision(Claim.CanBrake, side, p));
            }

            budget.Spend(4);
        }
    }

    /// <summary>
    /// The intervals in which a side cannot hold once it is violated at a point, because the ego cannot move towards the edge
    /// faster than the edge moves away.
    /// </summary>
    private readonly ulong BrokenWith(int side, int point)
    {
        var grid = Model.Grid;
        ulong intervals = grid.IntervalsAt(point);
        if (!Uses(Pruning.Monotone))
        {
            return intervals;
        }

        var (normalS, normalR, offset) = Outlines.Plane(side, grid.Slot(point));
        var offsets = Outlines.Offsets(side);
        double farthest = offset;
        for (int k = point + 1; k < grid.Points; k++)
        {
            farthest += Reachable.Advance(normalS, normalR, k);
            intervals |= farthest <= offsets[grid.Slot(k)] ? grid.IntervalsAt(k) : 0;
        }

        farthest = offset;
        for (int k = point; k > 0; k--)
        {
            farthest += Reachable.Advance(-normalS, -normalR, k);
            intervals |= farthest <= offsets[grid.Slot(k - 1)] ? grid.IntervalsAt(k - 1) : 0;
        }

        return intervals;
    }

    private void Record(Decision decision)
    {
        if (_logCount == _log.Length)
        {
            Overflowed = true;
            return;
        }

        _log[_logCount++] = decision;
        Impose(decision);
    }

    private void Impose(Decision decision)
    {
        if (decision.Claim is Claim.Holds or Claim.Broken && Uses(Pruning.Reachability))
        {
            int slot = Model.Grid.Slot(decision.Index);
            var plane = Outlines.Plane(decision.Side, slot);
            Reachable.Cut(decision.Claim == Claim.Holds ? plane : plane.Opposite, slot);
        }

        Overflowed |= !Qp.Add(RowOf(decision));
    }
}
