namespace RtPlanner.Rig;

/// <summary>The extremes of a drive, each of means over half a second. m/s² and m/s³.</summary>
internal sealed record Comfort(double Acceleration, double Braking, double LateralAcceleration, double Jerk)
{
    private const double Window = 0.5;

    /// <summary>By the limits of the nuPlan benchmark.</summary>
    public bool Comfortable => Acceleration <= 2.40 && Braking <= 4.05 && LateralAcceleration <= 4.89 && Jerk <= 4.13;

    public static Comfort Of(IReadOnlyList<DrivenState> states, double step, Chassis chassis)
    {
        int span = Math.Max(1, (int)Math.Round(Window / step));
        double[] Change(double[] values) => [.. values.Zip(values.Skip(span), (from, to) => (to - from) / (span * step))];
        static double Most(IEnumerable<double> values) => values.Append(0).Max() + 0.0;

        double[] acceleration = Change([.. states.Select(state => state.Speed)]);
        double[] lateral = [.. states.Select(state => state.Speed * state.Speed * chassis.CurvatureOf(state.Steering))];
        var lateralMeans =
            Enumerable.Range(0, Math.Max(0, lateral.Length - span + 1)).Select(i => lateral.Skip(i).Take(span).Average());
        return new Comfort(
            Most(acceleration), Most(acceleration.Select(value => -value)),
            Most(lateralMeans.Select(Math.Abs)), Most(Change(acceleration).Select(Math.Abs)));
    }
}
