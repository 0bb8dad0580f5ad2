using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace RtPlanner;

/// <summary>
/// Branch and bound over the sides of the obstacles. A node solves the QP of the sides decided so far, which bounds everything
/// below it. If its trajectory hits nothing and its gates stay open, it is a plan; otherwise it branches in two. The search dives
/// into the cheaper branch until it ends, then takes up the waiting branch with the least bound.
/// </summary>
internal struct ManeuverSearch(ref Arena arena, in ProblemSize size)
{
    /// <summary>A plan must be better by this share of the cost to count as better; it is the rounding of the QP.</summary>
    private const double CostTolerance = 1e-9;

    /// <summary>A probe is given up after this many nodes without a plan, and goes on for a quarter as many with one.</summary>
    private const int ProbeNodes = 128;

    /// <summary>After this many nodes without a plan the search probes for one that keeps its sides. Most scenes end sooner.</summary>
    private const int PatientNodes = 24;

    private readonly Clashes _clashes = new(ref arena, size);
    private readonly Block<double> _outputs = arena.Take<double>(Kernels.Padded(size.Model.Outputs));
    private readonly Block<ulong> _signatures = arena.Take<ulong>(size.Model.Steps * Signature.WordsFor(size.Rectangles));
    private readonly Conflicts _conflicts = new(ref arena, size.Rectangles);
    private Corridor _corridor = new(ref arena, size);
    private Gates _gates = new(ref arena, size);
    private OpenNodes _open = new(ref arena, size.NodeBytes);
    private SearchResult _result;
    private SearchOrder _order;
    private int _planRectangles;
    private bool _anyPlan, _keepsPlans;

    // A node must be cheaper than the cut-off. The bound is the current node's; lost is the least bound of any node given up.
    private double _cutOff, _bound, _lost;

    private enum Visit
    {
        Pruned,
        Branched,
        Stopped,
    }

    /// <summary>The model's outputs along the last plan that was found.</summary>
    public readonly ReadOnlySpan<double> Outputs => _outputs.Span;

    /// <summary>The sides of the last plan, for as long as the problem's model and outlines are the same.</summary>
    [UnscopedRef]
    public readonly Maneuver Maneuver => new(in _corridor.Model, in _corridor.Outlines, _planRectangles, Outputs, _signatures.Span);

    /// <summary>The most that waiting nodes have ever taken.</summary>
    public readonly long PeakNodeBytes => _open.Pages.PeakBytes;

    private readonly bool HasPlan => _result.Cost < double.PositiveInfinity;

    private readonly bool IsSatisfied => _anyPlan && HasPlan;

    /// <summary>The most work that a search does once its budget is exhausted: one pass over a node. Leave room for it.</summary>
    public static long MostOverrun(int outlines, int points) => 200 + ((outlines + 8) * (points + 8) / 2);

    public SearchResult Solve(in PlanningProblem problem, in SearchOptions options, ref Budget budget) =>
        Run(problem, options, keepsPlans: true, ref budget);

    /// <summary>
    /// For a problem that has no plan: writes the ids of a few obstacles that have none together with <paramref name="limits"/>,
    /// and returns how many fit. With enough budget, none of them can be left out.
    /// </summary>
    public int FindConflict(in PlanningProblem problem, Span<int> ids, out LimitKinds limits, ref Budget budget) =>
        _conflicts.Find(ref this, problem, ids, out limits, ref budget);

    /// <summary>Whether a problem is proved to have no plan without some kinds of limit. The last plan stays as it is.</summary>
    public bool RulesOut(in PlanningProblem problem, LimitKinds waived, ref Budget budget) =>
        Run(problem, new SearchOptions { AnyPlan = true, Waived = waived }, keepsPlans: false, ref budget).Status == SearchStatus.Infeasible;

    private SearchResult Run(in PlanningProblem problem, in SearchOptions options, bool keepsPlans, ref Budget budget)
    {
        (_order, _anyPlan, _keepsPlans) = (options.Order, options.AnyPlan, keepsPlans);
        (_cutOff, _lost, _bound) = (double.PositiveInfinity, double.PositiveInfinity, problem.Model.Table.FreeCost);
        _result = SearchResult.Unknown(_bound);
        if (budget.Exhausted)
        {
            return _result;
        }

        _open.Clear();
        _gates.Start(problem, (options.Waived & LimitKinds.Margin) == 0 ? problem.MinMargin : 0);
        var root = _corridor.Start(problem, options, ref budget) ? Relax(ref budget) : budget.Exhausted ? Visit.Stopped : Visit.Pruned;
        bool finished = root == Visit.Pruned || (root == Visit.Branched && SearchTree(options, ref budget));
        double unproved = finished ? _lost : Math.Min(_lost, Math.Min(_bound, _open.LeastBound));
        bool proved = unproved >= _cutOff;
        _result.Status = HasPlan ? (proved ? SearchStatus.Optimal : SearchStatus.Feasible)
            : proved ? SearchStatus.Infeasible : finished ? SearchStatus.PoolFull : SearchStatus.Timeout;
        _result.LowerBound = Math.Min(_result.Cost, Math.Min(unproved, _cutOff));
        (_result.Pivots, _result.GateTests) = (_corridor.Qp.Pivots, _gates.Tests);
        return _result;
    }

