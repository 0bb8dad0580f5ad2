namespace RtPlanner;

/// <summary>
/// Holds the plain ways of braking, along the ego's offset or the path, against the obstacles' boxes. That takes a small part of
/// the work of making and validating one, and tells which are worth it.
/// </summary>
internal static class BrakingScreen
{
    /// <summary>A way that gets no deeper than this into any box may well touch nothing, since boxes are loose. Metres.</summary>
    private const double MostDepth = 1;

    /// <summary>Each interval is looked at so many times.</summary>
    private const int Looks = 2;

    /// <summary>Writes the indices of the most promising ways, the best first, and returns how many.</summary>
    public static int Choose(in Frame frame, Span<int> ways, ref Budget budget)
    {
        Span<double> depths = stackalloc double[ways.Length];
        int count = 0;
        for (int index = 0; index < Braking.Ways; index++)
        {
            var way = Braking.Way(index);
            if (way.Line is not (BrakingLine.Offset or BrakingLine.Path) || way.Swerve != 0
                || !budget.Afford(frame.Grid.Steps * (3 + frame.Users.Count) / 5))
            {
                continue;
            }

            double depth = DepthOf(way, frame);
            int place = count;
            for (; place > 0 && depth < depths[place - 1]; place--)
            {
                if (place < ways.Length)
                {
                    (ways[place], depths[place]) = (ways[place - 1], depths[place - 1]);
                }
            }

            if (place < ways.Length && depth < MostDepth)
            {
                (ways[place], depths[place], count) = (index, depth, Min(count + 1, ways.Length));
            }
        }

        return count;
    }

    /// <summary>How far a way gets into a box or beyond the road's end; negative by what it keeps clear of them. Metres.</summary>
    private static double DepthOf(in BrakingWay way, in Frame frame)
    {
        var stop = new StopProfile(way.Share * frame.Config.MaxBraking, frame.Config.MaxJerk);
        var (station, speed, acceleration, depth) = (0.0, frame.Ego.Speed, frame.Ego.Acceleration, double.MinValue);
        Span<FrenetPoint> places = stackalloc FrenetPoint[Looks];
        for (int p = 0; p < frame.Grid.Steps && depth < MostDepth; p++)
        {
            double step = frame.Grid.Duration(p) / Looks;
            for (int look = 0; look < Looks; look++)
            {
                var next = stop.Next(speed, acceleration, step);
                station += StopProfile.Run(speed, acceleration, next.Speed, next.Acceleration, step);
                (speed, acceleration) = next;

                // Steering to the path takes some way, as well as some time.
                double time = frame.Grid.Times[p] + ((look + 1) * step);
                double share = way.Line == BrakingLine.Path
                    ? Min(Min(time / Braking.SwerveTime, station / (2 * SingleTrack.SettlingDistance)), 1)
                    : 0;
                places[look] = new FrenetPoint(station, (1 - Line.SmoothStep(share)) * frame.Road.Ego.Offset);
            }

            depth = Max(depth, DepthIn(p, places, frame));
        }

        return Max(depth, station - frame.Road.EndStation);
    }

    private static double DepthIn(int interval, ReadOnlySpan<FrenetPoint> places, in Frame frame)
    {
        var users = frame.Users.All;
        double depth = double.MinValue;
        for (int o = 0; o < users.Length; o++)
        {
            var boxes = frame.Users.BoxesOf(o, cautious: false);
            if ((users[o].Present >> interval & 1) == 0
                || Min(boxes[interval].Rear, boxes[interval + 1].Rear) > places[^1].S + 1)
            {
                continue;
            }

            for (int look = 0; look < places.Length; look++)
            {
                var (box, (s, r)) = (boxes[interval].Toward(boxes[interval + 1], (look + 1.0) / Looks), places[look]);
                depth = Max(depth, Min(Min(s - box.Rear, box.Front - s), Min(r - box.Right, box.Left - r)));
            }
        }

        return depth;
    }
}
