namespace RtPlanner;

/// <summary>What an obstacle is to the ego when the two come too close.</summary>
internal enum Duty
{
    /// <summary>The ego must keep its clearance.</summary>
    Clear,

    /// <summary>It closes in from behind in the ego's lane, and is responsible for its gap.</summary>
    Follower,

    /// <summary>
    /// It is a follower that the caller vouches for, whose lane the ego has only just entered, or that goes round it.
    /// </summary>
    Pressing,

    /// <summary>It is a future that is too unlikely to plan against.</summary>
    Unlikely,
}

/// <summary>How near a trajectory comes to one obstacle.</summary>
/// <param name="Obstacle">Its index in the situation, or −1.</param>
/// <param name="Gap">A lower bound on the least distance, or 0 for contact. Metres.</param>
/// <param name="Shortfall">By how much that is under the clearance that is required. Metres.</param>
/// <param name="Time">Of the contact or, without one, of the first shortfall. Seconds from the start of the trajectory.</param>
/// <param name="ClosingSpeed">Of the two centres at that time. m/s.</param>
/// <param name="FromBehind">Whether the obstacle's centre is then behind the ego's.</param>
/// <param name="Duty">What the ego owes it.</param>
internal readonly record struct Approach(
    int Obstacle, double Gap, double Shortfall, double Time, double ClosingSpeed, bool FromBehind, Duty Duty)
{
    public static Approach None => new(-1, double.PositiveInfinity, 0, double.PositiveInfinity, 0, false, Duty.Clear);

    /// <summary>The ego's speed at that time. m/s.</summary>
    public double OwnSpeed { get; init; }

    public bool Touches => Gap <= 0;

    public bool IsTooClose => Time < double.PositiveInfinity;

    public Approach OrEarlier(in Approach other) => other.Time < Time ? other : this;
}

/// <summary>Where a trajectory first leaves the road.</summary>
/// <param name="Step">The index of the first state after that, or −1.</param>
/// <param name="Time">Of that state. Seconds from the start of the trajectory.</param>
/// <param name="Depth">The furthest that the body is beyond what is allowed, then or later. Metres.</param>
internal readonly record struct Departure(int Step, double Time, double Depth)
{
    public static Departure None => new(-1, double.PositiveInfinity, 0);

    public bool Leaves => Step >= 0;
}

/// <summary>How a trajectory treats the stop lines, from best to worst.</summary>
internal enum LineConduct
{
    Kept,

    /// <summary>It comes to rest a little over a line.</summary>
    Overshot,
    Run,
}

/// <summary>The worst that a trajectory does at a stop line.</summary>
/// <param name="Conduct">What it does.</param>
/// <param name="Line">The line's index in the situation.</param>
/// <param name="Overrun">How far the front gets beyond where it had to stop. Metres.</param>
internal readonly record struct LineBreach(LineConduct Conduct, int Line, double Overrun);

/// <summary>All that the validator found of one trajectory.</summary>
internal struct Verdict
{
    /// <summary>The first contact with an obstacle that must be cleared.</summary>
    public Approach Contact;

    /// <summary>The first contact with a follower, or with anything pressing.</summary>
    public Approach FollowerContact;

    /// <summary>The first contact with anything pressing.</summary>
    public Approach PressingContact;

    /// <summary>Of the obstacles that must be cleared and are not touched, the one that is furthest inside the clearance.</summary>
    public Approach NearMiss;

    /// <summary>The first contact of any kind; without one, the first follower or unlikely future inside the clearance.</summary>
    public Approach Threat;

    /// <summary>A lower bound on the distance to every prediction; infinite if none comes near. Metres.</summary>
    public double Clearance;

    /// <summary>Whether anything pressing comes inside the clearance.</summary>
    public bool IsPressed;

    /// <summary>Whether the body enters the uncertainty margin of a prediction.</summary>
    public bool EntersUncertainty;

    public Departure Departure;
    public LineBreach StopLine;

    /// <summary>The vehicle's limits that are broken.</summary>
    public LimitKinds BrokenLimits;

    /// <summary>The comfortable limits that are broken. <see cref="LimitKinds.Speed"/> is the road's speed limit.</summary>
    public LimitKinds Discomfort;

    /// <summary>Whether the work limit ended the check before it had seen all of the road and every prediction.</summary>
    public bool IsIncomplete;

    public static Verdict Clean => new()
    {
        Contact = Approach.None,
        FollowerContact = Approach.None,
        PressingContact = Approach.None,
        NearMiss = Approach.None,
        Threat = Approach.None,
        Clearance = double.PositiveInfinity,
        Departure = Departure.None,
    };

    /// <summary>Whether the trajectory touches what it must clear, or leaves the road.</summary>
    public readonly bool IsHarmful => Contact.Touches || Departure.Leaves;

    /// <summary>Whether that harm comes from the ego's own motion, and not from being hit at rest or from behind.</summary>
    public readonly bool DrivesIntoHarm => Departure.Leaves || (Contact.Touches && Contact.OwnSpeed > 0 && !Contact.FromBehind);

    /// <summary>Whether it is known to keep the clearance, the road and the vehicle's limits, as every plan must.</summary>
    public readonly bool IsSound => !IsIncomplete && !IsHarmful && !NearMiss.IsTooClose && BrokenLimits == LimitKinds.None;
}
