namespace RtPlanner.Native;

/// <summary>What an <c>rtp_planner</c> points to: the core's planner, and the last cycle's input and output in the core's form.</summary>
internal unsafe struct HostedPlanner : IHosted
{
    private readonly Block<byte> _room;
    private readonly Block<VehicleState> _trajectory;
    private StagedSituation _staged;
    private PlanResult _result;

    private HostedPlanner(in PlannerConfig config, ref Arena arena)
    {
        _room = Handle<HostedPlanner>.Reserve(ref arena);
        _trajectory = arena.Take<VehicleState>(TrajectoryBound(config));
        _staged = new StagedSituation(config, ref arena);
    }

    public static string Name => "planner";

    public static ulong Mark => 0x5254_5050_4C41_4E52;

    public Planner Planner { get; private set; }

    public static Error MemorySize(in PlannerConfig config, out long size)
    {
        var error = Planner.MemorySize(config, out size);
        if (!error.Failed)
        {
            var counter = default(Arena);
            _ = new HostedPlanner(config, ref counter);
            size += counter.Size;
        }

        return error;
    }

    public static Error Create(in PlannerConfig config, Workspace memory, void** handle)
    {
        var error = MemorySize(config, out long size);
        if (error.Failed || !memory.Holds(size, ref error))
        {
            return error;
        }

        Planner.MemorySize(config, out long coreSize);
        var arena = new Arena(memory, size - coreSize);
        var hosted = new HostedPlanner(config, ref arena);
        error = Planner.Create(config, Handle<HostedPlanner>.Rest(memory, arena), out var planner);
        if (!error.Failed)
        {
            hosted.Planner = planner;
            WarmUp.Run(planner, hosted._trajectory.Span);
            *handle = Handle<HostedPlanner>.Publish(hosted._room, hosted);
        }

        return error;
    }

    public void Reset()
    {
        Planner.Reset();
    }

    public Error Plan(void* situation, void* trajectory, nint capacity, void* result)
    {
        var error = default(Error);
        if (!Arguments.One("result", result, ref error, out CArray<PlanResult> resultOutput)
            || !CArray<VehicleState>.OpenOutput("trajectory", trajectory, capacity, Planner.TrajectoryCapacity, ref error, out var states)
            || !_staged.Stage(situation, ref error))
        {
            return error;
        }

        error = Planner.Plan(_staged.Situation, _trajectory.Span, out _result);
        if (!error.Failed)
        {
            states.CopyFrom(_trajectory.First(_result.Count));
            resultOutput.Write(0, _result);
        }

        return error;
    }

    /// <summary>At least <see cref="Planner.TrajectoryCapacity"/>, which is known only once the planner exists.</summary>
    private static int TrajectoryBound(in PlannerConfig config) => (int)((config.Steps + 2) * config.Step / config.OutputStep) + 8;
}
