using System.Runtime.CompilerServices;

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

    /// <summary>The mask of the one or two intervals that a point belongs to.</summary>
    public ulong IntervalsAt(int point) =>
        ((1UL << IntervalOf(point)) | (point > 0 ? 1UL << IntervalOf(point - 1) : 0)) & Intervals;
}
