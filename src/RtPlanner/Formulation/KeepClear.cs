namespace RtPlanner;

/// <summary>Finds the stretches to keep clear that a plan would come to rest in. The next try stops before them.</summary>
internal static class KeepClear
{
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

            double enters = road.StationAt(road.Bounds.NodeOf(lines[i].Distance) - config.Body.Front);
            double leaves = road.StationAt(road.Bounds.NodeOf(lines[i].EndDistance) + config.Body.Rear);
            for (int k = 1; k < motion.Length && enters >= frame.ComfortableStop && !shut[i]; k++)
            {
                double time = frame.Ego.Time + (k * config.OutputStep), speed = motion[k].Speed, station = motion[k].Station;

                // A plan that is slowing down as it ends comes to rest where that braking does.
                bool rests = speed < config.CreepSpeed && speed <= motion[k - 1].Speed;
                if (k == motion.Length - 1 && motion[k].Acceleration < 0 && !rests)
                {
                    (rests, station) = (true, station - (speed * speed / (2 * motion[k].Acceleration)));
                }

                shut[i] = rests && station > enters && station < leaves && time >= lines[i].From && time <= lines[i].Until;
                isNew |= shut[i];
            }
        }

        return isNew;
    }
}
