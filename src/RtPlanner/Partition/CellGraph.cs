namespace RtPlanner;

/// <summary>
/// The paper's cells and their adjacency, worked out when asked for. A cell <i>exists</i> while a point is left after each
/// of its edges has moved inwards by the tolerance. Two cells are <i>adjacent</i> while both exist and share a point after
/// each edge has moved outwards by it.
/// </summary>
internal struct CellGraph
{
    public SpaceTime Space;
    public CellPool Pool;

    private const double Tolerance = Gate.Tolerance;

    private readonly Block<Branch> _branches;
    private readonly Block<ulong> _sides, _listed;

    /// <summary>The piece that is being split, shrunk; and the same piece, widened and cut by whatever it has to touch.</summary>
    private MovingRegion _inside, _contact;

    /// <summary>A finished cell.</summary>
    private MovingRegion _whole;

    public CellGraph(ref Arena arena, in PartitionConfig config)
    {
        int rows = SpaceTime.RowsPerTrapeze + (SpaceTime.RowsPerObstacle * config.MaxObstacles);
        Space = new SpaceTime(ref arena, config);
        Pool = new CellPool(ref arena, config.MaxCells, config.MaxObstacles);
        _inside = new MovingRegion(ref arena, rows);
        _whole = new MovingRegion(ref arena, rows);
        _contact = new MovingRegion(ref arena, 2 * (rows + Target.BoundRows));
        _branches = arena.Take<Branch>(config.MaxObstacles + 1);
        _sides = arena.Take<ulong>(Signature.WordsFor(config.MaxObstacles));
        _listed = arena.Take<ulong>(BitSet.WordsFor(config.MaxCells));
    }

    public readonly CellList StartList(Span<int> buffer) => new(buffer, new BitSet(_listed.Span));

    /// <summary>Lists the cell with a given signature, whether or not it ever exists.</summary>
    public void ListSignature(int trapeze, scoped ReadOnlySpan<Side> sides, ref CellList list)
    {
        var signature = BlankSignature();
        for (int n = 0; n < sides.Length; n++)
        {
            signature[n] = sides[n];
        }

        list.Add(ref Pool, trapeze, signature);
    }

    /// <summary>Lists the cells that exist at some moment of a stretch.</summary>
    public void ListAll(Stretch stretch, ref CellList list)
    {
        for (int k = 0; k < Space.Road.Count && list.HasRoom; k++)
        {
            Split(k, stretch, mustTouch: false, ref list);
        }
    }

    /// <summary>Lists the cells that touch some bounds, which may be a single point.</summary>
    public void ListTouching(LpBounds bounds, Stretch moment, ref CellList list)
    {
        var target = new Target(bounds);
        for (int k = target.LastTrapeze(Space.Road); k >= target.FirstTrapeze(Space.Road) && list.HasRoom; k--)
        {
            Space.Begin(ref _contact, k, Tolerance);
            target.Cut(ref _contact);
            Split(k, moment, mustTouch: true, ref list);
        }
    }

    /// <summary>Lists the cells that are adjacent to one at some moment of a stretch, itself among them.</summary>
    /// <remarks>
    /// With <c>existingAt</c>, only those that also exist at that moment; with <c>within</c>, that touch it there.
    /// </remarks>
    public void ListAdjacent(int cell, Stretch stretch, ref CellList list, Stretch? existingAt = null, LpBounds? within = null)
    {
        if (!Exists(cell, ref stretch))
        {
            return;
        }

        var target = new Target(Space.Road[Pool.TrapezeOf(cell)].Bounds);
        for (int k = target.FirstTrapeze(Space.Road); k <= target.LastTrapeze(Space.Road) && list.HasRoom; k++)
        {
            BeginContact(k, cell, stretch.Step, within);
            _contact.DropIdleRows(0, stretch);
            Split(k, stretch, mustTouch: true, ref list, existingAt);
        }
    }

    /// <summary>Cuts a stretch down to the part in which a cell exists.</summary>
    public bool Exists(int cell, ref Stretch stretch) => Exists(Pool.TrapezeOf(cell), Pool.SidesOf(cell), ref stretch);

    /// <summary>Cuts a stretch down to the part in which two cells are adjacent; anywhere, or within some bounds.</summary>
    public bool Adjacent(int first, int second, ref Stretch stretch, LpBounds? within = null)
    {
        if (first == second && within is null)
        {
            return Exists(first, ref stretch);
        }

        // Both directions use the same order of operands, so that rounding cannot make the relation asymmetric.
        (first, second) = (Math.Min(first, second), Math.Max(first, second));
        BeginContact(Pool.TrapezeOf(second), first, stretch.Step, within);
        Space.Cut(ref _contact, Pool.SidesOf(second), stretch.Step, Tolerance);
        return _contact.Narrow(ref stretch) && Exists(first, ref stretch) && Exists(second, ref stretch);
    }

