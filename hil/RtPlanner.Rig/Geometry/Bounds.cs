namespace RtPlanner.Rig;

/// <summary>A rectangle along the axes.</summary>
internal readonly record struct Bounds(Vec Min, Vec Max)
{
    public Vec Centre => Vec.Between(Min, Max, 0.5);

    public Vec Size => Max - Min;

    public static Bounds Around(params ReadOnlySpan<Vec> points)
    {
        var bounds = new Bounds(points[0], points[0]);
        foreach (var point in points)
        {
            bounds = bounds.With(new Bounds(point, point));
        }

        return bounds;
    }

    public Bounds With(Bounds other) =>
        new(new Vec(Math.Min(Min.X, other.Min.X), Math.Min(Min.Y, other.Min.Y)),
            new Vec(Math.Max(Max.X, other.Max.X), Math.Max(Max.Y, other.Max.Y)));

    public Bounds Grown(double margin) => new(Min - new Vec(margin, margin), Max + new Vec(margin, margin));

    public bool Contains(Vec point) => point.X >= Min.X && point.X <= Max.X && point.Y >= Min.Y && point.Y <= Max.Y;

    public bool Overlaps(Bounds other) =>
        Min.X <= other.Max.X && other.Min.X <= Max.X && Min.Y <= other.Max.Y && other.Min.Y <= Max.Y;
}

/// <summary>A rectangle whose length lies along its heading.</summary>
internal readonly record struct Box(Vec Centre, double Heading, double Length, double Width)
{
    /// <summary>The smallest one of that heading that holds the points.</summary>
    public static Box Around(IEnumerable<Vec> points, double heading)
    {
        var axis = Vec.Towards(heading);
        var bounds = Bounds.Around([.. points.Select(point => new Vec(point.Dot(axis), axis.Cross(point)))]);
        return new Box(bounds.Centre.Turned(axis), heading, bounds.Size.X, bounds.Size.Y);
    }

    public Polygon Outline()
    {
        var axis = Vec.Towards(Heading);
        Vec ahead = axis * (Length / 2), aside = axis.Left * (Width / 2);
        return new Polygon([Centre + ahead + aside, Centre - ahead + aside, Centre - ahead - aside, Centre + ahead - aside]);
    }
}
