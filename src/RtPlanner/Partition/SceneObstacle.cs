namespace RtPlanner;

/// <summary>A rectangle in the Frenet frame, already grown by the ego's size. Its centres are given beside it.</summary>
/// <param name="Id">The caller's name for it.</param>
/// <param name="HalfLength">Along its heading. Metres.</param>
/// <param name="HalfWidth">Across its heading. Metres.</param>
/// <param name="Heading">Against the road, positive to the left. Radians.</param>
public readonly record struct SceneObstacle(int Id, double HalfLength, double HalfWidth, double Heading);

/// <summary>
/// Space-time in the Frenet frame, for an ego that is a point: a road, and rectangles that move straight between samples.
/// </summary>
public ref struct Traffic
{
    /// <summary>The time between samples, τ. Seconds.</summary>
    public double Step;

    /// <summary>The number of intervals, P.</summary>
    public int Steps;

    /// <summary>At least two stations, in rising order of s.</summary>
    public ReadOnlySpan<RoadStation> Road;

    /// <summary>The obstacles.</summary>
    public ReadOnlySpan<SceneObstacle> Obstacles;

    /// <summary>The centres at samples 0 to P of the first obstacle, then those of the second, and so on.</summary>
    public ReadOnlySpan<FrenetPoint> Centres;

    internal readonly ReadOnlySpan<FrenetPoint> CentresOf(int obstacle) => Centres.Slice(obstacle * (Steps + 1), Steps + 1);

    /// <summary>
    /// How far from s = 0 to cut the road into trapezes, so that its ends are well clear of every obstacle. Metres.
    /// </summary>
    internal readonly double RoadExtent()
    {
        double farthest = 0, largest = 0;
        foreach (var centre in Centres)
        {
            farthest = Math.Abs(centre.S) > farthest ? Math.Abs(centre.S) : farthest;
        }

        foreach (var obstacle in Obstacles)
        {
            largest = Math.Max(largest, obstacle.HalfLength + obstacle.HalfWidth);
        }

        return Math.Max(Trapezes.LeastReach, 2 * (farthest + largest));
    }
}