    /// <summary>The half-planes that cut a cell out of its trapeze's bounds at a moment. Valid until the next call.</summary>
    public ReadOnlySpan<HalfPlane> Rows(int cell, Stretch moment)
    {
        Space.Begin(ref _whole, Pool.TrapezeOf(cell), 0);
        Space.Cut(ref _whole, Pool.SidesOf(cell), moment.Step, 0);
        return _whole.RowsAt(moment.From);
    }

    private bool Exists(int trapeze, Signature sides, ref Stretch stretch)
    {
        Space.Begin(ref _whole, trapeze, -Tolerance);
        Space.Cut(ref _whole, sides, stretch.Step, -Tolerance);
        return _whole.Narrow(ref stretch);
    }

    private readonly Signature BlankSignature()
    {
        _sides.Span.Clear();
        return new Signature(_sides.Span);
    }

    /// <summary>Starts the contact as the part of a trapeze that touches a cell.</summary>
    private void BeginContact(int trapeze, int cell, int step, LpBounds? within)
    {
        Space.Begin(ref _contact, trapeze, Tolerance);
        if (within is { } bounds)
        {
            new Target(bounds).Cut(ref _contact);
        }

        if (Pool.TrapezeOf(cell) != trapeze)
        {
            ref readonly var own = ref Space.Road[Pool.TrapezeOf(cell)];
            new Target(own.Bounds).Cut(ref _contact, Tolerance);
            _contact.Add(own.RightEdge.Widened(Tolerance));
            _contact.Add(own.LeftEdge.Widened(Tolerance));
        }

        Space.Cut(ref _contact, Pool.SidesOf(cell), step, Tolerance);
    }

    /// <summary>
    /// Algorithm 1 on one trapeze: cut by each obstacle's four regions in turn, and keep the pieces that are not empty. It
    /// goes depth first, so that only finished cells enter the pool. With <paramref name="mustTouch"/> it also drops a piece
    /// that misses the contact, and with it every cell inside that piece.
    /// </summary>
    private void Split(int trapeze, Stretch stretch, bool mustTouch, ref CellList list, Stretch? existingAt = null)
    {
        Space.Begin(ref _inside, trapeze, -Tolerance);
        if (!Survives(ref stretch, mustTouch))
        {
            return;
        }

        var sides = BlankSignature();
        _branches[0] = new Branch(stretch, _inside.Count, _contact.Count);
        for (int n = 0; n >= 0 && list.HasRoom;)
        {
            ref var branch = ref _branches[n];
            if (n == Space.Obstacles)
            {
                if (existingAt is not { } moment || Exists(trapeze, sides, ref moment))
                {
                    list.Add(ref Pool, trapeze, sides);
                }

                n--;
            }
            else if (branch.NextSide > Side.Right)
            {
                n--;
            }
            else
            {
                sides[n] = branch.NextSide++;
                (stretch, _inside.Count, _contact.Count) = branch;
                Space.Cut(ref _inside, n, sides[n], stretch.Step, -Tolerance);
                if (mustTouch)
                {
                    Space.Cut(ref _contact, n, sides[n], stretch.Step, Tolerance);
                }

                if (Survives(ref stretch, mustTouch))
                {
                    _inside.DropIdleRows(branch.InsideRows, stretch);
                    _contact.DropIdleRows(branch.ContactRows, stretch);
                    _branches[++n] = new Branch(stretch, _inside.Count, _contact.Count);
                }
            }
        }
    }

    private readonly bool Survives(ref Stretch stretch, bool mustTouch) =>
        (!mustTouch || _contact.Narrow(ref stretch)) && _inside.Narrow(ref stretch);

    /// <summary>
    /// A piece that the obstacles so far leave: when it exists, its rows, and which side of the next obstacle to try.
    /// </summary>
    private record struct Branch(Stretch Stretch, int InsideRows, int ContactRows)
    {
        public Side NextSide;
    }

    /// <summary>The bounds of a point or a trapeze that cells are to touch.</summary>
    private readonly record struct Target(LpBounds Bounds)
    {
        public const int BoundRows = 4;

        public int FirstTrapeze(in Trapezes road) => road.IndexAt(Bounds.MinX - (2 * Tolerance));

        public int LastTrapeze(in Trapezes road) => road.IndexAt(Bounds.MaxX + (2 * Tolerance));

        public void Cut(ref MovingRegion region, double slack = 0)
        {
            region.Add(new HalfPlane(1, 0, Bounds.MinX - slack));
            region.Add(new HalfPlane(-1, 0, -Bounds.MaxX - slack));
            region.Add(new HalfPlane(0, 1, Bounds.MinY - slack));
            region.Add(new HalfPlane(0, -1, -Bounds.MaxY - slack));
        }
    }
}
