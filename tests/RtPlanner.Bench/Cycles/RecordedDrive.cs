using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>The inputs of one drive's cycles, to be planned again.</summary>
/// <param name="Set">CommonRoad or SUMO.</param>
/// <param name="Name">Of the scenario or the trip.</param>
/// <param name="Config">With the size of the drive's vehicle.</param>
internal sealed record RecordedDrive(string Set, string Name, PlannerConfig Config) : IDriveObserver
{
    /// <summary>Each situation as the link carries it, and the work that it took in the drive.</summary>
    public List<(byte[] Message, long Work)> Cycles { get; } = [];

    public Situation SituationOf(int cycle) => new SectionReader(Cycles[cycle].Message).Situation();

    public void OnCycle(Rig.Cycle cycle) =>
        Cycles.Add((TaskMessages.Situation(Name, Config, cycle.Request.AsSituation()), cycle.Answer!.Result.Work));

    public void OnEnd(IReadOnlyList<DrivenState> states, DriveSummary summary)
    {
    }
}
