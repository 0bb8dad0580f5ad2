namespace RtPlanner;

/// <summary>A kind of section in a log or a link message: an array of <typeparamref name="T"/>, as it lies in memory.</summary>
/// <param name="Tag">Its number in the format, which never changes.</param>
/// <param name="Name">What messages call it.</param>
/// <param name="Gap">Where the struct has padding, which is stored as zeros so that equal values give equal bytes.</param>
/// <param name="LaterGap">Where it has more padding, which is stored as zeros too.</param>
internal readonly record struct Section<T>(ushort Tag, string Name, Range Gap = default, Range LaterGap = default)
    where T : unmanaged;

/// <summary>The fields of a <see cref="Situation"/> that are neither a list nor a struct of their own.</summary>
internal readonly record struct Wishes(
    double DesiredSpeed, long Alternatives, double Friction, double Gradient, double FollowingTime);

/// <summary>
/// The sections. Each is stored with the size of its elements, so a struct may gain fields at its end: a reader gives
/// defaults for those that the writer lacked.
/// </summary>
internal static class Sections
{
    /// <summary>Tags from here on are the planner's output, of which a reader may leave out what it does not know.</summary>
    public const ushort FirstOutput = 64;

    public static Section<PlannerConfig> Config => new(1, "config", 28..32);

    public static Section<VehicleState> Ego => new(2, "ego");

    public static Section<PathPoint> Path => new(3, "path");

    public static Section<Obstacle> Obstacles => new(4, "obstacles");

    public static Section<PredictedState> States => new(5, "states");

    public static Section<Occupancy> Occupancies => new(6, "occupancies");

    public static Section<WorldPoint> Vertices => new(7, "vertices");

    public static Section<StopLine> StopLines => new(8, "stopLines", 4..8, ^4..);

    public static Section<SideRule> SideRules => new(9, "sideRules");

    public static Section<Goal> Goal => new(10, "goal", 4..8);

    public static Section<Wishes> Wishes => new(11, "wishes");

    public static Section<VehicleState> Trajectory => new(64, "trajectory");

    public static Section<PlanResult> Result => new(65, "result", 37..40, 121..128);

    public static Section<Encounter> Maneuver => new(66, "maneuver");

    public static Section<Alternative> Alternatives => new(67, "alternatives", 12..16);

    public static Section<int> Conflict => new(68, "conflict");

    public static Section<byte> Reason => new(69, "reason");

    /// <summary>The number of cycles that the planner had planned since its creation or reset.</summary>
    public static Section<long> Cycle => new(70, "cycle");

    /// <summary>The version of the library that planned a log or an answer on the link.</summary>
    public static Section<byte> Release => new(71, "release");
}
