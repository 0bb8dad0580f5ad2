using System.Buffers;
using System.Text;

namespace RtPlanner.Rig;

/// <summary>Collects the log of one drive, and writes it whole at the end.</summary>
/// <param name="path">The file.</param>
/// <param name="config">The planner's.</param>
/// <param name="observesCycles">False if a link adds the cycles, because only it knows which request an answer belongs to.</param>
internal sealed class LogWriter(string path, PlannerConfig config, bool observesCycles) : IDriveObserver
{
    /// <summary>Enough for the start, and for most cycles. Bytes.</summary>
    private const int UsualRecord = 1 << 18;

    private readonly ArrayBufferWriter<byte> _cycles = new();

    public void OnCycle(Cycle cycle)
    {
        if (observesCycles)
        {
            Add(cycle.Index, cycle.Request.AsSituation(), cycle.Answer!);
        }
    }

    public void Add(long number, in Situation situation, Answer answer)
    {
        var output = new CycleOutput
        {
            Trajectory = answer.Trajectory,
            Result = answer.Result,
            Maneuver = answer.Maneuver,
            Alternatives = answer.Alternatives,
            Conflict = answer.Conflict,
            Reason = Encoding.ASCII.GetBytes(answer.Reason),
        };
        int room = UsualRecord, written;
        while (Recording.WriteCycle(number, situation, output, _cycles.GetSpan(room), out written).Failed)
        {
            room = checked(2 * room);
        }

        _cycles.Advance(written);
    }

    public void OnEnd(IReadOnlyList<DrivenState> states, DriveSummary summary) => Save();

    public void Save() => WholeFile.Write(path, stream =>
    {
        byte[] start = new byte[UsualRecord];
        Recording.WriteStart(config, start, out int written);
        stream.Write(start, 0, written);
        stream.Write(_cycles.WrittenSpan);
    });
}
