using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// One node of the search: the sides that each outline may still take in each interval, and the QP of the rows that follow from
/// those choices. Where one side is left, its rows hold. The rows since the root are logged, so that a node is saved as its
/// masks, its log and its active set.
/// </summary>
internal partial struct Corridor
{
    public MotionModel Model;

    /// <summary>The problem's outlines, followed by those of the road's narrowings.</summary>
    public Outlines Outlines;
    public ActiveSetQp Qp;
    public ReachableSet Reachable;
    public ClosedGates ClosedGates;

    // For each side, masks of the intervals in which it is allowed, in which it is the only side left (chosen), and in which it
    // holds with its buffer for every reachable trajectory (sure).
    private readonly Block<ulong> _allowed, _chosen, _sure;

    // For each outline, masks of the intervals in which several sides are left (undecided), and in which none of those is sure
    // (open).
    private readonly Block<ulong> _undecided, _open;
    private readonly Block<ulong> _touched;
    private readonly Block<Decision> _log;
    private int _logCount, _rectangles;
    private Pruning _rules;
    private bool _hardOnly;

    public Corridor(ref Arena arena, in ProblemSize size)
    {
        int rows = Min(size.Outlines, size.DecidedOutlines) * (size.Model.Points + size.Model.Steps + 1);
        Qp = new ActiveSetQp(ref arena, size.Model.Outputs, size.Rows + rows, size.Model.Variables + size.SoftRows);
        Reachable = new ReachableSet(ref arena, size.Model);
        ClosedGates = new ClosedGates(ref arena);
        (_allowed, _chosen, _sure) =
            (arena.Take<ulong>(size.Sides), arena.Take<ulong>(size.Sides), arena.Take<ulong>(size.Sides));
        (_undecided, _open) = (arena.Take<ulong>(size.Outlines), arena.Take<ulong>(size.Outlines));
        _touched = arena.Take<ulong>(BitSet.WordsFor(size.Outlines));
        _log = arena.Take<Decision>(rows);
    }

    /// <summary>The outlines before this index are the caller's.</summary>
    public readonly int Rectangles => _rectangles;

    /// <summary>The samples at which some rectangle's side is bound to change.</summary>
    public ulong Changes { get; private set; }

    /// <summary>A row did not fit in the QP, so this node can be neither solved nor ruled out.</summary>
    public bool Overflowed { get; private set; }

    /// <summary>Whether sides were dropped since the last <see cref="Propagate"/>.</summary>
    public readonly bool IsTouched => Touched.Next(0) >= 0;

    /// <summary>
    /// In a problem that recurs, a hash of the way from the root to this node, in terms that last from cycle to cycle. Otherwise 0.
    /// </summary>
    public ulong Lineage { get; private set; }

    /// <summary>In a problem that recurs, the time of the first sample on the clock. Seconds.</summary>
    public double Now { get; private set; }

    private readonly BitSet Touched => new(_touched.Span);

    /// <summary>Whether any side may have a buffer.</summary>
    public bool HasBuffers { get; private set; }

    public readonly bool Uses(Pruning rule) => (_rules & rule) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool PaysBuffer(in OutlineSide side) => side.Softness > 0 && !_hardOnly;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Allowed(int side) => _allowed[side];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Chosen(int side) => _chosen[side];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Sure(int side) => _sure[side];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Undecided(int outline) => _undecided[outline];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Open(int outline) => _open[outline];

    /// <summary>The row that a claim about a control point, a buffer or the last state stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Row RowOf(Decision decision)
    {
        var (side, index, claim) = decision;
        int slot = claim >= Claim.Buffered ? index + 1 : Model.Grid.Slot(index), s = Model.Position(Axis.S, slot);
        int r = Model.Position(Axis.R, slot);
        var (normalS, normalR, offset) = claim == Claim.Broken ? Outlines.Plane(side, slot).Opposite : Outlines.Plane(side, slot);
        ref readonly var wish = ref Outlines.SideAt(side);
        var (gap, headway, softness) = claim == Claim.Buffered
            ? (wish.Buffer, wish.Headway, wish.Softness * Outlines.Leniency[index])
            : claim == Claim.CanBrake ? (-wish.EndAllowance, wish.EndHeadway, 0.0) : default;
        return headway != 0 ? new Row(s, -normalS, Model.Speed(Axis.S, slot), headway, -offset - gap, softness)
            : normalS == 0 ? new Row(r, -normalR, r, 0, -offset - gap, softness)
            : normalR == 0 ? new Row(s, -normalS, s, 0, -offset - gap, softness)
            : new Row(s, -normalS, r, -normalR, -offset - gap, softness);
    }

