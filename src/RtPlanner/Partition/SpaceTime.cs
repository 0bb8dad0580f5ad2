namespace RtPlanner;

/// <summary>
/// A copy of one <see cref="Traffic"/>, and the paper's regions in it: the trapezes T_k and each obstacle's four C_o.
/// </summary>
internal struct SpaceTime(ref Arena arena, in PartitionConfig config)
{
    /// <summary>The most rows of one obstacle's region: an edge and the two sides of a strip.</summary>
    public const int RowsPerObstacle = 3;

    /// <summary>The rows of a trapeze beside its bounds: its right and left edges.</summary>
    public const int RowsPerTrapeze = 2;

    public Trapezes Road = new(ref arena, config.MaxStations);

    private readonly Block<Rectangle> _shapes = arena.Take<Rectangle>(config.MaxObstacles);
    private readonly Block<FrenetPoint> _centres = arena.Take<FrenetPoint>(config.MaxObstacles * (config.MaxSteps + 1));

    public double Step { get; private set; }

    /// <summary>0 until traffic is loaded.</summary>
    public int Steps { get; private set; }

    public int Obstacles { get; private set; }

    public readonly double Horizon => Steps * Step;

    public void Load(in Traffic traffic)
    {
        (Step, Steps, Obstacles) = (traffic.Step, traffic.Steps, traffic.Obstacles.Length);
        Road.Cut(traffic.Road, traffic.RoadExtent());
        traffic.Centres.CopyTo(_centres.Span);
        for (int n = 0; n < Obstacles; n++)
        {
            _shapes[n] = Rectangle.Of(traffic.Obstacles[n]);
        }
    }

    /// <summary>The stretch that is only the moment <paramref name="time"/>.</summary>
    public readonly Stretch At(double time)
    {
        int step = Math.Min(Steps - 1, (int)(time / Step));
        double share = Math.Min(1, (time / Step) - step);
        return new Stretch(step, share, share);
    }

    public readonly Stretch AtSample(int sample) => sample < Steps ? new Stretch(sample, 0, 0) : new Stretch(Steps - 1, 1, 1);

    public readonly double Time(int step, double share) => (step + share) * Step;

    /// <summary>Starts a region as one trapeze, widened by <paramref name="slack"/> metres.</summary>
    public readonly void Begin(ref MovingRegion region, int trapeze, double slack)
    {
        ref readonly var piece = ref Road[trapeze];
        var (minS, maxS, minR, maxR) = piece.Bounds;
        region.Reset(new LpBounds(minS - slack, maxS + slack, minR - slack, maxR + slack));
        if (!piece.IsRectangle)
        {
            region.Add(piece.RightEdge.Widened(slack));
            region.Add(piece.LeftEdge.Widened(slack));
        }
    }

    /// <summary>
    /// Cuts a region by one side of an obstacle. Left and right are half-planes; front and behind, strips between them.
    /// </summary>
    public readonly void Cut(ref MovingRegion region, int obstacle, Side side, int step, double slack)
    {
        ref readonly var shape = ref _shapes[obstacle];
        FrenetPoint start = _centres[(obstacle * (Steps + 1)) + step], end = _centres[(obstacle * (Steps + 1)) + step + 1];
        var travel = new FrenetPoint(end.S - start.S, end.R - start.R);
        AddMoving(ref region, shape.Beyond(side, start).Widened(slack), travel);
        if (side is Side.Front or Side.Behind)
        {
            AddMoving(ref region, shape.Beyond(Side.Left, start).Opposite.Widened(slack), travel);
            AddMoving(ref region, shape.Beyond(Side.Right, start).Opposite.Widened(slack), travel);
        }
    }

    /// <summary>Cuts a region by a side of every obstacle.</summary>
    public readonly void Cut(ref MovingRegion region, Signature sides, int step, double slack)
    {
        for (int n = 0; n < Obstacles; n++)
        {
            Cut(ref region, n, sides[n], step, slack);
        }
    }

    private static void AddMoving(ref MovingRegion region, in HalfPlane row, FrenetPoint travel) =>
        region.Add(row, (row.NormalX * travel.S) + (row.NormalY * travel.R));
}
