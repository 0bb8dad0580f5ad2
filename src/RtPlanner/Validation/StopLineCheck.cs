namespace RtPlanner;

/// <summary>
/// Holds the middle of the front bumper against the stop lines. A front that is before a line when its window opens must stay
/// there until it closes. One that is already a little over it, and is at rest or stopping, must finish its stop and stay.
/// </summary>
internal static class StopLineCheck
{
    public static LineBreach Run(
        in BodySweep sweep, in Polyline path, ReadOnlySpan<StopLine> lines, in History history, in PlannerConfig config,
        Span<double> fronts, ref Budget budget)
    {
        var worst = default(LineBreach);
        if (lines.IsEmpty)
        {
            return worst;
        }

        fronts = fronts[..sweep.Steps.Length];
        for (int k = 0, segment = path.EgoSegment; k < fronts.Length; k++)
        {
            fronts[k] = PathPlace.Of(sweep.Steps[k].Box.Corner(1, 0), path, ref segment).Distance;
        }

        for (int i = 0; i < lines.Length; i++)
        {
            var breach = history.Releases(i) ? default : Judge(sweep, fronts, lines[i], config) with { Line = i };
            worst = breach.Conduct > worst.Conduct ? breach : worst;
        }

        budget.Spend((3 * fronts.Length / 2) + (4 * lines.Length));
        return worst;
    }

    private static LineBreach Judge(in BodySweep sweep, ReadOnlySpan<double> fronts, in StopLine line, in PlannerConfig config)
    {
        double from = Max(line.From - sweep.Start, 0), until = Min(line.Until - sweep.Start, sweep.Duration);
        if (line.Kind == StopLineKind.KeepClear || from > until || line.Until - sweep.Start < Seconds.Instant)
        {
            return default;
        }

        double first = Line.At(fronts, from / sweep.Spacing) - line.Distance;
        double last = Line.At(fronts, until / sweep.Spacing) - line.Distance;
        double allowed = 0;
        if (first > Tolerances.StopLine)
        {
            ref readonly var ego = ref sweep.States[0];
            if (from > Seconds.Instant || !IsStopping(ego, config.MostOvershoot - first, config))
            {
                return default;
            }

            double stop = ego.Speed * (config.Step + (ego.Speed / (2 * config.ComfortBraking)));
            allowed = Min(first + stop, config.MostOvershoot) + Tolerances.RollOn;
        }

        if (last <= allowed + Tolerances.StopLine)
        {
            return default;
        }

        ref readonly var end = ref sweep.States[(int)((until + Seconds.Instant) / sweep.Spacing)];
        bool staysNear = IsStopping(end, config.MostOvershoot + Tolerances.StopLine - last, config);
        return new LineBreach(staysNear ? LineConduct.Overshot : LineConduct.Run, 0, last - allowed);
    }

    /// <summary>Whether a state is as good as at rest, or comes to rest within a distance if it brakes on as it does.</summary>
    private static bool IsStopping(in VehicleState state, double room, in PlannerConfig config) =>
        room >= 0 && (state.Speed <= config.CreepSpeed || state.Speed * state.Speed <= -2 * state.Acceleration * room);
}
