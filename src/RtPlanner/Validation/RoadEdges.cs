using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// The vertices of the road's two edges, for a quick proof that a body is well inside them. Each is worked out when it is first
/// needed in a cycle, and set in by as much as the edge can deviate from a straight line next to it.
/// </summary>
internal readonly struct RoadEdges(ref Arena arena, int capacity)
{
    /// <summary>Beyond this cosine of a turn at a vertex, nothing is proved.</summary>
    private const double LeastCosine = 0.9;

    private readonly Block<Vertices> _vertices = arena.Take<Vertices>(capacity);
    private readonly Block<bool> _isKnown = arena.Take<bool>(capacity);

    public void Forget(in Polyline path) => _isKnown.First(path.Count).Clear();

    /// <summary>
    /// Whether both edges stay clear of a box on its own two sides, from behind it to ahead of it. If so, the vertices that show
    /// it are those from <paramref name="first"/>, which comes in as a vertex nearby, to <paramref name="last"/>.
    /// </summary>
    public bool Encloses(in OrientedBox box, in Polyline path, ref int first, out int last, ref int units)
    {
        var pose = box.Pose;
        Vector128<double> x = Vector128.Create(pose.X), y = Vector128.Create(pose.Y);
        Vector128<double> cos = Vector128.Create(pose.Cos), sin = Vector128.Create(pose.Sin);
        Vector128<double> front = Vector128.Create(box.HalfLength), rear = -front;
        int from = first;
        while (first > 0 && !Vector128.LessThanOrEqualAll(At(first, path, ref units).Ahead(x, y, cos, sin), rear))
        {
            first--;
        }

        while (first < path.Count - 2 && Vector128.LessThanOrEqualAll(At(first + 1, path, ref units).Ahead(x, y, cos, sin), rear))
        {
            first++;
        }

        // The second lane is the right edge, which is mirrored.
        Vector128<double> mirror = Vector128.Create(1.0, -1), aside = Vector128.Create(box.HalfWidth);
        bool isClear = Vector128.LessThanOrEqualAll(At(first, path, ref units).Ahead(x, y, cos, sin), rear), isPast = false;
        for (last = first; isClear && !isPast && last < path.Count; last++)
        {
            ref readonly var vertices = ref At(last, path, ref units);
            isClear = Vector128.GreaterThanAll((((vertices.Y - y) * cos) - ((vertices.X - x) * sin)) * mirror, aside);
            isPast = Vector128.GreaterThanOrEqualAll(vertices.Ahead(x, y, cos, sin), front);
        }

        units += 4 + ((--last - first + Math.Abs(first - from)) / 2);
        return isClear && isPast;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Vertices At(int vertex, in Polyline path, ref int units)
    {
        if (!_isKnown[vertex])
        {
            WorkOut(vertex, path);
            units += 3;
        }

        return ref _vertices[vertex];
    }

    /// <summary>
    /// Where the edges fold or the path turns sharply, both vertices are put on the path, where they prove nothing.
    /// </summary>
    private void WorkOut(int vertex, in Polyline path)
    {
        int previous = Max(vertex - 1, 0), next = Min(vertex, path.Count - 2);
        var (x, y, cos, slant) = Mitre.At(path, vertex);
        double shorter =
            Min(path.DistanceOf(previous + 1) - path.DistanceOf(previous), path.DistanceOf(next + 1) - path.DistanceOf(next));
        ref readonly PathPoint a = ref path[previous], point = ref path[vertex], b = ref path[next + 1];
        var widths = Vector128.Create(point.Left, point.Right);
        var change =
            Vector128.Abs(Vector128.Create(a.Left, a.Right) - widths) + Vector128.Abs(Vector128.Create(b.Left, b.Right) - widths);
        bool folds = cos < LeastCosine || Max(point.Left * slant, -point.Right * slant) > shorter / 2;
        widths -= Vector128.Abs(widths) * change * Math.Abs(slant / shorter);
        var offsets = folds ? default : widths * Vector128.Create(1.0, -1);
        _vertices[vertex] = new Vertices(Vector128.Create(point.X) + (offsets * x), Vector128.Create(point.Y) + (offsets * y));
        _isKnown[vertex] = true;
    }

    /// <summary>The left edge's vertex in the first lane, and the right one's in the second.</summary>
    private readonly record struct Vertices(Vector128<double> X, Vector128<double> Y)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<double> Ahead(Vector128<double> x, Vector128<double> y, Vector128<double> cos, Vector128<double> sin) =>
            ((X - x) * cos) + ((Y - y) * sin);
    }
}
