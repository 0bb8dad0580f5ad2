using System.Numerics;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// Finds where a node's trajectory is on none of an outline's sides, or only on sides whose buffers it would have to pay for, and
/// picks the clash to branch on.
/// </summary>
internal struct Clashes(ref Arena arena, in ProblemSize size)
{
    /// <summary>A branch that has no solution counts as this many times its price.</summary>
    private const double MostSurprise = 1e3;

    private readonly SideScan _scan = new(ref arena, size);

    // By side, the intervals in which it holds at no cost; by outline, the intervals for which that is known.
    private readonly Block<ulong> _held = arena.Take<ulong>(size.Sides);
    private readonly Block<ulong> _scanned = arena.Take<ulong>(size.Outlines);

    // By outline and interval: how many times its price a branch there has lately cost. A price knows nothing of the other rows.
    private readonly Block<double> _surprises = arena.Take<double>(size.Outlines * (size.Model.Steps + Kernels.Lanes));

    public readonly void Start(in Corridor root)
    {
        _scan.Start(root);
        _surprises.First(root.Outlines.Count * (root.Model.Steps + Kernels.Lanes)).Fill(1);
    }

    /// <summary>Notes by how much the cost rose with a branch, so that clashes that turn out dear are taken up sooner.</summary>
    public readonly void Learn(in Corridor corridor, in Branch taken, double rise)
    {
        ref double surprise = ref Surprises(corridor, corridor.Outlines.SideAt(taken.Decision.Side).Owner)[taken.Interval];
        surprise = (surprise + (taken.Rise > 0 ? Math.Clamp(rise / taken.Rise, 1, MostSurprise) : surprise)) / 2;
    }

    /// <summary>
    /// After a full scan: the intervals in which the trajectory may be said to be on a side, at the node's cost.
    /// </summary>
    public readonly ulong Usable(in Corridor corridor, int side) =>
        (_held[side] & corridor.Allowed(side)) | corridor.Chosen(side);

    /// <summary>
    /// Tests the sides, and drops those that are out of reach or cost <paramref name="room"/> more. Unless the scan is
    /// <paramref name="full"/>, it skips the intervals in which a side is sure to hold.
    /// </summary>
    public readonly void Scan(in Corridor corridor, double room, bool full, ref Budget budget)
    {
        var outlines = corridor.Outlines.All;
        (int work, double root) = (outlines.Length, Math.Sqrt(room));
        for (int o = 0; o < outlines.Length; o++)
        {
            ulong wanted = _scanned[o] = full ? corridor.Undecided(o) : corridor.Open(o);
            for (int side = outlines[o].FirstSide, end = side + outlines[o].SideCount; wanted != 0 && side < end; side++)
            {
                ulong intervals = wanted & corridor.Allowed(side) & ~corridor.Sure(side);
                var (held, hopeless) = intervals == 0 ? default : _scan.Test(corridor, side, intervals, root);
                _held[side] = held | corridor.Sure(side);
                corridor.Forbid(side, hopeless);
                work += intervals == 0 ? 1 : 6 + BitOperations.PopCount(intervals);
            }
        }

        budget.Spend(1 + (work / 8));
    }

    /// <summary>
    /// Picks the clash whose ways out cost most. <paramref name="rise"/> is the most that any cheapest way out costs.
    /// </summary>
    public readonly bool Pick(in Corridor corridor, out Branch branch, out double rise, ref Budget budget)
    {
        (int Outline, int Interval, double Score) best = (-1, 0, -1);
        var outlines = corridor.Outlines.All;
        var rises = Vector256<double>.Zero;
        for (int o = 0; o < outlines.Length; o++)
        {
            ulong clashing = Clashing(corridor, o);
            for (ulong rest = clashing; rest != 0;)
            {
                int p = SideScan.TakeLanes(ref rest);
                var (least, second) = TwoCheapest(corridor, outlines[o], p, ref budget);
                var lanes = SideScan.LanesOf(clashing, p);
                var scores = Vector256.ConditionalSelect(
                    lanes, least * second * Vector256.Create<double>(Surprises(corridor, o)[p..]), Vector256.Create(-1.0));
                double score = Kernels.Greatest(scores);
                rises = Vector256.MaxNative(rises, least & lanes);
                if (score > best.Score)
                {
                    uint highest = Vector256.Equals(scores, Vector256.Create(score)).ExtractMostSignificantBits();
                    best = (o, p + BitOperations.TrailingZeroCount(highest), score);
                }
            }
        }

        budget.Spend(1 + (outlines.Length / 8));
        rise = Kernels.Greatest(rises);
        branch = best.Outline < 0 ? default : Split(corridor, best.Outline, best.Interval);
        return best.Outline >= 0;
    }

