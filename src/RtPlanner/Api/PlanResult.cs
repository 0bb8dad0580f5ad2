namespace RtPlanner;

/// <summary>How well a cycle went. There is a trajectory with each of these.</summary>
public enum Outcome
{
    /// <summary>Every rule holds, and no maneuver is better by the switching gain.</summary>
    Optimal = 0,

    /// <summary>Every rule holds, but the budget ended before the proof did.</summary>
    Feasible = 1,

    /// <summary>Something was given up; the level says what.</summary>
    Degraded = 2,

    /// <summary>There is no plan. The trajectory is the least harmful one that was found, and may collide.</summary>
    Emergency = 3,
}

/// <summary>What has been given up. Each level includes those before it.</summary>
public enum Level
{
    /// <summary>Nothing.</summary>
    Nominal = 0,

    /// <summary>The time margin, and the room beside vehicles beyond the clearance.</summary>
    NoMargin = 1,

    /// <summary>
    /// Comfort: the vehicle's own limits apply. The speed limit may be broken, and a stop line that cannot be kept.
    /// </summary>
    NoComfort = 2,

    /// <summary>
    /// The duty to clear followers that are vouched for, the side rules, giving way, and the room for uncertainty.
    /// </summary>
    NoFollowers = 3,

    /// <summary>Planning: the vehicle brakes along the least harmful path.</summary>
    Braking = 4,
}

/// <summary>Why the level before the reported one gave no plan.</summary>
public enum Cause
{
    /// <summary>The level is nominal.</summary>
    None = 0,

    /// <summary>It was proved to have none.</summary>
    Infeasible = 1,

    /// <summary>The work limit or the deadline came first.</summary>
    Budget = 2,

    /// <summary>A pool was full.</summary>
    PoolFull = 3,

    /// <summary>Its plan did not pass the validator.</summary>
    Check = 4,

    /// <summary>Its plan missed the goal, which this level reaches.</summary>
    Goal = 5,

    /// <summary>The ego is too far from the path, or faces too far away from it, to plan along it.</summary>
    OffPath = 6,
}

/// <summary>How the plan stands to the goal.</summary>
public enum GoalStatus
{
    /// <summary>There is no goal.</summary>
    None = 0,

    /// <summary>The plan meets it.</summary>
    Planned = 1,

    /// <summary>It lies beyond the horizon, and the plan makes for it.</summary>
    Ahead = 2,

    /// <summary>The plan gets as near as traffic allows, but misses it.</summary>
    Missed = 3,

    /// <summary>It is behind, past, or beyond the vehicle's limits; the plan ignores it.</summary>
    OutOfReach = 4,
}

/// <summary>What keeps an ego that is at rest from going on.</summary>
public enum Blockage
{
    /// <summary>Nothing: it is moving, is about to, or is at its goal.</summary>
    None = 0,

    /// <summary>An obstacle.</summary>
    Obstacle = 1,

    /// <summary>A stop line, or a stretch to keep clear that it could not leave.</summary>
    StopLine = 2,

    /// <summary>A corner or a narrow place that the vehicle cannot take.</summary>
    Corner = 3,

    /// <summary>The end of the path.</summary>
    RoadEnd = 4,
}

/// <summary>A maneuver that was not chosen: the best one under a rule that the chosen one breaks.</summary>
/// <param name="Rule">Pass it in the next situation to get this maneuver.</param>
/// <param name="Cost">Comparable with the plan's.</param>
/// <param name="Margin">Its time margin; may be infinite. Seconds.</param>
public readonly record struct Alternative(SideRule Rule, double Cost, double Margin);

/// <summary>What a cycle found, beside its trajectory.</summary>
public struct PlanResult
{
    /// <summary>How well it went.</summary>
    public Outcome Outcome;

    /// <summary>What was given up.</summary>
    public Level Level;

    /// <summary>Why.</summary>
    public Cause Cause;

    /// <summary>How the plan stands to the goal.</summary>
    public GoalStatus Goal;

    /// <summary>The number of states written to the trajectory.</summary>
    public int Count;

    /// <summary>The limits that conflict with the obstacles in <see cref="Planner.Conflict"/>.</summary>
    public LimitKinds ConflictLimits;

    /// <summary>
    /// The obstacle that the trajectory is predicted to touch first, be it by an unlikely future. Without contact it is the first
    /// follower or unlikely future that comes inside the clearance, or −1.
    /// </summary>
    public int Threat;

    /// <summary>The obstacle whose side changes at the gate that sets the margin, or −1.</summary>
    public int GateObstacle;

    /// <summary>The obstacle that closes that gate, or −1.</summary>
    public int GateCloser;

    /// <summary>Whether the search at this level ran to its end.</summary>
    public bool Proved;

    /// <summary>The plan's cost; infinite in an emergency.</summary>
    public double Cost;

    /// <summary>What the optimum at this level is proved to be at least.</summary>
    public double LowerBound;

    /// <summary>
    /// How long the tightest gate stays open after the ego passes it; infinite if all are open at the horizon. Seconds.
    /// </summary>
    public double Margin;

    /// <summary>When the ego passes that gate, on its clock; 0 without one. Seconds.</summary>
    public double GateTime;

    /// <summary>A lower bound on the distance from the body to every prediction; infinite with none near. Metres.</summary>
    public double Clearance;

    /// <summary>The work that the cycle did, in the units of <see cref="PlannerConfig.WorkLimit"/>.</summary>
    public long Work;

    /// <summary>The unit of work at which the deadline struck, or 0.</summary>
    public long StruckAt;

    /// <summary>
    /// The most that the search's pool of waiting nodes has ever held; when it is full, the search goes depth first. Bytes.
    /// </summary>
    public long PeakNodeBytes;

    /// <summary>
    /// The unit of work at which half of the deadline had passed, or 0. From it the levels' shares of the time follow.
    /// </summary>
    public long HalfTimeAt;

    /// <summary>Whether the ego is at rest and cannot go on within the horizon, and why.</summary>
    public Blockage Blocked;

    /// <summary>The id of the obstacle or stop line that blocks it. It means nothing with any other blockage.</summary>
    public int Blocker;

    /// <summary>
    /// Whether the trajectory is the last cycle's plan, carried over from the measured state because the search found none as good.
    /// The cost, the margin, the gate and the maneuver are then those of the cycle that planned it.
    /// </summary>
    public bool CarriedOver;

    /// <summary>The rules that the trajectory does not keep. The level is the worst that any of them calls for.</summary>
    public RuleKinds GivenUp;

    internal readonly ClockMarks Marks => new(HalfTimeAt, StruckAt);
}
