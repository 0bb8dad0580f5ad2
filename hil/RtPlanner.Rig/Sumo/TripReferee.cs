namespace RtPlanner.Rig;

/// <summary>Judges a trip state by state, from SUMO's traffic and the map, and not from what the planner was told.</summary>
internal sealed class TripReferee(TripRoute route, Chassis chassis)
{
    private const double Step = Drive.CyclePeriod;

    /// <summary>m/s.</summary>
    private const double StandingSpeed = 0.1, SpeedSlack = 0.3;

    /// <summary>A near miss is a pass of a pedestrian or cyclist within this distance, above this speed. Metres; m/s.</summary>
    private const double NearMissGap = 0.5, NearMissSpeed = 3;

    /// <summary>Braking is hard above this mean over this many steps. m/s².</summary>
    private const double HardBraking = 4.05;
    private const int BrakingSteps = 5;

    /// <summary>A corner of the body may overhang the road by this, and the front a red light's line by this. Metres.</summary>
    private const double Overhang = 0.3, OverLine = 0.5;

    /// <summary>What goes on counts once, until it has been over for this long. Seconds.</summary>
    private const double Episode = 3;

    private readonly List<DrivenState> _states = [];
    private readonly List<(Incident Kind, double Time, string Detail)> _incidents = [];
    private readonly Dictionary<(Incident, int), double> _lastSeen = [];
    private double _clearance = double.PositiveInfinity, _metres, _mostExcess;

    private enum Incident
    {
        Collision,
        RedLight,
        OffRoad,
        WasHit,
        NearMiss,
        HardBraking,
        Speeding,
    }

    public IReadOnlyList<DrivenState> States => _states;

    /// <summary>How far along the path the front is. Metres.</summary>
    public double Front { get; private set; } = route.Start;

    /// <summary>How long the ego has been at rest. Seconds.</summary>
    public double StandingTime { get; private set; }

    public double Now => _states[^1].Step * Step;

    public void Watch(DrivenState state, IReadOnlyList<RoadUser> traffic, IReadOnlyDictionary<string, string> lights)
    {
        _metres += _states.Count > 0 ? state.Centre.DistanceTo(_states[^1].Centre) : 0;
        _states.Add(state);
        StandingTime = state.Speed < StandingSpeed ? StandingTime + Step : 0;
        var body = chassis.BodyOf(state).Outline();
        WatchTraffic(state, body, traffic);
        WatchRules(state, body, lights);
    }

    /// <summary>The worst incident gives the verdict. Without one it is <paramref name="ending"/>.</summary>
    public DriveSummary Summarise(string name, (string Verdict, string Detail) ending, double blockedTime)
    {
        var summary = new DriveSummary
        {
            Name = name,
            Verdict = ending.Verdict,
            Detail = ending.Detail,
            FailedAt = ending.Verdict == Verdicts.Solved ? null : Now,
            Duration = (_states.Count - 1) * Step,
            LeastClearance = double.IsFinite(_clearance) ? _clearance : null,
            MeanSpeed = _states.Average(state => state.Speed),
            Comfort = Comfort.Of(_states, Step, chassis),
            SpeedLimitBreaches = Count(Incident.Speeding),
            MostOverSpeedLimit = _mostExcess,
            RedLightBreaches = Count(Incident.RedLight),
            Trip = new TripFigures(_metres / 1000, Count(Incident.Collision), Count(Incident.WasHit),
                Count(Incident.NearMiss), Count(Incident.HardBraking), blockedTime),
        };
        var faults = _incidents.Where(incident => incident.Kind <= Incident.OffRoad).OrderBy(incident => incident.Kind).ToList();
        return summary.HasBadInput || faults is not [var (kind, time, detail), ..] ? summary : summary with
        {
            Verdict = kind switch
            {
                Incident.Collision => Verdicts.Collision,
                Incident.RedLight => Verdicts.RedLight,
                _ => Verdicts.OffRoad,
            },
            Detail = $"{detail}at {time:0.0} s",
            FailedAt = time,
        };
    }

    private int Count(Incident kind) => _incidents.Count(incident => incident.Kind == kind);

    private void Note(Incident kind, int other = 0, string detail = "")
    {
        if (Now - _lastSeen.GetValueOrDefault((kind, other), double.NegativeInfinity) > Episode)
        {
            _incidents.Add((kind, Now, detail));
        }

        _lastSeen[(kind, other)] = Now;
    }

    private void WatchTraffic(DrivenState state, Polygon body, IReadOnlyList<RoadUser> traffic)
    {
        foreach (var user in traffic)
        {
            double atLeast = user.Body.Centre.DistanceTo(state.Centre)
                - ((chassis.Length + chassis.Width + user.Body.Length + user.Body.Width) / 2);
            if (atLeast > Math.Max(_clearance, NearMissGap))
            {
                continue;
            }

            var other = user.Body.Outline();
            double gap = body.DistanceTo(other);
            _clearance = Math.Min(_clearance, gap);
            bool touchedBefore =
                _lastSeen.ContainsKey((Incident.Collision, user.Number)) || _lastSeen.ContainsKey((Incident.WasHit, user.Number));
            if (gap == 0 && !touchedBefore)
            {
                Note(IsAtFault(state, body, user, other) ? Incident.Collision : Incident.WasHit, user.Number,
                    $"with '{user.Seen.Id}' (obstacle {user.Number}) ");
            }
            else if (gap < NearMissGap && state.Speed > NearMissSpeed && !touchedBefore
                && user.Type is ObstacleType.Pedestrian or ObstacleType.Cyclist)
            {
                Note(Incident.NearMiss, user.Number);
            }
        }
    }

    /// <summary>Not when the ego stands, nor when the other runs into its rear half.</summary>
    private static bool IsAtFault(DrivenState state, Polygon body, RoadUser user, Polygon other)
    {
        var touch = other.Corners.Where(body.Contains).Concat(body.Corners.Where(other.Contains)).DefaultIfEmpty(user.Body.Centre);
        bool isInRear = touch.Average(point => (point - state.Centre).Dot(Vec.Towards(state.Heading))) < 0;
        return state.Speed > StandingSpeed && (user.Stands || !isInRear);
    }

    private void WatchRules(DrivenState state, Polygon body, IReadOnlyDictionary<string, string> lights)
    {
        double before = Front;
        Front = route.Locate(chassis.FrontOf(state), before).Distance;
        foreach (var (i, passage) in route.Passages.Index())
        {
            if (before <= passage.Entry + OverLine && passage.Entry + OverLine < Front
                && LinkStates.IsRed(passage.Link.StateUnder(lights)))
            {
                Note(Incident.RedLight, i, $"at the end of edge '{passage.Link.From.Edge.Id}' ");
            }
        }

        if (!Array.TrueForAll(body.Corners, corner => route.Pavement.IsWithin(corner, Overhang)))
        {
            Note(Incident.OffRoad);
        }

        if (_states.Count > BrakingSteps
            && (_states[^(BrakingSteps + 1)].Speed - state.Speed) / (BrakingSteps * Step) > HardBraking)
        {
            Note(Incident.HardBraking);
        }

        double excess = state.Speed - route.SpeedLimitAt(Front - chassis.Nose);
        _mostExcess = Math.Max(_mostExcess, excess);
        if (excess > SpeedSlack)
        {
            Note(Incident.Speeding);
        }
    }
}
