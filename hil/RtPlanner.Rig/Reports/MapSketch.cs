namespace RtPlanner.Rig;

/// <summary>The lanes and goals of a scenario, as far as they can be seen from the drive.</summary>
internal static class MapSketch
{
    /// <summary>Lanes further than this from the drive are left out. Metres.</summary>
    private const double Sight = 200;

    /// <summary>The nearest lanes come first, until they have taken this much. Bytes.</summary>
    private const long MostBytes = 350_000;

    /// <summary>The goals come first, and may take this much of it. Bytes.</summary>
    private const long MostGoalBytes = 50_000;

    public static void Write(PageJson json, Scenario? scenario, IEnumerable<Vec> track)
    {
        var driven = Bounds.Around([.. track]);
        long start = json.Size;
        var goals = scenario?.Problem.Goals.SelectMany(goal => goal.Areas) ?? [];
        json.List("goals", goals.TakeWhile(_ => json.Size - start < MostGoalBytes), area => json.Sketch(null, area.Corners));
        var lanes = (scenario?.Lanelets ?? []).Where(lane => lane.Outline.Bounds.Overlaps(driven.Grown(Sight)))
            .OrderBy(lane => Gap(lane.Outline.Bounds, driven));
        json.Objects("lanes", lanes.TakeWhile(_ => json.Size - start < MostBytes), lane =>
        {
            json.Sketch("left", lane.LeftBound);
            json.Sketch("right", lane.RightBound);
            json.Flag("verge", !lane.IsForCars);
        });
    }

    private static double Gap(Bounds a, Bounds b) =>
        Math.Max(Math.Max(a.Min.X - b.Max.X, b.Min.X - a.Max.X), Math.Max(a.Min.Y - b.Max.Y, b.Min.Y - a.Max.Y));
}
