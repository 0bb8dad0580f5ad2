namespace RtPlanner;

// The two transition graphs.
public readonly partial struct Partition
{
    /// <summary>Whether the closures of two cells meet at one time. A cell is adjacent to itself while it is not empty.</summary>
    public Error Adjacent(int first, int second, double time, out bool adjacent)
    {
        var error = default(Error);
        adjacent = CheckLoaded(ref error) && CheckPair(first, second, ref error) && CheckTime(new Place("time"), time, ref error)
            && Graph.Space.At(time) is var moment && Graph.Adjacent(first, second, ref moment);
        return error;
    }

    /// <summary>
    /// The edges of the discrete graph from a cell at a sample: the cells that are adjacent to it then, itself included,
    /// and are not empty at the next sample.
    /// </summary>
    public Error Successors(int cell, int sample, Span<int> cells, out Listing listing)
    {
        var error = default(Error);
        listing = default;
        if (CheckLoaded(ref error) && CheckCell(new Place("cell"), cell, ref error)
            && error.Within(new Place(""), "sample", sample, 0, Graph.Space.Steps - 1))
        {
            var list = Graph.StartList(cells);
            Graph.ListAdjacent(cell, Graph.Space.AtSample(sample), ref list, existingAt: Graph.Space.AtSample(sample + 1));
            listing = list.Listing;
        }

        return error;
    }

    /// <summary>The vertices of the continuous graph: every cell that is not empty at some time, however briefly.</summary>
    public Error Cells(Span<int> cells, out Listing listing)
    {
        var error = default(Error);
        listing = default;
        if (CheckLoaded(ref error))
        {
            var list = Graph.StartList(cells);
            for (int step = 0; step < Graph.Space.Steps; step++)
            {
                Graph.ListAll(Stretch.Whole(step), ref list);
            }

            listing = list.Listing;
        }

        return error;
    }

    /// <summary>
    /// The edges of the continuous graph from a cell: every cell that is adjacent to it at some time, itself included.
    /// </summary>
    public Error Neighbours(int cell, Span<int> cells, out Listing listing)
    {
        var error = default(Error);
        listing = default;
        if (CheckLoaded(ref error) && CheckCell(new Place("cell"), cell, ref error))
        {
            var list = Graph.StartList(cells);
            for (int step = 0; step < Graph.Space.Steps; step++)
            {
                Graph.ListAdjacent(cell, Stretch.Whole(step), ref list);
            }

            listing = list.Listing;
        }

        return error;
    }

    /// <summary>
    /// The validity set Adj: all times at which two cells are adjacent, in rising order. At most one window per interval.
    /// </summary>
    public Error ValiditySet(int first, int second, Span<TimeWindow> windows, out Listing listing)
    {
        var error = default(Error);
        listing = CheckLoaded(ref error) && CheckPair(first, second, ref error)
            ? Validity.Windows(ref Graph, first, second, windows) : default;
        return error;
    }

    /// <summary>
    /// The time margin of a path in the discrete graph, given as its cell at samples 0, 1, and so on. It is a whole number
    /// of steps: 0 for a transition that is no longer possible one sample after it is taken.
    /// </summary>
    public Error DiscreteMargin(ReadOnlySpan<int> path, out TimeMargin margin)
    {
        var (error, found) = (default(Error), default(TimeMargin));
        margin = CheckLoaded(ref error) && CheckPath(path, ref error)
            && error.Fits("path", path.Length, "steps + 1", Graph.Space.Steps + 1)
            && Validity.DiscreteMargin(ref Graph, path, ref found, ref error) ? found : default;
        return error;
    }

    /// <summary>The time margin of a path in the continuous graph, which goes from path[i] to path[i + 1] at times[i].</summary>
    public Error ContinuousMargin(ReadOnlySpan<int> path, ReadOnlySpan<double> times, out TimeMargin margin)
    {
        var (error, found) = (default(Error), default(TimeMargin));
        margin = CheckLoaded(ref error) && CheckPath(path, ref error) && CheckTimes(times, path.Length - 1, ref error)
            && Validity.ContinuousMargin(ref Graph, path, times, ref found, ref error) ? found : default;
        return error;
    }
}
