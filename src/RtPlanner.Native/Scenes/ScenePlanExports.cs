using System.Runtime.InteropServices;
using static RtPlanner.Native.Arguments;
using Planners = RtPlanner.Native.Handle<RtPlanner.Native.HostedScenePlanner>;

namespace RtPlanner.Native;

/// <summary>The C functions that read a scene's last plan.</summary>
internal static unsafe class ScenePlanExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_get_states")]
    public static CError States(void* planner, double* states, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                DeliverPlain("states", Planners.Object(planner).Planner.States, states, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_get_controls")]
    public static CError Controls(void* planner, double* controls, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                DeliverPlain("controls", Planners.Object(planner).Planner.Controls, controls, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_get_sides")]
    public static CError Sides(void* planner, Side* sides, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                DeliverPlain("sides", Planners.Object(planner).Planner.Sides, sides, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_get_conflict")]
    public static CError Conflict(void* planner, int* ids, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                DeliverPlain("ids", Planners.Object(planner).Planner.Conflict, ids, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_get_maneuver")]
    public static CError Maneuver(void* planner, void* encounters, nint capacity, nint* count)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                var room = Planners.Object(planner).Encounters.Span;
                Deliver<Encounter>(
                    "encounters", room[..Planners.Object(planner).Planner.Encounters(room)],
                    encounters, capacity, count, ref error);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_get_reason")]
    public static CError Reason(void* planner, byte* text, nint capacity)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error) && Plain("text", text, capacity, 1, ref error, out var room))
            {
                room[Planners.Object(planner).Planner.Describe(room[..^1])] = 0;
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }
}
