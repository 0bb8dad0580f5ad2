namespace RtPlanner;

/// <summary>Says what holds up an ego that is at rest, and that its trajectory does not get going.</summary>
internal static class Blockages
{
    /// <param name="frame">The cycle's.</param>
    /// <param name="situation">The cycle's.</param>
    /// <param name="best">The answer.</param>
    /// <param name="leftRoad">Whether a plan of this cycle failed because the body left the road.</param>
    public static (Blockage Kind, int Id) Find(in Frame frame, in Situation situation, in Judged best, bool leftRoad)
    {
        ref readonly var config = ref frame.Config;
        double length = best.Candidate.Length();
        bool movesOff = length >= Standstill.PullAwayDistance / (best.Candidate.States[^1].Speed > config.CreepSpeed ? 2 : 1);
        bool staysPut = frame.Ego.Speed <= Relaxation.AlmostAtRest && !movesOff;
        if (!staysPut || !frame.IsOnPath || frame.Goal.Stays || (best.Goal == GoalStatus.Planned && frame.Goal.IsStop))
        {
            return default;
        }

        // The nearest thing ahead that is in the way when the horizon ends.
        double sight = (2 * Standstill.PullAwayDistance) + Buffers.PullOutGap(config);
        (double Station, Blockage Kind, int Id) nearest = (sight, leftRoad ? Blockage.Corner : Blockage.None, 0);
        for (int i = 0; i < frame.Users.Count; i++)
        {
            double station = FirstInTheWay(frame, i);
            nearest = station < nearest.Station ? (station, Blockage.Obstacle, frame.Users.All[i].Id) : nearest;
        }

        foreach (ref readonly var line in situation.StopLines)
        {
            double station = line.Distance - frame.Path.EgoDistance - config.Body.Front;
            bool holds = line.From <= frame.Ego.Time + frame.Grid.Horizon && line.Until > frame.Ego.Time;
            bool isKept =
                line.Kind == StopLineKind.KeepClear
                    ? station is >= 0 and < Standstill.PullAwayDistance
                    : station > -config.MostOvershoot;
            nearest = holds && isKept && station < nearest.Station ? (station, Blockage.StopLine, line.Id) : nearest;
        }

        if (frame.Road.Bounds.RoadEnds && frame.Road.EndStation < nearest.Station)
        {
            bool isPathEnd = frame.Road.Bounds.End >= frame.Road.Bounds.NodeOf(frame.Path.Length) - config.Body.Front - 1;
            return (isPathEnd ? Blockage.RoadEnd : Blockage.Corner, 0);
        }

        return (nearest.Kind, nearest.Id);
    }

    /// <summary>
    /// The least station at which an obstacle is on the ego's line or the path, in the second half of the horizon.
    /// </summary>
    private static double FirstInTheWay(in Frame frame, int obstacle)
    {
        ref readonly var user = ref frame.Users.All[obstacle];
        double least = double.PositiveInfinity;
        for (int p = frame.Grid.Steps / 2; p < frame.Grid.Steps && !user.Follows; p++)
        {
            if ((user.CautiousPresent >> p & 1) != 0)
            {
                var box = frame.Users.BoxesOf(obstacle, cautious: true)[p].Grown(0, user.Room);
                bool isInTheWay = (box.Covers(frame.Road.Ego.Offset) || box.Covers(0)) && box.Front > 0;
                least = isInTheWay ? Min(least, box.Rear) : least;
            }
        }

        return least;
    }
}
