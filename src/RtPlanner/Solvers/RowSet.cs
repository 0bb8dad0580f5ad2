using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner;

/// <summary>
/// The constraints of a QP. A hard row on one output only tightens that output's bounds, which are scanned four at a time.
/// The others are listed, hard ones from the front and soft ones from the back. What is added after <see cref="Mark"/> can be
/// taken back.
/// </summary>
internal struct RowSet
{
    /// <summary>The bound of an output that has none. It is finite, so that 0 times it is 0.</summary>
    public const double Unbounded = 1e30;

    /// <summary>A row that is violated by no more than this holds. In the row's own units.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>The place in the list of a row that is a bound.</summary>
    public const int Unlisted = -1;

    // Each of these holds the lower bounds, the upper bounds, and both again as they were at the mark.
    private readonly Block<double> _bounds;
    private readonly Block<int> _tags;
    private readonly Block<Row> _rows;

    // For a listed row 1/(2·|row|²) in the cost's metric. It is 0 while the row is muted, and negative until it is first violated.
    private readonly Block<double> _stiffness;
    private int _width;
    private (int Hard, int Soft) _count, _marked;

    public RowSet(ref Arena arena, int maxOutputs, int maxRows)
    {
        _bounds = arena.Take<double>(4 * Kernels.Padded(maxOutputs));
        _tags = arena.Take<int>(4 * Kernels.Padded(maxOutputs));
        _rows = arena.Take<Row>(maxRows);
        _stiffness = arena.Take<double>(maxRows);
    }

    public readonly int Count => _count.Hard + _count.Soft;

    public readonly bool HasSoft => _count.Soft > 0;

    /// <summary>The solver sets this at an optimum; any change to the rows clears it.</summary>
    public bool AllHold { get; set; }

    public readonly ReadOnlySpan<double> Lower => _bounds.First(_width);

    public readonly ReadOnlySpan<double> Upper => _bounds.Slice(_width, _width);

    public readonly ReadOnlySpan<Row> HardRows => _rows.First(_count.Hard);

    public void Clear(int width)
    {
        (_width, _count, AllHold) = (width, default, false);
        _bounds.First(width).Fill(-Unbounded);
        _bounds.Slice(width, width).Fill(Unbounded);
    }

