namespace RtPlanner.Rig;

/// <summary>The route's way through one junction. Distances are along the path. Metres.</summary>
/// <param name="Link">The link that the path takes.</param>
/// <param name="Entry">The stop line.</param>
/// <param name="Waiting">Where it gives way: the stop line, or a place inside the junction.</param>
/// <param name="Exit">The start of the next edge.</param>
internal sealed record Passage(Link Link, double Entry, double Waiting, double Exit);

/// <summary>
/// What a vehicle's map and navigation give its planner for a trip: a path, the road round it, and its junctions.
/// </summary>
internal sealed class TripRoute
{
    /// <summary>The side of a cell of the index of path points. Everything within this of the path is found. Metres.</summary>
    private const double Cell = 12;

    /// <summary>Every so many points are in that index.</summary>
    private const int Stride = 4;

    private readonly ILookup<(int, int), int> _cells;

    public TripRoute(Network network, IReadOnlyList<Edge> edges, Lane first, Detection ego, Chassis chassis, double maxCurvature)
    {
        double start = first.Centre.Project(ego.Front).Distance;
        Legs = LanePlan.Find(edges, first, start, ego.Class);
        var lanes = new LaneLine(Legs, start);
        Pavement = new Pavement(network, Legs, lanes);
        var axle = AxleLine.Fit(lanes, Pavement, chassis, maxCurvature);
        (Line, Sections, Widths) = (axle.Line, axle.Sections, new TripWidths(network, Legs, lanes, axle, ego.Class));

        double[] stations = [.. Sections.Select(section => section.Station)];
        double DistanceOf(double station)
        {
            int found = Array.BinarySearch(stations, station);
            return Locate(lanes.Line.At(station), Line.Distances[Math.Min(found < 0 ? ~found : found, stations.Length - 1)])
                .Distance;
        }

        (Start, End) = (DistanceOf(lanes.Edges[0].Low + start), DistanceOf(lanes.Edges[^1].High));
        Passages =
        [
            .. from i in Enumerable.Range(0, Legs.Count - 1)
               let link = Legs[i].Link!
               let entry = lanes.Edges[i].High
               select new Passage(link, DistanceOf(entry), DistanceOf(entry + (link.Via.Count > 1 ? link.Via[0].Centre.Length : 0)),
                   DistanceOf(lanes.Edges[i + 1].Low)),
        ];
        _cells = (from i in Enumerable.Range(0, Line.Points.Length / Stride)
                  from x in Enumerable.Range(-1, 3)
                  from y in Enumerable.Range(-1, 3)
                  select (Cell: CellOf(Line.Points[i * Stride] + (new Vec(x, y) * Cell)), Point: i * Stride))
            .ToLookup(entry => entry.Cell, entry => entry.Point);
    }

    public IReadOnlyList<TripLeg> Legs { get; }

    public Pavement Pavement { get; }

    /// <summary>The path, which is for the rear axle.</summary>
    public Polyline Line { get; }

    /// <summary>The road across each of its points.</summary>
    public CrossSection[] Sections { get; }

    public TripWidths Widths { get; }

    public IReadOnlyList<Passage> Passages { get; }

    /// <summary>Where along the path the ego's front starts. Metres.</summary>
    public double Start { get; }

    /// <summary>Where the last edge ends. Metres.</summary>
    public double End { get; }

    /// <summary>The place of a point that was lately near a distance. Other passes by the same place do not confuse it.</summary>
    public (double Distance, double Offset) Locate(Vec point, double near)
    {
        const double Slack = 8;
        return Line.Project(point, near - Slack, near + Slack);
    }

    /// <summary>The place of a point beside a stretch of the path, or null if it is far from it.</summary>
    public (double Distance, double Offset)? Beside(Vec point, Interval stretch)
    {
        var (nearest, least) = (double.NaN, Cell * Cell);
        foreach (int i in _cells[CellOf(point)])
        {
            var away = point - Line.Points[i];
            if (away.Dot(away) < least && stretch.Contains(Line.Distances[i]))
            {
                (nearest, least) = (Line.Distances[i], away.Dot(away));
            }
        }

        return double.IsNaN(nearest) ? null : Line.Project(point, nearest - (Stride / 2), nearest + (Stride / 2));
    }

    public Interval LaneAt(double distance) => Sections[Line.SegmentAt(distance)].Lane;

    public double SpeedLimitAt(double distance) => Widths.Usual[Line.SegmentAt(distance)].SpeedLimit;

    private static (int, int) CellOf(Vec point) => ((int)Math.Floor(point.X / Cell), (int)Math.Floor(point.Y / Cell));
}
