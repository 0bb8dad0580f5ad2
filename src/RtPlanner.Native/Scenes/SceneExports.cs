using System.Runtime.InteropServices;
using static RtPlanner.Native.Arguments;
using Planners = RtPlanner.Native.Handle<RtPlanner.Native.HostedScenePlanner>;

namespace RtPlanner.Native;

/// <summary>The C functions that solve a scene.</summary>
internal static unsafe class SceneExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_fill_config")]
    public static CError FillConfig(void* config) => Creation<HostedScenePlanner, ScenePlannerConfig>.FillConfig(config);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_memory_size")]
    public static nint MemorySize(void* config) => Creation<HostedScenePlanner, ScenePlannerConfig>.MemorySize(config);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_create")]
    public static CError Create(void* config, nint memory, nint size, void** planner) =>
        Creation<HostedScenePlanner, ScenePlannerConfig>.Create(config, memory, size, planner);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_destroy")]
    public static void Destroy(void* planner) => Planners.Destroy(planner);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_prepare")]
    public static CError Prepare(void* planner, void* scene)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error) && Planners.Object(planner).Stage(scene, ref error, out var staged))
            {
                error = Planners.Object(planner).Planner.Prepare(staged);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_solve")]
    public static CError Solve(void* planner, void* scene, void* options, void* result)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error) && Planners.Object(planner).Stage(scene, ref error, out var staged)
                && CSceneOptions.Read(options, ref error, out var how)
                && One("result", result, ref error, out CArray<CSceneResult> output)
                && Succeeds(Planners.Object(planner).Planner.Solve(staged, how, out var found), ref error))
            {
                output.Write(0, new CSceneResult(found));
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_scene_solve_along")]
    public static CError SolveAlong(void* planner, void* scene, void* partition, int* path, nint count, void* options, void* result)
    {
        try
        {
            var error = default(Error);
            if (Planners.Check(planner, ref error) && Planners.Object(planner).Stage(scene, ref error, out var staged)
                && Handle<HostedPartition>.Check(partition, ref error) && Numbers("path", path, count, ref error, out var cells)
                && CSceneOptions.Read(options, ref error, out var how)
                && One("result", result, ref error, out CArray<CSceneResult> output)
                && Handle<HostedPartition>.Object(partition).Partition is var graph
                && Succeeds(Planners.Object(planner).Planner.SolveAlong(staged, graph, cells, how, out var found), ref error))
            {
                output.Write(0, new CSceneResult(found));
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }
}
