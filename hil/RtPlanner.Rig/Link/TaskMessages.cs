using System.Text;

namespace RtPlanner.Rig;

internal enum TaskState
{
    /// <summary>Nothing new has come, and there is no trajectory.</summary>
    Idle = 0,

    Planned = 1,

    /// <summary>Input is stale, and the trajectory brakes to a stop along the last plan.</summary>
    Stopping = 2,

    /// <summary>The situation was wrong, and the reason says how.</summary>
    Rejected = 3,
}

/// <summary>In every answer, as <c>wire_status</c> in hil/ecu/message.h. The counts run from the task's start.</summary>
internal readonly record struct EcuStatus(
    uint Session, uint Situation, TaskState State, uint PlanMicroseconds,
    ulong Periods, ulong Overruns, ulong WorstJitterMicroseconds, ulong WorstPlanMicroseconds,
    ulong Plans, ulong Rejections, ulong Stops, ulong Unrecorded,
    ulong Accepted, ulong TooShort, ulong Corrupt, ulong WrongVersion, ulong Stale, ulong Repeated,
    ulong Foreign, ulong KernelDrops)
{
    public override string ToString() =>
        $"{Plans} plans, the slowest in {WorstPlanMicroseconds} us; {Stops} stops for stale input; "
        + $"{Overruns} overruns in {Periods} periods, worst jitter {WorstJitterMicroseconds} us; "
        + $"datagrams: {Accepted} accepted, {Repeated} repeated, {Stale} stale, {Corrupt} corrupt, {TooShort} short, "
        + $"{WrongVersion} of another version, {Foreign} foreign, {KernelDrops} dropped by the kernel";
}

/// <summary>An answer of the task. What is malformed throws <see cref="InvalidDataException"/>.</summary>
internal sealed class TaskAnswer
{
    public TaskAnswer(Message message)
    {
        var sections = new SectionReader(message.Bytes);
        (Message, Status, Reason) = (message, sections.One(TaskMessages.Status), sections.Text(Sections.Reason));
        Older = OlderTask.Behind(sections);
        Release = Older?.Release ?? sections.Text(Sections.Release);
        if (Status.State == TaskState.Planned)
        {
            (Answer, Cycle) = (sections.Answer(Status.PlanMicroseconds), sections.One(Sections.Cycle));
        }
        else if (Status.State == TaskState.Stopping)
        {
            var stop = sections.Trajectory();
            Answer = new Answer(ResultOfStop(stop.Length), stop, 0) { Reason = Reason };
        }
    }

    public Message Message { get; }

    public EcuStatus Status { get; }

    public string Reason { get; }

    /// <summary>The version of the task's library.</summary>
    public string Release { get; }

    /// <summary>Null unless the task needs shorter messages than this release writes.</summary>
    public OlderTask? Older { get; }

    /// <summary>What the vehicle is to follow, if anything new.</summary>
    public Answer? Answer { get; }

    /// <summary>For a plan: how many the task's planner had made before it since its reset.</summary>
    public long Cycle { get; }

    /// <summary>The task sends no result with a stop, so this one names no obstacle and claims no blockage.</summary>
    private static PlanResult ResultOfStop(int count) => new()
    {
        Outcome = Outcome.Emergency,
        Level = Level.Braking,
        Count = count,
        Cost = double.PositiveInfinity,
        Threat = -1,
        GateObstacle = -1,
        GateCloser = -1,
        Blocker = -1,
    };
}

/// <summary>What messages hold beside the sections of a log.</summary>
internal static class TaskMessages
{
    public static Section<byte> Name => new(12, "name");

    public static Section<EcuStatus> Status => new(72, "status");

    /// <summary>Every situation carries the configuration, so a task that has restarted needs nothing else to go on.</summary>
    public static byte[] Situation(string name, in PlannerConfig config, in Situation situation)
    {
        long length = Write([], name, config, situation);
        byte[] bytes = length <= Datagram.MaxMessage ? new byte[length]
            : throw new InputException(
                $"the situation has {length} bytes, but a message on the link has at most {Datagram.MaxMessage}");
        Write(bytes, name, config, situation);
        return bytes;
    }

    private static long Write(Span<byte> bytes, string name, scoped in PlannerConfig config, scoped in Situation situation)
    {
        var writer = new SectionWriter(bytes);
        writer.WriteOne(Sections.Config, config);
        writer.Write(Name, Encoding.UTF8.GetBytes(name));
        writer.Write(situation);
        return writer.Length;
    }
}
