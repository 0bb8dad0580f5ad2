namespace RtPlanner.Rig;

/// <summary>What holds at a point of a <see cref="LaneLine"/>. In a junction, the leg and the lane are those before it.</summary>
internal readonly record struct LanePlace(int Leg, Lane Lane, bool InJunction);

/// <summary>
/// The centres of a route's lanes as the map has them, kinks and all, with each lane change drawn out into an S. A distance
/// along this line is a station. It goes on straight beyond both ends of the route, where SUMO's vehicles appear and vanish.
/// </summary>
internal sealed class LaneLine
{
    /// <summary>Nearer points are dropped: lanes in small junctions zigzag. Metres.</summary>
    private const double LeastSpacing = 0.4;

    /// <summary>A lane change begins this far into its edge, or a tenth of the way if that is less. Metres.</summary>
    private const double Settling = 8;

    /// <summary>
    /// It reaches this far behind the start, and for this long at the speed limit beyond the end. Metres; seconds.
    /// </summary>
    private const double Behind = 25, Beyond = 12;

    private readonly List<Vec> _points = [];
    private readonly List<LanePlace> _places = [];
    private double _length;

    /// <param name="legs">The route.</param>
    /// <param name="start">How far along the first lane the front of the vehicle is. Metres.</param>
    public LaneLine(IReadOnlyList<TripLeg> legs, double start)
    {
        Lane first = legs[0].Entry, last = legs[^1].Exit;
        Add(first.Centre, -Behind, 0, new LanePlace(0, first, false));
        foreach (var (i, leg) in legs.Index())
        {
            Edges.Add(AddEdge(i, leg, i == 0 ? start : 0));
            leg.Link?.Via.ForEach(lane => Add(lane.Centre, 0, lane.Centre.Length, new LanePlace(i, leg.Exit, true)));
        }

        Add(last.Centre, last.Centre.Length, last.Centre.Length + Behind + (Beyond * last.Speed), _places[^1]);
        Line = new Polyline(_points);
    }

    public Polyline Line { get; }

    /// <summary>The stations of each leg's edge.</summary>
    public List<Interval> Edges { get; } = [];

    public LanePlace At(double station) => _places[Line.SegmentAt(station)];

    private Interval AddEdge(int index, TripLeg leg, double start)
    {
        var (entry, exit) = (leg.Entry.Centre, leg.Exit.Centre);
        double settling = Math.Min(Settling, (entry.Length - start) / 10), begin = start + settling;
        double length =
            Math.Max(LeastSpacing, Math.Min(LanePlan.ChangeLength(leg.Entry, leg.Exit), entry.Length - settling - begin));
        double from = _length + _points[^1].DistanceTo(entry.Points[0]);
        foreach (double along in Polyline.Stations(0, entry.Length, CentreLine.Spacing))
        {
            double share = Math.Clamp((along - begin) / length, 0, 1);
            Add(Vec.Between(entry.At(along), exit.At(along / entry.Length * exit.Length), share * share * (3 - (2 * share))),
                new LanePlace(index, share < 0.5 ? leg.Entry : leg.Exit, false));
        }

        return new Interval(Math.Min(from, _length), _length);
    }

    private void Add(Polyline line, double from, double to, LanePlace place)
    {
        foreach (double along in Polyline.Stations(from, to, CentreLine.Spacing))
        {
            Add(line.At(along), place);
        }
    }

    private void Add(Vec point, LanePlace place)
    {
        double step = _points.Count > 0 ? point.DistanceTo(_points[^1]) : 0;
        if (_points.Count == 0 || step >= LeastSpacing)
        {
            _points.Add(point);
            _places.Add(place);
            _length += step;
        }
    }
}
