namespace RtPlanner;

/// <summary>How an obstacle's states are to be read.</summary>
public enum ObstacleKind
{
    /// <summary>A rectangle that moves straight from state to state, and is absent before the first and after the last.</summary>
    Moving = 0,

    /// <summary>A rectangle that stays at its one state for all time.</summary>
    Fixed = 1,

    /// <summary>Polygons, each occupied for a span of time.</summary>
    Occupancy = 2,
}

/// <summary>What an obstacle is, which decides how much room and care it gets.</summary>
public enum ObstacleType
{
    /// <summary>It is treated as a pedestrian, a cyclist or a vehicle that may be parked, by its size.</summary>
    Unknown = 0,

    /// <summary>A vehicle in traffic. While it stands it is waited for, and not passed through an oncoming lane.</summary>
    Vehicle = 1,

    /// <summary>A vehicle or an object that is not going to move off. It is passed as soon as that is possible.</summary>
    Parked = 2,

    /// <summary>A cyclist, or a rider of something of that size.</summary>
    Cyclist = 3,

    /// <summary>A pedestrian.</summary>
    Pedestrian = 4,
}

/// <summary>What the caller knows of an obstacle.</summary>
[Flags]
public enum ObstacleMarks
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>It has the right of way: the ego crosses or joins its way only where it need not brake for that.</summary>
    Priority = 1,

    /// <summary>
    /// The caller vouches for the prediction, as for replayed traffic. It is then cleared even if it is a follower.
    /// </summary>
    Vouched = 2,
}

/// <summary>One possible future of something to avoid. Entries with the same id are futures of the same obstacle.</summary>
public struct Obstacle
{
    /// <summary>The caller's name for it, which results use. Not negative.</summary>
    public int Id;

    /// <summary>Whether it has states or occupancies.</summary>
    public ObstacleKind Kind;

    /// <summary>The rectangle, centred on each state; unused for occupancies. Metres.</summary>
    public double Length, Width;

    /// <summary>The probability of this future; 0 counts as 1.</summary>
    public double Probability;

    /// <summary>Its range in the situation's states or, for that kind, its occupancies.</summary>
    public int First, Count;

    /// <summary>What it is.</summary>
    public ObstacleType Type;

    /// <summary>What else the caller knows of it.</summary>
    public ObstacleMarks Marks;
}

/// <summary>Where an obstacle's centre is predicted to be at one time.</summary>
public struct PredictedState
{
    /// <summary>On the ego's clock, and after the state before it. Seconds.</summary>
    public double Time;

    /// <summary>World position. Metres.</summary>
    public double X, Y;

    /// <summary>Anticlockwise from x; need not be wrapped. Radians.</summary>
    public double Heading;

    /// <summary>The covariance of the position; all 0 when it is certain. m².</summary>
    public double VarianceX, VarianceY, CovarianceXY;
}

/// <summary>A polygon that is occupied for a span of time. It need not be convex.</summary>
public struct Occupancy
{
    /// <summary>The span, ends included; they may be equal. Seconds.</summary>
    public double From, Until;

    /// <summary>Its range in the situation's vertices.</summary>
    public int FirstVertex, VertexCount;
}
