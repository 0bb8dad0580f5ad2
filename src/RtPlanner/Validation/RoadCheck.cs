namespace RtPlanner;

/// <summary>Where a trajectory first leaves the road, if it does.</summary>
/// <param name="Step">The index of that state, or −1.</param>
/// <param name="Depth">The furthest that the body is off the road, then or later. Metres.</param>
internal readonly record struct Departure(int Step, double Depth)
{
    public static Departure None => new(-1, 0);

    public bool Leaves => Step >= 0;
}

/// <summary>Holds points along both flanks of the real body against the polyline and its widths, as the caller gave them.</summary>
internal static class RoadCheck
{
    private const int PointsPerFlank = 4;

    /// <summary>Less than any map can tell. Metres.</summary>
    private const double Tolerance = 0.01;

    /// <summary>
    /// A body that starts off the road may go this much further off, as its tail swings out to come back. Metres.
    /// </summary>
    private const double Swing = 0.3;

    /// <param name="trajectory">The states.</param>
    /// <param name="body">The real body.</param>
    /// <param name="polyline">The road.</param>
    /// <param name="distance">About where on it the trajectory starts.</param>
    /// <param name="budget">Pays for it.</param>
    public static Departure Run(ReadOnlySpan<VehicleState> trajectory, Body body,
        in Polyline polyline, double distance, ref Budget budget)
    {
        Span<int> segments = stackalloc int[2 * PointsPerFlank];
        segments.Fill(polyline.SegmentAt(distance, 0));
        var (departure, allowed, first) = (Departure.None, Tolerance, segments[0]);
        for (int k = 0; k < trajectory.Length; k++)
        {
            var pose = Pose.Facing(trajectory[k].X, trajectory[k].Y, trajectory[k].Heading);
            double depth = 0;
            for (int i = 0; i < segments.Length; i++)
            {
                double ahead = Line.At(-body.Rear, body.Front, i / 2 / (PointsPerFlank - 1.0));
                depth = Math.Max(depth,
                    DepthOff(pose.ToWorld(ahead, i % 2 == 0 ? body.HalfWidth : -body.HalfWidth), polyline, ref segments[i]));
            }

            allowed = k == 0 && depth > Tolerance ? depth + Swing : allowed;
            if (depth > allowed)
            {
                departure = new Departure(departure.Leaves ? departure.Step : k, Math.Max(departure.Depth, depth - allowed));
            }
        }

        budget.Spend((10 * trajectory.Length) + (2 * Math.Abs(segments[0] - first)));
        return departure;
    }

    private static double DepthOff(WorldPoint point, in Polyline polyline, ref int segment)
    {
        var local = Local(point, polyline, segment, out double length);
        int step = local.X < 0 ? -1 : 1;
        while ((step < 0 ? local.X < 0 : local.X > length) && (uint)(segment + step) <= (uint)(polyline.Count - 2))
        {
            segment += step;
            local = Local(point, polyline, segment, out length);
        }

        double share = Math.Clamp(local.X / length, 0, 1);
        ref readonly PathPoint a = ref polyline[segment], b = ref polyline[segment + 1];
        double depth = Math.Max(local.Y - Line.At(a.Left, b.Left, share), -local.Y - Line.At(a.Right, b.Right, share));
        return segment == polyline.Count - 2 ? Math.Max(depth, local.X - length) : depth;
    }

    private static WorldPoint Local(WorldPoint point, in Polyline polyline, int segment, out double length)
    {
        ref readonly PathPoint a = ref polyline[segment], b = ref polyline[segment + 1];
        length = polyline.DistanceOf(segment + 1) - polyline.DistanceOf(segment);
        double inverse = 1 / length;
        return new Pose(a.X, a.Y, (b.X - a.X) * inverse, (b.Y - a.Y) * inverse).ToLocal(point);
    }
}
