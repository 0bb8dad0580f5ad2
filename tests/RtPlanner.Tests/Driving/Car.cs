namespace RtPlanner.Tests;

/// <summary>Another road user, whose centre and heading are known at every time.</summary>
internal sealed record Car(int Id, Func<double, (double X, double Y, double Heading)> At)
{
    public double Length { get; init; } = 4.5;

    public double Width { get; init; } = 1.8;

    public double Probability { get; init; }

    public ObstacleType Type { get; init; }

    public ObstacleMarks Marks { get; init; }

    /// <summary>The standard deviation of its position in x and y, by how far ahead it is predicted.</summary>
    public Func<double, (double X, double Y)> Deviation { get; init; } = _ => (0, 0);

    public static Car Steady(int id, double x, double y, double speed, double heading = 0) =>
        new(id, t => (x + (speed * t * Math.Cos(heading)), y + (speed * t * Math.Sin(heading)), heading));

    public static (double X, double Y)[] Corners(double x, double y, double heading, double front, double rear, double width) =>
    [
        .. new[] { (front, width / 2), (-rear, width / 2), (-rear, -width / 2), (front, -width / 2) }.Select(c =>
            (x + (c.Item1 * Math.Cos(heading)) - (c.Item2 * Math.Sin(heading)),
                y + (c.Item1 * Math.Sin(heading)) + (c.Item2 * Math.Cos(heading)))),
    ];

    /// <summary>
    /// The distance between two convex polygons, or 0 if they overlap: by edges and points, with no separating axis.
    /// </summary>
    public static double Distance((double X, double Y)[] a, (double X, double Y)[] b)
    {
        if (Edges(b).All(e => Turn(e.From, e.To, a[0]) > 0) || Edges(a).All(e => Turn(e.From, e.To, b[0]) > 0)
            || Edges(a).Any(e => Edges(b).Any(f =>
                Turn(e.From, e.To, f.From) * Turn(e.From, e.To, f.To) < 0
                    && Turn(f.From, f.To, e.From) * Turn(f.From, f.To, e.To) < 0)))
        {
            return 0;
        }

        return Math.Min(a.Min(p => Edges(b).Min(e => ToSegment(p, e.From, e.To))),
            b.Min(p => Edges(a).Min(e => ToSegment(p, e.From, e.To))));
    }

    public (double X, double Y)[] CornersAt(double time)
    {
        var (x, y, heading) = At(time);
        return Corners(x, y, heading, Length / 2, Length / 2, Width);
    }

    private static IEnumerable<((double X, double Y) From, (double X, double Y) To)> Edges((double X, double Y)[] polygon) =>
        polygon.Select((p, i) => (p, polygon[(i + 1) % polygon.Length]));

    private static double Turn((double X, double Y) a, (double X, double Y) b, (double X, double Y) p) =>
        ((b.X - a.X) * (p.Y - a.Y)) - ((b.Y - a.Y) * (p.X - a.X));

    private static double ToSegment((double X, double Y) p, (double X, double Y) a, (double X, double Y) b)
    {
        double dx = b.X - a.X, dy = b.Y - a.Y;
        double t = Math.Clamp((((p.X - a.X) * dx) + ((p.Y - a.Y) * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        return double.Hypot(p.X - a.X - (t * dx), p.Y - a.Y - (t * dy));
    }
}
