namespace RtPlanner;

/// <summary>
/// The planner of a vehicle: one <see cref="Plan(in Situation, Span{VehicleState}, out PlanResult)"/> per cycle. This is a
/// handle; all state is in its workspace. One thread uses a planner at a time, and separate planners share nothing.
/// </summary>
public readonly struct Planner
{
    /// <summary>The most alternatives that a situation may ask for.</summary>
    public const int MaxAlternatives = SituationCheck.MaxAlternatives;

    private readonly Block<Cycle> _cycle;

    private Planner(Workspace memory, Block<Cycle> cycle) => (Memory, _cycle) = (memory, cycle);

    /// <summary>The configuration that it was created with.</summary>
    public ref readonly PlannerConfig Config => ref _cycle[0].Config;

    /// <summary>The most states that a trajectory has.</summary>
    public int TrajectoryCapacity => TrajectoryCapacityOf(Config);

    /// <summary>
    /// The last plan's maneuver, for the obstacles that bear on it. Like the spans below, valid until the next cycle.
    /// </summary>
    public ReadOnlySpan<Encounter> Maneuver => _cycle[0].Incumbent.Best.Candidate.Encounters;

    /// <summary>The next best maneuvers, cheapest first.</summary>
    public ReadOnlySpan<Alternative> Alternatives => _cycle[0].Reasons.Alternatives;

    /// <summary>The ids of a few obstacles that together rule out the level before the reported one.</summary>
    public ReadOnlySpan<int> Conflict => _cycle[0].Reasons.Conflict;

    /// <summary>The last cycle's decision in words, in ASCII.</summary>
    public ReadOnlySpan<byte> Reason => _cycle[0].Reasons.Text;

    internal Workspace Memory { get; }

    /// <summary>The last cycle as the search saw it, for drawing.</summary>
    internal CycleView View => new(in _cycle[0]);

    /// <summary>The size of the workspace that a configuration needs, in bytes.</summary>
    public static Error MemorySize(in PlannerConfig config, out long size)
    {
        var (error, arena) = (default(Error), default(Arena));
        size = 0;
        if (ConfigCheck.Passes(config, ref error))
        {
            arena.Take<Cycle>(1);
            _ = new Cycle(ref arena, config);
            size = arena.Size;
        }

        return error;
    }

    /// <summary>Creates a planner in <paramref name="memory"/>. It allocates nothing, and there is nothing to destroy.</summary>
    public static Error Create(in PlannerConfig config, Workspace memory, out Planner planner)
    {
        planner = default;
        var error = MemorySize(config, out long size);
        if (!error.Failed && memory.Holds(size, ref error))
        {
            var arena = new Arena(memory, size);
            var cycle = arena.Take<Cycle>(1);
            cycle[0] = new Cycle(ref arena, config);
            planner = new Planner(memory, cycle);
        }

        return error;
    }

    /// <summary>Makes it a new planner again, in the same memory. That takes as long as creating it.</summary>
    public void Reset()
    {
        var config = Config;
        Create(config, Memory, out _);
    }

    /// <summary>Plans one cycle. On an error nothing has changed, in the planner or in the trajectory.</summary>
    public Error Plan(in Situation situation, Span<VehicleState> trajectory, out PlanResult result) =>
        Plan(situation, trajectory, replay: null, out result);

    internal static int TrajectoryCapacityOf(in PlannerConfig config) => config.TrajectoryCapacity;

    /// <summary>
    /// As the public call, but with a <paramref name="replay"/> the clock is not read, and those marks stand in for it.
    /// </summary>
    internal unsafe Error Plan(in Situation situation, Span<VehicleState> trajectory, ClockMarks? replay, out PlanResult result) =>
        Plan(situation, trajectory, replay, meter: null, out result);

    /// <summary>As the public call, and measures each stage.</summary>
    internal unsafe Error Plan(in Situation situation, Span<VehicleState> trajectory, out StageMeter stages, out PlanResult result)
    {
        var meter = default(StageMeter);
        meter.Start();
        var error = Plan(situation, trajectory, replay: null, &meter, out result);
        meter.Enter(Stage.Report, result.Work);
        stages = meter;
        return error;
    }

    private unsafe Error Plan(
        in Situation situation, Span<VehicleState> trajectory, ClockMarks? replay, StageMeter* meter, out PlanResult result)
    {
        var error = default(Error);
        result = default;
        if (_cycle.Length == 0)
        {
            error.Fail(ErrorCode.NullPointer, $"planner was never created");
            return error;
        }

        var budget = new Budget(Config.WorkLimit, replay is null ? Config.DeadlineMicroseconds : 0,
            Cycle.FinishingWork(Config, obstacles: 0, checkWork: 0), replay ?? default)
        {
            Meter = meter,
        };
        if (Fits(trajectory, ref error) && SituationCheck.Passes(situation, Config, ref error))
        {
            if (_cycle[0].GoesBack(situation.Ego.Time))
            {
                Reset();
            }

            // This pays for the C interface's copy too.
            budget.Spend(60 + (2 * situation.Obstacles.Length) + (situation.Occupancies.Length / 2)
                + (situation.States.Length / 4) + (situation.Vertices.Length / 8) + (situation.Path.Length / 3));
            result = _cycle[0].Run(situation, ref budget);
            Deliver(_cycle[0].Incumbent.Best.Candidate.States, trajectory);
        }

        return error;
    }

    /// <summary>The sign of a zero may differ between processors, so none is left in the trajectory.</summary>
    private static void Deliver(Span<VehicleState> states, Span<VehicleState> trajectory)
    {
        foreach (ref double value in System.Runtime.InteropServices.MemoryMarshal.Cast<VehicleState, double>(states))
        {
            value = Plain(value);
        }

        states.CopyTo(trajectory);
    }

    private bool Fits(Span<VehicleState> trajectory, ref Error error) =>
        trajectory.Length >= TrajectoryCapacity
        || error.Fail(ErrorCode.TooLittleMemory,
            $"trajectory has room for {trajectory.Length} states, but needs room for {TrajectoryCapacity}");
}
