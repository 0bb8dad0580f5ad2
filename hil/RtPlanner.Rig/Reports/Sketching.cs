namespace RtPlanner.Rig;

/// <summary>Leaves out the points of a line that a picture does not need.</summary>
internal static class Sketching
{
    /// <summary>About half a pixel at the page's usual scale, and about two. Metres.</summary>
    public const double Fine = 0.04, Coarse = 0.2;

    /// <summary>
    /// Douglas and Peucker's rule: keep the point furthest from the chord, if that is beyond the tolerance, and halve there.
    /// </summary>
    public static IEnumerable<Vec> Thin(Vec[] points, double tolerance)
    {
        var dropped = new bool[points.Length];
        var pending = new Stack<(int First, int Last)>([(0, points.Length - 1)]);
        while (pending.TryPop(out var range))
        {
            var (furthest, most) = (-1, tolerance);
            for (int i = range.First + 1; i < range.Last; i++)
            {
                double distance = points[i].DistanceTo(points[range.First], points[range.Last]);
                (furthest, most) = distance > most ? (i, distance) : (furthest, most);
                dropped[i] = true;
            }

            if (furthest >= 0)
            {
                dropped[furthest] = false;
                pending.Push((range.First, furthest));
                pending.Push((furthest, range.Last));
            }
        }

        return points.Where((_, i) => !dropped[i]);
    }
}
