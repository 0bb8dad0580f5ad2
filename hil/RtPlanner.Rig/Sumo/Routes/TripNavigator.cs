namespace RtPlanner.Rig;

/// <summary>Follows the ego along a trip, and puts the road ahead into each request: the path and the lines at junctions.</summary>
internal sealed class TripNavigator(TripRoute route, Chassis chassis, PlannerConfig config)
{
    /// <summary>The ids of lines begin here, clear of those of road users. Each junction has one for each kind of line.</summary>
    private const int FirstLineId = 1_000_000, IdsPerJunction = 10;

    /// <summary>The path reaches this far behind the ego, and moves on in steps of this many points. Metres.</summary>
    private const double Behind = 50;
    private const int WindowStep = 20;

    /// <summary>The ego stops this far before a junction, because SUMO's long vehicles cut its corners. Metres.</summary>
    private const double SetBack = 1;

    /// <summary>A lane for passing is offered once the obstacle is within this distance plus this time. Metres; seconds.</summary>
    private const double PassingReach = 25, PassingTime = 4;

    /// <summary>
    /// A vehicle is worth passing below this share of the speed limit. Below this speed it is taken to queue. m/s.
    /// </summary>
    private const double SlowShare = 0.85, QueueSpeed = 12;

    /// <summary>
    /// What has stood partly in the lane for this long, this near ahead, may be waiting for the ego. Seconds; metres.
    /// </summary>
    private const double StandOffTime = 6, StandOffReach = 12;

    /// <summary>How far along the path the rear axle is. Metres.</summary>
    public double Progress { get; private set; } = route.Start - chassis.Nose;

    /// <summary>The stretch of the path that the planner was last given.</summary>
    public Interval Window { get; private set; }

    /// <summary>The whole path, with the widths that the planner was last given.</summary>
    public PathPoint[] Path { get; private set; } = route.Widths.Usual;

    public void Fill(Request request, IReadOnlyList<RoadUser> traffic, IReadOnlyDictionary<string, string> lights)
    {
        var ego = request.Ego;
        (Progress, double offset) = route.Locate(Car.RearAxleOf(ego), Progress);
        ChooseWidths(ego, offset, traffic);

        double speed = Math.Max(ego.Speed, route.SpeedLimitAt(Progress));
        double ahead = Behind + (speed * config.Horizon) + (speed * speed / (2 * config.ComfortBraking));
        int first = route.Line.SegmentAt(Progress - Math.Min(Behind, config.MaxPathPoints / 8)) / WindowStep * WindowStep;
        int last = Math.Min(((route.Line.SegmentAt(Progress + ahead) / WindowStep) + 1) * WindowStep, Path.Length - 1);
        last = Math.Min(last, first + config.MaxPathPoints - 1);
        Window = new Interval(route.Line.Distances[first], route.Line.Distances[last]);
        request.Path.Clear();
        request.Path.AddRange(Path.AsSpan(first..(last + 1)));

        request.StopLines.Clear();
        var lines = route.Passages.Index()
            .Where(passage => passage.Item.Exit > Progress - chassis.Length && passage.Item.Exit < Window.High)
            .SelectMany(passage => LinesOf(passage.Item, FirstLineId + (IdsPerJunction * passage.Index), lights));
        request.StopLines.AddRange(lines.Where(line => line.Distance > Window.Low).Take(config.MaxRules).Select(line => line with
        {
            Distance = line.Distance - Window.Low,
            EndDistance = Math.Max(0, line.EndDistance - Window.Low),
            From = ego.Time,
            Until = double.PositiveInfinity,
        }));
    }

    /// <summary>A wider road is not taken away while the ego is using it.</summary>
    private void ChooseWidths(VehicleState ego, double offset, IReadOnlyList<RoadUser> traffic)
    {
        if (Path != route.Widths.Usual && !IsWithinUsualWidths(ego, offset))
        {
            return;
        }

        Path = traffic.Any(user => HoldsUp(user, ego.Speed)) ? route.Widths.Passing
            : traffic.Any(JutsIn) ? route.Widths.Detour : route.Widths.Usual;
    }

