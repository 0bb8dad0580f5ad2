namespace RtPlanner;

/// <summary>A range of offsets from the reference path, positive to the left. Metres.</summary>
internal readonly record struct Band(double Right, double Left);

/// <summary>
/// The road around the ego, node by node of the reference path. Its stations are the planning problem's s: the distance
/// that the ego drives from where it is, along the offsets that it expects to keep. So ṡ is the speed on the speedometer,
/// in curves too, and the limits on acceleration and jerk are limits on what a passenger feels.
/// </summary>
internal struct Road(ref Arena arena, int capacity)
{
    /// <summary>The longest body. Metres.</summary>
    public const int MaxBodyLength = 20;

    /// <summary>The most points of an edge beside such a body, on the inside of a curve.</summary>
    public const int MaxEdgePoints = (3 * MaxBodyLength / 2) + 8;

    /// <summary>The share of the way to the centre of a curve that is used; at the centre the Frenet frame is singular.</summary>
    private const double InnerShare = 0.7;

    /// <summary>Where the road is too narrow for an aligned body by more than this, it counts as ended. Metres.</summary>
    private const double MaxSqueeze = 0.4;

    /// <summary>The least width of a band, so that a tight place is left to the steering pass and the check. Metres.</summary>
    private const double LeastRoom = 0.1;

    public ReferenceLine Reference = new(ref arena, capacity);

    private readonly Block<Band> _edges = arena.Take<Band>(capacity);
    private readonly Block<Band> _room = arena.Take<Band>(capacity);
    private readonly Block<Band> _ownLanes = arena.Take<Band>(capacity);
    private readonly Block<double> _speedLimits = arena.Take<double>(capacity);
    private readonly Block<double> _stations = arena.Take<double>(capacity);
    private readonly Block<double> _offsets = arena.Take<double>(capacity);
    private readonly Block<Pose> _line = arena.Take<Pose>(capacity);
    private (double Node, bool RoadEnds) _laidEnd;

    /// <summary>The ego's fractional node, and its offset from the path.</summary>
    public (double Node, double Offset) Ego { get; private set; }

    /// <summary>The furthest node that the rear axle may reach.</summary>
    public double End { get; private set; }

    /// <summary>Whether the road stops at <see cref="End"/>, rather than just the stretch that was laid out.</summary>
    public bool RoadEnds { get; private set; }

    public readonly int Count => Reference.Count;

    /// <summary>The road's edges.</summary>
    public readonly ReadOnlySpan<Band> Edges => _edges.First(Count);

    /// <summary>The offsets of the rear axle at which a body that is aligned with the path is on the road.</summary>
    public readonly ReadOnlySpan<Band> Room => _room.First(Count);

    /// <summary>The offsets of the rear axle at which the body is out of the oncoming lanes.</summary>
    public readonly ReadOnlySpan<Band> OwnLanes => _ownLanes.First(Count);

    /// <summary>Infinite where there is none. m/s.</summary>
    public readonly ReadOnlySpan<double> SpeedLimits => _speedLimits.First(Count);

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

    /// <summary>Ends the road at a node that the ego has proved unable to pass, until <see cref="Reopen"/>.</summary>
    public void Close(double node) => (End, RoadEnds) = (Math.Min(End, node), true);

    /// <summary>Returns whether it was closed.</summary>
    public bool Reopen()
    {
        bool closed = (End, RoadEnds) != _laidEnd;
        (End, RoadEnds) = _laidEnd;
        return closed;
    }

    /// <summary>Beyond the nodes, stations go on at a metre per node.</summary>
    public readonly double StationAt(double node) => Line.At(Stations, node) + node - Math.Clamp(node, 0, Count - 1);

    public readonly double NodeAt(double station) => Line.IndexOf(Stations, station);

    /// <summary>The fractional node at a distance along the polyline.</summary>
    public readonly double NodeOf(double distance) => distance - Reference.Start;

    public readonly int Round(double node) => Math.Clamp((int)(node + 0.5), 0, Count - 1);

    /// <summary>
    /// Lays the road out from a little behind the ego, at <paramref name="distance"/> along the polyline, to
    /// <paramref name="reach"/> ahead.
    /// </summary>
    public void Lay(in Polyline polyline, WorldPoint ego, double distance, double reach, Body body, ref Budget budget)
    {
        // The fit is free at its ends, so they are kept several smoothing lengths from where the ego can be.
        const double behind = 30, beyond = 12;
        Reference.Fit(polyline, distance - behind, Math.Min(distance + reach, polyline.Length) + beyond, body.HalfWidth, ref budget);
        Ego = Reference.Project(ego.X, ego.Y, NodeOf(distance));
        (End, RoadEnds) = (Math.Min(NodeOf(polyline.Length), Count - 1) - body.Front, NodeOf(polyline.Length) <= Count - 1);
        ReadWidths(polyline, body);
        for (int i = 0; i < Count; i++)
        {
            _room[i] = FindRoom(i, body);
        }

        _laidEnd = (End, RoadEnds);
        budget.Spend(Count * 12);
    }

