namespace RtPlanner;

/// <summary>A stretch of road whose bounds on r are both straight: the paper's T_k.</summary>
/// <param name="Start">Where it begins.</param>
/// <param name="End">Where it ends, and the next one begins.</param>
public readonly record struct Trapeze(RoadStation Start, RoadStation End)
{
    /// <summary>Whether its bounds are constant, so that it fills its <see cref="Bounds"/>.</summary>
    internal bool IsRectangle => Start.Right == End.Right && Start.Left == End.Left;

    internal LpBounds Bounds => new(Start.S, End.S, Math.Min(Start.Right, End.Right), Math.Max(Start.Left, End.Left));

    /// <summary>The road's side of the right bound, with a unit normal.</summary>
    internal HalfPlane RightEdge => Above(Start.Right, End.Right);

    /// <summary>The road's side of the left bound, with a unit normal.</summary>
    internal HalfPlane LeftEdge => Above(Start.Left, End.Left).Opposite;

    private HalfPlane Above(double first, double last)
    {
        double run = End.S - Start.S, rise = last - first, length = Math.Sqrt((run * run) + (rise * rise));
        double normalS = -rise / length, normalR = run / length;
        return new HalfPlane(normalS, normalR, (normalS * Start.S) + (normalR * first));
    }
}

/// <summary>
/// The road cut into as few trapezes as its stations allow, in rising order of s. A road of constant width is one.
/// </summary>
internal struct Trapezes(ref Arena arena, int maxStations)
{
    /// <summary>A road has no ends, but a linear program needs some: they are at least this far from s = 0. Metres.</summary>
    public const double LeastReach = 1e4;

    /// <summary>Bounds whose slopes differ by less are one line: under a micrometre in 1000 km.</summary>
    private const double SlopeTolerance = 1e-12;

    private readonly Block<Trapeze> _pieces = arena.Take<Trapeze>(maxStations + 1);

    public int Count { get; private set; }

    /// <summary>The least rectangle that holds the whole road.</summary>
    public LpBounds Bounds { get; private set; }

    public readonly ReadOnlySpan<Trapeze> All => _pieces.First(Count);

    public readonly ref readonly Trapeze this[int index] => ref _pieces[index];

    /// <summary>
    /// Cuts the road from s = −reach to reach, or from the first to the last station where those lie further out.
    /// </summary>
    public void Cut(ReadOnlySpan<RoadStation> stations, double reach = LeastReach)
    {
        Count = 0;
        var start = stations[0] with { S = Math.Min(-reach, stations[0].S) };
        var bounds = new LpBounds(start.S, Math.Max(reach, stations[^1].S), start.Right, start.Left);
        foreach (var station in stations)
        {
            Append(start, station);
            start = station;
            (bounds.MinY, bounds.MaxY) = (Math.Min(bounds.MinY, station.Right), Math.Max(bounds.MaxY, station.Left));
        }

        Append(start, start with { S = bounds.MaxX });
        Bounds = bounds;
    }

    /// <summary>The trapeze with Start.S ≤ s &lt; End.S; the first or the last beyond the road's reach.</summary>
    public readonly int IndexAt(double s)
    {
        int low = 0, high = Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = s < _pieces[middle].End.S ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private static bool InLine(in RoadStation first, in RoadStation second, in RoadStation third)
    {
        double before = second.S - first.S, after = third.S - second.S;
        return Math.Abs(((second.Right - first.Right) / before) - ((third.Right - second.Right) / after)) <= SlopeTolerance
            && Math.Abs(((second.Left - first.Left) / before) - ((third.Left - second.Left) / after)) <= SlopeTolerance;
    }

    private void Append(in RoadStation start, in RoadStation end)
    {
        if (end.S <= start.S)
        {
            return;
        }

        if (Count > 0 && InLine(_pieces[Count - 1].Start, start, end))
        {
            _pieces[Count - 1] = _pieces[Count - 1] with { End = end };
        }
        else
        {
            _pieces[Count++] = new Trapeze(start, end);
        }
    }
}