    /// <summary>False if the list is full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(in Row row)
    {
        AllHold = false;
        if (row.Softness == 0 && (row.A == 0) != (row.B == 0))
        {
            var (output, factor) = row.B == 0 ? (row.First, row.A) : (row.Second, row.B);
            int place = factor > 0 ? _width + output : output;
            if (row.Bound < factor * _bounds[place])
            {
                (_bounds[place], _tags[place]) = (factor * factor == 1 ? row.Bound * factor : row.Bound / factor, row.Tag);
            }

            return true;
        }

        if (Count == _rows.Length)
        {
            return false;
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(Math.Max((uint)row.First, (uint)row.Second), (uint)_width);
        int free = row.Softness > 0 ? _rows.Length - ++_count.Soft : _count.Hard++;
        _rows[free] = row;
        _stiffness[free] = -1;
        return true;
    }

    /// <summary>Adds two hard rows: least ≤ output ≤ most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Limit(int output, double least, double most, int tag)
    {
        AllHold = false;
        if (least > _bounds[output])
        {
            (_bounds[output], _tags[output]) = (least, tag);
        }

        if (most < _bounds[_width + output])
        {
            (_bounds[_width + output], _tags[_width + output]) = (most, tag);
        }
    }

    public void Mark()
    {
        _marked = _count;
        _bounds.First(2 * _width).CopyTo(_bounds.Slice(2 * _width, 2 * _width));
        _tags.First(2 * _width).CopyTo(_tags.Slice(2 * _width, 2 * _width));
    }

    public void Rewind()
    {
        (_count, AllHold) = (_marked, false);
        _bounds.Slice(2 * _width, 2 * _width).CopyTo(_bounds.Span);
        _tags.Slice(2 * _width, 2 * _width).CopyTo(_tags.Span);
    }

    /// <summary>
    /// Hides a listed row from <see cref="FindWorst"/>. This is for active soft rows, which stay violated at the optimum.
    /// </summary>
    public readonly void Mute(int place) => _stiffness[place] = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Unmute(int place, double squaredLength) =>
        _stiffness[place] = 0.5 / Max(squaredLength, OutputTable.LeastEntry);

    /// <summary>
    /// Finds the violated row that is farthest from y in the cost's metric. False if all hold. Soft rows are considered only once
    /// the hard ones hold. That finds conflicts with fewer active rows, and adds fewer soft rows that are dropped again. Where
    /// there are soft rows, those that tie the table's halves together come last of all, as each soft row would make them change
    /// places.
    /// </summary>
    public readonly bool FindWorst(
        ReadOnlySpan<double> y, in OutputTable table, double tolerance, out Row worst, out int place, ref Budget budget)
    {
        int output = Kernels.WorstBound(y, Lower, Upper, table.Stiffness, tolerance, out double score);
        Worst plain = new(score, Unlisted), tying = new(0, Unlisted);
        ScanListed(y, table, 0, _count.Hard, tolerance, ref plain, ref HasSoft ? ref tying : ref plain);
        bool hardHold = plain.Score == 0;
        if (hardHold && HasSoft)
        {
            var softTying = tying;
            ScanListed(y, table, _rows.Length - _count.Soft, _count.Soft, tolerance, ref plain, ref softTying);
            plain = plain.Score > 0 ? plain : tying.Score > 0 ? tying : softTying;
        }

        (score, place) = plain;
        budget.Spend(4 + (_width / 40) + ((hardHold ? Count : _count.Hard) / 8));
        worst = place != Unlisted ? _rows[place]
            : output < 0 ? default
            : y[output] - Upper[output] > tolerance ? Row.AtMost(output, Upper[output], _tags[_width + output])
            : Row.AtLeast(output, Lower[output], _tags[output]);
        return score > 0;
    }

    /// <summary>
    /// Finds the place of each hint's row, and returns how many have one. Among rows of one shape, those that y violates most are
    /// taken.
    /// </summary>
    /// <param name="hints">The shapes that are wanted.</param>
    /// <param name="firsts">By output, the first hint that starts with it, or −1.</param>
    /// <param name="next">By hint, the next one that starts with the same output, or −1.</param>
    /// <param name="y">The current outputs.</param>
    /// <param name="none">The place of a hint that has no row.</param>
    /// <param name="places">Gets them, by hint.</param>
    public readonly int Match(
        ReadOnlySpan<RowHint> hints, ReadOnlySpan<short> firsts, ReadOnlySpan<int> next, ReadOnlySpan<double> y, int none,
        Span<int> places)
    {
        int matched = 0;
        for (int h = 0; h < hints.Length; h++)
        {
            bool isBound = hints[h].IsBound && RowAt(Unlisted, hints[h]).Bound < Unbounded;
            (places[h], matched) = isBound ? (Unlisted, matched + 1) : (none, matched);
        }

        var rows = _rows.Span;
        foreach (var (start, end) in (ReadOnlySpan<(int, int)>)[(0, _count.Hard), (rows.Length - _count.Soft, rows.Length)])
        {
            for (int i = start; i < end; i++)
            {
                // A row that takes a hint from another leaves that one the next hint of their shape.
                for (int h = firsts[rows[i].First], place = i; h >= 0 && place != none; h = next[h])
                {
                    if (hints[h] == RowHint.Of(rows[i])
                        && (places[h] < 0 || rows[place].Violation(y) > rows[places[h]].Violation(y)))
                    {
                        (places[h], place, matched) =
                            (place, places[h] < 0 ? none : places[h], matched + (places[h] == none ? 1 : 0));
                    }
                }
            }
        }

        return matched;
    }

    /// <summary>A listed row, or the bound that a hint stands for.</summary>
    public readonly Row RowAt(int place, RowHint hint) => place != Unlisted ? _rows[place]
        : hint.IsUpper ? Row.AtMost(hint.First, _bounds[_width + hint.First], _tags[_width + hint.First])
        : Row.AtLeast(hint.First, _bounds[hint.First], _tags[hint.First]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void ScanListed(
        ReadOnlySpan<double> y, in OutputTable table, int first, int count, double tolerance, ref Worst plain, ref Worst tying)
    {
        ReadOnlySpan<Row> rows = _rows.Slice(first, count);
        var stiffness = _stiffness.Slice(first, count);
        y = y[.._width];
        for (int i = 0; (i = ScanMeasured(y, rows, stiffness, i, first, table.Split, tolerance, ref plain, ref tying)) >= 0;)
        {
            Unmute(first + i, table.SquaredLength(rows[i]) + rows[i].Softness);
        }
    }

    /// <summary>
    /// Scans from an index up to a violated row whose stiffness is not known yet, and returns that one, or −1. It calls nothing, so
    /// that its loop stays in registers. Add has checked the rows' outputs.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int ScanMeasured(
        ReadOnlySpan<double> y, ReadOnlySpan<Row> rows, ReadOnlySpan<double> stiffness, int from, int firstPlace, int split,
        double tolerance, ref Worst plain, ref Worst tying)
    {
        ref double outputs = ref MemoryMarshal.GetReference(y), stiffnesses = ref MemoryMarshal.GetReference(stiffness);
        ref var row = ref Unsafe.Add(ref MemoryMarshal.GetReference(rows), from);
        for (int i = from, count = rows.Length; i < count; i++, row = ref Unsafe.Add(ref row, 1))
        {
            double violation = row.Violation(Unsafe.Add(ref outputs, (uint)row.First), Unsafe.Add(ref outputs, (uint)row.Second));
            if (violation > tolerance && Unsafe.Add(ref stiffnesses, (uint)i) is not 0 and var stiff)
            {
                if (stiff < 0)
                {
                    return i;
                }

                ref var worst = ref row.First < split == row.Second < split ? ref plain : ref tying;
                if (violation * violation * stiff is var score && score > worst.Score)
                {
                    worst = new Worst(score, firstPlace + i);
                }
            }
        }

        return -1;
    }

    private readonly record struct Worst(double Score, int Place);
}
