namespace RtPlanner.Tests.Promises;

/// <summary>A point against the road.</summary>
/// <param name="Station">Along the polyline from its first point. Metres.</param>
/// <param name="Offset">To the left of the polyline. Metres.</param>
/// <param name="OffRoad">Beyond the nearer edge or the road's end; negative on the road. Metres.</param>
internal readonly record struct RoadPosition(double Station, double Offset, double OffRoad);

/// <summary>The road as the planner is given it: a polyline, with widths that are linear between its points.</summary>
internal sealed class Road
{
    private readonly double[] _stations;

    public Road(PathPoint[] path)
    {
        (Path, _stations) = (path, new double[path.Length]);
        for (int i = 1; i < path.Length; i++)
        {
            _stations[i] = _stations[i - 1] + double.Hypot(path[i].X - path[i - 1].X, path[i].Y - path[i - 1].Y);
        }
    }

    public PathPoint[] Path { get; }

    public double Length => _stations[^1];

    public double SpeedLimitAt(double station) =>
        Path[SegmentAt(station)].SpeedLimit is > 0 and double limit ? limit : double.PositiveInfinity;

    /// <summary>The heading is that of a chord of 8 m, so that it does not jump at the polyline's points.</summary>
    public Pose At(double station, double offset)
    {
        Pose behind = OnPolyline(station - 4), ahead = OnPolyline(station + 4);
        return (OnPolyline(station) with { Heading = Math.Atan2(ahead.Y - behind.Y, ahead.X - behind.X) }).Moved(0, offset);
    }

    /// <summary>Projects a point, by walking from a station that is nearby to the nearest segment.</summary>
    public RoadPosition Locate(Pose point, double near)
    {
        int i = SegmentAt(near);
        while (i + 2 < Path.Length && Project(point, i).Share > 1)
        {
            i++;
        }

        while (i > 0 && Project(point, i).Share < 0)
        {
            i--;
        }

        var (share, offset) = Project(point, i);
        double within = Math.Clamp(share, 0, 1), station = double.Lerp(_stations[i], _stations[i + 1], share);
        double left = double.Lerp(Path[i].Left, Path[i + 1].Left, within);
        double right = double.Lerp(Path[i].Right, Path[i + 1].Right, within);
        return new RoadPosition(station, offset, Math.Max(Math.Max(offset - left, -offset - right), station - Length));
    }

    /// <summary>How far a position is inside an oncoming lane; negative outside it. Metres.</summary>
    public double OncomingDepth(RoadPosition position)
    {
        var point = Path[SegmentAt(position.Station)];
        return Math.Max(
            point.OncomingLeft > 0 ? position.Offset - (point.Left - point.OncomingLeft) : double.NegativeInfinity,
            point.OncomingRight > 0 ? -position.Offset - (point.Right - point.OncomingRight) : double.NegativeInfinity);
    }

    /// <summary>The distance between two stations along the polyline or at an offset from it, whichever is longer.</summary>
    public double LongerWay(double from, double to, double offset) =>
        to - from + Math.Max(0, -offset * Math.IEEERemainder(At(to, 0).Heading - At(from, 0).Heading, Math.Tau));

    private int SegmentAt(double station)
    {
        int found = Array.BinarySearch(_stations, station);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, Path.Length - 2);
    }

    private Pose OnPolyline(double station)
    {
        int i = SegmentAt(station);
        double share = (station - _stations[i]) / (_stations[i + 1] - _stations[i]);
        return new Pose(double.Lerp(Path[i].X, Path[i + 1].X, share), double.Lerp(Path[i].Y, Path[i + 1].Y, share), 0);
    }

    private (double Share, double Offset) Project(Pose point, int i)
    {
        double dx = Path[i + 1].X - Path[i].X, dy = Path[i + 1].Y - Path[i].Y, length = _stations[i + 1] - _stations[i];
        double x = point.X - Path[i].X, y = point.Y - Path[i].Y;
        return (((x * dx) + (y * dy)) / (length * length), ((y * dx) - (x * dy)) / length);
    }
}
