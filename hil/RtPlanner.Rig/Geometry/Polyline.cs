namespace RtPlanner.Rig;

/// <summary>An open line, measured by the distance along it. Beyond its ends it goes on straight.</summary>
internal sealed class Polyline
{
    /// <summary>Points nearer than this to the one before have no direction of their own, and are dropped. Metres.</summary>
    private const double LeastSpacing = 1e-3;

    public Polyline(IEnumerable<Vec> points)
    {
        var kept = new List<Vec>();
        foreach (var point in points.Where(point => kept.Count == 0 || point.DistanceTo(kept[^1]) >= LeastSpacing))
        {
            kept.Add(point);
        }

        Points = kept.Count > 1 ? [.. kept] : [kept[0], kept[0] + new Vec(LeastSpacing, 0)];
        Distances = new double[Points.Length];
        for (int i = 1; i < Points.Length; i++)
        {
            Distances[i] = Distances[i - 1] + Points[i].DistanceTo(Points[i - 1]);
        }
    }

    public Vec[] Points { get; }

    public double[] Distances { get; }

    public double Length => Distances[^1];

    /// <summary>The index of the point that starts the segment at a distance.</summary>
    public int SegmentAt(double distance)
    {
        int found = Array.BinarySearch(Distances, distance);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Points.Length - 2);
    }

    public Vec At(double distance)
    {
        int i = SegmentAt(distance);
        return Vec.Between(Points[i], Points[i + 1], (distance - Distances[i]) / (Distances[i + 1] - Distances[i]));
    }

    /// <summary>
    /// The unit direction of the chord from <paramref name="reach"/> metres before to as far after, which has no jumps.
    /// </summary>
    public Vec DirectionAt(double distance, double reach = 0.5) => (At(distance + reach) - At(distance - reach)).Unit;

    /// <summary>The mean curvature from <paramref name="reach"/> metres before to as far after, positive to the left.</summary>
    public double CurvatureAt(double distance, double reach) =>
        DirectionAt(distance - reach).AngleTo(DirectionAt(distance + reach)) / (2 * reach);

    /// <summary>
    /// The nearest point on the segments between two distances: how far along it is, and the signed distance to the left.
    /// </summary>
    public (double Distance, double Offset) Project(Vec point, double from = 0, double to = double.PositiveInfinity)
    {
        var (distance, offset) = (0.0, double.PositiveInfinity);
        for (int i = SegmentAt(from), last = Math.Max(i, SegmentAt(to)); i <= last; i++)
        {
            double share = point.ShareAlong(Points[i], Points[i + 1]);
            var away = point - Vec.Between(Points[i], Points[i + 1], share);
            if (away.Dot(away) < offset * offset)
            {
                distance = Distances[i] + (share * (Distances[i + 1] - Distances[i]));
                offset = Math.CopySign(away.Length, (Points[i + 1] - Points[i]).Cross(away));
            }
        }

        return (distance, offset);
    }

    /// <summary>The points from one distance to another, with both ends.</summary>
    public IEnumerable<Vec> Between(double from, double to) =>
        [At(from), .. Points.Where((_, i) => Distances[i] > from && Distances[i] < to), At(to)];

    /// <summary>
    /// Evenly spaced distances from one to another, with both ends, no farther apart than <paramref name="spacing"/>.
    /// </summary>
    public static IEnumerable<double> Stations(double from, double to, double spacing)
    {
        int count = Math.Max(1, (int)Math.Ceiling((to - from) / spacing));
        return Enumerable.Range(0, count + 1).Select(i => from + ((to - from) * i / count));
    }
}
