namespace RtPlanner.Native;

/// <summary>
/// What an <c>rtp_planner</c> points to: the core's planner, and the last cycle's input and output in the core's form.
/// </summary>
internal unsafe struct HostedPlanner : IHosted<PlannerConfig>
{
    private Block<VehicleState> _trajectory;
    private StagedSituation _staged;
    private PlanResult _result;
    private long _cycles;

    /// <summary>Whether the staged situation is still the one that the result belongs to.</summary>
    private bool _recordable;

    public static string Name => "planner";

    public static ulong Mark => 0x5254_5050_4C41_4E52;

    public static PlannerConfig Defaults => PlannerConfig.Default;

    public Planner Planner { get; private set; }

    public static Error CoreSize(in PlannerConfig config, out long size) => Planner.MemorySize(config, out size);

    public void TakeBlocks(in PlannerConfig config, ref Arena arena)
    {
        _trajectory = arena.Take<VehicleState>(Planner.TrajectoryCapacityOf(config));
        _staged = new StagedSituation(config, ref arena);
    }

    public Error Start(in PlannerConfig config, Workspace memory)
    {
        var error = Planner.Create(config, memory, out var planner);
        Planner = planner;
        if (!error.Failed)
        {
            WarmUp.Run(planner, _trajectory.Span);
        }

        return error;
    }

    public void Reset()
    {
        Planner.Reset();
        (_cycles, _recordable) = (0, false);
    }

    public Error Plan(void* situation, void* trajectory, nint capacity, void* result)
    {
        var error = default(Error);
        _recordable = false;
        if (!Arguments.One("result", result, ref error, out CArray<PlanResult> resultOutput)
            || !CArray<VehicleState>.OpenOutput("trajectory", trajectory,
                capacity, Planner.TrajectoryCapacity, ref error, out var states)
            || !_staged.Stage(situation, ref error))
        {
            return error;
        }

        error = Planner.Plan(_staged.Situation, _trajectory.Span, out _result);
        if (!error.Failed)
        {
            states.CopyFrom(_trajectory.First(_result.Count));
            resultOutput.Write(0, _result);
            (_cycles, _recordable) = (_cycles + 1, true);
        }

        return error;
    }

    public readonly Error Record(Span<byte> buffer, out int written)
    {
        var error = default(Error);
        written = 0;
        return _recordable
            || error.Fail(ErrorCode.InvalidValue, $"planner has no cycle to record: its last rtp_plan must have succeeded")
            ? Recording.WriteCycle(Planner, _cycles - 1, _staged.Situation, _trajectory.Span, _result, buffer, out written)
            : error;
    }
}
