using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// Tests one side against a node's trajectory and reachable set, four intervals at a time. If a control point violates the side
/// by e, taking that side adds at least (e/give)² to the cost, which is called its price. The give is how easily the point moves:
/// √2 times the row's length in the metric of the cost.
/// </summary>
internal readonly struct SideScan(ref Arena arena, in ProblemSize size)
{
    private const ulong LaneMask = (1 << Kernels.Lanes) - 1;

    /// <summary>Marks a side whose gives are not yet worked out.</summary>
    private const int Unknown = -1;

    // Arrays by slot: the gives along s and along r, then for each side its own, if it is at an angle, and its buffer's.
    private readonly Block<double> _gives = arena.Take<double>(2 * (1 + size.Sides) * ControlGrid.StrideFor(size.Model.Points));
    private readonly Block<int> _giveStarts = arena.Take<int>(size.Sides);

    /// <summary>
    /// The intervals in which a side holds in the whole of the boxes, with its buffer, and those in which it holds nowhere.
    /// </summary>
    public static (ulong Sure, ulong Beyond) AgainstReachable(in Corridor corridor, int number, ulong intervals)
    {
        var grid = corridor.Model.Grid;
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        ref double offsets = ref First(corridor.Outlines.Offsets(number));
        var (far, near) = (Corners(corridor, side.NormalS, side.NormalR), Corners(corridor, -side.NormalS, -side.NormalR));
        ref double boxes = ref First(corridor.Reachable.Boxes);
        Vector256<double> inwardS = Vector256.Create(-side.NormalS), inwardR = Vector256.Create(-side.NormalR);
        ulong unsure = 0, beyond = 0;
        for (ulong rest = intervals; rest != 0;)
        {
            int p = TakeLanes(ref rest);
            Vector256<double> least = default, most = default, last = default;
            for (int inner = 0; inner <= grid.Degree; inner++)
            {
                int slot = grid.Slot(p, inner);
                var offset = Load(ref offsets, slot);
                least = Vector256.MaxNative(
                    least, Shortfall(offset, inwardS, Load(ref boxes, far.S + slot), inwardR, Load(ref boxes, far.R + slot)));
                last = Shortfall(offset, inwardS, Load(ref boxes, near.S + slot), inwardR, Load(ref boxes, near.R + slot));
                most = Vector256.MaxNative(most, last);
            }

            most = corridor.PaysBuffer(side)
                ? Vector256.MaxNative(most, WithBuffer(last, side, Load(ref First(corridor.Reachable.TopSpeeds), p + 1))) : most;
            unsure |= Above(most, RowSet.Tolerance) << p;
            beyond |= Above(least, ReachableSet.Tolerance) << p;
        }

        if (side.EndHeadway > 0)
        {
            double nearest = corridor.Reachable.Boxes[near.S + grid.Steps];
            unsure |= EndShortfall(corridor, number, nearest, corridor.Reachable.TopSpeeds[grid.Steps]) > 0
                ? 1UL << (grid.Steps - 1) : 0;
        }

        return (intervals & ~unsure, intervals & beyond);
    }

    /// <summary>Takes the next four intervals off a mask, from its first. Returns that one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TakeLanes(ref ulong intervals)
    {
        int p = BitOperations.TrailingZeroCount(intervals);
        intervals &= ~(LaneMask << p);
        return p;
    }

    /// <summary>All ones in the lanes whose intervals, from p on, are in a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> LanesOf(ulong intervals, int p) =>
        Vector256.Equals(Vector256.Create(intervals >> p) & Vector256.Create(1UL, 2, 4, 8), Vector256.Create(1UL, 2, 4, 8))
            .AsDouble();

    public void Start(in Corridor root)
    {
        ref readonly var model = ref root.Model;
        var stiffness = model.Table.Stiffness;
        for (int slot = 0; slot < model.Grid.Points; slot++)
        {
            _gives[slot] = Math.Sqrt(1 / stiffness[model.Position(Axis.S, slot)]);
            _gives[model.Grid.Stride + slot] = Math.Sqrt(1 / stiffness[model.Position(Axis.R, slot)]);
        }

        _giveStarts.First(root.Outlines.SideCount).Fill(Unknown);
    }

    /// <summary>
    /// The intervals in which the trajectory is on a side at no cost, and those in which the side can be dropped, because it is
    /// unreachable or its price is above the square of <paramref name="room"/>.
    /// </summary>
    public (ulong Held, ulong Hopeless) Test(in Corridor corridor, int number, ulong intervals, double room)
    {
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var grid = corridor.Model.Grid;
        ref double gives = ref Gives(corridor, number), offsets = ref First(corridor.Outlines.Offsets(number));
        ref double s = ref First(corridor.Qp.Outputs), r = ref Unsafe.Add(ref s, corridor.Model.Position(Axis.R, 0));
        var far = Corners(corridor, side.NormalS, side.NormalR);
        ref double farS = ref Unsafe.Add(ref First(corridor.Reachable.Boxes), far.S);
        ref double farR = ref Unsafe.Add(ref farS, far.R - far.S);
        Vector256<double> inwardS = Vector256.Create(-side.NormalS), inwardR = Vector256.Create(-side.NormalR);
        Vector256<double> spare = Vector256.Create(-room);

        // The samples that bound the intervals, and then each row of inner points.
        int first = BitOperations.TrailingZeroCount(intervals), end = BitOperations.Log2(intervals) + 1;
        ulong broken = 0, hopeless = 0;
        for (int inner = 0; inner < grid.Degree; inner++)
        {
            ulong isShort = 0, isHopeless = 0;
            for (int p = first, slot = grid.Slot(p, inner), stop = inner == 0 ? end + 1 : end; p < stop;
                p += Kernels.Lanes, slot += Kernels.Lanes)
            {
                var offset = Load(ref offsets, slot);
                var shortfall = Shortfall(offset, inwardS, Load(ref s, slot), inwardR, Load(ref r, slot));
                var least = Shortfall(offset, inwardS, Load(ref farS, slot), inwardR, Load(ref farR, slot));
                isShort |= Above(shortfall, ReachableSet.Tolerance) << p;
                var unaffordable = Vector256.FusedMultiplyAdd(spare, Load(ref gives, slot), shortfall);
                isHopeless |= Above(Vector256.MaxNative(least, unaffordable), ReachableSet.Tolerance) << p;
            }

            broken |= inner == 0 ? isShort | (isShort >> 1) : isShort;
            hopeless |= inner == 0 ? isHopeless | (isHopeless >> 1) : isHopeless;
        }

        if (corridor.PaysBuffer(side))
        {
            ref double speeds = ref Unsafe.Add(ref s, corridor.Model.Speed(Axis.S, 0));
            ref double bufferGives = ref BufferGives(grid, number);
            for (int p = first + 1; p <= end; p += Kernels.Lanes)
            {
                var shortfall = WithBuffer(
                    Shortfall(Load(ref offsets, p), inwardS, Load(ref s, p), inwardR, Load(ref r, p)), side, Load(ref speeds, p));
                broken |= Above(shortfall, ReachableSet.Tolerance) << (p - 1);
                hopeless |= Above(
                    Vector256.FusedMultiplyAdd(spare, Load(ref bufferGives, p), shortfall), ReachableSet.Tolerance) << (p - 1);
            }
        }

        if (side.EndHeadway > 0 && end == grid.Steps && EndPrice(corridor, number) is > 0 and var price)
        {
            broken |= 1UL << (end - 1);
            hopeless |= price > room * room ? 1UL << (end - 1) : 0;
        }

        return (intervals & ~broken, intervals & hopeless);
    }

    /// <summary>
    /// A side's prices in four intervals from p on, and for each which of its points, 0 to the degree, sets the price.
    /// </summary>
    public Vector256<double> Prices(in Corridor corridor, int number, int p, out Vector256<double> costliest)
    {
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var grid = corridor.Model.Grid;
        double endPrice = side.EndHeadway > 0 && p + Kernels.Lanes >= grid.Steps ? EndPrice(corridor, number) : 0;
        ref double gives = ref Gives(corridor, number), offsets = ref First(corridor.Outlines.Offsets(number));
        ref double s = ref First(corridor.Qp.Outputs), r = ref Unsafe.Add(ref s, corridor.Model.Position(Axis.R, 0));
        Vector256<double> inwardS = Vector256.Create(-side.NormalS), inwardR = Vector256.Create(-side.NormalR);
        Vector256<double> most = default, shortfall = default, place = default;
        for (int inner = 0; inner <= grid.Degree; inner++)
        {
            int slot = grid.Slot(p, inner);
            shortfall = Shortfall(Load(ref offsets, slot), inwardS, Load(ref s, slot), inwardR, Load(ref r, slot));
            var here = Stretch(shortfall, Load(ref gives, slot));
            place = Vector256.MaxNative(place, Vector256.GreaterThan(here, most) & Vector256.Create((double)inner));
            most = Vector256.MaxNative(most, here);
        }

        if (corridor.PaysBuffer(side))
        {
            shortfall = WithBuffer(shortfall, side, Load(ref s, corridor.Model.Speed(Axis.S, p + 1)));
            most = Vector256.MaxNative(most, Stretch(shortfall, Load(ref BufferGives(grid, number), p + 1)));
        }

        costliest = place;
        return Vector256.MaxNative(most * most, LanesOf(1UL << (grid.Steps - 1), p) & Vector256.Create(endPrice));
    }

    private static double EndShortfall(in Corridor corridor, int number, double s, double speed)
    {
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        return (side.EndHeadway * speed) - side.EndAllowance - corridor.Outlines.Plane(number, corridor.Model.Steps).Depth(s, 0);
    }

    private static double EndPrice(in Corridor corridor, int number)
    {
        var row = corridor.RowOf(new Decision(Claim.CanBrake, number, corridor.Model.Steps - 1));
        double shortfall = row.Violation(corridor.Qp.Outputs), give = Give(corridor, row);
        return shortfall > ReachableSet.Tolerance ? shortfall * shortfall / (give * give) : 0;
    }

    private static double Give(in Corridor corridor, in Row row) =>
        Math.Sqrt(2 * double.MaxNative(corridor.Model.Table.Inner(row, row) + row.Softness, OutputTable.LeastEntry));

    /// <summary>Where in the boxes the corners start that lie farthest along a normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int S, int R) Corners(in Corridor corridor, double normalS, double normalR) =>
        (corridor.Reachable.FarthestAt(Axis.S, normalS), corridor.Reachable.FarthestAt(Axis.R, normalR));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Shortfall(
        Vector256<double> offset, Vector256<double> inwardS, Vector256<double> s, Vector256<double> inwardR,
        Vector256<double> r) =>
        Vector256.FusedMultiplyAdd(inwardS, s, Vector256.FusedMultiplyAdd(inwardR, r, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> WithBuffer(Vector256<double> shortfall, in OutlineSide side, Vector256<double> speed) =>
        Vector256.FusedMultiplyAdd(Vector256.Create(side.Headway), speed, shortfall + Vector256.Create(side.Buffer));

    /// <summary>The square root of the price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Stretch(Vector256<double> shortfall, Vector256<double> give) =>
        Vector256.GreaterThan(shortfall, Vector256.Create(ReachableSet.Tolerance)) & (shortfall / give);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Above(Vector256<double> lanes, double tolerance) =>
        Vector256.GreaterThan(lanes, Vector256.Create(tolerance)).ExtractMostSignificantBits();

    // Every array that is loaded from has room for a vector at its last slot; the lanes past a mask's intervals are ignored.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double bySlot, int slot) => Vector256.LoadUnsafe(ref bySlot, (uint)slot);

    private static ref double First(ReadOnlySpan<double> values) => ref MemoryMarshal.GetReference(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Gives(in Corridor corridor, int number) =>
        ref _gives[_giveStarts[number] is var start and not Unknown ? start : WorkOutGives(corridor, number)];

    private ref double BufferGives(in ControlGrid grid, int number) => ref _gives[((2 * number) + 3) * grid.Stride];

    /// <summary>Most sides are never tested, so each is prepared when it first is.</summary>
    private int WorkOutGives(in Corridor corridor, int number)
    {
        var grid = corridor.Model.Grid;
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        int start = side.NormalR == 0 ? 0 : side.NormalS == 0 ? grid.Stride : ((2 * number) + 2) * grid.Stride;
        for (int slot = 0; start > grid.Stride && slot < grid.Points; slot++)
        {
            _gives[start + slot] =
                Give(corridor, new Row(slot, side.NormalS, corridor.Model.Position(Axis.R, slot), side.NormalR, 0));
        }

        for (int p = 0; corridor.PaysBuffer(side) && p < grid.Steps; p++)
        {
            Unsafe.Add(ref BufferGives(grid, number), p + 1) =
                Give(corridor, corridor.RowOf(new Decision(Claim.Buffered, number, p)));
        }

        return _giveStarts[number] = start;
    }
}
