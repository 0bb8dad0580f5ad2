using System.Runtime.CompilerServices;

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

    /// <summary>A body that is this far inside the edges is not looked at more closely. Metres.</summary>
    private const double Spare = 0.01;

    /// <summary>The most steps that one such proof covers.</summary>
    private const int MostStride = 8;

    /// <summary>Work is counted here in parts of a unit, so many to each.</summary>
    private const double Share = 2.4;

    /// <summary>Null if it would take more than <paramref name="mostWork"/>, as a path of very close points can.</summary>
    public static Departure? Run(
        in BodySweep sweep, in Polyline path, in RoadEdges edges, in PlannerConfig config, long mostWork, ref Budget budget)
    {
        // By corner: the rear and the front on the right, then on the left.
        Span<int> segments = stackalloc int[4];
        segments.Fill(path.EgoSegment);
        var (departure, allowed, lastOff, units) = (Departure.None, Tolerances.RoadEdge, 0.0, 0);
        var (vertex, wasInside, depth) = (path.EgoSegment, true, 0.0);
        var (last, provedTo, stride) = (0, -1, MostStride / 2);
        for (int k = 0; k < sweep.Steps.Length && units / Share <= mostWork; k++)
        {
            // Most of the time, the body is well inside the edges for several steps on end.
            ref readonly BodyStep step = ref sweep.Steps[k], before = ref sweep.Steps[Max(k - 1, 0)];
            if (k > provedTo)
            {
                int count = Min(stride, sweep.Steps.Length - k);
                bool holds = edges.Encloses(Envelope(sweep, k, count), path, ref vertex, out last, ref units);
                bool holdsOnce =
                    holds || (count > 1 && edges.Encloses(Envelope(sweep, k, 1), path, ref vertex, out last, ref units));
                provedTo = holds ? k + count - 1 : holdsOnce ? k : provedTo;
                stride = holds ? Min(2 * stride, MostStride) : Max(stride / 2, 1);
            }

            bool isInside = k <= provedTo;
            units++;
            if (isInside && wasInside)
            {
                (segments[0], segments[1], segments[2], segments[3]) = (vertex, last - 1, vertex, last - 1);
                depth = -before.Sway - Spare;
            }
            else if (k < 2 || step.Box.Pose != before.Box.Pose || before.Run > 0 || sweep.Steps[k - 2].Run > 0)
            {
                depth = Max(FlankDepth(sweep, k, -1, path, segments[..2], ref units),
                    FlankDepth(sweep, k, 1, path, segments[2..], ref units));
                vertex = isInside ? vertex : segments[0];
            }

            wasInside = isInside;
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
                    ? departure with { Depth = Max(departure.Depth, excess) }
                    : new Departure(k, time, excess);
            }
        }

        budget.Spend((long)(units / Share));
        return units / Share <= mostWork ? departure : null;
    }

    /// <summary>A box round the body at some states, each as much longer as it moves in a step, and wider by its sway.</summary>
    private static OrientedBox Envelope(in BodySweep sweep, int first, int count)
    {
        var (frame, halfLength, halfWidth) = sweep.Steps[first + (count / 2)].Box;
        ref readonly var before = ref sweep.Steps[Max(first - 1, 0)];
        double ahead = 0, aside = 0, slant = 0, run = before.Run, sway = before.Sway;
        foreach (ref readonly var step in sweep.Steps.Slice(first, count))
        {
            var (x, y) = frame.ToLocal(step.Box.Pose.X, step.Box.Pose.Y);
            slant = Max(slant, Math.Abs((frame.Cos * step.Box.Pose.Sin) - (frame.Sin * step.Box.Pose.Cos)));
            (ahead, aside, run, sway) =
                (Max(ahead, Math.Abs(x)), Max(aside, Math.Abs(y)), Max(run, step.Run), Max(sway, step.Sway));
        }

        return new OrientedBox(
            frame, halfLength + ahead + (slant * halfWidth) + run + sway + Spare,
            halfWidth + aside + (slant * halfLength) + sway + Spare);
    }

    /// <summary>
    /// A body that starts off the road needs room for its tail, and for steering gently out of its lateral velocity.
    /// </summary>
    private static double RoomToReturn(double depth, in BodySweep sweep, in Polyline path, in PlannerConfig config)
    {
        Pose body = sweep.Steps[0].Box.Pose, along = path.PoseOf(path.EgoSegment);
        double lateral = sweep.States[0].Speed * Math.Abs((body.Sin * along.Cos) - (body.Cos * along.Sin));
        return depth + Min(Tolerances.SwingFactor * depth, Tolerances.MostSwing)
            + (lateral * ((config.Step / 2) + (lateral / config.ComfortLateralAcceleration)));
    }

    /// <summary>
    /// The greatest depth of the left (+1) or right (−1) flank at a state, and at the vertices since the state before.
    /// </summary>
    private static double FlankDepth(in BodySweep sweep, int k, int side, in Polyline path, Span<int> segments, ref int units)
    {
        var box = sweep.Steps[k].Box;
        int rearBefore = segments[0];
        double depth = Max(
            PathPlace.Of(box.Corner(-1, side), path, ref segments[0]).Depth,
            PathPlace.Of(box.Corner(1, side), path, ref segments[1]).Depth);
        int first = Min(Min(rearBefore, segments[0]), segments[1]), last = Max(segments[0], segments[1]);
        units += 10 + (4 * Math.Abs(segments[0] - rearBefore)) + (2 * (last - first));
        (double Lateral, int Vertex, double Ahead, double Share) deepest = (box.HalfWidth + NearVertex, -1, 0, 0);
        for (int vertex = first + 1; vertex <= last; vertex++)
        {
            // In the body's frame the vertex moves straight. It is deepest at an end of the part that is level with the body.
            var point = EdgeVertex(path, vertex, side);
            WorldPoint before = sweep.Steps[Max(k - 1, 0)].Box.Pose.ToLocal(point), now = box.Pose.ToLocal(point);
            if (Min(before.X, now.X) > box.HalfLength || Max(before.X, now.X) < -box.HalfLength)
            {
                continue;
            }

            for (int end = Math.Abs(before.X) > box.HalfLength ? 0 : 1; end <= 1; end++)
            {
                double x = end == 0 ? before.X : now.X, ahead = Clamp(x, -box.HalfLength, box.HalfLength);
                double share = ahead == x ? 1 : (ahead - before.X) / (now.X - before.X);
                double lateral = side * Line.At(before.Y, now.Y, share);
                deepest = lateral < deepest.Lateral ? (lateral, vertex, ahead, share) : deepest;
            }
        }

        if (deepest.Vertex < 0)
        {
            return depth;
        }

        units += 18;
        var then = deepest.Share == 1 ? box : sweep.At((k - 1 + deepest.Share) * sweep.Spacing);
        for (int i = -1; i <= 1; i++)
        {
            int segment = deepest.Vertex;
            double ahead = Clamp(deepest.Ahead + (i * BesideVertex), -box.HalfLength, box.HalfLength);
            depth = Max(depth, PathPlace.Of(then.Pose.ToWorld(ahead, side * box.HalfWidth), path, ref segment).Depth);
        }

        return depth;
    }

    /// <summary>Where the edges of two segments meet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static WorldPoint EdgeVertex(in Polyline path, int vertex, int side)
    {
        ref readonly var point = ref path[vertex];
        var (mitre, offset) = (Mitre.At(path, vertex), side > 0 ? point.Left : -point.Right);
        return new WorldPoint(point.X + (offset * mitre.X), point.Y + (offset * mitre.Y));
    }
}
