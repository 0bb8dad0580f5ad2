namespace RtPlanner;

/// <summary>
/// The room that the ego leaves beside others grows with its speed. Where the road has too little, it keeps what there is and
/// slows down to the speed which that allows.
/// </summary>
internal static class PassingRoom
{
    public const string Name = "the room in passing";

    /// <summary>The share of the comfortable lateral acceleration with which an ego that cannot stop makes room.</summary>
    private const double MakeRoomShare = 0.1;

    /// <summary>With less than this share of its room, the speed beside an obstacle is a cap and not only a target.</summary>
    private const double FirmShare = 0.95;

    /// <summary>
    /// A trajectory crowds someone if within this time it is this much faster than its room allows. Seconds, m/s.
    /// </summary>
    private const double CrowdingTime = 3, CrowdingSpeed = 1.5;

    /// <summary>The check lets the room be this much too small. Metres.</summary>
    private const double CrowdingGap = 0.05;

    /// <summary>However little room there is, the ego may pass this much faster than the obstacle moves. m/s.</summary>
    private const double SqueezeSpeed = 1.5;

    public static void Shape(in Frame frame, int obstacle, ref Budget budget)
    {
        ref var user = ref frame.Users.All[obstacle];
        if (!user.Follows && user.Room > 0)
        {
            var boxes = frame.Users.BoxesOf(obstacle, cautious: false);
            user.Available = new Band(Available(frame, obstacle, -1), Available(frame, obstacle, 1));
            user.Committed = FollowWarmStart(user, boxes, frame, ref budget);
            budget.Spend(boxes.Length + (user.Passage.Stands ? frame.Users.Count / 3 : 0));
        }
    }

    /// <summary>The room and an uncertainty margin allow for the same step aside, so they do not add up.</summary>
    public static void Constrain(in RuleWriter writer)
    {
        ref readonly var frame = ref writer.Frame;
        Span<Band> rooms = stackalloc Band[ConfigCheck.MaxSteps + 1];
        for (int o = 0; o < writer.Obstacles.Length && writer.Level.IsComfortable; o++)
        {
            ref readonly var user = ref frame.Users.All[writer.Obstacles[o]];
            if ((writer.Level.KeepsMargin || user.Type.IsVulnerable()) && user.Room > 0 && !user.Follows)
            {
                var boxes = frame.Users.BoxesOf(writer.Obstacles[o], cautious: false);
                AtSamples(user, frame, rooms);
                MakeRoom(ref writer.Problem, o, Side.Left, rooms, boxes, frame);
                MakeRoom(ref writer.Problem, o, Side.Right, rooms, boxes, frame);
            }
        }
    }

    /// <summary>Looks at a few moments while the two are side by side. Only people are worth the comfort.</summary>
    public static void Check(ref Evidence evidence, int obstacle, ObstacleType type, Mover other, ref Findings findings)
    {
        ref readonly var config = ref evidence.Config;
        double room = ObstacleTypes.RoomFor(type, config);
        var (cursor, state) = (0, 0);
        var start = evidence.Body.Steps[0].Box.Pose;
        double closing = evidence.Body.States[0].Speed - other.VelocityIn(start).X, ahead = start.ToLocal(other.Centre).X;
        bool isSlow = other.Speed < Passage.RunningSpeed;
        if (ahead > (closing + config.ComfortAcceleration) * CrowdingTime || !(isSlow || type.IsVulnerable())
            || !evidence.IsNear(obstacle, room + config.Clearance))
        {
            return;
        }

        // Each look at where it is gives a better time for the next.
        double time = Clamp(ahead / Max(closing, 1), 0, CrowdingTime);
        for (int look = 0; look < 2 && evidence.Sees(obstacle, time, ref cursor, out other); look++)
        {
            (state, cursor) = (evidence.NearestState(other.Centre, state), 0);
            time = state * evidence.Body.Spacing;
        }

        int beside = (int)(((config.Length / 2) + other.Box.HalfLength) / (Max(closing, 1) * evidence.Body.Spacing));
        int last = Min(state + beside, evidence.Body.StepAt(CrowdingTime));
        for (int k = Max(state - beside, 0); k <= last; k += Max(beside / 2, 1))
        {
            if (evidence.Sees(obstacle, k * evidence.Body.Spacing, ref cursor, out other) && Crowds(ref evidence, k, other, room))
            {
                // Comfortable braking from the start gets to this speed there.
                double left = Max(evidence.ComfortableStop - evidence.Driven[k] + config.Length, 0);
                bool couldSlow = evidence.Body.States[k].Speed > Math.Sqrt(2 * config.ComfortBraking * left) + CrowdingSpeed;
                var level = type.IsVulnerable() ? Level.NoComfort : Level.NoMargin;
                var excuse = couldSlow && isSlow && type.IsVulnerable() ? Excuse.None : Excuse.TooLate;
                findings.Add(RuleKinds.PassingRoom, level, excuse, obstacle);
                return;
            }
        }
    }

