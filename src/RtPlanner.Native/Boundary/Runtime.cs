using System.Runtime.InteropServices;

namespace RtPlanner.Native;

/// <summary><c>rtp_runtime_counters</c> after its size.</summary>
internal readonly record struct RuntimeCounters(long AllocatedBytes, long Collections);

/// <summary>The .NET runtime inside the library.</summary>
internal static unsafe partial class Runtime
{
    [LibraryImport("entry", EntryPoint = "entry_touch_pages")]
    public static partial void TouchPages();

    /// <summary>The first managed call of the process; entry.c says why it is empty.</summary>
    [UnmanagedCallersOnly(EntryPoint = "managed_start")]
    public static void Start()
    {
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_read_runtime_counters")]
    public static CError ReadCounters(void* counters)
    {
        var error = default(Error);
        if (Arguments.One("counters", counters, ref error, out CArray<RuntimeCounters> output))
        {
            output.Write(0, new RuntimeCounters(GC.GetAllocatedBytesForCurrentThread(), GC.CollectionCount(0)));
        }

        return error;
    }
}
