namespace RtPlanner;

/// <summary>
/// The sample times of a cycle. They stay fixed on the ego's clock and only the first interval shrinks, while long ones
/// are halved as they draw near, so that what is left of the last plan is a plan on this grid too. A goal's time window ends on a
/// sample.
/// </summary>
internal struct TimeGrid(ref Arena arena, int steps, int shortSteps, double step)
{
    /// <summary>
    /// Costs are discounted with this time constant. Otherwise a plan would put off arriving for ever. Seconds.
    /// </summary>
    public const double DiscountTime = 5;

    private readonly Block<double> _times = arena.Take<double>(steps + 1);
    private readonly Block<double> _weights = arena.Take<double>(steps + 1);
    private double? _anchor;

    public readonly int Steps => steps;

    /// <summary>From now; the first is 0. Seconds.</summary>
    public readonly ReadOnlySpan<double> Times => _times.Span;

    /// <summary>What a cost per second counts for over the interval that ends at each sample. Seconds.</summary>
    public readonly ReadOnlySpan<double> Weights => _weights.Span;

    public readonly double Horizon => _times[steps];

    public readonly double Duration(int interval) => _times[interval + 1] - _times[interval];

    /// <summary>The time of a control point, of which an interval has three and the next one's first.</summary>
    public readonly double TimeOfPoint(int point) => Line.At(Times, point / 3.0);

    public void Update(double now, in Goal goal)
    {
        double anchor = goal.Has(GoalParts.Time) && goal.Until - now < 1e6 ? goal.Until : _anchor ?? now;
        _anchor = anchor;
        double half = step / 2, halves = Math.Ceiling(((now - anchor) / half) + PlannerConfig.LeastFirstShare);
        for (int p = 1; p <= steps; p++)
        {
            // Short intervals go on for one more where that is needed to reach a sample of the long ones.
            _times[p] = anchor - now + (halves * half);
            halves += p < shortSteps || halves % 2 != 0 ? 1 : 2;
            double x = (_times[p] + _times[p - 1]) / (2 * DiscountTime);
            _weights[p] = Duration(p - 1) / (1 + (x * (1 + (x / 2 * (1 + (x / 3))))));
        }
    }
}
