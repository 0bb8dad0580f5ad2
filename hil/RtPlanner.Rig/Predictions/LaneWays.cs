namespace RtPlanner.Rig;

/// <summary>A line that a participant may follow, its distance along that line now, and the probability that it does.</summary>
internal sealed record Way(Polyline Line, double Start, double Probability);

/// <summary>Finds the ways that the lanes offer to something at a pose.</summary>
internal static class LaneWays
{
    private const int MostWays = 3;

    /// <summary>A participant follows a lane if it is this near it and this well aligned. Metres; radians.</summary>
    private const double LaneReach = 0.3, LaneAngle = 0.6;

    /// <summary>A lane whose direction or centre is off by this is a quarter as likely to be followed. Radians; metres.</summary>
    private const double AngleDoubt = 0.15, OffsetDoubt = 0.8;

    /// <summary>Lanelets in one way; it bounds the search on a map of very short ones.</summary>
    private const int LongestChain = 64;

    public static Way Straight(Vec position, Vec heading) => new(new Polyline([position, position + heading]), 0, 1);

    /// <summary>The likeliest centre lines that lead on for a length, or straight ahead if the pose fits no lane.</summary>
    public static List<Way> From(RoadSurface road, Vec position, Vec heading, double length)
    {
        var near = road.Near(position, LaneReach).Select(tile => tile.Lanelet).Distinct().OrderBy(lanelet => lanelet.Id).ToList();
        var candidates =
            from lanelet in near
            where !lanelet.Successors.Any(next => next != lanelet && next.Outline.Contains(position))
            let place = lanelet.Centre.Project(position)
            let turn = lanelet.Centre.DirectionAt(place.Distance, 1).AngleTo(heading)
            where Math.Abs(turn) <= LaneAngle
            let misfit = new Vec(turn / AngleDoubt, place.Offset / OffsetDoubt)
            let fit = 1 / (1 + misfit.Dot(misfit))
            from chain in Chains([lanelet], place.Distance + length - lanelet.Centre.Length, fit * fit).Take(MostWays * MostWays)
            orderby chain.Weight descending
            select (Points: chain.Lanelets.SelectMany(link => link.Centre.Points), Start: place.Distance, chain.Weight);
        var likeliest = candidates.Take(MostWays).ToList();
        double total = likeliest.Sum(way => way.Weight);
        return likeliest.Count > 0
            ? likeliest.ConvertAll(way => new Way(new Polyline(way.Points), way.Start, way.Weight / total))
            : [Straight(position, heading)];
    }

    /// <summary>Every way on from a chain of lanelets, the straightest first. A fork shares its weight out evenly.</summary>
    private static IEnumerable<(Lanelet[] Lanelets, double Weight)> Chains(Lanelet[] chain, double missing, double weight)
    {
        var next = chain[^1].Successors;
        return missing <= 0 || next.Count == 0 || chain.Length == LongestChain
            ? [(chain, weight)]
            : next.OrderBy(lanelet => Math.Abs(lanelet.Bend))
                .SelectMany(lanelet => Chains([.. chain, lanelet], missing - lanelet.Centre.Length, weight / next.Count));
    }
}
