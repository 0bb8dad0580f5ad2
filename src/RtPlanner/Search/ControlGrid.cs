using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// The control points of a trajectory that is one Bézier curve per interval. Point k = Degree·p is sample p, and interval p
/// has the points Degree·p to Degree·(p + 1). Values at them are stored by slot: all samples, then each interval's first inner
/// point, then its second. One vector load then gives the same point of four intervals.
/// </summary>
internal readonly struct ControlGrid(int steps, int degree)
{
    /// <summary>
    /// A set of intervals or of samples is one 64-bit mask; the table of outputs grows with the square of this.
    /// </summary>
    public const int MaxSteps = 60;

    public int Steps { get; } = steps;

    /// <summary>2 or 3.</summary>
    public int Degree { get; } = degree;

    /// <summary>The length of an array by slot, with room for a vector load at the last interval.</summary>
    public int Stride { get; } = StrideFor((degree * steps) + 1);

    public int Points => (Degree * Steps) + 1;

    /// <summary>The mask of all intervals.</summary>
    public ulong Intervals => (1UL << Steps) - 1;

    public static int StrideFor(int points) => Kernels.Padded(points + Kernels.Lanes - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IntervalOf(int point) => (int)(Degree == 2 ? (uint)point / 2 : (uint)point / 3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Slot(int point)
    {
        int interval = IntervalOf(point), inner = point - (interval * Degree);
        return inner == 0 ? interval : (inner * Steps) + 1 + interval;
    }

    /// <summary>The slot of point 0 to <see cref="Degree"/> of an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Slot(int interval, int inner) =>
        inner == 0 ? interval : inner == Degree ? interval + 1 : (inner * Steps) + 1 + interval;

    /// <summary>Fills the inner points of an array by slot, on straight lines between its samples.</summary>
    public void Interpolate(Span<double> bySlot)
    {
        // A store may run over into the next row of inner points, which is written after it, or into the spare room at the end.
        ref double values = ref MemoryMarshal.GetReference(bySlot[..Stride]);
        for (int inner = 1; inner < Degree; inner++)
        {
            var share = Vector256.Create((double)inner / Degree);
            ref double row = ref Unsafe.Add(ref values, Slot(0, inner));
            for (nuint p = 0; p < (uint)Steps; p += Kernels.Lanes)
            {
                var start = Vector256.LoadUnsafe(ref values, p);
                Vector256.FusedMultiplyAdd(share, Vector256.LoadUnsafe(ref values, p + 1) - start, start).StoreUnsafe(ref row, p);
            }
        }

        bySlot[Points..Stride].Clear();
    }

    /// <summary>The mask of the one or two intervals that a point belongs to.</summary>
    public ulong IntervalsAt(int point) =>
        ((1UL << IntervalOf(point)) | (point > 0 ? 1UL << IntervalOf(point - 1) : 0)) & Intervals;
}
