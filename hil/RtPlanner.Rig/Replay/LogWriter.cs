using System.Text;

namespace RtPlanner.Rig;

/// <summary>
/// Writes the log of one drive as it goes, so that a rig that is killed leaves every cycle so far. If a cycle cannot be written,
/// the log ends there, and the drive goes on and reports it at its end.
/// </summary>
internal sealed class LogWriter : IDriveObserver
{
    /// <summary>Enough for the start, and for most cycles. Bytes.</summary>
    private const int UsualRecord = 1 << 18;

    private readonly string _path;
    private readonly bool _observesCycles;
    private byte[] _record;
    private long _length;
    private string? _problem;

    /// <summary>Replaces the file with the start of a log.</summary>
    /// <param name="path">The file.</param>
    /// <param name="config">The planner's.</param>
    /// <param name="taskRelease">
    /// The release of the task, if one plans. Its link then adds the cycles, since only it knows which request an answer is to.
    /// </param>
    public LogWriter(string path, in PlannerConfig config, string? taskRelease = null)
    {
        byte[] release = Encoding.ASCII.GetBytes(taskRelease ?? Program.Version);
        (_path, _observesCycles, _record) = (path, taskRelease is null, new byte[UsualRecord + release.Length]);
        Recording.WriteStart(config, release, _record, out int written);
        WholeFile.Write(path, stream => stream.Write(_record, 0, written));
        _length = written;
    }

    public void OnCycle(Cycle cycle)
    {
        if (_observesCycles)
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
        int written;
        while (Recording.WriteCycle(number, situation, output, _record, out written).Failed)
        {
            _record = new byte[checked(2 * _record.Length)];
        }

        _problem ??= Append(_record.AsSpan(0, written));
    }

    public void OnEnd(IReadOnlyList<DrivenState> states, DriveSummary summary)
    {
        if (_problem is not null)
        {
            throw new InputException(_path, 0, $"cannot be written to its end: {_problem}");
        }
    }

    /// <summary>Returns what went wrong, or null. The file is open only meanwhile, so no end of a drive can leak it.</summary>
    private string? Append(ReadOnlySpan<byte> record)
    {
        try
        {
            using var file = File.OpenHandle(_path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            RandomAccess.Write(file, record, _length);
            _length += record.Length;
            return null;
        }
        catch (Exception problem) when (WholeFile.WhyNotWritten(problem) is { } why)
        {
            return why;
        }
    }
}
