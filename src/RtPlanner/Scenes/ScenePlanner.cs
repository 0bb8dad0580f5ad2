namespace RtPlanner;

/// <summary>
/// Solves one <see cref="Scene"/> at a time to its global optimum, or as far as a budget allows. This is a handle; all state is
/// in its workspace. One thread uses a planner at a time, and separate planners share nothing.
/// </summary>
public readonly struct ScenePlanner
{
    private readonly Block<SceneSolver> _solver;

    private ScenePlanner(Workspace memory, Block<SceneSolver> solver) => (Memory, _solver) = (memory, solver);

    /// <summary>The configuration that it was created with.</summary>
    public ScenePlannerConfig Config => _solver.Length > 0 ? _solver[0].Config : default;

    /// <summary>
    /// The last plan's control in each interval: [u_s, u_r], or a model's own. Like the spans below it is empty without a plan,
    /// and valid until the next call.
    /// </summary>
    public ReadOnlySpan<double> Controls => _solver.Length > 0 ? _solver[0].Controls : default;

    /// <summary>The last plan's state at samples 0 to P: [s, r, ṡ, ṙ], followed by a model's further entries.</summary>
    public ReadOnlySpan<double> States => _solver.Length > 0 ? _solver[0].States : default;

    /// <summary>The last plan's side of the first obstacle in each interval, then those of the second, and so on.</summary>
    public ReadOnlySpan<Side> Sides => _solver.Length > 0 ? _solver[0].Sides : default;

    /// <summary>After <see cref="SceneOptions.FindConflict"/>: the ids of a few obstacles that together leave no plan.</summary>
    public ReadOnlySpan<int> Conflict => _solver.Length > 0 ? _solver[0].Conflict : default;

    internal Workspace Memory { get; }

    /// <summary>The size of the workspace that a configuration needs, in bytes.</summary>
    public static Error MemorySize(in ScenePlannerConfig config, out long size)
    {
        var (error, arena) = (default(Error), default(Arena));
        size = 0;
        if (SceneCheck.Check(config, ref error))
        {
            arena.Take<SceneSolver>(1);
            _ = new SceneSolver(ref arena, config);
            size = arena.Size;
        }

        return error;
    }

    /// <summary>Creates a planner in <paramref name="memory"/>. It allocates nothing, and there is nothing to destroy.</summary>
    public static Error Create(in ScenePlannerConfig config, Workspace memory, out ScenePlanner planner)
    {
        planner = default;
        var error = MemorySize(config, out long size);
        if (!error.Failed && memory.Holds(size, ref error))
        {
            var arena = new Arena(memory, size);
            var solver = arena.Take<SceneSolver>(1);
            solver[0] = new SceneSolver(ref arena, config);
            planner = new ScenePlanner(memory, solver);
        }

        return error;
    }

    /// <summary>
    /// Factors a scene's cost ahead of time. <see cref="Solve"/> does so itself, within its budget, when the horizon, the ego,
    /// the target or the weights differ from the last scene's, and for every scene with a model of its own.
    /// </summary>
    public Error Prepare(in Scene scene)
    {
        var (error, budget) = (default(Error), Budget.Unlimited);
        _ = Exists(ref error) && _solver[0].Check(scene, ref error) && _solver[0].Prepare(scene, ref budget, ref error);
        return error;
    }

    /// <summary>Solves a scene from cold: it reuses no plan, bound or active set.</summary>
    public Error Solve(in Scene scene, in SceneOptions options, out SceneResult result)
    {
        var error = default(Error);
        result = new SceneResult { Search = SearchResult.Unknown(double.NegativeInfinity) };
        _ = Exists(ref error) && SceneCheck.Check(options, ref error)
            && _solver[0].Solve(scene, options, default, ref result, ref error);
        return error;
    }

    /// <summary>
    /// The best trajectory along a path of the discrete graph: at each sample 0 to P the ego is in the path's cell, and between
    /// two samples it keeps to a side that one of their cells has of each obstacle. The partition must hold the scene's traffic.
    /// </summary>
    public Error SolveAlong(
        in Scene scene, Partition partition, ReadOnlySpan<int> path, in SceneOptions options, out SceneResult result)
    {
        var error = default(Error);
        var cells = new CellPath(partition, path);
        result = new SceneResult { Search = SearchResult.Unknown(double.NegativeInfinity) };
        _ = Exists(ref error) && SceneCheck.Check(options, ref error) && cells.Check(scene.Traffic, ref error)
            && _solver[0].Solve(scene, options, cells, ref result, ref error);
        return error;
    }

    /// <summary>
    /// Writes the last plan's maneuver in words, in ASCII, cut off where the buffer ends. Returns their length.
    /// </summary>
    public int Describe(Span<byte> words) => States.IsEmpty ? 0 : _solver[0].Search.Maneuver.Describe(words);

    /// <summary>
    /// Writes the last plan's stretches beside the obstacles that matter to it, as many as fit. Returns their number.
    /// </summary>
    public int Encounters(Span<Encounter> encounters) => States.IsEmpty ? 0 : _solver[0].Search.Maneuver.Encounters(encounters);

    private bool Exists(ref Error error) =>
        _solver.Length > 0 || error.Fail(ErrorCode.NullPointer, $"the scene planner was never created");
}
