namespace RtPlanner;

/// <summary>Adjacency over time: validity sets, and the time margins that follow from them.</summary>
internal static class Validity
{
    /// <summary>Writes Adj(first, second) as separate windows in rising order. Each interval adds at most one.</summary>
    public static Listing Windows(ref CellGraph graph, int first, int second, Span<TimeWindow> windows)
    {
        int count = 0;
        for (int step = 0; step < graph.Space.Steps; step++)
        {
            var stretch = Stretch.Whole(step);
            if (!graph.Adjacent(first, second, ref stretch))
            {
                continue;
            }

            if (count == windows.Length)
            {
                return new Listing(count, ListingOutcome.BufferFull);
            }

            double from = graph.Space.Time(step, stretch.From);
            windows[count++] = new TimeWindow(from, Follow(ref graph, first, second, ref stretch));
            step = stretch.Step;
        }

        return new Listing(count, ListingOutcome.Complete);
    }

    /// <summary>V(π) = minᵢ sup { t − tᵢ : [tᵢ, t) ⊂ Adj(σᵢ, σᵢ₊₁) }. Fails if this is no path of the continuous graph.</summary>
    public static bool ContinuousMargin(
        ref CellGraph graph, ReadOnlySpan<int> path, ReadOnlySpan<double> times, ref TimeMargin margin, ref Error error)
    {
        margin = new TimeMargin(double.PositiveInfinity, 0, path[0], path[0]);
        for (int i = 0; i < times.Length; i++)
        {
            if (!OpenUntil(ref graph, path[i], path[i + 1], times[i], out double closes))
            {
                return NotAdjacent(path, i, times[i], ref error);
            }

            if (i + 1 < times.Length && OpenUntil(ref graph, path[i + 1], path[i + 1], times[i], out double ends)
                && ends < times[i + 1]
                && !SameMoment(ends, times[i + 1]))
            {
                return error.Fail(
                    ErrorCode.InvalidValue,
                    $"times[{i + 1}] is {times[i + 1]} s, but the cell path[{i + 1}] lasts only until {ends} s");
            }

            Tighten(ref margin, new TimeMargin(Math.Max(0, closes - times[i]), times[i], path[i], path[i + 1]));
        }

        return true;
    }

    /// <summary>
    /// The least, over the edges, of τ times the number of further samples in a row at which the edge's cells are adjacent.
    /// Fails if this is no path of the discrete graph.
    /// </summary>
    public static bool DiscreteMargin(ref CellGraph graph, ReadOnlySpan<int> path, ref TimeMargin margin, ref Error error)
    {
        margin = new TimeMargin(double.PositiveInfinity, 0, path[0], path[0]);
        double step = graph.Space.Step;
        for (int p = 0; p < path.Length; p++)
        {
            if (!AdjacentAtSample(ref graph, path[p], path[p], p))
            {
                return error.Fail(
                    ErrorCode.InvalidValue, $"path[{p}] is {path[p]}, but that cell does not exist at {p * step} s");
            }
        }

        for (int p = 0; p + 1 < path.Length; p++)
        {
            int shut = p;
            while (shut <= graph.Space.Steps && AdjacentAtSample(ref graph, path[p], path[p + 1], shut))
            {
                shut++;
            }

            if (shut == p)
            {
                return NotAdjacent(path, p, p * step, ref error);
            }

            double seconds = shut > graph.Space.Steps ? double.PositiveInfinity : (shut - 1 - p) * step;
            Tighten(ref margin, new TimeMargin(seconds, p * step, path[p], path[p + 1]));
        }

        return true;
    }

    public static bool AdjacentAtSample(ref CellGraph graph, int first, int second, int sample)
    {
        var moment = graph.Space.AtSample(sample);
        return graph.Adjacent(first, second, ref moment);
    }

    /// <summary>Whether two times differ by no more than the rounding of one event that was computed twice.</summary>
    private static bool SameMoment(double first, double second) => Math.Abs(first - second) <= Seidel.Tolerance;

    /// <summary>Of equal margins it keeps the last change of cell, as the paper's table does.</summary>
    private static void Tighten(ref TimeMargin margin, in TimeMargin other)
    {
        if (other.Seconds < margin.Seconds || (other.Seconds == margin.Seconds && other.From != other.To))
        {
            margin = other;
        }
    }

    /// <summary>False if the cells are not adjacent at <paramref name="time"/>.</summary>
    private static bool OpenUntil(ref CellGraph graph, int first, int second, double time, out double until)
    {
        var start = graph.Space.At(time);
        var stretch = start with { Until = 1 };
        bool open = graph.Adjacent(first, second, ref stretch) && SameMoment(graph.Space.Time(start.Step, stretch.From), time);
        until = open ? Follow(ref graph, first, second, ref stretch) : time;
        return open;
    }

    /// <summary>
    /// Moves a stretch of adjacency on to the last one that joins it without a break, and returns when that ends.
    /// </summary>
    private static double Follow(ref CellGraph graph, int first, int second, ref Stretch stretch)
    {
        while (stretch.Until == 1)
        {
            if (stretch.Step == graph.Space.Steps - 1)
            {
                return double.PositiveInfinity;
            }

            var next = Stretch.Whole(stretch.Step + 1);
            if (!graph.Adjacent(first, second, ref next) || !SameMoment(next.From, 0))
            {
                break;
            }

            stretch = next;
        }

        return graph.Space.Time(stretch.Step, stretch.Until);
    }

    private static bool NotAdjacent(ReadOnlySpan<int> path, int i, double time, ref Error error) => error.Fail(
        ErrorCode.InvalidValue, $"path[{i + 1}] is {path[i + 1]}, but must be adjacent to path[{i}] ({path[i]}) at {time} s");
}
