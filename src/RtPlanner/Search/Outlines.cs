using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>A convex obstacle as the search sees it.</summary>
/// <param name="Id">The caller's name for it.</param>
/// <param name="Present">The intervals in which it is there: bit p is interval p.</param>
/// <param name="FirstSide">The number of its first side; the others follow.</param>
/// <param name="SideCount">Four for a rectangle, in the order of <see cref="Side"/>.</param>
internal record struct Outline(int Id, ulong Present, int FirstSide, int SideCount);

/// <summary>The half-plane NormalS·s + NormalR·r ≥ offset beyond one edge of an outline. The normal has length 1.</summary>
internal struct OutlineSide
{
    public double NormalS, NormalR;

    /// <summary>The intervals in which the ego may be on this side.</summary>
    public ulong Allowed;

    /// <summary>
    /// At the end of each interval on this side, the ego should clear the edge by a further Buffer + Headway·ṡ, in metres and
    /// seconds. A headway needs a normal along s.
    /// </summary>
    public double Buffer, Headway;

    /// <summary>As a <see cref="Row"/>'s, for that wish; 0 for a side without one.</summary>
    public double Softness;

    /// <summary>
    /// So that the last state can still brake: on this side in the last interval, the ego must end at least
    /// EndHeadway·ṡ − EndAllowance clear of the edge. Seconds and metres; it needs a normal along s, and 0 seconds turn it off.
    /// </summary>
    public double EndHeadway, EndAllowance;

    /// <summary>The index of its outline.</summary>
    public int Owner;
}

/// <summary>
/// The obstacles of a planning problem. In each interval in which an outline is present, all of the ego's control points must
/// lie beyond one of its sides. A side has an offset for each control point, so it may move and the outline change its size.
/// The caller's outlines are rectangles and come first, so side j of outline o has the number 4·o + j.
/// </summary>
internal struct Outlines(ref Arena arena, int maxOutlines, int maxSides, int maxPoints)
{
    public const int RectangleSides = 4;

    /// <summary>The id of an outline that stands for a part of the road. No description of a maneuver names it.</summary>
    public const int NoId = int.MinValue;

    private readonly Block<Outline> _outlines = arena.Take<Outline>(maxOutlines);
    private readonly Block<OutlineSide> _sides = arena.Take<OutlineSide>(maxSides);
    private readonly Block<double> _offsets = arena.Take<double>(maxSides * ControlGrid.StrideFor(maxPoints));
    private readonly Block<double> _leniency = arena.Take<double>(ControlGrid.StrideFor(maxPoints));

    public ControlGrid Grid { get; private set; }

    public int Count { get; private set; }

    public int SideCount { get; private set; }

    public readonly ref Outline this[int outline] => ref _outlines[outline];

    public readonly ReadOnlySpan<Outline> All => _outlines.First(Count);

    /// <summary>By interval, a positive factor on every side's softness; it starts as 1.</summary>
    public readonly Span<double> Leniency => _leniency.First(Grid.Stride);

    public static int NumberOf(int rectangle, Side side) => (RectangleSides * rectangle) + (int)side;

    public void Clear(ControlGrid grid)
    {
        (Grid, Count, SideCount) = (grid, 0, 0);
        Leniency.Fill(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref OutlineSide SideAt(int number) => ref _sides[number];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref OutlineSide SideOf(int rectangle, Side side) => ref _sides[NumberOf(rectangle, side)];

    /// <summary>A side's offsets, by slot. They must be finite, also where the outline is absent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<double> Offsets(int number) => _offsets.Slice(number * Grid.Stride, Grid.Stride);

    /// <summary>A side's half-plane at a slot of the grid. The slot of sample p is p.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly HalfPlane Plane(int number, int slot) =>
        new(_sides[number].NormalS, _sides[number].NormalR, _offsets[(number * Grid.Stride) + slot]);

    /// <summary>
    /// Adds a rectangle whose front faces (cos, sin), with every side allowed and no buffer. Returns its index.
    /// </summary>
    public int AddRectangle(int id, ulong present, double cos = 1, double sin = 0)
    {
        int outline = Add(id, present);
        AddSide(cos, sin);
        AddSide(-sin, cos);
        AddSide(-cos, -sin);
        AddSide(sin, -cos);
        return outline;
    }

    /// <summary>Moves a side evenly within each interval, once its offsets at the samples are set.</summary>
    public readonly void Interpolate(int side) => Grid.Interpolate(Offsets(side));

    /// <summary>Adds an outline that has no sides yet.</summary>
    public int Add(int id, ulong present)
    {
        _outlines[Count] = new Outline(id, present & Grid.Intervals, SideCount, 0);
        return Count++;
    }

    /// <summary>Adds a side to the last outline. Returns its number.</summary>
    public int AddSide(double normalS, double normalR)
    {
        _sides[SideCount] = new OutlineSide { NormalS = normalS, NormalR = normalR, Allowed = Grid.Intervals, Owner = Count - 1 };
        _outlines[Count - 1].SideCount++;
        return SideCount++;
    }
}
