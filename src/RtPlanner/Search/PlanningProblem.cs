using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>The capacities of a <see cref="PlanningProblem"/> and of the search that solves it.</summary>
/// <param name="Model">The largest motion model.</param>
/// <param name="Rectangles">The caller's outlines.</param>
/// <param name="Stations">Of the road.</param>
/// <param name="Rows">The caller's rows.</param>
/// <param name="SoftRows">The most soft rows and buffers that are violated at once.</param>
/// <param name="NodeBytes">For the nodes that wait their turn. With less, the search goes depth first sooner.</param>
internal readonly record struct ProblemSize(ModelSize Model, int Rectangles, int Stations, int Rows, int SoftRows, int NodeBytes)
{
    /// <summary>
    /// One node has room for the rows of so many outlines, over the whole horizon. One that needs more is given up.
    /// </summary>
    public int DecidedOutlines { get; init; } = int.MaxValue;

    /// <summary>The active sets of so many nodes are kept from one search to the next.</summary>
    public int RememberedNodes { get; init; }

    public int Outlines => Rectangles + Narrowings.MostOutlines(Stations);

    public int Sides => (RtPlanner.Outlines.RectangleSides * Rectangles) + Narrowings.MostSides(Stations);
}

/// <summary>
/// What the search solves: the least cost over all inputs and all choices of sides, with the rows held, the control points on the
/// road and every gate open for the margin. Set and factor the model, then <see cref="Clear"/>, then fill in the rest. A search
/// leaves the problem as it found it.
/// </summary>
internal struct PlanningProblem(ref Arena arena, in ProblemSize size)
{
    public MotionModel Model = new(ref arena, size.Model);
    public Outlines Outlines = new(ref arena, size.Outlines, size.Sides, size.Model.Points);

    /// <summary>The search adds its own rows for it.</summary>
    public Trapezes Road = new(ref arena, size.Stations);

    /// <summary>A gate must be open up to the first sample at least this much later. Seconds.</summary>
    public double MinMargin;

    private readonly Block<Row> _rows = arena.Take<Row>(size.Rows);

    /// <summary>Lower it to take back the last rows.</summary>
    public int RowCount { get; set; }

    /// <summary>
    /// They always hold, and their tags are <see cref="LimitKinds"/>. The search reads what the ego can reach from the hard ones
    /// that bound one speed, acceleration or jerk, or ṙ against ṡ at one sample.
    /// </summary>
    public readonly Span<Row> Rows => _rows.First(RowCount);

    /// <summary>Whether any row is soft, or any side has a buffer.</summary>
    public readonly bool HasSoftParts
    {
        get
        {
            bool soft = false;
            for (int i = 0; !soft && i < Math.Max(RowCount, Outlines.SideCount); i++)
            {
                soft = (i < RowCount && _rows[i].Softness > 0) || (i < Outlines.SideCount && Outlines.SideAt(i).Softness > 0);
            }

            return soft;
        }
    }

    /// <summary>Drops all rows and outlines, and takes the model's grid.</summary>
    public void Clear()
    {
        Outlines.Clear(Model.Grid);
        RowCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Row row) => _rows[RowCount++] = row;

    /// <summary>Adds two hard rows: least ≤ output ≤ most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Limit(int output, double least, double most, LimitKinds kind)
    {
        Add(Row.AtLeast(output, least, (int)kind));
        Add(Row.AtMost(output, most, (int)kind));
    }
}
