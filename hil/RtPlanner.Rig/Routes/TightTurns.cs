namespace RtPlanner.Rig;

/// <summary>
/// Maps drawn from street outlines have corners that a car can take only by using the road around them, as a driver does.
/// Near such a corner the smooth line may stray as far as the road has room.
/// </summary>
internal static class TightTurns
{
    /// <summary>A turn is tight from this curvature on, and gets the most leeway from twice this. 1/m.</summary>
    private const double TightCurvature = 0.14;

    /// <summary>How far before and after it the line may stray, and how far at the most. Metres.</summary>
    private const double Reach = 10, MostLeeway = 1.5;

    /// <summary>What the line keeps between itself and the road's edge. Metres.</summary>
    private const double EdgeGap = (Car.Width / 2) + 0.45;

    /// <summary>From the rear axle to the front, whose outer corner swings wide of the line. Metres.</summary>
    private const double Nose = Car.ToRearAxle + (Car.Length / 2);

    public static Vec[] Widen(Vec[] points, RoadSurface road)
    {
        var line = new Polyline(points);
        double[] curvature = Array.ConvertAll(line.Distances, along => line.CurvatureAt(along, 1));
        if (curvature.All(value => Math.Abs(value) <= TightCurvature))
        {
            return points;
        }

        int span = (int)(Reach / CentreLine.Spacing);
        double Leeway(int i, int side)
        {
            var near = curvature[Math.Max(0, i - span)..Math.Min(curvature.Length, i + span + 1)];
            double wanted = MostLeeway * Math.Clamp((near.Max(Math.Abs) / TightCurvature) - 1, 0, 1);
            double swing = Math.Clamp(near.Max(value => -side * value), 0, TightCurvature) * Nose * Nose / 2;
            double room = wanted > 0
                ? RoadWidths.ExtentAt(line, road, side, line.Distances[i], wanted + EdgeGap + swing) - EdgeGap - swing
                : 0;
            return Math.Max(CentreLine.Tolerance / 4, room);
        }

        // The smoother has one tolerance for both sides, so a first fit shows to which side each point wants to move.
        var leeway = curvature.Select((_, i) => (Left: Leeway(i, 1), Right: Leeway(i, -1))).ToArray();
        var loose = CentreLine.Smooth(line.Points, i => Math.Max(leeway[i].Left, leeway[i].Right));
        bool MovesLeft(int i) => line.DirectionAt(line.Distances[i]).Cross(loose[i] - line.Points[i]) > 0;
        return CentreLine.Smooth(line.Points, i => MovesLeft(i) ? leeway[i].Left : leeway[i].Right);
    }
}
