using System.Runtime.InteropServices;
using Planners = RtPlanner.Native.Handle<RtPlanner.Native.HostedPlanner>;

namespace RtPlanner.Native;

/// <summary>The C functions that write a log.</summary>
internal static unsafe class RecordingExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_record_capacity")]
    public static nint Capacity(void* planner) =>
        Planners.IsLive(planner) ? (nint)Recording.MaxSize(Planners.Object(planner).Planner) : 0;

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_record_start")]
    public static CError Start(void* planner, byte* buffer, nint capacity, nint* written) =>
        Record(planner, start: true, buffer, capacity, written);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_record_cycle")]
    public static CError Cycle(void* planner, byte* buffer, nint capacity, nint* written) =>
        Record(planner, start: false, buffer, capacity, written);

    private static CError Record(void* planner, bool start, byte* buffer, nint capacity, nint* written)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error) && Arguments.NotNull("written", written, ref error)
                && Arguments.Plain("buffer", buffer, capacity, 0, ref error, out var bytes))
            {
                ref var hosted = ref Planners.Object(planner);
                error = start
                    ? Recording.WriteStart(hosted.Planner.Config, bytes, out int length)
                    : hosted.Record(bytes, out length);
                *written = length;
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }
}