    /// <summary>Sets up the root node. False if the limits alone rule out every trajectory, or the budget ends.</summary>
    public bool Start(in PlanningProblem problem, in SearchOptions options, ref Budget budget)
    {
        (Model, Outlines, _rectangles, _rules) =
            (problem.Model, problem.Outlines, problem.Outlines.Count, Pruning.All & ~options.Without);
        (_logCount, Changes, _hardOnly) = (0, 0, options.HardOnly);
        (Lineage, Now) = ((ulong)options.Recurrence.Key, options.Recurrence.Now);
        Descend(_hardOnly ? 1 : 0);
        bool isSoft = problem.HasSoftParts;
        (HasBuffers, _rules) = (isSoft && !_hardOnly, isSoft ? _rules : _rules & ~Pruning.QuickScan);
        ClosedGates.Clear();
        Touched.Clear();
        Qp.Start(Model.Table);
        Overflowed = !Qp.Add(problem.Rows, (int)options.Waived, withSoft: !_hardOnly);
        bool onRoad = (options.Waived & LimitKinds.Road) == 0;
        for (int slot = 0; onRoad && slot < Model.Grid.Points; slot++)
        {
            Qp.Rows.Limit(Model.Position(Axis.R, slot), problem.Road.Bounds.MinY, problem.Road.Bounds.MaxY, (int)LimitKinds.Road);
        }

        Reachable.Start(Model, Qp.Rows);
        budget.Spend(60 + (problem.RowCount / 4) + (5 * Model.Grid.Points / 2));
        if (!Reachable.Spread(ref budget) && Uses(Pruning.Reachability))
        {
            return false;
        }

        if (onRoad && (problem.Road.Count > 1 || !problem.Road[0].IsRectangle))
        {
            var (minS, maxS) = Reachable.Extent();
            budget.Spend(Narrowings.Add(ref Outlines, problem.Road, minS, maxS));
        }

        if (!Uses(Pruning.Reachability))
        {
            Reachable.Forget();
        }

        for (int o = 0; o < Outlines.Count && budget.Spend(AdmitWork(Outlines[o])); o++)
        {
            Admit(o);
        }

        return !budget.Exhausted;
    }

    /// <summary>Notes a step on the way from the root, by a number that tells it from the others.</summary>
    public void Descend(long step)
    {
        const ulong goldenRatio = 0x9E3779B97F4A7C15;
        Lineage = Lineage == 0 ? 0 : ((System.Numerics.BitOperations.RotateLeft(Lineage, 29) ^ (ulong)step) * goldenRatio) | 1;
    }

    /// <summary>Marks the current rows as the base that all later nodes share.</summary>
    public void Mark()
    {
        Qp.Rows.Mark();
        Reachable.Mark();
        _logCount = 0;
    }

    /// <summary>Only for a node that is propagated and solved.</summary>
    public readonly void Save(ref NodePages pages)
    {
        pages.Write([_logCount, Qp.Active.Count]);
        pages.Write([(Qp.Cost, Lineage)]);
        pages.Write<ulong>(_allowed.First(Outlines.SideCount));
        pages.Write<Decision>(_log.First(_logCount));
        pages.Write<ActiveRow>(Qp.Active.Rows);
        pages.Write<double>(Qp.Active.Factor);
    }

    public void Restore(ref NodePages pages, ref Budget budget)
    {
        Span<int> counts = [0, 0];
        Span<(double Cost, ulong Lineage)> node = [default];
        pages.Read(counts);
        pages.Read(node);
        Lineage = node[0].Lineage;
        Qp.Rewind();
        Reachable.Rewind();
        Touched.Clear();
        (_logCount, Qp.Active.Count, Changes, Overflowed) = (counts[0], counts[1], 0, false);
        pages.Read(_allowed.First(Outlines.SideCount));
        pages.Read(_log.First(_logCount));
        pages.Read(Qp.Active.Rows);
        pages.Read(Qp.Active.Factor);
        foreach (var decision in _log.First(_logCount))
        {
            Impose(decision);
        }

        for (int o = 0; o < Outlines.Count; o++)
        {
            Tally(o);
        }

        budget.Spend(16 + Outlines.Count + (5 * _logCount / 4));
        Qp.Resume(node[0].Cost, ref budget);
    }

    private readonly int AdmitWork(in Outline outline) =>
        outline.SideCount * (5 + (System.Numerics.BitOperations.PopCount(outline.Present) * Model.Grid.Degree / 4)) / 5;

    /// <summary>An outline's masks, by side from its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void MasksOf(in Outline outline, out ReadOnlySpan<ulong> allowed, out ReadOnlySpan<ulong> sure)
    {
        allowed = _allowed.Slice(outline.FirstSide, outline.SideCount);
        sure = _sure.Slice(outline.FirstSide, outline.SideCount);
    }

    private readonly void Admit(int o)
    {
        var outline = Outlines[o];
        for (int side = outline.FirstSide; side < outline.FirstSide + outline.SideCount; side++)
        {
            ulong allowed = Outlines.SideAt(side).Allowed & outline.Present;
            var (sure, beyond) = SideScan.AgainstReachable(this, side, allowed);
            (_allowed[side], _chosen[side], _sure[side]) = (allowed & ~beyond, 0, sure);
        }

        Touched.Add(o);
    }
}
