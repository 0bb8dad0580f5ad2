namespace RtPlanner;

/// <summary>
/// The sets of up to three sides that have been seen to close a gate too soon, each with all the samples at which it would.
/// At such a sample, either one of the sides is in neither interval around it, or no side changes there.
/// </summary>
internal struct ClosedGates(ref Arena arena)
{
    public const int MostSides = 3;

    /// <summary>
    /// Every node checks every stored set, so their number is limited. A set that does not fit is found again at the leaves.
    /// </summary>
    private const int Capacity = 128;

    private readonly Block<Entry> _entries = arena.Take<Entry>(Capacity);
    private int _count;

    public void Clear() => _count = 0;

    /// <summary>Whether a set of sides, in rising order, is new, and there is room for it.</summary>
    public readonly bool Wants(ReadOnlySpan<int> sides)
    {
        if (sides.Length is 0 or > MostSides || _count == Capacity)
        {
            return false;
        }

        var wanted = new Entry(sides, 0);
        foreach (ref readonly var entry in _entries.First(_count))
        {
            if ((entry.First, entry.Second, entry.Third) == (wanted.First, wanted.Second, wanted.Third))
            {
                return false;
            }
        }

        return true;
    }

    public void Add(ReadOnlySpan<int> sides, ulong samples) => _entries[_count++] = new Entry(sides, samples);

    /// <summary>Drops the sides that would complete a set. Returns whether there were any.</summary>
    public readonly bool Propagate(in Corridor corridor, ref Budget budget)
    {
        ulong steady = 0;
        foreach (var (first, second, third, samples) in _entries.First(_count))
        {
            ulong a = Around(corridor, first), b = Around(corridor, second), c = Around(corridor, third);

            // If two of the sides belong to one rectangle, using both around a sample is already a change of side.
            bool changes = Owner(first) == Owner(second) || (third >= 0 && Owner(second) == Owner(third));
            ulong banned = changes ? samples : samples & corridor.Changes;
            Exclude(corridor, first, banned & b & c);
            Exclude(corridor, second, banned & a & c);
            Exclude(corridor, third, banned & a & b);
            steady |= samples & a & b & c;
        }

        for (int o = 0; steady != 0 && o < corridor.Rectangles; o++)
        {
            ulong present = corridor.Outlines[o].Present, held = steady & present & (present << 1);
            for (int side = Outlines.NumberOf(o, Side.Front); side <= Outlines.NumberOf(o, Side.Right); side++)
            {
                ulong allowed = corridor.Allowed(side);
                Exclude(corridor, side, held & ~(allowed & (allowed << 1)));
            }
        }

        budget.Spend((_count / 2) + (steady != 0 ? corridor.Rectangles : 0));
        return corridor.IsTouched;
    }

    private static int Owner(int side) => side < 0 ? -1 : side / Outlines.RectangleSides;

    /// <summary>The samples beside which a side is chosen; all of them for a missing side.</summary>
    private static ulong Around(in Corridor corridor, int side) =>
        side < 0 ? ulong.MaxValue : corridor.Chosen(side) | (corridor.Chosen(side) << 1);

    private static void Exclude(in Corridor corridor, int side, ulong samples)
    {
        if (samples != 0 && side >= 0)
        {
            corridor.Forbid(side, samples | (samples >> 1));
        }
    }

    private readonly record struct Entry(int First, int Second, int Third, ulong Samples)
    {
        public Entry(ReadOnlySpan<int> sides, ulong samples)
            : this(sides[0], sides.Length > 1 ? sides[1] : -1, sides.Length > 2 ? sides[2] : -1, samples)
        {
        }
    }
}
