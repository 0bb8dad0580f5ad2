using System.Numerics;

namespace RtPlanner;

// What is done at one node.
internal partial struct ManeuverSearch
{
    /// <summary>Solves a node and decides whether to prune it or branch.</summary>
    private Visit Examine(out Branch branch, ref Budget budget)
    {
        long pivots = _corridor.Qp.Pivots;
        budget.Spend(5);
        var visit = Decide(out branch, ref budget);
        Remember(pivots, ref budget);
        return visit;
    }

    /// <summary>The loop ends, because each round drops a side, learns a closed gate or widens the scan.</summary>
    private Visit Decide(out Branch branch, ref Budget budget)
    {
        branch = default;
        _scanned = (-1, false);
        while (true)
        {
            var visit = Relax(ref budget);
            if (visit != Visit.Branched)
            {
                return visit;
            }

            if (_scanned.Pivots != _corridor.Qp.Pivots && Scan(full: false, ref budget))
            {
                continue;
            }

            bool violated = _violations.Pick(_corridor, out branch, out double rise, ref budget);
            if (!violated && !_scanned.Full)
            {
                if (Scan(full: true, ref budget))
                {
                    continue;
                }

                violated = _violations.Pick(_corridor, out branch, out rise, ref budget);
            }

            _bound = Math.Max(_bound, _corridor.Qp.Cost + rise);
            if ((violated ? Visit.Branched : PassGates(ref branch, ref budget)) is { } outcome)
            {
                return budget.Exhausted && outcome == Visit.Branched ? Visit.Stopped
                    : outcome == Visit.Branched && _order == SearchOrder.Graph ? Walk(ref branch, ref budget) : outcome;
            }
        }
    }

    /// <summary>Propagates and solves the current node. It counts as branched if it is still alive.</summary>
    private Visit Relax(ref Budget budget)
    {
        bool alive = _corridor.Propagate(ref budget);

        // Soft rows make the QP expensive, so sides are first ruled out with the new reachable set and the last optimum.
        bool early = _corridor.Uses(Pruning.EarlyScan) && _corridor.Qp.Rows.HasSoft;
        while (alive && early && !_corridor.Qp.Rows.AllHold && !budget.Exhausted && Scan(full: false, ref budget))
        {
            alive = _corridor.Propagate(ref budget);
        }

        var hints = alive && _corridor.Lineage != 0 && !_corridor.Qp.Rows.AllHold ? _memory.Recall(_corridor, ref budget) : default;
        var status = alive ? _corridor.Qp.Solve(_cutOff, hints, ref budget)
            : budget.Exhausted ? QpStatus.OutOfBudget : _corridor.Overflowed ? QpStatus.Stalled : QpStatus.Infeasible;
        _lost = status == QpStatus.Stalled ? Math.Min(_lost, _bound) : _lost;
        _bound = status == QpStatus.Optimal ? Math.Max(_bound, _corridor.Qp.Cost) : _bound;
        return status == QpStatus.Optimal ? Visit.Branched : status == QpStatus.OutOfBudget ? Visit.Stopped : Visit.Pruned;
    }

    /// <summary>Returns whether to go round again: a side was dropped, or the budget has ended.</summary>
    private bool Scan(bool full, ref Budget budget)
    {
        _scanned = (_corridor.Qp.Pivots, full);
        _violations.Scan(
            _corridor, _corridor.Uses(Pruning.Price) ? _cutOff - _corridor.Qp.Cost : double.PositiveInfinity, full, ref budget);
        return _corridor.IsTouched || budget.Exhausted;
    }

    /// <summary>
    /// Tests the gates of a collision-free trajectory. Returns null if a closed gate was learned, in which case the node must be
    /// examined again.
    /// </summary>
    private Visit? PassGates(ref Branch branch, ref Budget budget)
    {
        _gates.Name(_corridor, _violations, ref budget);
        int closed = _gates.FirstClosed(_corridor.Outlines, _corridor.Rectangles, ref budget);
        if (closed < 0)
        {
            return Accept(ref budget) ? Visit.Pruned : Visit.Stopped;
        }

        _gates.Sharpen(_corridor, closed, ref budget);
        if (budget.Exhausted)
        {
            return Visit.Stopped;
        }

        if (_gates.Learn(ref _corridor, ref budget))
        {
            return null;
        }

        if (!_gates.FindUndecided(_corridor, closed, out var choice))
        {
            return Visit.Pruned;
        }

        branch = _violations.OnChoice(_corridor, _corridor.Outlines.SideAt(choice.Side).Owner, choice.Index, choice.Side);
        return Visit.Branched;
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

        budget.Spend(4 + _corridor.Outlines.Count);
        branch = _violations.OnChoice(_corridor, next.Outline, next.Interval);
        _gates.NameChosen(_corridor, (1UL << next.Interval) - 1);
        return _gates.FirstClosed(_corridor.Outlines, _corridor.Rectangles, ref budget) < 0 ? Visit.Branched : Visit.Pruned;
    }

    /// <summary>Keeps the current node as the best plan. False if the budget ended before its gates were all tested.</summary>
    private bool Accept(ref Budget budget)
    {
        ref readonly var outlines = ref _corridor.Outlines;
        var gate = _keepsPlans
            ? _gates.Measure(outlines, _corridor.Rectangles, _corridor.Model.Times, ref budget) : TightestGate.None;
        if (budget.Exhausted)
        {
            return false;
        }

        budget.Spend(_corridor.Model.Steps);
        if (!_corridor.Model.Explains(_corridor.Qp.Outputs, ReachableSet.Tolerance))
        {
            _lost = Math.Min(_lost, _bound);
            return true;
        }

        double cost = _corridor.Qp.Cost;
        _cutOff = Beating(cost, _gain);
        (_result.Cost, _result.Margin, _result.GateSample) = (cost, gate.Margin, gate.Sample);
        (_result.GateObstacle, _result.GateCloser) =
            (gate.Mover < 0 ? -1 : outlines[gate.Mover].Id, gate.Closer < 0 ? -1 : outlines[gate.Closer].Id);
        _open.Drop(_cutOff, ref budget);
        if (_keepsPlans)
        {
            _planRectangles = _corridor.Rectangles;
            _corridor.Qp.Outputs.CopyTo(_outputs.Span);
            Maneuver.Write(_gates, outlines.All[.._planRectangles], _corridor.Model.Steps, _signatures.Span, _changes.Span);
            budget.Spend(4 + (_planRectangles * _corridor.Model.Steps / 8));
        }

        return true;
    }
}
