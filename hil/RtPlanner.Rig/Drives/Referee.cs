namespace RtPlanner.Rig;

/// <summary>
/// Judges a drive state by state, by the benchmark's rules and from the scenario itself, not from what the planner was told.
/// </summary>
internal sealed class Referee(Scenario scenario, RoadSurface road, Route route)
{
    /// <summary>A speedometer's doubt: the speed breaches a limit once it is this far above it. m/s.</summary>
    private const double SpeedSlack = 0.3;

    private readonly List<DrivenState> _states = [];
    private (int Step, int Obstacle)? _collision;
    private int? _offRoadAt;
    private bool _goalMet;
    private bool _arrived;
    private double _clearance = double.PositiveInfinity;
    private double _progress = route.Start;
    private bool _speeding = true;
    private int _speedBreaches;
    private int _redLightBreaches;
    private double _mostExcess;

    public IReadOnlyList<DrivenState> States => _states;

    /// <summary>
    /// Takes the next state. The drive ends at a collision, at a goal, or when time is out; a goal that is a time alone is driven
    /// to its end. It takes at least one step, because CommonRoad's checker needs two states.
    /// </summary>
    public bool GoesOnAfter(DrivenState state)
    {
        _states.Add(state);
        WatchTraffic(state);
        WatchRules(state);
        _offRoadAt ??= road.Contains(Car.BodyOf(state)) ? null : state.Step;
        var met = scenario.Problem.Goals.Where(goal => goal.IsMetBy(state)).ToList();
        _goalMet |= met.Count > 0;
        _arrived |= met.Any(goal => !goal.IsTimeAlone || state.Step >= goal.Steps.High);
        return _states.Count == 1 || (_collision is null && !_arrived && state.Step < scenario.Problem.LastStep);
    }

    public DriveSummary Summarise(string name, string? error)
    {
        var (verdict, detail, step) = Judge(error);
        double[] traffic =
            [.. scenario.Traffic.SelectMany(one => one.Sightings.Skip(1)).Select(sighting => sighting.Speed).OfType<double>()];
        return new DriveSummary
        {
            Name = name,
            Verdict = verdict,
            Detail = detail,
            FailedAt = step * scenario.Step,
            Duration = (_states.Count - 1) * scenario.Step,
            LeastClearance = double.IsFinite(_clearance) ? _clearance : null,
            MeanSpeed = _states.Average(state => state.Speed),
            TrafficSpeed = traffic.Length > 0 ? traffic.Average() : null,
            Comfort = Comfort.Of(_states, scenario.Step, Car.Chassis),
            SpeedLimitBreaches = _speedBreaches,
            MostOverSpeedLimit = _mostExcess,
            RedLightBreaches = _redLightBreaches,
        };
    }

    private (string Verdict, string Detail, int? Step) Judge(string? error)
    {
        var (first, last) = (_states[0].Step, _states[^1].Step);
        if (_collision?.Step == first || _offRoadAt == first)
        {
            string place = _collision?.Step == first ? $"in a collision with obstacle {_collision.Value.Obstacle}" : "off the road";
            return (Verdicts.BadStart, $"the scenario starts {place}{(error is null ? "" : $"; {error}")}", first);
        }

        if (error is not null)
        {
            return (Verdicts.Error, error, last);
        }

        if (_collision is var (at, obstacle))
        {
            return (Verdicts.Collision, $"with obstacle {obstacle} at step {at}", at);
        }

        if (_offRoadAt is { } left)
        {
            return (Verdicts.OffRoad, $"at step {left}", left);
        }

        string missed = route.Goals.Count == 0 ? "no route leads to the goal" : $"time ran out at step {last}";
        return _goalMet ? (Verdicts.Solved, "", null) : (Verdicts.GoalMissed, missed, last);
    }

    private void WatchTraffic(DrivenState state)
    {
        var body = Car.BodyOf(state).Outline();
        foreach (var participant in scenario.Traffic)
        {
            foreach (var area in participant.AreasAt(state.Step).Where(area => area.Bounds.Overlaps(body.Bounds.Grown(_clearance))))
            {
                double distance = body.DistanceTo(area);
                _clearance = Math.Min(_clearance, distance);
                _collision ??= distance == 0 ? (state.Step, participant.Id) : null;
            }
        }
    }

    /// <summary>A breach is counted when it begins, so a start above the limit is none.</summary>
    private void WatchRules(DrivenState state)
    {
        double before = _progress;
        _progress = route.Locate(state.Centre, before, Math.Abs(state.Speed) * scenario.Step);
        double excess = route.SpeedLimitAt(_progress) is > 0 and double limit ? state.Speed - limit : 0;
        _speedBreaches += excess > SpeedSlack && !_speeding ? 1 : 0;
        (_speeding, _mostExcess) = (excess > SpeedSlack, Math.Max(_mostExcess, excess));

        const double ToLine = (Car.Length / 2) - Car.StopLineSlack;
        _redLightBreaches += route.Signals.Count(signal =>
            before + ToLine <= signal.Distance && signal.Distance < _progress + ToLine
                && signal.IsRedAt(state.Step - 1) && signal.IsRedAt(state.Step));
    }
}
