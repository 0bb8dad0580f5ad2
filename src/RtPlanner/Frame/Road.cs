using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// The road bounds with their stations. A station is the planning problem's s: the distance that the ego drives from where it is,
/// along the offsets of the warm start. So ṡ is the speed on the speedometer, in curves too, and the limits on acceleration and
/// jerk are limits on what a passenger feels.
/// </summary>
internal struct Road(ref Arena arena, int capacity)
{
    /// <summary>Of the steepest angle at which the ego is expected to the path.</summary>
    private const float MostSine = 0.7f;

    /// <summary>A handle. Several roads, measured along different warm starts, share the bounds of one cycle.</summary>
    public RoadBounds Bounds;

    private readonly Block<double> _stations = arena.Take<double>(capacity);
    private readonly Block<double> _offsets = arena.Take<double>(capacity);

    // For the vector kernels: the offsets, and the distance driven from the node before.
    private readonly NodeValues _lineOffsets = new(ref arena, capacity), _runs = new(ref arena, capacity);

    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public readonly ref readonly ReferenceLine Reference => ref Bounds.Reference;

    public readonly (double Node, double Offset) Ego => Bounds.Ego;

    public readonly int Count => Bounds.Count;

    /// <summary>The furthest station that the rear axle may reach.</summary>
    public readonly double EndStation => StationAt(Bounds.End);

    public readonly ReadOnlySpan<double> Stations => _stations.First(Count);

    /// <summary>The line along which the stations are measured.</summary>
    public readonly ReadOnlySpan<double> Offsets => _offsets.First(Count);

    /// <summary>That line at four nodes, facing the way that it runs on, and its offsets there.</summary>
    public readonly (FourPoses Poses, Vector128<float> Offsets) ExpectedFrom(int node)
    {
        var (x, y, alongX, alongY) = Bounds.Poses.From(node);
        Vector128<float> offsets = _lineOffsets.From(node), most = Vector128.Create(MostSine);
        var sin =
            Vector128.MinNative(Vector128.MaxNative((_lineOffsets.From(node + 1) - offsets) / _runs.From(node + 1), -most), most);
        var cos = Vector128.Sqrt(Vector128<float>.One - (sin * sin));
        return (new FourPoses(
            x - (offsets * alongY), y + (offsets * alongX), (alongX * cos) - (alongY * sin), (alongY * cos) + (alongX * sin)),
                offsets);
    }

    /// <summary>How the path turns per metre of station around a node. 1/m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double CurvatureAt(int node)
    {
        int before = Max(node - 1, 0), after = Min(node + 1, Count - 1);
        return (Reference.Headings[after] - Reference.Headings[before]) / (_stations[after] - _stations[before]);
    }

    /// <summary>Beyond the nodes, stations go on at a metre per node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double StationAt(double node) => Line.At(Stations, node) + node - Clamp(node, 0, Count - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Box InStations(in Box box) => box with { Rear = StationAt(box.Rear), Front = StationAt(box.Front) };

    /// <summary>The station of the rear axle when an aligned body's front is at a distance along the path.</summary>
    public readonly double StationWithFrontAt(double distance, Body body) => StationAt(Bounds.NodeOf(distance) - body.Front);

    /// <summary>Held within the nodes. They are about a metre apart, so two guesses come close.</summary>
    public readonly double NodeAt(double station)
    {
        var stations = Stations;
        int i = Index(Ego.Node + station, 0, stations.Length - 2);
        i = Index(i + station - stations[i], 0, stations.Length - 2);
        while (i > 0 && stations[i] > station)
        {
            i--;
        }

        while (i < stations.Length - 2 && stations[i + 1] <= station)
        {
            i++;
        }

        return i + Clamp((station - stations[i]) / (stations[i + 1] - stations[i]), 0, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Round(double node) => Index(node + 0.5, 0, Count - 1);

    /// <summary>Measures the stations along a line of offsets, given at non-falling nodes and held beyond them.</summary>
    public readonly void Measure(ReadOnlySpan<double> nodes, ReadOnlySpan<double> offsets, ref Budget budget)
    {
        var poses = Reference.Poses;
        Span<double> stations = _stations.First(poses.Length), line = _offsets.First(poses.Length);
        int i = 0;
        for (int k = 0; k < nodes.Length - 1; k++)
        {
            double inverse = 1 / Max(nodes[k + 1] - nodes[k], 1e-6), until = k < nodes.Length - 2 ? nodes[k + 1] : double.MaxValue;
            for (; i < line.Length && i < until; i++)
            {
                line[i] = Line.At(offsets[k], offsets[k + 1], Clamp((i - nodes[k]) * inverse, 0, 1));
            }
        }

        var (before, driven) = (poses[0].ToWorld(0, line[0]), 0.0);
        for (i = 0; i < poses.Length; i++)
        {
            var point = new WorldPoint(poses[i].X - (line[i] * poses[i].Sin), poses[i].Y + (line[i] * poses[i].Cos));
            double run = Max(Line.Length(point.X - before.X, point.Y - before.Y), 1 - RoadBounds.InnerShare);
            (stations[i], _lineOffsets[i], _runs[i], before) = (driven += run, (float)line[i], (float)run, point);
        }

        _lineOffsets.HoldEnds(Count);
        _runs.HoldEnds(Count);
        double ego = StationAt(Ego.Node);
        foreach (ref double station in stations)
        {
            station -= ego;
        }

        budget.Spend(Count / 2);
    }
}
