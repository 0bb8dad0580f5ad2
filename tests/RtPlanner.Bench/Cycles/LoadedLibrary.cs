using System.Diagnostics;
using System.Runtime.InteropServices;
using RtPlanner.Rig;

namespace RtPlanner.Bench;

internal readonly record struct TimedCall(double Microseconds, Outcome Outcome, bool Proved);

/// <summary>A build of librtplanner, of this release or an earlier one. It stays loaded until the process ends.</summary>
internal sealed unsafe class LoadedLibrary
{
    private readonly string _path;
    private readonly nint _handle;
    private readonly int _configSize, _resultSize;
    private readonly CLayout _layout;
    private readonly PlannerConfig _defaults;

    /// <summary>A library refuses a struct that is longer than its own, so its sizes are found by trying.</summary>
    public LoadedLibrary(string path)
    {
        _path = path;
        _handle = NativeLibrary.TryLoad(Path.GetFullPath(path), out nint handle)
            ? handle : throw new InputException(path, 0, "it is not a shared library that this machine can load");
        Version = Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)Export("rtp_version"))())!;

        using var memory = new CMemory();
        var fill = (delegate* unmanaged<nint, CError>)Export("rtp_fill_config");
        nint config = 0;
        _configSize = Longest(CMemory.SizeOf<PlannerConfig>(), size => fill(config = memory.One(PlannerConfig.Default, size)));
        _defaults = CMemory.Read(config, PlannerConfig.Default);

        nint planner = Create(_defaults, memory);
        var parked = new Obstacle { Kind = ObstacleKind.Fixed, Length = 4, Width = 2, Count = 1 };
        CError Try(CLayout layout, int resultSize, int obstacles, int lines) => Plan(planner, layout.Write(new Situation
        {
            Path = new PathPoint[] { new() { X = -10, Left = 2, Right = 2 }, new() { X = 500, Left = 2, Right = 2 } },
            Obstacles = Enumerable.Repeat(parked, obstacles).ToArray(),
            States = new PredictedState[] { new() { X = 100 } },
            StopLines = Enumerable.Repeat(new StopLine { Distance = 50, Until = 1 }, lines).ToArray(),
        }, memory), resultSize, out _);

        var current = CLayout.Current.WithoutConditions;
        _resultSize = Longest(CMemory.SizeOf<PlanResult>(), size => Try(current, size, 0, 0));
        _layout = new CLayout(
            Longest(current.Obstacle, size => Try(current with { Obstacle = size }, _resultSize, 1, 0)),
            Longest(current.StopLine, size => Try(current with { StopLine = size }, _resultSize, 0, 1)),
            Longest(CLayout.Current.Situation, size => Try(current with { Situation = size }, _resultSize, 0, 0)));
    }

    public string Version { get; }

    /// <summary>Plans all cycles of the drive with a new planner, and times each call of rtp_plan.</summary>
    public TimedCall[] Plan(RecordedDrive drive)
    {
        using var workspace = new CMemory();
        nint planner = Create(ConfigFor(drive), workspace);
        var calls = new TimedCall[drive.Cycles.Count];
        for (int cycle = 0; cycle < calls.Length; cycle++)
        {
            using var memory = new CMemory();
            var error = Plan(planner, _layout.Write(drive.SituationOf(cycle), memory), _resultSize, out calls[cycle]);
            ThrowIfFailed(error, $"it refuses cycle {cycle} of {drive.Name}");
        }

        return calls;
    }

    /// <summary>Its own defaults, but for what the drive has set, and with room for the drive's largest situation.</summary>
    private PlannerConfig ConfigFor(RecordedDrive drive)
    {
        object boxed = _defaults;
        foreach (var (_, field) in ConfigFile.Settings)
        {
            if (field.GetValue(drive.Config) is var value && !Equals(value, field.GetValue(PlannerConfig.Default)))
            {
                field.SetValue(boxed, value);
            }
        }

        var config = (PlannerConfig)boxed;
        for (int cycle = 0; cycle < drive.Cycles.Count; cycle++)
        {
            var situation = drive.SituationOf(cycle);
            config.MaxObstacles = Math.Max(config.MaxObstacles, situation.Obstacles.Length);
            config.MaxStates = Math.Max(config.MaxStates, Math.Max(situation.States.Length, situation.Occupancies.Length));
            config.MaxVertices = Math.Max(config.MaxVertices, situation.Vertices.Length);
            config.MaxPathPoints = Math.Max(config.MaxPathPoints, situation.Path.Length);
            config.MaxRules = Math.Max(config.MaxRules, Math.Max(situation.StopLines.Length, situation.SideRules.Length));
        }

        return config;
    }

    private nint Create(PlannerConfig settings, CMemory memory)
    {
        nint config = memory.One(settings, _configSize), planner;
        nint size = ((delegate* unmanaged<nint, nint>)Export("rtp_memory_size"))(config);
        var create = (delegate* unmanaged<nint, nint, nint, nint*, CError>)Export("rtp_create");
        ThrowIfFailed(create(config, memory.Zeros(size), size, &planner), "it refuses the configuration");
        return planner;
    }

    private CError Plan(nint planner, nint situation, int resultSize, out TimedCall call)
    {
        using var memory = new CMemory();
        nint capacity = ((delegate* unmanaged<nint, nint>)Export("rtp_trajectory_capacity"))(planner);
        nint trajectory = memory.Array<VehicleState>(new VehicleState[capacity]), result = memory.One(new PlanResult(), resultSize);
        var plan = (delegate* unmanaged<nint, nint, nint, nint, nint, CError>)Export("rtp_plan");

        long started = Stopwatch.GetTimestamp();
        var error = plan(planner, situation, trajectory, capacity, result);
        double microseconds = (Stopwatch.GetTimestamp() - started) * 1e6 / Stopwatch.Frequency;

        var answer = CMemory.Read(result, new PlanResult());
        call = new TimedCall(microseconds, answer.Outcome, answer.Proved);
        return error;
    }

    private int Longest(int size, Func<int, CError> attempt)
    {
        var error = attempt(size);
        while (error.Code == ErrorCode.Unsupported && size > 2 * CMemory.SizeField)
        {
            error = attempt(size -= CMemory.SizeField);
        }

        ThrowIfFailed(error, "it takes none of the sizes of a struct");
        return size;
    }

    private nint Export(string name) => NativeLibrary.TryGetExport(_handle, name, out nint function)
        ? function : throw new InputException(_path, 0, $"it is not librtplanner, since it has no {name}");

    private void ThrowIfFailed(CError error, string what)
    {
        if (error.Code != ErrorCode.None)
        {
            throw new InputException(_path, 0, $"{what}: {Marshal.PtrToStringUTF8((nint)error.Message)}");
        }
    }

    /// <summary>rtp_error.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct CError
    {
        [FieldOffset(8)]
        public ErrorCode Code;

        [FieldOffset(12)]
        public fixed byte Message[308];
    }
}
