namespace RtPlanner.Rig;

/// <summary>The piece of a lanelet between two pairs of bound points.</summary>
internal sealed record Tile(Lanelet Lanelet, Polygon Outline, Vec Direction);

/// <summary>The union of all lanelets, with the seams between them closed.</summary>
internal sealed class RoadSurface(IEnumerable<Lanelet> lanelets)
{
    /// <summary>Half the widest gap between lanelets that the benchmark counts as road. Metres.</summary>
    private const double Seam = 0.15;

    private readonly BoundsTree<Tile> _tiles = new(lanelets.SelectMany(TilesOf), tile => tile.Outline.Bounds);

    /// <summary>The road within an area, for the many questions that one ray or one body asks.</summary>
    public RoadPatch Within(Bounds area, double seam = Seam) => new(_tiles.Overlapping(area.Grown(2 * seam)), seam);

    /// <summary>The tiles no farther than <paramref name="reach"/> from a point.</summary>
    public IEnumerable<Tile> Near(Vec point, double reach) =>
        _tiles.Overlapping(Bounds.Around(point).Grown(reach)).Where(tile => tile.Outline.DistanceTo(point) <= reach);

    /// <summary>Whether there is road all the way between two points.</summary>
    public bool Joins(Vec from, Vec to) =>
        Polyline.Stations(0, 1, Seam / Math.Max(Seam, from.DistanceTo(to))).Select(share => Vec.Between(from, to, share))
            .All(Within(Bounds.Around(from, to)).Contains);

    /// <summary>Whether a body is wholly on the road. The grid inside it is finer than any hole that the seams leave.</summary>
    public bool Contains(Box body)
    {
        const double EdgeSpacing = 0.05, GridSpacing = 0.19;
        var (outline, axis) = (body.Outline(), Vec.Towards(body.Heading));
        var edge = outline.Corners.SelectMany((corner, i) =>
            Polyline.Stations(0, 1, EdgeSpacing / corner.DistanceTo(outline.Before(i)))
                .Select(share => Vec.Between(corner, outline.Before(i), share)));
        var grid =
            from along in Polyline.Stations(-body.Length / 2, body.Length / 2, GridSpacing)
            from across in Polyline.Stations(-body.Width / 2, body.Width / 2, GridSpacing)
            select body.Centre + new Vec(along, across).Turned(axis);
        return edge.Concat(grid).All(Within(outline.Bounds).Contains);
    }

    private static IEnumerable<Tile> TilesOf(Lanelet lanelet)
    {
        var (left, right) = (lanelet.LeftBound, lanelet.RightBound);
        return Enumerable.Range(0, left.Length - 1).Select(i => new Tile(
            lanelet, new Polygon([left[i], right[i], right[i + 1], left[i + 1]]),
            (left[i + 1] - left[i] + right[i + 1] - right[i]).Unit));
    }
}

/// <summary>
/// Some tiles, grown by <paramref name="seam"/> and shrunk again by a centimetre less, which closes the gaps between them.
/// </summary>
internal sealed class RoadPatch(List<Tile> tiles, double seam)
{
    private static readonly Vec[] Rim = [.. Enumerable.Range(0, 32).Select(i => Vec.Towards(Math.Tau * i / 32))];

    /// <summary>The tile that held the last point, which most likely holds the next.</summary>
    private Tile? _last;

    public RoadPatch Where(Predicate<Tile> keep) => new(tiles.FindAll(keep), seam);

    public bool Contains(Vec point) => IsInTile(point) || (IsNearTile(point) && RimIsNearTiles(point));

    private bool RimIsNearTiles(Vec point) => Array.TrueForAll(Rim, direction => IsNearTile(point + (direction * (seam - 0.01))));

    private bool IsInTile(Vec point)
    {
        if (_last?.Outline.Contains(point) == true)
        {
            return true;
        }

        foreach (var tile in tiles)
        {
            if (tile.Outline.Contains(point))
            {
                _last = tile;
                return true;
            }
        }

        return false;
    }

    private bool IsNearTile(Vec point)
    {
        foreach (var tile in tiles)
        {
            if (tile.Outline.Bounds.Grown(seam).Contains(point) && tile.Outline.DistanceTo(point) <= seam)
            {
                return true;
            }
        }

        return false;
    }
}
