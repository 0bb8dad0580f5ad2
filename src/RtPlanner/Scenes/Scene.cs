namespace RtPlanner;

/// <summary>The ego as a point in the Frenet frame.</summary>
/// <param name="S">Along the road. Metres.</param>
/// <param name="R">To the left. Metres.</param>
/// <param name="Speed">ṡ. Metres per second.</param>
/// <param name="LateralSpeed">ṙ. Metres per second.</param>
public readonly record struct SceneState(double S, double R, double Speed, double LateralSpeed);

/// <summary>The limits of a scene, in SI units.</summary>
/// <param name="MinSpeed">The least ṡ at samples 1 to P.</param>
/// <param name="MaxSpeed">The greatest ṡ at samples 1 to P.</param>
/// <param name="MinAccel">The least acceleration along the road; negative for braking.</param>
/// <param name="MaxAccel">The greatest acceleration along the road.</param>
/// <param name="MaxLateralAccel">The greatest acceleration across the road, either way.</param>
/// <param name="MaxSlope">|ṙ| is at most this times ṡ at samples 1 to P.</param>
public readonly record struct SceneLimits(
    double MinSpeed, double MaxSpeed, double MinAccel, double MaxAccel, double MaxLateralAccel, double MaxSlope);

/// <summary>What the ego would like.</summary>
/// <param name="Speed">ṡ. Metres per second.</param>
/// <param name="Offset">r. Metres.</param>
public readonly record struct SceneTarget(double Speed, double Offset);

/// <summary>
/// The factors of the squares in the cost; none is negative. Where optima tie, the one with the least controls is taken.
/// </summary>
/// <param name="Speed">Of ṡ less its target, at samples 1 to P.</param>
/// <param name="LateralSpeed">Of ṙ, at samples 1 to P.</param>
/// <param name="Offset">Of r less its target, at samples 1 to P.</param>
/// <param name="Accel">Of the acceleration along the road, in each interval.</param>
/// <param name="LateralAccel">Of the acceleration across the road, in each interval.</param>
public readonly record struct SceneWeights(double Speed, double LateralSpeed, double Offset, double Accel, double LateralAccel);

/// <summary>
/// One planning problem in the Frenet frame, for an ego that is a point with a constant acceleration over each interval.
/// </summary>
public ref struct Scene
{
    /// <summary>The horizon, the road and the obstacles.</summary>
    public Traffic Traffic;

    /// <summary>At time 0.</summary>
    public SceneState Ego;

    /// <summary>The limits.</summary>
    public SceneLimits Limits;

    /// <summary>The cost's targets.</summary>
    public SceneTarget Target;

    /// <summary>The cost's weights.</summary>
    public SceneWeights Weights;

    /// <summary>The least time margin. Seconds.</summary>
    public double MinMargin;

    /// <summary>
    /// If it has any states, it stands in for the ego, the target, the weights and the three limits on acceleration.
    /// </summary>
    public LinearModel Model;
}

/// <summary>The capacities of a <see cref="ScenePlanner"/>. Start from <see cref="Default"/>.</summary>
public struct ScenePlannerConfig
{
    /// <summary>The most intervals; up to 60.</summary>
    public int MaxSteps;

    /// <summary>The most obstacles.</summary>
    public int MaxObstacles;

    /// <summary>The most stations of the road.</summary>
    public int MaxStations;

    /// <summary>The most states, controls and rows of the control polyhedron in a <see cref="LinearModel"/>.</summary>
    public int MaxModelStates, MaxModelControls, MaxModelRows;

    /// <summary>The room for nodes that wait their turn, in bytes. With less, the search goes depth first sooner.</summary>
    public int NodeBytes;

    /// <summary>
    /// Up to 40 steps, 64 obstacles and 32 stations, and a model of the caller's with 4 states, 2 controls and 4 rows.
    /// </summary>
    public static ScenePlannerConfig Default => new()
    {
        MaxSteps = 40,
        MaxObstacles = 64,
        MaxStations = 32,
        MaxModelStates = 4,
        MaxModelControls = 2,
        MaxModelRows = 4,
        NodeBytes = 1_500_000,
    };
}

/// <summary>How to solve a scene. The default is the guided search to its end.</summary>
public struct SceneOptions
{
    /// <summary>The order of the search.</summary>
    public SearchOrder Order;

    /// <summary>Whether to go on, after a proof that there is no plan, to find the obstacles and limits that conflict.</summary>
    public bool FindConflict;

    /// <summary>The most work, in deterministic units of about 165 ARM64 instructions; 0 for no limit.</summary>
    public long WorkLimit;

    /// <summary>The most wall-clock time, in microseconds; 0 for none.</summary>
    public double DeadlineMicroseconds;

    internal Pruning Without;
}

/// <summary>What a <see cref="ScenePlanner"/> found, beside its trajectory and its sides.</summary>
public struct SceneResult
{
    /// <summary>The status, the cost and its bound, the margin and its gate, and the size of the search.</summary>
    public SearchResult Search;

    /// <summary>The limits that conflict with the obstacles in <see cref="ScenePlanner.Conflict"/>.</summary>
    public LimitKinds ConflictLimits;

    /// <summary>The work done, in the units of <see cref="SceneOptions.WorkLimit"/>.</summary>
    public long Work;

    /// <summary>The most of <see cref="ScenePlannerConfig.NodeBytes"/> that this planner has ever used.</summary>
    public long PeakNodeBytes;
}
