namespace RtPlanner.Rig;

/// <summary>
/// The road that the planner is offered along a trip: its lane, what the body sweeps in corners, and the lane that a change
/// leaves, for as long as that follows the route. Wider roads are kept apart, and offered only when they are needed.
/// </summary>
internal sealed class TripWidths
{
    /// <summary>Room beside the swept body, and more for each 1/m of curvature up to a limit. Metres.</summary>
    private const double Slack = 0.45, SlackPerCurvature = 4, MostCornerSlack = 0.5;

    /// <summary>Where a corner leaves no other way, the body may overhang the road's edge by this. Metres.</summary>
    private const double Overhang = 0.2;

    /// <summary>Normals cross at the centre of a curve, so its inside is offered only this far towards there.</summary>
    private const double ShareOfRadius = 0.7;

    /// <summary>A lane that is offered narrows to nothing at this slope.</summary>
    private const double Taper = 0.15;

    /// <summary>A lane that a change leaves is followed no farther than this time at its speed limit. Seconds.</summary>
    private const double LongestDelay = 20;

    /// <summary>Passing ends this far before a junction where the ego may have to stop or turn. Metres.</summary>
    private const double JunctionRoom = 15;

    /// <summary>The room beside the lane for getting round something that juts into it. Metres.</summary>
    private const double DetourRoom = 2;

    private readonly IReadOnlyList<TripLeg> _legs;
    private readonly LaneLine _lanes;
    private readonly AxleLine _axle;
    private readonly string _class;

    public TripWidths(Network network, IReadOnlyList<TripLeg> legs, LaneLine lanes, AxleLine axle, string vehicleClass)
    {
        (_legs, _lanes, _axle, _class) = (legs, lanes, axle, vehicleClass);
        Interval[] wanted = [.. axle.Sections.Select(section => section.Lane)], swept = Swept();
        foreach (int leg in Enumerable.Range(0, legs.Count).Where(i => legs[i].Entry != legs[i].Exit))
        {
            Include(wanted, [legs[leg].Exit], lanes.Edges[leg], tapers: false);
            IncludeLaneLeft(wanted, leg);
        }

        Usual = [.. wanted.Select((_, i) => Describe(i, wanted[i], swept[i]))];
        Passing = WithPassingLane(network);
        Detour = [.. wanted.Select(
            (lane, i) => Describe(i, new Interval(lane.Low - DetourRoom, lane.High + DetourRoom), swept[i]))];
    }

    public PathPoint[] Usual { get; }

    /// <summary>With the lane on the offside.</summary>
    public PathPoint[] Passing { get; }

    /// <summary>With room to both sides, as far as the ego's own carriageway or a junction has it.</summary>
    public PathPoint[] Detour { get; }

    private static Interval Union(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Max(a.High, b.High));

    private Interval[] Swept()
    {
        var swept = new Interval[_axle.Sections.Length];
        for (int i = 0; i < swept.Length; i++)
        {
            double slack = Slack + Math.Min(MostCornerSlack, SlackPerCurvature * Math.Abs(_axle.CurvatureAt(i)));
            foreach (var (_, _, segment, offset) in _axle.BodyAt(i))
            {
                for (int k = Math.Max(0, segment - 1); k <= Math.Min(swept.Length - 1, segment + 2); k++)
                {
                    swept[k] = Union(swept[k], new Interval(offset - slack, offset + slack));
                }
            }
        }

        return swept;
    }

    /// <summary>Traffic may delay a change, so the old lane stays open until it leaves the route or joins the new one.</summary>
    private void IncludeLaneLeft(Interval[] wanted, int first)
    {
        List<Lane> chain = [_legs[first].Entry];
        int last = first;
        double farthest = _lanes.Edges[first].Low + (LongestDelay * chain[0].Speed);
        while (_lanes.Edges[last].High < farthest && Onward(chain[^1], last) is { } link)
        {
            chain.AddRange([.. link.Via, link.To]);
            last++;
        }

        Include(wanted, chain, new Interval(_lanes.Edges[first].Low, Math.Min(farthest, _lanes.Edges[last].High)), tapers: true);
    }

