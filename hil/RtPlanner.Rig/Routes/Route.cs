namespace RtPlanner.Rig;

/// <summary>
/// What a vehicle's map and navigation give its planner: a path with the road around it, its signals and the goal.
/// </summary>
internal sealed class Route
{
    /// <summary>Metres.</summary>
    private const double LongestRoute = 100_000;

    /// <summary>
    /// For the reach of a route: the ego accelerates no harder than this for long, and brakes no more gently. m/s².
    /// </summary>
    private const double Briskness = 3;

    /// <summary>
    /// More road is offered by this much for each lane change after the first, in case traffic delays them. Metres.
    /// </summary>
    private const double LaneWidth = 3.7;

    public Route(Scenario scenario, RoadSurface road, in PlannerConfig config)
    {
        var problem = scenario.Problem;
        double length = Reach(scenario, config);
        var lanes = RouteSearch.Find(scenario, length);
        length = Math.Min(LongestRoute, lanes.Goal is null ? length : Math.Max(length, lanes.GoalDistance + (length / 2)));
        var (points, start) = CentreLine.Of(lanes, road, problem.Speed, length);

        Line = new Polyline(TightTurns.Widen(CentreLine.Smooth([.. points.Select(point => point.Position)]), road));
        Lanelets = [.. points.Take(Line.Points.Length).Select(point => point.Lanelet)];
        Start = Locate(problem.Position, start);
        int changes = lanes.Legs.Count(leg => leg.ByLaneChange);
        Path = Describe(road, RoadWidths.UsualReach + (LaneWidth * Math.Clamp(changes - 1, 0, 4)));
        Signals = [.. Signal.Along(Line, Lanelets)];
        var goals = problem.Goals.OrderBy(goal => !ReferenceEquals(goal, lanes.Goal));
        Goals = [.. goals.Select(goal => GoalRanges.Of(goal, scenario.Step, Line, Path, Start)).OfType<Goal>()];

        (Border, Path) =
            MapBorder.Cross(scenario, Line, Path, Goals is [var first, ..] ? first : default, start + length - Car.Length);
        Line = new Polyline(Path.Select(point => new Vec(point.X, point.Y)));
    }

    /// <summary>The centre of the preferred lane.</summary>
    public Polyline Line { get; }

    /// <summary>The points of <see cref="Line"/> as the planner takes them.</summary>
    public PathPoint[] Path { get; }

    /// <summary>The lanelet at each point that is on the map.</summary>
    public IReadOnlyList<Lanelet> Lanelets { get; }

    /// <summary>Where along the line the centre of the ego starts. Metres.</summary>
    public double Start { get; }

    public IReadOnlyList<Signal> Signals { get; }

    /// <summary>Where the path leaves the map, if it does.</summary>
    public MapBorder? Border { get; }

    /// <summary>The goals that lie on the route, the one that it was made for first.</summary>
    public IReadOnlyList<Goal> Goals { get; }

    /// <summary>
    /// How far along the line a point is that was lately near a distance. Other passes by the same place do not confuse it.
    /// </summary>
    public double Locate(Vec point, double near, double moved = 0)
    {
        const double Slack = 15;
        return Line.Project(point, near - Slack, near + moved + Slack).Distance;
    }

    /// <summary>0 for none. m/s.</summary>
    public double SpeedLimitAt(double distance) => Path[Line.SegmentAt(distance)].SpeedLimit;

    /// <summary>Farther than the last plan of the drive can look, so that only the map's own border ever ends the road.</summary>
    private static double Reach(Scenario scenario, in PlannerConfig config)
    {
        var problem = scenario.Problem;
        double time = ((problem.LastStep - problem.StartStep) * scenario.Step) + config.Horizon + config.Step;
        double[] speeds =
        [
            problem.Speed, config.CruiseSpeed, scenario.Lanelets.Max(lanelet => lanelet.SpeedLimit),
            problem.Goals.Max(goal => goal.Speed?.Low ?? 0), TrafficFlow.SpeedAtStart(scenario),
        ];
        double top = Math.Min(speeds.Max(), Car.MaxSpeed), gain = Math.Clamp(top - problem.Speed, 0, Briskness * time);
        return Math.Min(LongestRoute, Car.Length + (top * time) + (((top * top) - (gain * gain)) / (2 * Briskness)));
    }

    private PathPoint[] Describe(RoadSurface road, double reach)
    {
        var (left, right) = (RoadWidths.Measure(Line, road, 1, reach), RoadWidths.Measure(Line, road, -1, reach));
        double[] limits = SpeedLimits.Along(Lanelets);
        return
        [
            .. Line.Points.Select((point, i) => new PathPoint
            {
                X = point.X,
                Y = point.Y,
                Left = left[i].Width,
                Right = right[i].Width,
                OncomingLeft = left[i].Oncoming,
                OncomingRight = right[i].Oncoming,
                SpeedLimit = limits[i],
            }),
        ];
    }
}
