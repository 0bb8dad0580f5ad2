namespace RtPlanner;

/// <summary>What a <see cref="Decision"/> says of a side.</summary>
internal enum Claim : byte
{
    /// <summary>It is the ego's side in an interval.</summary>
    Chosen,

    /// <summary>It is not the ego's side in an interval, though it may hold there.</summary>
    Forbidden,

    /// <summary>A control point lies in its half-plane.</summary>
    Holds,

    /// <summary>A control point lies outside its half-plane.</summary>
    Broken,

    /// <summary>The cost of its buffer applies at the end of an interval.</summary>
    Buffered,

    /// <summary>The last state keeps its headway to it.</summary>
    CanBrake,
}

/// <summary>One step down the tree, or one row that such steps imply.</summary>
/// <param name="Side">The side's number.</param>
/// <param name="Index">The interval or the control point.</param>
/// <param name="Claim">What it says.</param>
internal readonly record struct Decision(int Side, short Index, Claim Claim)
{
    public Decision(Claim claim, int side, int index)
        : this(side, (short)index, claim)
    {
    }

    /// <summary>The other branch.</summary>
    public Decision Negation => this with { Claim = Claim ^ Claim.Forbidden };
}

/// <summary>
/// A decision about a violation in an interval, with lower bounds on the rise in cost for it and for its negation.
/// </summary>
internal readonly record struct Branch(Decision Decision, int Interval, double Rise, double OtherRise)
{
    public Branch CheaperFirst => Rise <= OtherRise ? this : new Branch(Decision.Negation, Interval, OtherRise, Rise);
}
