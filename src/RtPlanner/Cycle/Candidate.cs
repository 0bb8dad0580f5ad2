namespace RtPlanner;

/// <summary>A trajectory that a cycle may return, with the verdict of its check and what the search said of it.</summary>
internal struct Candidate(ref Arena arena, int capacity, int maxEncounters)
{
    private const int MaxWords = 640;

    /// <summary>A touch counts as much as a crash at this closing speed counts on top of it. m/s.</summary>
    private const double TouchSpeed = 2;

    /// <summary>A metre off the road counts as a crash at this closing speed, and being hit from behind at this share.</summary>
    private const double OffRoadSpeed = 10, FromBehindShare = 0.4;

    public Level Level;
    public SearchResult Search;
    public GoalStatus Goal;
    public Contact Contact;
    public Departure Departure;

    /// <summary>With a follower that this level has no duty to clear.</summary>
    public Contact WaivedContact;

    private readonly Block<VehicleState> _states = arena.Take<VehicleState>(capacity);
    private readonly Block<MotionSample> _motion = arena.Take<MotionSample>(capacity);
    private readonly Block<Encounter> _encounters = arena.Take<Encounter>(maxEncounters);
    private readonly Block<byte> _words = arena.Take<byte>(MaxWords);
    private int _count, _encounterCount, _wordCount;

    public readonly bool IsEmpty => _count == 0;

    public readonly Span<VehicleState> States => _states.First(_count);

    public readonly Span<MotionSample> Motion => _motion.First(_count);

    public readonly ReadOnlySpan<Encounter> Encounters => _encounters.First(_encounterCount);

    public readonly ReadOnlySpan<byte> Words => _words.First(_wordCount);

    public readonly Contact FirstContact => WaivedContact.Time < Contact.Time ? WaivedContact : Contact;

    public readonly bool IsSafe => !IsEmpty && !Contact.Unchecked && !Contact.Collides && !Departure.Leaves;

    /// <summary>
    /// 0 for a trajectory that touches nothing. Otherwise it grows with the square of the closing speed, and falls with the time
    /// that is left, in which later cycles and the other driver can still do better.
    /// </summary>
    public readonly double Harm
    {
        get
        {
            double offRoad = Departure.Leaves
                ? Severity(OffRoadSpeed * Departure.Depth, States[Departure.Step].Time - States[0].Time)
                : 0;
            return IsEmpty || Contact.Unchecked ? double.PositiveInfinity : Severity(Contact) + Severity(WaivedContact) + offRoad;
        }
    }

    /// <summary>Starts afresh, with so many states; with none it is empty.</summary>
    public void Begin(int count, Level level)
    {
        (_count, _encounterCount, _wordCount, Level) = (count, 0, 0, level);
        (Contact, WaivedContact, Departure, Goal) = (Contact.None, Contact.None, Departure.None, GoalStatus.None);
        Search = new SearchResult
        {
            Status = SearchStatus.Timeout,
            Cost = double.PositiveInfinity,
            GateSample = -1,
            GateObstacle = -1,
            GateCloser = -1,
        };
    }

    public void Note(in SearchResult search, in Maneuver maneuver, double now, ref Budget budget)
    {
        Search = search;
        _encounterCount = maneuver.Encounters(_encounters.Span, now);
        _wordCount = maneuver.Describe(_words.Span);
        budget.Spend(50 + (40 * maneuver.Rectangles));
    }

    private static double Severity(in Contact contact) =>
        contact.Collides ? (contact.FromBehind ? FromBehindShare : 1) * Severity(contact.ClosingSpeed, contact.Time) : 0;

    private static double Severity(double speed, double time) => ((speed * speed) + (TouchSpeed * TouchSpeed)) / (1 + time);
}
