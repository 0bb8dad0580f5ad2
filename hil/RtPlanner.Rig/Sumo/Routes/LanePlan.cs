namespace RtPlanner.Rig;

/// <summary>One edge of a route: the lanes in which it is entered and left, and the link to the next, if there is one.</summary>
internal sealed record TripLeg(Lane Entry, Lane Exit, Link? Link)
{
    public Edge Edge => Entry.Edge;
}

/// <summary>Chooses the lanes along a route, with as few changes as possible, made early and where there is room.</summary>
internal static class LanePlan
{
    /// <summary>The time over which a change of one lane is spread, and the least length. Seconds; metres.</summary>
    private const double ChangeTime = 3.5, ShortestChange = 25;

    /// <summary>In lane changes: the cost of one with no room at all, of crossing a barred lane, and of one edge's delay.</summary>
    private const double CrampedCost = 6, BarredCost = 20, DelayCost = 0.01;

    /// <summary>The length that a change between two lanes of an edge should have. Metres.</summary>
    public static double ChangeLength(Lane from, Lane to) =>
        Math.Sqrt(Math.Abs(to.Index - from.Index)) * Math.Max(ShortestChange, ChangeTime * from.Speed);

    /// <param name="edges">The route.</param>
    /// <param name="first">The lane in which the vehicle is.</param>
    /// <param name="start">How far along that lane. Metres.</param>
    /// <param name="vehicleClass">SUMO's word.</param>
    public static List<TripLeg> Find(IReadOnlyList<Edge> edges, Lane first, double start, string vehicleClass)
    {
        // For each edge and the lane in which it is entered, the best way on to the end.
        var best = new (TripLeg Leg, double Cost)[edges.Count][];
        best[^1] = [.. edges[^1].Lanes.Select(lane => (new TripLeg(lane, lane, null), 0.0))];
        for (int i = edges.Count - 2; i >= 0; i--)
        {
            var links = edges[i].LinksTo(edges[i + 1]).ToList();
            if (links.Count == 0)
            {
                throw new InputException($"no lane of edge '{edges[i].Id}' leads to '{edges[i + 1].Id}', the next of the route");
            }

            double Cost(Lane entry, Link link) => best[i + 1][link.To.Index].Cost
                + ChangeCost(entry, link.From, entry.Centre.Length - (i == 0 ? start : 0), i, vehicleClass)
                + (BarredCost * link.Via.Append(link.From).Append(link.To).Count(lane => !lane.Allows(vehicleClass)));
            best[i] = [.. edges[i].Lanes.Select(entry =>
                links.Select(link => (new TripLeg(entry, link.From, link), Cost(entry, link))).MinBy(choice => choice.Item2))];
        }

        List<TripLeg> legs = [best[0][first.Index].Leg];
        while (legs[^1].Link is { } link)
        {
            legs.Add(best[legs.Count][link.To.Index].Leg);
        }

        return legs;
    }

    private static double ChangeCost(Lane from, Lane to, double room, int delay, string vehicleClass)
    {
        int lanes = Math.Abs(to.Index - from.Index);
        double lack = lanes == 0 ? 0 : Math.Max(0, 1 - (room / ChangeLength(from, to)));
        var crossed = from.Edge.Lanes.Skip(Math.Min(from.Index, to.Index) + 1).Take(lanes - 1);
        return (lanes * (1 + (CrampedCost * lack * lack) + (DelayCost * Math.Sqrt(delay))))
            + (BarredCost * crossed.Count(lane => !lane.Allows(vehicleClass)));
    }
}
