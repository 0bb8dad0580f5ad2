namespace RtPlanner.Rig;

/// <summary>The data of one cycle's s–t diagram.</summary>
internal static class DiagramSketch
{
    /// <summary>More bands than this hide each other. Those in the plan's line come first, then the nearest to it.</summary>
    private const int MostBands = 8;

    /// <summary>An obstacle further than this to the side of the plan has no band. Metres.</summary>
    private const double Beside = 3;

    /// <summary>A plan rides along boxes, so one is in its line only if it reaches this far across it. Metres.</summary>
    private const double Overlap = 0.1;

    public static void Write(PageJson json, FrenetScene scene) => json.Object("diagram", () =>
    {
        json.Numbers("times", scene.Times);
        json.Numbers("plan", scene.Plan.Select(point => point.S), digits: 1);
        json.List("alternatives", scene.Alternatives, path => json.Numbers(null, path.Select(point => point.S), digits: 1));
        var bands =
            from obstacle in scene.Obstacles
            let samples = obstacle.Boxes.Select((box, p) => Relate(scene, p, box)).ToArray()
            where samples.Any(sample => sample is not null)
            orderby samples.OfType<Sample>().Min(sample => (!sample.Blocks, sample.Gap))
            select (obstacle.Id, Samples: samples);
        json.Objects("bands", bands.Take(MostBands), band =>
        {
            json.Number("id", band.Id);
            json.Numbers("rear", band.Samples.Select(sample => sample?.Box.MinX ?? double.NaN), digits: 1);
            json.Numbers("front", band.Samples.Select(sample => sample?.Box.MaxX ?? double.NaN), digits: 1);
            json.Text("blocks", string.Concat(band.Samples.Select(sample => sample?.Blocks == true ? '1' : '0')));
        });
    });

    /// <summary>How a box stands to the plan at one sample; null if it is not near.</summary>
    private static Sample? Relate(FrenetScene scene, int sample, LpBounds? swept)
    {
        if (swept is not { } box)
        {
            return null;
        }

        var ego = scene.Plan.Take(sample + 1).LastOrDefault();
        double aside = Math.Max(box.MinY - ego.R, ego.R - box.MaxY);
        return aside > Beside
            ? null : new Sample(box, Blocks: aside < -Overlap, Gap: Math.Max(box.MinX - ego.S, ego.S - box.MaxX));
    }

    private sealed record Sample(LpBounds Box, bool Blocks, double Gap);
}
