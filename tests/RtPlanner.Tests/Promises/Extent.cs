namespace RtPlanner.Tests.Promises;

/// <summary>Where another road user is against the road at one time, and how it moves.</summary>
/// <param name="Rear">The least station of its corners. Metres.</param>
/// <param name="Front">The greatest.</param>
/// <param name="Right">The least offset of its corners. Metres.</param>
/// <param name="Left">The greatest.</param>
/// <param name="Slant">Its heading less that of the road. Radians.</param>
/// <param name="Speed">Along its heading. m/s.</param>
internal readonly record struct Extent(double Rear, double Front, double Right, double Left, double Slant, double Speed)
{
    /// <summary>Less overlap than this may be steered round at the last moment. Metres.</summary>
    private const double ClearOverlap = 0.6;

    public double Station => (Rear + Front) / 2;

    public double Offset => (Right + Left) / 2;

    public double SpeedAlong => Speed * Math.Cos(Slant);

    public static Extent Of(Future future, double time, Road road, double near)
    {
        var box = future.At(time);
        near = road.Locate(box.Centre, near).Station;
        var (rear, front, right, left) = (double.MaxValue, double.MinValue, double.MaxValue, double.MinValue);
        for (int corner = 0; corner < 4; corner++)
        {
            var (station, offset, _) = road.Locate(box.Corner(corner), near);
            (rear, front) = (Math.Min(rear, station), Math.Max(front, station));
            (right, left) = (Math.Min(right, offset), Math.Max(left, offset));
        }

        return new Extent(rear, front, right, left, box.Centre.Heading - road.At(near, 0).Heading, future.SpeedAt(time));
    }

    /// <summary>How far it reaches into the strip that the ego sweeps at its offset; negative beside it. Metres.</summary>
    public double OverlapWith(Moment ego) =>
        Math.Min(Left - (ego.Position.Offset - (ego.Body.Width / 2)), ego.Position.Offset + (ego.Body.Width / 2) - Right);

    public bool IsInLineWith(Moment ego) => OverlapWith(ego) > ClearOverlap;
}
