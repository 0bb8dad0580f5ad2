namespace RtPlanner.Rig;

/// <summary>How the doubt about an observed road user's position grows with time.</summary>
internal static class Uncertainty
{
    /// <summary>The growth of the standard deviation along and across the way; less below 1 m/s. m/s.</summary>
    private const double AlongGrowth = 0.2, AcrossGrowth = 0.03;

    /// <summary>A state some time from now, of something that moves along the unit vector <paramref name="ahead"/>.</summary>
    public static PredictedState State(double time, Vec centre, double heading, Vec ahead, double speed)
    {
        double unrest = Math.Min(1, Math.Abs(speed));
        Vec major = ahead * (unrest * AlongGrowth * time), minor = ahead.Left * (unrest * AcrossGrowth * time);
        return new PredictedState
        {
            Time = time,
            X = centre.X,
            Y = centre.Y,
            Heading = heading,
            VarianceX = (major.X * major.X) + (minor.X * minor.X),
            VarianceY = (major.Y * major.Y) + (minor.Y * minor.Y),
            CovarianceXY = (major.X * major.Y) + (minor.X * minor.Y),
        };
    }
}
