namespace RtPlanner.Rig;

/// <summary>The ways on from a lane's end.</summary>
[Flags]
internal enum Turns
{
    None = 0,
    Left = 1,
    Straight = 2,
    Right = 4,
    All = Left | Straight | Right,
}

/// <summary>A stretch of one lane. Its bounds have the same number of points, and run in the driving direction.</summary>
internal sealed class Lanelet(int id, Vec[] left, Vec[] right)
{
    public int Id => id;

    public Vec[] LeftBound => left;

    public Vec[] RightBound => right;

    public Polyline Centre { get; } = new(left.Zip(right, (a, b) => Vec.Between(a, b, 0.5)));

    public Polygon Outline => field ??= new Polygon([.. left, .. Enumerable.Reverse(right)]);

    /// <summary>False for a pavement, a cycle lane and the like.</summary>
    public bool IsForCars { get; init; } = true;

    /// <summary>0 where none is posted. m/s.</summary>
    public double SpeedLimit { get; set; }

    public List<Lanelet> Successors { get; } = [];

    public List<Lanelet> Predecessors { get; } = [];

    /// <summary>The lanes beside it that run the same way.</summary>
    public List<Lanelet> Neighbours { get; } = [];

    /// <summary>The middle of its stop line, if the map draws one; otherwise traffic stops at its end.</summary>
    public Vec? StopPoint { get; set; }

    public List<TrafficLight> Lights { get; } = [];

    /// <summary>The turn that it makes through a junction, if the map says.</summary>
    public Turns Turn { get; set; }

    /// <summary>
    /// The angle from its first direction to its last, positive to the left, summed over quarters so that it can pass π.
    /// </summary>
    public double Bend => Enumerable.Range(0, 4).Sum(
        quarter => Centre.DirectionAt(Centre.Length * quarter / 4).AngleTo(Centre.DirectionAt(Centre.Length * (quarter + 1) / 4)));
}

/// <summary>What a traffic light shows.</summary>
internal enum LightColour
{
    Inactive,
    Green,
    Yellow,
    Red,
    RedYellow,
}

/// <summary>A light whose cycle starts at step <paramref name="Offset"/> and repeats, both before and after.</summary>
internal sealed record TrafficLight(int Id, Turns Governs, int Offset, IReadOnlyList<(LightColour Colour, int Steps)> Cycle)
{
    private readonly long _period = Cycle.Sum(phase => (long)phase.Steps);

    /// <summary>How many ways on it governs, from 1 to 3.</summary>
    public int Directions => int.PopCount((int)Governs);

    public LightColour ColourAt(int step)
    {
        long into = _period == 0 ? 0 : (((step - Offset) % _period) + _period) % _period;
        return Cycle.FirstOrDefault(phase => (into -= phase.Steps) < 0).Colour;
    }
}
