using static RtPlanner.Tuning.Bounds;

namespace RtPlanner;

/// <summary>A range of offsets from the reference line, positive to the left. Metres.</summary>
internal readonly record struct Band(double Right, double Left);

/// <summary>The reference line around the ego, and at each of its nodes the road's edges, lanes and speed limit.</summary>
internal struct RoadBounds(ref Arena arena, int capacity)
{
    /// <summary>The most points of an edge beside the longest body, on the inside of a curve.</summary>
    public const int MaxEdgePoints = (3 * ConfigCheck.MaxBodyLength / 2) + 8;

    public ReferenceLine Reference = new(ref arena, capacity);

    private readonly Block<Band> _edges = arena.Take<Band>(capacity);
    private readonly Block<Band> _room = arena.Take<Band>(capacity);
    private readonly Block<Band> _ownLanes = arena.Take<Band>(capacity);
    private readonly Block<double> _speedLimits = arena.Take<double>(capacity);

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

    /// <summary>Ends the road at a node that the ego cannot pass.</summary>
    public void Close(double node) => (End, RoadEnds) = (Math.Min(End, node), true);

    /// <summary>
    /// Whether the room ahead narrows towards the path, and leaves the ego's offset outside by more than a depth.
    /// </summary>
    public readonly bool LaneEnds(double depth)
    {
        for (int node = (int)Ego.Node; node < End && Math.Abs(Ego.Offset) > 2 * depth; node += 2)
        {
            if (Ego.Offset > Math.Max(_room[node].Left, 0) + depth || Ego.Offset < Math.Min(_room[node].Right, 0) - depth)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The fractional node at a distance along the polyline.</summary>
    public readonly double NodeOf(double distance) => distance - Reference.Start;

    /// <summary>
    /// Lays the road out from a little behind the ego, at <paramref name="distance"/> along the polyline, to
    /// <paramref name="reach"/> ahead.
    /// </summary>
    public void Lay(in Polyline polyline, WorldPoint ego, double distance, double reach, Body body, ref Budget budget)
    {
        // The fit is free at its ends, so they are kept several smoothing lengths from where the ego can be.
        const double behind = 30, beyond = 12;
        Reference.Fit(
            polyline, distance - behind, Math.Min(distance + reach, polyline.Length) + beyond, body.HalfWidth, ref budget);
        Ego = Reference.Project(ego.X, ego.Y, NodeOf(distance));
        (End, RoadEnds) = (Math.Min(NodeOf(polyline.Length), Count - 1) - body.Front, NodeOf(polyline.Length) <= Count - 1);
        ReadWidths(polyline, body);
        for (int i = 0; i < Count; i++)
        {
            _room[i] = FindRoom(i, body);
        }

        budget.Spend(Count * 12);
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
