namespace RtPlanner;

/// <summary>The problem of one level as the rules find it, with the vehicle's limits, the road and the obstacles in it.</summary>
internal ref struct RuleWriter
{
    public ref PlanningProblem Problem;
    public ref readonly Frame Frame;
    public ref readonly Repairs Repairs;
    public ref readonly Start Start;
    public LevelRules Level;

    /// <summary>The station at which this level's hardest braking is at the horizon.</summary>
    public double LevelStop;

    /// <summary>By outline, the number of its obstacle in the frame. Outlines that rules add come after these.</summary>
    public ReadOnlySpan<int> Obstacles;

    public readonly int Position(Axis axis, int sample) => Problem.Model.Position(axis, sample);

    public readonly int Speed(int sample) => Problem.Model.Speed(Axis.S, sample);
}
