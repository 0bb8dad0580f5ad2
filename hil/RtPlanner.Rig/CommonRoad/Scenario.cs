namespace RtPlanner.Rig;

/// <summary>A CommonRoad scenario. Times are in steps of <paramref name="Step"/> seconds.</summary>
internal sealed record Scenario(
    string BenchmarkId, string Version, double Step, IReadOnlyList<Lanelet> Lanelets,
    IReadOnlyList<Participant> Traffic, IReadOnlyList<PlanningProblem> Problems)
{
    /// <summary>The problem that is being driven; at first the file's first.</summary>
    public PlanningProblem Problem { get; init; } = Problems[0];

    /// <summary>What the reader has passed over, each with its file and line.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The step that has begun at a time in seconds, allowing for rounding.</summary>
    public int StepAt(double time) => (int)Math.Floor((time / Step) + 1e-6);
}

/// <summary>The values from one to another, ends included.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Middle => (Low + High) / 2;

    public double Width => High - Low;

    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>How far it reaches upwards from 0 for a <paramref name="side"/> of 1, and downwards for −1.</summary>
    public double Towards(int side) => side > 0 ? High : -Low;
}

/// <summary>Where the centre of the ego's body starts, and the goals of which it must meet one.</summary>
internal sealed record PlanningProblem(
    int Id, int StartStep, Vec Position, double Heading, double Speed, double YawRate, IReadOnlyList<GoalState> Goals)
{
    /// <summary>After this step no goal can be met.</summary>
    public int LastStep => Math.Max(StartStep, (int)Goals.Max(goal => goal.Steps.High));
}

/// <summary>Conditions that one state must meet together. With no <paramref name="Areas"/>, any place will do.</summary>
/// <param name="Steps">The time window.</param>
/// <param name="Areas">The goal's shapes and the outlines of its lanelets.</param>
/// <param name="Lanelets">The lanelets that it names.</param>
/// <param name="Speed">m/s.</param>
/// <param name="Heading">Anticlockwise from the low end.</param>
internal sealed record GoalState(Interval Steps, IReadOnlyList<Polygon> Areas,
    IReadOnlyList<Lanelet> Lanelets, Interval? Speed, Interval? Heading)
{
    public bool IsTimeAlone => Areas.Count == 0 && Speed is null && Heading is null;

    public bool AllowsHeading(double heading) =>
        Heading is not { } range || heading - range.Low - (Math.Tau * Math.Floor((heading - range.Low) / Math.Tau)) <= range.Width;

    public bool IsMetBy(DrivenState state) =>
        Steps.Contains(state.Step) && Speed?.Contains(state.Speed) != false && AllowsHeading(state.Heading)
        && (Areas.Count == 0 || Areas.Any(area => area.DistanceTo(state.Centre) == 0));
}

/// <summary>A state of a solution: the ego at one step, at the centre of its body.</summary>
internal readonly record struct DrivenState(int Step, Vec Centre, double Heading, double Speed, double Steering);
