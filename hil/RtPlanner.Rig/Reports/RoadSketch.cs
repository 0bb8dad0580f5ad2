namespace RtPlanner.Rig;

/// <summary>The road around the ego and its stop lines, from one cycle's path alone.</summary>
internal sealed class RoadSketch
{
    /// <summary>
    /// How much of the path is drawn behind and ahead of the ego, and the greatest gap between its points. Metres.
    /// </summary>
    private const double Behind = 60, Ahead = 220, Spacing = 1;

    /// <summary>The picture is turned so that the chord over this stretch runs to the right. Metres.</summary>
    private const double ChordBehind = 10, ChordAhead = 45;

    private readonly PathPoint[] _points;
    private readonly double[] _distances;
    private readonly Polyline _line;
    private readonly StopLine[] _stops;
    private readonly double _here, _now, _horizon;

    /// <summary><paramref name="foot"/> is the point of the path beside the ego.</summary>
    public RoadSketch(in Situation situation, in PlannerConfig config, Vec foot)
    {
        (_points, _stops) = (situation.Path.ToArray(), situation.StopLines.ToArray());
        (_now, _horizon) = (situation.Ego.Time, config.Horizon);
        Vec[] centre = [.. _points.Select(point => new Vec(point.X, point.Y))];
        (_line, _distances) = (new Polyline(centre), new double[centre.Length]);
        _here = _line.Project(foot).Distance;
        for (int i = 1; i < centre.Length; i++)
        {
            _distances[i] = _distances[i - 1] + centre[i].DistanceTo(centre[i - 1]);
        }
    }

    /// <summary>At the ego; 0 for none. m/s.</summary>
    public double SpeedLimit => _points[(int)Line.IndexOf(_distances, Math.Clamp(_here, 0, _distances[^1]))].SpeedLimit;

    public void Write(PageJson json)
    {
        double from = Math.Max(0, _here - Behind), to = Math.Min(_line.Length, _here + Ahead);
        double[] stations = [.. Polyline.Stations(from, to, Spacing)];
        var edges = Array.ConvertAll(stations, EdgesAt);
        json.Object("road", () =>
        {
            json.Sketch("centre", stations.Select(_line.At));
            json.Sketch("left", edges.Select(pair => pair.Left), Sketching.Coarse / 2);
            json.Sketch("right", edges.Select(pair => pair.Right), Sketching.Coarse / 2);
            json.Number("direction", (_line.At(_here + ChordAhead) - _line.At(_here - ChordBehind)).Angle, digits: 4);
        });
        var stops = _stops.Where(stop => EndOf(stop) >= from && stop.Distance <= to && stop.Until >= _now
            && stop.From <= _now + _horizon);
        json.Objects("stops", stops.OrderByDescending(stop => stop.From),
            stop => WriteStop(json, stop, Math.Max(from, stop.Distance), Math.Min(to, EndOf(stop))));
    }

    private static double EndOf(StopLine stop) => stop.Kind == StopLineKind.KeepClear ? stop.EndDistance : stop.Distance;

    /// <summary>A line or a stretch, of which the part between two distances is in the picture.</summary>
    private void WriteStop(PageJson json, StopLine stop, double from, double to)
    {
        json.Number("id", stop.Id);
        json.Number("kind", (int)stop.Kind);
        json.Number("ahead", stop.Distance - _here, digits: 1);
        json.Numbers("during", [Math.Max(0, stop.From - _now), Math.Min(_horizon, stop.Until - _now)]);
        if (stop.Kind == StopLineKind.KeepClear)
        {
            var edges = Polyline.Stations(from, to, Spacing).Select(EdgesAt).ToList();
            var outline = edges.Select(pair => pair.Left).Concat(edges.Select(pair => pair.Right).Reverse());
            json.Sketch("area", outline, Sketching.Coarse / 2);
            json.Number("endAhead", stop.EndDistance - _here, digits: 1);
            json.Place("label", EdgesAt((from + to) / 2).Right);
        }
        else
        {
            var (left, right) = EdgesAt(from);
            json.Line("line", [left + (left - right).Unit, right]);
        }
    }

    private (Vec Left, Vec Right) EdgesAt(double distance)
    {
        const double Smoothing = 3;
        double index = Line.IndexOf(_distances, distance);
        int i = Math.Clamp((int)index, 0, _points.Length - 2);
        var (centre, normal) = (_line.At(distance), _line.DirectionAt(distance, Smoothing).Left);
        return (centre + (normal * double.Lerp(_points[i].Left, _points[i + 1].Left, index - i)),
            centre - (normal * double.Lerp(_points[i].Right, _points[i + 1].Right, index - i)));
    }
}
