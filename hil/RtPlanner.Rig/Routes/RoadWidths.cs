namespace RtPlanner.Rig;

/// <summary>Measures how far the road really extends to each side of a line, by walking out along its normals.</summary>
internal static class RoadWidths
{
    /// <summary>How much road is offered to one side: half the own lane and one and a half more. Metres.</summary>
    public const double UsualReach = 7;

    /// <summary>
    /// Between normals and between probes along one: less than the narrowest hole that closed seams leave. Metres.
    /// </summary>
    private const double Probe = 0.15;

    /// <summary>
    /// Only narrower seams than a solution may cross are offered, so that a wedge between lanelets ends no later than it does.
    /// Metres.
    /// </summary>
    private const double SureSeam = 0.11;

    /// <summary>Halvings of the last probe, to 4 mm.</summary>
    private const int Halvings = 6;

    /// <summary>Taken off for what the edge may do between two normals. Metres.</summary>
    private const double Allowance = 0.02;

    /// <summary>
    /// Normals cross at the centre of a curve, so its inside is offered only this far towards there, or half a wide lane.
    /// </summary>
    private const double ShareOfRadius = 0.6, HalfLane = 2.2;

    /// <summary>A lane counts as ours if its direction is within 45°.</summary>
    private const double SameWayCosine = 0.7;

    /// <summary>
    /// For each point of the line, the width to one side and the part of it that is not a lane in our direction. Each is the
    /// least over the segments on both sides of the point, so that it holds when interpolated.
    /// </summary>
    /// <param name="line">The path.</param>
    /// <param name="road">The map.</param>
    /// <param name="side">1 for left, −1 for right.</param>
    /// <param name="reach">The most to offer. Metres.</param>
    public static (double Width, double Oncoming)[] Measure(Polyline line, RoadSurface road, int side, double reach)
    {
        var segments =
            line.Distances.Zip(line.Distances.Skip(1), (from, to) => Narrowest(line, road, side, reach, from, to)).ToList();
        return
        [
            .. from i in Enumerable.Range(0, line.Points.Length)
               let before = segments[Math.Max(0, i - 1)]
               let after = segments[Math.Min(i, segments.Count - 1)]
               let width = Math.Min(before.Width, after.Width)
               select (width, Math.Max(0, width - Math.Min(before.Own, after.Own))),
        ];
    }

    /// <summary>How far the road extends along one normal, up to <paramref name="reach"/>.</summary>
    public static double ExtentAt(Polyline line, RoadSurface road, int side, double along, double reach)
    {
        Vec origin = line.At(along), normal = line.DirectionAt(along).Left * side;
        return Extent(road.Within(Bounds.Around(origin, origin + (normal * reach)), SureSeam), origin, normal, reach);
    }

    private static (double Width, double Own) Narrowest(
        Polyline line, RoadSurface road, int side, double reach, double from, double to)
    {
        const double CurveBase = 2;
        double middle = (from + to) / 2;
        double inward = side * line.CurvatureAt(middle, CurveBase);
        double width = inward > 0 ? Math.Min(reach, Math.Max(HalfLane, ShareOfRadius / inward)) : reach, own = width;

        Vec Out(double along) => line.DirectionAt(along).Left * side;
        var all = road.Within(Bounds.Around(line.At(from), line.At(to),
            line.At(from) + (Out(from) * width), line.At(to) + (Out(to) * width)), SureSeam);
        var direction = line.DirectionAt(middle);
        var ours = all.Where(tile => tile.Lanelet.IsForCars && tile.Direction.Dot(direction) > SameWayCosine);
        foreach (double along in Polyline.Stations(from, to, Probe))
        {
            width = Extent(all, line.At(along), Out(along), width);
        }

        own = Extent(ours, line.At(middle), Out(middle), own);
        return (Math.Max(0, width - Allowance), own);
    }

    private static double Extent(RoadPatch road, Vec origin, Vec direction, double most)
    {
        double inside = 0;
        foreach (double probe in Polyline.Stations(0, most, Probe))
        {
            if (!road.Contains(origin + (direction * probe)))
            {
                double outside = probe;
                for (int i = 0; i < Halvings; i++)
                {
                    double middle = (inside + outside) / 2;
                    (inside, outside) = road.Contains(origin + (direction * middle)) ? (middle, outside) : (inside, middle);
                }

                return inside;
            }

            inside = probe;
        }

        return most;
    }
}
