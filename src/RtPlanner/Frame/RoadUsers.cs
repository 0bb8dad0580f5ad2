using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>What the rules of the road make of one obstacle.</summary>
internal struct RoadUser
{
    /// <summary>Its index in the situation, and the caller's name for it.</summary>
    public int Index, Id;

    public ObstacleType Type;
    public Passage Passage;

    /// <summary>The intervals in which it is on the road, and those in which it is given way to as well.</summary>
    public ulong Present, CautiousPresent;

    /// <summary>Whether it starts behind the ego, in its lane, and goes its way.</summary>
    public bool Follows;

    public bool IsVouched;

    /// <summary>Whether its cautious boxes differ from the plain ones.</summary>
    public bool HasCautiousBoxes;

    /// <summary>Whether it is ahead of the ego and in its lane now, and stands or goes its way.</summary>
    public bool Leads;

    /// <summary>Whether passing it on that side would leave the ego in an oncoming lane, or beside a queue.</summary>
    public bool IsLeftShut, IsRightShut;

    /// <summary>Whether it stands in the ego's way, may be parked, and has a way round it.</summary>
    public bool MayBePassed;

    /// <summary>The samples at which other traffic takes up that way.</summary>
    public ulong WayRoundTaken;

    /// <summary>Whether it may be passed, or is so slow that the ego overtakes it where it can.</summary>
    public bool IsWorthPassing;

    /// <summary>Until this time it is not passed through an oncoming lane. Seconds from now.</summary>
    public double WaitsFor;

    /// <summary>The room beyond the clearance that it is owed at speed. Metres.</summary>
    public double Room;

    /// <summary>How much of that there is on each side. Metres.</summary>
    public Band Available;

    /// <summary>How much of that the ego has on each side if it is too late to stop, or infinity. Metres.</summary>
    public Band Committed;

    /// <summary>
    /// Whether it is a pedestrian or a cyclist whom the warm start soon passes too fast for the room that it leaves.
    /// </summary>
    public bool IsCrowded;

    public readonly int FirstSample => (int)ulong.TrailingZeroCount(Present);

    public readonly int LastSample => (int)ulong.Log2(Present) + 1;
}

/// <summary>
/// The obstacles as road users: their boxes at the samples, in stations, and what the rules of the road ask for each. The plain
/// boxes are about the predicted mean. The cautious ones add the uncertainty margin, and the space that is given way to.
/// </summary>
internal struct RoadUsers(ref Arena arena, int maxObstacles, int steps)
{
    /// <summary>
    /// A pedestrian's box covers where they were for this long, and if they cross, where they will be. Seconds.
    /// </summary>
    private const double PedestrianLag = 1.5, PedestrianLead = 2;

    /// <summary>To cross less than this ahead of a pedestrian or a cyclist is worse than braking hard. Seconds.</summary>
    private const double LeastLead = 0.7;

    /// <summary>A flank is shut by moving it out this far. Metres.</summary>
    private const double RoadWidth = 12;

    /// <summary>
    /// The box of an obstacle with priority covers where it was, and where it will be, for this long. Seconds.
    /// </summary>
    private const double PriorityLag = 1, PriorityLead = 2.5;

    private readonly Block<RoadUser> _users = arena.Take<RoadUser>(maxObstacles);
    private readonly Block<Box> _plain = arena.Take<Box>(maxObstacles * (steps + 1));
    private readonly Block<Box> _cautious = arena.Take<Box>(maxObstacles * (steps + 1));

    public int Count { get; private set; }

    /// <summary>Those that were chosen, as <see cref="SweptBoxes"/> numbers them.</summary>
    public readonly Span<RoadUser> All => _users.First(Count);

    /// <summary>At every sample. Where the obstacle is absent, a box only says where it was or will be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<Box> BoxesOf(int obstacle, bool cautious) =>
        (cautious ? _cautious : _plain).Slice(obstacle * (steps + 1), steps + 1);

    /// <summary>Whether anything comes the other way on the road.</summary>
    public bool HasOncoming { get; private set; }

    public void Clear() => (Count, HasOncoming) = (0, false);

    public void Update(in Frame frame, in Predictions predictions, ref Budget budget)
    {
        Count = frame.Obstacles.Count;
        for (int i = 0; i < Count; i++)
        {
            ref var user = ref _users[i];
            var (index, present) = (frame.Obstacles.IndexOf(i), frame.Obstacles.Present(i));
            int id = predictions.Obstacles[index].Id;
            user = new RoadUser { Index = index, Id = id, Present = present, CautiousPresent = present };
            Describe(ref user, i, frame, predictions, ref budget);
            HasOncoming |= user.Passage.MeanSpeed < -Passage.RunningSpeed && user.Passage.First.Front > 0;
        }
    }

