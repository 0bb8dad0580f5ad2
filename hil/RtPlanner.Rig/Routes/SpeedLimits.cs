namespace RtPlanner.Rig;

/// <summary>The speed limit at each point of a route: that of its lanelet, or 0 for none.</summary>
internal static class SpeedLimits
{
    /// <summary>Maps often leave the limit off the lanelets of a junction. A gap up to this long is bridged. Metres.</summary>
    private const double LongestGap = 50;

    /// <summary>A short gap between two limits gets the higher one.</summary>
    public static double[] Along(IReadOnlyList<Lanelet> lanelets)
    {
        double[] limits = [.. lanelets.Select(lanelet => lanelet.SpeedLimit)];
        int[] posted = [.. Enumerable.Range(0, limits.Length).Where(i => limits[i] > 0)];
        foreach (var (before, after) in posted.Zip(posted.Skip(1)))
        {
            if ((after - before) * CentreLine.Spacing <= LongestGap)
            {
                limits.AsSpan((before + 1)..after).Fill(Math.Max(limits[before], limits[after]));
            }
        }

        return limits;
    }
}
