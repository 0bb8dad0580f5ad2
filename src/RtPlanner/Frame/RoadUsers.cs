using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// The chosen obstacles with their boxes at the samples, in stations. The plain boxes are about the predicted mean. The cautious
/// ones add the uncertainty margin, and the space that the rules keep free.
/// </summary>
internal struct RoadUsers(ref Arena arena, int maxObstacles, int steps)
{
    /// <summary>
    /// A vehicle counts as standing below the first speed, and then up to the second, since a tracker never measures 0. m/s.
    /// </summary>
    public const double StandsBelow = 0.4, MovesAbove = 0.8;

    /// <summary>A rule moves a flank out this far to shut it. Metres.</summary>
    private const double RoadWidth = 12;

    private readonly Block<RoadUser> _users = arena.Take<RoadUser>(maxObstacles);
    private readonly Block<Box> _plain = arena.Take<Box>(maxObstacles * (steps + 1));
    private readonly Block<Box> _cautious = arena.Take<Box>(maxObstacles * (steps + 1));

    public int Count { get; private set; }

    /// <summary>Those that were chosen, as <see cref="SweptBoxes"/> numbers them.</summary>
    public readonly Span<RoadUser> All => _users.First(Count);

    /// <summary>Whether anything comes the other way on the road.</summary>
    public bool HasOncoming { get; private set; }

    /// <summary>At every sample. Where the obstacle is absent, a box only says where it was or will be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<Box> BoxesOf(int obstacle, bool cautious) =>
        (cautious ? _cautious : _plain).Slice(obstacle * (steps + 1), steps + 1);

    public void Clear() => (Count, HasOncoming) = (0, false);

    public void Update(in Frame frame, in Predictions predictions, in RecentIds standing, ref Budget budget)
    {
        Count = frame.Obstacles.Count;
        for (int i = 0; i < Count; i++)
        {
            ref var user = ref _users[i];
            var (index, present) = (frame.Obstacles.IndexOf(i), frame.Obstacles.Present(i));
            ref readonly var obstacle = ref predictions.Obstacles[index];
            user = new RoadUser { Index = index, Id = obstacle.Id, Present = present, CautiousPresent = present };
            (user.Type, user.Marks) = (ObstacleTypes.Of(obstacle, predictions), obstacle.Marks);
            user.Room = ObstacleTypes.RoomFor(user.Type, frame.Config);
            user.Available = new Band(user.Room, user.Room);
            Describe(ref user, i, frame, standing);
            HasOncoming |= user.Passage.MeanSpeed < -Passage.RunningSpeed && user.Passage.First.Front > 0;
        }

        budget.Spend(Count * (5 + steps));
    }

    /// <summary>Stretches an obstacle's cautious boxes for a rule, unless the ego could then not stay clear by braking.</summary>
    public readonly bool TryStretch(int obstacle, in BoxStretch stretch, in Frame frame, ref Budget budget)
    {
        ref var user = ref _users[obstacle];
        var boxes = BoxesOf(obstacle, cautious: true);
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

            // What is there at the horizon goes on beyond it.
            double beyond = last == steps ? (times[p] + after - until) / frame.Grid.Duration(steps - 1) : 0;
            box = beyond > 0 ? box.Union(boxes[^2].Toward(boxes[^1], 1 + beyond)) : box;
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
        (user.HasCautiousBoxes, user.IsStretched) = (true, true);
        user.CautiousPresent |= samples & (samples >> 1);
        return true;
    }

    /// <summary>The flanks of an obstacle that lie in an oncoming lane, with so much room beside it, in some intervals.</summary>
    public readonly Flanks OncomingFlanks(int obstacle, double room, ulong intervals, in Road road)
    {
        var boxes = BoxesOf(obstacle, cautious: true)[..steps];
        var flanks = default(Flanks);
        for (int p = 0; p < boxes.Length; p++)
        {
            Band own = road.Bounds.OwnLanes[road.Round(road.NodeAt(Max(boxes[p].Rear, 0)))];
            ulong interval = intervals & (1UL << p);
            flanks |= new Flanks(
                boxes[p].Left + room > own.Left ? interval : 0, boxes[p].Right - room < own.Right ? interval : 0);
        }

        return flanks;
    }

    private static Box At(ReadOnlySpan<Box> boxes, double index)
    {
        int p = Min((int)index, boxes.Length - 2);
        return boxes[p].Toward(boxes[p + 1], index - p);
    }

    private readonly void Describe(ref RoadUser user, int number, in Frame frame, in RecentIds standing)
    {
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

        double standsBelow = standing.Of(user.Id, frame.Ego.Time) != 0 ? MovesAbove : StandsBelow;
        user.Passage = new Passage(
            plain[first..(last + 1)], frame.Grid.Times[first..(last + 1)], user.Type.IsVulnerable() ? 0 : standsBelow);

        // One that is partly alongside is a follower only if the caller vouches for it, since that one must be cleared anyway.
        var (ego, start) = (frame.WarmStart.PointAt(3 * first), user.Passage.First);
        bool isInLine = start.Covers(frame.Road.Ego.Offset), isBehind = (user.Marks & ObstacleMarks.Vouched) != 0
            ? (start.Rear + start.Front) / 2 < ego.S
            : start.Front < ego.S + frame.Config.RearOverhang;
        user.Follows = user.Passage.Advances && isBehind && isInLine && start.Covers(ego.R);
        user.Leads = user.Passage.IsHereNow && (start.Rear + start.Front) / 2 > 0 && isInLine
            && (user.Passage.Stands || user.Passage.Advances);
    }
}

/// <summary>How a box is stretched over where the obstacle was and will be.</summary>
/// <param name="Before">How far back. Seconds.</param>
/// <param name="After">How far ahead. Seconds.</param>
/// <param name="ShutsFlanks">Whether it takes the whole road wherever it gets into the ego's line.</param>
/// <param name="Stop">The station at which the braking ends that may be asked of the ego for it.</param>
internal readonly record struct BoxStretch(double Before, double After, bool ShutsFlanks, double Stop);
