using System.Runtime.InteropServices;

namespace RtPlanner;

/// <summary>The caller's memory, in which a planner keeps all its state. It never moves.</summary>
public readonly struct Workspace
{
    private Workspace(nint address, long size, byte[]? owner) => (Address, Size, Owner) = (address, size, owner);

    /// <summary>Its length in bytes.</summary>
    public long Size { get; }

    internal nint Address { get; }

    /// <summary>Keeps a managed array alive for as long as a handle holds this workspace.</summary>
    internal byte[]? Owner { get; }

    /// <summary>Allocates a pinned array, which lives as long as the planner that is created in it.</summary>
    public static Workspace Allocate(long size)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(checked((int)size), pinned: true);
        return new Workspace(Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0), size, bytes);
    }

    /// <summary>Uses native memory, of any alignment, that the caller keeps for the planner's whole life.</summary>
    public static Workspace Wrap(nint address, long size) => new(address, size, null);

    internal bool Holds(long needed, ref Error error) =>
        Address == 0 ? error.Fail(ErrorCode.NullPointer, $"memory is null, but must point to {needed} bytes")
        : Size >= needed
        || error.Fail(ErrorCode.TooLittleMemory, $"memory is {Size} bytes, but this configuration needs at least {needed}");
}
