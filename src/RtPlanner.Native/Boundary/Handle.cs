using System.Runtime.CompilerServices;

namespace RtPlanner.Native;

/// <summary>The object behind an opaque C handle. It keeps no managed reference, since it lives in the caller's memory.</summary>
internal interface IHosted
{
    /// <summary>The handle's name as a parameter.</summary>
    static abstract string Name { get; }

    /// <summary>Tells this kind of handle from the others and from memory that holds none.</summary>
    static abstract ulong Mark { get; }
}

/// <summary>An opaque C handle: the address of a mark, which a <typeparamref name="T"/> follows.</summary>
internal static unsafe class Handle<T>
    where T : struct, IHosted
{
    /// <summary>Takes the handle's own room from the front of the caller's memory.</summary>
    public static Block<byte> Reserve(ref Arena arena) => arena.Take<byte>(Arena.Alignment + Unsafe.SizeOf<T>());

    /// <summary>What is left of <paramref name="memory"/> for the core once the arena has dealt out the boundary's blocks.</summary>
    public static Workspace Rest(Workspace memory, in Arena arena) =>
        Workspace.Wrap(memory.Address + (nint)arena.Size, memory.Size - arena.Size);

    /// <summary>Checks the place for a new handle and empties it, so that a failed creation leaves null there.</summary>
    public static bool Clear(void** place, ref Error error)
    {
        if (Arguments.NotNull(T.Name, place, ref error))
        {
            *place = null;
        }

        return !error.Failed;
    }

    public static void* Publish(Block<byte> room, in T hosted)
    {
        void* handle = Unsafe.AsPointer(ref room[0]);
        Object(handle) = hosted;
        *(ulong*)handle = Seal(handle);
        return handle;
    }

    public static bool IsLive(void* handle) => handle != null && (nuint)handle % Arena.Alignment == 0 && *(ulong*)handle == Seal(handle);

    public static bool Check(void* handle, ref Error error) =>
        IsLive(handle) || error.Fail(
            ErrorCode.NullPointer,
            $"{T.Name} is {(handle == null ? "null" : "destroyed, moved or not a handle")}, but must be one that was created");

    public static ref T Object(void* handle) => ref Unsafe.AsRef<T>((byte*)handle + Arena.Alignment);

    public static void Destroy(void* handle)
    {
        if (IsLive(handle))
        {
            *(ulong*)handle = 0;
        }
    }

    /// <summary>The address is part of the mark, because a copy of the memory would still point into the original.</summary>
    private static ulong Seal(void* handle) => T.Mark ^ (ulong)handle;
}
