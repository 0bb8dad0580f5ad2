namespace RtPlanner.Rig;

/// <summary>A scene's plan at every moment, and the path that it takes through the cells: the paper's π(x).</summary>
/// <param name="step">τ.</param>
/// <param name="states">At samples 0 to P, with a constant acceleration between them.</param>
internal sealed class PlannedMotion(double step, SceneState[] states)
{
    /// <summary>
    /// The plan is probed this often in each interval; where it has left its cell, the moment is found by halving.
    /// </summary>
    private const int ProbesPerStep = 64, Halvings = 40;

    /// <summary>
    /// A plan rides along borders, so it counts as inside up to just short of the tolerance of adjacency. Metres.
    /// </summary>
    private const double Slack = 0.9 * Gate.Tolerance;

    public double Horizon => step * (states.Length - 1);

    public double TopSpeed => states.Max(state => Math.Abs(state.Speed));

    public FrenetPoint At(double time)
    {
        int p = Math.Min(states.Length - 2, (int)(time / step));
        var (from, to, since) = (states[p], states[p + 1], time - (p * step));
        double Moved(double before, double after) => since * (before + ((after - before) * since / (2 * step)));
        return new FrenetPoint(from.S + Moved(from.Speed, to.Speed), from.R + Moved(from.LateralSpeed, to.LateralSpeed));
    }

    /// <summary>The cells that the plan passes, staying in each as long as it can. Null if it is never in one.</summary>
    public CellPath? Through(CellMap map)
    {
        CellPath? path = null;
        for (double time = 0; time < Horizon;)
        {
            var (cell, until) = map.Locate(At(time), time).Select(cell => (cell, until: Leaves(map.Partition, cell, time)))
                .DefaultIfEmpty((cell: -1, until: time)).MaxBy(stay => stay.until);
            if (until > time && cell != path?.Cells[^1])
            {
                path = path?.Then(cell, time) ?? new CellPath([cell], []);
            }

            // A slit of no width is free, but is no cell.
            time = until > time ? until : time + (step / ProbesPerStep);
        }

        return path;
    }

    private double Leaves(Partition partition, int cell, double inside)
    {
        double outside = inside;
        do
        {
            (inside, outside) = (outside, Math.Min(Horizon, outside + (step / ProbesPerStep)));
        }
        while (inside < Horizon && IsIn(partition, cell, outside));

        for (int i = 0; i < Halvings; i++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = IsIn(partition, cell, middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    private bool IsIn(Partition partition, int cell, double time)
    {
        ref var graph = ref partition.Graph;
        var ((s, r), moment) = (At(time), graph.Space.At(time));
        foreach (var row in graph.Rows(cell, moment))
        {
            if (row.Depth(s, r) < -Slack)
            {
                return false;
            }
        }

        var bounds = partition.Trapezes[graph.Pool.TrapezeOf(cell)].Bounds;
        return s >= bounds.MinX - Slack && s <= bounds.MaxX + Slack && r >= bounds.MinY - Slack && r <= bounds.MaxY + Slack
            && graph.Exists(cell, ref moment);
    }
}
