namespace RtPlanner;

/// <summary>
/// The gaps that an ego must keep to the obstacles whose clearance it starts inside. It may give up half of such a gap once. The
/// gap that was required is remembered for the next cycle, which would otherwise give up half of what is left.
/// </summary>
internal struct StartGaps(ref Arena arena)
{
    /// <summary>So many obstacles are remembered. Hardly more can be that near to one body.</summary>
    private const int Capacity = 8;

    /// <summary>A cycle that comes later than this, or goes back in time, remembers nothing. Seconds.</summary>
    private const double Memory = 1;

    // A gap of 0 marks a free place.
    private readonly Block<(int Id, double Gap)> _last = arena.Take<(int, double)>(Capacity);
    private readonly Block<(int Id, double Gap)> _present = arena.Take<(int, double)>(Capacity);
    private double _time = double.PositiveInfinity;

    /// <summary>
    /// The gap to keep from a start at <paramref name="gap"/>. One that is under what was required <paramref name="before"/>,
    /// which no plan has led to, may fall as far again. Metres.
    /// </summary>
    public static double Required(double gap, double before) => Max(gap / 2, Min(before, (2 * gap) - before));

    public void Begin(double time)
    {
        bool remembers = time >= _time && time <= _time + Memory;
        for (int i = 0; i < Capacity; i++)
        {
            (_last[i], _present[i]) = (remembers ? _present[i] : default, default);
        }

        _time = time;
    }

    /// <summary>The gap that the last cycle required, or 0 if it started outside this obstacle's clearance. Metres.</summary>
    public readonly double Before(int id)
    {
        int i = PlaceOf(id, _last);
        return i < Capacity ? _last[i].Gap : 0;
    }

    /// <summary>Of the futures that share an id, the least gap counts.</summary>
    public readonly void Note(int id, double gap)
    {
        if (PlaceOf(id, _present) is < Capacity and var i && gap > 0)
        {
            _present[i] = (id, _present[i].Gap > 0 ? Min(_present[i].Gap, gap) : gap);
        }
    }

    private static int PlaceOf(int id, in Block<(int Id, double Gap)> gaps)
    {
        int i = 0;
        while (i < Capacity && gaps[i].Gap > 0 && gaps[i].Id != id)
        {
            i++;
        }

        return i;
    }
}
