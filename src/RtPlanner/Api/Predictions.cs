namespace RtPlanner;

/// <summary>The obstacles of a situation with the lists that they refer to.</summary>
internal readonly ref struct Predictions(
    ReadOnlySpan<Obstacle> obstacles, ReadOnlySpan<PredictedState> states,
    ReadOnlySpan<Occupancy> occupancies, ReadOnlySpan<WorldPoint> vertices)
{
    public ReadOnlySpan<Obstacle> Obstacles { get; } = obstacles;

    public ReadOnlySpan<PredictedState> States { get; } = states;

    public ReadOnlySpan<Occupancy> Occupancies { get; } = occupancies;

    public ReadOnlySpan<WorldPoint> Vertices { get; } = vertices;

    public ReadOnlySpan<PredictedState> StatesOf(in Obstacle obstacle) => States.Slice(obstacle.First, obstacle.Count);

    public ReadOnlySpan<Occupancy> OccupanciesOf(in Obstacle obstacle) => Occupancies.Slice(obstacle.First, obstacle.Count);

    public ReadOnlySpan<WorldPoint> VerticesOf(in Occupancy occupancy) =>
        Vertices.Slice(occupancy.FirstVertex, occupancy.VertexCount);

    /// <summary>
    /// The state at a time, held beyond both ends. <paramref name="cursor"/> starts at 0 and serves rising times.
    /// </summary>
    public static PredictedState At(ReadOnlySpan<PredictedState> states, double time, ref int cursor)
    {
        while (cursor < states.Length - 1 && states[cursor + 1].Time <= time)
        {
            cursor++;
        }

        ref readonly var a = ref states[cursor];
        if (cursor == states.Length - 1 || time <= a.Time)
        {
            return a;
        }

        ref readonly var b = ref states[cursor + 1];
        double share = (time - a.Time) / (b.Time - a.Time);
        return new PredictedState
        {
            Time = time,
            X = Line.At(a.X, b.X, share),
            Y = Line.At(a.Y, b.Y, share),
            Heading = a.Heading + (share * Trig.Wrap(b.Heading - a.Heading)),
            VarianceX = Line.At(a.VarianceX, b.VarianceX, share),
            VarianceY = Line.At(a.VarianceY, b.VarianceY, share),
            CovarianceXY = Line.At(a.CovarianceXY, b.CovarianceXY, share),
        };
    }

    public static (WorldPoint Centre, double Radius) CircleAround(ReadOnlySpan<WorldPoint> polygon)
    {
        WorldPoint low = polygon[0], high = polygon[0];
        foreach (var (x, y) in polygon)
        {
            (low, high) = (new WorldPoint(Math.Min(low.X, x), Math.Min(low.Y, y)),
                new WorldPoint(Math.Max(high.X, x), Math.Max(high.Y, y)));
        }

        return (new WorldPoint((low.X + high.X) / 2, (low.Y + high.Y) / 2), Line.Length(high.X - low.X, high.Y - low.Y) / 2);
    }

    /// <summary>
    /// Whether a future is among the least likely of its obstacle, which together have no more than half of
    /// <paramref name="risk"/>, so that some is left for the tails of the others. Those are not planned against.
    /// </summary>
    public bool IsNegligible(int index, double risk) => Tail(index, Obstacles[index].Probability) <= risk / 2;

    /// <summary>The probability of all the negligible futures of the same obstacle.</summary>
    public double NeglectedBeside(int index, double risk)
    {
        double neglected = 0;
        for (int i = 0; i < Obstacles.Length && Obstacles[index].Probability is > 0 and < 1; i++)
        {
            neglected += Obstacles[i].Id == Obstacles[index].Id && IsNegligible(i, risk) ? Obstacles[i].Probability : 0;
        }

        return neglected;
    }

    private double Tail(int index, double probability)
    {
        if (probability is 0 or > 0.5)
        {
            return 1;
        }

        double sum = 0;
        foreach (ref readonly var other in Obstacles)
        {
            sum += other.Id == Obstacles[index].Id && other.Probability <= probability ? other.Probability : 0;
        }

        return sum;
    }
}
