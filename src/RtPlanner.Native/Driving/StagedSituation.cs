namespace RtPlanner.Native;

#pragma warning disable CS0649 // The caller fills these structs.

/// <summary><c>rtp_situation</c> after its size.</summary>
internal unsafe struct CSituation
{
    public void* Ego;
    public void* Path;
    public nint PathCount;
    public void* Obstacles;
    public nint ObstacleCount;
    public void* StopLines;
    public nint StopLineCount;
    public void* SideRules;
    public nint SideRuleCount;
    public void* Goal;
    public double DesiredSpeed;
    public int Alternatives;
    public double Friction, Gradient, FollowingTime;
}

/// <summary><c>rtp_obstacle</c> after its size.</summary>
internal unsafe struct CObstacle
{
    public int Id;
    public ObstacleKind Kind;
    public double Length, Width, Probability;
    public void* States;
    public nint StateCount;
    public void* Occupancies;
    public nint OccupancyCount;
    public ObstacleType Type;
    public ObstacleMarks Marks;
}

/// <summary><c>rtp_occupancy</c> after its size.</summary>
internal unsafe struct COccupancy
{
    public double From, Until;
    public void* Vertices;
    public nint VertexCount;
}

#pragma warning restore CS0649

/// <summary>A copy of the caller's situation, with its tree of pointers flattened into the spans that the core takes.</summary>
internal unsafe struct StagedSituation(in PlannerConfig config, ref Arena arena)
{
    private readonly Block<PathPoint> _path = arena.Take<PathPoint>(config.MaxPathPoints);
    private readonly Block<Obstacle> _obstacles = arena.Take<Obstacle>(config.MaxObstacles);
    private readonly Block<PredictedState> _states = arena.Take<PredictedState>(config.MaxStates);

    // Each occupancy has three vertices of its own, at least.
    private readonly Block<Occupancy> _occupancies = arena.Take<Occupancy>(Math.Min(config.MaxStates, config.MaxVertices / 3));
    private readonly Block<WorldPoint> _vertices = arena.Take<WorldPoint>(config.MaxVertices);
    private readonly Block<StopLine> _stopLines = arena.Take<StopLine>(config.MaxRules);
    private readonly Block<SideRule> _sideRules = arena.Take<SideRule>(config.MaxRules);
    private CSituation _given;
    private VehicleState _ego;
    private Goal _goal;
    private int _stateCount, _occupancyCount, _vertexCount;

    /// <summary>The situation that was last staged without an error.</summary>
    public readonly Situation Situation => new()
    {
        Ego = _ego,
        Path = _path.First((int)_given.PathCount),
        Obstacles = _obstacles.First((int)_given.ObstacleCount),
        States = _states.First(_stateCount),
        Occupancies = _occupancies.First(_occupancyCount),
        Vertices = _vertices.First(_vertexCount),
        StopLines = _stopLines.First((int)_given.StopLineCount),
        SideRules = _sideRules.First((int)_given.SideRuleCount),
        Goal = _goal,
        DesiredSpeed = _given.DesiredSpeed,
        Alternatives = _given.Alternatives,
        Friction = _given.Friction,
        Gradient = _given.Gradient,
        FollowingTime = _given.FollowingTime,
    };

    public bool Stage(void* situation, ref Error error)
    {
        (_given, _ego, _goal, _stateCount, _occupancyCount, _vertexCount) = (default, default, default, 0, 0, 0);
        return Arguments.Read("situation", situation, ref _given, ref error)
            && Arguments.Read("ego", _given.Ego, ref _ego, ref error)
            && (_given.Goal == null || Arguments.Read("goal", _given.Goal, ref _goal, ref error))
            && Arguments.Stage("path", _given.Path, _given.PathCount, "maxPathPoints", _path, ref error, out _)
            && Arguments.Stage("stopLines", _given.StopLines, _given.StopLineCount, "maxRules", _stopLines, ref error, out _)
            && Arguments.Stage("sideRules", _given.SideRules, _given.SideRuleCount, "maxRules", _sideRules, ref error, out _)
            && StageObstacles(ref error);
    }

