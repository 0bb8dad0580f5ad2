namespace RtPlanner;

/// <summary>What a trajectory is ranked by.</summary>
/// <param name="Verdict">The validator's.</param>
/// <param name="Level">The level that it would be reported at.</param>
/// <param name="MissesGoal">Whether it misses a goal that is within reach.</param>
/// <param name="IsCarriedOver">Whether it is the last cycle's trajectory.</param>
internal readonly record struct Standing(Verdict Verdict, Level Level, bool MissesGoal, bool IsCarriedOver)
{
    /// <summary>Whether it could not stop if the vehicle ahead braked hard.</summary>
    public bool Tailgates { get; init; }

    /// <summary>Whether it passes a pedestrian or a cyclist too closely for its speed.</summary>
    public bool Crowds { get; init; }

    /// <summary>A plan leaves a follower responsible for its gap. An emergency avoids that contact too, where it can.</summary>
    public Approach FollowerContact => Level == Level.Braking ? Verdict.FollowerContact : Verdict.PressingContact;

    public double FirstHarm => Min(Min(Verdict.Contact.Time, FollowerContact.Time), Verdict.Departure.Time);
}

/// <summary>The order of trajectories, worst harm first. Each criterion decides only where those before it tie.</summary>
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
    /// Less harm is at most this share of the other, so that rounding does not choose between two that are alike.
    /// </summary>
    private const double ClearlyLess = 0.97;

    /// <summary>Whether a trajectory replaces the best one so far. On a tie it does not.</summary>
    /// <param name="challenger">The new one.</param>
    /// <param name="incumbent">The best so far.</param>
    /// <param name="promisedTime">
    /// For how long the last plan is still known to touch nothing, or 0. Contact before then is worse than any contact after.
    /// Seconds.
    /// </param>
    public static bool Prefers(in Standing challenger, in Standing incumbent, double promisedTime)
    {
        Verdict a = challenger.Verdict, b = incumbent.Verdict;
        int order = 0;
        Then(ref order, RunsLineNeedlessly(a, b), RunsLineNeedlessly(b, a));
        Then(ref order, BreaksPromise(challenger, promisedTime), BreaksPromise(incumbent, promisedTime));
        Then(ref order, Danger(a), Danger(b));
        if (a.IsHarmful)
        {
            Then(ref order, Harm(a), Harm(b));
        }

        Then(ref order, a.BrokenLimits != LimitKinds.None, b.BrokenLimits != LimitKinds.None);
        Then(ref order, (int)a.StopLine.Conduct, (int)b.StopLine.Conduct);
        Then(ref order, challenger.FollowerContact.Touches, incumbent.FollowerContact.Touches);
        Then(ref order, a.NearMiss.Shortfall, b.NearMiss.Shortfall);
        Then(ref order, challenger.Tailgates, incumbent.Tailgates);
        Then(ref order, challenger.Level == Level.Braking, incumbent.Level == Level.Braking);
        Then(ref order, challenger.Level == Level.NoFollowers, incumbent.Level == Level.NoFollowers);
        if (challenger.Level == Level.Braking)
        {
            Then(ref order, Severity(a.FollowerContact), Severity(b.FollowerContact));
            return order < 0;
        }

        // Comfort and the time margin are given up for people's room and for a goal, but nothing else is.
        Then(ref order, challenger.Crowds, incumbent.Crowds);
        Then(ref order, challenger.MissesGoal, incumbent.MissesGoal);
        Then(ref order, (int)challenger.Level, (int)incumbent.Level);
        Then(ref order, challenger.IsCarriedOver, incumbent.IsCarriedOver);
        return order < 0;
    }

    /// <summary>
    /// It grows with the square of the closing speed. It falls with the time that is left, in which later cycles and the other
    /// driver can still do better.
    /// </summary>
    public static double Harm(in Verdict verdict) =>
        Severity(verdict.Contact) + Severity(verdict.FollowerContact)
            + (verdict.Departure.Leaves ? Severity(OffRoadSpeed * verdict.Departure.Depth, verdict.Departure.Time) : 0);

    /// <summary>
    /// A stop line that another trajectory keeps is run only to avoid driving into something. It is not run to make a crash milder,
    /// nor because something is predicted to hit the ego from behind or at rest.
    /// </summary>
    private static bool RunsLineNeedlessly(in Verdict verdict, in Verdict other) =>
        verdict.StopLine.Conduct == LineConduct.Run && other.StopLine.Conduct != LineConduct.Run
            && (verdict.IsHarmful || !other.DrivesIntoHarm);

    private static bool BreaksPromise(in Standing standing, double promisedTime) =>
        promisedTime >= 0 && (standing.Verdict.IsIncomplete || standing.FirstHarm <= promisedTime);

    /// <summary>Known to be harmless, not known, or known to be harmful.</summary>
    private static int Danger(in Verdict verdict)
    {
        if (verdict.IsHarmful)
        {
            return 2;
        }

        return verdict.IsIncomplete ? 1 : 0;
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

    private static void Then(ref int order, bool challenger, bool incumbent) =>
        Then(ref order, challenger ? 1 : 0, incumbent ? 1 : 0);

    private static void Then(ref int order, double challenger, double incumbent)
    {
        if (order == 0 && challenger < ClearlyLess * incumbent)
        {
            order = -1;
        }
        else if (order == 0 && incumbent < ClearlyLess * challenger)
        {
            order = 1;
        }
    }
}
