using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>A corner of a footprint, measured from <see cref="RoadBounds.Origin"/>.</summary>
internal readonly record struct Corner(float X, float Y);

/// <summary>
/// Turns a polygon into an exact <see cref="Box"/>. It sets the body down at each node nearby, aligned with the path, and asks at
/// which offsets it would touch the polygon. That takes in the swing of the nose in a curve and the squeeze of the Frenet frame
/// inside it, which growing the polygon's projection would miss. Four nodes are done at once.
/// </summary>
internal static class InflatedObstacle
{
    /// <summary>Metres.</summary>
    private const double LooseWidth = 0.3;

    private const int Lanes = NodeValues.Lanes;

    private static Vector128<float> LaneNumbers => Vector128.Create(0f, 1, 2, 3);

    /// <summary>The units that looking at a polygon from so many nodes takes.</summary>
    public static long Work(int corners, int nodes) => 1 + ((nodes + Lanes) * (3L + corners) / 14);

    /// <summary>
    /// The box of the places, among some nodes, at which the polygon comes within <paramref name="uncertainty"/> of a body on the
    /// road. It is empty if there are none.
    /// </summary>
    public static Box Of(ReadOnlySpan<Corner> polygon, int first, int last, in Road road, Body body, double uncertainty)
    {
        Vector128<float> rear = Vector128.Create((float)-body.Rear), front = Vector128.Create((float)body.Front);
        Vector128<float> aside = Vector128.Create((float)(body.HalfWidth + uncertainty)), none = Vector128.Create(float.MaxValue);
        Vector128<float> right = none, left = -none, from = none, until = -none;
        for (int i = first; i <= last; i += Lanes)
        {
            var (low, high) = Across(polygon, road.Bounds.Poses.From(i), rear, front, isAlong: false);
            var nodes = Vector128.Create((float)i) + LaneNumbers;
            var blocks = Vector128.LessThan(low - aside, road.Bounds.RoomLeft.From(i))
                & Vector128.GreaterThan(high + aside, road.Bounds.RoomRight.From(i));
            right = Vector128.MinNative(right, Vector128.ConditionalSelect(blocks, low, none));
            left = Vector128.MaxNative(left, Vector128.ConditionalSelect(blocks, high, -none));
            from = Vector128.MinNative(from, Vector128.ConditionalSelect(blocks, nodes, none));
            until = Vector128.MaxNative(until, Vector128.ConditionalSelect(blocks, nodes, -none));
        }

        if (NodeValues.Least(from) is var start && start > last)
        {
            return Box.Empty;
        }

        int enters = Index(start, 0, last), leaves = Index(-NodeValues.Least(-until), 0, last);
        return new Box(
            enters - Beyond(polygon, enters, -1, road, body.Front), leaves + Beyond(polygon, leaves, 1, road, body.Rear),
            NodeValues.Least(right) - body.HalfWidth, body.HalfWidth - NodeValues.Least(-left));
    }

