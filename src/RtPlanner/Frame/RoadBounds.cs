using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>A range of offsets from the reference line, positive to the left. Metres.</summary>
internal readonly record struct Band(double Right, double Left);

/// <summary>The reference line around the ego, and at each of its nodes the road's edges, lanes and speed limit.</summary>
internal struct RoadBounds(ref Arena arena, int capacity)
{
    /// <summary>
    /// The share of the way to the centre of a curve that is used. At the centre the Frenet frame is singular.
    /// </summary>
    public const double InnerShare = 0.7;

    /// <summary>Where the road is too narrow for an aligned body by more than this, it counts as ended. Metres.</summary>
    private const double MaxSqueeze = 0.4;

    /// <summary>
    /// The least room for the rear axle, so that a tight place is left to the steering pass and the validator. Metres.
    /// </summary>
    private const double LeastRoom = 0.1;

    /// <summary>The most points of an edge beside the longest body, on the inside of a curve.</summary>
    public const int MaxEdgePoints = (3 * ConfigCheck.MaxBodyLength / 2) + 8;

    public const int CoarseStride = 8;

    public ReferenceLine Reference = new(ref arena, capacity);

    /// <summary>The reference line's poses and the <see cref="Room"/> once more, for the vector kernels.</summary>
    public readonly NodePoses Poses = new(ref arena, capacity);
    public readonly NodeValues RoomRight = new(ref arena, capacity), RoomLeft = new(ref arena, capacity);

    /// <summary>The positions of every <see cref="CoarseStride"/> nodes, and of the last.</summary>
    public readonly NodeValues CoarseX = new(ref arena, (capacity / CoarseStride) + 2);
    public readonly NodeValues CoarseY = new(ref arena, (capacity / CoarseStride) + 2);

    private readonly Block<Band> _edges = arena.Take<Band>(capacity);
    private readonly Block<Band> _room = arena.Take<Band>(capacity);
    private readonly Block<Band> _ownLanes = arena.Take<Band>(capacity);
    private readonly Block<double> _speedLimits = arena.Take<double>(capacity);
    private readonly Edge _left = new(ref arena, capacity), _right = new(ref arena, capacity);

    /// <summary>The point of the world that single-precision coordinates are measured from.</summary>
    public WorldPoint Origin { get; private set; }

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

    /// <summary>The lowest from the rear axle to the front of the body; infinite where there is none. m/s.</summary>
    public readonly ReadOnlySpan<double> SpeedLimits => _speedLimits.First(Count);

    /// <summary>Ends the road at a node that the ego cannot pass.</summary>
    public void Close(double node) => (End, RoadEnds) = (Min(End, node), true);

    /// <summary>
    /// Whether the room ahead narrows towards the path, and leaves the ego's offset outside by more than a depth.
    /// </summary>
    public readonly bool LaneEnds(double depth)
    {
        for (int node = (int)Ego.Node; node < End && Math.Abs(Ego.Offset) > 2 * depth; node += 2)
        {
            if (Ego.Offset > Max(_room[node].Left, 0) + depth || Ego.Offset < Min(_room[node].Right, 0) - depth)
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
            polyline, distance - behind, Min(distance + reach, polyline.Length) + beyond, body.HalfWidth, ref budget);
        Ego = Reference.Project(ego.X, ego.Y, NodeOf(distance));
        (End, RoadEnds) = (Min(NodeOf(polyline.Length), Count - 1) - body.Front, NodeOf(polyline.Length) <= Count - 1);
        Origin = ego;
        budget.Spend(ReadWidths(polyline, body) / 6);
        Poses.HoldEnds(Count);
        _left.HoldEnds(Count);
        _right.HoldEnds(Count);
        for (int i = 0; i <= (Count / CoarseStride) + NodeValues.Lanes; i++)
        {
            (CoarseX[i], CoarseY[i]) = (Poses.X[Min(i * CoarseStride, Count - 1)], Poses.Y[Min(i * CoarseStride, Count - 1)]);
        }

        for (int i = 0; i < Count; i += NodeValues.Lanes)
        {
            RoomLeft.Store(i, Tightest(_left, 1, i, body));
            RoomRight.Store(i, -Tightest(_right, -1, i, body));
        }

        SettleRoom(body);
        budget.Spend(Count * (10 + (int)(body.Front + body.Rear)) / 5);
    }

