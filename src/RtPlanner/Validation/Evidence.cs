namespace RtPlanner;

/// <summary>A rectangle of the caller's at one time.</summary>
/// <param name="Box">Where it is.</param>
/// <param name="Velocity">In the world's axes. m/s.</param>
/// <param name="Deviation">No less than the standard deviation of its position in any direction. Metres.</param>
internal readonly record struct Mover(OrientedBox Box, WorldPoint Velocity, double Deviation)
{
    public WorldPoint Centre => new(Box.Pose.X, Box.Pose.Y);

    public double Speed => Line.Length(Velocity.X, Velocity.Y);

    /// <summary>Its velocity along a pose's direction, and to the left of it.</summary>
    public WorldPoint VelocityIn(in Pose pose) => (pose with { X = 0, Y = 0 }).ToLocal(Velocity);
}

/// <summary>
/// All that the check of a rule may look at: the body along one trajectory, the validator's verdict on it, and the caller's own
/// input. Times count from the start of the trajectory. It counts the work of the checks, which stop once that is used up.
/// </summary>
internal ref struct Evidence
{
    /// <summary>What moves less than this in all is still. Metres.</summary>
    private const double Stillness = 0.5;

    public readonly BodySweep Body;
    public readonly Situation Given;
    public readonly Polyline Path;
    public readonly ref readonly PlannerConfig Config;
    public readonly ref readonly Verdict Verdict;
    public readonly ReadOnlySpan<ObstacleFacts> Facts;

    /// <summary>By state, the distance that the body's centre has driven. Metres.</summary>
    public readonly ReadOnlySpan<double> Driven;

    /// <summary>The distances in which the ego could stop from the start. Metres.</summary>
    public double HardestStop, ComfortableStop;

    private readonly long _mostWork;

    public Evidence(
        in BodySweep body, scoped in Situation given, scoped in Polyline path, ref readonly PlannerConfig config,
        ref readonly Verdict verdict, ReadOnlySpan<ObstacleFacts> facts, Span<double> driven, long mostWork)
    {
        Body = body;
        Given = given;
        Config = ref config;
        Verdict = ref verdict;
        Facts = facts;
        Driven = driven[..body.Steps.Length];
        (Path, _mostWork, Work, driven[0]) = (path, mostWork, 8 + (body.Steps.Length / 12), 0);
        for (int k = 1; k < body.Steps.Length; k++)
        {
            driven[k] = driven[k - 1] + body.Steps[k - 1].Run;
        }
    }

    /// <summary>The uncertainty margin, in standard deviations.</summary>
    public double Deviations { get; init; }

    /// <summary>Units.</summary>
    public long Work { get; private set; }

    public readonly bool IsCutShort => Work > _mostWork;

    /// <summary>The index of the last state.</summary>
    public readonly int Last => Body.Steps.Length - 1;

    /// <summary>Counts work. Returns whether the checks may go on.</summary>
    public bool Pay(long units) => (Work += units) <= _mostWork;

    /// <summary>The obstacles, after paying for one quick look at each; none if the work is used up.</summary>
    public ReadOnlySpan<Obstacle> Scan() => !IsCutShort && Pay(1 + (Given.Obstacles.Length / 8)) ? Given.Obstacles : default;

    /// <summary>
    /// Whether an obstacle that is likely enough may ever be within a distance of anywhere that the body gets to.
    /// </summary>
    public readonly bool IsNear(int index, double distance) =>
        !Facts[index].IsUnlikely && Body.Bounds.GapTo(Facts[index].Bounds) < Body.Radius + Facts[index].Radius + distance;

    /// <summary>Whether an obstacle moves no more than noise accounts for.</summary>
    public readonly bool IsStill(int index) =>
        Facts[index].Bounds is var bounds && bounds.MaxX - bounds.MinX + bounds.MaxY - bounds.MinY < Stillness;

    /// <summary>An obstacle's polygons, after paying for a look at each; none for a rectangle.</summary>
    public ReadOnlySpan<Occupancy> OccupanciesOf(int index) =>
        Given.Obstacles[index] is { Kind: ObstacleKind.Occupancy } obstacle && Pay(1 + (obstacle.Count / 8))
            ? Given.Predictions.OccupanciesOf(Given.Obstacles[index])
            : default;

    /// <summary>The place on the path of the body's centre at a state.</summary>
    public PathPlace PlaceAt(int state) =>
        PlaceOf(Body.Steps[state].Box.Corner(0, 0), Path.EgoDistance + Config.Body.Centre + Driven[state], out _);

    /// <summary>The place of a point that is expected about a distance along the path, and the path's direction there.</summary>
    public PathPlace PlaceOf(WorldPoint point, double expected, out Pose along)
    {
        int segment = SegmentOf(expected), first = segment;
        var place = PathPlace.Of(point, Path, ref segment);
        along = Path.PoseOf(segment);
        Work += 2 + (Math.Abs(segment - first) / 4);
        return place;
    }

    /// <summary>The segment of the path that holds a distance.</summary>
    public readonly int SegmentOf(double distance)
    {
        var (low, high) = (0, Path.Count - 1);
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            (low, high) = Path.DistanceOf(middle) <= distance ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>How far the body's centre at a state is inside an oncoming lane; negative outside. Metres.</summary>
    public double OncomingDepthAt(int state)
    {
        var place = PlaceAt(state);
        var road = Path.At(place.Distance, SegmentOf(place.Distance));
        Work++;
        return Max(
            road.OncomingLeft > 0 ? place.Offset - (road.Left - road.OncomingLeft) : double.MinValue,
            road.OncomingRight > 0 ? -place.Offset - (road.Right - road.OncomingRight) : double.MinValue);
    }

    /// <summary>
    /// An obstacle at a time. False for one that is absent then, is made of polygons, or is an unlikely future.
    /// <paramref name="cursor"/> starts at 0 and serves rising times.
    /// </summary>
    public bool Sees(int index, double time, ref int cursor, out Mover mover)
    {
        ref readonly var obstacle = ref Given.Obstacles[index];
        mover = default;
        if (obstacle.Kind == ObstacleKind.Occupancy || Facts[index].IsUnlikely)
        {
            return false;
        }

        var states = Given.Predictions.StatesOf(obstacle);
        time += Body.Start;
        if (obstacle.Kind == ObstacleKind.Moving
            && (time < states[0].Time - Seconds.Instant || time > states[^1].Time + Seconds.Instant))
        {
            return false;
        }

        int before = cursor;
        var state = Predictions.At(states, time, ref cursor);
        int next = Min(cursor + 1, states.Length - 1);
        ref readonly PredictedState a = ref states[Max(next - 1, 0)], b = ref states[next];
        double rate = states.Length > 1 ? 1 / (b.Time - a.Time) : 0;
        mover = new Mover(
            new OrientedBox(Pose.Facing(state.X, state.Y, state.Heading), obstacle.Length / 2, obstacle.Width / 2),
            new WorldPoint((b.X - a.X) * rate, (b.Y - a.Y) * rate), Math.Sqrt(state.VarianceX + state.VarianceY));
        return Pay(2 + ((cursor - before) / 20));
    }

    /// <summary>An obstacle at the end of the trajectory.</summary>
    public bool SeesLast(int index, out Mover mover)
    {
        int cursor = 0;
        return Sees(index, Body.Duration, ref cursor, out mover);
    }

    /// <summary>The least distance along the path at which a rectangle is within a range of offsets, or infinity.</summary>
    public double FirstWithin(in OrientedBox box, double expected, double right, double left) =>
        FirstWithin([box.Corner(1, 1), box.Corner(-1, 1), box.Corner(-1, -1), box.Corner(1, -1)], expected, right, left);

    /// <summary>The same for a polygon, whose edges are taken as straight in distance and offset.</summary>
    public double FirstWithin(scoped ReadOnlySpan<WorldPoint> polygon, double expected, double right, double left)
    {
        var (least, before) = (double.PositiveInfinity, PlaceOf(polygon[^1], expected, out _));
        for (int v = 0; v < polygon.Length && !IsCutShort; v++)
        {
            var next = PlaceOf(polygon[v], before.Distance, out _);
            WorldPoint a = new(before.Offset, before.Distance), b = new(next.Offset, next.Distance);
            (least, before) = (RtPlanner.Body.Clip(ref a, ref b, right, left) ? Min(least, Min(a.Y, b.Y)) : least, next);
        }

        return least;
    }

    /// <summary>The last state at which the ego is slower than a speed, unless it is only just setting off; or −1.</summary>
    public int LastRest(double speed)
    {
        int state = Last;
        while (state >= 0 && Body.States[state].Speed >= speed)
        {
            state--;
        }

        Work += (Last - state) / 32;
        return state >= 0 && (state >= Last / 2 || Driven[state] > Stillness) ? state : -1;
    }

    /// <summary>The state whose centre is nearest to a point, found from a state near that one.</summary>
    public int NearestState(WorldPoint point, int from)
    {
        const int leaps = 3;
        for (int i = 0; i < leaps; i++)
        {
            from = (int)(Line.IndexOf(Driven, Driven[from] + Body.Steps[from].Box.Pose.ToLocal(point).X) + 0.5);
        }

        Work += 2;
        return from;
    }
}