    /// <summary>
    /// A box round a slanted or bent footprint has wide empty corners. This one is drawn tight round the part that lies
    /// within <paramref name="focus"/>, where the ego is expected, or else round the part nearest to it, for a body at the
    /// expected slope. Elsewhere it may leave some of the footprint out, which the check with the real body catches.
    /// </summary>
    public static Box Focus(ReadOnlySpan<Corner> polygon, in Box box, in Box focus, in Road road, Body body, ref Budget budget)
    {
        var (from, to) = Toward(focus.Rear, focus.Front, box.Rear, box.Front);
        var (right, left) = Toward(focus.Right, focus.Left, box.Right, box.Left);
        int first = road.Round(box.Rear - 0.5), last = road.Round(box.Front + 0.5), looks = 0;
        if (budget.Limit - budget.Used < 3 * Work(polygon.Length, last - first))
        {
            return box;
        }

        Vector128<float> tail = Vector128.Create((float)-body.Rear), nose = Vector128.Create((float)body.Front);
        Vector128<float> none = Vector128.Create(float.MaxValue), lowest = none, highest = -none;
        int end = Index(to + 1, -1, last);
        for (int i = Index(from, first, last + 1); i <= end; i += Lanes, looks += Lanes + 1)
        {
            var (poses, offsets) = road.ExpectedFrom(i);
            var (low, high) = Across(polygon, poses, tail, nose, isAlong: false);
            var counts = Vector128.LessThanOrEqual(LaneNumbers, Vector128.Create((float)(end - i)));
            lowest = Vector128.MinNative(lowest, Vector128.ConditionalSelect(counts, low + offsets, none));
            highest = Vector128.MaxNative(highest, Vector128.ConditionalSelect(counts, high + offsets, -none));
        }

        var band = new Band(right - body.HalfWidth, left + body.HalfWidth);
        double rear = Meet(polygon, first, last, band, road, body.Front, ref looks);
        double front = Meet(polygon, last, first, band, road, body.Rear, ref looks);
        budget.Spend(Work(polygon.Length, looks) + 1);
        var sharp = new Box(Max(rear, box.Rear), Min(front, box.Front),
            Max(NodeValues.Least(lowest) - body.HalfWidth, box.Right),
                Min(body.HalfWidth - NodeValues.Least(-highest), box.Left));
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
    /// How far a body that is level with the polygon at a node stays so, going backwards (−1) or forwards (+1), up to the next
    /// node.
    /// <paramref name="overhang"/> is the body's length on the side that it leaves the polygon by.
    /// </summary>
    private static double Beyond(ReadOnlySpan<Corner> polygon, int node, int step, in Road road, double overhang)
    {
        if ((uint)(node + step) >= (uint)road.Count)
        {
            return 1;
        }

        var frames = road.Bounds.Poses.From(Min(node, node + step));
        var furthest = Vector128.Create(float.MinValue);
        foreach (var (x, y) in polygon)
        {
            furthest = Vector128.MaxNative(furthest, frames.ToLocal(Vector128.Create(x), Vector128.Create(y)).X * step);
        }

        var (here, next) =
            step > 0 ? (furthest[0] + overhang, furthest[1] + overhang) : (furthest[1] + overhang, furthest[0] + overhang);
        return next < 0 && here >= 0 ? here / (here - next) : 1;
    }

    /// <summary>
    /// The fractional node at which a body anywhere in a band first touches the polygon, going from one node to another. If it
    /// never does, that is infinitely far on.
    /// </summary>
    private static double Meet(
        ReadOnlySpan<Corner> polygon, int from, int to, Band band, in Road road, double overhang, ref int looks)
    {
        int step = from <= to ? 1 : -1;
        Vector128<float> right = Vector128.Create((float)band.Right), left = Vector128.Create((float)band.Left);
        Span<float> gaps = stackalloc float[Lanes];
        double before = double.MaxValue;
        for (int i = from; i != to + step; looks += Lanes + 1)
        {
            int first = step > 0 ? i : Max(i - Lanes + 1, 0);
            var (least, most) = Across(polygon, road.Bounds.Poses.From(first), right, left, isAlong: true);
            (step > 0 ? least : -most).CopyTo(gaps);
            for (; (uint)(i - first) < Lanes && i != to + step; i += step)
            {
                double gap = gaps[i - first] - overhang;
                if (gap <= 0)
                {
                    return i - (step * (before < float.MaxValue / 2 ? gap / (gap - before) : 1));
                }

                before = gap;
            }
        }

        return step * double.MaxValue;
    }

    /// <summary>
    /// In each of four frames, the least and the greatest y of the part of a polygon that lies in a range of x; with
    /// <paramref name="isAlong"/>, x and y change places. Without such a part they are the largest numbers, the wrong way round.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<float> Low, Vector128<float> High) Across(
        ReadOnlySpan<Corner> polygon, FourPoses frames, Vector128<float> least, Vector128<float> most, bool isAlong)
    {
        Vector128<float> low = Vector128.Create(float.MaxValue), high = -low;
        var previous = frames.ToLocal(Vector128.Create(polygon[^1].X), Vector128.Create(polygon[^1].Y));
        previous = isAlong ? new FourPoints(previous.Y, previous.X) : previous;
        foreach (var (x, y) in polygon)
        {
            var next = frames.ToLocal(Vector128.Create(x), Vector128.Create(y));
            next = isAlong ? new FourPoints(next.Y, next.X) : next;
            var (start, end) = previous.Clip(next, least, most);
            var counts = Vector128.GreaterThanOrEqual(Vector128.MaxNative(previous.X, next.X), least)
                & Vector128.LessThanOrEqual(Vector128.MinNative(previous.X, next.X), most);
            low = Vector128.ConditionalSelect(counts, Vector128.MinNative(low, Vector128.MinNative(start, end)), low);
            high = Vector128.ConditionalSelect(counts, Vector128.MaxNative(high, Vector128.MaxNative(start, end)), high);
            previous = next;
        }

        return (low, high);
    }
}