    /// <summary>Opens one obstacle's share of a list that all obstacles fill together.</summary>
    private static bool OpenShare<T>(
        in Place place, void* start, nint count, int used, string setting, int capacity, ref Error error, out CArray<T> array)
        where T : unmanaged =>
        CArray<T>.Open(place, start, count, ref error, out array) && (count <= capacity - used || error.Fail(
            ErrorCode.OverCapacity, $"{place} brings the total to {(long)used + count}, but {setting} is {capacity}"));

    private bool StageObstacles(ref Error error)
    {
        if (!CArray<CObstacle>.Open(new Place("obstacles"), _given.Obstacles, _given.ObstacleCount, ref error, out var obstacles)
            || !error.Fits("obstacles", obstacles.Count, "maxObstacles", _obstacles.Length))
        {
            return false;
        }

        for (int i = 0; i < obstacles.Count && !error.Failed; i++)
        {
            var given = obstacles[i];
            var (first, count) = given.Kind == ObstacleKind.Occupancy
                ? StageOccupancies(i, given, ref error) : StageStates(i, given, ref error);
            _obstacles[i] = new Obstacle
            {
                Id = given.Id,
                Kind = given.Kind,
                Length = given.Length,
                Width = given.Width,
                Probability = given.Probability,
                First = first,
                Count = count,
                Type = given.Type,
                Marks = given.Marks,
            };
        }

        return !error.Failed;
    }

    private (int First, int Count) StageStates(int index, in CObstacle given, ref Error error)
    {
        int first = _stateCount;
        if (CArray<PredictedState>.TryCopy(given.States, given.StateCount, _states.Span[first..]))
        {
            _stateCount += (int)given.StateCount;
        }
        else if (OpenShare(
            new Place("obstacles", index, "states"), given.States, given.StateCount, first, "maxStates", _states.Length, ref error,
            out CArray<PredictedState> states))
        {
            states.CopyTo(_states.Span[first..]);
            _stateCount += states.Count;
        }

        return (first, _stateCount - first);
    }

    private (int First, int Count) StageOccupancies(int index, in CObstacle given, ref Error error)
    {
        int first = _occupancyCount;
        var place = new Place("obstacles", index, "occupancies");
        OpenShare(place, given.Occupancies, given.OccupancyCount, first, "maxStates", _states.Length, ref error,
            out CArray<COccupancy> polygons);
        for (int i = 0; i < polygons.Count && !error.Failed; i++)
        {
            var polygon = polygons[i];
            if ((polygon.VertexCount >= 3
                    && CArray<WorldPoint>.TryCopy(polygon.Vertices, polygon.VertexCount, _vertices.Span[_vertexCount..]))
                || StageVertices(index, i, polygon, ref error))
            {
                _occupancies[_occupancyCount++] = new Occupancy
                {
                    From = polygon.From,
                    Until = polygon.Until,
                    FirstVertex = _vertexCount,
                    VertexCount = (int)polygon.VertexCount,
                };
                _vertexCount += (int)polygon.VertexCount;
            }
        }

        return (first, _occupancyCount - first);
    }

    private readonly bool StageVertices(int obstacle, int occupancy, in COccupancy polygon, ref Error error)
    {
        var place = new Place("obstacles", obstacle, "occupancies", occupancy);
        bool fits = OpenShare(
                place with { Name = "the vertices of obstacles" }, polygon.Vertices, polygon.VertexCount, _vertexCount,
                "maxVertices", _vertices.Length, ref error, out CArray<WorldPoint> vertices)
            && SituationCheck.HasCorners(place, vertices.Count, ref error);
        if (fits)
        {
            vertices.CopyTo(_vertices.Span[_vertexCount..]);
        }

        return fits;
    }
}
