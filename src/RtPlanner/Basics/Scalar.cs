using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace RtPlanner;

/// <summary>
/// The least and the greatest of numbers, in one instruction each. Those of <see cref="Math"/> take about eight on x64, to treat
/// NaN and −0 alike everywhere. So no argument here may be NaN, and nothing may depend on the sign of a zero that comes out.
/// </summary>
internal static class Scalar
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Min(double a, double b) => double.MinNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(double a, double b) => double.MaxNative(a, b);

    /// <summary>If the bounds cross, the upper one holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Clamp(double value, double least, double most) => Min(Max(value, least), most);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Min(int a, int b) => a < b ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Max(int a, int b) => a > b ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Clamp(int value, int least, int most) => Min(Max(value, least), most);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long a, long b) => a < b ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long a, long b) => a > b ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Clamp(long value, long least, long most) => Min(Max(value, least), most);

    /// <summary>The whole part of a number, held within bounds. A plain cast takes several instructions more on x64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Index(double value, int least, int most) =>
        double.ConvertToIntegerNative<int>(Clamp(value, least, most));

    /// <summary>Of a positive number, to within 0.2%: a third of its exponent, and one step of Newton's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double CubeRoot(double value)
    {
        double guess = BitConverter.UInt64BitsToDouble((BitConverter.DoubleToUInt64Bits(value) / 3) + 0x2A9F7893782DA1CE);
        return ((2 * guess) + (value / (guess * guess))) * (1.0 / 3);
    }

    /// <summary>Turns −0 into 0, for a number that a caller will see.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Plain(double value) => value + 0.0;
}
