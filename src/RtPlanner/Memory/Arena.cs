namespace RtPlanner;

/// <summary>
/// Deals out a <see cref="Workspace"/> once, at creation. The default arena has no memory and only counts, so the
/// constructors that lay a planner out also measure it; for that reason they take blocks and never write to them.
/// </summary>
internal unsafe struct Arena
{
    /// <summary>Blocks start on a cache line, which also suits every vector load. Bytes.</summary>
    public const int Alignment = 64;

    private readonly byte* _start;
    private long _used;

    /// <summary>Clears the first <paramref name="size"/> bytes, so that every page is touched before the first cycle.</summary>
    public Arena(Workspace memory, long size)
    {
        System.Runtime.InteropServices.NativeMemory.Clear((void*)memory.Address, (nuint)size);
        _start = (byte*)RoundUp(memory.Address);
    }

    /// <summary>The bytes that a workspace at any address needs for the blocks taken so far.</summary>
    public readonly long Size => _used + Alignment;

    public Block<T> Take<T>(int count)
        where T : unmanaged
    {
        var block = _start == null ? default : new Block<T>((T*)(_start + _used), count);
        _used += RoundUp((long)count * sizeof(T));
        return block;
    }

    private static long RoundUp(long bytes) => (bytes + Alignment - 1) & -Alignment;
}