    private static bool Crowds(ref Evidence evidence, int state, in Mover other, double room)
    {
        var own = evidence.Body.Steps[state].Box;
        double speed = evidence.Body.States[state].Speed - CrowdingSpeed;
        double needed = evidence.Config.Clearance + (room * Min(speed / evidence.Config.FullGapSpeed, FirmShare)) - CrowdingGap;
        return speed > SqueezeSpeed + Max(other.VelocityIn(own.Pose).X, 0) && evidence.Pay(1)
            && Math.Abs(own.Pose.ToLocal(other.Centre).X) < own.HalfLength + other.Box.HalfLength
            && OrientedBox.Separation(own, own, other.Box, other.Box) < needed && evidence.Pay(4)
            && OrientedBox.Distance(own, other.Box).Distance < needed;
    }

    /// <summary>
    /// Moves a flank out to the room that is owed, in exchange for as much of its buffer. This comes after the relaxations, which
    /// would wear that room away by a little in each cycle. It gives way only to a start that is just inside it.
    /// </summary>
    private static void MakeRoom(
        ref PlanningProblem problem, int outline, Side flank, ReadOnlySpan<Band> rooms, ReadOnlySpan<Box> boxes, in Frame frame)
    {
        ref readonly var model = ref problem.Model;
        var offsets = problem.Outlines.Offsets(Outlines.NumberOf(outline, flank));
        Span<double> edges = stackalloc double[(3 * ConfigCheck.MaxSteps) + (2 * Kernels.Lanes)];
        double sign = flank == Side.Left ? 1 : -1, depth = 0, moved = 0;
        for (int p = 0; p < boxes.Length; p++)
        {
            var (room, edge) = flank == Side.Left ? (rooms[p].Left, boxes[p].Left) : (rooms[p].Right, -boxes[p].Right);
            edges[p] = room > 0 ? room + edge : offsets[p];
            moved = p == 0 || frame.WarmStart.Station(p) < boxes[p].Front ? Max(edges[p] - offsets[p], 0) : moved;
        }

        model.Grid.Interpolate(edges);
        for (int k = 0; k < 3; k++)
        {
            depth = Max(depth, edges[model.Grid.Slot(k)] - (sign * model.Table.Constant(model.Point(Axis.R, k))) + 1e-3);
        }

        for (int k = 0; k < model.Grid.Points && depth is > 0 and <= Relaxation.SmallShortfall; k++)
        {
            edges[model.Grid.Slot(k)] -= depth * Clamp(2 - (2 * model.PointTime(k) / Relaxation.RecoveryTime), 0, 1);
        }

        Kernels.Raise(offsets, edges);
        problem.Outlines.SideOf(outline, flank).Buffer -= moved;
    }

    /// <summary>By how much the flanks of an obstacle's box are moved out at each sample. Metres.</summary>
    private static void AtSamples(in RoadUser user, in Frame frame, Span<Band> rooms)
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
        bool isOvertaken = user.Passage.MeanSpeed > Passage.RunningSpeed
            && (user.Type.IsVulnerable() || user.Passage.First.Covers(0));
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
    /// Measures the room that the warm start leaves, and lowers the speed caps for it. Returns the room on each side if it is too
    /// late to stop, or infinity.
    /// </summary>
    private static Band FollowWarmStart(in RoadUser user, ReadOnlySpan<Box> boxes, in Frame frame, ref Budget budget)
    {
        var kept = new Band(double.PositiveInfinity, double.PositiveInfinity);
        var committed = kept;
        double from = double.MaxValue, until = double.MinValue, nearest = double.MaxValue;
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
        }

        if (nearest < frame.ComfortableStop)
        {
            // A flank that the warm start does not use counts from the ego's offset.
            double offset = frame.Road.Ego.Offset;
            double right = double.IsFinite(kept.Right) ? kept.Right : Max(user.Passage.First.Right - offset, 0);
            double left = double.IsFinite(kept.Left) ? kept.Left : Max(offset - user.Passage.First.Left, 0);
            committed = new Band(
                right > user.Room - Overtaking.CommittedSlack ? double.PositiveInfinity : right - Overtaking.CommittedSlack,
                left > user.Room - Overtaking.CommittedSlack ? double.PositiveInfinity : left - Overtaking.CommittedSlack);
        }

        // Slowing down does nothing for the room beside something that keeps pace, or ahead of a vehicle that crosses.
        bool crosses = !user.Type.IsVulnerable() && Math.Abs(user.Passage.LateralSpeed) > Passage.WalkingSpeed;
        double least = from <= until && frame.WarmStart.IsPlan ? Min(kept.Left, kept.Right) + Projection.SlopeMargin : user.Room;
        if (user.Passage.Stands && user.Passage.First.Front > 0 && double.IsInfinity(Min(kept.Left, kept.Right))
            && Max(user.Available.Left, user.Available.Right) is var most && most > -Overtaking.EdgeSlack)
        {
            // A warm start that stays behind says nothing, but no plan has more room than there is.
            least = most + Overtaking.EdgeSlack;
        }

        if (least < user.Room && user.Passage.MeanSpeed < Passage.RunningSpeed && !crosses)
        {
            double share = Max(least, 0) / user.Room;
            (from, until) = user.Passage.Stands ? (user.Passage.First.Rear, user.Passage.First.Front) : (from - 1, until + 1);
            double speed = Max(share * frame.Config.FullGapSpeed, SqueezeSpeed + Max(user.Passage.MeanSpeed, 0));
            frame.Caps.SlowDown(frame.Road, frame.Config, from, until, speed, isFirm: share < FirmShare, ref budget);
        }

        return committed;
    }
}
