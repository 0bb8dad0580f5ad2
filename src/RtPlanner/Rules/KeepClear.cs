namespace RtPlanner;

/// <summary>
/// The ego does not come to rest in a stretch to keep clear. One that a plan would rest in is a stop line for the next try.
/// </summary>
internal static class KeepClear
{
    public const string Name = "keeping a stretch clear";

    /// <summary>
    /// A plan gets the ego going if by this time, in seconds, it has this share of the speed that it could have.
    /// </summary>
    public const double PullAwayTime = 3, PullAwayShare = 0.22;

    /// <summary>
    /// Shuts each such stretch that the ego can still stop before comfortably. Returns whether there was a new one.
    /// </summary>
    public static bool ShutWhereItRests(
        ReadOnlySpan<MotionSample> motion, in Frame frame, ReadOnlySpan<StopLine> lines, Span<bool> shut)
    {
        ref readonly var road = ref frame.Road;
        ref readonly var config = ref frame.Config;
        bool isNew = false;
        for (int i = 0; i < lines.Length; i++)
        {
            if (lines[i].Kind != StopLineKind.KeepClear || shut[i])
            {
                continue;
            }

            double enters = road.StationWithFrontAt(lines[i].Distance, config.Body);
            double leaves = road.StationAt(road.Bounds.NodeOf(lines[i].EndDistance) + config.Body.Rear);
            if (enters < frame.ComfortableStop)
            {
                continue;
            }

            enters = Max(enters, Passage.Still);
            for (int k = 1; k < motion.Length && !shut[i]; k++)
            {
                double time = frame.Ego.Time + (k * config.OutputStep), speed = motion[k].Speed, station = motion[k].Station;
                shut[i] = station > enters && station < leaves && time >= lines[i].From && time <= lines[i].Until
                    && Dawdles(motion[k], speed <= motion[k - 1].Speed, k * config.OutputStep, frame);
            }

            double end = frame.Ego.Time + frame.Grid.Horizon;
            shut[i] |= end >= lines[i].From && end <= lines[i].Until && NextStop(motion[^1], frame, lines) is var stop
                && stop > enters && stop < leaves;
            isNew |= shut[i];
        }

        return isNew;
    }

    public static void Check(ref Evidence evidence, ref Findings findings)
    {
        var states = evidence.Body.States;
        int rest = evidence.Given.StopLines.IsEmpty ? -1 : evidence.LastRest(Start.RestSpeed);
        foreach (ref readonly var line in rest >= 0 ? evidence.Given.StopLines : default)
        {
            double time = states[rest].Time, half = (evidence.Config.Length / 2) - Passage.Still;
            if (line.Kind == StopLineKind.KeepClear && time >= line.From && time <= line.Until
                && evidence.PlaceAt(rest).Distance is var centre && centre + half > line.Distance
                && centre - half < line.EndDistance)
            {
                double ahead = line.Distance - evidence.Path.EgoDistance - evidence.Config.Body.Front;
                bool couldStop = ahead > evidence.ComfortableStop + Passage.Still;
                findings.Add(RuleKinds.KeepClear, Level.NoComfort, couldStop ? Excuse.None : Excuse.TooLate);
            }
        }
    }

    /// <summary>Whether a plan creeps for another reason than a corner. That blocks a junction just as standing does.</summary>
    private static bool Dawdles(in MotionSample sample, bool slows, double time, in Frame frame)
    {
        double brisk = PullAwayShare * frame.Config.ComfortAcceleration;
        bool pullsAway = !slows && sample.Speed * sample.Speed >= 2 * brisk * sample.Station;
        if (pullsAway || sample.Speed >= frame.Config.CreepSpeed)
        {
            return false;
        }

        // The problem took its target speeds along the warm start.
        double expected = frame.WarmStart.Station(Min((int)Line.IndexOf(frame.Grid.Times, time), frame.Grid.Steps));
        double target = Min(frame.Caps.Target(frame.Road, sample.Station), frame.Caps.Target(frame.Road, expected));
        return sample.Speed < Max(target / 3, Passage.CrawlSpeed);
    }

    /// <summary>The station of the first thing beyond a plan's end that the ego will have to stop for, or infinity.</summary>
    private static double NextStop(in MotionSample last, in Frame frame, ReadOnlySpan<StopLine> lines)
    {
        double stop = double.PositiveInfinity, end = frame.Ego.Time + frame.Grid.Horizon;
        foreach (ref readonly var user in frame.Users.All)
        {
            var box = user.Passage.Last;
            bool stands = user.Present != 0 && user.LastSample == frame.Grid.Steps && !user.MayBePassed
                && Math.Abs(user.Passage.EndSpeed) < frame.Config.CreepSpeed && (user.Passage.Stands || user.Passage.Advances);
            bool isInTheWay = box.Covers(last.Offset) && box.Covers(0) && box.Rear > last.Station;
            stop = stands && isInTheWay ? Min(stop, box.Rear - frame.Config.FollowingDistance) : stop;
        }

        foreach (ref readonly var line in lines)
        {
            double station = frame.Road.StationWithFrontAt(line.Distance, frame.Config.Body);
            bool holds = line.Kind == StopLineKind.Closed && line.From <= end && line.Until >= end;
            stop = holds && station > last.Station ? Min(stop, station) : stop;
        }

        return stop;
    }
}
