namespace RtPlanner;

/// <summary>
/// The obstacles that the search is told of, with their boxes at each sample. They are those that get onto the stretch of road
/// which the ego can reach, and of them the nearest, for as long as there are room and work. The validator sees all the others
/// too.
/// </summary>
internal struct SweptBoxes(ref Arena arena, in PlannerConfig config)
{
    /// <summary>The most obstacles that the search is told of, and the least, however little work there is.</summary>
    public const int MostChosen = 64, LeastChosen = 4;

    /// <summary>So many are chosen however far they stay from the warm start.</summary>
    private const int FreelyChosen = 32;

    /// <summary>Any more must come this near to it. Metres.</summary>
    private const double NearlyChosen = 15;

    /// <summary>About what the rules and one search take for each obstacle and sample. Units.</summary>
    private const long ChosenWork = 8;

    private readonly int _samples = config.Steps + 1;
    private readonly Block<Entry> _entries = arena.Take<Entry>(CapacityFor(config));
    private readonly Block<BoxPair> _boxes = arena.Take<BoxPair>(CapacityFor(config) * (config.Steps + 1));

    /// <summary>They are numbered in the order of the situation.</summary>
    public int Count { get; private set; }

    /// <summary>Whether obstacles were left out for lack of work.</summary>
    public bool IsCutShort { get; private set; }

    public static int CapacityFor(in PlannerConfig config) => Min(config.MaxObstacles, MostChosen);

    /// <summary>An obstacle's index in the situation.</summary>
    public readonly int IndexOf(int chosen) => _entries[chosen].Index;

    /// <summary>The intervals in which an obstacle is on the road, a bit for each.</summary>
    public readonly ulong Present(int chosen) => _entries[chosen].Present;

    /// <summary>In nodes, by sample; empty where the obstacle is absent from both intervals that meet there.</summary>
    public readonly ReadOnlySpan<BoxPair> Of(int chosen) => _boxes.Slice(_entries[chosen].FirstBox, _samples);

    /// <summary>An obstacle's box at a sample, in stations.</summary>
    public readonly Box At(int chosen, int sample, bool uncertain, in Road road) =>
        Of(chosen)[sample] is { IsEmpty: false } boxes ? road.InStations(boxes.ToBox(uncertain)) : Box.Empty;

    /// <summary>The number of an obstacle by its index in the situation, or −1 if it was not chosen.</summary>
    public readonly int Find(int index)
    {
        int chosen = Count - 1;
        while (chosen >= 0 && _entries[chosen].Index != index)
        {
            chosen--;
        }

        return chosen;
    }

    /// <summary>Sweeps the obstacles in their order. False if the budget ends first.</summary>
    /// <param name="order">Has been started.</param>
    /// <param name="sweep">Does that for each.</param>
    /// <param name="predictions">The obstacles.</param>
    /// <param name="projection">The road, the body and the sample times.</param>
    /// <param name="mostWork">What this and the later stages may spend on the obstacles, once there are a few. Units.</param>
    /// <param name="budget">Pays for it.</param>
    public bool Update(
        ref ObstacleOrder order, ref ObstacleSweep sweep, in Predictions predictions, scoped Projection projection, long mostWork,
        ref Budget budget)
    {
        (Count, IsCutShort, long start) = (0, false, budget.Used);
        while (Count < _entries.Length && order.Next(Count < FreelyChosen ? double.MaxValue : NearlyChosen) is >= 0 and var i
            && budget.Spend(2))
        {
            if (Count >= LeastChosen && budget.Used - start + (Count * ChosenWork * _samples) > mostWork)
            {
                IsCutShort = true;
                break;
            }

            sweep.Of(i, predictions, ref projection, ref budget);
            if (sweep.Present != 0)
            {
                Keep(i, sweep, ref budget);
            }
        }

        return !budget.Exhausted;
    }

    private void Keep(int index, in ObstacleSweep sweep, ref Budget budget)
    {
        var entry = new Entry(index, Count * _samples, sweep.Present);
        int place = Count++;
        for (; place > 0 && _entries[place - 1].Index > index; place--)
        {
            _entries[place] = _entries[place - 1];
        }

        _entries[place] = entry;
        var boxes = _boxes.Slice(entry.FirstBox, _samples);
        for (int p = 0; p < boxes.Length; p++)
        {
            boxes[p] = sweep.At(p);
        }

        budget.Spend((_samples / 4) + ((Count - place) / 8));
    }

    private readonly record struct Entry(int Index, int FirstBox, ulong Present);
}
