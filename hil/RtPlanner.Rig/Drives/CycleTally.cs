using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>Counts how the cycles of one drive went.</summary>
internal sealed class CycleTally
{
    private readonly List<(PlanResult Result, double Microseconds)> _answers = [];
    private int _cycles;
    private double? _firstDegradedAt;

    public void Count(Cycle cycle)
    {
        _cycles++;
        if (cycle.Answer is { } answer)
        {
            _answers.Add((answer.Result, answer.Microseconds));
            _firstDegradedAt ??= answer.Result.Level == Level.Nominal ? null : cycle.Truth.Time;
        }
    }

    public DriveSummary AddTo(DriveSummary summary) => summary with
    {
        FirstDegradedAt = _firstDegradedAt,
        Cycles = _cycles,
        UnansweredCycles = _cycles - _answers.Count,
        ProvedCycles = _answers.Count(answer => answer.Result.Proved),
        Outcomes = By(Enum.GetValues<Outcome>(), result => result.Outcome),
        Levels = By(Enum.GetValues<Level>(), result => result.Level),
        Causes = By(Enum.GetValues<Cause>().Where(cause => cause != Cause.None), result => result.Cause),
        Microseconds = Spread.Of(_answers.Select(answer => answer.Microseconds)),
        Work = Spread.Of(_answers.Select(answer => (double)answer.Result.Work)),
    };

    private Dictionary<string, int> By<T>(IEnumerable<T> kinds, Func<PlanResult, T> kindOf)
        where T : struct, Enum =>
        kinds.ToDictionary(
            kind => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString()),
            kind => _answers.Count(answer => kindOf(answer.Result).Equals(kind)));
}
