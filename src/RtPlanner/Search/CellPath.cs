namespace RtPlanner;

/// <summary>
/// A path of the discrete graph, as a constraint on a problem. The default has no cells, and constrains nothing.
/// </summary>
internal readonly ref struct CellPath(Partition partition, ReadOnlySpan<int> cells)
{
    /// <summary>The bounds of a trapeze on s and r.</summary>
    private const int BoundRows = 4;

    private readonly ReadOnlySpan<int> _cells = cells;

    public static int MostRows(int steps, int obstacles) =>
        (steps + 1) * (BoundRows + SpaceTime.RowsPerTrapeze + (SpaceTime.RowsPerObstacle * obstacles));

    /// <summary>The units that <see cref="Confine"/> takes.</summary>
    public int Work(int obstacles) => _cells.Length * (4 + (2 * obstacles));

    public bool Check(in Traffic traffic, ref Error error)
    {
        if (!partition.CheckLoaded(ref error) || !partition.CheckPath(_cells, ref error))
        {
            return false;
        }

        ref readonly var space = ref partition.Graph.Space;
        if ((space.Steps, space.Step, space.Obstacles) != (traffic.Steps, traffic.Step, traffic.Obstacles.Length))
        {
            return error.Fail(
                ErrorCode.InvalidValue,
                $"partition holds {space.Obstacles} obstacles over {space.Steps} steps of {space.Step} s, but must hold the scene's");
        }

        return _cells.Length == traffic.Steps + 1
            || error.Fail(ErrorCode.InvalidValue,
                $"path has {_cells.Length} entries, but needs {traffic.Steps + 1}: a cell for each sample");
    }

    /// <summary>Holds each sample in its cell, and allows only the sides that the cells at an interval's ends have.</summary>
    public void Confine(ref PlanningProblem problem)
    {
        for (int side = 0; !_cells.IsEmpty && side < problem.Outlines.SideCount; side++)
        {
            problem.Outlines.SideAt(side).Allowed = 0;
        }

        for (int p = 0; p < _cells.Length; p++)
        {
            ref var graph = ref partition.Graph;
            int s = problem.Model.Position(Axis.S, p), r = problem.Model.Position(Axis.R, p);
            var (minS, maxS, minR, maxR) = graph.Space.Road[graph.Pool.TrapezeOf(_cells[p])].Bounds;

            // The initial state cannot be moved. The partition counts it as inside every cell that is within this tolerance.
            double slack = p == 0 ? Gate.Tolerance : 0;
            problem.Limit(s, minS - slack, maxS + slack, LimitKinds.None);
            problem.Limit(r, minR - slack, maxR + slack, LimitKinds.None);
            foreach (var edge in graph.Rows(_cells[p], graph.Space.AtSample(p)))
            {
                problem.Add(new Row(s, -edge.NormalX, r, -edge.NormalY, slack - edge.Offset));
            }

            var signature = graph.Pool.SidesOf(_cells[p]);
            for (int o = 0; o < problem.Outlines.Count; o++)
            {
                problem.Outlines.SideOf(o, signature[o]).Allowed |= (3UL << p) >> 1;
            }
        }
    }
}
