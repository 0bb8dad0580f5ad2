namespace RtPlanner.Rig;

/// <summary>Translates a CommonRoad goal into the planner's ranges along a path, which all lie inside the true ones.</summary>
internal static class GoalRanges
{
    /// <summary>Each range gives up this share at each end, for tracking error, but no more than the margins below.</summary>
    private const double MarginShare = 0.1;

    /// <summary>Metres along and across the path, m/s, radians.</summary>
    private const double DistanceMargin = 1, OffsetMargin = 0.2, SpeedMargin = 0.2, HeadingMargin = 0.02;

    /// <summary>The area is cut across the path this finely, or into this many slices if it is long. Metres.</summary>
    private const double FinestSlice = 0.1;
    private const int MostSlices = 600;

    /// <summary>Room across the path beyond this is worth no loss of length. Metres.</summary>
    private const double AmpleWidth = 1.5;

    /// <summary>
    /// Null if the goal has a place, and the road beside the path does not pass through it after <paramref name="start"/>.
    /// </summary>
    public static Goal? Of(GoalState goal, double step, Polyline line, IReadOnlyList<PathPoint> path, double start)
    {
        var ranges = new Goal { Parts = GoalParts.Time, From = goal.Steps.Low * step, Until = goal.Steps.High * step };
        if (goal.Speed is { } speed)
        {
            var inner = Inner(speed, SpeedMargin);
            ranges.Parts |= GoalParts.Speed;
            (ranges.MinSpeed, ranges.MaxSpeed) = (speed.Low <= 0 ? 0 : inner.Low, Math.Max(0, inner.High));
        }

        if (goal.Heading is { Width: < Math.Tau } heading)
        {
            ranges.Parts |= GoalParts.Heading;
            (ranges.MinHeading, ranges.MaxHeading) = Inner(heading, HeadingMargin);
        }

        if (goal.Areas.Count == 0)
        {
            return ranges;
        }

        if (LargestBox(Slices(goal, line, path, start)) is not var (along, across))
        {
            return null;
        }

        ranges.Parts |= GoalParts.Place;
        (ranges.MinDistance, ranges.MaxDistance) = Inner(along, DistanceMargin);
        (ranges.MinOffset, ranges.MaxOffset) = Inner(across, OffsetMargin);
        return ranges;
    }

    private static Interval Inner(Interval range, double most)
    {
        double margin = Math.Min(most, MarginShare * range.Width);
        return new Interval(range.Low + margin, range.High - margin);
    }

    /// <summary>For distances along the path, the offsets that are in the goal and on the road.</summary>
    private static List<(double Along, Interval? Across)> Slices(
        GoalState goal, Polyline line, IReadOnlyList<PathPoint> path, double start)
    {
        bool Near(int i) => goal.Areas.Any(
            area => area.Bounds.Grown(Math.Max(path[i].Left, path[i].Right) + CentreLine.Spacing).Contains(line.Points[i]));
        var near = Enumerable.Range(0, path.Count).Where(i => line.Distances[i] >= start - Car.Length && Near(i)).ToList();
        if (near.Count == 0)
        {
            return [];
        }

        double from = line.Distances[near[0]], to = line.Distances[near[^1]];
        return
        [
            .. from along in Polyline.Stations(@from, to, Math.Max(FinestSlice, (to - @from) / MostSlices))
               let point = path[line.SegmentAt(along)]
               select (along, Slice(goal, line.At(along), line.DirectionAt(along).Left, new Interval(-point.Right, point.Left))),
        ];
    }

    /// <summary>Of the stretches in which a normal is in the goal, the one nearest to the path.</summary>
    private static Interval? Slice(GoalState goal, Vec origin, Vec normal, Interval road)
    {
        var stretches =
            from area in goal.Areas
            from ends in area.Crossings(origin, normal).Order().Chunk(2)
            let stretch = new Interval(Math.Max(road.Low, ends[0]), Math.Min(road.High, ends[^1]))
            where stretch.Width > 0
            orderby stretch.Low
            select stretch;
        var joined = new List<Interval>();
        foreach (var stretch in stretches)
        {
            if (joined is [.., var last] && stretch.Low <= last.High + 1e-3)
            {
                joined[^1] = last with { High = Math.Max(last.High, stretch.High) };
            }
            else
            {
                joined.Add(stretch);
            }
        }

        return joined.Count == 0 ? null : joined.MinBy(stretch => Math.Abs(Math.Clamp(0, stretch.Low, stretch.High)));
    }

    private static (Interval Along, Interval Across)? LargestBox(List<(double Along, Interval? Across)> slices)
    {
        (Interval, Interval)? best = null;
        double bestWorth = 0;
        for (int first = 0; first < slices.Count; first++)
        {
            var shared = new Interval(double.NegativeInfinity, double.PositiveInfinity);
            for (int last = first; last < slices.Count && slices[last].Across is { } across && shared.Width > 0; last++)
            {
                shared = new Interval(Math.Max(shared.Low, across.Low), Math.Min(shared.High, across.High));
                var along = new Interval(slices[first].Along, slices[last].Along);
                double worth = along.Width * Math.Min(shared.Width, AmpleWidth + (MarginShare * (shared.Width - AmpleWidth)));
                if (worth > bestWorth)
                {
                    (best, bestWorth) = ((along, shared), worth);
                }
            }
        }

        return best;
    }
}
