namespace RtPlanner;

/// <summary>
/// The last cycle in the frame of the search, where s is the station from the ego's rear axle. Valid until the next cycle.
/// </summary>
internal readonly ref struct CycleView
{
    private readonly ref readonly Cycle _cycle;

    public CycleView(ref readonly Cycle cycle) => _cycle = ref cycle;

    /// <summary>False if the ego was off its path or the budget ended early; there are then no boxes and no road.</summary>
    public bool HasBoxes => _cycle.HasBoxes;

    /// <summary>The samples, from the cycle's time. Seconds.</summary>
    public ReadOnlySpan<double> Times => _cycle.Frame.Grid.Times;

    /// <summary>The room for the rear axle.</summary>
    public ReadOnlySpan<RoadStation> Road => _cycle.Attempt.Search.Road;

    /// <summary>Where an obstacle, by its index in the situation, rules the rear axle out at a sample; empty if nowhere.</summary>
    public Box BoxAt(int obstacle, int sample) =>
        _cycle.Frame.Obstacles.Find(obstacle) is >= 0 and var chosen
            ? _cycle.Frame.Obstacles.At(chosen, sample, uncertain: true, _cycle.Frame.Road)
            : Box.Empty;

    /// <summary>One of the planner's alternatives, at the samples.</summary>
    public ReadOnlySpan<FrenetPoint> PathOf(int alternative) => _cycle.Reasons.PathOf(alternative);

    /// <summary>The comfortable and lawful speed at a station. m/s.</summary>
    public double CapAt(double station) => _cycle.Frame.Caps.Cap(_cycle.Frame.Road, station, comfortable: true);

    public WorldPoint ToWorld(FrenetPoint point) =>
        _cycle.Frame.Road.Reference.At(_cycle.Frame.Road.NodeAt(point.S)).ToWorld(0, point.R);
}
