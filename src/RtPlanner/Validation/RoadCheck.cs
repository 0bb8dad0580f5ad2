namespace RtPlanner;

/// <summary>
/// Holds the real body against the polyline and its widths, as the caller gave them. The road's edges are straight between their
/// vertices, so a body that leaves the road does so with a corner, or with a flank as it passes a vertex. Both are tested, and the
/// vertices between the states too.
/// </summary>
internal static class RoadCheck
{
    /// <summary>A vertex that is further than this from a flank is not looked at more closely. Metres.</summary>
    private const double NearVertex = 0.15;

    /// <summary>
    /// The edge can have a small step at a vertex, so the flank is also tested this far before and after it. Metres.
    /// </summary>
    private const double BesideVertex = 0.05;

    /// <summary>A body that started off the road is held to the edge again once it has been back for this long. Seconds.</summary>
    private const double BackForGood = 1;

    /// <summary>Null if it would take more than <paramref name="mostWork"/>, as a path of very close points can.</summary>
    public static Departure? Run(in BodySweep sweep, in Polyline path, in PlannerConfig config, long mostWork, ref Budget budget)
    {
        // By corner: the rear and the front on the right, then on the left.
        Span<int> segments = stackalloc int[4];
        segments.Fill(path.EgoSegment);
        var (departure, allowed, lastOff, units) = (Departure.None, Tolerances.RoadEdge, 0.0, 0);
        for (int k = 0; k < sweep.Steps.Length && units / 2 <= mostWork; k++)
        {
            double depth = Math.Max(FlankDepth(sweep, k, -1, path, segments[..2], ref units),
                FlankDepth(sweep, k, 1, path, segments[2..], ref units));
            double time = k * sweep.Spacing;
            if (k == 0)
            {
                allowed += depth > Tolerances.StartsOffRoad ? RoomToReturn(depth, sweep, path, config) : 0;
                continue;
            }

            lastOff = depth > 0 ? time : lastOff;
            allowed = time - lastOff > BackForGood ? Tolerances.RoadEdge : allowed;
            double excess = depth + sweep.Steps[k - 1].Sway - allowed;
            if (!(excess <= 0))
            {
                departure = departure.Leaves
                    ? departure with { Depth = Math.Max(departure.Depth, excess) }
                    : new Departure(k, time, excess);
            }
        }

        budget.Spend(units / 2);
        return units / 2 <= mostWork ? departure : null;
    }

    /// <summary>
    /// A body that starts off the road needs room for its tail, and for steering gently out of its lateral velocity.
    /// </summary>
    private static double RoomToReturn(double depth, in BodySweep sweep, in Polyline path, in PlannerConfig config)
    {
        Pose body = sweep.Steps[0].Box.Pose, along = path.PoseOf(path.EgoSegment);
        double lateral = sweep.States[0].Speed * Math.Abs((body.Sin * along.Cos) - (body.Cos * along.Sin));
        return depth + Math.Min(Tolerances.SwingFactor * depth, Tolerances.MostSwing)
            + (lateral * ((config.Step / 2) + (lateral / config.ComfortLateralAcceleration)));
    }

    /// <summary>
    /// The greatest depth of the left (+1) or right (−1) flank at a state, and at the vertices since the state before.
    /// </summary>
    private static double FlankDepth(in BodySweep sweep, int k, int side, in Polyline path, Span<int> segments, ref int units)
    {
        var box = sweep.Steps[k].Box;
        int rearBefore = segments[0];
        double depth = Math.Max(
            PathPlace.Of(box.Corner(-1, side), path, ref segments[0]).Depth,
            PathPlace.Of(box.Corner(1, side), path, ref segments[1]).Depth);
        int first = Math.Min(Math.Min(rearBefore, segments[0]), segments[1]), last = Math.Max(segments[0], segments[1]);
        units += 7 + (2 * Math.Abs(segments[0] - rearBefore)) + (last - first);
        (double Lateral, int Vertex, double Ahead, double Share) deepest = (box.HalfWidth + NearVertex, -1, 0, 0);
        for (int vertex = first + 1; vertex <= last; vertex++)
        {
            // In the body's frame the vertex moves straight. It is deepest at an end of the part that is level with the body.
            var point = EdgeVertex(path, vertex, side);
            WorldPoint before = sweep.Steps[Math.Max(k - 1, 0)].Box.Pose.ToLocal(point), now = box.Pose.ToLocal(point);
            if (double.MinNative(before.X, now.X) > box.HalfLength || double.MaxNative(before.X, now.X) < -box.HalfLength)
            {
                continue;
            }

            for (int end = Math.Abs(before.X) > box.HalfLength ? 0 : 1; end <= 1; end++)
            {
                double x = end == 0 ? before.X : now.X, ahead = Math.Clamp(x, -box.HalfLength, box.HalfLength);
                double share = ahead == x ? 1 : (ahead - before.X) / (now.X - before.X);
                double lateral = side * Line.At(before.Y, now.Y, share);
                deepest = lateral < deepest.Lateral ? (lateral, vertex, ahead, share) : deepest;
            }
        }

        if (deepest.Vertex < 0)
        {
            return depth;
        }

        units += 12;
        var then = deepest.Share == 1 ? box : sweep.At((k - 1 + deepest.Share) * sweep.Spacing);
        for (int i = -1; i <= 1; i++)
        {
            int segment = deepest.Vertex;
            double ahead = Math.Clamp(deepest.Ahead + (i * BesideVertex), -box.HalfLength, box.HalfLength);
            depth = Math.Max(depth, PathPlace.Of(then.Pose.ToWorld(ahead, side * box.HalfWidth), path, ref segment).Depth);
        }

        return depth;
    }

    /// <summary>Where the edges of two segments meet.</summary>
    private static WorldPoint EdgeVertex(in Polyline path, int vertex, int side)
    {
        Pose before = path.PoseOf(vertex - 1), after = path.PoseOf(vertex);
        double width = side > 0 ? path[vertex].Left : -path[vertex].Right;
        double scale = width / double.MaxNative(1 + (before.Cos * after.Cos) + (before.Sin * after.Sin), 0.2);
        return new WorldPoint(after.X - (scale * (before.Sin + after.Sin)), after.Y + (scale * (before.Cos + after.Cos)));
    }
}
