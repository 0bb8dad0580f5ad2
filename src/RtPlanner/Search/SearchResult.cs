namespace RtPlanner;

/// <summary>How a search ended.</summary>
public enum SearchStatus
{
    /// <summary>There is a plan, and no other is better.</summary>
    Optimal = 0,

    /// <summary>There is a plan, but the proof that it is the best was not finished.</summary>
    Feasible = 1,

    /// <summary>It is proved that there is no plan.</summary>
    Infeasible = 2,

    /// <summary>The work limit or the deadline came before a plan or a proof.</summary>
    Timeout = 3,

    /// <summary>There is neither a plan nor a proof, because a pool was full or a QP was beyond double precision.</summary>
    PoolFull = 4,
}

/// <summary>How the search chooses its next branch. Both orders reach the same optimum.</summary>
public enum SearchOrder
{
    /// <summary>Only where the trajectory hits an obstacle, or passes a gate that closes too soon.</summary>
    Guided = 0,

    /// <summary>The paper's: forward in time along the transition graph. Its work grows much faster with the obstacles.</summary>
    Graph = 1,
}

/// <summary>What a search found, beside its trajectory and its sides.</summary>
public struct SearchResult
{
    /// <summary>How it ended.</summary>
    public SearchStatus Status;

    /// <summary>The sample at which the ego passes the gate that sets the margin, or −1 if the margin is infinite.</summary>
    public int GateSample;

    /// <summary>The id of the obstacle whose side changes at that gate, or −1.</summary>
    public int GateObstacle;

    /// <summary>The id of the obstacle that closes that gate, or −1.</summary>
    public int GateCloser;

    /// <summary>The plan's cost; infinite without a plan.</summary>
    public double Cost;

    /// <summary>What the optimum is proved to be at least; infinite if there is none.</summary>
    public double LowerBound;

    /// <summary>
    /// How long the tightest gate stays open after the ego passes it; infinite if all are open at the horizon. Seconds.
    /// </summary>
    public double Margin;

    /// <summary>The nodes of the tree that were visited.</summary>
    public long Nodes;

    /// <summary>The rows that the QP added and dropped.</summary>
    public long Pivots;

    /// <summary>The gates that were tested, each at one sample.</summary>
    public long GateTests;

    /// <summary>Whether there is a plan.</summary>
    public readonly bool HasPlan => Status <= SearchStatus.Feasible;

    /// <summary>The result of a search that has not begun.</summary>
    internal static SearchResult Unknown(double lowerBound) => new()
    {
        Status = SearchStatus.Timeout,
        Cost = double.PositiveInfinity,
        LowerBound = lowerBound,
        Margin = double.PositiveInfinity,
        GateSample = -1,
        GateObstacle = -1,
        GateCloser = -1,
    };
}

/// <summary>
/// The rules that make the proof smaller. None changes the optimum, and the tests check each against a search without it.
/// </summary>
[Flags]
internal enum Pruning
{
    None = 0,

    /// <summary>Drop a side that lies outside the ego's reachable set, given the sides chosen so far.</summary>
    Reachability = 1,

    /// <summary>Drop a side whose lower bound on the cost is above the best plan's cost.</summary>
    Price = 2,

    /// <summary>The ego cannot pass from one side of a rectangle to the opposite one at a sample.</summary>
    Adjacency = 4,

    /// <summary>Branch on a half-plane against its complement, so that no trajectory is in both branches.</summary>
    Disjoint = 8,

    /// <summary>A side that the ego has left, and cannot fall back into, is gone for good.</summary>
    Monotone = 16,

    /// <summary>Remember the sides that closed a gate, and when else they would.</summary>
    ClosedGates = 32,

    /// <summary>With soft rows, drop sides before a node's QP as well as after it.</summary>
    EarlyScan = 64,

    /// <summary>With buffers, price the sides only of those outlines that the trajectory is not clear of.</summary>
    QuickScan = 128,

    All = Reachability | Price | Adjacency | Disjoint | Monotone | ClosedGates | EarlyScan | QuickScan,
}

/// <summary>How to search. The default is a guided search from cold.</summary>
internal ref struct SearchOptions
{
    public SearchOrder Order;

    /// <summary>
    /// Empty, or a trajectory at each control point whose maneuver is tried first. It may be a little infeasible.
    /// </summary>
    public ReadOnlySpan<FrenetPoint> Guess;

    /// <summary>If the guess gave a plan, another must beat it by this cost plus this share of its cost.</summary>
    public double SwitchCost, SwitchShare;

    /// <summary>
    /// If above 0, the guess does not bind the sides of an outline that it clears by this much more than the buffers. Metres.
    /// </summary>
    public double GuessLeeway;

    /// <summary>Whether every plan must be beaten by that much, and not only the guess's. It ends a proof much sooner.</summary>
    public bool AlwaysSticks;

    /// <summary>Begin without the soft rows even if there is a guess, to have some plan soon.</summary>
    public bool HardFirst;

    /// <summary>Lets the QPs start from the active sets of the last cycle.</summary>
    public Recurrence Recurrence;

    /// <summary>If the budget ends with only a plan that ignores the soft rows, there is no plan.</summary>
    public bool NeedsSoft;

    /// <summary>Stop if the guess gives no plan.</summary>
    public bool NeedsGuess;

    /// <summary>Pause once a guess has given a plan. <see cref="ManeuverSearch.Resume"/> does the rest.</summary>
    public bool Pauses;

    /// <summary>Stop at the first plan.</summary>
    public bool AnyPlan;

    /// <summary>Leave out the soft rows and the buffers, which cannot rule a plan out.</summary>
    public bool HardOnly;

    /// <summary>The search's last plan holds this problem's hard rows.</summary>
    public bool HasHardPlan;

    /// <summary>The kinds of limit to leave out: rows by their tags, the road and the margin.</summary>
    public LimitKinds Waived;

    public Pruning Without;
}
