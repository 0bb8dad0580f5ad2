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
        int k = cursor;
        while ((uint)(k + 1) < (uint)states.Length && states[k + 1].Time <= time)
        {
            k++;
        }

        cursor = k;
        ref readonly var a = ref states[k];
        if (k == states.Length - 1 || time <= a.Time)
        {
            return a;
        }

        ref readonly var b = ref states[k + 1];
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
            (low, high) = (new WorldPoint(Min(low.X, x), Min(low.Y, y)),
                new WorldPoint(Max(high.X, x), Max(high.Y, y)));
        }

        return (new WorldPoint((low.X + high.X) / 2, (low.Y + high.Y) / 2), Line.Length(high.X - low.X, high.Y - low.Y) / 2);
    }

    /// <summary>
    /// The least likely futures of an obstacle are not planned against, if together they have no more than half of
    /// <paramref name="risk"/>, so that some is left for the tails of the others. Tells whether a future is one of them, and the
    /// probability of them all.
    /// </summary>
    public (bool IsNegligible, double Neglected) Neglect(int index, double risk, ref Budget budget)
    {
        ref readonly var future = ref Obstacles[index];
        var (neglected, threshold) = (0.0, 0.0);

        // Each round takes in the futures of the next higher probability.
        while (future.Probability is > 0 and < 1 && budget.Spend(1 + (Obstacles.Length / 16)))
        {
            var (next, sum) = (double.MaxValue, 0.0);
            foreach (ref readonly var other in Obstacles)
            {
                if (other.Id == future.Id && other.Probability > threshold && other.Probability <= next)
                {
                    (next, sum) = (other.Probability, other.Probability + (other.Probability == next ? sum : 0));
                }
            }

            if (sum == 0 || neglected + sum > risk / 2)
            {
                break;
            }

            (neglected, threshold) = (neglected + sum, next);
        }

        return (future.Probability > 0 && future.Probability <= threshold, neglected);
    }
}
