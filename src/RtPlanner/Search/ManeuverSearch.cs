using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Branch and bound over the sides of the obstacles. A node solves the QP of the sides decided so far, which bounds everything
/// below it. If its trajectory hits nothing and its gates stay open, it is a plan; otherwise it branches in two. The search dives
/// into the cheaper branch until it ends, then takes up the waiting branch with the least bound.
/// </summary>
internal partial struct ManeuverSearch(ref Arena arena, in ProblemSize size)
{
    /// <summary>A plan must be better by this share of the cost to count as better; it is the rounding of the QP.</summary>
    private const double CostTolerance = 1e-9;

    /// <summary>
    /// A probe (a short search of a narrowed tree) ends after this many nodes without a plan, or after a quarter as many once it
    /// has one.
    /// </summary>
    private const int ProbeNodes = 128;

    /// <summary>
    /// After this many nodes without a plan the search probes for one that keeps its sides. Most scenes end sooner.
    /// </summary>
    private const int PatientNodes = 24;

    /// <summary>Among the plans of the guessed maneuver, this share of the switching gain makes one better than another.</summary>
    private const double PolishShare = 0.05;

    /// <summary>
    /// A search that is repeated in every cycle ends a probe that has a plan after so many nodes, and goes on next time.
    /// </summary>
    private const int PolishNodes = 10;

    private readonly Violations _violations = new(ref arena, size);
    private readonly Block<double> _outputs = arena.Take<double>(Kernels.Padded(size.Model.Outputs));
    private readonly Block<ulong> _signatures = arena.Take<ulong>(size.Model.Steps * Signature.WordsFor(size.Rectangles));
    private readonly Block<double> _guess = arena.Take<double>(Kernels.Padded(size.Model.Outputs) + Kernels.Lanes);
    private readonly Block<ulong> _changes = arena.Take<ulong>(size.Rectangles);
    private readonly Block<FrenetPoint> _hardPlan = arena.Take<FrenetPoint>(size.Model.Points);
    private readonly Conflicts _conflicts = new(ref arena, size.Rectangles);
    private readonly ActiveSetMemory _memory = new(ref arena, size);
    private Corridor _corridor = new(ref arena, size);
    private Gates _gates = new(ref arena, size);
    private OpenNodes _open = new(ref arena, size.NodeBytes);
    private SearchResult _result;
    private SearchOrder _order;

    /// <summary>By how much a plan must be better than the last to count: a cost, and a share of the last one's.</summary>
    private (double Cost, double Share) _gain;
    private int _planRectangles;
    private bool _anyPlan, _keepsPlans, _guessHeld;

    // A node must be cheaper than the cut-off. The bound is the current node's lower bound. Lost is the least lower bound of any
    // node that was abandoned without a proof.
    private double _cutOff, _bound, _lost;

    /// <summary>
    /// The last scan of the current node: the QP's count of pivots then, which tells whether it has moved since.
    /// </summary>
    private (long Pivots, bool Full) _scanned;

    /// <summary>The saved root and its cost.</summary>
    private (int Page, double Bound) _root;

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
    public readonly Maneuver Maneuver =>
        new(in _corridor.Model, in _corridor.Outlines, _planRectangles, Outputs, _signatures.Span, _changes.Span);

    /// <summary>The most that waiting nodes have ever taken.</summary>
    public readonly long PeakNodeBytes => _open.Pages.PeakBytes;

    /// <summary>Whether the last search has a plan, and has yet to look for a better maneuver.</summary>
    public bool IsPaused { get; private set; }

    /// <summary>Whether the last search ran to its end.</summary>
    public readonly bool HasFinished => _result.Status is SearchStatus.Optimal or SearchStatus.Infeasible;

    /// <summary>Whether the time margin has ruled anything out in the last search.</summary>
    public readonly bool MarginMattered => _gates.AnyClosed;

    private readonly bool HasPlan => _result.Cost < double.PositiveInfinity;

    private readonly bool IsSatisfied => _anyPlan && HasPlan;

