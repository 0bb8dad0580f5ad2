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
    public const ulong LaneMask = (1 << Kernels.Lanes) - 1;

    // Arrays by slot: the squared gives along s and along r and then, by sample, those of ṡ and the product of s and ṡ.
    private readonly Block<double> _gives = arena.Take<double>(4 * ControlGrid.StrideFor(size.Model.Points));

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
        var (isAligned, second, third) = (side.NormalS * side.NormalR == 0, grid.Slot(0, 1), grid.Slot(0, grid.Degree - 1));
        ulong unsure = 0, beyond = 0;
        for (ulong rest = intervals; rest != 0;)
        {
            int p = TakeLanes(ref rest);
            ref double offset = ref Unsafe.Add(ref offsets, p), box = ref Unsafe.Add(ref boxes, p);
            Vector256<double> least, most, last;
            if (isAligned)
            {
                // One axis tells all.
                ref double farthest = ref Unsafe.Add(ref box, side.NormalR == 0 ? far.S : far.R);
                ref double nearest = ref Unsafe.Add(ref box, side.NormalR == 0 ? near.S : near.R);
                least = Most(ref offset, inwardS + inwardR, ref farthest, second, third, out _);
                most = Most(ref offset, inwardS + inwardR, ref nearest, second, third, out last);
            }
            else
            {
                least = Most(
                    ref offset, inwardS, ref Unsafe.Add(ref box, far.S), inwardR, ref Unsafe.Add(ref box, far.R), second, third,
                    out _);
                most = Most(
                    ref offset, inwardS, ref Unsafe.Add(ref box, near.S), inwardR, ref Unsafe.Add(ref box, near.R), second, third,
                    out last);
            }

            most = corridor.PaysBuffer(side)
                ? Vector256.MaxNative(most, WithBuffer(last, side, Load(ref First(corridor.Reachable.TopSpeeds), p + 1))) : most;
            unsure |= Above(most, RowSet.Tolerance) << p;
            beyond |= Above(least, ReachableSet.Tolerance) << p;
        }

        if (side.EndHeadway != 0)
        {
            double nearest = corridor.Reachable.Boxes[near.S + grid.Steps];
            double speed = side.EndHeadway > 0 ? corridor.Reachable.TopSpeeds[grid.Steps] : 0;
            unsure |= EndShortfall(corridor, number, nearest, speed) > 0 ? 1UL << (grid.Steps - 1) : 0;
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
        int stride = model.Grid.Stride;
        var diagonal = model.Table.Diagonal;
        for (int slot = 0; slot < model.Grid.Points; slot++)
        {
            _gives[slot] = 2 * Max(diagonal[model.Position(Axis.S, slot)], OutputTable.LeastEntry);
            _gives[stride + slot] = 2 * Max(diagonal[model.Position(Axis.R, slot)], OutputTable.LeastEntry);
        }

        for (int p = 0; p <= model.Steps && root.HasBuffers; p++)
        {
            _gives[(2 * stride) + p] = 2 * diagonal[model.Speed(Axis.S, p)];
            _gives[(3 * stride) + p] = 2 * model.Table.Entry(model.Position(Axis.S, p), model.Speed(Axis.S, p));
        }
    }

    /// <summary>The intervals in which a trajectory is on a side at no cost, by at least <paramref name="spare"/> metres.</summary>
    /// <param name="corridor">The node.</param>
    /// <param name="outputs">The trajectory, laid out as the model's outputs. Only its positions and its ṡ are read.</param>
    /// <param name="number">The side.</param>
    /// <param name="intervals">Those to test.</param>
    /// <param name="spare">Metres.</param>
    public static ulong Holds(in Corridor corridor, ReadOnlySpan<double> outputs, int number, ulong intervals, double spare)
    {
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var grid = corridor.Model.Grid;
        ref double offsets = ref First(corridor.Outlines.Offsets(number)), s = ref First(outputs);
        ref double r = ref Unsafe.Add(ref s, corridor.Model.Position(Axis.R, 0));
        Vector256<double> inwardS = Vector256.Create(-side.NormalS), inwardR = Vector256.Create(-side.NormalR);
        var (isBuffered, second, third) = (corridor.PaysBuffer(side), grid.Slot(0, 1), grid.Slot(0, grid.Degree - 1));
        ulong broken = 0;
        for (ulong rest = intervals; rest != 0;)
        {
            int p = TakeLanes(ref rest);
            ref double offset = ref Unsafe.Add(ref offsets, p), along = ref Unsafe.Add(ref s, p), across = ref Unsafe.Add(ref r, p);
            var most = side.NormalS * side.NormalR == 0
                ? Most(ref offset, inwardS + inwardR, ref side.NormalR == 0 ? ref along : ref across, second, third, out var last)
                : Most(ref offset, inwardS, ref along, inwardR, ref across, second, third, out last);
            most = isBuffered ? Vector256.MaxNative(most, WithBuffer(last, side, Load(ref along, grid.Points + 1))) : most;
            broken |= Above(most, ReachableSet.Tolerance - spare) << p;
        }

        if (side.EndHeadway != 0 && intervals >> (grid.Steps - 1) != 0)
        {
            double shortfall = EndShortfall(corridor, number, outputs[grid.Steps], outputs[grid.Points + grid.Steps]);
            broken |= shortfall > ReachableSet.Tolerance - spare ? 1UL << (grid.Steps - 1) : 0;
        }

        return intervals & ~broken;
    }

    /// <summary>By how much a trajectory, laid out as the model's outputs, misses a side in four intervals from p on.</summary>
    public static Vector256<double> Shortfalls(in Corridor corridor, ReadOnlySpan<double> outputs, int number, int p)
    {
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var grid = corridor.Model.Grid;
        ref double offsets = ref First(corridor.Outlines.Offsets(number)), s = ref First(outputs);
        ref double r = ref Unsafe.Add(ref s, corridor.Model.Position(Axis.R, 0));
        var most = Most(
            ref Unsafe.Add(ref offsets, p), Vector256.Create(-side.NormalS), ref Unsafe.Add(ref s, p),
            Vector256.Create(-side.NormalR), ref Unsafe.Add(ref r, p), grid.Slot(0, 1), grid.Slot(0, grid.Degree - 1), out _);
        return Vector256.MaxNative(most, Vector256<double>.Zero);
    }

    /// <summary>
    /// The intervals in which the trajectory is on a side at no cost, and those in which the side can be dropped, because it is
    /// unreachable or its price is above <paramref name="room"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ulong Held, ulong Hopeless) Test(in Corridor corridor, int number, ulong intervals, double room)
    {
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        room = Min(room, RowSet.Unbounded);
        var (broken, hopeless) = side.NormalS * side.NormalR == 0 && !corridor.PaysBuffer(side)
            ? TestAligned(corridor, side, number, intervals, room)
            : TestAny(corridor, side, number, intervals, room);
        ulong last = 1UL << (corridor.Model.Steps - 1);
        if (side.EndHeadway != 0 && intervals >= last && EndPrice(corridor, number) is > 0 and var price)
        {
            (broken, hopeless) = (broken | last, hopeless | (price > room ? last : 0));
        }

        return (intervals & ~broken, intervals & hopeless);
    }

    /// <summary>The same tests as for any side, where one axis tells all and there is no buffer.</summary>
    private (ulong Broken, ulong Hopeless) TestAligned(
        in Corridor corridor, in OutlineSide side, int number, ulong intervals, double room)
    {
        var grid = corridor.Model.Grid;
        var (axis, normal) = side.NormalR == 0 ? (Axis.S, side.NormalS) : (Axis.R, side.NormalR);
        ref double offsets = ref First(corridor.Outlines.Offsets(number)), gives = ref _gives[(int)axis * grid.Stride];
        ref double places = ref Unsafe.Add(ref First(corridor.Qp.Outputs), corridor.Model.Position(axis, 0));
        ref double far = ref Unsafe.Add(ref First(corridor.Reachable.Boxes), corridor.Reachable.FarthestAt(axis, normal));
        Vector256<double> inward = Vector256.Create(-normal), rooms = Vector256.Create(room * (normal * normal));
        ulong broken = 0, hopeless = 0;
        for (ulong rest = intervals; rest != 0;)
        {
            int p = TakeLanes(ref rest);
            var missed = Miss(p, ref offsets, inward, ref places, ref far, rooms, ref gives, out var beyond);
            for (int slot = p + 1, end = p + grid.Points; slot < end; slot += grid.Steps)
            {
                // The intervals' ends, and then each row of inner points.
                var here = Miss(slot, ref offsets, inward, ref places, ref far, rooms, ref gives, out var more);
                (missed, beyond) = (Vector256.MaxNative(missed, here), Vector256.MaxNative(beyond, more));
            }

            broken |= Above(missed, 0) << p;
            hopeless |= Above(beyond, 0) << p;
        }

        return (broken, hopeless);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<double> Miss(
            int slot, ref double offsets, Vector256<double> inward, ref double places, ref double far, Vector256<double> rooms,
            ref double gives, out Vector256<double> beyond)
        {
            var offset = Load(ref offsets, slot) - Vector256.Create(ReachableSet.Tolerance);
            var shortfall = Vector256.FusedMultiplyAdd(inward, Load(ref places, slot), offset);
            beyond = Vector256.MaxNative(
                Vector256.FusedMultiplyAdd(inward, Load(ref far, slot), offset),
                (shortfall * Vector256.Abs(shortfall)) - (rooms * Load(ref gives, slot)));
            return shortfall;
        }
    }

    private (ulong Broken, ulong Hopeless) TestAny(
        in Corridor corridor, in OutlineSide side, int number, ulong intervals, double room)
    {
        var grid = corridor.Model.Grid;
        ref double giveS = ref _gives[0], giveR = ref _gives[grid.Stride], offsets = ref First(corridor.Outlines.Offsets(number));
        ref double s = ref First(corridor.Qp.Outputs), r = ref Unsafe.Add(ref s, corridor.Model.Position(Axis.R, 0));
        var far = Corners(corridor, side.NormalS, side.NormalR);
        ref double farS = ref Unsafe.Add(ref First(corridor.Reachable.Boxes), far.S);
        ref double farR = ref Unsafe.Add(ref farS, far.R - far.S);
        Vector256<double> inwardS = Vector256.Create(-side.NormalS), inwardR = Vector256.Create(-side.NormalR);
        Vector256<double> tolerance = Vector256.Create(ReachableSet.Tolerance), zero = default;
        var (shareS, shareR) = Shares(corridor, side);
        Vector256<double> roomS = Vector256.Create(room * shareS), roomR = Vector256.Create(room * shareR);
        ulong broken = 0, hopeless = 0;
        for (ulong rest = intervals; rest != 0;)
        {
            // These are positive where the side is missed, and where that is beyond reach or too expensive.
            int p = TakeLanes(ref rest);
            Vector256<double> missed = zero, beyond = zero, shortfall = zero;

            // The intervals' starts, then each row of inner points from the last, and then their ends.
            for (int slot = p, next = grid.Slot(p, grid.Degree - 1), left = grid.Degree; left >= 0; left--)
            {
                var offset = Load(ref offsets, slot) - tolerance;
                shortfall = Shortfall(offset, inwardS, Load(ref s, slot), inwardR, Load(ref r, slot));
                var least = Shortfall(offset, inwardS, Load(ref farS, slot), inwardR, Load(ref farR, slot));
                var affordable = Vector256.FusedMultiplyAdd(roomS, Load(ref giveS, slot), roomR * Load(ref giveR, slot));
                missed = Vector256.MaxNative(missed, shortfall);
                var excess = (shortfall * Vector256.Abs(shortfall)) - affordable;
                beyond = Vector256.MaxNative(beyond, Vector256.MaxNative(least, excess));
                (slot, next) = (next, next - grid.Steps);
            }

            if (corridor.PaysBuffer(side))
            {
                shortfall = WithBuffer(shortfall, side, Load(ref s, grid.Points + p + 1));
                missed = Vector256.MaxNative(missed, shortfall);
                beyond = Vector256.MaxNative(
                    beyond, (shortfall * Vector256.Abs(shortfall)) - (BufferGives(corridor, side, p) * room));
            }

            broken |= Above(missed, 0) << p;
            hopeless |= Above(beyond, 0) << p;
        }

        return (broken, hopeless);
    }

    /// <summary>
    /// A side's prices in four intervals from p on, and for each which of its points, 0 to the degree, sets the price.
    /// </summary>
    public Vector256<double> Prices(in Corridor corridor, int number, int p, out Vector256<double> costliest)
    {
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var grid = corridor.Model.Grid;
        double endPrice = side.EndHeadway != 0 && p + Kernels.Lanes >= grid.Steps ? EndPrice(corridor, number) : 0;
        ref double giveS = ref _gives[0], giveR = ref _gives[grid.Stride], offsets = ref First(corridor.Outlines.Offsets(number));
        ref double s = ref First(corridor.Qp.Outputs), r = ref Unsafe.Add(ref s, corridor.Model.Position(Axis.R, 0));
        Vector256<double> inwardS = Vector256.Create(-side.NormalS), inwardR = Vector256.Create(-side.NormalR);
        Vector256<double> most = default, shortfall = default, place = default;
        var (shareS, shareR) = Shares(corridor, side);
        for (int inner = 0; inner <= grid.Degree; inner++)
        {
            int slot = grid.Slot(p, inner);
            shortfall = Shortfall(Load(ref offsets, slot), inwardS, Load(ref s, slot), inwardR, Load(ref r, slot));
            var here = Price(shortfall, (Load(ref giveS, slot) * shareS) + (Load(ref giveR, slot) * shareR));
            place = Vector256.MaxNative(place, Vector256.GreaterThan(here, most) & Vector256.Create((double)inner));
            most = Vector256.MaxNative(most, here);
        }

        if (corridor.PaysBuffer(side))
        {
            shortfall = WithBuffer(shortfall, side, Load(ref s, corridor.Model.Speed(Axis.S, p + 1)));
            most = Vector256.MaxNative(most, Price(shortfall, BufferGives(corridor, side, p)));
        }

        costliest = place;
        return Vector256.MaxNative(most, LanesOf(1UL << (grid.Steps - 1), p) & Vector256.Create(endPrice));
    }

    /// <summary>
    /// What the squared gives along s and along r count for in that of a side. In a custom model the axes are coupled, and this
    /// gives an upper bound, which keeps the price a lower one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double S, double R) Shares(in Corridor corridor, in OutlineSide side)
    {
        double mixed = corridor.Model.Kind == ModelKind.Custom ? Math.Abs(side.NormalS * side.NormalR) : 0;
        return ((side.NormalS * side.NormalS) + mixed, (side.NormalR * side.NormalR) + mixed);
    }

    /// <summary>
    /// The greatest shortfall over the points of four intervals, and that at their ends. The arrays are by slot, from the first
    /// interval's, and the inner points lie so many slots on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Most(
        ref double offsets, Vector256<double> inwardS, ref double s, Vector256<double> inwardR, ref double r, int second, int third,
        out Vector256<double> last)
    {
        last = Shortfall(Load(ref offsets, 1), inwardS, Load(ref s, 1), inwardR, Load(ref r, 1));
        var most = Vector256.MaxNative(last, Shortfall(Load(ref offsets, 0), inwardS, Load(ref s, 0), inwardR, Load(ref r, 0)));
        most = Vector256.MaxNative(
            most, Shortfall(Load(ref offsets, second), inwardS, Load(ref s, second), inwardR, Load(ref r, second)));
        return Vector256.MaxNative(
            most, Shortfall(Load(ref offsets, third), inwardS, Load(ref s, third), inwardR, Load(ref r, third)));
    }

    /// <summary>The same for a side whose normal lies along one axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Most(
        ref double offsets, Vector256<double> inward, ref double places, int second, int third, out Vector256<double> last)
    {
        last = Vector256.FusedMultiplyAdd(inward, Load(ref places, 1), Load(ref offsets, 1));
        var most = Vector256.MaxNative(last, Vector256.FusedMultiplyAdd(inward, Load(ref places, 0), Load(ref offsets, 0)));
        most = Vector256.MaxNative(most, Vector256.FusedMultiplyAdd(inward, Load(ref places, second), Load(ref offsets, second)));
        return Vector256.MaxNative(most, Vector256.FusedMultiplyAdd(inward, Load(ref places, third), Load(ref offsets, third)));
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
        Math.Sqrt(2 * Max(corridor.Model.Table.SquaredLength(row) + row.Softness, OutputTable.LeastEntry));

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Price(Vector256<double> shortfall, Vector256<double> squaredGive) =>
        Vector256.GreaterThan(shortfall, Vector256.Create(ReachableSet.Tolerance))
            & (shortfall * shortfall / Vector256.MaxNative(squaredGive, Vector256.Create(OutputTable.LeastEntry)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Above(Vector256<double> lanes, double tolerance) =>
        Kernels.Bits(Vector256.GreaterThan(lanes, Vector256.Create(tolerance)));

    // Every array that is loaded from has room for a vector at its last slot; the lanes past a mask's intervals are ignored.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double bySlot, int slot) => Vector256.LoadUnsafe(ref bySlot, (uint)slot);

    private static ref double First(ReadOnlySpan<double> values) => ref MemoryMarshal.GetReference(values);

    /// <summary>The squared gives of a side's buffer, at the ends of four intervals from p on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> BufferGives(in Corridor corridor, in OutlineSide side, int p)
    {
        int stride = corridor.Model.Grid.Stride;
        ref double gives = ref _gives[p + 1];
        var (shareS, shareR) = Shares(corridor, side);
        var sum = (Load(ref gives, 0) * shareS) + (Load(ref gives, stride) * shareR)
            + (Load(ref First(corridor.Outlines.Leniency), p) * (2 * side.Softness));
        return side.Headway == 0 ? sum
            : sum + (((Load(ref gives, 2 * stride) * side.Headway)
                - (Load(ref gives, 3 * stride) * (2 * side.NormalS))) * side.Headway);
    }
}
