namespace RtPlanner;

/// <summary>What a trajectory is ranked by.</summary>
/// <param name="Verdict">The validator's.</param>
/// <param name="Level">The level that it would be reported at.</param>
internal readonly record struct Standing(Verdict Verdict, Level Level)
{
    /// <summary>The rules that it breaks although braking could keep them.</summary>
    public RuleKinds Needless { get; init; }

    /// <summary>Whether it misses a goal that is within reach.</summary>
    public bool MissesGoal { get; init; }

    /// <summary>A plan leaves a follower responsible for its gap. An emergency avoids that contact too, where it can.</summary>
    public Approach FollowerContact => Level == Level.Braking ? Verdict.FollowerContact : Verdict.PressingContact;

    public double FirstHarm => Min(Min(Verdict.Contact.Time, FollowerContact.Time), Verdict.Departure.Time);
}

/// <summary>What is at stake in a cycle, which is the same for all of its trajectories.</summary>
/// <param name="PromisedTime">
/// For how long the last plan is still known to touch nothing, or −1. Contact before then is worse than any after. Seconds.
/// </param>
/// <param name="HasStopLines">Whether there is a line that might be run.</param>
internal readonly record struct Stakes(double PromisedTime, bool HasStopLines = false);

/// <summary>
/// The order of trajectories, worst harm first. Each has a list of whole numbers of its own, and the first that differs decides.
/// </summary>
internal static class Ranking
{
    /// <summary>Any touch counts as much as a crash at this closing speed counts on top of it. m/s.</summary>
    private const double TouchSpeed = 2;

    /// <summary>A metre off the road counts as a crash at this closing speed, and being hit from behind at this share.</summary>
    private const double OffRoadSpeed = 10, FromBehindShare = 0.4;

    /// <summary>
    /// The share of the ego's own speed that counts beside the closing speed, since a crash throws it off its course.
    /// </summary>
    private const double OwnSpeedShare = 0.5;

    /// <summary>
    /// Another driver can stop in time with this braking, after this reaction time. That contact counts at this share of a touch.
    /// m/s², seconds.
    /// </summary>
    private const double OthersBraking = 6, OthersReaction = 0.5, StoppableShare = 0.2;

    /// <summary>
    /// Nothing is known of what lies beyond the road's edge, so no contact is avoided by going further. Metres.
    /// </summary>
    private const double MostOffRoad = 0.03;

    private const int Criteria = 16;

    /// <summary>
    /// Braking without a plan is better than a plan that needlessly breaks one of these. The first matters most.
    /// </summary>
    public static ReadOnlySpan<RuleKinds> WorthBraking =>
        [RuleKinds.SafeEnd, RuleKinds.SafeDistance, RuleKinds.Crossing, RuleKinds.GiveWay, RuleKinds.Queue];

    public static RuleKinds AllWorthBraking =>
        RuleKinds.SafeEnd | RuleKinds.SafeDistance | RuleKinds.Crossing | RuleKinds.GiveWay | RuleKinds.Queue;

    /// <summary>Comfort and the goal are given up for these.</summary>
    public static ReadOnlySpan<RuleKinds> WorthDiscomfort => [RuleKinds.PassingRoom, RuleKinds.RestingPlace, RuleKinds.KeepClear];

    /// <summary>Negative if the first trajectory is the better one, and 0 for a tie.</summary>
    public static int Compare(in Standing first, in Standing second, in Stakes stakes)
    {
        Span<long> a = stackalloc long[Criteria], b = stackalloc long[Criteria];
        Score(first, stakes, a);
        Score(second, stakes, b);
        return a.SequenceCompareTo(b);
    }

    /// <summary>
    /// It grows with the square of the closing speed. It falls with the time that is left, in which later cycles and the other
    /// driver can still do better.
    /// </summary>
    public static double Harm(in Verdict verdict) =>
        Severity(verdict.Contact) + Severity(verdict.FollowerContact)
            + (verdict.Departure.Leaves ? Severity(OffRoadSpeed * verdict.Departure.Depth, verdict.Departure.Time) : 0);

