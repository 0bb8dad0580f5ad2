namespace RtPlanner;

/// <summary>How an obstacle's box moves between the first and the last sample at which it is present.</summary>
internal readonly struct Passage
{
    /// <summary>Below this speed a vehicle only creeps. m/s.</summary>
    public const double CrawlSpeed = 0.3;

    /// <summary>
    /// A pedestrian crosses from this lateral speed on. What is faster along the road than the second is overtaken. m/s.
    /// </summary>
    public const double CrossingSpeed = 0.25, RunningSpeed = 2.2;

    /// <summary>
    /// What moves less than this in all stands, and what is slower along the road does not go the ego's way. Metres, m/s.
    /// </summary>
    public const double Still = 0.5, WalkingSpeed = 1;

    /// <param name="boxes">At those samples.</param>
    /// <param name="times">Of those samples.</param>
    /// <param name="standsBelow">The mean speed under which it counts as standing. m/s.</param>
    public Passage(ReadOnlySpan<Box> boxes, ReadOnlySpan<double> times, double standsBelow)
    {
        var moved = boxes[^1] - boxes[0];
        double along = (moved.Rear + moved.Front) / 2, across = (moved.Right + moved.Left) / 2;
        int soon = Min(2, boxes.Length - 1);
        (First, Last, IsHereNow) = (boxes[0], boxes[^1], times[0] == 0);
        MeanSpeed = along / (times[^1] - times[0]);
        StartSpeed = (boxes[soon].Rear - boxes[0].Rear) / (times[soon] - times[0]);
        EndSpeed = (boxes[^1].Rear - boxes[^2].Rear) / (times[^1] - times[^2]);
        LateralSpeed = across / (times[^1] - times[0]);
        EndLateralSpeed = (boxes[^1].Middle - boxes[^2].Middle) / (times[^1] - times[^2]);
        IsStill = Math.Abs(along) + Math.Abs(across) < Still;
        Stands = IsStill || Max(Math.Abs(MeanSpeed) + Math.Abs(LateralSpeed), Math.Abs(EndSpeed) / 2) < standsBelow;
        Advances = !IsStill && along > Math.Abs(across);
    }

    public Box First { get; }

    public Box Last { get; }

    public bool IsHereNow { get; }

    /// <summary>Along the road: on average, at the start and at the end. m/s.</summary>
    public double MeanSpeed { get; }

    public double StartSpeed { get; }

    public double EndSpeed { get; }

    /// <summary>On average, positive to the left. m/s.</summary>
    public double LateralSpeed { get; }

    public double EndLateralSpeed { get; }

    /// <summary>Whether it is predicted to stay where it is.</summary>
    public bool IsStill { get; }

    /// <summary>Whether it is still, or moves no more than the noise in a measured speed accounts for.</summary>
    public bool Stands { get; }

    public bool Crosses => Math.Abs(LateralSpeed) > Max(Math.Abs(MeanSpeed) / 2, CrossingSpeed);

    /// <summary>Whether it moves along the road in the ego's direction, however slowly.</summary>
    public bool Advances { get; }

    public bool GoesOurWay => Advances && MeanSpeed > WalkingSpeed;
}
