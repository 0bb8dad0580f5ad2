using System.Runtime.InteropServices;
using Planners = RtPlanner.Native.Handle<RtPlanner.Native.HostedPlanner>;

namespace RtPlanner.Native;

/// <summary>The C functions of the planner. Each one that enters the core catches, so that no exception reaches C.</summary>
internal static unsafe class PlannerExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_fill_config")]
    public static CError FillConfig(void* config) => Creation<HostedPlanner, PlannerConfig>.FillConfig(config);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_memory_size")]
    public static nint MemorySize(void* config) => Creation<HostedPlanner, PlannerConfig>.MemorySize(config);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_create")]
    public static CError Create(void* config, nint memory, nint size, void** planner) =>
        Creation<HostedPlanner, PlannerConfig>.Create(config, memory, size, planner);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_destroy")]
    public static void Destroy(void* planner) => Planners.Destroy(planner);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_reset")]
    public static CError Reset(void* planner)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error))
            {
                Planners.Object(planner).Reset();
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_trajectory_capacity")]
    public static nint TrajectoryCapacity(void* planner) =>
        Planners.IsLive(planner) ? Planners.Object(planner).Planner.TrajectoryCapacity : 0;

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_plan")]
    public static CError Plan(void* planner, void* situation, void* trajectory, nint capacity, void* result)
    {
        try
        {
            var error = default(Error);
            return Planners.Check(planner, ref error)
                ? Planners.Object(planner).Plan(situation, trajectory, capacity, result)
                : error;
        }
        catch (Exception) { return CError.Fault(); }
    }
}
