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
    /// <summary>The bytes that the mark and the object take.</summary>
    public static int Size => Arena.Alignment + Unsafe.SizeOf<T>();

    public static void Publish(void* handle, in T hosted)
    {
        Object(handle) = hosted;
        *(ulong*)handle = Seal(handle);
    }

    public static bool IsLive(void* handle) =>
        handle != null && (nuint)handle % Arena.Alignment == 0 && *(ulong*)handle == Seal(handle);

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
