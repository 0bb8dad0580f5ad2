namespace RtPlanner.Rig;

/// <summary>Puts the futures that come near the ego's road into each request, the nearest first if there are too many.</summary>
internal sealed class TripPerception(
    Network network, TripRoute route, TripNavigator navigator, Chassis chassis, PlannerConfig config)
{
    /// <summary>A future matters if the body comes this near the road that the planner is offered. Metres.</summary>
    private const double Nearness = 2;

    /// <summary>What follows in the ego's lane is predicted for this long, since it will adapt to the ego. Seconds.</summary>
    private const double FollowerHorizon = 2;

    /// <summary>A vehicle that has stood for this long holds up those behind it. Seconds.</summary>
    private const double QueueTime = 0.5;

    /// <summary>A vehicle is abreast only if it faces within 45° of the ego.</summary>
    private const double AbreastCosine = 0.7;

    private readonly LanePredictor _vehicles = new(network, config.Horizon + config.Step);
    private readonly PersonPredictor _people = new(network, config.Horizon + config.Step);

    /// <summary>The most futures that one cycle had no room for.</summary>
    public int MostLeftOut { get; private set; }

    public void Fill(Request request, IReadOnlyList<RoadUser> users, IReadOnlyDictionary<string, string> lights)
    {
        var (ego, progress) = (request.Ego, navigator.Progress);
        var rules = new RightOfWay(
            [.. route.Passages.Where(passage => passage.Exit > progress && passage.Entry < navigator.Window.High)],
            progress + chassis.Nose, lights);
        var standing =
            users.Where(user => user.StandingTime > QueueTime && user.Lanes.Count > 0 && user.Type != ObstacleType.Parked)
            .ToLookup(user => user.Lanes[0].Lane);
        IEnumerable<Future> Predict(RoadUser user) =>
            user.Seen.IsPerson ? [_people.Predict(user, lights)] : _vehicles.Predict(user, rules, standing);
        var futures = users.OrderBy(user => user.Body.Centre.DistanceTo(Car.RearAxleOf(ego)))
            .SelectMany(user => Distinct(Predict(user).Select(future => Trimmed(future, ego)).Where(Matters)))
            .SelectMany(
                future => IsAbreast(future.User, ego) && future.WithTailSwing() is { } wide ? [future, wide] : new[] { future });

        int leftOut = 0;
        request.KeepTraffic(default);
        foreach (var (user, states, hasPriority) in futures)
        {
            if (request.Obstacles.Count == config.MaxObstacles || request.States.Count + states.Count > config.MaxStates)
            {
                leftOut++;
                continue;
            }

            int first = request.States.Count;
            request.States.AddRange(states.Select(state => state with { Time = ego.Time + state.Time }));
            request.EndStates(user.Number, first, user.Body);
            request.Obstacles[^1] =
                request.Obstacles[^1] with { Type = user.Type, Marks = hasPriority ? ObstacleMarks.Priority : ObstacleMarks.None };
        }

        request.Obstacles.Sort((a, b) => (a.Id, a.First).CompareTo((b.Id, b.First)));
        MostLeftOut = Math.Max(MostLeftOut, leftOut);
    }

    /// <summary>Ways that part only beyond where the vehicle gets to are one future.</summary>
    private static IEnumerable<Future> Distinct(IEnumerable<Future> futures) =>
        futures.OrderBy(future => !future.HasPriority).DistinctBy(future => (future.States[^1].X, future.States[^1].Y));

    private Future Trimmed(Future future, VehicleState ego) =>
        Follows(future.User, ego) ? future with { States = future.States.FindAll(state => state.Time <= FollowerHorizon) } : future;

    private bool Follows(RoadUser user, VehicleState ego) =>
        !user.Seen.IsPerson
        && route.Beside(user.Seen.Front, navigator.Window) is var (distance, offset) && distance < navigator.Progress
        && Vec.Towards(user.Seen.Heading).Dot(route.Line.DirectionAt(distance)) > 0
        && Math.Abs(offset - route.Locate(Car.RearAxleOf(ego), navigator.Progress).Offset) < (chassis.Width + user.Seen.Width) / 2;

    /// <summary>Whether a vehicle goes the ego's way, level with it or a little ahead, and within reach of its own tail.</summary>
    private bool IsAbreast(RoadUser user, VehicleState ego)
    {
        Vec facing = Vec.Towards(ego.Heading), apart = user.Seen.Front - Car.RearAxleOf(ego);
        double ahead = facing.Dot(apart), aside = Math.Abs(facing.Cross(apart)), touching = (chassis.Width + user.Seen.Width) / 2;
        return !user.Seen.IsPerson && user.Type == ObstacleType.Vehicle
            && facing.Dot(Vec.Towards(user.Seen.Heading)) > AbreastCosine
            && ahead > 0 && ahead - user.Seen.Length < 2 * chassis.Length
            && aside > touching && aside < touching + user.Seen.Length;
    }

    private bool Matters(Future future)
    {
        var (seen, stretch) = (future.User.Seen, navigator.Window with { Low = navigator.Progress - chassis.Length });
        foreach (var state in future.States)
        {
            if (route.Beside(new Vec(state.X, state.Y), stretch) is var (distance, offset))
            {
                // One that crosses may be on either side of the road at two states in a row.
                var road = navigator.Path[route.Line.SegmentAt(distance)];
                double slant = Math.Abs(route.Line.DirectionAt(distance).Cross(Vec.Towards(state.Heading)));
                double reach = Nearness + (seen.Width / 2) + (slant * ((seen.Length / 2) + (seen.Speed / 4)));
                if (offset < road.Left + reach && -offset < road.Right + reach)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
