namespace RtPlanner;

/// <summary>A fixed number of slots, each of <paramref name="width"/> items, that are rented and returned in any order.</summary>
internal struct Pool<T>(ref Arena arena, int capacity, int width = 1)
    where T : unmanaged
{
    private readonly Block<T> _items = arena.Take<T>(capacity * width);
    private readonly Block<int> _returned = arena.Take<int>(capacity);
    private int _touched;

    /// <summary>The slots that are rented now.</summary>
    public int Count { get; private set; }

    /// <summary>The most slots that were ever rented at once.</summary>
    public int Peak { get; private set; }

    /// <summary>A slot's items. They are as their last user left them.</summary>
    public readonly Span<T> this[int slot] => _items.Slice(slot * width, width);

    /// <summary>False if the pool is full. Until one is returned, slots come in the order 0, 1, 2…</summary>
    public bool TryRent(out int slot)
    {
        if (Count == capacity)
        {
            slot = -1;
            return false;
        }

        slot = Count == _touched ? _touched++ : _returned[_touched - Count - 1];
        Peak = Math.Max(Peak, ++Count);
        return true;
    }

    public void Return(int slot) => _returned[_touched - Count--] = slot;

    /// <summary>Returns every slot. The peak stays.</summary>
    public void Clear() => (Count, _touched) = (0, 0);
}
