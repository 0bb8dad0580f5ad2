namespace RtPlanner;

/// <summary>
/// Free space-time cut into convex cells, and the transition graphs between them, as Altché and de La Fortelle define
/// them. A cell is a number that stands for one signature, at all times, until the next <see cref="Load"/>. Cells are built
/// when a question first brings them up. Times are seconds from the first sample.
/// </summary>
/// <remarks>This is a handle; all state is in its workspace. One thread uses a partition at a time.</remarks>
public readonly partial struct Partition
{
    private readonly Block<State> _state;

    private Partition(Workspace memory, Block<State> state) => (Memory, _state) = (memory, state);

    /// <summary>
    /// The road's trapezes, in rising order of s. The outer ones end at least 10 km from s = 0, clear of all obstacles.
    /// </summary>
    public ReadOnlySpan<Trapeze> Trapezes => _state.Length > 0 ? Graph.Space.Road.All : default;

    /// <summary>The most cells that the pool has held since creation.</summary>
    public int PeakCells => _state.Length > 0 ? Graph.Pool.Peak : 0;

    internal Workspace Memory { get; }

    internal ref CellGraph Graph => ref _state[0].Graph;

    /// <summary>The size of the workspace that a configuration needs, in bytes.</summary>
    public static Error MemorySize(in PartitionConfig config, out long size)
    {
        var (error, arena) = (default(Error), default(Arena));
        size = 0;
        if (CheckConfig(config, ref error))
        {
            arena.Take<State>(1);
            _ = new State(ref arena, config);
            size = arena.Size;
        }

        return error;
    }

    /// <summary>
    /// Creates a partition in <paramref name="memory"/>. It allocates nothing, and there is nothing to destroy.
    /// </summary>
    public static Error Create(in PartitionConfig config, Workspace memory, out Partition partition)
    {
        partition = default;
        var error = MemorySize(config, out long size);
        if (!error.Failed && memory.Holds(size, ref error))
        {
            var arena = new Arena(memory, size);
            var state = arena.Take<State>(1);
            state[0] = new State(ref arena, config);
            partition = new Partition(memory, state);
        }

        return error;
    }

    /// <summary>Copies the traffic that later calls are about, and empties the pool. On an error nothing has changed.</summary>
    public Error Load(in Traffic traffic)
    {
        var error = default(Error);
        if (CheckCreated(ref error) && _state[0].Config is var config
            && traffic.Check(config.MaxSteps, config.MaxObstacles, config.MaxStations, ref error))
        {
            Graph.Space.Load(traffic);
            Graph.Pool.Clear();
        }

        return error;
    }

    /// <summary>Algorithm 1: the cells at one time. At the samples these are the vertices of the discrete graph.</summary>
    public Error CellsAt(double time, Span<int> cells, out Listing listing)
    {
        var error = default(Error);
        listing = default;
        if (CheckLoaded(ref error) && CheckTime(new Place("time"), time, ref error))
        {
            var list = Graph.StartList(cells);
            Graph.ListAll(Graph.Space.At(time), ref list);
            listing = list.Listing;
        }

        return error;
    }

    /// <summary>
    /// The cells that hold a point: one; none in an obstacle or off the road; several within a micrometre of a border.
    /// </summary>
    public Error Locate(FrenetPoint point, double time, Span<int> cells, out Listing listing)
    {
        var error = default(Error);
        listing = default;
        if (CheckLoaded(ref error) && CheckPoint(point, ref error) && CheckTime(new Place("time"), time, ref error))
        {
            var list = Graph.StartList(cells);
            Graph.ListTouching(new LpBounds(point.S, point.S, point.R, point.R), Graph.Space.At(time), ref list);
            listing = list.Listing;
        }

        return error;
    }

    /// <summary>The cell with a signature, which may be empty at all times; −1 if it is new and the pool is full.</summary>
    public Error CellOf(int trapeze, ReadOnlySpan<Side> sides, out int cell)
    {
        var error = default(Error);
        cell = -1;
        if (CheckLoaded(ref error) && CheckSignature(trapeze, sides, ref error))
        {
            var list = Graph.StartList(new Span<int>(ref cell));
            Graph.ListSignature(trapeze, sides, ref list);
        }

        return error;
    }

    /// <summary>A cell's signature: the index of its trapeze, and its side of each obstacle, in the traffic's order.</summary>
    public Error SignatureOf(int cell, out int trapeze, Span<Side> sides)
    {
        var error = default(Error);
        trapeze = 0;
        if (CheckLoaded(ref error) && CheckCell(new Place("cell"), cell, ref error) && CheckRoomForSides(sides.Length, ref error))
        {
            trapeze = Graph.Pool.TrapezeOf(cell);
            for (int n = 0; n < Graph.Space.Obstacles; n++)
            {
                sides[n] = Graph.Pool.SidesOf(cell)[n];
            }
        }

        return error;
    }

    /// <summary>
    /// A cell's corners at one time, anticlockwise: at most four and three per obstacle, and none while it is empty.
    /// </summary>
    public Error Polygon(int cell, double time, Span<FrenetPoint> corners, out Listing listing)
    {
        var error = default(Error);
        listing = default;
        if (CheckLoaded(ref error) && CheckCell(new Place("cell"), cell, ref error)
            && CheckTime(new Place("time"), time, ref error))
        {
            var all = PolygonWithin(cell, time, Graph.Space.Road.Bounds);
            listing = all.Length <= corners.Length
                ? new Listing(all.Length, ListingOutcome.Complete)
                : new Listing(corners.Length, ListingOutcome.BufferFull);
            all[..listing.Count].CopyTo(corners);
        }

        return error;
    }

    /// <summary>The corners of the part of a cell that lies within some bounds. Valid until the next call.</summary>
    internal ReadOnlySpan<FrenetPoint> PolygonWithin(int cell, double time, LpBounds within)
    {
        var (moment, bounds) = (Graph.Space.At(time), Trapezes[Graph.Pool.TrapezeOf(cell)].Bounds.Intersect(within));
        return bounds.MinX < bounds.MaxX && bounds.MinY < bounds.MaxY && Graph.Exists(cell, ref moment)
            ? _state[0].Outline.Trace(bounds, Graph.Rows(cell, moment))
            : default;
    }

    private struct State(ref Arena arena, in PartitionConfig config)
    {
        public readonly PartitionConfig Config = config;
        public readonly CellOutline Outline = new(ref arena, config.MaxObstacles);
        public CellGraph Graph = new(ref arena, config);
    }
}
