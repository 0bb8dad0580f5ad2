namespace RtPlanner;

/// <summary>What counts as the same time.</summary>
internal static class Seconds
{
    /// <summary>Times nearer than this are the same. It is above the rounding of a Unix time. Seconds.</summary>
    public const double Instant = 1e-5;
}
