namespace RtPlanner.Rig;

/// <summary>
/// Follows the ego along its route, and puts the part that matters now into each request: path, red lights and goal.
/// </summary>
internal sealed class Navigator(Scenario scenario, Route route, PlannerConfig config)
{
    /// <summary>Red lights are announced this many horizons ahead, since a plan must also be able to stop after its end.</summary>
    private const double SignalHorizons = 2;

    private readonly double _unpostedSpeed = Math.Min(
        config.MaxSpeed, Math.Max(config.CruiseSpeed, Math.Max(scenario.Problem.Speed, TrafficFlow.SpeedAtStart(scenario))));

    private int _firstPoint;

    /// <summary>How far along the route the centre of the ego is. Metres.</summary>
    public double Progress { get; private set; } = route.Start;

    public void Fill(Request request)
    {
        var ego = request.Ego;
        Progress = route.Locate(Car.CentreOf(ego), Progress, ego.Speed * Drive.CyclePeriod);

        // A route with more points than the planner takes is handed over as a window, which moves on in rare, large steps.
        int here = route.Line.SegmentAt(Progress), room = config.MaxPathPoints;
        if (here - _firstPoint > room / 4)
        {
            _firstPoint = Math.Clamp(here - (room / 8), 0, Math.Max(0, route.Path.Length - room));
        }

        request.Path.Clear();
        request.Path.AddRange(route.Path.AsSpan(_firstPoint, Math.Min(room, route.Path.Length - _firstPoint)));
        var window = new Interval(route.Line.Distances[_firstPoint], route.Line.Distances[_firstPoint + request.Path.Count - 1]);
        request.StopLines.Clear();
        var lines = RedLights(ego.Time).Concat(ClosedBorder(ego.Time)).Where(line => window.Contains(line.Distance));
        request.StopLines.AddRange(lines.Select(line => line with { Distance = line.Distance - window.Low }).Take(config.MaxRules));
        request.Goal = NextGoal(ego.Time, window);
        request.DesiredSpeed = route.SpeedLimitAt(Progress) > 0 ? 0 : _unpostedSpeed;
    }

    private IEnumerable<StopLine> ClosedBorder(double time) =>
        route.Border is { } border && time < border.Until
            ? [new() { Id = MapBorder.Id, Distance = border.Distance, From = time, Until = border.Until }]
            : [];

    private IEnumerable<StopLine> RedLights(double time) =>
        from signal in route.Signals
        where signal.Distance >= Progress + (Car.Length / 2) - Car.StopLineSlack
        from red in signal.RedSpans(scenario.StepAt(time), scenario.StepAt(time + (SignalHorizons * config.Horizon)))
        select new StopLine
        {
            Id = signal.Id,
            Distance = signal.Distance,
            From = red.Low * scenario.Step,
            Until = red.High * scenario.Step,
        };

    /// <summary>
    /// The first that can still be met, or else the first, of which the planner then says that it is out of reach.
    /// </summary>
    private Goal NextGoal(double time, Interval window)
    {
        var goal = route.Goals.FirstOrDefault(
            goal => goal.Until >= time && (!goal.Parts.HasFlag(GoalParts.Place) || goal.MaxDistance >= Progress),
            route.Goals is [var first, ..] ? first : default);
        if (!goal.Parts.HasFlag(GoalParts.Place))
        {
            return goal;
        }

        return goal.MinDistance > window.High ? default
            : goal with
            {
                MinDistance = Math.Max(0, goal.MinDistance - window.Low),
                MaxDistance = Math.Max(0, goal.MaxDistance - window.Low),
            };
    }
}
