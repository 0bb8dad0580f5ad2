namespace RtPlanner.Tests.Promises;

/// <summary>
/// The answers of a drive so far. Once one of them was a safe plan, and while the predictions come true, nothing but a true
/// follower hits the ego.
/// </summary>
internal sealed class History
{
    /// <summary>Blame is judged over this time before a contact, since in the end everything is in line. Seconds.</summary>
    private const double Hindsight = 2;

    private readonly List<(VehicleState State, double Station)> _driven = [];
    private Measurement? _last;
    private double _safePlanAt = double.NaN;

    /// <summary>The ego follows the answer up to its second state.</summary>
    public void Add(Answer answer)
    {
        _last = answer.Measured;
        _driven.Add((_last.Trajectory[0], _last.Start.Position.Station));
        _safePlanAt = answer.IsSafePlan ? _last.Start.Time : _safePlanAt;
    }

    /// <summary>Something unforeseen has happened, so the plans so far promise nothing.</summary>
    public void ForgetSafePlans() => _safePlanAt = double.NaN;

    /// <summary>The contacts in the last answer's step that should not have happened.</summary>
    public IEnumerable<Breach> Breaches()
    {
        if (_last is null || double.IsNaN(_safePlanAt))
        {
            yield break;
        }

        var next = _last.Trajectory[1];
        foreach (var hit in _last.Likely.Where(approach => approach.Future.IsReal && approach.TouchesAt <= next.Time))
        {
            var recent = _driven.FindAll(at => at.State.Time >= Math.Max(next.Time - Hindsight, hit.Future.Known.From));
            var driven = new Measurement(_last.World, [.. recent.Select(at => at.State), next], recent[0].Station);
            if (!Blame.IsTrueFollower(driven, hit))
            {
                yield return new(
                    "not hit after a safe plan",
                    $"meets {hit.Future.Id} at {next.Speed:0.0} m/s, after a safe plan at {_safePlanAt:0.0} s");
            }
        }
    }
}
