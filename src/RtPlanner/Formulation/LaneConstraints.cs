namespace RtPlanner;

/// <summary>Where on the road the ego had better be: off its edges, out of oncoming lanes, and out of a lane that ends.</summary>
internal static class LaneConstraints
{
    /// <summary>The cost of the squared speed that the ego lacks for how far it is into an oncoming lane.</summary>
    private const double StandingOncomingWeight = 300;

    /// <summary>The distances from the road's end and from its edge that are kept where it costs little. Metres.</summary>
    public const double EndBuffer = 0.5, EdgeBuffer = 0.25;

    /// <summary>The share of the steepest slope that the ego counts on to leave a lane that ends.</summary>
    private const double LaneEndSlopeShare = 0.6;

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
            AddKeepMoving(ref problem, frame, p, room, own);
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

    /// <summary>The further into an oncoming lane, the faster the ego must be, so that no plan comes to rest there.</summary>
    private static void AddKeepMoving(ref PlanningProblem problem, in Frame frame, int p, Band room, Band own)
    {
        if (frame.Grid.Times[p] < frame.Grid.Horizon / 2)
        {
            return;
        }

        // An ego that is there already is not pushed any harder.
        int offset = problem.Model.Position(Axis.R, p), speed = problem.Model.Speed(Axis.S, p);
        double softness = Row.SoftnessOf(StandingOncomingWeight), over = frame.Config.Width / 4, now = frame.Road.Ego.Offset;
        double slope = frame.Config.Width / frame.Config.CreepSpeed;
        if (own.Left + over < room.Left)
        {
            problem.Add(new Row(offset, 1 / slope, speed, -1, Max(own.Left + over, now) / slope, softness));
        }

        if (own.Right - over > room.Right)
        {
            problem.Add(new Row(offset, -1 / slope, speed, -1, Max(over - own.Right, -now) / slope, softness));
        }
    }

    /// <summary>
    /// Where the road ahead narrows on the left (+1) or right (−1) by more than the warm start has yet made room for, the ego stays
    /// back far enough to steer in from rest. Otherwise it would wait for its gap at the very end of the lane, and be stuck there.
    /// </summary>
    public static void AddLaneEnd(ref PlanningProblem problem, in Frame frame, int side)
    {
        ref readonly var road = ref frame.Road;
        double slope = LaneEndSlopeShare * frame.Config.MaxSlope, least = double.MaxValue;

        // A lane is about three quarters of a car's length wide, and a longer body needs longer to leave it.
        double sight = 3 * frame.Config.Length / slope / 4, edge = 0, station = 0;
        int node = road.Round(road.NodeAt(frame.WarmStart.Station(frame.Grid.Steps) + sight));
        for (int p = frame.Grid.Steps; p > 0; p--)
        {
            // The corner of the road that asks the most, of those beyond this sample.
            var (s, r) = frame.WarmStart.PointAt(3 * p);
            for (; node >= 0 && road.Stations[node] > s; node--)
            {
                double here = side > 0 ? road.Bounds.Room[node].Left : -road.Bounds.Room[node].Right;
                double bound = here + (slope * road.Stations[node]);
                (least, edge, station) = bound < least ? (bound, here, road.Stations[node]) : (least, edge, station);
            }

            if (least < double.MaxValue && side * r > Max(edge, 0) + (frame.Config.Width / 4))
            {
                // No more is asked than a stop at once can give.
                double bound = edge + (slope * (station - (frame.Config.Length / 2)));
                bound = Max(bound, (side * road.Ego.Offset) + (slope * frame.ComfortableStop));
                problem.Add(new Row(
                    problem.Model.Position(Axis.R, p), side, problem.Model.Position(Axis.S, p), slope, bound,
                    Row.SoftnessOf(frame.Grid.Weights[p] * StandingOncomingWeight)));
            }
        }
    }
}
