namespace RtPlanner.Rig;

/// <summary>Convex polygons that cover a shape, since the planner avoids the convex hull of whatever it is given.</summary>
internal static class ConvexCover
{
    /// <summary>A hull that reaches no farther than this beyond the outline is good enough. Metres.</summary>
    private const double Slack = 0.2;

    /// <summary>Halving stops after this many rounds, at 32 pieces.</summary>
    private const int MostHalvings = 5;

    /// <summary>Anticlockwise, by Andrew's monotone chain.</summary>
    public static Polygon Hull(IEnumerable<Vec> points)
    {
        Vec[] sorted = [.. points.OrderBy(point => point.X).ThenBy(point => point.Y)];
        Vec[] hull = [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))];
        return new Polygon(hull.Length >= 3 ? hull : [sorted[0], sorted[^1], sorted[^1]]);
    }

    /// <summary>Halves a bent shape across its longer extent until each piece is nearly convex.</summary>
    public static IEnumerable<Polygon> Pieces(Polygon shape, int halvings = MostHalvings)
    {
        var hull = Hull(shape.Corners);
        if (halvings == 0 || hull.Area - shape.Area <= Slack * shape.Bounds.Size.Length / 2)
        {
            return [hull];
        }

        var axis = shape.Bounds.Size.X > shape.Bounds.Size.Y ? new Vec(1, 0) : new Vec(0, 1);
        return new[] { axis, axis * -1 }.SelectMany(side => Pieces(Half(shape, shape.Bounds.Centre, side), halvings - 1));
    }

    private static Polygon Half(Polygon shape, Vec through, Vec side)
    {
        var kept = new List<Vec>();
        for (int i = 0; i < shape.Corners.Length; i++)
        {
            double before = (shape.Before(i) - through).Dot(side), here = (shape.Corners[i] - through).Dot(side);
            if ((before >= 0) != (here >= 0))
            {
                kept.Add(Vec.Between(shape.Before(i), shape.Corners[i], before / (before - here)));
            }

            if (here >= 0)
            {
                kept.Add(shape.Corners[i]);
            }
        }

        return new Polygon([.. kept]);
    }

    private static List<Vec> Chain(IEnumerable<Vec> sorted)
    {
        var chain = new List<Vec>();
        foreach (var point in sorted)
        {
            while (chain.Count >= 2 && (chain[^1] - chain[^2]).Cross(point - chain[^2]) <= 0)
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(point);
        }

        return chain[..^1];
    }
}
