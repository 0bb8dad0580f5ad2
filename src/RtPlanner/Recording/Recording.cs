using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Writes a log into the caller's buffers. Saved one after another as NAME.rtplog, they are what <c>rtplan replay</c>
/// recomputes bit for bit. A cycle builds on the one before, so a log starts with a new or reset planner and skips none.
/// </summary>
/// <remarks>
/// A log is a signature, a format version and frames: one with the configuration, then one for each cycle. A frame is the
/// length of its sections, that length inverted, the sections, their checksum and an end mark.
/// </remarks>
public static class Recording
{
    internal const int FormatVersion = 1, PreambleSize = 8, FrameHeadSize = 8, FrameTailSize = 8;

    /// <summary>Has no zero byte, so a frame whose end a power loss left as zeros is told from a damaged one.</summary>
    internal const uint EndMark = 0x2E444E45;

    /// <summary>Covers the sections of fixed size and the reason, several times over. Bytes.</summary>
    private const int FixedPartBound = 16_384;

    internal static ReadOnlySpan<byte> Signature => "RTPLOG"u8;

    internal static ReadOnlySpan<byte> Release => "0.3.0"u8;

    /// <summary>The size of a buffer that holds the start of a log, or any one cycle of this planner. Bytes.</summary>
    public static long MaxSize(Planner planner)
    {
        static long Bytes<T>(long count) => Unsafe.SizeOf<T>() * count;

        ref readonly var config = ref planner.Config;
        long named = (long)config.MaxObstacles + config.MaxRules;
        return FixedPartBound + Bytes<PathPoint>(config.MaxPathPoints) + Bytes<Obstacle>(config.MaxObstacles)
            + Bytes<PredictedState>(config.MaxStates) + Bytes<Occupancy>(config.MaxStates) + Bytes<WorldPoint>(config.MaxVertices)
            + Bytes<StopLine>(config.MaxRules) + Bytes<SideRule>(config.MaxRules) + Bytes<VehicleState>(planner.TrajectoryCapacity)
            + Bytes<Encounter>(named * (config.Steps + 1)) + Bytes<int>(named);
    }

    /// <summary>Writes the bytes that a log starts with.</summary>
    public static Error WriteStart(in PlannerConfig config, Span<byte> buffer, out int written) =>
        WriteStart(config, Release, buffer, out written);

    /// <summary>The same for a log of what the given release has planned.</summary>
    internal static Error WriteStart(in PlannerConfig config, ReadOnlySpan<byte> release, Span<byte> buffer, out int written)
    {
        var writer = new SectionWriter(Inside(buffer, PreambleSize));
        writer.Write(Sections.Release, release);
        writer.WriteOne(Sections.Config, config);
        var error = CloseFrame(buffer, PreambleSize, writer.Length, out written);
        if (!error.Failed)
        {
            Signature.CopyTo(buffer);
            BinaryPrimitives.WriteUInt16LittleEndian(buffer[Signature.Length..], FormatVersion);
        }

        return error;
    }

    /// <summary>Writes the cycle that <paramref name="planner"/> has just planned.</summary>
    /// <param name="planner">It gives the maneuver and the reasons.</param>
    /// <param name="number">How many cycles it had planned before this one since its creation or its last reset.</param>
    /// <param name="situation">As passed to it.</param>
    /// <param name="trajectory">As filled by it.</param>
    /// <param name="result">As returned by it.</param>
    /// <param name="buffer">If it is too small, the error says how much is needed.</param>
    /// <param name="written">The bytes to append to the log.</param>
    public static Error WriteCycle(
        Planner planner, long number, in Situation situation, ReadOnlySpan<VehicleState> trajectory, in PlanResult result,
        Span<byte> buffer, out int written)
    {
        var error = default(Error);
        written = 0;
        if (!error.Within(new Place(""), "number", number, 0, long.MaxValue)
            || !error.Within(new Place("result"), "count", result.Count, 1, trajectory.Length))
        {
            return error;
        }

        var output = new CycleOutput
        {
            Trajectory = trajectory[..result.Count],
            Result = result,
            Maneuver = planner.Maneuver,
            Alternatives = planner.Alternatives,
            Conflict = planner.Conflict,
            Reason = planner.Reason,
        };
        return WriteCycle(number, situation, output, buffer, out written);
    }

    internal static Error WriteCycle(
        long number, scoped in Situation situation, scoped in CycleOutput output, Span<byte> buffer, out int written)
    {
        var writer = new SectionWriter(Inside(buffer, 0));
        writer.WriteOne(Sections.Cycle, number);
        writer.Write(situation);
        writer.Write(output);
        return CloseFrame(buffer, 0, writer.Length, out written);
    }

    /// <summary>Where the sections of a frame that begins at <paramref name="start"/> go.</summary>
    private static Span<byte> Inside(Span<byte> buffer, int start) => buffer[Math.Min(buffer.Length, start + FrameHeadSize)..];

    private static Error CloseFrame(Span<byte> buffer, int start, long length, out int written)
    {
        var error = default(Error);
        long end = start + FrameHeadSize + length + FrameTailSize;
        written = 0;
        if (end > buffer.Length)
        {
            error.Fail(ErrorCode.TooLittleMemory, $"buffer is {buffer.Length} bytes, but this record needs {end}");
            return error;
        }

        var frame = buffer[start..(int)end];
        BinaryPrimitives.WriteInt32LittleEndian(frame, (int)length);
        BinaryPrimitives.WriteInt32LittleEndian(frame[sizeof(int)..], ~(int)length);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[^FrameTailSize..], Checksum.Of(frame[FrameHeadSize..^FrameTailSize]));
        BinaryPrimitives.WriteUInt32LittleEndian(frame[^sizeof(uint)..], EndMark);
        written = (int)end;
        return error;
    }
}
