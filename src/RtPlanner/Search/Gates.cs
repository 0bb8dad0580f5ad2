using System.Numerics;

namespace RtPlanner;

/// <summary>The gate that sets a margin: its sample, and the rectangles that change side there and that close it.</summary>
internal readonly record struct TightestGate(double Margin, int Sample, int Mover, int Closer)
{
    public static TightestGate None => new(double.PositiveInfinity, -1, -1, -1);
}

/// <summary>
/// Names a side of each rectangle in each interval, and tests the gates of that maneuver. Where any side changes, the gate is the
/// road cut by the sides of both intervals; it moves on with the obstacles, and an obstacle that has left no longer cuts it.
/// </summary>
internal partial struct Gates(ref Arena arena, in ProblemSize size)
{
    /// <summary>Sample times closer than this are the same. Seconds.</summary>
    private const double TimeTolerance = 1e-9;

    // By side, the intervals in which it is the one named. By sample, the last sample at which its gate must be open.
    private readonly Block<ulong> _named = arena.Take<ulong>(Outlines.RectangleSides * size.Rectangles);
    private readonly Block<int> _openUntil = arena.Take<int>(size.Model.Steps + 1);
    private readonly Block<int> _around = arena.Take<int>(2 * size.Rectangles);
    private readonly Block<int> _conflict = arena.Take<int>(2 * size.Rectangles);
    private Gate _gate = new(ref arena, 2 * size.Rectangles);
    private Trapezes _road;
    private ulong _changes;
    private int _conflictCount, _aroundCount;

    public long Tests { get; private set; }

    /// <summary>Whether any gate has closed too soon since the start.</summary>
    public bool AnyClosed { get; private set; }

    /// <summary>Lateral sides come first, since they seldom close a gate.</summary>
    private static ReadOnlySpan<Side> Preference => [Side.Left, Side.Right, Side.Front, Side.Behind];

    /// <summary>The sides, in rising order, that closed the last gate that was found closed.</summary>
    private readonly Span<int> Conflict => _conflict.First(_conflictCount);

    public void Start(in PlanningProblem problem, double minMargin)
    {
        (_road, Tests, AnyClosed) = (problem.Road, 0, false);
        var times = problem.Model.Times;
        for (int p = 0, q = 0; p < times.Length; p++)
        {
            for (q = Math.Max(q, p); q < times.Length - 1 && times[q] - times[p] < minMargin - TimeTolerance;)
            {
                q++;
            }

            _openUntil[p] = q;
        }
    }

    public readonly ulong Named(int side) => _named[side];

    /// <summary>Names sides with the fewest changes, each as early as it can be, among those that are usable.</summary>
    public void Name(in Corridor corridor, in Violations violations, ref Budget budget)
    {
        Span<ulong> usable = stackalloc ulong[Outlines.RectangleSides];
        _changes = 0;
        for (int o = 0; o < corridor.Rectangles; o++)
        {
            var named = _named.Slice(Outlines.NumberOf(o, Side.Front), Outlines.RectangleSides);
            for (int j = 0; j < named.Length; j++)
            {
                (usable[j], named[j]) = (violations.Usable(corridor, Outlines.NumberOf(o, (Side)j)), 0);
            }

            // Each round names the longest run that ends at the last interval without a name.
            for (ulong rest = corridor.Outlines[o].Present; rest != 0;)
            {
                int shift = BitOperations.LeadingZeroCount(rest), best = 0, longest = 1, pick = 0;
                foreach (var side in Preference)
                {
                    // Among runs of equal length, a side that holds in the whole reachable set is the least likely to cut a gate.
                    int run = BitOperations.LeadingZeroCount(~(usable[(int)side] << shift));
                    int rank = (2 * run)
                        + (BitOperations.LeadingZeroCount(~(corridor.Sure(Outlines.NumberOf(o, side)) << shift)) >= run ? 1 : 0);
                    (best, longest, pick) = run > 0 && rank > best ? (rank, run, (int)side) : (best, longest, pick);
                }

                ulong intervals = ~(ulong.MaxValue >> longest) >> shift;
                named[pick] |= intervals;
                rest &= ~intervals;
                _changes |= intervals & (rest << 1);
            }
        }

        budget.Spend(4 + (2 * corridor.Rectangles));
    }

    /// <summary>Names only the sides that are chosen. Gates before the first undecided interval are then complete.</summary>
    public void NameChosen(in Corridor corridor, ulong samples)
    {
        _changes = corridor.Changes & samples;
        for (int side = 0; side < Outlines.RectangleSides * corridor.Rectangles; side++)
        {
            _named[side] = corridor.Chosen(side);
        }
    }

