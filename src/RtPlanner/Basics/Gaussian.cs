namespace RtPlanner;

/// <summary>The standard normal distribution, from the four basic operations so that its bits are the same everywhere.</summary>
internal static class Gaussian
{
    /// <summary>Enough terms for both series up to five standard deviations.</summary>
    private const int Terms = 70;

    /// <summary>
    /// The z below which a share <paramref name="probability"/> of the distribution lies, for 0.5 to 0.999999. Newton's
    /// method rises to it from 0 without overshooting, as Φ is concave there.
    /// </summary>
    public static double Quantile(double probability)
    {
        const int mostSteps = 24;
        double z = 0, step = 1;
        for (int i = 0; i < mostSteps && step > 1e-9; i++)
        {
            // Φ(z) = ½ + φ(z)·(z + z³/3 + z⁵/15 + …), and 1/φ(z) = √(2π)·exp(z²/2).
            double odd = z, series = 0, power = 1, exponential = 0;
            for (int k = 1; k <= Terms; k++)
            {
                (series, odd) = (series + odd, odd * z * z / ((2 * k) + 1));
                (exponential, power) = (exponential + power, power * z * z / (2 * k));
            }

            step = ((probability - 0.5) * Math.Sqrt(Math.Tau) * exponential) - series;
            z += step;
        }

        return z;
    }
}
