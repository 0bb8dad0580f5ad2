namespace RtPlanner;

/// <summary>Where on the road the ego had better be: off its edges, and out of oncoming lanes.</summary>
internal static class LaneConstraints
{
    /// <summary>The distance from the road's edge that is kept where it costs little. Metres.</summary>
    public const double EdgeBuffer = 0.25;

    /// <summary>An ego that starts off the road is led back within at least this time and distance. Seconds, metres.</summary>
    private const double LeastReturnTime = 2, LeastReturnDistance = 6;

    /// <summary>The share of the comfortable lateral acceleration that leading it back takes.</summary>
    private const double ReturnShare = 0.25;

    public static void Add(ref PlanningProblem problem, in Frame frame, int p)
    {
        int node = LateralConstraints.NodeAt(frame, p);
        Band room = frame.Road.Bounds.Room[node], own = frame.Road.Bounds.OwnLanes[node];
        double weight = frame.Grid.Weights[p], inset = Min(EdgeBuffer, (room.Left - room.Right) / 2);
        int offset = problem.Model.Position(Axis.R, p);
        var start = frame.Road.Bounds.Room[frame.Road.Round(frame.Road.Ego.Node)];
        double right = ReturnRoom(frame, start.Right - frame.Road.Ego.Offset, frame.WarmStart.Station(p));
        double left = ReturnRoom(frame, frame.Road.Ego.Offset - start.Left, frame.WarmStart.Station(p));
        problem.AddSoftRange(
            offset, room.Right + inset - right, room.Left - inset + left, Row.SoftnessOf(weight * frame.Config.BufferWeight));
        if (own.Right > room.Right + inset || own.Left < room.Left - inset)
        {
            problem.AddSoftRange(
                offset, own.Right, own.Left, Row.SoftnessOf(weight * frame.LateralShare * frame.Config.OncomingWeight));
        }
    }

    /// <summary>What is left at a station of a depth beyond an edge at the start, if the ego steers back gently. Metres.</summary>
    public static double ReturnRoom(in Frame frame, double depth, double station)
    {
        if (depth <= 0)
        {
            return 0;
        }

        // A smooth step of height d over a time T takes a lateral acceleration of 6·d/T².
        double time = Max(Math.Sqrt(6 * depth / (ReturnShare * frame.Config.ComfortLateralAcceleration)), LeastReturnTime);
        double share = Clamp(station / Max(time * frame.Ego.Speed, LeastReturnDistance), 0, 1);
        return depth * (1 - Line.SmoothStep(share));
    }
}
