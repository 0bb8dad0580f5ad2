using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// Holds one side against a node's trajectory and boxes, four intervals at a time. Where a control point is short of the edge by
/// e, taking that side costs at least e²/(2·g) more, with g the row's squared length in the cost's metric: that is its price.
/// </summary>
internal struct SideScan(ref Arena arena, in ModelSize size)
{
    // Arrays by slot, of the table's entries for (s, s), (r, r), (s, r), and at the samples for (ṡ, ṡ) and (s, ṡ).
    private const int AlongAlong = 0, AcrossAcross = 1, AlongAcross = 2, SpeedSpeed = 3, AlongSpeed = 4, Arrays = 5;

    private const ulong LaneMask = (1 << Kernels.Lanes) - 1;

    private readonly Block<double> _entries = arena.Take<double>(Arrays * ControlGrid.StrideFor(size.Points));

    /// <summary>The intervals in which a side holds in the whole of the boxes, with its buffer, and those in which it holds nowhere.</summary>
    public static (ulong Sure, ulong Beyond) AgainstReach(in Corridor corridor, int number, ulong intervals)
    {
        var grid = corridor.Model.Grid;
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var edge = new Edge(corridor, number);
        ref double farS = ref First(corridor.Reach.Farthest(Axis.S, side.NormalS)), farR = ref First(corridor.Reach.Farthest(Axis.R, side.NormalR));
        ref double nearS = ref First(corridor.Reach.Farthest(Axis.S, -side.NormalS)), nearR = ref First(corridor.Reach.Farthest(Axis.R, -side.NormalR));
        ulong unsure = 0, beyond = 0;
        for (ulong rest = intervals; rest != 0;)
        {
            int p = TakeLanes(ref rest);
            Vector256<double> least = edge.Shortfall(ref farS, ref farR, p), most = edge.Shortfall(ref nearS, ref nearR, p), last = most;
            for (int inner = 1; inner <= grid.Degree; inner++)
            {
                int slot = grid.Slot(p, inner);
                least = Vector256.MaxNative(least, edge.Shortfall(ref farS, ref farR, slot));
                most = Vector256.MaxNative(most, last = edge.Shortfall(ref nearS, ref nearR, slot));
            }

            if (side.Softness > 0)
            {
                most = Vector256.MaxNative(most, WithBuffer(last, side, ref First(corridor.Reach.TopSpeeds), p));
            }

            unsure |= Bits(Vector256.GreaterThan(most, Vector256.Create(RowSet.Tolerance))) << p;
            beyond |= Bits(IsShort(least)) << p;
        }

        if (side.EndHeadway > 0)
        {
            double nearest = corridor.Reach.Farthest(Axis.S, -side.NormalS)[grid.Steps];
            unsure |= EndShortfall(corridor, number, nearest, corridor.Reach.TopSpeeds[grid.Steps]) > 0 ? 1UL << (grid.Steps - 1) : 0;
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
        Vector256.Equals(Vector256.Create(intervals >> p) & Vector256.Create(1UL, 2, 4, 8), Vector256.Create(1UL, 2, 4, 8)).AsDouble();

    public readonly void Start(in MotionModel model)
    {
        int stride = model.Grid.Stride, width = model.Table.Width;
        var table = model.Table.Entries;
        for (int slot = 0; slot < model.Grid.Points; slot++)
        {
            int s = model.Position(Axis.S, slot), r = model.Position(Axis.R, slot), speed = model.Speed(Axis.S, Math.Min(slot, model.Steps));
            _entries[(AlongAlong * stride) + slot] = table[(s * width) + s] + OutputTable.LeastEntry;
            _entries[(AcrossAcross * stride) + slot] = table[(r * width) + r] + OutputTable.LeastEntry;
            _entries[(AlongAcross * stride) + slot] = table[(s * width) + r];
            _entries[(SpeedSpeed * stride) + slot] = table[(speed * width) + speed];
            _entries[(AlongSpeed * stride) + slot] = table[(s * width) + speed];
        }
    }

    /// <summary>
    /// The intervals in which the trajectory is on a side at no cost, and those in which the side is hopeless: out of reach, or
    /// priced at <paramref name="room"/> or more.
    /// </summary>
    public readonly (ulong Held, ulong Hopeless) Test(in Corridor corridor, int number, ulong intervals, double room)
    {
        var grid = corridor.Model.Grid;
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var edge = new Edge(corridor, number);
        var metric = new Metric(_entries.Span, grid.Stride, side);
        ref double s = ref Output(corridor, corridor.Model.Position(Axis.S, 0)), r = ref Output(corridor, corridor.Model.Position(Axis.R, 0));
        ref double farS = ref First(corridor.Reach.Farthest(Axis.S, side.NormalS)), farR = ref First(corridor.Reach.Farthest(Axis.R, side.NormalR));
        var twiceRoom = Vector256.Create(2 * room);
        ulong broken = 0, dear = 0, beyond = 0;
        for (ulong rest = intervals; rest != 0;)
        {
            int p = TakeLanes(ref rest);
            Vector256<double> shortfall = default, length = default, isShort = default, isDear = default, least = default;
            for (int inner = 0; inner <= grid.Degree; inner++)
            {
                int slot = grid.Slot(p, inner);
                (shortfall, length) = (edge.Shortfall(ref s, ref r, slot), metric.SquaredLength(slot));
                isShort |= IsShort(shortfall);
                isDear |= IsShort(shortfall) & Vector256.GreaterThanOrEqual(shortfall * shortfall, twiceRoom * length);
                least = Vector256.MaxNative(least, edge.Shortfall(ref farS, ref farR, slot));
            }

            if (side.Softness > 0)
            {
                shortfall = WithBuffer(shortfall, side, ref Output(corridor, corridor.Model.Speed(Axis.S, 0)), p);
                isShort |= IsShort(shortfall);
                isDear |= IsShort(shortfall) & Vector256.GreaterThanOrEqual(shortfall * shortfall, twiceRoom * metric.WithBuffer(length, corridor.Outlines, side, p));
            }

            (broken, dear, beyond) = (broken | (Bits(isShort) << p), dear | (Bits(isDear) << p), beyond | (Bits(IsShort(least)) << p));
        }

        if (side.EndHeadway > 0)
        {
            double price = EndPrice(corridor, number);
            broken |= price > 0 ? 1UL << (grid.Steps - 1) : 0;
            dear |= price >= room ? 1UL << (grid.Steps - 1) : 0;
        }

        return (intervals & ~broken, intervals & broken & (dear | (corridor.Uses(Pruning.Reach) ? beyond : 0)));
    }

    /// <summary>A side's prices in four intervals from p on, and for each which of its points, 0 to the degree, sets the price.</summary>
    public readonly Vector256<double> Prices(in Corridor corridor, int number, int p, out Vector256<double> dearest)
    {
        var grid = corridor.Model.Grid;
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var edge = new Edge(corridor, number);
        var metric = new Metric(_entries.Span, grid.Stride, side);
        ref double s = ref Output(corridor, corridor.Model.Position(Axis.S, 0)), r = ref Output(corridor, corridor.Model.Position(Axis.R, 0));
        Vector256<double> price = default, shortfall = default, length = default, place = default;
        for (int inner = 0; inner <= grid.Degree; inner++)
        {
            int slot = grid.Slot(p, inner);
            (shortfall, length) = (edge.Shortfall(ref s, ref r, slot), metric.SquaredLength(slot));
            var here = Price(shortfall, length);
            place = Vector256.ConditionalSelect(Vector256.GreaterThan(here, price), Vector256.Create((double)inner), place);
            price = Vector256.MaxNative(price, here);
        }

        dearest = place;
        if (side.EndHeadway > 0)
        {
            price = Vector256.MaxNative(price, LanesOf(1UL << (grid.Steps - 1), p) & Vector256.Create(EndPrice(corridor, number)));
        }

        return side.Softness == 0 ? price : Vector256.MaxNative(price, Price(
            WithBuffer(shortfall, side, ref Output(corridor, corridor.Model.Speed(Axis.S, 0)), p), metric.WithBuffer(length, corridor.Outlines, side, p)));
    }

    private static double EndShortfall(in Corridor corridor, int number, double s, double speed)
    {
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        return (side.EndHeadway * speed) - side.EndAllowance - corridor.Outlines.Plane(number, corridor.Model.Steps).Depth(s, 0);
    }

    private static double EndPrice(in Corridor corridor, int number)
    {
        ref readonly var model = ref corridor.Model;
        ref readonly var side = ref corridor.Outlines.SideAt(number);
        var row = new Row(model.Position(Axis.S, model.Steps), -side.NormalS, model.Speed(Axis.S, model.Steps), side.EndHeadway, 0);
        double shortfall = EndShortfall(corridor, number, corridor.Qp.Outputs[row.First], corridor.Qp.Outputs[row.Second]);
        return shortfall > Reach.Tolerance ? shortfall * shortfall / Math.Max(2 * model.Table.Inner(row, row), OutputTable.LeastEntry) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Price(Vector256<double> shortfall, Vector256<double> length) =>
        IsShort(shortfall) & (shortfall * shortfall / Vector256.MaxNative(length + length, Vector256.Create(OutputTable.LeastEntry)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> WithBuffer(Vector256<double> shortfall, in OutlineSide side, ref double speeds, int p) =>
        Vector256.FusedMultiplyAdd(Vector256.Create(side.Headway), Load(ref speeds, p + 1), shortfall + Vector256.Create(side.Buffer));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> IsShort(Vector256<double> shortfall) => Vector256.GreaterThan(shortfall, Vector256.Create(Reach.Tolerance));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bits(Vector256<double> lanes) => lanes.ExtractMostSignificantBits();

    // Every array that is loaded from has room for a vector at its last slot, and a mask has no interval beyond the grid.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double bySlot, int slot) => Vector256.LoadUnsafe(ref bySlot, (uint)slot);

    private static ref double First(ReadOnlySpan<double> values) => ref MemoryMarshal.GetReference(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Output(in Corridor corridor, int output) => ref Unsafe.AsRef(in corridor.Qp.Outputs[output]);

    private readonly ref struct Edge
    {
        private readonly Vector256<double> _inwardS, _inwardR;
        private readonly ref double _offsets;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Edge(in Corridor corridor, int number)
        {
            ref readonly var side = ref corridor.Outlines.SideAt(number);
            (_inwardS, _inwardR) = (Vector256.Create(-side.NormalS), Vector256.Create(-side.NormalR));
            _offsets = ref First(corridor.Outlines.Offsets(number));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Shortfall(ref double s, ref double r, int slot) => Vector256.FusedMultiplyAdd(
            _inwardS, Load(ref s, slot), Vector256.FusedMultiplyAdd(_inwardR, Load(ref r, slot), Load(ref _offsets, slot)));
    }

    private readonly ref struct Metric
    {
        private readonly Vector256<double> _along, _across, _mixed;
        private readonly ref double _entries;
        private readonly int _stride;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Metric(Span<double> entries, int stride, in OutlineSide side)
        {
            (_along, _across) = (Vector256.Create(side.NormalS * side.NormalS), Vector256.Create(side.NormalR * side.NormalR));
            (_mixed, _stride) = (Vector256.Create(2 * side.NormalS * side.NormalR), stride);
            _entries = ref First(entries);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> SquaredLength(int slot) => Vector256.FusedMultiplyAdd(
            _along, Entries(AlongAlong, slot), Vector256.FusedMultiplyAdd(_across, Entries(AcrossAcross, slot), _mixed * Entries(AlongAcross, slot)));

        /// <summary>From that of the hard row at the interval's end.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> WithBuffer(Vector256<double> length, in Outlines outlines, in OutlineSide side, int p) =>
            length + (Load(ref First(outlines.Leniency), p) * side.Softness) + (Entries(SpeedSpeed, p + 1) * (side.Headway * side.Headway))
            - (Entries(AlongSpeed, p + 1) * (2 * side.NormalS * side.Headway));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector256<double> Entries(int array, int slot) => Load(ref _entries, (array * _stride) + slot);
    }
}