    /// <summary>Measures the stations along a line of offsets, given at non-falling nodes and held beyond them.</summary>
    public void Measure(ReadOnlySpan<double> nodes, ReadOnlySpan<double> offsets, ref Budget budget)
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

    /// <summary>
    /// The stretch of one edge that lies level with a body at a node of the path, in the frame there. Returns how many
    /// points it wrote, which is at most <see cref="MaxEdgePoints"/>.
    /// </summary>
    public readonly int EdgeBeside(double node, in Pose frame, Body body, bool left, Span<WorldPoint> points)
    {
        int first = Math.Max((int)(node - body.Rear) - 1, 0), last = Math.Min((int)(node + (1.5 * body.Front)) + 2, Count - 1);
        int count = 0;
        var previous = frame.ToLocal(EdgePoint(first, left));
        for (int i = first + 1; i <= last && previous.X < body.Front; i++)
        {
            var next = frame.ToLocal(EdgePoint(i, left));
            var (a, b) = (previous, next);
            if (a.X < b.X && body.Clip(ref a, ref b))
            {
                if (count == 0)
                {
                    points[count++] = a;
                }

                points[count++] = b;
            }

            previous = next;
        }

        return count;
    }

    private readonly WorldPoint EdgePoint(int node, bool left) =>
        Reference.Poses[node].ToWorld(0, left ? _edges[node].Left : _edges[node].Right);

    /// <summary>
    /// A node takes the narrowest width and the lowest limit within a metre, so that nothing between nodes is missed.
    /// </summary>
    private readonly void ReadWidths(in Polyline polyline, Body body)
    {
        var curvatures = Reference.Curvatures;
        for (int i = 0, segment = 0, first = 0; i < Count; i++)
        {
            double distance = Reference.Start + i;
            (first, segment) = (polyline.SegmentAt(distance - 1, first), polyline.SegmentAt(distance, segment));
            var point = polyline.At(distance, segment);
            double left = point.Left, right = point.Right, limit = Limit(polyline[first]);
            for (int k = first + 1; k < polyline.Count && polyline.DistanceOf(k) < distance + 1; k++)
            {
                (left, right) = (Math.Min(left, polyline[k].Left), Math.Min(right, polyline[k].Right));
                limit = Math.Min(limit, Limit(polyline[k]));
            }

            double shift = Reference.PolylineOffset(i);
            double inner = Math.Max(InnerShare / (Math.Abs(curvatures[i]) + 1e-9), 2 * body.HalfWidth);
            _edges[i] = new Band(
                Math.Max(shift - right, curvatures[i] < 0 ? -inner : double.MinValue),
                Math.Min(shift + left, curvatures[i] > 0 ? inner : double.MaxValue));
            _ownLanes[i] = new Band(
                Math.Min(shift - point.Right + point.OncomingRight + body.HalfWidth, 0),
                Math.Max(shift + point.Left - point.OncomingLeft - body.HalfWidth, 0));
            _speedLimits[i] = limit;
        }

        static double Limit(in PathPoint point) => point.SpeedLimit > 0 ? point.SpeedLimit : double.PositiveInfinity;
    }

    private Band FindRoom(int node, Body body)
    {
        Span<WorldPoint> points = stackalloc WorldPoint[MaxEdgePoints];
        var (right, left) = _edges[node];
        foreach (var point in points[..EdgeBeside(node, Reference.Poses[node], body, left: true, points)])
        {
            left = Math.Min(left, point.Y);
        }

        foreach (var point in points[..EdgeBeside(node, Reference.Poses[node], body, left: false, points)])
        {
            right = Math.Max(right, point.Y);
        }

        (right, left) = (right + body.HalfWidth, left - body.HalfWidth);
        if (right - left > MaxSqueeze && node > Ego.Node + 1)
        {
            Close(node - 1);
        }

        double middle = (right + left) / 2;
        return new Band(Math.Min(right, middle - (LeastRoom / 2)), Math.Max(left, middle + (LeastRoom / 2)));
    }
}
