namespace RtPlanner.Bench;

/// <summary>The sizes that one build of the library has for the input structs that have grown. Bytes.</summary>
internal sealed record CLayout(int Obstacle, int StopLine, int Situation)
{
    public static CLayout Current { get; } =
        new(CMemory.SizeOf<CObstacle>(), CMemory.SizeOf<StopLine>(), CMemory.SizeOf<CSituation>());

    /// <summary>With a situation that ends before the friction, which every build takes.</summary>
    public CLayout WithoutConditions => this with { Situation = Current.Situation - (3 * sizeof(double)) };

    /// <summary>
    /// Writes the situation as an rtp_situation. A build that knows only closed lines would stop at any line for ever, so it is
    /// not told of the other kinds. Nor is a build told of a friction, a gradient or a time gap if it has no field for them.
    /// </summary>
    public nint Write(in Situation situation, CMemory memory)
    {
        nint states = memory.Array(situation.States), vertices = memory.Array(situation.Vertices);
        nint occupancies = memory.Array<COccupancy>([.. situation.Occupancies.ToArray().Select(polygon => new COccupancy(
            polygon.From, polygon.Until, At<WorldPoint>(vertices, polygon.FirstVertex), polygon.VertexCount))]);
        CObstacle Convert(Obstacle given)
        {
            var (rectangles, polygons) = given.Kind == ObstacleKind.Occupancy
                ? (default(CList), new CList(At<COccupancy>(occupancies, given.First), given.Count))
                : (new CList(At<PredictedState>(states, given.First), given.Count), default(CList));
            return new CObstacle(
                given.Id, given.Kind, given.Length, given.Width, given.Probability, rectangles, polygons, given.Type, given.Marks);
        }

        CObstacle[] obstacles = [.. situation.Obstacles.ToArray().Select(Convert)];
        bool knowsKinds = StopLine > CMemory.SizeField + Rig.OlderTask.First.StopLineSize;
        StopLine[] lines = [.. situation.StopLines.ToArray().Where(line => knowsKinds || line.Kind == StopLineKind.Closed)];
        return memory.One(new CSituation(
            memory.One(situation.Ego), new CList(memory.Array(situation.Path), situation.Path.Length),
            new CList(memory.Array<CObstacle>(obstacles, Obstacle), obstacles.Length),
            new CList(memory.Array<StopLine>(lines, StopLine), lines.Length),
            new CList(memory.Array(situation.SideRules), situation.SideRules.Length),
            memory.One(situation.Goal), situation.DesiredSpeed, situation.Alternatives,
            situation.Friction, situation.Gradient, situation.FollowingTime), Situation);
    }

    private static nint At<T>(nint array, int index) => array + (index * CMemory.SizeOf<T>());

    private readonly record struct CList(nint Start, nint Count);

    private readonly record struct COccupancy(double From, double Until, nint Vertices, nint VertexCount);

    private readonly record struct CObstacle(
        int Id, ObstacleKind Kind, double Length, double Width, double Probability, CList States, CList Occupancies,
        ObstacleType Type, ObstacleMarks Marks);

    private readonly record struct CSituation(
        nint Ego, CList Path, CList Obstacles, CList StopLines, CList SideRules, nint Goal, double DesiredSpeed, int Alternatives,
        double Friction, double Gradient, double FollowingTime);
}
