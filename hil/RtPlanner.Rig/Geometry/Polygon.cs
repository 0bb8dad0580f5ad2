namespace RtPlanner.Rig;

/// <summary>A closed outline, convex or not, in either sense of rotation.</summary>
internal sealed class Polygon(Vec[] corners)
{
    public Vec[] Corners => corners;

    public Bounds Bounds { get; } = Bounds.Around(corners);

    public double Area => Math.Abs(Moments().Area);

    public Vec Centroid => Moments() is { Area: not 0 } moments ? corners[0] + (moments.First * (1 / moments.Area)) : Bounds.Centre;

    /// <summary>The corner before corner <paramref name="i"/>.</summary>
    public Vec Before(int i) => corners[(i == 0 ? corners.Length : i) - 1];

    public bool Contains(Vec point)
    {
        if (!Bounds.Contains(point))
        {
            return false;
        }

        bool inside = false;
        for (int i = 0; i < corners.Length; i++)
        {
            Vec a = Before(i), b = corners[i];
            inside ^= (a.Y > point.Y) != (b.Y > point.Y) && ((b - a).Cross(point - a) > 0) == (b.Y > a.Y);
        }

        return inside;
    }

    /// <summary>0 inside.</summary>
    public double DistanceTo(Vec point) => Contains(point) ? 0 : DistanceToOutline(point);

    public double DistanceToOutline(Vec point)
    {
        double least = double.PositiveInfinity;
        for (int i = 0; i < corners.Length; i++)
        {
            least = Math.Min(least, point.DistanceTo(Before(i), corners[i]));
        }

        return least;
    }

    /// <summary>0 if they touch or overlap.</summary>
    public double DistanceTo(Polygon other)
    {
        for (int i = 0; i < corners.Length && Bounds.Overlaps(other.Bounds); i++)
        {
            if (other.Crossings(Before(i), corners[i] - Before(i)).Any(share => share is >= 0 and <= 1))
            {
                return 0;
            }
        }

        return Math.Min(corners.Min(other.DistanceTo), other.Corners.Min(DistanceTo));
    }

    /// <summary>
    /// Each t at which the line origin + t·direction crosses the outline. Sorted, they pair up into the stretches inside.
    /// </summary>
    public IEnumerable<double> Crossings(Vec origin, Vec direction)
    {
        for (int i = 0; i < corners.Length; i++)
        {
            Vec a = Before(i) - origin, b = corners[i] - origin;
            if ((direction.Cross(a) > 0) != (direction.Cross(b) > 0))
            {
                yield return a.Cross(b) / direction.Cross(b - a);
            }
        }
    }

    private (double Area, Vec First) Moments()
    {
        var (area, first) = (0.0, default(Vec));
        for (int i = 2; i < corners.Length; i++)
        {
            Vec a = corners[i - 1] - corners[0], b = corners[i] - corners[0];
            (area, first) = (area + (a.Cross(b) / 2), first + ((a + b) * (a.Cross(b) / 6)));
        }

        return (area, first);
    }
}
