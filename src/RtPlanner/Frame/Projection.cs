using static RtPlanner.Tuning.Frames;

namespace RtPlanner;

/// <summary>What obstacles are measured against in one cycle.</summary>
internal ref struct Projection
{
    public readonly ref readonly Road Road;
    public readonly ref readonly PlannerConfig Config;

    /// <summary>At evenly spaced times in each interval.</summary>
    private readonly ReadOnlySpan<double> _expectedNodes;

    public Projection(ref readonly Road road, ref readonly PlannerConfig config, double now,
        ReadOnlySpan<double> times, ReadOnlySpan<double> expectedNodes, double lastNode)
    {
        var body = config.Body.Grown(config.Clearance + SlopeMargin);
        Road = ref road;
        Config = ref config;
        (Body, Now, LastNode) = (body, now, road.Round(lastNode));
        Times = times;
        _expectedNodes = expectedNodes;
        foreach (var edges in road.Bounds.Edges[..(LastNode + 1)])
        {
            Breadth = Math.Max(Breadth, Math.Max(edges.Left, -edges.Right) + body.HalfWidth);
        }
    }

    /// <summary>The body with its clearance.</summary>
    public Body Body { get; }

    public double Now { get; }

    /// <summary>The obstacle that is being projected matters if it comes this near to the road. Metres.</summary>
    public double Room { get; set; }

    /// <summary>The samples, from now. Seconds.</summary>
    public ReadOnlySpan<double> Times { get; }

    /// <summary>The furthest node at which an obstacle matters.</summary>
    public int LastNode { get; }

    /// <summary>Nothing further than this from the path is on the road. Metres.</summary>
    public double Breadth { get; }

    /// <summary>The node at which the ego is expected at a time from now.</summary>
    public readonly double ExpectedAt(double time) =>
        Line.At(_expectedNodes, Line.IndexOf(Times, time) * (_expectedNodes.Length - 1) / (Times.Length - 1));

    /// <summary>The nodes and offsets among which the ego is expected at a time from now.</summary>
    public readonly Box FocusAt(double time)
    {
        double node = ExpectedAt(time), offset = Line.At(Road.Offsets, node);
        return new Box(node, node, offset, offset).Grown(
            FocusAlong + (FocusAlongGrowth * time), FocusAcross + (FocusAcrossGrowth * time));
    }
}