    /// <summary>
    /// Branches on whether a side is the one chosen in an interval; on the cheapest side if <paramref name="side"/> is −1.
    /// </summary>
    public readonly Branch OnChoice(in Corridor corridor, int o, int p, int side = -1)
    {
        var outline = corridor.Outlines[o];
        (int Side, double Price) taken = (-1, double.PositiveInfinity);
        double otherwise = double.PositiveInfinity;
        for (int j = outline.FirstSide; j < outline.FirstSide + outline.SideCount; j++)
        {
            if ((corridor.Allowed(j) & (1UL << p)) != 0)
            {
                double price = _scan.Prices(corridor, j, p, out _)[0];
                bool take = side < 0 ? taken.Side < 0 || price < taken.Price : j == side;
                otherwise = Math.Min(otherwise, take ? taken.Price : price);
                taken = take ? (j, price) : taken;
            }
        }

        return new Branch(new Decision(Claim.Chosen, taken.Side, p), p, taken.Price, otherwise);
    }

    private readonly Span<double> Surprises(in Corridor corridor, int o) =>
        _surprises.Span[(o * (corridor.Model.Steps + Kernels.Lanes))..];

    private readonly ulong Clashing(in Corridor corridor, int o)
    {
        ulong clashing = _scanned[o] & corridor.Undecided(o);
        var outline = corridor.Outlines[o];
        for (int side = outline.FirstSide; clashing != 0 && side < outline.FirstSide + outline.SideCount; side++)
        {
            clashing &= ~(_held[side] & corridor.Allowed(side));
        }

        return clashing;
    }

    private readonly (Vector256<double> Least, Vector256<double> Second) TwoCheapest(
        in Corridor corridor, in Outline outline, int p, ref Budget budget)
    {
        Vector256<double> none = Vector256.Create(RowSet.Unbounded), least = none, second = none;
        for (int side = outline.FirstSide; side < outline.FirstSide + outline.SideCount; side++)
        {
            var lanes = SideScan.LanesOf(corridor.Allowed(side), p);
            if (lanes.ExtractMostSignificantBits() != 0)
            {
                var prices = Vector256.ConditionalSelect(lanes, _scan.Prices(corridor, side, p, out _), none);
                second = Vector256.MinNative(second, Vector256.MaxNative(least, prices));
                least = Vector256.MinNative(least, prices);
                budget.Spend(2);
            }
        }

        return (least, second);
    }

    /// <summary>
    /// Behind and front overlap the other two sides, so a choice between them would search the corners twice. While one of them
    /// is left, the branch is instead on whether the ego has passed that edge by a control point.
    /// </summary>
    private readonly Branch Split(in Corridor corridor, int o, int p)
    {
        if (o >= corridor.Rectangles || !corridor.Uses(Pruning.Disjoint))
        {
            return OnChoice(corridor, o, p);
        }

        (int Side, int Point, double Price) end = (-1, 0, double.PositiveInfinity);
        foreach (int side in (ReadOnlySpan<int>)[Outlines.NumberOf(o, Side.Behind), Outlines.NumberOf(o, Side.Front)])
        {
            ref readonly var edge = ref corridor.Outlines.SideAt(side);
            bool plain = !corridor.PaysBuffer(edge) && (edge.EndHeadway == 0 || p < corridor.Model.Steps - 1);
            if (plain && (corridor.Allowed(side) & (1UL << p)) != 0)
            {
                double price = _scan.Prices(corridor, side, p, out var dearest)[0];
                end = price < end.Price ? (side, (p * corridor.Model.Grid.Degree) + (int)dearest[0], price) : end;
            }
        }

        return end.Side < 0 ? OnChoice(corridor, o, p)
            : OnChoice(corridor, o, p, end.Side) with { Decision = new Decision(Claim.Holds, end.Side, end.Point) };
    }
}
