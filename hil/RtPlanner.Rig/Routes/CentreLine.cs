namespace RtPlanner.Rig;

/// <summary>A point of the centre line, and the lanelet whose rules hold there.</summary>
internal readonly record struct LanePoint(Vec Position, Lanelet Lanelet);

/// <summary>
/// Turns a route's lanelets into one line of evenly spaced points, with each lane change drawn out into a gentle S.
/// </summary>
internal static class CentreLine
{
    /// <summary>Metres.</summary>
    public const double Spacing = 1;

    /// <summary>How far the smooth line may usually stray from the lane's centre. Metres.</summary>
    public const double Tolerance = 0.25;

    /// <summary>How far the line reaches behind the start, so that the planner can place following traffic on it. Metres.</summary>
    private const double Behind = 30;

    /// <summary>
    /// How far before and after a lane change's own lanelets the two lanes are searched for running side by side. Metres.
    /// </summary>
    private const double Overlap = 150;

    /// <summary>The time over which a change of one lane is spread, and the least length. Seconds; metres.</summary>
    private const double ChangeTime = 4, ShortestChange = 25;

    /// <summary>Lanes have parted once their gap has grown by this, or their directions differ by this. Metres; radians.</summary>
    private const double PartingGap = 2.5, PartingAngle = 0.5;

    /// <summary>The line stops this far inside the map's border, where there still is road to both sides. Metres.</summary>
    private const double BorderMargin = 0.3;

    /// <summary>The points, and roughly the distance along them at which the ego starts.</summary>
    public static (List<LanePoint> Points, double Start) Of(LaneRoute route, RoadSurface road, double speed, double length)
    {
        var strands = Strands(route.Legs);
        var (points, start) = Sample(strands[0].Legs, Behind, strands.Count > 1 ? Overlap : 0, length);
        for (int i = 1; i < strands.Count; i++)
        {
            var (first, lanes) = (strands[i].Legs[0], strands[i].Lanes);
            var target = Sample(strands[i].Legs, Overlap, i + 1 < strands.Count ? Overlap : 0, length).Points;
            var beside = first.Lanelet.Centre.At(first.Entry + Math.Min(first.Remaining / 2, Overlap));
            var wanted = new Interval(start, start + route.GoalDistance);
            points = Blend(points, target, beside, wanted, Math.Sqrt(lanes), speed, road);
        }

        return ([.. points.Take((int)((start + length) / Spacing) + 2)], start);
    }

    /// <summary>Takes the kinks and the survey noise out of a line, with the library's smoother.</summary>
    /// <param name="given">About evenly spaced.</param>
    /// <param name="toleranceAt">How far each point may move sideways, if not by <see cref="Tolerance"/>. Metres.</param>
    public static Vec[] Smooth(Vec[] given, Func<int, double>? toleranceAt = null)
    {
        // Fewer points have no third difference, so there is nothing to smooth.
        if (given.Length < 4)
        {
            return given;
        }

        var counting = default(Arena);
        _ = new PathSmoother(ref counting, given.Length);
        var memory = Workspace.Allocate(counting.Size);
        var arena = new Arena(memory, memory.Size);
        var fitted = new WorldPoint[given.Length];
        double[] tolerances = [.. given.Select((_, i) => toleranceAt?.Invoke(i) ?? Tolerance)];
        new PathSmoother(ref arena, given.Length)
            .Fit(Array.ConvertAll(given, point => new WorldPoint(point.X, point.Y)), tolerances, fitted);
        GC.KeepAlive(memory.Owner);
        return Array.ConvertAll(fitted, point => new Vec(point.X, point.Y));
    }

    /// <summary>Cuts the route at its lane changes. Several in a row are one, across that many lanes.</summary>
    private static List<(List<Leg> Legs, int Lanes)> Strands(IReadOnlyList<Leg> legs)
    {
        List<(List<Leg> Legs, int Lanes)> strands = [([legs[0]], 0)];
        foreach (var leg in legs.Skip(1))
        {
            if (!leg.ByLaneChange)
            {
                strands[^1].Legs.Add(leg);
            }
            else if (leg.Previous!.ByLaneChange)
            {
                strands[^1] = ([leg], strands[^1].Lanes + 1);
            }
            else
            {
                strands.Add(([leg], 1));
            }
        }

        return strands;
    }

