namespace RtPlanner;

/// <summary>
/// Decides whether some point of the road lies in all of a set of half-planes, each widened by <see cref="Tolerance"/>.
/// Clear it, add the half-planes, and ask. Those that are parallel to an axis, as most are in traffic, only tighten the
/// bounds; the others are the rows of <see cref="Seidel"/>'s program.
/// </summary>
internal struct Gate
{
    /// <summary>
    /// A gate may be shut by this much on each side and still count as open; far below what a sensor resolves. Metres.
    /// </summary>
    public const double Tolerance = 1e-6;

    /// <summary>The tag of a row or bound that comes from the road.</summary>
    private const int RoadTag = -1;

    /// <summary>The rows that a trapeze adds: its right and left edges.</summary>
    private const int EdgeRows = 2;

    /// <summary>About this many rows are visited in one unit of a <see cref="Budget"/>.</summary>
    private const int VisitsPerUnit = 3;

    private readonly Block<HalfPlane> _rows;
    private readonly Block<int> _tags, _order, _conflict;
    private LpBounds _bounds;
    private int _minSTag, _maxSTag, _minRTag, _maxRTag;
    private int _rowCount, _conflictCount, _visits;

    public Gate(ref Arena arena, int maxHalfPlanes)
    {
        _rows = arena.Take<HalfPlane>(maxHalfPlanes + EdgeRows);
        _tags = arena.Take<int>(maxHalfPlanes + EdgeRows);
        _order = arena.Take<int>(maxHalfPlanes + EdgeRows);
        _conflict = arena.Take<int>(maxHalfPlanes);
    }

    /// <summary>After an open gate: a point in it.</summary>
    public FrenetPoint Point { get; private set; }

    /// <summary>
    /// After a closed gate: the distinct tags of half-planes that close it by themselves. There are at most three, unless it
    /// takes a narrowing of the road to close it; then there are at most three for each trapeze.
    /// </summary>
    public readonly ReadOnlySpan<int> Conflict => _conflict.First(_conflictCount);

    /// <summary>The work since <see cref="Clear"/>, in the units of a <see cref="Budget"/>.</summary>
    public readonly int Work => 1 + (_visits / VisitsPerUnit);

    public void Clear()
    {
        _bounds = new LpBounds(
            double.NegativeInfinity, double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity);
        (_rowCount, _conflictCount, _visits) = (0, 0, 0);
    }

    /// <summary>Adds a half-plane with a unit normal. The tag, not negative, is what <see cref="Conflict"/> calls it.</summary>
    public void Add(in HalfPlane plane, int tag)
    {
        double offset = plane.Offset - Tolerance;
        _visits++;
        if (plane.NormalY == 0 && plane.NormalX == 1)
        {
            (_bounds.MinX, _minSTag) = offset > _bounds.MinX ? (offset, tag) : (_bounds.MinX, _minSTag);
        }
        else if (plane.NormalY == 0 && plane.NormalX == -1)
        {
            (_bounds.MaxX, _maxSTag) = -offset < _bounds.MaxX ? (-offset, tag) : (_bounds.MaxX, _maxSTag);
        }
        else if (plane.NormalX == 0 && plane.NormalY == 1)
        {
            (_bounds.MinY, _minRTag) = offset > _bounds.MinY ? (offset, tag) : (_bounds.MinY, _minRTag);
        }
        else if (plane.NormalX == 0 && plane.NormalY == -1)
        {
            (_bounds.MaxY, _maxRTag) = -offset < _bounds.MaxY ? (-offset, tag) : (_bounds.MaxY, _maxRTag);
        }
        else
        {
            _rows[_rowCount] = plane with { Offset = offset };
            _tags[_rowCount++] = tag;
        }
    }

    /// <summary>
    /// Whether the gate is open anywhere on the road. More half-planes may be added afterwards, and it asked again.
    /// </summary>
    public bool IsOpen(in Trapezes road)
    {
        _conflictCount = 0;
        if (!Meets(road.Bounds, _rowCount))
        {
            return false;
        }

        if ((road.Count == 1 && road[0].IsRectangle) || Meets(road[road.IndexAt(Point.S)]))
        {
            return true;
        }

        int first = road.IndexAt(_bounds.MinX - Tolerance), last = road.IndexAt(_bounds.MaxX + Tolerance);
        for (int k = first; k <= last; k++)
        {
            if (Meets(road[k]))
            {
                return true;
            }
        }

        Blame(first > 0 ? _minSTag : RoadTag);
        Blame(last < road.Count - 1 ? _maxSTag : RoadTag);
        return false;
    }

    /// <summary>Whether the gate is open within one trapeze.</summary>
    public bool IsOpen(in Trapeze trapeze)
    {
        _conflictCount = 0;
        return Meets(trapeze);
    }

    private bool Meets(in Trapeze trapeze)
    {
        if (trapeze.IsRectangle)
        {
            return Meets(trapeze.Bounds, _rowCount);
        }

        (_rows[_rowCount], _rows[_rowCount + 1]) = (trapeze.RightEdge, trapeze.LeftEdge);
        (_tags[_rowCount], _tags[_rowCount + 1]) = (RoadTag, RoadTag);
        return Meets(trapeze.Bounds, _rowCount + EdgeRows);
    }

    private bool Meets(in LpBounds road, int rows)
    {
        var result = Seidel.FindPoint(_rows.First(rows), road.Intersect(_bounds), _order.Span);
        _visits += VisitsPerUnit + result.Visits;
        if (result.Feasible)
        {
            Point = new FrenetPoint(result.X, result.Y);
            return true;
        }

        Blame(TagOf(result.Conflict.First, road));
        Blame(TagOf(result.Conflict.Second, road));
        Blame(TagOf(result.Conflict.Third, road));
        return false;
    }

    private readonly int TagOf(int row, in LpBounds road) => row switch
    {
        Seidel.MinX => _bounds.MinX > road.MinX ? _minSTag : RoadTag,
        Seidel.MaxX => _bounds.MaxX < road.MaxX ? _maxSTag : RoadTag,
        Seidel.MinY => _bounds.MinY > road.MinY ? _minRTag : RoadTag,
        Seidel.MaxY => _bounds.MaxY < road.MaxY ? _maxRTag : RoadTag,
        _ => _tags[row],
    };

    private void Blame(int tag)
    {
        if (tag != RoadTag && !Conflict.Contains(tag))
        {
            _conflict[_conflictCount++] = tag;
        }
    }
}
