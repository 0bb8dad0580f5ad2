namespace RtPlanner;

/// <summary>A rectangle of the world about its centre. With no width it is an edge of a polygon.</summary>
internal readonly record struct OrientedBox(Pose Pose, double HalfLength, double HalfWidth)
{
    /// <summary>A step that no one axis clears is split into so many before it counts as a collision.</summary>
    private const int Splits = 8;

    public static OrientedBox Between(WorldPoint a, WorldPoint b)
    {
        double length = Line.Length(b.X - a.X, b.Y - a.Y);
        var (cos, sin) = length > 1e-9 ? ((b.X - a.X) / length, (b.Y - a.Y) / length) : (1, 0);
        return new OrientedBox(new Pose((a.X + b.X) / 2, (a.Y + b.Y) / 2, cos, sin), length / 2, 0);
    }

    /// <summary>
    /// A lower bound on the distance between two rectangles while each moves from one pose to another, or 0 or less if
    /// they may touch. Along a fixed axis the gap between corners that move straight is least at the start or the end,
    /// so one axis that parts them at both parts them throughout.
    /// </summary>
    public static double SweptGap(in OrientedBox a0, in OrientedBox a1, in OrientedBox b0, in OrientedBox b1)
    {
        double gap = Gap(a0, a1, b0, b1);
        if (gap > 0)
        {
            return gap;
        }

        gap = double.MaxValue;
        for (int i = 0; i < Splits && gap > 0; i++)
        {
            double from = (double)i / Splits, to = (double)(i + 1) / Splits;
            gap = Math.Min(gap, Gap(a0.Toward(a1, from), a0.Toward(a1, to), b0.Toward(b1, from), b0.Toward(b1, to)));
        }

        return gap;
    }

    public OrientedBox Toward(in OrientedBox other, double share)
    {
        double cos = Line.At(Pose.Cos, other.Pose.Cos, share), sin = Line.At(Pose.Sin, other.Pose.Sin, share);
        double length = Line.Length(cos, sin);
        (cos, sin) = length > 1e-9 ? (cos / length, sin / length) : (-Pose.Sin, Pose.Cos);
        return this with { Pose = new Pose(Line.At(Pose.X, other.Pose.X, share), Line.At(Pose.Y, other.Pose.Y, share), cos, sin) };
    }

    private static double Gap(in OrientedBox a0, in OrientedBox a1, in OrientedBox b0, in OrientedBox b1)
    {
        double best = double.MinValue;
        for (int axis = 0; axis < 4; axis++)
        {
            var pose = axis < 2 ? a0.Pose : b0.Pose;
            var (x, y) = axis % 2 == 0 ? (pose.Cos, pose.Sin) : (-pose.Sin, pose.Cos);
            double start = ((b0.Pose.X - a0.Pose.X) * x) + ((b0.Pose.Y - a0.Pose.Y) * y);
            double end = ((b1.Pose.X - a1.Pose.X) * x) + ((b1.Pose.Y - a1.Pose.Y) * y);
            double sign = start < 0 ? -1 : 1;
            best = Math.Max(
                best, Math.Min((sign * start) - a0.Reach(x, y) - b0.Reach(x, y), (sign * end) - a1.Reach(x, y) - b1.Reach(x, y)));
        }

        return best - a0.Bulge(a1) - b0.Bulge(b1);
    }

    private double Reach(double x, double y) =>
        (HalfLength * Math.Abs((Pose.Cos * x) + (Pose.Sin * y))) + (HalfWidth * Math.Abs((Pose.Cos * y) - (Pose.Sin * x)));

    /// <summary>
    /// How far a corner's arc can leave its chord as the rectangle turns to another pose: R(1 − cos ½θ) ≤ ½R(1 − cos θ).
    /// </summary>
    private double Bulge(in OrientedBox other) =>
        (HalfLength + HalfWidth) * (1 - (Pose.Cos * other.Pose.Cos) - (Pose.Sin * other.Pose.Sin)) / 2;
}
