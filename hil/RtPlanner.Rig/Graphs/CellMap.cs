namespace RtPlanner.Rig;

/// <summary>A <see cref="RtPlanner.Partition"/> in memory of its own, whose answers come as arrays.</summary>
internal sealed class CellMap
{
    private readonly Side[] _sides;
    private readonly int[] _cells;
    private readonly TimeWindow[] _windows;
    private int _obstacles;

    public CellMap(PartitionConfig config)
    {
        Require(Partition.MemorySize(config, out long size));
        Require(Partition.Create(config, Workspace.Allocate(size), out var partition));
        Partition = partition;
        (_sides, _cells, _windows) = (new Side[config.MaxObstacles], new int[config.MaxCells], new TimeWindow[config.MaxSteps]);
    }

    public Partition Partition { get; }

    /// <summary>Whether a list since the last load lacks cells, because the pool was full.</summary>
    public bool Overflowed { get; private set; }

    public Error Load(in Traffic traffic)
    {
        (_obstacles, Overflowed) = (traffic.Obstacles.Length, false);
        return Partition.Load(traffic);
    }

    /// <summary>The vertices of the continuous graph, or null if there are more than <paramref name="most"/>.</summary>
    public int[]? Cells(int most) =>
        Take(Partition.Cells(_cells.AsSpan(0, most), out var listing), _cells, listing) is var cells
        && listing.Outcome == ListingOutcome.Complete ? cells : null;

    public int[] CellsAt(double time) => Take(Partition.CellsAt(time, _cells, out var listing), _cells, listing);

    public int[] Locate(FrenetPoint point, double time) =>
        Take(Partition.Locate(point, time, _cells, out var listing), _cells, listing);

    public int[] Neighbours(int cell) => Take(Partition.Neighbours(cell, _cells, out var listing), _cells, listing);

    /// <summary>
    /// The cells that reach into some bounds at one time, or null if there are more than <paramref name="most"/>.
    /// </summary>
    public int[]? CellsAt(double time, LpBounds within, int most)
    {
        var list = Partition.Graph.StartList(_cells.AsSpan(0, most));
        Partition.Graph.ListTouching(within, Partition.Graph.Space.At(time), ref list);
        return list.HasRoom ? _cells[..list.Listing.Count] : null;
    }

    /// <summary>
    /// The neighbours that a cell touches, in some interval, within the bounds that are given for that interval.
    /// </summary>
    public int[] Neighbours(int cell, IEnumerable<LpBounds> within)
    {
        var list = Partition.Graph.StartList(_cells);
        foreach (var (step, bounds) in within.Index())
        {
            Partition.Graph.ListAdjacent(cell, Stretch.Whole(step), ref list, within: bounds);
        }

        return Take(default, _cells, list.Listing);
    }

    public TimeWindow[] ValiditySet(int first, int second) =>
        Take(Partition.ValiditySet(first, second, _windows, out var listing), _windows, listing);

    /// <summary>The cell's trapeze, and its letter for each obstacle.</summary>
    public (int Trapeze, string Letters) SignatureOf(int cell)
    {
        Require(Partition.SignatureOf(cell, out int trapeze, _sides));
        return (trapeze, string.Concat(_sides.Take(_obstacles).Select(side => Signature.Letters[(int)side])));
    }

    /// <summary>The part of a cell that lies within some bounds; no corners if there is none.</summary>
    public FrenetPoint[] Polygon(int cell, double time, in LpBounds within) =>
        Partition.PolygonWithin(cell, time, within).ToArray();

    private static void Require(in Error error)
    {
        if (error.Failed)
        {
            throw new InvalidOperationException(error.ToString());
        }
    }

    private T[] Take<T>(in Error error, T[] buffer, Listing listing)
    {
        Require(error);
        Overflowed |= listing.Outcome == ListingOutcome.PoolFull;
        return buffer[..listing.Count];
    }
}
