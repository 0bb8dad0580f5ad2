using System.Numerics;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// Finds the violations of a node and picks one to branch on. A violation is an interval in which the node's trajectory is on
/// none of an outline's sides, or only on sides whose buffer cost is not yet in the QP.
/// </summary>
internal struct Violations(ref Arena arena, in ProblemSize size)
{
    /// <summary>The largest pseudo-cost. An infeasible branch counts as costing this many times its price.</summary>
    private const double MostPseudoCost = 1e3;

    private readonly SideScan _scan = new(ref arena, size);

    // By side, the intervals in which it holds at no cost; by outline, the intervals for which that is known.
    private readonly Block<ulong> _held = arena.Take<ulong>(size.Sides);
    private readonly Block<ulong> _scanned = arena.Take<ulong>(size.Outlines);

    // By outline and interval: the recent ratio of a branch's true rise in cost to its price. The price is only a lower bound,
    // because it ignores the other rows.
    private readonly Block<double> _pseudoCosts = arena.Take<double>(size.Outlines * (size.Model.Steps + Kernels.Lanes));

    public readonly void Start(in Corridor root)
    {
        _scan.Start(root);
        _held.First(root.Outlines.SideCount).Fill(ulong.MaxValue);
        _pseudoCosts.First(root.Outlines.Count * (root.Model.Steps + Kernels.Lanes)).Fill(1);
    }

    /// <summary>
    /// Updates a pseudo-cost from the rise in cost after a branch, so that expensive violations are branched on first.
    /// </summary>
    public readonly void Learn(in Corridor corridor, in Branch taken, double rise)
    {
        ref double pseudoCost = ref PseudoCosts(corridor, corridor.Outlines.SideAt(taken.Decision.Side).Owner)[taken.Interval];
        pseudoCost = (pseudoCost + (taken.Rise > 0 ? Clamp(rise / taken.Rise, 1, MostPseudoCost) : pseudoCost)) / 2;
    }

    /// <summary>
    /// After a full scan: the intervals in which the trajectory may be said to be on a side, at the node's cost.
    /// </summary>
    public readonly ulong Usable(in Corridor corridor, int side) =>
        (_held[side] & corridor.Allowed(side)) | corridor.Chosen(side);

    /// <summary>
    /// Tests the sides, and drops those that are unreachable or would raise the cost by more than <paramref name="room"/>. Unless
    /// the scan is <paramref name="full"/>, it skips the intervals in which a side holds for every trajectory.
    /// </summary>
    public readonly void Scan(in Corridor corridor, double room, bool full, ref Budget budget)
    {
        var outlines = corridor.Outlines.All;
        int work = outlines.Length;
        for (int o = 0; o < outlines.Length; o++)
        {
            if (full && corridor.Uses(Pruning.QuickScan) && o < corridor.Rectangles && StaysBeside(corridor, o))
            {
                work += 4;
                continue;
            }

            ulong wanted = _scanned[o] = full ? corridor.Undecided(o) : corridor.Open(o);
            if (wanted == 0 || (corridor.Uses(Pruning.QuickScan) && StillHolds(corridor, outlines[o], wanted, full, ref work)))
            {
                continue;
            }

            for (int side = outlines[o].FirstSide, end = side + outlines[o].SideCount; side < end; side++)
            {
                ulong intervals = wanted & corridor.Allowed(side) & ~corridor.Sure(side);
                var (held, hopeless) = intervals == 0 ? default : _scan.Test(corridor, side, intervals, room);
                _held[side] = held | corridor.Sure(side);
                corridor.Forbid(side, hopeless);
                work += intervals == 0 ? 1 : 8 + (2 * BitOperations.PopCount(intervals));
            }
        }

        budget.Spend(2 + (work / 5));
    }

    /// <summary>
    /// Whether the scan before has shown the trajectory to be on one flank of a rectangle throughout. The gates then name that
    /// side, so the others need no test.
    /// </summary>
    private readonly bool StaysBeside(in Corridor corridor, int o)
    {
        var held = _held.Slice(Outlines.NumberOf(o, Side.Front), Outlines.RectangleSides);
        for (int j = 0; j < held.Length; j++)
        {
            held[j] = (held[j] & _scanned[o]) | corridor.Sure(Outlines.NumberOf(o, (Side)j));
        }

        ulong present = corridor.Outlines[o].Present;
        return (present & ~Usable(corridor, Outlines.NumberOf(o, Side.Left))) == 0
            || (present & ~Usable(corridor, Outlines.NumberOf(o, Side.Right))) == 0;
    }