    /// <summary>
    /// Points along a strand, continued as straight as the map allows at both ends, and the distance of its entry along them.
    /// </summary>
    private static (List<LanePoint> Points, double Entry) Sample(List<Leg> legs, double behind, double beyond, double length)
    {
        var before = Continue(legs[0].Lanelet, behind - legs[0].Entry, lanelet => lanelet.Predecessors);
        List<Lanelet> lanelets =
            [.. Enumerable.Reverse(before), .. legs.Select(leg => leg.Lanelet),
                .. Continue(legs[^1].Lanelet, beyond, lanelet => lanelet.Successors)];

        double entry = before.Sum(lanelet => lanelet.Centre.Length) + legs[0].Entry;
        double total = lanelets.Sum(lanelet => lanelet.Centre.Length);
        double from = Math.Max(Math.Min(BorderMargin, total / 3), entry - behind);
        double to = Math.Max(from + (Spacing / 10), Math.Min(total - BorderMargin, entry + length + beyond));
        var (points, index, passed) = (new List<LanePoint>(), 0, 0.0);
        foreach (double along in Polyline.Stations(from, to, Spacing))
        {
            for (; index + 1 < lanelets.Count && along > passed + lanelets[index].Centre.Length; index++)
            {
                passed += lanelets[index].Centre.Length;
            }

            points.Add(new LanePoint(lanelets[index].Centre.At(along - passed), lanelets[index]));
        }

        return (points, entry - from);
    }

    private static List<Lanelet> Continue(Lanelet from, double length, Func<Lanelet, List<Lanelet>> next)
    {
        var chain = new List<Lanelet>();
        while (length > 0 && next(from).Except(chain).MinBy(lanelet => Math.Abs(lanelet.Bend)) is { } straightest)
        {
            chain.Add(from = straightest);
            length -= Math.Max(Spacing, from.Centre.Length);
        }

        return chain;
    }

    /// <summary>
    /// Leads from one line over to another as early as they run side by side, and if possible within the wanted stretch.
    /// </summary>
    private static List<LanePoint> Blend(
        List<LanePoint> from, List<LanePoint> to, Vec beside, Interval wanted, double stretch, double speed, RoadSurface road)
    {
        Polyline old = new(from.Select(point => point.Position)), target = new(to.Select(point => point.Position));
        var (anchor, gap) = old.Project(beside);
        double shift = target.Project(beside).Distance - anchor;
        double Across(double along) =>
            target.Project(old.At(along), along + shift - ShortestChange, along + shift + ShortestChange).Distance;
        bool SideBySide(double along) =>
            along >= 0 && along <= old.Length && Across(along) is > 0 and double there && there < target.Length
            && old.At(along).DistanceTo(target.At(there)) <= Math.Abs(gap) + PartingGap
            && Math.Abs(old.DirectionAt(along).AngleTo(target.DirectionAt(there))) <= PartingAngle
            && road.Joins(old.At(along), target.At(there));
        double Limit(double step) => anchor
            + (step * Enumerable.Range(1, (int)(2 * Overlap / Spacing)).TakeWhile(i => SideBySide(anchor + (i * step))).Count());

        var room = new Interval(Limit(-Spacing), Limit(Spacing));
        double shortest = stretch * Math.Max(ShortestChange, speed * ChangeTime / 2);
        double longest = stretch * Math.Max(ShortestChange, speed * ChangeTime);
        double end = Math.Min(Math.Min(room.High, wanted.High), Math.Max(room.Low, wanted.Low) + longest);
        double begin = Math.Max(room.Low, Math.Min(wanted.Low, end - shortest));
        end = Math.Max(begin + Spacing, Math.Max(end, Math.Min(room.High, begin + shortest)));

        LanePoint Mixed(double along)
        {
            double share = (along - begin) / (end - begin), there = Across(along);
            var lanelet = share < 0.5 ? from[old.SegmentAt(along)].Lanelet : to[target.SegmentAt(there)].Lanelet;
            return new LanePoint(Vec.Between(old.At(along), target.At(there), share * share * (3 - (2 * share))), lanelet);
        }

        var kept = from.Take(old.SegmentAt(begin - (Spacing / 2)) + (begin > Spacing / 2 ? 1 : 0));
        return [.. kept, .. Polyline.Stations(begin, end, Spacing).Select(Mixed),
            .. to.Skip(target.SegmentAt(Across(end) + (Spacing / 2)) + 1)];
    }
}