    /// <summary>
    /// The first sample whose gate closes within the least margin, or −1. It is −1 too once the budget is exhausted.
    /// </summary>
    public int FirstClosed(in Outlines outlines, int rectangles, ref Budget budget)
    {
        for (ulong rest = _changes; rest != 0 && !budget.Exhausted; rest &= rest - 1)
        {
            int p = BitOperations.TrailingZeroCount(rest);
            if (_openUntil[p] > p && ClosesAt(outlines, rectangles, p, _openUntil[p], ref budget) >= 0)
            {
                AnyClosed = true;
                return p;
            }
        }

        return -1;
    }

    /// <summary>The margin of a maneuver whose gates are open for the least margin.</summary>
    public TightestGate Measure(in Outlines outlines, int rectangles, ReadOnlySpan<double> times, ref Budget budget)
    {
        var tightest = TightestGate.None;
        for (ulong rest = _changes; rest != 0 && !budget.Exhausted; rest &= rest - 1)
        {
            int p = BitOperations.TrailingZeroCount(rest), last = times.Length - 1;
            while (last > p && times[last - 1] - times[p] >= tightest.Margin - TimeTolerance)
            {
                last--;
            }

            int q = ClosesAt(outlines, rectangles, p, last, ref budget);
            if (q >= 0)
            {
                int mover = Mover(outlines, rectangles, p), closer = Conflict.IsEmpty ? -1 : mover;
                foreach (int side in Conflict)
                {
                    closer = outlines.SideAt(side).Owner != mover ? outlines.SideAt(side).Owner : closer;
                }

                tightest = new TightestGate(times[q - 1] - times[p], p, mover, closer);
            }
        }

        return tightest;
    }

    /// <summary>A rectangle whose side changes at sample p, preferably one that helps to close the gate.</summary>
    private readonly int Mover(in Outlines outlines, int rectangles, int p)
    {
        foreach (int side in Conflict)
        {
            if (Moves(outlines, outlines.SideAt(side).Owner, p))
            {
                return outlines.SideAt(side).Owner;
            }
        }

        int mover = 0;
        while (mover < rectangles - 1 && !Moves(outlines, mover, p))
        {
            mover++;
        }

        return mover;
    }

    private readonly bool Moves(in Outlines outlines, int o, int p)
    {
        ulong around = 3UL << (p - 1);
        bool stays = false;
        foreach (ulong named in _named.Slice(Outlines.NumberOf(o, Side.Front), Outlines.RectangleSides))
        {
            stays |= (named & around) == around;
        }

        return !stays && (outlines[o].Present & around) == around;
    }

    /// <summary>The first sample after p, up to the last, at which the gate of p is closed, or −1.</summary>
    private int ClosesAt(in Outlines outlines, int rectangles, int p, int last, ref Budget budget)
    {
        int count = 0;
        var named = _named.First(Outlines.RectangleSides * rectangles);
        for (int side = 0; side < named.Length; side++)
        {
            if (((named[side] >> (p - 1)) & 3) != 0)
            {
                _around[count++] = side;
            }
        }

        _aroundCount = count;
        budget.Spend(1 + (rectangles / 2));
        for (int q = p + 1; q <= last && !budget.Exhausted; q++)
        {
            if (!IsOpen(outlines, _around.First(count), q, ref budget))
            {
                _conflictCount = 0;
                foreach (int side in _gate.Conflict)
                {
                    Blame(side);
                }

                return q;
            }
        }

        return -1;
    }

    /// <summary>Inserts a side into the conflict in order; the library's sort allocates on first use.</summary>
    private void Blame(int side)
    {
        int place = _conflictCount++;
        for (; place > 0 && _conflict[place - 1] > side; place--)
        {
            _conflict[place] = _conflict[place - 1];
        }

        _conflict[place] = side;
    }

    private bool IsOpen(in Outlines outlines, ReadOnlySpan<int> sides, int sample, ref Budget budget)
    {
        _gate.Clear();
        foreach (int side in sides)
        {
            if (((outlines[side / Outlines.RectangleSides].Present >> (sample - 1)) & 3) != 0)
            {
                _gate.Add(outlines.Plane(side, sample), side);
            }
        }

        bool open = _gate.IsOpen(_road);
        budget.Spend(_gate.Work);
        Tests++;
        return open;
    }
}
