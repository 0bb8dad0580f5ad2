namespace RtPlanner.Rig;

/// <summary>The surface along a route: its own carriageways and junctions, and the oncoming carriageways beside them.</summary>
internal sealed class Pavement
{
    /// <summary>Narrower gaps between lanes count as road. Metres.</summary>
    private const double Seam = 0.35;

    /// <summary>How far across the road is measured, and from how far along the route pieces count. Metres.</summary>
    private const double Reach = 18, Along = 25;

    private readonly BoundsTree<Piece> _pieces;

    public Pavement(Network network, IReadOnlyList<TripLeg> legs, LaneLine lanes)
    {
        var pieces = new List<Piece>();
        void Add(Polyline centre, double width, Interval stations, bool oncoming = false) => pieces.AddRange(
            centre.Points.Zip(centre.Points.Skip(1), (from, to) => new Piece(Strip(from, to, width / 2), stations, oncoming)));

        foreach (var (i, leg) in legs.Index())
        {
            var carriageways = network.Oncoming(leg.Edge).Prepend(leg.Edge);
            foreach (var lane in carriageways.SelectMany(edge => edge.Lanes).Where(lane => !lane.IsFootway))
            {
                Add(lane.Centre, lane.Width, lanes.Edges[i], lane.Edge != leg.Edge);
            }

            var junction = new Interval(lanes.Edges[i].High, i + 1 < legs.Count ? lanes.Edges[i + 1].Low : lanes.Line.Length);
            if (network.Junctions.TryGetValue(leg.Edge.To, out var outline))
            {
                pieces.Add(new Piece(outline, junction, false));
            }

            foreach (var link in leg.Link is null ? [] : leg.Edge.LinksTo(leg.Link.To.Edge))
            {
                var via = link.Via.SelectMany(lane => lane.Centre.Points);
                Add(new Polyline([link.From.Centre.Points[^1], .. via, link.To.Centre.Points[0]]), link.From.Width, junction);
            }
        }

        foreach (var end in (Interval[])[new(0, lanes.Edges[0].Low), new(lanes.Edges[^1].High, lanes.Line.Length)])
        {
            Add(new Polyline([lanes.Line.At(end.Low), lanes.Line.At(end.High)]), lanes.At(end.Middle).Lane.Width, end);
        }

        _pieces = new BoundsTree<Piece>(pieces, piece => piece.Outline.Bounds);
    }

    /// <summary>The offsets along a unit vector that the road covers, without and with the oncoming carriageway.</summary>
    public (Interval Own, Interval Whole) Across(Vec point, Vec left, double station)
    {
        var spans = new List<(Interval Span, bool Oncoming)>();
        foreach (var piece in _pieces.Overlapping(Bounds.Around(point - (left * Reach), point + (left * Reach))))
        {
            if (station > piece.Stations.Low - Along && station < piece.Stations.High + Along)
            {
                double[] crossings = [.. piece.Outline.Crossings(point, left)];
                Array.Sort(crossings);
                for (int i = 1; i < crossings.Length; i += 2)
                {
                    spans.Add((new Interval(crossings[i - 1], crossings[i]), piece.Oncoming));
                }
            }
        }

        spans.Sort((a, b) => a.Span.Low.CompareTo(b.Span.Low));
        return (Nearest(spans.FindAll(span => !span.Oncoming)), Nearest(spans));
    }

    public bool IsWithin(Vec point, double reach) =>
        _pieces.Overlapping(Bounds.Around(point).Grown(reach)).Exists(piece => piece.Outline.DistanceTo(point) <= reach);

    /// <summary>Joins sorted spans that touch, and returns the one nearest to offset 0.</summary>
    private static Interval Nearest(List<(Interval Span, bool Oncoming)> spans)
    {
        var joined = new List<Interval>();
        foreach (var (span, _) in spans)
        {
            if (joined.Count > 0 && span.Low <= joined[^1].High + Seam)
            {
                joined[^1] = joined[^1] with { High = Math.Max(joined[^1].High, span.High) };
            }
            else
            {
                joined.Add(span);
            }
        }

        return joined.DefaultIfEmpty().MinBy(span => Math.Max(span.Low, -span.High));
    }

    /// <summary>One segment of a lane. Its ends are rounded, which closes the wedge on the outside of a bend.</summary>
    private static Polygon Strip(Vec from, Vec to, double half)
    {
        Vec ahead = (to - from).Unit * half, left = ahead.Left;
        Vec one = (ahead + left) * Math.Sqrt(0.5), other = (ahead - left) * Math.Sqrt(0.5);
        return new Polygon([
            to + left, to + one, to + ahead, to + other, to - left,
            from - left, from - one, from - ahead, from - other, from + left]);
    }

    private sealed record Piece(Polygon Outline, Interval Stations, bool Oncoming);
}
