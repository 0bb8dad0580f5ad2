namespace RtPlanner;

/// <summary>Which stop lines a problem holds.</summary>
internal enum LinePolicy
{
    All,

    /// <summary>Those that the hardest braking stops before, or only a little beyond.</summary>
    Stoppable,
    None,
}

/// <summary>What the problem of one row of the table of levels asks for.</summary>
/// <param name="Level">The level that its plan is meant to be reported at.</param>
/// <param name="KeepsMargin">Whether the time margin and the room beside vehicles are hard. Otherwise that room is a cost.</param>
/// <param name="IsComfortable">Whether the comfortable limits and the speed limits are hard. Otherwise they are costs.</param>
/// <param name="IsCautious">
/// Whether followers that are vouched for must be cleared, boxes have their uncertainty margin, and the side rules and the rules of
/// the road hold.
/// </param>
/// <param name="Lines">The stop lines that hold.</param>
internal readonly record struct LevelRules(Level Level, bool KeepsMargin, bool IsComfortable, bool IsCautious, LinePolicy Lines)
{
    /// <summary>Whether comfort is being given up for the goal, and not for a prediction that has yet to prove itself.</summary>
    public bool IsForGoal { get; init; }

    /// <summary>
    /// Whether the boxes have no clearance at all. Such a plan seldom passes the validator, but braking along it may touch nothing.
    /// </summary>
    public bool Squeezes { get; init; }

    /// <summary>Whether any plan at all is looked for first, without the soft rows.</summary>
    public bool HardFirst { get; init; }

    /// <summary>Whether the incumbent will do for now, so that a plan which ignores the soft rows is of no use.</summary>
    public bool NeedsSoft { get; init; }

    /// <summary>Whether the problem is for an alternative, which the last plan's choice of sides does not bind.</summary>
    public bool IsAlternative { get; init; }

    /// <summary>Whether it is tried only to avoid harm, so that it explains nothing about the level.</summary>
    public bool IsLastResort => Squeezes || Lines == LinePolicy.None;

    public MotionLimits LimitsOf(in PlannerConfig config) => IsComfortable ? config.ComfortLimits : config.VehicleLimits;
}

/// <summary>The problems that a cycle tries, in this order.</summary>
internal static class Levels
{
    public const int Count = 7;

    public static LevelRules At(int row) => row switch
    {
        0 => new(Level.Nominal, KeepsMargin: true, IsComfortable: true, IsCautious: true, LinePolicy.All),
        1 => new(Level.NoMargin, KeepsMargin: false, IsComfortable: true, IsCautious: true, LinePolicy.All),
        2 => new(Level.NoComfort, KeepsMargin: false, IsComfortable: false, IsCautious: true, LinePolicy.All),
        3 => new(Level.NoComfort, KeepsMargin: false, IsComfortable: false, IsCautious: true, LinePolicy.Stoppable),
        4 => new(Level.NoFollowers, KeepsMargin: false, IsComfortable: false, IsCautious: false, LinePolicy.Stoppable),
        5 => At(4) with { Squeezes = true },
        _ => new(Level.NoFollowers, KeepsMargin: false, IsComfortable: false, IsCautious: false, LinePolicy.None),
    };
}