    private readonly void Describe(ref RoadUser user, int number, in Frame frame, in Predictions predictions, ref Budget budget)
    {
        ref readonly var obstacle = ref predictions.Obstacles[user.Index];
        Span<Box> plain = BoxesOf(number, cautious: false), cautious = BoxesOf(number, cautious: true);
        var given = frame.Obstacles.Of(number);
        int first = user.FirstSample, last = user.LastSample;
        for (int p = 0; p <= steps; p++)
        {
            var boxes = given[Max(p, first)];
            if (boxes.IsEmpty || (p > 0 && boxes.Lanes == given[Max(p - 1, first)].Lanes))
            {
                (plain[p], cautious[p]) = (plain[p - 1], cautious[p - 1]);
                continue;
            }

            plain[p] = frame.Road.InStations(boxes.ToBox(uncertain: false));
            user.HasCautiousBoxes |= !boxes.IsCertain;
            cautious[p] = boxes.IsCertain ? plain[p] : frame.Road.InStations(boxes.ToBox(uncertain: true));
        }

        budget.Spend(4 + steps);
        user.Type = ObstacleTypes.Of(obstacle, predictions);
        user.Room = ObstacleTypes.RoomFor(user.Type, frame.Config);
        user.IsVouched = (obstacle.Marks & ObstacleMarks.Vouched) != 0;
        user.Passage = new Passage(plain[first..(last + 1)], frame.Grid.Times[first..(last + 1)]);

        // One that is partly alongside is a follower only if the caller vouches for it, since that one must be cleared anyway.
        var (ego, start) = (frame.WarmStart.PointAt(3 * first), user.Passage.First);
        bool isBehind = user.IsVouched ? (start.Rear + start.Front) / 2 < ego.S : start.Front < ego.S + frame.Config.RearOverhang;
        user.Follows = user.Passage.Advances && isBehind && start.Covers(ego.R);
        user.Leads = user.Passage.IsHereNow && (start.Rear + start.Front) / 2 > 0 && start.Covers(frame.Road.Ego.Offset)
            && (user.Passage.Stands || user.Passage.Advances);

        if (user.Follows || user.Passage.Stands)
        {
            return;
        }

        if (user.Type == ObstacleType.Pedestrian)
        {
            GiveWayToPedestrian(ref user, cautious, frame, ref budget);
            return;
        }

        bool hasGivenWay = (obstacle.Marks & ObstacleMarks.Priority) != 0
            && (TryStretch(
                ref user, cautious, new Stretch(PriorityLag, PriorityLead, false, frame.ComfortableStop), frame, ref budget)
                || TryStretch(ref user, cautious, new Stretch(0, PriorityLead, false, frame.ComfortableStop), frame, ref budget));
        if (!hasGivenWay && user.Type == ObstacleType.Cyclist && Crosses(user.Passage))
        {
            TryStretch(ref user, cautious, new Stretch(0, LeastLead, true, frame.HardestStop), frame, ref budget);
        }
    }

    private static bool Crosses(in Passage passage) =>
        Math.Abs(passage.LateralSpeed) > Max(Math.Abs(passage.MeanSpeed) / 2, Passage.CrossingSpeed);

    /// <summary>
    /// A pedestrian may stop where they are, and may hurry. The ego does not swerve round one who crosses, and it
    /// brakes hard rather than dash across just ahead of one.
    /// </summary>
    private static void GiveWayToPedestrian(ref RoadUser user, Span<Box> boxes, in Frame frame, ref Budget budget)
    {
        bool hasGivenWay = Crosses(user.Passage)
            && (TryStretch(
                ref user, boxes, new Stretch(PedestrianLag, PedestrianLead, true, frame.ComfortableStop), frame, ref budget)
                || TryStretch(ref user, boxes, new Stretch(0, LeastLead, true, frame.HardestStop), frame, ref budget));
        if (!hasGivenWay)
        {
            TryStretch(ref user, boxes, new Stretch(PedestrianLag, 0, false, frame.ComfortableStop), frame, ref budget);
        }
    }

    /// <summary>Stretches each box, unless the ego could then not stay clear by braking.</summary>
    private static bool TryStretch(ref RoadUser user, Span<Box> boxes, in Stretch stretch, in Frame frame, ref Budget budget)
    {
        var (before, after, shutsFlanks, stop) = stretch;
        var times = frame.Grid.Times;
        Span<Box> stretched = stackalloc Box[ConfigCheck.MaxSteps + 1];
        boxes.CopyTo(stretched);
        budget.Spend(3 * times.Length);
        int first = user.FirstSample, last = user.LastSample;
        double offset = frame.Road.Ego.Offset;
        ulong samples = 0;
        for (int p = 0; p < times.Length; p++)
        {
            double from = Max(times[p] - before, times[first]), until = Min(times[p] + after, times[last]);
            if (from > until)
            {
                continue;
            }

            var box = At(boxes, Line.IndexOf(times, from)).Union(At(boxes, Line.IndexOf(times, until)));
            for (int q = first; q <= last && times[q] < until; q++)
            {
                box = times[q] > from ? box.Union(boxes[q]) : box;
            }

            bool isInTheWay = box.Covers(offset) || (shutsFlanks && box.Covers(0));
            bool wasInTheWay = p >= first && p <= last && boxes[p].Covers(offset) && boxes[p].Rear <= box.Rear + Passage.Still;
            if (isInTheWay && box.Rear < stop && box.Front > 0 && !wasInTheWay)
            {
                return false;
            }

            bool isNear = shutsFlanks && box.Rear > stop && (isInTheWay || box.Grown(0, user.Room / 2).Covers(0));
            stretched[p] = isNear ? box.Grown(0, RoadWidth) : box;
            samples |= 1UL << p;
        }

        stretched[..times.Length].CopyTo(boxes);
        user.HasCautiousBoxes = true;
        user.CautiousPresent |= samples & (samples >> 1);
        return true;
    }

    private static Box At(ReadOnlySpan<Box> boxes, double index)
    {
        int p = Min((int)index, boxes.Length - 2);
        return boxes[p].Toward(boxes[p + 1], index - p);
    }

    /// <summary>How a box is stretched over where the obstacle was and will be.</summary>
    /// <param name="Before">How far back. Seconds.</param>
    /// <param name="After">How far ahead. Seconds.</param>
    /// <param name="ShutsFlanks">Whether it takes the whole road wherever it gets into the ego's line.</param>
    /// <param name="Stop">The station at which the braking ends that may be asked of the ego for it.</param>
    private readonly record struct Stretch(double Before, double After, bool ShutsFlanks, double Stop);
}
