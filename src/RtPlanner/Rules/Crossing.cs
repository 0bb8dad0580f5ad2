namespace RtPlanner;

/// <summary>
/// A pedestrian may stop where they are, and may hurry. The ego does not swerve round one who crosses, and it brakes hard rather
/// than dash across just ahead of a pedestrian or a cyclist.
/// </summary>
internal static class Crossing
{
    public const string Name = "the time left to someone who crosses";

    /// <summary>
    /// A pedestrian's box covers where they were for this long, and if they cross, where they will be. Seconds.
    /// </summary>
    private const double PedestrianLag = 1.5, PedestrianLead = 2;

    /// <summary>
    /// To cross less than this ahead of someone is worse than braking hard: as planned, and as checked. Seconds.
    /// </summary>
    private const double LeastLead = 0.7, CheckedLead = 0.65;

    /// <summary>After a plan <paramref name="wasBroken"/>, anyone who moves is taken to cross somewhere.</summary>
    public static void Shape(in Frame frame, int obstacle, bool wasBroken, ref Budget budget)
    {
        ref readonly var user = ref frame.Users.All[obstacle];
        if (!user.Type.IsVulnerable() || user.Follows || user.Passage.Stands || user.IsStretched)
        {
            return;
        }

        bool walks = user.Type == ObstacleType.Pedestrian, crosses = user.Passage.Crosses;
        var generous = new BoxStretch(PedestrianLag, PedestrianLead, ShutsFlanks: true, frame.ComfortableStop);
        var least = new BoxStretch(0, LeastLead, ShutsFlanks: crosses, frame.HardestStop);
        var behind = new BoxStretch(PedestrianLag, 0, ShutsFlanks: false, frame.ComfortableStop);
        bool hasGivenWay = (walks && crosses && frame.Users.TryStretch(obstacle, generous, frame, ref budget))
            || ((crosses || wasBroken) && frame.Users.TryStretch(obstacle, least, frame, ref budget));
        if (walks && !hasGivenWay)
        {
            frame.Users.TryStretch(obstacle, behind, frame, ref budget);
        }
    }

    public static void Check(ref Evidence evidence, int obstacle, ObstacleType type, ref Findings findings)
    {
        if (type.IsVulnerable() && !evidence.IsStill(obstacle)
            && Encroachment.Find(ref evidence, obstacle, CheckedLead, evidence.HardestStop) is var (time, velocity)
            && double.IsFinite(time) && Math.Abs(velocity.Y) > Max(Math.Abs(velocity.X), 2 * Passage.CrossingSpeed))
        {
            findings.Add(RuleKinds.Crossing, Level.NoFollowers, Excuse.None, obstacle);
        }
    }
}
