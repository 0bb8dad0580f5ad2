using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>A point against the caller's polyline. Metres.</summary>
/// <param name="Distance">Along it.</param>
/// <param name="Offset">To its left.</param>
/// <param name="Depth">Beyond the road's edge or its end; negative on the road.</param>
internal readonly record struct PathPlace(double Distance, double Offset, double Depth)
{
    /// <summary>
    /// Walks from <paramref name="segment"/> to the nearest one, so that it stays on that leg of a route that loops.
    /// </summary>
    public static PathPlace Of(WorldPoint point, in Polyline path, ref int segment)
    {
        double least = SquaredDistance(point, path, segment, out var local);
        for (int step = 1; step >= -1; step -= 2)
        {
            int first = segment;
            while ((uint)(segment + step) <= (uint)(path.Count - 2)
                && SquaredDistance(point, path, segment + step, out var there) is var square && square < least)
            {
                (segment, least, local) = (segment + step, square, there);
            }

            if (segment != first)
            {
                break;
            }
        }

        double length = path.DistanceOf(segment + 1) - path.DistanceOf(segment), share = Clamp(local.X / length, 0, 1);
        ref readonly PathPoint a = ref path[segment], b = ref path[segment + 1];
        double depth = Max(local.Y - Line.At(a.Left, b.Left, share), -local.Y - Line.At(a.Right, b.Right, share));
        return new PathPlace(
            path.DistanceOf(segment) + local.X, local.Y, segment == path.Count - 2 ? Max(depth, local.X - length) : depth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquaredDistance(WorldPoint point, in Polyline path, int segment, out WorldPoint local)
    {
        local = path.PoseOf(segment).ToLocal(point);
        double length = path.DistanceOf(segment + 1) - path.DistanceOf(segment);
        double beyond = Max(Max(-local.X, local.X - length), 0);
        return (beyond * beyond) + (local.Y * local.Y);
    }
}
