namespace RtPlanner;

/// <summary>Collects distinct cells in the caller's buffer.</summary>
internal ref struct CellList
{
    private readonly Span<int> _buffer;
    private readonly BitSet _listed;
    private int _count;

    /// <summary><paramref name="listed"/> is scratch with a bit for every cell of the pool.</summary>
    public CellList(Span<int> buffer, BitSet listed)
    {
        _buffer = buffer;
        _listed = listed;
        listed.Clear();
    }

    public ListingOutcome Outcome { get; private set; }

    public readonly bool HasRoom => Outcome == ListingOutcome.Complete;

    public readonly Listing Listing => new(_count, Outcome);

    public void Add(ref CellPool pool, int trapeze, Signature sides)
    {
        if (!pool.TryNumber(trapeze, sides, out int cell))
        {
            Outcome = ListingOutcome.PoolFull;
        }
        else if (_listed[cell])
        {
            return;
        }
        else if (_count == _buffer.Length)
        {
            Outcome = ListingOutcome.BufferFull;
        }
        else
        {
            _listed.Add(cell);
            _buffer[_count++] = cell;
        }
    }
}
