namespace RtPlanner.Rig;

/// <summary>How fast a road is driven, for maps that post no limit.</summary>
internal static class TrafficFlow
{
    /// <summary>Traffic counts if its heading is within 30° of the ego's.</summary>
    private const double SameWayCosine = 0.87;

    /// <summary>The median speed of what goes the ego's way at the start, or 0. m/s.</summary>
    public static double SpeedAtStart(Scenario scenario)
    {
        var heading = Vec.Towards(scenario.Problem.Heading);
        var speeds =
            from participant in scenario.Traffic
            let index = participant.SightingAt(scenario.Problem.StartStep)
            where !participant.IsStatic && index >= 0
                && Vec.Towards(participant.Sightings[index].Heading).Dot(heading) > SameWayCosine
            select participant.Sightings[index].Speed ?? 0;
        double[] sorted = [.. speeds.Order()];
        return sorted.Length > 0 ? sorted[sorted.Length / 2] : 0;
    }
}
