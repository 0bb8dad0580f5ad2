using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// A C² curve along a stretch of a polyline: a uniform cubic B-spline on smoothed points of it. Its parameter counts
/// nodes, which stand at whole metres of the polyline, so the curve stays put while the stretch moves with the vehicle.
/// </summary>
internal struct ReferenceLine(ref Arena arena, int capacity)
{
    /// <summary>Of the room beside the body, the share by which the curve may leave the polyline.</summary>
    private const double StrayShare = 0.5;

    /// <summary>Bounds on that tolerance: enough to round any corner, and well within a lane. Metres.</summary>
    private const double LeastStray = 0.15, MostStray = 0.5;

    /// <summary>Newton's method on a curve this flat has converged to rounding after these.</summary>
    private const int ProjectionSteps = 4;

    /// <summary>After a step this short, what is left is under a micrometre in any curve that can be driven. Nodes.</summary>
    private const double LastStep = 1e-3;

    /// <summary>A longer leap towards a point could land on another leg of a path that loops. Nodes.</summary>
    private const double MostLeap = 8;

    private const double Sixth = 1.0 / 6;

    private readonly PathSmoother _smoother = new(ref arena, capacity + 2);
    private readonly Block<WorldPoint> _given = arena.Take<WorldPoint>(capacity + 2);
    private readonly Block<WorldPoint> _controls = arena.Take<WorldPoint>(capacity + 2);
    private readonly Block<double> _tolerances = arena.Take<double>(capacity + 2);
    private readonly Block<Pose> _poses = arena.Take<Pose>(capacity);
    private readonly Block<double> _headings = arena.Take<double>(capacity);
    private readonly Block<double> _curvatures = arena.Take<double>(capacity);

    public readonly int Capacity => _poses.Length;

    public int Count { get; private set; }

    /// <summary>The distance along the polyline of node 0. Metres.</summary>
    public double Start { get; private set; }

    public readonly ReadOnlySpan<Pose> Poses => _poses.First(Count);

    /// <summary>At the nodes, continuous through ±π.</summary>
    public readonly ReadOnlySpan<double> Headings => _headings.First(Count);

    public readonly ReadOnlySpan<double> Curvatures => _curvatures.First(Count);

    /// <summary>How far to the left of the curve the polyline runs at a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double PolylineOffset(int node) => _poses[node].ToLocal(_given[node + 1]).Y;

    /// <summary>Fits the stretch between two distances, or as much of it as there are nodes for.</summary>
    public void Fit(in Polyline polyline, double from, double to, double halfWidth, ref Budget budget)
    {
        Start = Math.Floor(from);
        Count = (int)Clamp(Math.Ceiling(to - Start) + 1, 2, Capacity);
        Span<WorldPoint> given = _given.First(Count + 2), controls = _controls.First(Count + 2);
        var tolerances = _tolerances.First(Count + 2);
        for (int i = 0, segment = 0; i < given.Length; i++)
        {
            segment = polyline.SegmentAt(Start + i - 1, segment);
            var point = polyline.At(Start + i - 1, segment);
            given[i] = new WorldPoint(point.X, point.Y);
            tolerances[i] = Clamp(StrayShare * (Min(point.Left, point.Right) - halfWidth), LeastStray, MostStray);
        }

        int rounds = _smoother.Fit(given, tolerances, controls);
        var poses = _poses.First(Count);
        Span<double> headings = _headings.First(Count), curvatures = _curvatures.First(Count);
        for (int i = 0; i < poses.Length; i++)
        {
            var points = controls.Slice(i, 3);
            double bendX = points[2].X - points[1].X - (points[1].X - points[0].X);
            double bendY = points[2].Y - points[1].Y - (points[1].Y - points[0].Y);
            var pose = poses[i] = Along(
                points[1].X + (bendX * Sixth), points[1].Y + (bendY * Sixth), (points[2].X - points[0].X) / 2,
                (points[2].Y - points[0].Y) / 2, bendX, bendY, out curvatures[i], out _);
            headings[i] = i == 0 ? Trig.Atan2(pose.Sin, pose.Cos) : headings[i - 1] + poses[i - 1].TurnTo(pose);
        }

        budget.Spend(Count * (5 + (3 * rounds)) / 3);
    }

    public readonly Pose At(double node) => At(node, out _, out _);

