using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Sine, cosine and arctangent from additions, multiplications and divisions alone, so that they give the same bits
/// on every processor and with every C library. They are within a few units in the last place.
/// </summary>
internal static class Trig
{
    /// <summary>π/2 less its nearest double, to reduce large angles without losing digits.</summary>
    private const double HalfPiRest = 6.123233995736766e-17;

    private const double Sqrt3 = 1.7320508075688772;

    /// <summary>Taylor series on [−π/4, π/4], after taking off whole quarter turns.</summary>
    public static (double Sin, double Cos) SinCos(double angle)
    {
        double quarters = Math.Round(angle * (2 / Math.PI));
        double x = Math.FusedMultiplyAdd(-quarters, Math.PI / 2, angle) - (quarters * HalfPiRest);
        double z = x * x;
        double odd = Step(Step(Step(-1.0 / 1307674368000, z, 1.0 / 6227020800), z, -1.0 / 39916800), z, 1.0 / 362880);
        double even = Step(Step(Step(1.0 / 20922789888000, z, -1.0 / 87178291200), z, 1.0 / 479001600), z, -1.0 / 3628800);
        double sin = x + (x * z * Step(Step(Step(odd, z, -1.0 / 5040), z, 1.0 / 120), z, -1.0 / 6));
        double cos = 1 + (z * Step(Step(Step(Step(even, z, 1.0 / 40320), z, -1.0 / 720), z, 1.0 / 24), z, -1.0 / 2));
        return (double.ConvertToIntegerNative<long>(quarters) & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    public static double Tan(double angle)
    {
        var (sin, cos) = SinCos(angle);
        return sin / cos;
    }

    public static double Atan(double slope) => Atan2(slope, 1);

    /// <summary>
    /// Folds the angle into [0, π/12] by symmetry and atan t = π/6 + atan((√3t − 1)/(√3 + t)), then sums the series.
    /// </summary>
    public static double Atan2(double y, double x)
    {
        double across = Math.Abs(y), along = Math.Abs(x);
        bool steep = across > along;
        double t = steep ? along / across : along == 0 ? 0 : across / along;
        double angle = 0;
        if (t > 2 - Sqrt3)
        {
            (t, angle) = (((Sqrt3 * t) - 1) / (Sqrt3 + t), Math.PI / 6);
        }

        // The even and the odd terms are summed side by side, which halves the wait for the result.
        double z = t * t, w = z * z;
        double even = Step(Step(Step(Step(Step(-1.0 / 23, w, -1.0 / 19), w, -1.0 / 15), w, -1.0 / 11), w, -1.0 / 7), w, -1.0 / 3);
        double odd = Step(Step(Step(Step(Step(1.0 / 25, w, 1.0 / 21), w, 1.0 / 17), w, 1.0 / 13), w, 1.0 / 9), w, 1.0 / 5);
        angle += t + (t * z * Step(odd, z, even));
        angle = steep ? (Math.PI / 2) - angle : angle;
        angle = x < 0 ? Math.PI - angle : angle;
        return y < 0 ? -angle : angle;
    }

    /// <summary>The same direction, within [−π, π].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Wrap(double angle) => angle - (Math.Tau * Math.Round(angle * (1 / Math.Tau)));

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Step(double sum, double z, double term) => Math.FusedMultiplyAdd(sum, z, term);
}
