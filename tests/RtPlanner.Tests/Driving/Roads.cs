namespace RtPlanner.Tests;

/// <summary>Small roads, as a map would give them.</summary>
internal static class Roads
{
    public const double Lane = 3.5;

    /// <summary>Along x from −50 m, by its two ends, with so many lanes to the left of the ego's.</summary>
    public static PathPoint[] Straight(double end = 600, int lanesLeft = 0, double limit = 0, bool oncoming = false) =>
        [.. new[] { -50, end }.Select(x => Point(x, 0, lanesLeft, limit) with { OncomingLeft = oncoming ? lanesLeft * Lane : 0 })];

    /// <summary>
    /// Pieces of constant curvature, from (−20, 0) along x, with a point every <paramref name="spacing"/> metres.
    /// </summary>
    public static PathPoint[] Bends(double spacing, int lanesLeft, params (double Length, double Curvature)[] pieces)
    {
        var points = new List<PathPoint> { Point(-20, 0, lanesLeft, 0) };
        double x = -20, y = 0, heading = 0;
        foreach (var (length, curvature) in pieces)
        {
            int count = (int)Math.Ceiling(length / spacing);
            double turn = curvature * length / count, chord = curvature == 0 ? length / count : 2 * Math.Sin(turn / 2) / curvature;
            for (int i = 0; i < count; i++, heading += turn)
            {
                (x, y) = (x + (chord * Math.Cos(heading + (turn / 2))), y + (chord * Math.Sin(heading + (turn / 2))));
                points.Add(Point(x, y, lanesLeft, 0));
            }
        }

        return [.. points];
    }

    /// <summary>
    /// The distance of a point from a polyline, positive to its left, and the distance along it, by trying every segment.
    /// </summary>
    public static (double Along, double Offset) Against(PathPoint[] path, double x, double y)
    {
        var (best, start) = ((Along: 0.0, Offset: double.MaxValue), 0.0);
        foreach (var (a, b) in path.Zip(path.Skip(1)))
        {
            double dx = b.X - a.X, dy = b.Y - a.Y, length = double.Hypot(dx, dy);
            double along = Math.Clamp((((x - a.X) * dx) + ((y - a.Y) * dy)) / length, 0, length);
            double distance = double.Hypot(x - a.X - (along * dx / length), y - a.Y - (along * dy / length));
            best = distance < Math.Abs(best.Offset)
                ? (start + along, Math.CopySign(distance, (dx * (y - a.Y)) - (dy * (x - a.X))))
                : best;
            start += length;
        }

        return best;
    }

    private static PathPoint Point(double x, double y, int lanesLeft, double limit) =>
        new() { X = x, Y = y, Right = Lane / 2, Left = (lanesLeft + 0.5) * Lane, SpeedLimit = limit };
}
