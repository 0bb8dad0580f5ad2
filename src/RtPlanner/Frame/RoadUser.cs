namespace RtPlanner;

/// <summary>For each flank of an obstacle, a set of intervals.</summary>
internal readonly record struct Flanks(ulong Left, ulong Right)
{
    public static Flanks operator |(Flanks a, Flanks b) => new(a.Left | b.Left, a.Right | b.Right);
}

/// <summary>One of the obstacles that the search is told of: how it moves, and what the rules have asked for it.</summary>
internal struct RoadUser
{
    /// <summary>Its index in the situation, and the caller's name for it.</summary>
    public int Index, Id;

    public ObstacleType Type;
    public ObstacleMarks Marks;
    public Passage Passage;

    /// <summary>The intervals in which it is on the road.</summary>
    public ulong Present;

    /// <summary>Whether it starts behind the ego, in line with it, and goes its way. The validator has the last word.</summary>
    public bool Follows;

    /// <summary>Whether it is ahead of the ego and in line with it now, and stands or goes its way.</summary>
    public bool Leads;

    /// <summary>The room beyond the clearance that its type gets at speed. Metres.</summary>
    public double Room;

    /// <summary>How much of that there is on each side, and how much the ego has if it is too late to stop. Metres.</summary>
    public Band Available, Committed;

    /// <summary>Whether a rule has stretched its cautious boxes in time.</summary>
    public bool IsStretched;

    /// <summary>The intervals in which its cautious boxes hold, and whether those differ from the plain ones.</summary>
    public ulong CautiousPresent;
    public bool HasCautiousBoxes;

    /// <summary>Whether it must be cleared although it follows.</summary>
    public bool IsPressing;

    /// <summary>When the ego may not be beside it: at every cautious level, and at the comfortable ones.</summary>
    public Flanks Shut, ShutForComfort;

    /// <summary>Whether the ego keeps far enough behind it to pull out, and the samples at which it has to wait there.</summary>
    public bool MayBePassed;
    public ulong WayRoundTaken;

    /// <summary>Whether the ego passes it where it can, so that the gaps before and after it weigh less.</summary>
    public bool IsWorthPassing;

    public readonly int FirstSample => (int)ulong.TrailingZeroCount(Present);

    public readonly int LastSample => (int)ulong.Log2(Present) + 1;
}