    /// <summary>The curve at a fractional node, with its curvature and its length per node.</summary>
    public readonly Pose At(double node, out double curvature, out double stretch)
    {
        int i = Index(node, 0, Count - 2);
        double t = Clamp(node - i, 0, 1);
        var points = _controls.Slice(i, 4);
        var (x, dx, ddx) = Cubic(points[0].X, points[1].X, points[2].X, points[3].X, t);
        var (y, dy, ddy) = Cubic(points[0].Y, points[1].Y, points[2].Y, points[3].Y, t);
        return Along(x, y, dx, dy, ddx, ddy, out curvature, out stretch);
    }

    /// <summary>The node nearest to a point that is reached by going downhill from <paramref name="node"/>.</summary>
    public readonly int Nearest(double x, double y, int node)
    {
        var poses = Poses;
        double ahead = poses[node].ToLocal(x, y).X, least = SquaredDistance(node, x, y);

        // It leaps by the distance along the tangent for as long as that gets it nearer, and walks the rest.
        while (Math.Abs(ahead) > 0.5 && Index(node + 0.5 + Clamp(ahead, -MostLeap, MostLeap), 0, poses.Length - 1) is var next
            && SquaredDistance(next, x, y) is var square && square < least)
        {
            (node, least, ahead) = (next, square, poses[next].ToLocal(x, y).X);
        }

        for (int step = ahead > 0 ? 1 : -1; Math.Abs(ahead) > 0.5 && (uint)(node + step) < (uint)poses.Length
            && SquaredDistance(node + step, x, y) is var square && square < least; node += step)
        {
            least = square;
        }

        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double SquaredDistance(int node, double x, double y)
    {
        ref readonly var pose = ref _poses[node];
        return ((x - pose.X) * (x - pose.X)) + ((y - pose.Y) * (y - pose.Y));
    }

    /// <summary>
    /// The foot of the perpendicular from a point, found from a node near it so that it stays on that leg of the path.
    /// </summary>
    public readonly (double Node, double Offset) Project(double x, double y, double near) => Project(x, y, near, out _);

    /// <summary>The same, with the curve's heading there, which is continuous through ±π.</summary>
    public readonly (double Node, double Offset) Project(double x, double y, double near, out double heading)
    {
        int nearest = Nearest(x, y, Index(near + 0.5, 0, Count - 1));
        var (node, pose, curvature, stretch) = ((double)nearest, _poses[nearest], _curvatures[nearest], 1.0);
        for (int i = 0; ; i++)
        {
            var local = pose.ToLocal(x, y);
            double step = local.X / (stretch * Max(1 - (curvature * local.Y), 0.2));
            double next = Clamp(node + Clamp(step, -1, 1), 0, Count - 1);
            if (i == ProjectionSteps || (i > 0 && Math.Abs(next - node) < LastStep))
            {
                heading = _headings[nearest] + _poses[nearest].TurnTo(pose) + (curvature * stretch * (next - node));
                return (next, local.Y);
            }

            pose = At(node = next, out curvature, out stretch);
        }
    }

    /// <summary>The angle from the curve's direction to a heading, within ±π.</summary>
    public readonly double Misalignment(double node, double heading)
    {
        var pose = At(node);
        return Trig.Wrap(heading - Trig.Atan2(pose.Sin, pose.Cos));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pose Along(
        double x, double y, double dx, double dy, double ddx, double ddy, out double curvature, out double stretch)
    {
        stretch = Line.Length(dx, dy);
        if (stretch < 1e-6)
        {
            // A path that doubles back on itself has a cusp. Any direction will do there: no vehicle gets round it.
            (curvature, stretch) = (1e6, 1e-6);
            return new Pose(x, y, 1, 0);
        }

        double inverse = 1 / stretch;
        curvature = ((dx * ddy) - (dy * ddx)) * inverse * inverse * inverse;
        return new Pose(x, y, dx * inverse, dy * inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Value, double Slope, double Bend) Cubic(double p0, double p1, double p2, double p3, double t)
    {
        double before = p1 - p0, after = p2 - p1;
        double slope = (before + after) / 2, bend = after - before, twist = p3 - p2 - after - bend;
        return (p1 + (bend * Sixth) + (t * (slope + (t * ((bend / 2) + (t * twist * Sixth))))),
            slope + (t * (bend + (t * twist / 2))), bend + (t * twist));
    }
}
