namespace RtPlanner.Tests;

/// <summary>
/// The optimum of a small problem by trying every side of every obstacle in every interval, each with a QP from cold. It stops
/// only where that QP has no solution or costs too much, and tests gates by clipping polygons.
/// </summary>
internal sealed class BruteForce
{
    private readonly PlanningProblem _problem;
    private readonly Narrowing _road;
    private readonly List<Row> _rows;
    private readonly int[,] _sides;
    private readonly QpSample _qp = new(16, 128, 512);
    private double _best = double.PositiveInfinity;

    private BruteForce(in PlanningProblem problem, Narrowing road)
    {
        (_problem, _road, _rows) = (problem, road, [.. problem.Rows]);
        _sides = new int[problem.Outlines.Count + 1, problem.Model.Steps];
        for (int k = 0; k < problem.Model.Grid.Points; k++)
        {
            _rows.Add(Row.AtLeast(problem.Model.Point(Axis.R, k), road.Stations.Min(station => station.Right)));
            _rows.Add(Row.AtMost(problem.Model.Point(Axis.R, k), road.Stations.Max(station => station.Left)));
        }
    }

    /// <summary>Infinity if there is no plan.</summary>
    public static double Optimum(in PlanningProblem problem, Narrowing road)
    {
        var search = new BruteForce(problem, road);
        search.Try(0, 0);
        return search._best;
    }

    private bool IsPresent(int o, int p) => p < _problem.Model.Steps && ((_problem.Outlines[o].Present >> p) & 1) != 0;

    /// <summary>The obstacle after the last is the road's narrowing.</summary>
    private void Try(int p, int o)
    {
        int obstacles = _problem.Outlines.Count, mark = _rows.Count;
        var status = _qp.Solve(_problem.Model.Table, _rows, _best);
        Assert.NotEqual(QpStatus.Stalled, status);
        if (status != QpStatus.Optimal || (o == 0 && p > 1 && !GateStaysOpen(p - 1)))
        {
            return;
        }

        if (p == _problem.Model.Steps)
        {
            _best = _qp.Solver.Cost;
            return;
        }

        int count = o == obstacles ? _road.Edges.Length : IsPresent(o, p) ? 4 : 0;
        for (int j = 0; j < Math.Max(count, 1); j++)
        {
            _sides[o, p] = j;
            if (count == 0 || AddSide(p, o, j))
            {
                Try(o == obstacles ? p + 1 : p, o == obstacles ? 0 : o + 1);
            }

            _rows.RemoveRange(mark, _rows.Count - mark);
        }
    }

    private bool AddSide(int p, int o, int j)
    {
        var (model, outlines) = (_problem.Model, _problem.Outlines);
        for (int k = p * model.Grid.Degree; k <= (p + 1) * model.Grid.Degree; k++)
        {
            var plane = o == outlines.Count ? _road.Edges[j] : outlines.Plane((4 * o) + j, model.Grid.Slot(k));
            _rows.Add(new Row(model.Point(Axis.S, k), -plane.NormalX, model.Point(Axis.R, k), -plane.NormalY, -plane.Offset));
        }

        if (o == outlines.Count)
        {
            return true;
        }

        var (side, last, speed) = (outlines.SideOf(o, (Side)j), _rows[^1], model.Speed(Axis.S, p + 1));
        if (side.Softness > 0)
        {
            var wish = last with { Bound = last.Bound - side.Buffer, Softness = side.Softness * outlines.Leniency[p] };
            _rows.Add(side.Headway > 0 ? wish with { Second = speed, B = side.Headway } : wish);
        }

        if (side.EndHeadway > 0 && p == model.Steps - 1)
        {
            _rows.Add(last with { Second = speed, B = side.EndHeadway, Bound = last.Bound + side.EndAllowance });
        }

        return ((side.Allowed >> p) & 1) != 0;
    }

    private bool GateStaysOpen(int p)
    {
        var obstacles = Enumerable.Range(0, _problem.Outlines.Count).ToArray();
        double[] times = _problem.Model.Times.ToArray();
        return !obstacles.Any(o => IsPresent(o, p - 1) && IsPresent(o, p) && _sides[o, p - 1] != _sides[o, p])
            || Enumerable.Range(p + 1, times.Length - p - 1).TakeWhile(q => times[q - 1] - times[p] < _problem.MinMargin - 1e-9)
                .All(
                q => SceneJudge.IsOpen(_road.Stations, [..
                    from o in obstacles
                    from interval in new[] { p - 1, p }
                    where IsPresent(o, interval) && (IsPresent(o, q - 1) || IsPresent(o, q))
                    select _problem.Outlines.Plane((4 * o) + _sides[o, interval], q)]));
    }
}
