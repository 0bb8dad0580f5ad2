using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>The covariance of a position, scaled so that its root along an axis is the uncertainty margin there. m².</summary>
internal readonly record struct Spread(double XX, double YY, double XY);

/// <summary>A rectangle of the world about its centre. With no width it is an edge of a polygon.</summary>
internal readonly record struct OrientedBox(Pose Pose, double HalfLength, double HalfWidth)
{
    public static OrientedBox Between(WorldPoint a, WorldPoint b)
    {
        double length = Line.Length(b.X - a.X, b.Y - a.Y);
        var (cos, sin) = length > 1e-9 ? ((b.X - a.X) / length, (b.Y - a.Y) / length) : (1, 0);
        return new OrientedBox(new Pose((a.X + b.X) / 2, (a.Y + b.Y) / 2, cos, sin), length / 2, 0);
    }

    /// <summary>
    /// A lower bound on the distance between two boxes whose corners move straight from one pose to another, or 0 or less if
    /// they may touch. Along a fixed axis the gap is then least at the start or at the end. This tries the four axes of their
    /// sides.
    /// </summary>
    public static double Separation(
        in OrientedBox a0, in OrientedBox a1, in OrientedBox b0, in OrientedBox b1, in Spread spread = default)
    {
        // One axis in each lane.
        Vector256<double> x = Vector256.Create(a0.Pose.Cos, -a0.Pose.Sin, b0.Pose.Cos, -b0.Pose.Sin);
        Vector256<double> y = Vector256.Create(a0.Pose.Sin, a0.Pose.Cos, b0.Pose.Sin, b0.Pose.Cos);
        var start = (x * (b0.Pose.X - a0.Pose.X)) + (y * (b0.Pose.Y - a0.Pose.Y));
        var end = (x * (b1.Pose.X - a1.Pose.X)) + (y * (b1.Pose.Y - a1.Pose.Y));
        var sign = Vector256.LessThan(start, Vector256<double>.Zero) & Vector256.Create(-0.0);
        var gaps = Vector256.MinNative(
            (start ^ sign) - a0.Extents(x, y) - b0.Extents(x, y), (end ^ sign) - a1.Extents(x, y) - b1.Extents(x, y));
        if (spread.XX + spread.YY > 0)
        {
            var variances = (x * x * spread.XX) + (x * y * (2 * spread.XY)) + (y * y * spread.YY);
            gaps -= Vector256.Sqrt(Vector256.MaxNative(variances, Vector256<double>.Zero));
        }

        var halves = Vector128.MaxNative(gaps.GetLower(), gaps.GetUpper());
        return Max(halves[0], halves[1]);
    }

    /// <summary>The same bound along one axis of length 1.</summary>
    public static double SeparationAlong(
        double x, double y, in OrientedBox a0, in OrientedBox a1, in OrientedBox b0, in OrientedBox b1)
    {
        double start = ((b0.Pose.X - a0.Pose.X) * x) + ((b0.Pose.Y - a0.Pose.Y) * y);
        double end = ((b1.Pose.X - a1.Pose.X) * x) + ((b1.Pose.Y - a1.Pose.Y) * y);
        double sign = start < 0 ? -1 : 1;
        return Min(
            (sign * start) - a0.Extent(x, y) - b0.Extent(x, y), (sign * end) - a1.Extent(x, y) - b1.Extent(x, y));
    }

    /// <summary>The exact distance between two boxes, and the direction of the shortest line. It is 0 if they overlap.</summary>
    public static (double Distance, double X, double Y) Distance(in OrientedBox a, in OrientedBox b)
    {
        if (Separation(a, a, b, b) <= 0)
        {
            return (0, a.Pose.Cos, a.Pose.Sin);
        }

        var (first, second) = (a.NearestCornerOf(b), b.NearestCornerOf(a));
        var (square, x, y) = first.Square < second.Square ? first : second;
        double distance = Math.Sqrt(square);
        return distance > 0 ? (distance, x / distance, y / distance) : (0, a.Pose.Cos, a.Pose.Sin);
    }

    /// <summary>The corner that is ahead (+1) or behind (−1), and to the left (+1) or right (−1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WorldPoint Corner(int ahead, int left) => Pose.ToWorld(ahead * HalfLength, left * HalfWidth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Extent(double x, double y) =>
        (HalfLength * Math.Abs((Pose.Cos * x) + (Pose.Sin * y))) + (HalfWidth * Math.Abs((Pose.Cos * y) - (Pose.Sin * x)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Extents(Vector256<double> x, Vector256<double> y) =>
        (Vector256.Abs((x * Pose.Cos) + (y * Pose.Sin)) * HalfLength)
            + (Vector256.Abs((y * Pose.Cos) - (x * Pose.Sin)) * HalfWidth);

    /// <summary>The shortest line from this box to a corner of another, in the world's axes, and its squared length.</summary>
    private (double Square, double X, double Y) NearestCornerOf(in OrientedBox other)
    {
        (double Square, double X, double Y) best = (double.MaxValue, 0, 0);
        for (int i = 0; i < 4; i++)
        {
            var (x, y) = Pose.ToLocal(other.Corner((i & 1) == 0 ? 1 : -1, (i & 2) == 0 ? 1 : -1));
            (x, y) = (x - Clamp(x, -HalfLength, HalfLength), y - Clamp(y, -HalfWidth, HalfWidth));
            best = (x * x) + (y * y) < best.Square ? ((x * x) + (y * y), x, y) : best;
        }

        return (best.Square, (best.X * Pose.Cos) - (best.Y * Pose.Sin), (best.X * Pose.Sin) + (best.Y * Pose.Cos));
    }
}