    /// <summary>Searches the whole tree below the root, after trying for a plan early. False if it stops before the end.</summary>
    private bool SearchTree(in SearchOptions options, ref Budget budget)
    {
        _corridor.Mark();
        _clashes.Start(_corridor);
        var (root, rootBound) = (_open.Pages.Save(_corridor, ref budget), _bound);
        if (root != NodePages.None && !options.Guess.IsEmpty)
        {
            Guess.Follow(_corridor, options.Guess, ref budget);
            Probe(ref budget);
            _cutOff -= HasPlan ? options.SwitchCost + (options.SwitchShare * Math.Abs(_result.Cost)) : 0;
            _open.Pages.Restore(root, ref _corridor, ref budget);
            _bound = rootBound;
        }

        for (long patience = _result.Nodes + PatientNodes; !IsSatisfied && Dive(ref budget);)
        {
            if (!HasPlan && _result.Nodes > patience && root != NodePages.None)
            {
                _open.Pages.Restore(root, ref _corridor, ref budget);
                _bound = rootBound;
                Guess.KeepSides(_corridor);
                Probe(ref budget);
                patience = long.MaxValue;
            }

            if (!_open.Pop(ref _corridor, _cutOff, out _bound, ref budget))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Searches a narrowed corridor for a while, depth first. It may find plans, but proves nothing.</summary>
    private void Probe(ref Budget budget)
    {
        var (lost, first) = (_lost, _result.Nodes);
        _open.BeginProbe();
        while (Dive(ref budget) && !IsSatisfied && _result.Nodes - first < (HasPlan ? ProbeNodes / 4 : ProbeNodes)
            && _open.Pop(ref _corridor, _cutOff, out _bound, ref budget))
        {
        }

        _open.EndProbe();
        _lost = lost;
    }

    /// <summary>Takes the cheaper branch from the current node down, until there is none. False if the budget ends first.</summary>
    private bool Dive(ref Budget budget)
    {
        _result.Nodes++;
        var visit = Examine(out var branch, ref budget);
        while (visit == Visit.Branched)
        {
            var (taken, cost, cutOff) = (branch.CheaperFirst, _corridor.Qp.Cost, _cutOff);
            if (!Descend(taken, ref budget))
            {
                return true;
            }

            _result.Nodes++;
            visit = Examine(out branch, ref budget);

            // A node that ends without lowering the cut-off has cost at least that much.
            _clashes.Learn(_corridor, taken, (visit == Visit.Branched || _cutOff < cutOff ? _corridor.Qp.Cost : cutOff) - cost);
        }

        return visit != Visit.Stopped;
    }

    /// <summary>Leaves the dearer branch waiting, and takes the cheaper. False if that is too dear as well.</summary>
    private bool Descend(in Branch branch, ref Budget budget)
    {
        double cost = _corridor.Qp.Cost, other = Math.Max(_bound, cost + branch.OtherRise);
        if (other < _cutOff && !_open.Push(_corridor, branch.Decision.Negation, other, ref budget))
        {
            _lost = Math.Min(_lost, other);
        }

        _bound = Math.Max(_bound, cost + branch.Rise);
        _corridor.Apply(branch.Decision);
        return _bound < _cutOff;
    }

    /// <summary>Propagates and solves the current node. It counts as branched if it is still alive.</summary>
    private Visit Relax(ref Budget budget)
    {
        var status = _corridor.Propagate(ref budget) ? _corridor.Qp.Solve(_cutOff, ref budget)
            : budget.Exhausted ? QpStatus.OutOfBudget : _corridor.Overflowed ? QpStatus.Stalled : QpStatus.Infeasible;
        _lost = status == QpStatus.Stalled ? Math.Min(_lost, _bound) : _lost;
        _bound = status == QpStatus.Optimal ? Math.Max(_bound, _corridor.Qp.Cost) : _bound;
        return status == QpStatus.Optimal ? Visit.Branched : status == QpStatus.OutOfBudget ? Visit.Stopped : Visit.Pruned;
    }

    /// <summary>Each round drops a side, learns a closed gate or widens the scan, so there are only so many.</summary>
    private Visit Examine(out Branch branch, ref Budget budget)
    {
        branch = default;
        bool full = false;
        for (long scannedAt = -1; ;)
        {
            var visit = Relax(ref budget);
            if (visit != Visit.Branched)
            {
                return visit;
            }

            if (scannedAt != _corridor.Qp.Pivots)
            {
                (full, scannedAt) = (false, _corridor.Qp.Pivots);
                if (Scan(full, ref budget))
                {
                    continue;
                }
            }

            bool clashes = _clashes.Pick(_corridor, out branch, out double rise, ref budget);
            if (!clashes && !full)
            {
                if (Scan(full = true, ref budget))
                {
                    continue;
                }

                clashes = _clashes.Pick(_corridor, out branch, out rise, ref budget);
            }

            if (clashes)
            {
                _bound = Math.Max(_bound, _corridor.Qp.Cost + rise);
                return _order == SearchOrder.Graph ? Walk(ref branch, ref budget) : Visit.Branched;
            }

            _gates.Name(_corridor, _clashes, ref budget);
            int closed = _gates.FirstClosed(_corridor.Outlines, _corridor.Rectangles, ref budget);
            if (closed < 0)
            {
                return Accept(ref budget) ? Visit.Pruned : Visit.Stopped;
            }

            _gates.Sharpen(_corridor, closed, ref budget);
            if (!_gates.Learn(ref _corridor, ref budget))
            {
                if (!_gates.FindUndecided(_corridor, closed, out var choice))
                {
                    return Visit.Pruned;
                }

                branch = _clashes.OnChoice(_corridor, _corridor.Outlines.SideAt(choice.Side).Owner, choice.Index, choice.Side);
                return _order == SearchOrder.Graph ? Walk(ref branch, ref budget) : Visit.Branched;
            }
        }
    }

    /// <summary>Returns whether it dropped a side.</summary>
    private readonly bool Scan(bool full, ref Budget budget)
    {
        _clashes.Scan(_corridor, _corridor.Uses(Pruning.Price) ? _cutOff - _corridor.Qp.Cost : double.PositiveInfinity, full, ref budget);
        return _corridor.IsTouched;
    }

    /// <summary>The paper's order: checks the edges of the path so far, and branches on the next vertex instead.</summary>
    private Visit Walk(ref Branch branch, ref Budget budget)
    {
        (int Outline, int Interval) next = (-1, _corridor.Model.Steps);
        for (int o = 0; o < _corridor.Outlines.Count; o++)
        {
            int p = BitOperations.TrailingZeroCount(_corridor.Undecided(o));
            next = p < next.Interval ? (o, p) : next;
        }

        branch = _clashes.OnChoice(_corridor, next.Outline, next.Interval);
        _gates.NameChosen(_corridor, (1UL << next.Interval) - 1);
        return _gates.FirstClosed(_corridor.Outlines, _corridor.Rectangles, ref budget) < 0 ? Visit.Branched : Visit.Pruned;
    }

    /// <summary>Keeps the current node as the best plan. False if the budget ended before its gates were all tested.</summary>
    private bool Accept(ref Budget budget)
    {
        ref readonly var outlines = ref _corridor.Outlines;
        var gate = _keepsPlans ? _gates.Measure(outlines, _corridor.Rectangles, _corridor.Model.Times, ref budget) : TightestGate.None;
        if (budget.Exhausted)
        {
            return false;
        }

        budget.Spend(_corridor.Model.Steps);
        if (!_corridor.Model.Explains(_corridor.Qp.Outputs, Reach.Tolerance))
        {
            _lost = Math.Min(_lost, _bound);
            return true;
        }

        double cost = _corridor.Qp.Cost;
        _cutOff = cost - (CostTolerance * (1 + Math.Abs(cost)));
        (_result.Cost, _result.Margin, _result.GateSample) = (cost, gate.Margin, gate.Sample);
        (_result.GateObstacle, _result.GateCloser) = (gate.Mover < 0 ? -1 : outlines[gate.Mover].Id, gate.Closer < 0 ? -1 : outlines[gate.Closer].Id);
        _open.Drop(_cutOff, ref budget);
        if (_keepsPlans)
        {
            _planRectangles = _corridor.Rectangles;
            _corridor.Qp.Outputs.CopyTo(_outputs.Span);
            Maneuver.Write(_gates, _signatures.Span, _planRectangles, _corridor.Model.Steps);
            budget.Spend(4 + (_planRectangles * _corridor.Model.Steps / 8));
        }

        return true;
    }
}