    /// <summary>Less is better.</summary>
    private static void Score(in Standing standing, in Stakes stakes, Span<long> scores)
    {
        var verdict = standing.Verdict;
        bool brakes = standing.Level == Level.Braking;

        // To slip past inside the clearance, where it should have braked, is not shown to be safer than a mild touch.
        bool gambles = verdict.NearMiss.IsTooClose && (standing.Needless & AllWorthBraking) != 0;
        double risk = gambles ? verdict.NearMiss.Shortfall / (verdict.NearMiss.Shortfall + verdict.NearMiss.Gap) : 0;
        ReadOnlySpan<long> list =
        [
            stakes.HasStopLines ? LineOrHarm(verdict) : 0,
            Count(stakes.PromisedTime >= 0 && (verdict.IsIncomplete || standing.FirstHarm <= stakes.PromisedTime)),
            verdict.IsHarmful || gambles ? 2 : Count(verdict.IsIncomplete),
            Count(verdict.Departure.Leaves && verdict.Departure.Depth > MostOffRoad),
            verdict.IsHarmful || gambles ? Grade(Harm(verdict) + (risk * Severity(verdict.NearMiss with { Gap = 0 }))) : 0,
            Count(verdict.BrokenLimits != LimitKinds.None),
            (int)verdict.StopLine.Conduct,
            Count(standing.FollowerContact.Touches),
            Grade(verdict.NearMiss.Shortfall),
            Weigh(standing.Needless, WorthBraking),
            Count(brakes),
            brakes ? Grade(Severity(verdict.FollowerContact)) : 0,
            Count(standing.Level == Level.NoFollowers),
            brakes ? 0 : Weigh(standing.Needless, WorthDiscomfort),
            Count(!brakes && standing.MissesGoal),
            (int)standing.Level,
        ];
        list.CopyTo(scores);
    }

    private static long Count(bool fault) => fault ? 1 : 0;

    /// <summary>Grades that are 2 to 3% apart, so that rounding seldom chooses between two harms that are alike.</summary>
    private static long Grade(double harm) => BitConverter.DoubleToInt64Bits(Plain(harm)) >> 47;

    private static long Weigh(RuleKinds broken, ReadOnlySpan<RuleKinds> rules)
    {
        long weight = 0;
        foreach (var rule in rules)
        {
            weight = (2 * weight) + Count((broken & rule) != 0);
        }

        return weight;
    }

    /// <summary>
    /// A stop line is crossed only to avoid driving into something. It is not run to make a crash milder, nor because something
    /// is predicted to hit the ego from behind or at rest.
    /// </summary>
    private static int LineOrHarm(in Verdict verdict)
    {
        if (verdict.StopLine.Conduct == LineConduct.Run)
        {
            return verdict.IsHarmful ? 4 : 2;
        }

        return verdict.DrivesIntoHarm ? 3 : (int)verdict.StopLine.Conduct;
    }

    private static double Severity(in Approach contact)
    {
        if (!contact.Touches)
        {
            return 0;
        }

        // A driver who has time to stop for a standing ego is likely to, so that is no reason to drive into something else.
        if (contact.OwnSpeed == 0 && contact.ClosingSpeed < OthersBraking * (contact.Time - OthersReaction))
        {
            return StoppableShare * Severity(0, contact.Time) * (1 + (contact.ClosingSpeed / OffRoadSpeed));
        }

        return contact.FromBehind
            ? FromBehindShare * Severity(contact.ClosingSpeed, contact.Time)
            : Severity(Line.Length(contact.ClosingSpeed, OwnSpeedShare * contact.OwnSpeed), contact.Time);
    }

    private static double Severity(double speed, double time) => ((speed * speed) + (TouchSpeed * TouchSpeed)) / (1 + time);
}
