using System.Runtime.InteropServices;
using static RtPlanner.Native.Arguments;
using Frames = RtPlanner.Native.Handle<RtPlanner.Native.HostedFrame>;

namespace RtPlanner.Native;

/// <summary>The C functions of the Frenet frame.</summary>
internal static unsafe class FrameExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_frame_fill_config")]
    public static CError FillConfig(void* config) => Creation<HostedFrame, FrameConfig>.FillConfig(config);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_frame_memory_size")]
    public static nint MemorySize(void* config) => Creation<HostedFrame, FrameConfig>.MemorySize(config);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_frame_create")]
    public static CError Create(void* config, nint memory, nint size, void** frame) =>
        Creation<HostedFrame, FrameConfig>.Create(config, memory, size, frame);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_frame_destroy")]
    public static void Destroy(void* frame) => Frames.Destroy(frame);

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_frame_set_path")]
    public static CError SetPath(void* frame, void* path, nint count, double* length)
    {
        try
        {
            var error = default(Error);
            if (Frames.Check(frame, ref error) && NotNull("length", length, ref error)
                && Stage("path", path, count, "maxPathPoints", Frames.Object(frame).Path, ref error, out var points)
                && Succeeds(Frames.Object(frame).Frame.SetPath(points), ref error))
            {
                *length = Frames.Object(frame).Frame.Length;
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_frame_pose_at")]
    public static CError PoseAt(void* frame, double s, void* pose)
    {
        try
        {
            var error = default(Error);
            if (Frames.Check(frame, ref error) && One("pose", pose, ref error, out CArray<PathPose> output)
                && Succeeds(Frames.Object(frame).Frame.PoseAt(s, out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_frame_to_world")]
    public static CError ToWorld(void* frame, double s, double r, void* point)
    {
        try
        {
            var error = default(Error);
            if (Frames.Check(frame, ref error) && One("point", point, ref error, out CArray<WorldPoint> output)
                && Succeeds(Frames.Object(frame).Frame.ToWorld(new FrenetPoint(s, r), out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_frame_to_frenet")]
    public static CError ToFrenet(void* frame, double x, double y, void* point)
    {
        try
        {
            var error = default(Error);
            if (Frames.Check(frame, ref error) && One("point", point, ref error, out CArray<FrenetPoint> output)
                && Succeeds(Frames.Object(frame).Frame.ToFrenet(new WorldPoint(x, y), out var found), ref error))
            {
                output.Write(0, found);
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }
}
