namespace RtPlanner;

/// <summary>By how much an obstacle's boxes are grown, along the road and across it. Metres.</summary>
internal readonly record struct Growth(double Along, double Across);

/// <summary>What the trajectories that were validated so far tell the next problem, beyond its warm start.</summary>
internal struct Repairs(ref Arena arena, in PlannerConfig config)
{
    private readonly Block<Growth> _growth = arena.Take<Growth>(config.MaxObstacles);
    private readonly Block<bool> _cleared = arena.Take<bool>(config.MaxObstacles);
    private readonly Block<double> _setbacks = arena.Take<double>(config.MaxRules);
    private readonly Block<bool> _shutStretches = arena.Take<bool>(config.MaxRules);

    /// <summary>By obstacle.</summary>
    public readonly Span<Growth> Growth => _growth.Span;

    /// <summary>
    /// By obstacle, whether the next part of the carried-over plan keeps its clearance from it. It holds for a cycle.
    /// </summary>
    public readonly Span<bool> Cleared => _cleared.Span;

    /// <summary>By stop line, how much sooner to stop. Metres.</summary>
    public readonly Span<double> Setbacks => _setbacks.Span;

    /// <summary>
    /// The distance in which a validated trajectory comes to rest clear of everything, if the boxes are to admit that.
    /// </summary>
    public double? SafeStop { get; set; }

    /// <summary>The rules that a plan has broken. Those that are wishes at first are then written as constraints.</summary>
    public RuleKinds Broken { get; set; }

    /// <summary>By stop line, whether it begins a stretch to keep clear that a plan would have come to rest in.</summary>
    public readonly Span<bool> ShutStretches => _shutStretches.Span;

    /// <summary>Forgets what one attempt has learned.</summary>
    public void Forget()
    {
        ShutStretches.Clear();
        ForgetFailures();
    }

    /// <summary>Forgets all but the stretches that are shut, which belong to the problem itself.</summary>
    public void ForgetFailures()
    {
        (SafeStop, Broken) = (null, RuleKinds.None);
        Growth.Clear();
        Setbacks.Clear();
    }
}
