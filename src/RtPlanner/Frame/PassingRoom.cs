namespace RtPlanner;

/// <summary>
/// The room that the ego leaves beside others grows with its speed. Where the road has too little, it keeps what there is and
/// slows down to the speed which that allows.
/// </summary>
internal static class PassingRoom
{
    /// <summary>The share of the comfortable lateral acceleration with which an ego that cannot stop makes room.</summary>
    private const double MakeRoomShare = 0.1;

    /// <summary>With less than this share of its room, the speed beside an obstacle is a cap and not only a target.</summary>
    private const double FirmShare = 0.95;

    /// <summary>A plan crowds someone if within this time it is this much faster than its room allows. Seconds, m/s.</summary>
    private const double CrowdingTime = 3, CrowdingSpeed = 1;

    /// <summary>However little room there is, the ego may pass this much faster than the obstacle moves. m/s.</summary>
    private const double SqueezeSpeed = 1.5;

    public static void Settle(in Frame frame, ref Budget budget)
    {
        var users = frame.Users.All;
        for (int i = 0; i < users.Length; i++)
        {
            ref var user = ref users[i];
            if (user.Follows || user.Room == 0)
            {
                continue;
            }

            var boxes = frame.Users.BoxesOf(i, cautious: false);
            user.Available = new Band(Available(frame, i, -1), Available(frame, i, 1));
            user.Committed = new Band(double.PositiveInfinity, double.PositiveInfinity);
            FollowWarmStart(ref user, boxes, frame, ref budget);
            budget.Spend(boxes.Length + (user.Passage.Stands ? users.Length / 3 : 0));
        }
    }

    /// <summary>By how much the flanks of an obstacle's box are moved out at each sample. Metres.</summary>
    public static void AtSamples(in RoadUser user, in Frame frame, Span<Band> rooms)
    {
        // No room is owed for a speed that the ego cannot have by then, and a committed ego makes room gradually.
        ref readonly var config = ref frame.Config;
        double share = frame.Ego.Speed / config.FullGapSpeed, gain = config.ComfortAcceleration / config.FullGapSpeed;
        double making = MakeRoomShare * config.ComfortLateralAcceleration * Min(share, 1) * Min(share, 1) / 2;
        var times = frame.Grid.Times;
        for (int p = 0; p < times.Length; p++)
        {
            double owed = user.Room * Min(share + (gain * times[p]), 1), made = making * times[p] * times[p];
            rooms[p] = new Band(
                Max(Min(Min(owed, user.Available.Right), user.Committed.Right + made), 0),
                Max(Min(Min(owed, user.Available.Left), user.Committed.Left + made), 0));
        }
    }

    /// <summary>
    /// The room to the left (+1) or right (−1) of an obstacle, up to the road's edge. With oncoming traffic about, it ends at
    /// the edge of the ego's own lanes, if the ego fits in there. What is overtaken gets its full room, since the ego can stay
    /// behind it.
    /// </summary>
    private static double Available(in Frame frame, int index, int side)
    {
        ref readonly var user = ref frame.Users.All[index];
        bool isOvertaken = user.Passage.MeanSpeed > Passage.RunningSpeed && (user.Type.IsVulnerable() || user.Passage.First.Covers(0));
        if (isOvertaken)
        {
            return user.Room;
        }

        ref readonly var road = ref frame.Road;
        var boxes = frame.Obstacles.Of(index);
        double least = user.Room;
        for (int p = user.FirstSample; p <= user.LastSample; p += user.Passage.Stands ? boxes.Length : 2)
        {
            if (boxes[p].IsEmpty)
            {
                continue;
            }

            var box = boxes[p].ToBox(uncertain: false);
            double edge = side > 0 ? box.Left : -box.Right, toRoad = double.MaxValue, toLane = double.MaxValue;
            int last = road.Round(box.Front);
            for (int node = road.Round(box.Rear); node <= last; node += 3)
            {
                Band room = road.Bounds.Room[node], own = road.Bounds.OwnLanes[node];
                toRoad = Min(toRoad, (side > 0 ? room.Left : -room.Right) - edge - Overtaking.EdgeSlack);
                toLane = Min(toLane, (side > 0 ? own.Left : -own.Right) - edge);
            }

            // Something that moves is waited for while it leaves no way by.
            double free = toLane > 0 && frame.Users.HasOncoming ? Min(toLane, toRoad) : toRoad;
            least = free > -Overtaking.EdgeSlack || user.Passage.Stands ? Min(least, free) : least;
        }

        return user.Passage.Stands ? Min(least, ToNeighbour(frame, index, side)) : least;
    }

