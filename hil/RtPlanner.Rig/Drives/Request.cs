using System.Runtime.InteropServices;

namespace RtPlanner.Rig;

/// <summary>
/// A <see cref="Situation"/> on the heap. A drive fills the same one each cycle, so that no collection is provoked while
/// another drive's cycle is being timed; copy what you keep.
/// </summary>
internal sealed class Request
{
    /// <summary>The planner takes no rectangle of zero size. Metres.</summary>
    private const double LeastSize = 0.01;

    public VehicleState Ego { get; set; }

    public List<PathPoint> Path { get; } = [];

    public List<Obstacle> Obstacles { get; } = [];

    public List<PredictedState> States { get; } = [];

    public List<Occupancy> Occupancies { get; } = [];

    public List<WorldPoint> Vertices { get; } = [];

    public List<StopLine> StopLines { get; } = [];

    public Goal Goal { get; set; }

    public double DesiredSpeed { get; set; }

    public int Alternatives { get; set; }

    public double Friction { get; set; }

    public double Gradient { get; set; }

    public double FollowingTime { get; set; }

    public (int Obstacles, int States, int Occupancies, int Vertices) TrafficCounts =>
        (Obstacles.Count, States.Count, Occupancies.Count, Vertices.Count);

    public Situation AsSituation() => new()
    {
        Ego = Ego,
        Path = CollectionsMarshal.AsSpan(Path),
        Obstacles = CollectionsMarshal.AsSpan(Obstacles),
        States = CollectionsMarshal.AsSpan(States),
        Occupancies = CollectionsMarshal.AsSpan(Occupancies),
        Vertices = CollectionsMarshal.AsSpan(Vertices),
        StopLines = CollectionsMarshal.AsSpan(StopLines),
        Goal = Goal,
        DesiredSpeed = DesiredSpeed,
        Alternatives = Alternatives,
        Friction = Friction,
        Gradient = Gradient,
        FollowingTime = FollowingTime,
    };

    /// <summary>Drops the traffic that was added since <see cref="TrafficCounts"/> had this value.</summary>
    public void KeepTraffic((int Obstacles, int States, int Occupancies, int Vertices) counts)
    {
        CollectionsMarshal.SetCount(Obstacles, counts.Obstacles);
        CollectionsMarshal.SetCount(States, counts.States);
        CollectionsMarshal.SetCount(Occupancies, counts.Occupancies);
        CollectionsMarshal.SetCount(Vertices, counts.Vertices);
    }

    /// <summary>Makes an obstacle of the states from <paramref name="first"/> on, if there are any.</summary>
    public void EndStates(int id, int first, Box size, double probability = 1, ObstacleKind kind = ObstacleKind.Moving,
        ObstacleType type = ObstacleType.Unknown, ObstacleMarks marks = ObstacleMarks.None)
    {
        if (States.Count > first)
        {
            Obstacles.Add(new Obstacle
            {
                Id = id,
                Kind = kind,
                Length = Math.Max(LeastSize, size.Length),
                Width = Math.Max(LeastSize, size.Width),
                Probability = probability,
                First = first,
                Count = States.Count - first,
                Type = type,
                Marks = marks,
            });
        }
    }

    public void AddOccupancies(IEnumerable<Polygon> areas, Interval during)
    {
        foreach (var area in areas)
        {
            Occupancies.Add(new Occupancy
            {
                From = during.Low,
                Until = during.High,
                FirstVertex = Vertices.Count,
                VertexCount = area.Corners.Length,
            });
            Vertices.AddRange(area.Corners.Select(corner => new WorldPoint(corner.X, corner.Y)));
        }
    }

    /// <summary>Makes an obstacle of the occupancies from <paramref name="first"/> on, if there are any.</summary>
    public void EndOccupancies(
        int id, int first, ObstacleType type = ObstacleType.Unknown, ObstacleMarks marks = ObstacleMarks.None)
    {
        if (Occupancies.Count > first)
        {
            Obstacles.Add(new Obstacle
            {
                Id = id,
                Kind = ObstacleKind.Occupancy,
                Probability = 1,
                First = first,
                Count = Occupancies.Count - first,
                Type = type,
                Marks = marks,
            });
        }
    }
}
