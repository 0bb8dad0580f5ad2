using static RtPlanner.Tuning.Bounds;

namespace RtPlanner;

/// <summary>
/// The road bounds with their stations. A station is the planning problem's s: the distance that the ego drives from where it is,
/// along the offsets of the warm start. So ṡ is the speed on the speedometer, in curves too, and the limits on acceleration and
/// jerk are limits on what a passenger feels.
/// </summary>
internal struct Road(ref Arena arena, int capacity)
{
    /// <summary>A handle. Several roads, measured along different warm starts, share the bounds of one cycle.</summary>
    public RoadBounds Bounds;

    private readonly Block<double> _stations = arena.Take<double>(capacity);
    private readonly Block<double> _offsets = arena.Take<double>(capacity);
    private readonly Block<Pose> _line = arena.Take<Pose>(capacity);

    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public readonly ref readonly ReferenceLine Reference => ref Bounds.Reference;

    public readonly (double Node, double Offset) Ego => Bounds.Ego;

    public readonly int Count => Bounds.Count;

    /// <summary>The furthest station that the rear axle may reach.</summary>
    public readonly double EndStation => StationAt(Bounds.End);

    public readonly ReadOnlySpan<double> Stations => _stations.First(Count);

    /// <summary>The line along which the stations are measured.</summary>
    public readonly ReadOnlySpan<double> Offsets => _offsets.First(Count);

    /// <summary>That line in the world, facing the way that it runs on.</summary>
    public readonly ReadOnlySpan<Pose> ExpectedPoses => _line.First(Count);

    /// <summary>How the path turns per metre of station around a node. 1/m.</summary>
    public readonly double CurvatureAt(int node)
    {
        int before = Math.Max(node - 1, 0), after = Math.Min(node + 1, Count - 1);
        return (Reference.Headings[after] - Reference.Headings[before]) / (_stations[after] - _stations[before]);
    }

    /// <summary>Beyond the nodes, stations go on at a metre per node.</summary>
    public readonly double StationAt(double node) => Line.At(Stations, node) + node - Math.Clamp(node, 0, Count - 1);

    /// <summary>The station of the rear axle when an aligned body's front is at a distance along the path.</summary>
    public readonly double StationWithFrontAt(double distance, Body body) => StationAt(Bounds.NodeOf(distance) - body.Front);

    public readonly double NodeAt(double station) => Line.IndexOf(Stations, station);

    public readonly int Round(double node) => Math.Clamp((int)(node + 0.5), 0, Count - 1);

    /// <summary>Measures the stations along a line of offsets, given at non-falling nodes and held beyond them.</summary>
    public readonly void Measure(ReadOnlySpan<double> nodes, ReadOnlySpan<double> offsets, ref Budget budget)
    {
        var poses = Reference.Poses;
        var before = default(WorldPoint);
        for (int i = 0, k = 0; i < Count; i++)
        {
            while (k < nodes.Length - 2 && nodes[k + 1] <= i)
            {
                k++;
            }

            double share = Math.Clamp((i - nodes[k]) / Math.Max(nodes[k + 1] - nodes[k], 1e-6), 0, 1);
            _offsets[i] = Line.At(offsets[k], offsets[k + 1], share);
            var point = poses[i].ToWorld(0, _offsets[i]);
            _stations[i] = i == 0
                ? 0
                : _stations[i - 1] + Math.Max(Line.Length(point.X - before.X, point.Y - before.Y), 1 - InnerShare);
            before = point;
        }

        for (int i = 0; i < Count; i++)
        {
            int after = Math.Min(i + 1, Count - 1);
            double sin = after > i
                ? Math.Clamp((_offsets[after] - _offsets[i]) / (_stations[after] - _stations[i]), -0.7, 0.7)
                : 0;
            double cos = Math.Sqrt(1 - (sin * sin));
            var (x, y) = poses[i].ToWorld(0, _offsets[i]);
            _line[i] = new Pose(x, y, (poses[i].Cos * cos) - (poses[i].Sin * sin), (poses[i].Sin * cos) + (poses[i].Cos * sin));
        }

        double ego = StationAt(Ego.Node);
        foreach (ref double station in _stations.First(Count))
        {
            station -= ego;
        }

        budget.Spend(2 * Count);
    }
}
