namespace RtPlanner;

/// <summary>What a cycle's friction, gradient and time gap make of the configuration.</summary>
internal readonly struct Conditions
{
    public Conditions(in PlannerConfig given, in Situation situation) =>
        Config = given with { FollowingTime = situation.FollowingTime > 0 ? situation.FollowingTime : given.FollowingTime };

    /// <summary>The configuration with the limits that hold in this cycle. Capacities and the body are as they were given.</summary>
    public readonly PlannerConfig Config;
}
