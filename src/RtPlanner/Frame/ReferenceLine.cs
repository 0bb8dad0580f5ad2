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
    public readonly double PolylineOffset(int node) => _poses[node].ToLocal(_given[node + 1]).Y;

    /// <summary>Fits the stretch between two distances, or as much of it as there are nodes for.</summary>
    public void Fit(in Polyline polyline, double from, double to, double halfWidth, ref Budget budget)
    {
        Start = Math.Floor(from);
        Count = (int)Math.Clamp(Math.Ceiling(to - Start) + 1, 2, Capacity);
        for (int i = 0, segment = 0; i < Count + 2; i++)
        {
            segment = polyline.SegmentAt(Start + i - 1, segment);
            var point = polyline.At(Start + i - 1, segment);
            _given[i] = new WorldPoint(point.X, point.Y);
            _tolerances[i] = Math.Clamp(StrayShare * (Math.Min(point.Left, point.Right) - halfWidth), LeastStray, MostStray);
        }

        int rounds = _smoother.Fit(_given.First(Count + 2), _tolerances.First(Count + 2), _controls.First(Count + 2));
        for (int i = 0; i < Count; i++)
        {
            var pose = _poses[i] = At(i, out _curvatures[i], out _);
            double heading = Trig.Atan2(pose.Sin, pose.Cos);
            _headings[i] = i == 0 ? heading : _headings[i - 1] + Trig.Wrap(heading - _headings[i - 1]);
        }

        budget.Spend(Count * (5 + (2 * rounds)));
    }

    public readonly Pose At(double node) => At(node, out _, out _);

    /// <summary>The curve at a fractional node, with its curvature and its length per node.</summary>
    public readonly Pose At(double node, out double curvature, out double stretch)
    {
        int i = Math.Clamp((int)node, 0, Count - 2);
        double t = Math.Clamp(node - i, 0, 1);
        var points = _controls.Slice(i, 4);
        var (x, dx, ddx) = Cubic(points[0].X, points[1].X, points[2].X, points[3].X, t);
        var (y, dy, ddy) = Cubic(points[0].Y, points[1].Y, points[2].Y, points[3].Y, t);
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

    /// <summary>The node nearest to a point that is reached by walking downhill from <paramref name="node"/>.</summary>
    public readonly int Nearest(double x, double y, int node)
    {
        var poses = Poses;
        int step = poses[node].ToLocal(x, y).X > 0 ? 1 : -1;
        while ((uint)(node + step) < (uint)poses.Length && SquaredDistance(node + step, x, y) < SquaredDistance(node, x, y))
        {
            node += step;
        }

        return node;
    }

    public readonly double SquaredDistance(int node, double x, double y)
    {
        ref readonly var pose = ref _poses[node];
        return ((x - pose.X) * (x - pose.X)) + ((y - pose.Y) * (y - pose.Y));
    }

    /// <summary>
    /// The foot of the perpendicular from a point, found from a node near it so that it stays on that leg of the path.
    /// </summary>
    public readonly (double Node, double Offset) Project(double x, double y, double near)
    {
        double node = Nearest(x, y, Math.Clamp((int)near, 0, Count - 1)), offset = 0;
        for (int i = 0; i < ProjectionSteps; i++)
        {
            var local = At(node, out double curvature, out double stretch).ToLocal(x, y);
            double step = local.X / (stretch * Math.Max(1 - (curvature * local.Y), 0.2));
            (node, offset) = (Math.Clamp(node + Math.Clamp(step, -1, 1), 0, Count - 1), local.Y);
            if (Math.Abs(step) < 1e-5)
            {
                break;
            }
        }

        return (node, offset);
    }

    /// <summary>The angle from the curve's direction to a heading, within ±π.</summary>
    public readonly double Misalignment(double node, double heading)
    {
        var pose = At(node);
        return Trig.Wrap(heading - Trig.Atan2(pose.Sin, pose.Cos));
    }

    private static (double Value, double Slope, double Bend) Cubic(double p0, double p1, double p2, double p3, double t)
    {
        double before = p1 - p0, after = p2 - p1;
        double slope = (before + after) / 2, bend = after - before, twist = p3 - p2 - after - bend;
        return (p1 + (bend / 6) + (t * (slope + (t * ((bend / 2) + (t * twist / 6))))),
            slope + (t * (bend + (t * twist / 2))), bend + (t * twist));
    }
}