    /// <summary>Whether something stands with a corner in the ego's lane, and its middle and its rear beside it.</summary>
    private bool JutsIn(RoadUser user)
    {
        var stretch = new Interval(Progress, Progress + chassis.Nose + StandOffReach);
        bool IsInLane(Vec point) =>
            route.Beside(point, stretch) is var (distance, offset) && stretch.Contains(distance)
                && route.LaneAt(distance).Contains(offset);
        return user.StandingTime > StandOffTime && !IsInLane(user.Body.Centre) && user.Body.Outline().Corners.Any(IsInLane)
            && !IsInLane(user.Seen.Front - (Vec.Towards(user.Seen.Heading) * user.Seen.Length));
    }

    private IEnumerable<StopLine> LinesOf(Passage passage, int id, IReadOnlyDictionary<string, string> lights)
    {
        char state = passage.Link.StateUnder(lights);
        var line = new StopLine { Id = id, Distance = passage.Entry - SetBack };
        bool isAhead = Progress + chassis.Nose < passage.Entry + Car.StopLineSlack;
        if (isAhead && (LinkStates.IsRed(state) || LinkStates.IsAmber(state)))
        {
            yield return line with { Kind = LinkStates.IsRed(state) ? StopLineKind.Closed : StopLineKind.Amber };
        }
        else if (isAhead && LinkStates.IsStopSign(state))
        {
            yield return line with { Id = id + 1, Kind = StopLineKind.StopSign };
        }

        if (passage.Link.HasFoes && !passage.Link.IsMajor && passage.Exit > passage.Waiting)
        {
            yield return new StopLine
            {
                Id = id + 2,
                Kind = StopLineKind.KeepClear,
                Distance = passage.Waiting - SetBack,
                EndDistance = passage.Exit,
            };
        }
    }

    /// <summary>Whether something parked or slow is in or at the ego's lane, beside it or a little ahead.</summary>
    private bool HoldsUp(RoadUser user, double speed)
    {
        var seen = user.Seen;
        var stretch = new Interval(Progress - chassis.Length, Progress + chassis.Nose + PassingReach + (PassingTime * speed));
        if (route.Beside(user.Body.Centre, stretch) is not var (distance, offset))
        {
            return false;
        }

        double alignment = Vec.Towards(seen.Heading).Dot(route.Line.DirectionAt(distance));
        bool isSlow = seen.Speed < SlowShare * route.SpeedLimitAt(distance);
        var lane = route.LaneAt(distance);
        return Math.Abs(offset - lane.Middle) < (lane.Width / 2) + (user.Type == ObstacleType.Parked ? seen.Width / 2 : 0)
            && user.Type switch
            {
                ObstacleType.Parked => true,
                ObstacleType.Pedestrian => Math.Abs(alignment) > RoadUser.SameWayCosine && !user.Stands,
                ObstacleType.Cyclist => alignment > RoadUser.SameWayCosine && isSlow && !user.Stands,
                _ => alignment > RoadUser.SameWayCosine && isSlow && seen.Speed > QueueSpeed && !IsOncomingAt(distance),
            };
    }

    private bool IsOncomingAt(double distance) =>
        route.Widths.Passing[route.Line.SegmentAt(distance)] is { OncomingLeft: > 0 } or { OncomingRight: > 0 };

    /// <summary>Whether the body is back in its lane, and will still be there in a second.</summary>
    private bool IsWithinUsualWidths(in VehicleState ego, double offset)
    {
        var usual = route.Widths.Usual[route.Line.SegmentAt(Progress)];
        double soon = offset + (route.Line.DirectionAt(Progress).Cross(Vec.Towards(ego.Heading)) * (chassis.Nose + ego.Speed));
        return Math.Max(offset, soon) + (chassis.Width / 2) < usual.Left
            && (chassis.Width / 2) - Math.Min(offset, soon) < usual.Right;
    }
}