    /// <summary>
    /// Whether the trajectory is clear of an outline on the sides that held at the last scan, as it most often is. A full scan
    /// tries every side, since the gates choose among those that hold.
    /// </summary>
    private readonly bool StillHolds(in Corridor corridor, in Outline outline, ulong wanted, bool full, ref int work)
    {
        ulong rest = wanted;
        corridor.MasksOf(outline, out var allowed, out var sure);
        var held = _held.Slice(outline.FirstSide, allowed.Length);
        for (int j = 0; j < allowed.Length; j++)
        {
            ulong intervals = (full ? wanted : rest & held[j]) & allowed[j] & ~sure[j], holds = (held[j] & ~wanted) | sure[j];
            if (intervals != 0)
            {
                holds |= SideScan.Holds(corridor, corridor.Qp.Outputs, outline.FirstSide + j, intervals, 0);
                work += 5 + (3 * BitOperations.PopCount(intervals) / 4);
            }

            (held[j], rest) = (holds, rest & ~(holds & allowed[j]));
        }

        work += 2 + allowed.Length;
        return rest == 0;
    }

    /// <summary>
    /// Picks the violation whose two cheapest sides have the greatest product of prices, scaled by its pseudo-cost.
    /// <paramref name="rise"/> is a lower bound on what removing all violations adds to the cost.
    /// </summary>
    public readonly bool Pick(in Corridor corridor, out Branch branch, out double rise, ref Budget budget)
    {
        (int Outline, int Interval, double Score) best = (-1, 0, -1);
        var outlines = corridor.Outlines.All;
        var rises = Vector256<double>.Zero;
        for (int o = 0; o < outlines.Length; o++)
        {
            ulong violated = ViolatedIntervals(corridor, o);
            for (ulong rest = violated; rest != 0;)
            {
                int p = SideScan.TakeLanes(ref rest);
                var (least, second) = TwoCheapest(corridor, outlines[o], p, ref budget);
                var lanes = SideScan.LanesOf(violated, p);
                var scores = Vector256.ConditionalSelect(
                    lanes, least * second * Vector256.Create<double>(PseudoCosts(corridor, o)[p..]), Vector256.Create(-1.0));
                double score = Kernels.Greatest(scores);
                rises = Vector256.MaxNative(rises, least & lanes);
                if (score > best.Score)
                {
                    uint highest = Kernels.Bits(Vector256.Equals(scores, Vector256.Create(score)));
                    best = (o, p + BitOperations.TrailingZeroCount(highest), score);
                }
            }
        }

        budget.Spend(5 + (outlines.Length / 2));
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
                otherwise = Min(otherwise, take ? taken.Price : price);
                taken = take ? (j, price) : taken;
            }
        }

        return new Branch(new Decision(Claim.Chosen, taken.Side, p), p, taken.Price, otherwise);
    }

    private readonly Span<double> PseudoCosts(in Corridor corridor, int o) =>
        _pseudoCosts.Span[(o * (corridor.Model.Steps + Kernels.Lanes))..];

    private readonly ulong ViolatedIntervals(in Corridor corridor, int o)
    {
        ulong violated = _scanned[o] & corridor.Undecided(o);
        var outline = corridor.Outlines[o];
        for (int side = outline.FirstSide; violated != 0 && side < outline.FirstSide + outline.SideCount; side++)
        {
            violated &= ~(_held[side] & corridor.Allowed(side));
        }

        return violated;
    }

    private readonly (Vector256<double> Least, Vector256<double> Second) TwoCheapest(
        in Corridor corridor, in Outline outline, int p, ref Budget budget)
    {
        Vector256<double> none = Vector256.Create(RowSet.Unbounded), least = none, second = none;
        for (int side = outline.FirstSide; side < outline.FirstSide + outline.SideCount; side++)
        {
            var lanes = SideScan.LanesOf(corridor.Allowed(side), p);
            if ((corridor.Allowed(side) >> p & SideScan.LaneMask) != 0)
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
                double price = _scan.Prices(corridor, side, p, out var costliest)[0];
                end = price < end.Price ? (side, (p * corridor.Model.Grid.Degree) + (int)costliest[0], price) : end;
            }
        }

        return end.Side < 0 ? OnChoice(corridor, o, p)
            : OnChoice(corridor, o, p, end.Side) with { Decision = new Decision(Claim.Holds, end.Side, end.Point) };
    }
}
