namespace RtPlanner.Rig;

/// <summary>
/// Where one possible future of an obstacle rules the ego's rear axle out, at each sample; null where it does not.
/// </summary>
internal sealed record SweptObstacle(int Id, LpBounds?[] Boxes);

/// <summary>
/// One cycle as the search saw it: s runs from the ego's rear axle. It is valid until the planner's next cycle.
/// </summary>
internal sealed class FrenetScene
{
    /// <summary>A straight line of this frame is a curve in the world, and is drawn with a point this often. Metres.</summary>
    private const double Spacing = 1;

    private readonly Planner _planner;

    public FrenetScene(Planner planner, in Situation situation, VehicleState[] trajectory, int alternatives)
    {
        _planner = planner;
        Times = planner.View.Times.ToArray();
        Road = planner.View.Road.ToArray();
        Obstacles = [.. situation.Obstacles.ToArray()
            .Select((obstacle, i) => new SweptObstacle(obstacle.Id, [.. Times.Select((_, p) => BoxAt(i, p))]))];
        Plan = trajectory.Length > 1 ? Project(trajectory, situation.Ego.Time) : [];
        Alternatives = [.. Enumerable.Range(0, alternatives).Select(i => planner.View.PathOf(i).ToArray())];
    }

    /// <summary>The samples, from the cycle's time. Seconds.</summary>
    public double[] Times { get; }

    /// <summary>The room for the rear axle.</summary>
    public RoadStation[] Road { get; }

    /// <summary>The station up to which the road is known.</summary>
    public double To => Road[^1].S;

    /// <summary>The comfortable and lawful speed where the ego is. m/s.</summary>
    public double SpeedCap => _planner.View.CapAt(0);

    public SweptObstacle[] Obstacles { get; }

    /// <summary>The trajectory that the vehicle got, at the samples; empty if it got none.</summary>
    public FrenetPoint[] Plan { get; }

    public FrenetPoint[][] Alternatives { get; }

    public RoadStation RoadAt(double s)
    {
        int next = Array.FindIndex(Road, station => station.S >= s);
        if (next <= 0)
        {
            return Road[next == 0 ? 0 : ^1] with { S = s };
        }

        var (from, to) = (Road[next - 1], Road[next]);
        double share = (s - from.S) / (to.S - from.S);
        return new RoadStation(s, double.Lerp(from.Right, to.Right, share), double.Lerp(from.Left, to.Left, share));
    }

    public Vec ToWorld(FrenetPoint point)
    {
        var (x, y) = _planner.View.ToWorld(point);
        return new Vec(x, y);
    }

    /// <summary>The curve in the world that joins some points by straight lines of this frame.</summary>
    public IEnumerable<Vec> Trace(IReadOnlyList<FrenetPoint> points) => points.Zip(points.Skip(1))
        .SelectMany(edge => Polyline.Stations(0, 1, Spacing / Math.Max(Spacing, Math.Abs(edge.Second.S - edge.First.S)))
            .Select(share => new FrenetPoint(
                double.Lerp(edge.First.S, edge.Second.S, share), double.Lerp(edge.First.R, edge.Second.R, share))))
        .Select(ToWorld);

    private LpBounds? BoxAt(int obstacle, int sample) =>
        _planner.View.BoxAt(obstacle, sample) is { IsEmpty: false } box
            ? new LpBounds(box.Rear, box.Front, box.Right, box.Left) : null;

    /// <summary>Where a trajectory is at the samples, as far as it lasts. It may stem from an earlier cycle.</summary>
    private FrenetPoint[] Project(VehicleState[] trajectory, double now)
    {
        double[] stations = [.. Polyline.Stations(0, Math.Max(Spacing, To), Spacing)];
        var line = new Polyline(stations.Select(s => ToWorld(new FrenetPoint(s, 0))));
        double[] clock = Array.ConvertAll(trajectory, state => state.Time - now);
        double[] xs = Array.ConvertAll(trajectory, state => state.X), ys = Array.ConvertAll(trajectory, state => state.Y);
        return [.. Times.TakeWhile(time => time <= clock[^1] + _planner.Config.OutputStep).Select(time =>
        {
            double index = Line.IndexOf(clock, time);
            var (distance, offset) = line.Project(new Vec(Line.At(xs, index), Line.At(ys, index)));
            return new FrenetPoint(Line.At(stations, Line.IndexOf(line.Distances, distance)), offset);
        })];
    }
}
