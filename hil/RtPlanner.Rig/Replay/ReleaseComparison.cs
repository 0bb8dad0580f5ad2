namespace RtPlanner.Rig;

/// <summary>Sums up how this release's answers differ from those in a log that another release recorded.</summary>
internal sealed class ReleaseComparison(string release)
{
    private string? _first;
    private int _cycles, _outcomes;

    /// <summary>The greatest distance between two states of the same cycle and time. Metres.</summary>
    private double _farthest;

    public bool Differs => _first is not null;

    public string Origin => $"Another release recorded it: version {release}, and this is {Program.Version}.";

    /// <summary>Counts a cycle that differs. The words of the first one are kept.</summary>
    public void Add(string words, Answer recorded, Answer replayed)
    {
        _first ??= words;
        _cycles++;
        _outcomes += recorded.Result.Outcome == replayed.Result.Outcome ? 0 : 1;
        foreach (var (before, now) in recorded.Trajectory.Zip(replayed.Trajectory))
        {
            _farthest = Math.Max(_farthest, double.Hypot(now.X - before.X, now.Y - before.Y));
        }
    }

    public string Describe(int replayed) =>
        $"{_first} {Origin} All {replayed} cycles were replayed: {_cycles} differ, {_outcomes} of them in the outcome, "
        + $"and the trajectories are at most {_farthest:0.00} m apart.";
}
