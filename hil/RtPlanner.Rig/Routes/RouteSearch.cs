namespace RtPlanner.Rig;

/// <summary>A lanelet of a route, with the way there.</summary>
/// <param name="Lanelet">The lanelet.</param>
/// <param name="Entry">How far along it the route joins it. Metres.</param>
/// <param name="Travelled">From the start to there. Metres.</param>
/// <param name="Cost">Of the way there.</param>
/// <param name="Previous">Null at the start.</param>
/// <param name="ByLaneChange">Whether the previous one lies beside it, and not behind.</param>
internal sealed record Leg(Lanelet Lanelet, double Entry, double Travelled,
    double Cost, Leg? Previous = null, bool ByLaneChange = false)
{
    public double Remaining => Lanelet.Centre.Length - Entry;

    public List<Leg> FromStart()
    {
        var legs = new List<Leg>();
        for (var leg = this; leg is not null; leg = leg.Previous)
        {
            legs.Add(leg);
        }

        legs.Reverse();
        return legs;
    }
}

/// <summary>
/// The lanelets to drive, and the goal that they lead to with the distance to it, if it has a place that can be reached.
/// </summary>
internal sealed record LaneRoute(IReadOnlyList<Leg> Legs, GoalState? Goal, double GoalDistance);

/// <summary>
/// Finds the lanelets of a route by Dijkstra's method, twice: from the start to the goal, and from there onward. Costs are
/// in metres of detour that a driver would accept instead.
/// </summary>
internal static class RouteSearch
{
    /// <summary>A lane this far away may still be the one to steer for. Metres.</summary>
    private const double LaneReach = 8;

    /// <summary>
    /// Starting in a lane: per metre from its centre, per metre outside it, and per radian against its direction.
    /// </summary>
    private const double OffsetCost = 4, OutsideCost = 30, HeadingCost = 120;

    /// <summary>A lane change. It doubles where the lanelet has no more than a few metres left for it.</summary>
    private const double ChangeCost = 25, CrampedLength = 8;

    /// <summary>Using a lanelet that is not for cars.</summary>
    private const double ClosedCost = 150;

    /// <summary>Per metre by which the centre line misses the goal's area, and by which it misses its middle.</summary>
    private const double MissCost = 60, OffCentreCost = 5;

    /// <summary>
    /// Meeting the goal against its heading or from a lanelet that it does not name, or turning out of its lanelets.
    /// </summary>
    private const double WrongWayCost = 100;

    /// <summary>Per radian of a turn of a junction's usual radius, and the distance at which that has halved.</summary>
    private const double BendCost = 60, TurnRadius = 10, BendHalving = 60;

    /// <summary>A dead end at the start. It falls with the cube of the shortfall, so that a distant one forces no turn.</summary>
    private const double DeadEndCost = 600;

    /// <param name="scenario">The map and the problem.</param>
    /// <param name="length">How far the route should reach. Metres.</param>
    public static LaneRoute Find(Scenario scenario, double length)
    {
        var starts = Starts(scenario);
        GoalState[] placed = scenario.Problem.Goals.Any(goal => goal.Areas.Count == 0) ? [] : [.. scenario.Problem.Goals];
        var arrivals =
            from leg in placed.Length > 0
                ? Explore(starts, (before, _) => before.Remaining, changeLanes: true, double.PositiveInfinity)
                : []
            from goal in placed
            from arrival in Arrivals(leg, goal)
            select (Leg: leg, Goal: goal, arrival.Along, Cost: leg.Cost + arrival.Along + arrival.Cost);
        var best = arrivals.DefaultIfEmpty().MinBy(arrival => arrival.Cost);
        if (best.Leg is null)
        {
            return new LaneRoute(Onward(starts, length, null).FromStart(), null, double.PositiveInfinity);
        }

        // In a long goal the ego is expected where its speed takes it by the time that the goal is due.
        var problem = scenario.Problem;
        double due = (best.Goal.Steps.Middle - problem.StartStep) * scenario.Step;
        double farEnd = Arrivals(best.Leg, best.Goal).Where(
            arrival => best.Leg.Cost + best.Along + arrival.Cost <= best.Cost + OffCentreCost).Max(arrival => arrival.Along);
        double distance = best.Leg.Travelled + Math.Clamp((problem.Speed * due) - best.Leg.Travelled, best.Along, farEnd);
        return new LaneRoute(Onward([best.Leg], Math.Max(length, distance), best.Goal).FromStart(), best.Goal, distance);
    }

    /// <summary>
    /// The lanelets that the ego may be said to start in. If all run against it, the nearest is driven backwards.
    /// </summary>
    private static List<Leg> Starts(Scenario scenario)
    {
        var (position, heading) = (scenario.Problem.Position, Vec.Towards(scenario.Problem.Heading));
        (Leg Leg, bool Fits) Start(Lanelet lanelet)
        {
            var (along, offset) = lanelet.Centre.Project(position);
            double turn = Math.Abs(heading.AngleTo(lanelet.Centre.DirectionAt(along)));
            double outside = lanelet.Outline.DistanceTo(position);
            double cost = (OffsetCost * Math.Abs(offset)) + (OutsideCost * outside)
                + (HeadingCost * turn) + (lanelet.IsForCars ? 0 : ClosedCost);
            return (new Leg(lanelet, along, 0, cost), turn < Math.PI / 2 && outside <= LaneReach);
        }

        var near = scenario.Lanelets.Where(lanelet => lanelet.Outline.Bounds.Grown(LaneReach).Contains(position));
        if (near.Select(Start).Where(start => start.Fits).Select(start => start.Leg).ToList() is { Count: > 0 } fitting)
        {
            return fitting;
        }

        var nearest = scenario.Lanelets.MinBy(lanelet => lanelet.Outline.DistanceTo(position))!;
        var reversed =
            new Lanelet(nearest.Id, [.. Enumerable.Reverse(nearest.RightBound)], [.. Enumerable.Reverse(nearest.LeftBound)])
            {
                SpeedLimit = nearest.SpeedLimit,
            };
        return [new[] { nearest, reversed }.Select(lanelet => Start(lanelet).Leg).MinBy(leg => leg.Cost)!];
    }

