using System.Runtime.InteropServices;
using Planners = RtPlanner.Native.Handle<RtPlanner.Native.HostedPlanner>;

namespace RtPlanner.Native;

/// <summary>The C functions that say why the last cycle decided as it did.</summary>
internal static unsafe class ReasonExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_get_maneuver")]
    public static CError Maneuver(void* planner, void* encounters, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                Arguments.Deliver("encounters", Planners.Object(planner).Planner.Maneuver, encounters, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_get_alternatives")]
    public static CError Alternatives(void* planner, void* alternatives, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                Arguments.Deliver("alternatives", Planners.Object(planner).Planner.Alternatives,
                    alternatives, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_get_conflict")]
    public static CError Conflict(void* planner, int* ids, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                Arguments.DeliverPlain("ids", Planners.Object(planner).Planner.Conflict, ids, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_get_reason")]
    public static CError Reason(void* planner, byte* text, nint capacity)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                Arguments.DeliverText(Planners.Object(planner).Planner.Reason, text, capacity, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }
}
