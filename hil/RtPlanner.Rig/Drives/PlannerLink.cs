using System.Diagnostics;
using System.Text;

namespace RtPlanner.Rig;

/// <summary>What came back from the planner.</summary>
/// <param name="Result">The outcome and its figures.</param>
/// <param name="Trajectory">At least one state.</param>
/// <param name="Microseconds">The wall time of the planning call.</param>
internal sealed record Answer(PlanResult Result, VehicleState[] Trajectory, double Microseconds)
{
    public Encounter[] Maneuver { get; init; } = [];

    public Alternative[] Alternatives { get; init; } = [];

    public int[] Conflict { get; init; } = [];

    public string Reason { get; init; } = "";
}

/// <summary>The way to the planner of one drive.</summary>
internal interface IPlannerLink : IDisposable
{
    /// <summary>
    /// The newest answer that has arrived, which may be to an earlier request, or null for none; the vehicle then goes on
    /// along the last. Throws <see cref="InputException"/> to end the drive.
    /// </summary>
    Answer? Plan(Request request);
}

/// <summary>A planner in this process.</summary>
internal sealed class LocalLink : IPlannerLink
{
    private readonly Planner _planner;
    private readonly VehicleState[] _trajectory;

    public LocalLink(in PlannerConfig config)
    {
        InputException.ThrowIfFailed(RtPlanner.Planner.MemorySize(config, out long size), "the configuration");
        var memory = size <= Array.MaxLength ? Workspace.Allocate(size)
            : throw new InputException(
                $"the configuration needs {size} bytes, but a planner here may have at most {Array.MaxLength}");
        InputException.ThrowIfFailed(RtPlanner.Planner.Create(config, memory, out _planner), "the configuration");
        _trajectory = new VehicleState[_planner.TrajectoryCapacity];
    }

    public Planner Planner => _planner;

    public Answer Plan(Request request) => Plan(request.AsSituation(), replay: null);

    /// <summary>With <paramref name="replay"/>, the recorded marks stand in for the clock.</summary>
    public Answer Plan(in Situation situation, ClockMarks? replay)
    {
        long started = Stopwatch.GetTimestamp();
        var error = _planner.Plan(situation, _trajectory, replay, out var result);
        double microseconds = (Stopwatch.GetTimestamp() - started) * 1e6 / Stopwatch.Frequency;
        InputException.ThrowIfFailed(error, $"the planner refused the cycle at {situation.Ego.Time:0.0##} s");
        return new Answer(result, _trajectory[..result.Count], microseconds)
        {
            Maneuver = _planner.Maneuver.ToArray(),
            Alternatives = _planner.Alternatives.ToArray(),
            Conflict = _planner.Conflict.ToArray(),
            Reason = Encoding.ASCII.GetString(_planner.Reason),
        };
    }

    public void Dispose()
    {
    }
}