    /// <summary>The most work that a search does once its budget is exhausted: one pass over a node. Leave room for it.</summary>
    public static long MostOverrun(int outlines, int points) => 200 + ((outlines + 8) * (points + 8) * 2 / 3);

    public SearchResult Solve(in PlanningProblem problem, in SearchOptions options, ref Budget budget) =>
        problem.HasSoftParts ? SolveSoft(problem, options, ref budget) : Run(problem, options, keepsPlans: true, ref budget);

    /// <summary>Ends a search that has paused. Its problem must not have changed.</summary>
    public SearchResult Resume(ref Budget budget)
    {
        budget.Enter(Stage.Search);
        IsPaused = false;
        return budget.Exhausted ? _result : Conclude(Prove(reopens: true, ref budget));
    }

    /// <summary>
    /// For a problem that has no plan: writes the ids of a few obstacles that have none together with <paramref name="limits"/>,
    /// and returns how many fit. With enough budget, none of them can be left out.
    /// So many <paramref name="suspects"/>, at the start of the ids, are tried first.
    /// </summary>
    public int FindConflict(in PlanningProblem problem, Span<int> ids, int suspects, out LimitKinds limits, ref Budget budget) =>
        _conflicts.Find(ref this, problem, ids, suspects, out limits, ref budget);

    /// <summary>Whether a problem is proved to have no plan without some kinds of limit. The last plan stays as it is.</summary>
    public bool RulesOut(in PlanningProblem problem, LimitKinds waived, ref Budget budget)
    {
        var options = new SearchOptions { AnyPlan = true, HardOnly = true, Waived = waived };
        return Run(problem, options, keepsPlans: false, ref budget).Status == SearchStatus.Infeasible;
    }

    private SearchResult Run(in PlanningProblem problem, in SearchOptions options, bool keepsPlans, ref Budget budget)
    {
        budget.Enter(Stage.Search);
        (_order, _anyPlan, _keepsPlans, _guessHeld, IsPaused) = (options.Order, options.AnyPlan, keepsPlans, false, false);
        (_cutOff, _lost, _bound) = (double.PositiveInfinity, double.PositiveInfinity, problem.Model.Table.FreeCost);
        (_result, _gain) = (SearchResult.Unknown(_bound), GainOf(options, PolishShare));
        if (budget.Exhausted)
        {
            return _result;
        }

        _open.Clear();
        _gates.Start(problem, (options.Waived & LimitKinds.Margin) == 0 ? problem.MinMargin : 0);
        var root = StartRoot(problem, options, ref budget);
        return Conclude(root == Visit.Pruned || (root == Visit.Branched && SearchTree(options, ref budget)));
    }

    /// <summary>Sets the result. The search has <paramref name="finished"/> if no node is left to examine.</summary>
    private SearchResult Conclude(bool finished)
    {
        double unproved = finished ? _lost : Math.Min(_lost, Math.Min(_bound, _open.LeastBound));
        bool proved = unproved >= _cutOff;
        _result.Status = HasPlan ? (proved ? SearchStatus.Optimal : SearchStatus.Feasible)
            : proved ? SearchStatus.Infeasible : finished ? SearchStatus.PoolFull : SearchStatus.Timeout;
        _result.LowerBound = Math.Min(_result.Cost, Math.Min(unproved, _cutOff));
        (_result.Pivots, _result.GateTests) = (_corridor.Qp.Pivots, _gates.Tests);
        return _result;
    }

    private Visit StartRoot(in PlanningProblem problem, in SearchOptions options, ref Budget budget)
    {
        if (!_corridor.Start(problem, options, ref budget))
        {
            return budget.Exhausted ? Visit.Stopped : Visit.Pruned;
        }

        _violations.Start(_corridor);
        var visit = Relax(ref budget);
        Remember(pivotsBefore: 0, ref budget);
        return visit;
    }

    /// <summary>Keeps the active set of a node that took some work. Even that of an unfinished QP saves steps next time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Remember(long pivotsBefore, ref Budget budget)
    {
        if (_corridor.Lineage != 0
            && Min(_corridor.Qp.Pivots - pivotsBefore, _corridor.Qp.Active.Count) >= ActiveSetQp.LeastNewHints)
        {
            _memory.Remember(_corridor, ref budget);
        }
    }

