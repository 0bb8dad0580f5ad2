namespace RtPlanner.Tests.Promises;

/// <summary>One possible future of a road user. Its poses are <see cref="Step"/> apart from time 0; a single one stays.</summary>
internal sealed record Future(int Id, ObstacleKind Kind, double Length, double Width, Pose[] Poses)
{
    public const double Step = 0.25;

    public double Probability { get; init; } = 1;

    public ObstacleType Type { get; init; }

    public bool HasPriority { get; init; }

    /// <summary>The planner is told of it from the first time until the second. Seconds.</summary>
    public (double From, double Until) Known { get; init; } = (0, double.PositiveInfinity);

    /// <summary>How fast the standard deviation along its heading grows with the time ahead. m/s.</summary>
    public double Uncertainty { get; init; }

    /// <summary>What a sensor adds to every one of its positions. Metres.</summary>
    public (double X, double Y) Error { get; init; }

    public bool IsPerson => Type is ObstacleType.Pedestrian or ObstacleType.Cyclist;

    /// <summary>A future that is withdrawn at some time is one that does not come true.</summary>
    public bool IsReal => double.IsInfinity(Known.Until);

    /// <summary>Whether the manual lets the planner leave it out: it has at most half of the accepted risk.</summary>
    public bool IsUnlikely(in PlannerConfig config) => Probability <= (1 - config.FreeProbability) / 2;

    public OrientedBox At(double time)
    {
        int before = Math.Min((int)(time / Step), Poses.Length - 1), after = Math.Min(before + 1, Poses.Length - 1);
        var pose = Poses[before].Towards(Poses[after], (time / Step) - before);
        return new OrientedBox(new Pose(pose.X + Error.X, pose.Y + Error.Y, pose.Heading), Length, Width);
    }

    /// <summary>The speed between the two poses around a time.</summary>
    public double SpeedAt(double time)
    {
        int before = (int)(time / Step);
        return before + 1 < Poses.Length ? Poses[before].DistanceTo(Poses[before + 1]) / Step : 0;
    }

    public bool Stands(double from, double until) => SpeedAt(from) == 0 && At(from).Centre.DistanceTo(At(until).Centre) < 1e-6;

    /// <summary>The standard deviations of its position, along its heading and across it, so far ahead. Metres.</summary>
    public (double Along, double Across) DeviationAfter(double seconds) =>
        (Uncertainty * Math.Max(0, seconds), Uncertainty * Math.Max(0, seconds) / 4);
}
