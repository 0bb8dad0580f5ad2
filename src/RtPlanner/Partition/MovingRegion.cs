namespace RtPlanner;

/// <summary>
/// A part of one interval between samples, from the share <paramref name="From"/> of it to <paramref name="Until"/>.
/// </summary>
internal record struct Stretch(int Step, double From, double Until)
{
    public static Stretch Whole(int step) => new(step, 0, 1);
}

/// <summary>
/// A convex polygon over one interval: fixed bounds, and a stack of half-planes that move at constant rates without
/// turning. In (s, r, t) that is a convex polyhedron, so the polygon is non-empty during one span of time.
/// </summary>
/// <remarks>
/// The span's ends are solved for, not sampled. Where the polygon is empty, <see cref="Seidel"/> names three rows that
/// conflict. With the weights λ ≥ 0 for which Σ λᵢ·normalᵢ = 0, they conflict exactly while Σ λᵢ·offsetᵢ(t) > 0. That sum
/// is linear in t, so the search goes on from its root, and those three rows never stop it again.
/// </remarks>
internal struct MovingRegion(ref Arena arena, int maxRows)
{
    /// <summary>Each jump resolves one conflict for good, and a handful is usual. This limit only bounds the loop.</summary>
    private const int MaxJumps = 1024;

    /// <summary>The least jump, so that rounding cannot hold the search in one place. A share of the interval.</summary>
    private const double LeastJump = 1e-12;

    /// <summary>
    /// A row that cuts off less than this is redundant. It is just large enough to cover a repeated row. Metres.
    /// </summary>
    private const double IdleDepth = 4 * Seidel.Tolerance;

    private readonly Block<HalfPlane> _starts = arena.Take<HalfPlane>(maxRows), _now = arena.Take<HalfPlane>(maxRows);
    private readonly Block<double> _rates = arena.Take<double>(maxRows);
    private readonly Block<int> _order = arena.Take<int>(maxRows);
    private LpBounds _bounds;

    /// <summary>The number of rows. Lower it to take off the last ones.</summary>
    public int Count { get; set; }

    public void Reset(in LpBounds bounds) => (_bounds, Count) = (bounds, 0);

    /// <summary>Adds a half-plane with a unit normal, whose offset grows by <paramref name="rate"/> over the interval.</summary>
    public void Add(in HalfPlane start, double rate = 0)
    {
        _starts[Count] = start;
        _rates[Count++] = rate;
    }

    /// <summary>
    /// Takes off those rows from <paramref name="first"/> on that cut nothing off during a stretch. Most obstacles are far
    /// from a given cell, so this keeps its programs at a few rows however many obstacles there are.
    /// </summary>
    public void DropIdleRows(int first, in Stretch stretch)
    {
        int added = Count;
        Count = first;
        for (int i = first; i < added; i++)
        {
            var (row, rate) = (_starts[i], _rates[i]);
            Add(row.Opposite.Widened(-IdleDepth), -rate);
            bool cuts = FindNearest(stretch.From, stretch.Until, out _);
            Count--;
            if (cuts)
            {
                Add(row, rate);
            }
        }
    }

    /// <summary>The rows at a share of the interval. Valid until the next call.</summary>
    public readonly ReadOnlySpan<HalfPlane> RowsAt(double share)
    {
        var rows = _now.First(Count);
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = _starts[i].Widened(-share * _rates[i]);
        }

        return rows;
    }

    /// <summary>Cuts a stretch down to the part in which the polygon is non-empty. False if there is none.</summary>
    public readonly bool Narrow(ref Stretch stretch)
    {
        if (!FindNearest(stretch.From, stretch.Until, out double first))
        {
            return false;
        }

        stretch.From = first;
        stretch.Until = first < stretch.Until && FindNearest(stretch.Until, first, out double last) ? last : first;
        return true;
    }

    /// <summary>
    /// The first share on the way from <paramref name="start"/> to <paramref name="end"/> with a non-empty polygon.
    /// </summary>
    private readonly bool FindNearest(double start, double end, out double share)
    {
        double direction = end >= start ? 1 : -1;
        share = start;
        for (int jump = 0; jump < MaxJumps; jump++)
        {
            var result = Seidel.FindPoint(RowsAt(share), _bounds, _order.Span);
            if (result.Feasible || share == end)
            {
                return result.Feasible;
            }

            var (gap, growth) = Gap(result.Conflict);
            if (growth * direction >= 0)
            {
                return false;
            }

            double distance = Math.Max(LeastJump, gap / Math.Abs(growth));
            share = distance < Math.Abs(end - share) ? share + (direction * distance) : end;
        }

        return false;
    }

    /// <summary>Σ λᵢ·offsetᵢ of the rows as they stand, and its growth over the interval.</summary>
    private readonly (double Gap, double Growth) Gap(in LpConflict conflict)
    {
        var (a, rateA) = Row(conflict.First);
        var (b, rateB) = Row(conflict.Second);
        var (c, rateC) = Row(conflict.Third);
        var (weightA, weightB, weightC) = conflict.Second == conflict.Third ? (1, 1, 0) : (Sine(b, c), Sine(c, a), Sine(a, b));
        return ((weightA * a.Offset) + (weightB * b.Offset) + (weightC * c.Offset),
            (weightA * rateA) + (weightB * rateB) + (weightC * rateC));
    }

    private static double Sine(in HalfPlane a, in HalfPlane b) => Math.Abs((a.NormalX * b.NormalY) - (a.NormalY * b.NormalX));

    private readonly (HalfPlane Row, double Rate) Row(int name) => name switch
    {
        Seidel.MinX => (new HalfPlane(1, 0, _bounds.MinX), 0),
        Seidel.MaxX => (new HalfPlane(-1, 0, -_bounds.MaxX), 0),
        Seidel.MinY => (new HalfPlane(0, 1, _bounds.MinY), 0),
        Seidel.MaxY => (new HalfPlane(0, -1, -_bounds.MaxY), 0),
        _ => (_now[name], _rates[name]),
    };
}
