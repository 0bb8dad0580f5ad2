using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Interpolation and length, written out because the library's versions round differently from one processor to another.
/// </summary>
internal static class Line
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(double start, double end, double share) => start + (share * (end - start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Length(double x, double y) => Math.Sqrt((x * x) + (y * y));

    /// <summary>Rises from 0 to 1 as a share does, with no slope at either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SmoothStep(double share) => share * share * (3 - (2 * share));

    /// <summary>The value at a fractional index, held constant beyond both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(ReadOnlySpan<double> values, double index)
    {
        int i = Index(index, 0, values.Length - 2);
        return At(values[i], values[i + 1], Clamp(index - i, 0, 1));
    }

    /// <summary>The fractional index at which non-falling values reach one, held within both ends.</summary>
    public static double IndexOf(ReadOnlySpan<double> rising, double value)
    {
        int low = 0, high = rising.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            (low, high) = rising[middle] <= value ? (middle, high) : (low, middle);
        }

        double rise = rising[high] - rising[low];
        return rise > 0 ? low + Clamp((value - rising[low]) / rise, 0, 1) : low;
    }
}
