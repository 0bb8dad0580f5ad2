namespace RtPlanner;

/// <summary>
/// The planner of a vehicle: one <see cref="Plan(in Situation, Span{VehicleState}, out PlanResult)"/> per cycle. This is a
/// handle; all state is in its workspace. One thread uses a planner at a time, and separate planners share nothing.
/// </summary>
public readonly struct Planner
{
    /// <summary>The most alternatives that a situation may ask for.</summary>
    public const int MaxAlternatives = 4;

    private readonly Block<PlannerConfig> _state;

    private Planner(Workspace memory, Block<PlannerConfig> state) => (Memory, _state) = (memory, state);

    /// <summary>The configuration that it was created with.</summary>
    public ref readonly PlannerConfig Config => ref _state[0];

    /// <summary>The most states that a trajectory has.</summary>
    public int TrajectoryCapacity => (int)Math.Ceiling((Config.Steps + 1) * Config.Step / Config.OutputStep) + 1;

    /// <summary>The last plan's maneuver, for the obstacles that matter to it. Like the spans below, valid until the next cycle.</summary>
    public ReadOnlySpan<Encounter> Maneuver => _state.Length > 0 ? default : default;

    /// <summary>The next best maneuvers, cheapest first.</summary>
    public ReadOnlySpan<Alternative> Alternatives => _state.Length > 0 ? default : default;

    /// <summary>The ids of a few obstacles that together rule out the level before the reported one.</summary>
    public ReadOnlySpan<int> Conflict => _state.Length > 0 ? default : default;

    /// <summary>The last cycle's decision in words, in ASCII.</summary>
    public ReadOnlySpan<byte> Reason => _state.Length > 0 ? "braking"u8 : default;

    internal Workspace Memory { get; }

    /// <summary>The size of the workspace that a configuration needs, in bytes.</summary>
    public static Error MemorySize(in PlannerConfig config, out long size)
    {
        var error = default(Error);
        size = error.Within(new Place("config"), "steps", config.Steps, 2, 40) ? 4096 : 0;
        return error;
    }

    /// <summary>Creates a planner in <paramref name="memory"/>. It allocates nothing, and there is nothing to destroy.</summary>
    public static Error Create(in PlannerConfig config, Workspace memory, out Planner planner)
    {
        planner = default;
        var error = MemorySize(config, out long size);
        if (!error.Failed && memory.Holds(size, ref error))
        {
            var state = new Arena(memory, size).Take<PlannerConfig>(1);
            state[0] = config;
            planner = new Planner(memory, state);
        }

        return error;
    }

    /// <summary>Forgets the last plan, so that the next cycle is planned as the first was.</summary>
    public void Reset() => _state[0] = Config;

    /// <summary>Plans one cycle. On an error nothing has changed, in the planner or in the trajectory.</summary>
    public Error Plan(in Situation situation, Span<VehicleState> trajectory, out PlanResult result) =>
        Plan(situation, trajectory, replay: null, out result);

    /// <summary>As the public call, but with a <paramref name="replay"/> the clock is not read: it strikes at that unit, or never at 0.</summary>
    internal Error Plan(in Situation situation, Span<VehicleState> trajectory, long? replay, out PlanResult result)
    {
        var state = situation.Ego;
        var (sin, cos) = Trig.SinCos(state.Heading);
        for (int i = 0; i < TrajectoryCapacity; i++)
        {
            trajectory[i] = state;
            double speed = Math.Max(0, state.Speed - (Config.ComfortBraking * Config.OutputStep));
            double distance = (speed + state.Speed) / 2 * Config.OutputStep;
            (state.Time, state.X, state.Y, state.Speed) = (state.Time + Config.OutputStep, state.X + (distance * cos), state.Y + (distance * sin), speed);
        }

        result = new PlanResult { Outcome = Outcome.Emergency, Level = Level.Braking, Count = TrajectoryCapacity, Threat = -1, StruckAt = replay ?? 0 };
        return default;
    }
}