    /// <summary>
    /// Tries for a plan early, and then searches the whole tree below the root. False if it stops before the end.
    /// </summary>
    private bool SearchTree(in SearchOptions options, ref Budget budget)
    {
        _corridor.Mark();
        _root = (_open.Pages.Save(_corridor, ref budget), _bound);
        bool isSaved = _root.Page != NodePages.None, hasProbed = false;
        if (isSaved && options.HasHardPlan && _corridor.Lineage == 0 && _corridor.Qp.Active.Count > _corridor.Model.Table.Variables)
        {
            // With more active rows than variables each node is expensive, so the quickest plan is one QP on the known sides.
            Guess.Pin(_corridor, Maneuver, ref budget);
            Probe(ref budget);
            Reopen(ref budget);
        }

        if (isSaved && !options.Guess.IsEmpty)
        {
            Guess.Follow(_corridor, options, _guess.Span, ref budget);
            _corridor.Descend(-1);
            Probe(ref budget);
            _cutOff = HasPlan ? Min(_cutOff, Beating(_result.Cost, (options.SwitchCost, options.SwitchShare))) : _cutOff;
            (_bound, hasProbed, _guessHeld) = (_root.Bound, true, HasPlan);
        }

        _gain = GainOf(options, 1);
        IsPaused = options.Pauses && HasPlan && _bound < _cutOff;
        return !IsPaused && (HasPlan || !options.NeedsGuess) && Prove(reopens: hasProbed, ref budget);
    }

    /// <summary>Searches the whole tree below the root. False if it stops before the end.</summary>
    private bool Prove(bool reopens, ref Budget budget)
    {
        if (_root.Bound >= _cutOff || IsSatisfied)
        {
            return _root.Bound >= _cutOff;
        }

        if (reopens)
        {
            Reopen(ref budget);
        }

        for (long patience = _result.Nodes + PatientNodes; !IsSatisfied && Dive(ref budget);)
        {
            if (!HasPlan && _result.Nodes > patience && _root.Page != NodePages.None)
            {
                Reopen(ref budget);
                Guess.KeepSides(_corridor);
                _corridor.Descend(-2);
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

    private static (double Cost, double Share) GainOf(in SearchOptions options, double part) =>
        options.AlwaysSticks ? (part * options.SwitchCost, part * options.SwitchShare) : default;

    /// <summary>The cost under which a plan beats another.</summary>
    private static double Beating(double cost, (double Cost, double Share) gain) =>
        cost - (CostTolerance + gain.Cost) - ((CostTolerance + gain.Share) * Math.Abs(cost));

    private void Reopen(ref Budget budget)
    {
        _open.Pages.Restore(_root.Page, ref _corridor, ref budget);
        _bound = _root.Bound;
    }

    /// <summary>Searches a narrowed corridor for a while, depth first. It may find plans, but proves nothing.</summary>
    private void Probe(ref Budget budget)
    {
        var (lost, first) = (_lost, _result.Nodes);
        _open.BeginProbe();
        for (bool more = true; more && Dive(ref budget);)
        {
            more = !IsSatisfied && _result.Nodes - first < (!HasPlan ? ProbeNodes : _gain == default ? ProbeNodes / 4 : PolishNodes)
                && _open.Pop(ref _corridor, _cutOff, out _bound, ref budget);
        }

        _open.EndProbe();
        _lost = lost;
    }

    /// <summary>
    /// Takes the cheaper branch from the current node down, until there is none. False if the budget ends first.
    /// </summary>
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
            bool solved = visit == Visit.Branched || _cutOff < cutOff;
            _violations.Learn(_corridor, taken, (solved ? _corridor.Qp.Cost : cutOff) - cost);
        }

        return visit != Visit.Stopped;
    }

    /// <summary>Queues the more expensive branch and takes the cheaper one. False if that one is above the cut-off too.</summary>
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
}