    /// <summary>The link by which a lane follows the route beyond a leg, as near to the chosen lane as it can.</summary>
    private Link? Onward(Lane lane, int leg) => _legs[leg].Link is not { } chosen ? null
        : lane.Links.Where(link => link.To.Edge == chosen.To.Edge && link.To.Allows(_class))
            .MinBy(link => Math.Abs(link.To.Index - chosen.To.Index));

    private void Include(Interval[] wanted, List<Lane> chain, Interval stations, bool tapers)
    {
        const double Search = 15;
        var centre = new Polyline(chain.SelectMany(lane => lane.Centre.Points));
        double along = 0, half = chain[0].Width / 2;
        foreach (var (i, section) in _axle.Sections.Index().Where(point => stations.Contains(point.Item.Station)))
        {
            (along, double offset) = centre.Project(_axle.Line.Points[i], along, along + Search);
            double most = tapers ? Taper * (stations.High - section.Station) : double.PositiveInfinity;
            wanted[i] = Union(wanted[i], new Interval(
                Math.Max(-offset - half, section.Lane.Low - most), Math.Min(-offset + half, section.Lane.High + most)));
        }
    }

    private PathPoint Describe(int i, Interval wanted, Interval swept)
    {
        var near = _axle.Sections[Math.Max(0, i - 1)..Math.Min(_axle.Sections.Length, i + 2)];
        double Width(int side)
        {
            double inward = side * _axle.CurvatureAt(i);
            double lane = Math.Min(wanted.Towards(side), near.Min(section => section.Own.Towards(side)));
            double needed = Math.Min(swept.Towards(side), _axle.Sections[i].Whole.Towards(side) + Overhang);
            return Math.Max(0, Math.Max(needed, inward > 0 ? Math.Min(lane, ShareOfRadius / inward) : lane));
        }

        var point = _axle.Line.Points[i];
        return new PathPoint { X = point.X, Y = point.Y, Left = Width(1), Right = Width(-1), SpeedLimit = SpeedLimit(i) };
    }

    /// <summary>The lowest that any part of a car is under. A junction has that of the lane before it.</summary>
    private double SpeedLimit(int i) =>
        _axle.Sections[Math.Max(0, i - 1)..Math.Min(_axle.Sections.Length, i + (int)Car.Length + 1)]
            .Min(section => _lanes.At(section.Station).Lane.Speed);

    private PathPoint[] WithPassingLane(Network network)
    {
        int side = network.Offside;
        PathPoint[] points = [.. Usual];
        double room = 0;
        for (int i = points.Length - 1; i >= 0; i--)
        {
            var section = _axle.Sections[i];
            var (width, isOncoming) = PassingLane(network, section.Station);
            double usual = side > 0 ? points[i].Left : points[i].Right;
            double edge = Math.Min(section.Lane.Towards(side) + width, section.Whole.Towards(side));
            room = Math.Clamp(edge - usual, 0, room + (Taper * CentreLine.Spacing));
            double oncoming = isOncoming ? room : 0;
            points[i] = side > 0 ? points[i] with { Left = usual + room, OncomingLeft = oncoming }
                : points[i] with { Right = usual + room, OncomingRight = oncoming };
        }

        return points;
    }

    /// <summary>The width of the lane on the offside, or 0 where it may not be used for passing.</summary>
    private (double Width, bool IsOncoming) PassingLane(Network network, double station)
    {
        var (leg, lane, _) = _lanes.At(station);
        var beside = lane.Edge.Lanes.ElementAtOrDefault(lane.Index + 1);
        bool goesThrough = _legs[leg].Link is not { } link
            || (link.Direction == 's' && (beside is null ? link.IsMajor : Onward(beside, leg) is { } other && other.To != link.To));
        if (!goesThrough && station > _lanes.Edges[leg].High - JunctionRoom)
        {
            return default;
        }

        var passing = beside ?? network.Oncoming(lane.Edge).FirstOrDefault()?.Lanes.LastOrDefault();
        return passing?.Allows(_class) == true ? (passing.Width, beside is null) : default;
    }
}
