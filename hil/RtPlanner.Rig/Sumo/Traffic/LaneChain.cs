namespace RtPlanner.Rig;

/// <summary>Lanes that a vehicle may follow one after another. Distances count from its front. Metres.</summary>
/// <param name="Lanes">Each with the distance of its start.</param>
/// <param name="Links">Each with the distance of its stop line, which is negative if the vehicle is in the junction.</param>
internal sealed record LaneChain(
    IReadOnlyList<(Lane Lane, double Start)> Lanes, IReadOnlyList<(Link Link, double Entry)> Links)
{
    private const int MostChains = 4, MostLinks = 8;

    /// <summary>Drivers indicate a turn from this time before it, at the speed limit. Seconds.</summary>
    private const double IndicatingTime = 6;

    public double End => Lanes[^1].Start + Lanes[^1].Lane.Centre.Length;

    /// <summary>The ways that agree with a vehicle's pose and indicators, for a length ahead, the straightest first.</summary>
    public static IEnumerable<LaneChain> Of(RoadUser user, double length)
    {
        var matches = user.Lanes.FindAll(match => match.Lane.Within is not { } link || Shows(link, user.Seen.Blinks));
        return (matches.Count > 0 ? matches : user.Lanes).SelectMany(match => From(match).Extended(user.Seen, length))
            .Take(MostChains);
    }

    public (Lane Lane, double Along) At(double distance)
    {
        int i = Lanes.Count - 1;
        while (i > 0 && Lanes[i].Start > distance)
        {
            i--;
        }

        return (Lanes[i].Lane, distance - Lanes[i].Start);
    }

    private static LaneChain From(LaneMatch match)
    {
        if (match.Lane.Within is not { } link)
        {
            return new LaneChain([(match.Lane, -match.Along)], []);
        }

        double entry = -match.Along - link.Via.TakeWhile(lane => lane != match.Lane).Sum(lane => lane.Centre.Length);
        return new LaneChain([(link.From, entry - link.From.Centre.Length)], []).Through(link);
    }

    private static bool Shows(Link link, Indicators blinks) => link.Direction switch
    {
        'l' or 'L' or 't' => blinks == Indicators.Left,
        'r' or 'R' or 'T' => blinks == Indicators.Right,
        _ => blinks is Indicators.None or Indicators.Both,
    };

    private LaneChain Through(Link link)
    {
        var lanes = Lanes.ToList();
        foreach (var lane in link.Via.Append(link.To))
        {
            var (last, start) = lanes[^1];
            lanes.Add((lane, start + last.Centre.Length));
        }

        return new LaneChain(lanes, [.. Links, (link, End)]);
    }

    private IEnumerable<LaneChain> Extended(Detection seen, double length)
    {
        var lane = Lanes[^1].Lane;
        if (End >= length || Links.Count == MostLinks
            || lane.Links.FindAll(link => link.To.Allows(seen.Class)) is not [_, ..] links)
        {
            return [this];
        }

        bool indicates = Links.Count == 0 && End < IndicatingTime * lane.Speed;
        var shown = links.FindAll(link => indicates && Shows(link, seen.Blinks));
        links = shown.Count > 0 ? shown : links;
        links = links.TrueForAll(link => link.IsUTurn) ? links : links.FindAll(link => !link.IsUTurn);
        return links.OrderBy(link => link.Direction != 's').SelectMany(link => Through(link).Extended(seen, length));
    }
}
