namespace RtPlanner;

/// <summary>
/// The places of the rear axle that are ruled out: a range of nodes of the path, and a range of offsets in metres.
/// </summary>
internal readonly record struct Box(double Rear, double Front, double Right, double Left)
{
    public static Box Empty => new(double.MaxValue, double.MinValue, double.MaxValue, double.MinValue);

    public bool IsEmpty => Rear > Front;

    public bool Covers(double offset) => Right < offset && offset < Left;

    public Box Union(in Box other) =>
        new(Math.Min(Rear, other.Rear), Math.Max(Front, other.Front), Math.Min(Right, other.Right), Math.Max(Left, other.Left));

    public Box Toward(in Box other, double share) =>
        new(Line.At(Rear, other.Rear, share), Line.At(Front, other.Front, share),
            Line.At(Right, other.Right, share), Line.At(Left, other.Left, share));

    public Box Grown(double along, double across) => new(Rear - along, Front + along, Right - across, Left + across);

    public static Box operator +(in Box a, in Box b) => new(a.Rear + b.Rear, a.Front + b.Front, a.Right + b.Right, a.Left + b.Left);

    public static Box operator -(in Box a, in Box b) => new(a.Rear - b.Rear, a.Front - b.Front, a.Right - b.Right, a.Left - b.Left);
}

/// <summary>
/// Turns a polygon of the world into a <see cref="Box"/>. It sets the body down at each node nearby, aligned with the
/// path, and asks at which offsets it would touch the polygon. That takes in the swing of the nose in a curve and the
/// squeeze of the Frenet frame inside it, which growing the polygon's projection would miss.
/// </summary>
internal static class InflatedObstacle
{
    /// <summary>The search for the nearest node starts at every so many nodes.</summary>
    public const int Stride = 8;

    /// <summary>
    /// Where the path turns by less than this along the polygon and the body, one frame serves for all nodes. Radians.
    /// </summary>
    private const double StraightTurn = 0.004;

    /// <summary>Metres.</summary>
    private const double LooseWidth = 0.3;

    /// <summary>
    /// The node, of 0 to <paramref name="last"/>, that a point lies beside, and its distance; within half a stride if that is
    /// more than <paramref name="near"/>. Where the path passes it twice, the leg whose road it is on wins, and if it is on
    /// both, the one nearer to the node at which the ego is expected.
    /// </summary>
    public static (int Node, double Distance) Beside(in Road road, int last, WorldPoint point, double near, double expected)
    {
        const double nodesPerMetreOffRoad = 100;
        double least = double.MaxValue, best = double.MaxValue, worthWalking = (near + Stride) * (near + Stride);
        int found = -1;
        for (int start = 0; start < last + Stride; start += Stride)
        {
            int node = Math.Min(start, last);
            double square = road.Reference.SquaredDistance(node, point.X, point.Y);
            if (square < worthWalking)
            {
                node = road.Reference.Nearest(point.X, point.Y, node);
                square = road.Reference.SquaredDistance(node, point.X, point.Y);
                double edge = road.Reference.Poses[node].ToLocal(point).Y > 0
                    ? road.Bounds.Edges[node].Left
                    : -road.Bounds.Edges[node].Right;
                double score = (nodesPerMetreOffRoad * Math.Max(Math.Sqrt(square) - edge, 0)) + Math.Abs(node - expected);
                (best, found) = score < best ? (score, node) : (best, found);
            }

            least = Math.Min(least, square);
        }

        return (found, Math.Sqrt(least));
    }

    /// <summary>
    /// The box of a polygon that lies within <paramref name="radius"/> of a point whose nearest node is given. If it leaves
    /// the road free, <paramref name="onRoad"/> is false and the box only says where it is, to interpolate with.
    /// </summary>
    public static Box Of(ReadOnlySpan<WorldPoint> polygon, int nearest, double radius,
        in Road road, Body body, double uncertainty, out bool onRoad, ref Budget budget)
    {
        int span = (int)(1.3 * (radius + body.Front)) + 2;
        int first = Math.Max(nearest - span, 0), last = Math.Min(nearest + span, road.Count - 1);
        var headings = road.Reference.Headings;
        if (Math.Abs(headings[last] - headings[nearest]) + Math.Abs(headings[nearest] - headings[first]) < StraightTurn)
        {
            budget.Spend(6 + polygon.Length);
            return OnStraight(polygon, nearest, road, body, uncertainty, out onRoad);
        }

        if (!budget.Afford((last - first) * (2 + polygon.Length) / 3))
        {
            onRoad = false;
            return Box.Empty;
        }

        Box blocking = Box.Empty, level = Box.Empty;
        var before = default(Box);
        bool blockedBefore = false;
        for (int i = first; i <= last; i++)
        {
            // Here Rear and Front are the gaps from the body to the polygon and back; it is level where neither is positive.
            var view = View(polygon, road.Reference.Poses[i], body);
            bool isLevel = view.Right <= view.Left;
            bool blocks = isLevel && Overlaps(view, road.Bounds.Room[i], uncertainty);
            if (isLevel)
            {
                double rear = i > first && before.Rear > 0 && view.Rear <= 0 ? i - (view.Rear / (view.Rear - before.Rear)) : i - 1;
                var here = new Box(rear, i, view.Right, view.Left);
                (level, blocking) = (level.Union(here), blocks ? blocking.Union(here) : blocking);
            }

            if (i > first && before.Right <= before.Left)
            {
                double front = view.Front > 0 && before.Front <= 0 ? i - (view.Front / (view.Front - before.Front)) : i;
                level = level with { Front = Math.Max(level.Front, front) };
                blocking = blockedBefore ? blocking with { Front = Math.Max(blocking.Front, front) } : blocking;
            }

            (before, blockedBefore) = (view, blocks);
        }

        onRoad = !blocking.IsEmpty;
        return onRoad ? blocking : level;
    }

