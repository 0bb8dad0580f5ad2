namespace RtPlanner;

/// <summary>The ego at one time, at the centre of its rear axle: the point that moves along the heading.</summary>
public struct VehicleState
{
    /// <summary>A measured speed below this may be noise at rest, so the next state may be at rest. m/s.</summary>
    internal const double NoiseAtRest = 0.2;

    /// <summary>On any clock that the predictions share. Seconds.</summary>
    public double Time;

    /// <summary>World position. Metres.</summary>
    public double X, Y;

    /// <summary>Anticlockwise from x. A trajectory continues from the ego's value and is never wrapped. Radians.</summary>
    public double Heading;

    /// <summary>tan(steering angle) / wheelbase, positive to the left. 1/m.</summary>
    public double Curvature;

    /// <summary>Along the heading. m/s.</summary>
    public double Speed;

    /// <summary>The rate of change of the speed. m/s².</summary>
    public double Acceleration;
}

/// <summary>What a <see cref="StopLine"/> asks for during its span of time.</summary>
public enum StopLineKind
{
    /// <summary>The front does not cross it, as at a red light.</summary>
    Closed = 0,

    /// <summary>The ego comes to rest at it, and may then go on.</summary>
    StopSign = 1,

    /// <summary>The ego stops before it if it can do so comfortably, and otherwise goes on.</summary>
    Amber = 2,

    /// <summary>It begins a stretch that the ego may drive through, but enters only if it need not come to rest in it.</summary>
    KeepClear = 3,
}

/// <summary>A line across the road that the ego's front must not cross during a span of time, such as a red light.</summary>
public struct StopLine
{
    /// <summary>The caller's name for it, which results use as they do an obstacle's. Not negative.</summary>
    public int Id;

    /// <summary>Along the path from its first point. Metres.</summary>
    public double Distance;

    /// <summary>The span; <see cref="Until"/> may be infinite. Seconds.</summary>
    public double From, Until;

    /// <summary>
    /// Where a stretch to keep clear ends, along the path from its first point. Other kinds do not use it. Metres.
    /// </summary>
    public double EndDistance;

    /// <summary>What it asks for. The planner remembers a stop sign that it has served, and an amber decision, by the id.</summary>
    public StopLineKind Kind;
}

/// <summary>The conditions of a <see cref="Goal"/> that are in force.</summary>
[Flags]
public enum GoalParts
{
    /// <summary>There is no goal.</summary>
    None = 0,

    /// <summary>The ranges of distance and offset.</summary>
    Place = 1,

    /// <summary>The time window.</summary>
    Time = 2,

    /// <summary>The range of speed.</summary>
    Speed = 4,

    /// <summary>The range of heading.</summary>
    Heading = 8,
}

/// <summary>Conditions that the centre of the body is to meet together, at some moment.</summary>
public struct Goal
{
    /// <summary>Which of the fields below count.</summary>
    public GoalParts Parts;

    /// <summary>Along the path from its first point. Metres.</summary>
    public double MinDistance, MaxDistance;

    /// <summary>To the left of the path. Metres.</summary>
    public double MinOffset, MaxOffset;

    /// <summary>The time window. Seconds.</summary>
    public double From, Until;

    /// <summary>m/s.</summary>
    public double MinSpeed, MaxSpeed;

    /// <summary>Anticlockwise from the first to the second. Radians.</summary>
    public double MinHeading, MaxHeading;

    internal readonly bool Has(GoalParts part) => (Parts & part) != 0;
}

/// <summary>Whether a <see cref="SideRule"/> forbids or requires its side.</summary>
public enum SideRuleKind
{
    /// <summary>The plan never relies on that side to clear the obstacle.</summary>
    Forbid = 0,

    /// <summary>
    /// Left or right: the plan draws level with the obstacle within the horizon, on that side. Behind or in front: the
    /// plan is there whenever the obstacle is in the preferred lane, or throughout if it never is.
    /// </summary>
    Require = 1,
}

/// <summary>
/// The caller's word on a side of one obstacle. Sides are taken along the path, whichever way the obstacle faces.
/// </summary>
/// <param name="ObstacleId">The obstacle; a rule for one that is not in the situation has no effect.</param>
/// <param name="Side">The side.</param>
/// <param name="Kind">Forbid or require.</param>
public readonly record struct SideRule(int ObstacleId, Side Side, SideRuleKind Kind);

/// <summary>Everything that one cycle plans from. The planner keeps no reference to it.</summary>
public ref struct Situation
{
    /// <summary>The vehicle now. Its time is the time of the cycle.</summary>
    public VehicleState Ego;

    /// <summary>The route, with at least two distinct points. The road ends at the last.</summary>
    public ReadOnlySpan<PathPoint> Path;

    /// <summary>What to avoid.</summary>
    public ReadOnlySpan<Obstacle> Obstacles;

    /// <summary>The states of all moving and fixed obstacles.</summary>
    public ReadOnlySpan<PredictedState> States;

    /// <summary>The polygons of all occupancy obstacles.</summary>
    public ReadOnlySpan<Occupancy> Occupancies;

    /// <summary>The corners of those polygons.</summary>
    public ReadOnlySpan<WorldPoint> Vertices;

    /// <summary>Red lights and the like.</summary>
    public ReadOnlySpan<StopLine> StopLines;

    /// <summary>Sides that are forbidden or required.</summary>
    public ReadOnlySpan<SideRule> SideRules;

    /// <summary>Where and when to arrive, if anywhere.</summary>
    public Goal Goal;

    /// <summary>
    /// The speed to keep where the road allows it; 0 for the speed limit, or the configured cruise speed without one. m/s.
    /// </summary>
    public double DesiredSpeed;

    /// <summary>
    /// How many next best maneuvers to look for with the work that is left, up to <see cref="Planner.MaxAlternatives"/>.
    /// </summary>
    public int Alternatives;

    /// <summary>The coefficient of friction between the tyres and the road, from 0.05 to 2; 0 if it is not known.</summary>
    public double Friction;

    /// <summary>The road's rise over its run, positive uphill, from −0.4 to 0.4.</summary>
    public double Gradient;

    /// <summary>
    /// Stands in for <see cref="PlannerConfig.FollowingTime"/> in this cycle, up to 10; 0 for that one. Seconds.
    /// </summary>
    public double FollowingTime;

    internal readonly Predictions Predictions => new(Obstacles, States, Occupancies, Vertices);
}
