using System.Runtime.InteropServices;

namespace RtPlanner;

/// <summary>
/// Keeps saved nodes, whose sizes vary, as chains of pages from a pool. One chain is written or read at a time.
/// </summary>
internal struct NodePages(ref Arena arena, int bytes)
{
    /// <summary>A typical node takes a few pages, and wastes half of one.</summary>
    public const int PageBytes = 512;

    /// <summary>The end of a chain, and the chain that found no room.</summary>
    public const int None = -1;

    private readonly Block<int> _next = arena.Take<int>(bytes / PageBytes);
    private Pool<byte> _pool = new(ref arena, bytes / PageBytes, PageBytes);
    private int _first, _page, _used;
    private bool _full;

    public readonly int Count => _pool.Count;

    public readonly int Capacity => _next.Length;

    public readonly long PeakBytes => (long)_pool.Peak * PageBytes;

    public void Clear() => _pool.Clear();

    /// <summary>Returns the first page, or <see cref="None"/> with nothing kept.</summary>
    public int Save(in Corridor corridor, ref Budget budget)
    {
        int before = Count;
        (_first, _page, _used, _full) = (None, None, PageBytes, false);
        corridor.Save(ref this);
        budget.Spend(5 + Count - before);
        if (_full)
        {
            Release(_first);
        }

        return _full ? None : _first;
    }

    public void Restore(int first, ref Corridor corridor, ref Budget budget)
    {
        (_page, _used) = (first, 0);
        corridor.Restore(ref this, ref budget);
    }

    public void Release(int first)
    {
        for (int page = first; page != None; page = _next[page])
        {
            _pool.Return(page);
        }
    }

    public void Write<T>(scoped ReadOnlySpan<T> items)
        where T : unmanaged
    {
        for (var rest = MemoryMarshal.AsBytes(items); !rest.IsEmpty && (_used < PageBytes || TurnPage());)
        {
            int length = Min(rest.Length, PageBytes - _used);
            rest[..length].CopyTo(_pool[_page][_used..]);
            rest = rest[length..];
            _used += length;
        }
    }

    public void Read<T>(scoped Span<T> items)
        where T : unmanaged
    {
        for (var rest = MemoryMarshal.AsBytes(items); !rest.IsEmpty;)
        {
            (_page, _used) = _used == PageBytes ? (_next[_page], 0) : (_page, _used);
            int length = Min(rest.Length, PageBytes - _used);
            _pool[_page].Slice(_used, length).CopyTo(rest);
            rest = rest[length..];
            _used += length;
        }
    }

    private bool TurnPage()
    {
        if (!_pool.TryRent(out int page))
        {
            _full = true;
            return false;
        }

        (_page == None ? ref _first : ref _next[_page]) = page;
        (_next[page], _page, _used) = (None, page, 0);
        return true;
    }
}