    /// <summary>Half of the room between two obstacles that stand side by side.</summary>
    private static double ToNeighbour(in Frame frame, int index, int side)
    {
        var users = frame.Users.All;
        var box = users[index].Passage.First;
        double least = double.MaxValue;
        foreach (ref readonly var other in users)
        {
            var beside = other.Passage.First;
            double gap = side > 0 ? beside.Right - box.Left : box.Right - beside.Left;
            bool isLevel = beside.Rear < box.Front + frame.Config.Length && beside.Front > box.Rear - frame.Config.Length;
            least = other.Passage.Stands && isLevel && gap > 0 ? Min(least, (gap - Overtaking.EdgeSlack) / 2) : least;
        }

        return least;
    }

    /// <summary>
    /// Measures the room that the warm start leaves, lowers the speed caps for it, and notes if it is too late to stop.
    /// </summary>
    private static void FollowWarmStart(ref RoadUser user, ReadOnlySpan<Box> boxes, in Frame frame, ref Budget budget)
    {
        var kept = new Band(double.PositiveInfinity, double.PositiveInfinity);
        double from = double.MaxValue, until = double.MinValue, nearest = double.MaxValue, fastest = 0;
        for (int k = 3 * user.FirstSample; k <= 3 * user.LastSample; k++)
        {
            int p = Min(k / 3, boxes.Length - 2);
            if (k == 3 * p && (frame.WarmStart.Station(p + 1) < Min(boxes[p].Rear, boxes[p + 1].Rear)
                || frame.WarmStart.Station(p) > Max(boxes[p].Front, boxes[p + 1].Front)))
            {
                // The ego is not beside it at any time of this interval.
                nearest = boxes[p].Front > 0 ? Min(nearest, boxes[p].Rear) : nearest;
                k += 2;
                continue;
            }

            var box = boxes[p].Toward(boxes[p + 1], (k - (3 * p)) * (1.0 / 3));
            var (station, offset) = frame.WarmStart.PointAt(k);
            nearest = box.Front > 0 ? Min(nearest, box.Rear) : nearest;
            if (station < box.Rear || station > box.Front)
            {
                continue;
            }

            double left = offset - box.Left, right = box.Right - offset;
            kept =
                left > right ? kept with { Left = Min(kept.Left, left) } : kept with { Right = Min(kept.Right, right) };
            bool isTight = Max(left, right) + Projection.SlopeMargin is > 0 and var room && room < user.Room;
            (from, until) = isTight ? (Min(from, station), Max(until, station)) : (from, until);
            fastest = isTight && frame.Grid.Times[p] < CrowdingTime ? Max(fastest, frame.WarmStart.Speed(p)) : fastest;
        }

        if (nearest < frame.ComfortableStop)
        {
            // A flank that the warm start does not use counts from the ego's offset.
            double offset = frame.Road.Ego.Offset;
            double right = double.IsFinite(kept.Right) ? kept.Right : Max(user.Passage.First.Right - offset, 0);
            double left = double.IsFinite(kept.Left) ? kept.Left : Max(offset - user.Passage.First.Left, 0);
            user.Committed = new Band(
                right > user.Room - Overtaking.CommittedSlack ? double.PositiveInfinity : right - Overtaking.CommittedSlack,
                left > user.Room - Overtaking.CommittedSlack ? double.PositiveInfinity : left - Overtaking.CommittedSlack);
        }

        // Slowing down does nothing for the room beside something that keeps pace, or ahead of a vehicle that crosses.
        bool crosses = !user.Type.IsVulnerable() && Math.Abs(user.Passage.LateralSpeed) > Passage.WalkingSpeed;
        if (from <= until && frame.WarmStart.IsPlan && user.Passage.MeanSpeed < Passage.RunningSpeed && !crosses)
        {
            double share = Max(Min(kept.Left, kept.Right) + Projection.SlopeMargin, 0) / user.Room;
            (from, until) = user.Passage.Stands ? (user.Passage.First.Rear, user.Passage.First.Front) : (from - 1, until + 1);
            double speed = Max(share * frame.Config.FullGapSpeed, SqueezeSpeed + Max(user.Passage.MeanSpeed, 0));
            user.IsCrowded = user.Type.IsVulnerable() && share < FirmShare && fastest > speed + CrowdingSpeed;
            frame.Caps.SlowDown(frame.Road, frame.Config, from, until, speed, isFirm: share < FirmShare, ref budget);
        }
    }
}
