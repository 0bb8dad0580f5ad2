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
        double sin = x + (x * z * Polynomial(z, SineTerms));
        double cos = 1 + (z * Polynomial(z, CosineTerms));
        return ((long)quarters & 3) switch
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

        angle += t + (t * t * t * Polynomial(t * t, ArctangentTerms));
        angle = steep ? (Math.PI / 2) - angle : angle;
        angle = x < 0 ? Math.PI - angle : angle;
        return y < 0 ? -angle : angle;
    }

    /// <summary>The same direction, within [−π, π].</summary>
    public static double Wrap(double angle) => angle - (Math.Tau * Math.Round(angle / Math.Tau));

    private static ReadOnlySpan<double> SineTerms =>
        [-1.0 / 1307674368000, 1.0 / 6227020800, -1.0 / 39916800, 1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6];

    private static ReadOnlySpan<double> CosineTerms =>
        [1.0 / 20922789888000, -1.0 / 87178291200, 1.0 / 479001600, -1.0 / 3628800, 1.0 / 40320, -1.0 / 720, 1.0 / 24, -1.0 / 2];

    private static ReadOnlySpan<double> ArctangentTerms =>
        [1.0 / 25, -1.0 / 23, 1.0 / 21, -1.0 / 19, 1.0 / 17, -1.0 / 15, 1.0 / 13, -1.0 / 11, 1.0 / 9, -1.0 / 7, 1.0 / 5, -1.0 / 3];

    private static double Polynomial(double z, ReadOnlySpan<double> highestFirst)
    {
        double sum = 0;
        foreach (double term in highestFirst)
        {
            sum = Math.FusedMultiplyAdd(sum, z, term);
        }

        return sum;
    }
}