    /// <summary>
    /// The stretch of one edge that lies level with a body at a node of the path, in the frame there. Returns how many
    /// points it wrote, which is at most <see cref="MaxEdgePoints"/>.
    /// </summary>
    public readonly int EdgeBeside(double node, in Pose frame, Body body, bool left, Span<WorldPoint> points)
    {
        int first = Max((int)(node - body.Rear) - 1, 0), last = Min((int)(node + (1.5 * body.Front)) + 2, Count - 1);
        int count = 0;
        ref readonly var edge = ref left ? ref _left : ref _right;
        var near = frame with { X = frame.X - Origin.X, Y = frame.Y - Origin.Y };
        var previous = near.ToLocal(edge.X[first], edge.Y[first]);
        for (int i = first + 1; i <= last && previous.X < body.Front; i++)
        {
            var next = near.ToLocal(edge.X[i], edge.Y[i]);
            var (a, b) = (previous, next);
            if (a.X < b.X && Body.Clip(ref a, ref b, -body.Rear, body.Front))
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

    /// <summary>
    /// A node takes the narrowest width and the lowest limit within a metre, so that nothing between nodes is missed. Returns how
    /// many points of the path it has read.
    /// </summary>
    private readonly int ReadWidths(in Polyline polyline, Body body)
    {
        var poses = Reference.Poses;
        var curvatures = Reference.Curvatures;
        int read = 0, first = polyline.SegmentAt(Reference.Start - 1, 0), frontNodes = (int)Math.Ceiling(body.Front);
        for (int i = 0; i < poses.Length; i++)
        {
            double distance = Reference.Start + i;
            int segment = polyline.SegmentAt(distance, first);
            var point = polyline.At(distance, segment);
            double left = point.Left, right = point.Right, limit = Limit(polyline[first]);
            for (int k = first + 1; k < polyline.Count && polyline.DistanceOf(k) < distance + 1; k++, read++)
            {
                ref readonly var vertex = ref polyline[k];
                (left, right, limit) = (Min(left, vertex.Left), Min(right, vertex.Right), Min(limit, Limit(vertex)));
            }

            double shift = Reference.PolylineOffset(i), curvature = curvatures[i];
            (left, right, first) = (shift + left, shift - right, segment);
            if (Max(curvature * left, curvature * right) > InnerShare)
            {
                double inner = Max(InnerShare / Math.Abs(curvature), 2 * body.HalfWidth);
                (left, right) = curvature > 0 ? (Min(left, inner), right) : (left, Max(right, -inner));
            }

            _edges[i] = new Band(right, left);
            _ownLanes[i] = new Band(
                Min(shift - point.Right + point.OncomingRight + body.HalfWidth, 0),
                Max(shift + point.Left - point.OncomingLeft - body.HalfWidth, 0));
            _speedLimits[i] = limit;
            for (int k = i - 1; k >= Max(i - frontNodes, 0) && _speedLimits[k] > limit; k--)
            {
                _speedLimits[k] = limit;
            }

            var (x, y, cos, sin) = poses[i];
            (x, y) = (x - Origin.X, y - Origin.Y);
            (Poses.X[i], Poses.Y[i], Poses.Cos[i], Poses.Sin[i]) = ((float)x, (float)y, (float)cos, (float)sin);
            (_left.X[i], _left.Y[i]) = ((float)(x - (left * sin)), (float)(y + (left * cos)));
            (_right.X[i], _right.Y[i]) = ((float)(x - (right * sin)), (float)(y + (right * cos)));
        }

        return read;

        static double Limit(in PathPoint point) => point.SpeedLimit > 0 ? point.SpeedLimit : double.PositiveInfinity;
    }

    /// <summary>
    /// For a body at each of four nodes, the least distance to the left (+1) or right (−1) of the path at which that edge lies
    /// level with it. This is the stretch of <see cref="EdgeBeside"/>.
    /// </summary>
    private readonly Vector128<float> Tightest(in Edge edge, float side, int node, Body body)
    {
        var frames = Poses.From(node);
        Vector128<float> rear = Vector128.Create((float)-body.Rear), front = Vector128.Create((float)body.Front);
        Vector128<float> least = Vector128.Create(float.MaxValue), isShort = Vector128<float>.AllBitsSet;
        int first = node - (int)body.Rear - 2, last = node + (int)(1.5 * body.Front) + 2;
        var previous = frames.ToLocal(edge.X.From(first), edge.Y.From(first));
        for (int i = first + 1; i <= last; i++)
        {
            isShort &= Vector128.LessThan(previous.X, front);
            if (isShort.AsInt32() == Vector128<int>.Zero)
            {
                break;
            }

            var next = frames.ToLocal(edge.X.From(i), edge.Y.From(i));
            var (start, end) = previous.Clip(next, rear, front);
            var counts = isShort & Vector128.LessThan(previous.X, next.X) & Vector128.GreaterThanOrEqual(next.X, rear);
            least = Vector128.ConditionalSelect(
                counts, Vector128.MinNative(least, Vector128.MinNative(start * side, end * side)), least);
            previous = next;
        }

        return least;
    }

    private void SettleRoom(Body body)
    {
        var edges = Edges;
        for (int i = 0; i < edges.Length; i++)
        {
            double right = Max(edges[i].Right, RoomRight[i]) + body.HalfWidth;
            double left = Min(edges[i].Left, RoomLeft[i]) - body.HalfWidth, middle = (right + left) / 2;
            if (right - left > MaxSqueeze && i > Ego.Node + 1)
            {
                Close(i - 1);
            }

            (right, left) = (Min(right, middle - (LeastRoom / 2)), Max(left, middle + (LeastRoom / 2)));
            (_room[i], RoomRight[i], RoomLeft[i]) = (new Band(right, left), (float)right, (float)left);
        }

        RoomRight.HoldEnds(Count);
        RoomLeft.HoldEnds(Count);
    }

    /// <summary>The points of one edge, from the <see cref="Origin"/>.</summary>
    private readonly struct Edge(ref Arena arena, int capacity)
    {
        public readonly NodeValues X = new(ref arena, capacity, MaxEdgePoints), Y = new(ref arena, capacity, MaxEdgePoints);

        public void HoldEnds(int count)
        {
            X.HoldEnds(count);
            Y.HoldEnds(count);
        }
    }
}
