namespace RtPlanner;

/// <summary>Finds the corners of a cell by clipping its bounds with one half-plane after another.</summary>
internal readonly struct CellOutline(ref Arena arena, int maxObstacles)
{
    private readonly Block<FrenetPoint> _corners = arena.Take<FrenetPoint>(Room(maxObstacles));
    private readonly Block<FrenetPoint> _clipped = arena.Take<FrenetPoint>(Room(maxObstacles));

    /// <summary>The corners, anticlockwise. Valid until the next call.</summary>
    public ReadOnlySpan<FrenetPoint> Trace(LpBounds bounds, ReadOnlySpan<HalfPlane> rows)
    {
        var corners = _corners.First(4);
        corners[0] = new FrenetPoint(bounds.MinX, bounds.MinY);
        corners[1] = new FrenetPoint(bounds.MaxX, bounds.MinY);
        corners[2] = new FrenetPoint(bounds.MaxX, bounds.MaxY);
        corners[3] = new FrenetPoint(bounds.MinX, bounds.MaxY);
        foreach (ref readonly var row in rows)
        {
            int count = Clip(corners, row, _clipped.Span);
            corners = _corners.First(count);
            _clipped.First(count).CopyTo(corners);
        }

        return corners;
    }

    /// <summary>The bounds have four corners, and a row adds at most one.</summary>
    private static int Room(int maxObstacles) => 4 + SpaceTime.RowsPerTrapeze + (SpaceTime.RowsPerObstacle * maxObstacles);

    /// <summary>A corner on the row's line is kept and starts no new one, so that no corner appears twice.</summary>
    private static int Clip(ReadOnlySpan<FrenetPoint> corners, in HalfPlane row, Span<FrenetPoint> clipped)
    {
        const double OnLine = 10 * Seidel.Tolerance;
        int count = 0;
        for (int i = 0; i < corners.Length; i++)
        {
            FrenetPoint from = corners[i], to = corners[(i + 1) % corners.Length];
            double depthFrom = row.Depth(from.S, from.R), depthTo = row.Depth(to.S, to.R);
            if (depthFrom >= -OnLine && count < clipped.Length)
            {
                clipped[count++] = from;
            }

            if (Math.Min(depthFrom, depthTo) < -OnLine && Math.Max(depthFrom, depthTo) > OnLine && count < clipped.Length)
            {
                double share = depthFrom / (depthFrom - depthTo);
                clipped[count++] = new FrenetPoint(from.S + (share * (to.S - from.S)), from.R + (share * (to.R - from.R)));
            }
        }

        return count;
    }
}
