namespace RtPlanner;

/// <summary>Where a candidate comes from.</summary>
internal enum Origin
{
    Search,
    CarriedOver,
    Braking,
}

/// <summary>A trajectory that a cycle may return, with what the search said of it.</summary>
internal struct Candidate(ref Arena arena, in PlannerConfig config)
{
    private const int MaxWords = 640, EncountersPerObstacle = 4;

    private readonly Block<VehicleState> _states = arena.Take<VehicleState>(config.TrajectoryCapacity);
    private readonly Block<MotionSample> _motion = arena.Take<MotionSample>(config.TrajectoryCapacity);
    private readonly Block<Encounter> _encounters =
        arena.Take<Encounter>(EncountersPerObstacle * (SweptBoxes.CapacityFor(config) + config.MaxRules));

    private readonly Block<byte> _words = arena.Take<byte>(MaxWords);
    private int _count, _encounterCount, _wordCount;

    public Origin Origin { get; private set; }

    /// <summary>What its problem asked for. For a carried-over plan, that is the problem of an earlier cycle.</summary>
    public LevelRules Rules { get; private set; }

    public SearchResult Search { get; set; }

    /// <summary>When it passes the gate that sets its margin, on the caller's clock; 0 without one. Seconds.</summary>
    public double GateTime { get; private set; }

    /// <summary>Whether it holds the ego at rest, which would otherwise creep.</summary>
    public bool Holds { get; private set; }

    public readonly bool IsEmpty => _count == 0;

    public readonly Span<VehicleState> States => _states.First(_count);

    /// <summary>The point mass that the states were made from. One that retraces another trajectory has none.</summary>
    public readonly Span<MotionSample> Motion => _motion.First(_count);

    public readonly ReadOnlySpan<Encounter> Encounters => _encounters.First(_encounterCount);

    public readonly ReadOnlySpan<byte> Words => _words.First(_wordCount);

    /// <summary>The distance that it drives. Metres.</summary>
    public readonly double Length()
    {
        double length = 0;
        for (int k = 1; k < _count; k++)
        {
            length += Line.Length(_states[k].X - _states[k - 1].X, _states[k].Y - _states[k - 1].Y);
        }

        return length;
    }

    /// <summary>Starts afresh, with so many states; with none it is empty.</summary>
    public void Begin(int count, Origin origin, in LevelRules rules = default)
    {
        (_count, _encounterCount, _wordCount, Origin, Rules) = (count, 0, 0, origin, rules);
        (Search, GateTime, Holds) = (SearchResult.Unknown(0), 0, false);
    }

    public void Describe(in SearchResult result, in LevelSearch search, double now, ref Budget budget)
    {
        var maneuver = search.Search.Maneuver;
        (Search, Holds) = (result, search.Holds);
        GateTime = result.GateSample >= 0 ? now + maneuver.Times[result.GateSample] : 0;
        _encounterCount = maneuver.Encounters(_encounters.Span, now);
        _wordCount = maneuver.Describe(_words.Span);
        budget.Spend(30 + (20 * maneuver.Rectangles));
    }

    /// <summary>Takes over what was said of the plan that this one continues. Nothing is proved of it any more.</summary>
    public void Inherit(in Candidate plan)
    {
        (Search, GateTime) = (plan.Search with { Status = SearchStatus.Feasible, LowerBound = 0 }, plan.GateTime);
        plan.Encounters.CopyTo(_encounters.Span);
        _encounterCount = plan._encounterCount;
    }
}
