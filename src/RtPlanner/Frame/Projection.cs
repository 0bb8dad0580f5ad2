using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>What obstacles are measured against in one cycle.</summary>
internal ref struct Projection
{
    /// <summary>Added to the clearance, for the corner that leads when the body is at an angle to the path. Metres.</summary>
    public const double SlopeMargin = 0.05;

    /// <summary>How far from the warm start the ego may be: now, and more for each second ahead. Metres.</summary>
    private const double FocusAlong = 1, FocusAlongGrowth = 0.7, FocusAcross = 0.3, FocusAcrossGrowth = 0.2;

    public readonly ref readonly Road Road;
    public readonly ref readonly PlannerConfig Config;

    /// <summary>The search for the nearest node starts at every so many nodes.</summary>
    private const int Stride = RoadBounds.CoarseStride;

    /// <summary>A path that turns by less than this in all does not pass one place twice. Radians.</summary>
    private const double LoopTurn = 2;

    /// <summary>Three to an interval, at even times.</summary>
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
        var headings = road.Reference.Headings;
        double breadth = 0, least = headings[0], most = headings[0];
        for (int i = 0; i <= LastNode; i++)
        {
            var (right, left) = road.Bounds.Edges[i];
            (breadth, least, most) = (Max(breadth, Max(left, -right)), Min(least, headings[i]), Max(most, headings[i]));
        }

        (Breadth, Loops) = (breadth + body.HalfWidth, most - least > LoopTurn);
    }

    /// <summary>The body with its clearance.</summary>
    public Body Body { get; }

    public double Now { get; }

    /// <summary>Whether the path may pass one place twice.</summary>
    public bool Loops { get; }

    /// <summary>The obstacle that is being projected matters if it comes this near to the road. Metres.</summary>
    public double Room { get; set; }

    /// <summary>The samples, from now. Seconds.</summary>
    public ReadOnlySpan<double> Times { get; }

    /// <summary>The furthest node at which an obstacle matters.</summary>
    public int LastNode { get; }

    /// <summary>Nothing further than this from the path is on the road. Metres.</summary>
    public double Breadth { get; }

    /// <summary>The node at which the ego is expected at a share of an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double ExpectedAt(int interval, double share) => Line.At(_expectedNodes, 3 * (interval + share));

    /// <summary>The nodes and offsets among which the ego is expected at a time from now, within an interval.</summary>
    public readonly Box FocusAt(int interval, double time)
    {
        double node = ExpectedAt(interval, (time - Times[interval]) / (Times[interval + 1] - Times[interval]));
        double offset = Road.Offsets[Road.Round(node)];
        return new Box(node, node, offset, offset).Grown(
            FocusAlong + (FocusAlongGrowth * time), FocusAcross + (FocusAcrossGrowth * time));
    }

    /// <summary>No more than the distance from a point to the path, as far as obstacles matter. Metres.</summary>
    public readonly double DistanceTo(double x, double y, ref Budget budget)
    {
        var (origin, squares) = (Road.Bounds.Origin, Vector128.Create(float.MaxValue));
        Vector128<float> ownX = Vector128.Create((float)(x - origin.X)), ownY = Vector128.Create((float)(y - origin.Y));
        for (int i = 0; i <= (LastNode + Stride - 1) / Stride; i += NodeValues.Lanes)
        {
            Vector128<float> apartX = Road.Bounds.CoarseX.From(i) - ownX, apartY = Road.Bounds.CoarseY.From(i) - ownY;
            squares = Vector128.MinNative(squares, (apartX * apartX) + (apartY * apartY));
        }

        double least = NodeValues.Least(squares);

        // On a straight the nearest node is at most half a stride to the side; in a curve it is hardly further.
        budget.Spend(1 + (LastNode / 256));
        return Math.Sqrt(Max(least - (Stride * Stride / 2), 0));
    }

    /// <summary>
    /// The node that a point lies beside. <paramref name="hint"/> is where its obstacle was a moment before, or −1. Where the path
    /// passes it twice, the leg whose road it is on wins, and if it is on both, the one nearer to the node at which the ego is
    /// expected.
    /// </summary>
    public readonly int Beside(double x, double y, int hint, double expected, ref Budget budget)
    {
        const double nodesPerMetreOffRoad = 100;
        ref readonly var reference = ref Road.Reference;
        if (hint >= 0 && !Loops)
        {
            return reference.Nearest(x, y, hint);
        }

        var (best, found) = (double.MaxValue, 0);
        double before = double.MaxValue, here = reference.SquaredDistance(0, x, y);
        for (int start = 0; start < LastNode + Stride; start += Stride)
        {
            double after = start < LastNode ? reference.SquaredDistance(Min(start + Stride, LastNode), x, y) : double.MaxValue;
            if (here < before && here <= after)
            {
                int node = reference.Nearest(x, y, Min(start, LastNode));
                var edges = Road.Bounds.Edges[node];
                double edge = reference.Poses[node].ToLocal(x, y).Y > 0 ? edges.Left : -edges.Right;
                double score =
                    (nodesPerMetreOffRoad * Max(Math.Sqrt(reference.SquaredDistance(node, x, y)) - edge, 0))
                        + Math.Abs(node - expected);
                (best, found) = score < best ? (score, node) : (best, found);
                budget.Spend(1);
            }

            (before, here) = (here, after);
        }

        budget.Spend(1 + (LastNode / 50));
        return found;
    }
}
