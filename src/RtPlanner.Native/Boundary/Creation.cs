using System.Runtime.CompilerServices;

namespace RtPlanner.Native;

/// <summary>A hosted object that is made from a configuration.</summary>
internal interface IHosted<TConfig> : IHosted
{
    static abstract TConfig Defaults { get; }

    /// <summary>Checks the configuration, and gives the size of the core's workspace.</summary>
    static abstract Error CoreSize(in TConfig config, out long size);

    /// <summary>Takes the room for copies of the caller's input and output. The arena may only be counting.</summary>
    void TakeBlocks(in TConfig config, ref Arena arena);

    /// <summary>Creates the core's object.</summary>
    Error Start(in TConfig config, Workspace memory);
}

/// <summary>
/// Creates every kind of handle. The caller's memory holds the handle, then its blocks, then the core's workspace.
/// </summary>
internal static unsafe class Creation<T, TConfig>
    where T : struct, IHosted<TConfig>
    where TConfig : unmanaged
{
    public static CError FillConfig(void* config)
    {
        var error = default(Error);
        if (Arguments.One("config", config, ref error, out CArray<TConfig> output))
        {
            output.Write(0, T.Defaults);
        }

        return error;
    }

    public static nint MemorySize(void* config)
    {
        try
        {
            var error = default(Error);
            return Measure(config, ref error, out _, out long own, out long core) ? (nint)(own + core) : 0;
        }
        catch (Exception) { return 0; }
    }

    public static CError Create(void* config, nint memory, nint size, void** handle)
    {
        try
        {
            var (error, whole) = (default(Error), Workspace.Wrap(memory, size));
            if (!Arguments.NotNull(T.Name, handle, ref error))
            {
                return error;
            }

            *handle = null;
            if (!Measure(config, ref error, out var settings, out long own, out long core) || !whole.Holds(own + core, ref error))
            {
                return error;
            }

            Runtime.TouchPages();
            var (arena, hosted) = (new Arena(whole, own), default(T));
            void* room = Unsafe.AsPointer(ref arena.Take<byte>(Handle<T>.Size)[0]);
            hosted.TakeBlocks(settings, ref arena);
            if (Arguments.Succeeds(hosted.Start(settings, Workspace.Wrap(memory + (nint)own, core)), ref error))
            {
                Handle<T>.Publish(room, hosted);
                *handle = room;
            }

            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    private static bool Measure(void* config, ref Error error, out TConfig settings, out long own, out long core)
    {
        (settings, own, core) = (T.Defaults, 0, 0);
        if (Arguments.Read("config", config, ref settings, ref error)
            && Arguments.Succeeds(T.CoreSize(settings, out core), ref error))
        {
            var counter = default(Arena);
            counter.Take<byte>(Handle<T>.Size);
            default(T).TakeBlocks(settings, ref counter);
            own = counter.Size;
        }

        return !error.Failed;
    }
}
