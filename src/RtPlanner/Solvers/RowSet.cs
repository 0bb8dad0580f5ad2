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

    // For a listed row 1/(2·|row|²) in the cost's metric, and 0 while it is muted.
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
    public bool Add(in Row row, in OutputTable table)
    {
        AllHold = false;
        if (row.Softness == 0 && (row.A == 0) != (row.B == 0))
        {
            var (output, factor) = row.B == 0 ? (row.First, row.A) : (row.Second, row.B);
            int place = factor > 0 ? _width + output : output;
            if (row.Bound < factor * _bounds[place])
            {
                (_bounds[place], _tags[place]) = (row.Bound / factor, row.Tag);
            }

            return true;
        }

        if (Count == _rows.Length)
        {
            return false;
        }

        _ = (Lower[row.First], Lower[row.Second]);
        int free = row.Softness > 0 ? _rows.Length - ++_count.Soft : _count.Hard++;
        _rows[free] = row;
        Unmute(free, table.Inner(row, row) + row.Softness);
        return true;
    }

    /// <summary>Adds two hard rows: least ≤ output ≤ most.</summary>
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

    public readonly void Unmute(int place, double squaredLength) =>
        _stiffness[place] = 0.5 / double.MaxNative(squaredLength, OutputTable.LeastEntry);

    /// <summary>
    /// Finds the violated row that is farthest from y in the cost's metric. False if all hold. Soft rows are considered only once
    /// the hard ones hold. That finds conflicts with fewer active rows, and adds fewer soft rows that are dropped again.
    /// </summary>
    public readonly bool FindWorst(
        ReadOnlySpan<double> y, in OutputTable table, double tolerance, out Row worst, out int place, ref Budget budget)
    {
        int output = Kernels.WorstBound(y, Lower, Upper, table.Stiffness, tolerance, out double score);
        place = WorstListed(y, 0, _count.Hard, tolerance, ref score);
        bool hardHold = score == 0;
        place = hardHold ? WorstListed(y, _rows.Length - _count.Soft, _count.Soft, tolerance, ref score) : place;
        budget.Spend(3 + (_width / 40) + ((hardHold ? Count : _count.Hard) / 8));
        worst = place != Unlisted ? _rows[place]
            : output < 0 ? default
            : y[output] - Upper[output] > tolerance ? Row.AtMost(output, Upper[output], _tags[_width + output])
            : Row.AtLeast(output, Lower[output], _tags[output]);
        return score > 0;
    }

    private readonly int WorstListed(ReadOnlySpan<double> y, int first, int count, double tolerance, ref double score)
    {
        ReadOnlySpan<Row> rows = _rows.Slice(first, count);
        ReadOnlySpan<double> stiffness = _stiffness.Slice(first, count);
        var (best, place) = (score, Unlisted);

        // Add has checked each row's outputs against the width.
        ref double outputs = ref MemoryMarshal.GetReference(y[.._width]);
        for (int i = 0; i < rows.Length; i++)
        {
            ref readonly var row = ref rows[i];
            double violation = row.Violation(Unsafe.Add(ref outputs, (uint)row.First), Unsafe.Add(ref outputs, (uint)row.Second));
            if (violation > tolerance && violation * violation * stiffness[i] > best)
            {
                (best, place) = (violation * violation * stiffness[i], first + i);
            }
        }

        score = best;
        return place;
    }
}
