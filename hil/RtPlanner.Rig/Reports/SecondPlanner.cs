using System.Text;

namespace RtPlanner.Rig;

/// <summary>What planning a cycle again showed. It is valid until the next cycle.</summary>
/// <param name="Reproduced">Whether the plan is the one that the vehicle got. If not, its maneuver is not known.</param>
/// <param name="Reason">The decision in words.</param>
/// <param name="Involved">The ids of the obstacles that bear on it.</param>
/// <param name="Alternatives">The next best maneuvers.</param>
/// <param name="Foot">The point of the path beside the ego.</param>
/// <param name="Scene">Null if the ego is off its path.</param>
internal sealed record Insight(
    bool Reproduced, string Reason, int[] Involved, Alternative[] Alternatives, Vec Foot, FrenetScene? Scene);

/// <summary>
/// Plans each cycle again for a report, this time asking for the maneuvers that were rejected. The vehicle's own planner
/// is never touched, so a report cannot change a drive, and it works as well for a planner in an ECU or in a recording.
/// </summary>
internal sealed class SecondPlanner
{
    private const int Alternatives = 3;

    private readonly Planner _planner;
    private readonly VehicleState[] _trajectory;

    public SecondPlanner(in PlannerConfig config)
    {
        _planner = new LocalLink(config).Planner;
        _trajectory = new VehicleState[_planner.TrajectoryCapacity];
    }

    public void Reset() => _planner.Reset();

    /// <summary>Null if the planner refuses the situation.</summary>
    public Insight? PlanAgain(in Situation situation, Answer? answer)
    {
        var asked = situation with { Alternatives = Math.Max(Alternatives, situation.Alternatives) };
        if (_planner.Plan(asked, _trajectory, replay: answer?.Result.Marks ?? default, out var result).Failed)
        {
            return null;
        }

        bool same = answer is not null && (answer.Result.Level, answer.Result.Cost) == (result.Level, result.Cost);
        string reason = answer?.Reason is { Length: > 0 } given ? given : same ? Encoding.ASCII.GetString(_planner.Reason) : "";
        int[] involved = same
            ? [.. _planner.Maneuver.ToArray().Select(encounter => encounter.ObstacleId).Union(_planner.Conflict.ToArray())] : [];
        var alternatives = same ? _planner.Alternatives.ToArray() : [];
        var foot = _planner.View.ToWorld(default);
        var scene = _planner.View.HasBoxes
            ? new FrenetScene(_planner, situation, answer?.Trajectory ?? [], alternatives.Length) : null;
        return new Insight(same, reason, involved, alternatives, new Vec(foot.X, foot.Y), scene);
    }
}
