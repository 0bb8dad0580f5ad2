using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner;

/// <summary>
/// The constraints of a QP. A hard row on one output only tightens that output's bounds, which are scanned four at a time;
/// the others are listed. Everything added after <see cref="Mark"/> can be taken back.
/// </summary>
internal struct RowSet
{
    /// <summary>The bound of an output that has none. It is finite, so that 0 times it is 0.</summary>
    public const double Unbounded = 1e30;

    /// <summary>A row that is broken by no more than this holds. In the row's own units.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>The place in the list of a row that is a bound.</summary>
    public const int Unlisted = -1;

    // Each of these holds the lower bounds, the upper bounds, and both again as they were at the mark.
    private readonly Block<double> _bounds;
    private readonly Block<int> _tags;
    private readonly Block<Row> _rows;

    // For a listed row 1/(2·|row|²) in the cost's metric, and 0 while it is muted.
    private readonly Block<double> _stiffness;
    private int _width, _marked;

    public RowSet(ref Arena arena, int maxOutputs, int maxRows)
    {
        _bounds = arena.Take<double>(4 * Kernels.Padded(maxOutputs));
        _tags = arena.Take<int>(4 * Kernels.Padded(maxOutputs));
        _rows = arena.Take<Row>(maxRows);
        _stiffness = arena.Take<double>(maxRows);
    }

    public int Count { get; private set; }

    public readonly ReadOnlySpan<double> Lower => _bounds.First(_width);

    public readonly ReadOnlySpan<double> Upper => _bounds.Slice(_width, _width);

    public readonly ReadOnlySpan<Row> Listed => _rows.First(Count);

    public void Clear(int width)
    {
        (_width, Count) = (width, 0);
        _bounds.First(width).Fill(-Unbounded);
        _bounds.Slice(width, width).Fill(Unbounded);
    }

    /// <summary>False if the list is full.</summary>
    public bool Add(in Row row, in OutputTable table)
    {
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
        _rows[Count] = row;
        Unmute(Count++, table.Inner(row, row) + row.Softness);
        return true;
    }

    /// <summary>Adds two hard rows: least ≤ output ≤ most.</summary>
    public readonly void Limit(int output, double least, double most, int tag)
    {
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
        _marked = Count;
        _bounds.First(2 * _width).CopyTo(_bounds.Slice(2 * _width, 2 * _width));
        _tags.First(2 * _width).CopyTo(_tags.Slice(2 * _width, 2 * _width));
    }

    public void Rewind()
    {
        Count = _marked;
        _bounds.Slice(2 * _width, 2 * _width).CopyTo(_bounds.Span);
        _tags.Slice(2 * _width, 2 * _width).CopyTo(_tags.Span);
    }

    /// <summary>Hides a listed row from <see cref="FindWorst"/>. An active soft row is broken, and rightly so.</summary>
    public readonly void Mute(int place) => _stiffness[place] = 0;

    public readonly void Unmute(int place, double squaredLength) =>
        _stiffness[place] = 0.5 / double.MaxNative(squaredLength, OutputTable.LeastEntry);

    /// <summary>Finds the broken row that is farthest from y in the cost's metric. False if all hold.</summary>
    public readonly bool FindWorst(ReadOnlySpan<double> y, in OutputTable table, double tolerance, out Row worst, out int place)
    {
        int output = Kernels.WorstBound(y, Lower, Upper, table.Stiffness, tolerance, out double score);
        var rows = Listed;
        place = Unlisted;

        // Add has checked each row's outputs against the width.
        ref double outputs = ref MemoryMarshal.GetReference(y[.._width]);
        for (int i = 0; i < rows.Length; i++)
        {
            ref readonly var row = ref rows[i];
            double violation = row.Violation(Unsafe.Add(ref outputs, (uint)row.First), Unsafe.Add(ref outputs, (uint)row.Second));
            if (violation > tolerance && violation * violation * _stiffness[i] > score)
            {
                (score, place) = (violation * violation * _stiffness[i], i);
            }
        }

        worst = place != Unlisted ? rows[place]
            : output < 0 ? default
            : y[output] - Upper[output] > tolerance ? Row.AtMost(output, Upper[output], _tags[_width + output])
            : Row.AtLeast(output, Lower[output], _tags[output]);
        return score > 0;
    }
}
