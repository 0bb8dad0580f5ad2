using System.Numerics;

namespace RtPlanner;

/// <summary>Gives each signature that is asked for a number, the same one every time. A cell is stored as nothing else.</summary>
internal struct CellPool
{
    /// <summary>2⁶⁴ over the golden ratio, which spreads near keys far apart.</summary>
    private const ulong HashFactor = 0x9E3779B97F4A7C15;

    /// <summary>Open addressing, at most half full. An entry is a cell's number plus one, or 0.</summary>
    private readonly Block<int> _table;

    /// <summary>Per cell: its trapeze, then the words of its sides.</summary>
    private Pool<ulong> _cells;

    public CellPool(ref Arena arena, int maxCells, int maxObstacles)
    {
        _cells = new Pool<ulong>(ref arena, maxCells, 1 + Signature.WordsFor(maxObstacles));
        _table = arena.Take<int>((int)BitOperations.RoundUpToPowerOf2((uint)(2 * maxCells)));
    }

    public readonly int Count => _cells.Count;

    public readonly int Peak => _cells.Peak;

    public readonly int TrapezeOf(int cell) => (int)_cells[cell][0];

    public readonly Signature SidesOf(int cell) => new(_cells[cell][1..]);

    public void Clear()
    {
        _cells.Clear();
        _table.Span.Clear();
    }

    /// <summary>False if the signature is new and the pool is full.</summary>
    public bool TryNumber(int trapeze, Signature sides, out int cell)
    {
        ulong hash = (ulong)trapeze * HashFactor;
        foreach (ulong word in sides.Words)
        {
            hash = (BitOperations.RotateLeft(hash, 32) ^ word) * HashFactor;
        }

        int place = (int)(hash >> (64 - BitOperations.Log2((uint)_table.Length)));
        for (; _table[place] != 0; place = (place + 1) & (_table.Length - 1))
        {
            cell = _table[place] - 1;
            if (TrapezeOf(cell) == trapeze && SidesOf(cell).SameAs(sides))
            {
                return true;
            }
        }

        if (!_cells.TryRent(out cell))
        {
            return false;
        }

        _cells[cell][0] = (ulong)trapeze;
        sides.CopyTo(SidesOf(cell));
        _table[place] = cell + 1;
        return true;
    }
}
