using System.Numerics;

namespace RtPlanner;

// What follows from a gate that closes too soon.
internal partial struct Gates
{
    /// <summary>
    /// After a gate was found closed at sample p, searches the whole margin for a conflict with fewer undecided sides. It often
    /// takes fewer sides to close a gate a little later than to close it first. The result is not valid if the budget is
    /// exhausted.
    /// </summary>
    public void Sharpen(in Corridor corridor, int p, ref Budget budget)
    {
        var sides = _around.First(_aroundCount);
        int decided = 0;
        for (int i = 0; i < sides.Length; i++)
        {
            if (((corridor.Chosen(sides[i]) >> (p - 1)) & 3) != 0)
            {
                (sides[i], sides[decided]) = (sides[decided++], sides[i]);
            }
        }

        // Each round finds the shortest run of sides that closes the gate with those known to be needed; its last is needed too.
        int needed = 0;
        for (int length = sides.Length; needed < length && !Closes(corridor.Outlines, sides[..needed], p, ref budget); needed++)
        {
            for (int open = needed; open + 1 < length;)
            {
                int middle = (open + length) / 2;
                (open, length) = Closes(corridor.Outlines, sides[..middle], p, ref budget) ? (open, middle) : (middle, length);
            }

            int last = sides[length - 1];
            sides[needed..(length - 1)].CopyTo(sides[(needed + 1)..]);
            sides[needed] = last;
        }

        _conflictCount = 0;
        foreach (int side in sides[..needed])
        {
            Blame(side);
        }
    }

    /// <summary>
    /// After a gate was found closed, records the other samples at which its sides would close a gate. False if the set is
    /// already known or cannot be stored.
    /// </summary>
    public bool Learn(ref Corridor corridor, ref Budget budget)
    {
        if (!corridor.Uses(Pruning.ClosedGates) || !corridor.ClosedGates.Wants(Conflict))
        {
            return false;
        }

        ulong closed = 0, samples = 0;
        for (int q = corridor.Model.Steps; q > 1; q--)
        {
            closed |= IsOpen(corridor.Outlines, Conflict, q, ref budget) ? 0 : 1UL << q;
            samples |= (closed & ((2UL << _openUntil[q - 1]) - 1)) != 0 ? 1UL << (q - 1) : 0;
        }

        corridor.ClosedGates.Add(Conflict, samples);
        return true;
    }

    /// <summary>
    /// After a gate was found closed at sample p, finds a side that helps to close it and is still undecided. False if there is
    /// none.
    /// </summary>
    public readonly bool FindUndecided(in Corridor corridor, int p, out Decision choice)
    {
        ulong around = 3UL << (p - 1);
        foreach (int side in Conflict)
        {
            if ((corridor.Chosen(side) & around) == 0)
            {
                choice = new Decision(Claim.Chosen, side, BitOperations.TrailingZeroCount(_named[side] & around));
                return true;
            }
        }

        int first = Outlines.NumberOf(Mover(corridor.Outlines, corridor.Rectangles, p), Side.Front);
        for (int side = first; (corridor.Changes & (1UL << p)) == 0 && side < first + Outlines.RectangleSides; side++)
        {
            ulong undecided = _named[side] & around & ~corridor.Chosen(side);
            if (undecided != 0)
            {
                choice = new Decision(Claim.Chosen, side, BitOperations.TrailingZeroCount(undecided));
                return true;
            }
        }

        choice = default;
        return false;
    }

    private bool Closes(in Outlines outlines, ReadOnlySpan<int> sides, int p, ref Budget budget)
    {
        int q = _openUntil[p];
        while (q > p && !budget.Exhausted && IsOpen(outlines, sides, q, ref budget))
        {
            q--;
        }

        return q > p;
    }
}