    /// <summary>
    /// A box round a slanted or bent footprint has wide empty corners. This one is drawn tight round the part that lies
    /// within <paramref name="focus"/>, where the ego is expected, or else round the part nearest to it, for a body at the
    /// expected slope. Elsewhere it may leave some of the footprint out, which the check with the real body catches.
    /// </summary>
    public static Box Focus(ReadOnlySpan<WorldPoint> polygon, in Box box,
        in Box focus, in Road road, Body body, ref Budget budget)
    {
        var (from, to) = Toward(focus.Rear, focus.Front, box.Rear, box.Front);
        var (right, left) = Toward(focus.Right, focus.Left, box.Right, box.Left);
        int first = road.Round(box.Rear - 0.5), last = road.Round(box.Front + 0.5), looks = 0;
        if (budget.Limit - budget.Used < (last - first) * (2 + polygon.Length))
        {
            return box;
        }

        var across = Box.Empty;
        for (int i = Math.Max((int)from, first); i <= Math.Min(to + 1, last); i++, looks++)
        {
            var view = View(polygon, road.ExpectedPoses[i], body);
            across = across.Union(view + new Box(0, 0, road.Offsets[i], road.Offsets[i]));
        }

        var band = new Band(right - body.HalfWidth, left + body.HalfWidth);
        double rear = Meet(polygon, first, last, band, road, body, ref looks);
        double front = Meet(polygon, last, first, band, road, body, ref looks);
        budget.Spend(looks * (2 + polygon.Length) / 3);
        var sharp = new Box(Math.Max(rear, box.Rear), Math.Min(front, box.Front),
            Math.Max(across.Right, box.Right), Math.Min(across.Left, box.Left));
        return sharp.Rear <= sharp.Front && sharp.Right <= sharp.Left ? sharp : box;
    }

    /// <summary>
    /// Whether a box is so much larger than the body's and the polygon's own sizes that focusing it is worth the work.
    /// </summary>
    public static bool IsLoose(in Box box, double width, Body body) =>
        box.Left - box.Right > width + (2 * body.HalfWidth) + LooseWidth;

    /// <summary>
    /// Stretches a range into another by as far as it falls short of it, and a little more, so that focus fades with distance.
    /// </summary>
    private static (double Low, double High) Toward(double low, double high, double least, double most)
    {
        const double bite = 0.5;
        return (low > most - bite ? (2 * (most - bite)) - low : low, high < least + bite ? (2 * (least + bite)) - high : high);
    }

    /// <summary>
    /// The fractional node at which a body anywhere in a band first touches the polygon, going from one node to another; NaN if
    /// it never does.
    /// </summary>
    private static double Meet(ReadOnlySpan<WorldPoint> polygon, int from,
        int to, Band band, in Road road, Body body, ref int looks)
    {
        int step = from <= to ? 1 : -1;
        double before = double.NaN;
        for (int i = from; i != to + step; i += step, looks++)
        {
            // With x and y swapped, the clip to the body's length is a clip to the band.
            double least = double.MaxValue, most = double.MinValue;
            var previous = road.Reference.Poses[i].ToLocal(polygon[^1]);
            foreach (var corner in polygon)
            {
                var next = road.Reference.Poses[i].ToLocal(corner);
                WorldPoint a = new(previous.Y, previous.X), b = new(next.Y, next.X);
                (least, most) = Body.Clip(ref a, ref b, band.Right, band.Left)
                    ? (Math.Min(least, Math.Min(a.Y, b.Y)), Math.Max(most, Math.Max(a.Y, b.Y)))
                    : (least, most);
                previous = next;
            }

            double gap = step > 0 ? least - body.Front : -body.Rear - most;
            if (gap <= 0)
            {
                return i - (step * (before > 0 ? gap / (gap - before) : 1));
            }

            before = least <= most ? gap : double.NaN;
        }

        return double.NaN;
    }

    private static bool Overlaps(in Box box, Band room, double uncertainty) =>
        box.Right - uncertainty < room.Left && box.Left + uncertainty > room.Right;

    private static Box OnStraight(ReadOnlySpan<WorldPoint> polygon, int nearest,
        in Road road, Body body, double uncertainty, out bool onRoad)
    {
        var box = Box.Empty;
        var frame = road.Reference.Poses[nearest];
        foreach (var corner in polygon)
        {
            var (x, y) = frame.ToLocal(corner);
            box = box.Union(new Box(nearest + x - body.Front, nearest + x + body.Rear, y - body.HalfWidth, y + body.HalfWidth));
        }

        onRoad = false;
        for (int i = Math.Max((int)box.Rear, 0); i <= Math.Min(box.Front + 1, road.Count - 1) && !onRoad; i++)
        {
            onRoad = Overlaps(box, road.Bounds.Room[i], uncertainty);
        }

        return box;
    }

    private static Box View(ReadOnlySpan<WorldPoint> polygon, in Pose frame, Body body)
    {
        double least = double.MaxValue, most = double.MinValue, right = double.MaxValue, left = double.MinValue;
        var previous = frame.ToLocal(polygon[^1]);
        foreach (var corner in polygon)
        {
            var next = frame.ToLocal(corner);
            (least, most) = (next.X < least ? next.X : least, next.X > most ? next.X : most);
            var (a, b) = (previous, next);
            if (body.Clip(ref a, ref b))
            {
                var (low, high) = a.Y < b.Y ? (a.Y, b.Y) : (b.Y, a.Y);
                (right, left) = (low < right ? low : right, high > left ? high : left);
            }

            previous = next;
        }

        return new Box(least - body.Front, -body.Rear - most, right - body.HalfWidth, left + body.HalfWidth);
    }
}