    /// <summary>The places on a leg from which the goal could be met: how far beyond its entry, and at what cost.</summary>
    private static IEnumerable<(double Along, double Cost)> Arrivals(Leg leg, GoalState goal)
    {
        const int MostSamples = 200;
        var centre = leg.Lanelet.Centre;
        double Misaligned(double along) => goal.Heading is not { } range ? 0
            : HeadingCost * Math.Max(0, Math.Abs(Vec.Towards(range.Middle).AngleTo(centre.DirectionAt(along))) - (range.Width / 2));

        var stations = Polyline.Stations(leg.Entry, centre.Length, Math.Max(1, leg.Remaining / MostSamples));
        if (goal.Lanelets.Contains(leg.Lanelet))
        {
            return stations.Select(along => (along - leg.Entry, Misaligned(along)));
        }

        return
            from area in goal.Areas
            where area.Bounds.Grown(LaneReach).Overlaps(leg.Lanelet.Outline.Bounds)
            let middle = centre.Project(area.Centroid, leg.Entry)
            from along in stations.Append(Math.Max(leg.Entry, middle.Distance))
            let miss = area.DistanceTo(centre.At(along))
            where miss <= LaneReach
            select (along - leg.Entry,
                (MissCost * miss) + (OffCentreCost * Math.Min(LaneReach, Math.Abs(middle.Offset))) + Misaligned(along)
                + (goal.Lanelets.Count > 0 ? WrongWayCost : 0));
    }

    /// <summary>The straightest way on that is long enough. After a goal it keeps its lane, and the goal's lanelets.</summary>
    private static Leg Onward(List<Leg> starts, double length, GoalState? goal)
    {
        static double Slowing(Lanelet lanelet) =>
            BendCost * Math.Abs(lanelet.Bend) * Math.Min(2, Math.Abs(lanelet.Bend) * TurnRadius / lanelet.Centre.Length);

        double Choice(Leg before, Lanelet next) =>
            (Slowing(next) / (1 + ((before.Travelled + before.Remaining) / BendHalving)))
            + (goal is not null && !goal.Lanelets.Contains(next) && before.Lanelet.Successors.Any(goal.Lanelets.Contains)
                ? WrongWayCost : 0);

        double Shortfall(Leg leg) => Math.Max(0, 1 - ((leg.Travelled + leg.Remaining) / length));

        var ends = Explore(starts, Choice, changeLanes: goal is null, length).Where(
            leg => Shortfall(leg) == 0 || leg.Lanelet.Successors.Count == 0);
        var end = ends.MinBy(leg => leg.Cost + (DeadEndCost * Shortfall(leg) * Shortfall(leg) * Shortfall(leg)))
            ?? starts.MinBy(leg => leg.Cost)!;

        // The search enters no lanelet twice, so it finds no end on a ring.
        for (int laps = 0; laps < length && Shortfall(end) > 0 && end.Lanelet.Successors.Count > 0; laps++)
        {
            end = Follow(end, end.Lanelet.Successors.MinBy(next => Choice(end, next))!, 0);
        }

        return end;
    }

    /// <summary>The cheapest way into every lanelet that can be reached within a length.</summary>
    private static IEnumerable<Leg> Explore(
        List<Leg> starts, Func<Leg, Lanelet, double> costOfFollowing, bool changeLanes, double length)
    {
        var queue = new PriorityQueue<Leg, double>(starts.Select(leg => (leg, leg.Cost)));
        var reached = new HashSet<(Lanelet, bool Midway)>();
        while (queue.TryDequeue(out var leg, out _))
        {
            if (!reached.Add((leg.Lanelet, leg.Entry > 0)))
            {
                continue;
            }

            yield return leg;
            if (leg.Travelled + leg.Remaining < length)
            {
                var onward = leg.Lanelet.Successors.Select(next => Follow(leg, next, costOfFollowing(leg, next)));
                var aside = leg.Lanelet.Neighbours.Where(_ => changeLanes).Select(next => ChangeTo(leg, next));
                queue.EnqueueRange(onward.Concat(aside).Select(next => (next, next.Cost)));
            }
        }
    }

    private static Leg Follow(Leg leg, Lanelet next, double cost) =>
        new(next, 0, leg.Travelled + leg.Remaining, leg.Cost + cost + (next.IsForCars ? 0 : ClosedCost), leg);

    private static Leg ChangeTo(Leg leg, Lanelet next) => new(
        next, leg.Entry > 0 ? next.Centre.Project(leg.Lanelet.Centre.At(leg.Entry)).Distance : 0, leg.Travelled,
        leg.Cost + (ChangeCost * (1 + (CrampedLength / Math.Max(CrampedLength, leg.Remaining))))
            + (next.IsForCars ? 0 : ClosedCost), leg, ByLaneChange: true);
}
