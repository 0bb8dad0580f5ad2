namespace RtPlanner.Rig;

/// <summary>Reads the small elements that CommonRoad uses everywhere: points, intervals and shapes.</summary>
internal static class ValueReader
{
    /// <summary>A circle is read as a polygon with this many corners on it, which is within 0.12% of its radius.</summary>
    private const int CircleCorners = 64;

    /// <summary>Headings are not wrapped, so this is many turns. Radians.</summary>
    private const double LargestAngle = 1e4;

    /// <summary>m/s.</summary>
    private const double LargestSpeed = 1e4;

    private static readonly Vec[] UnitCircle =
        [.. Enumerable.Range(0, CircleCorners).Select(i => Vec.Towards(Math.Tau * i / CircleCorners))];

    /// <summary>A circle takes as much memory as its corners, and counts so against a file's limits.</summary>
    public static int WeightOf(string element) => element.Equals("circle", StringComparison.OrdinalIgnoreCase) ? CircleCorners : 1;

    public static Vec Point(XmlTag tag) => new(tag["x"].Number(), tag["y"].Number());

    public static Interval Angle(XmlTag tag) => Range(tag, value => value.Number(-LargestAngle, LargestAngle));

    public static Interval Speed(XmlTag tag) => Range(tag, value => value.Number(-LargestSpeed, LargestSpeed));

    public static Interval Steps(XmlTag tag) => Range(tag, value => value.Integer(0, FileLimits.TimeSteps));

    /// <summary>The rectangles, circles and polygons among an element's children.</summary>
    public static List<ShapePart> Shapes(XmlTag tag)
    {
        List<ShapePart> parts = [.. tag.Children.Select(Part).OfType<ShapePart>().Take(FileLimits.ShapeParts + 1)];
        return parts.Count <= FileLimits.ShapeParts
            ? parts
            : throw tag.Problem($"has more than the limit of {FileLimits.ShapeParts} shapes");
    }

    public static List<ShapePart> AtLeastOneShape(XmlTag tag) =>
        Shapes(tag) is { Count: > 0 } parts ? parts : throw tag.Problem("has no rectangle, circle or polygon");

    private static Interval Range(XmlTag tag, Func<XmlTag, double> read)
    {
        if (tag.Find("exact") is { } exact)
        {
            double value = tag.Find("intervalStart") is null
                ? read(exact)
                : throw tag.Problem("has both an exact value and an interval");
            return new Interval(value, value);
        }

        var range = new Interval(read(tag.Find("intervalStart") ?? throw tag.Problem("has neither exact nor intervalStart")),
            read(tag["intervalEnd"]));
        return range.Width >= 0
            ? range
            : throw tag.Problem($"ends at {range.High}, but must not end before its start, {range.Low}");
    }

    private static ShapePart? Part(XmlTag tag)
    {
        if (tag.Is("polygon"))
        {
            Vec[] corners = [.. tag.All("point").Select(Point)];
            var centroid = corners.Length is >= 3 and <= FileLimits.PolygonCorners ? new Polygon(corners).Centroid
                : throw tag.Problem($"has {corners.Length} points, but must have from 3 to {FileLimits.PolygonCorners}");
            return new ShapePart(centroid, Array.ConvertAll(corners, corner => corner - centroid));
        }

        if (tag.Is("circle"))
        {
            double radius = tag["radius"].Number(least: 0);
            return new ShapePart(Centre(tag), Array.ConvertAll(UnitCircle, corner => corner * radius));
        }

        if (tag.Is("rectangle"))
        {
            double heading = tag.Find("orientation")?.Number(-LargestAngle, LargestAngle) ?? 0;
            var box = new Box(default, heading, tag["length"].Number(least: 0), tag["width"].Number(least: 0));
            return new ShapePart(Centre(tag), box.Outline().Corners, box with { Centre = Centre(tag) });
        }

        return null;
    }

    private static Vec Centre(XmlTag tag) => tag.Find("center") is { } centre ? Point(centre) : default;
}
