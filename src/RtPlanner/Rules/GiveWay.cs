namespace RtPlanner;

/// <summary>
/// Traffic with priority need not brake for the ego, unless the ego can no longer stop comfortably short of its way.
/// </summary>
internal static class GiveWay
{
    public const string Name = "giving way";

    /// <summary>
    /// Its box covers where it was, and where it will be, for this long. The check asks for the third. Seconds.
    /// </summary>
    private const double Lag = 1, Lead = 2.5, CheckedLead = 2;

    public static void Shape(in Frame frame, int obstacle, ref Budget budget)
    {
        ref readonly var user = ref frame.Users.All[obstacle];
        if ((user.Marks & ObstacleMarks.Priority) == 0 || user.Follows || user.Passage.Stands
            || user.Type == ObstacleType.Pedestrian)
        {
            return;
        }

        var stretch = new BoxStretch(Lag, Lead, ShutsFlanks: false, frame.ComfortableStop);
        if (!frame.Users.TryStretch(obstacle, stretch, frame, ref budget))
        {
            frame.Users.TryStretch(obstacle, stretch with { Before = 0 }, frame, ref budget);
        }
    }

    public static void Check(ref Evidence evidence, int obstacle, ref Findings findings)
    {
        if ((evidence.Given.Obstacles[obstacle].Marks & ObstacleMarks.Priority) != 0 && !evidence.IsStill(obstacle)
            && Encroachment.Find(ref evidence, obstacle, CheckedLead, evidence.ComfortableStop) is var (time, velocity)
            && double.IsFinite(time) && Line.Length(velocity.X, velocity.Y) > Passage.RunningSpeed)
        {
            findings.Add(RuleKinds.GiveWay, Level.NoFollowers, Excuse.None, obstacle);
        }
    }
}
