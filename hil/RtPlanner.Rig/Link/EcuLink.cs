using System.Diagnostics;

namespace RtPlanner.Rig;

/// <summary>How the rig talks to the task.</summary>
/// <param name="RealTime">Whether the wall clock and the task's own timer pace the drive, and not the rig's steps.</param>
/// <param name="Copies">How often each datagram is sent, in both directions.</param>
internal sealed record LinkSettings(bool RealTime, int Copies);

/// <summary>
/// One drive through the task. Both directions pass a <see cref="FaultyChannel"/>. In lock-step all its times are the
/// drive's own, so a seed gives the same drive on any network and any machine.
/// </summary>
internal sealed class EcuLink : IPlannerLink
{
    /// <summary>How long a restarting task hears and says nothing. Microseconds.</summary>
    private const long BootTime = 500_000;

    /// <summary>The situations that are kept until their answers come, for the log. Several seconds' worth.</summary>
    private const int KeptSituations = 128;

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(1);

    private readonly TaskSocket _socket;
    private readonly LoopSetup _drive;
    private readonly LinkSettings _settings;
    private readonly FaultSettings _faults;
    private readonly LogWriter? _log;
    private readonly FaultyChannel _toTask, _toVehicle;
    private readonly Assembler _atTask = new(), _atVehicle = new();
    private readonly Message?[] _sent = new Message?[KeptSituations];
    private readonly Stopwatch _wall = new();

    /// <summary>When the outage and the restart begin, if they are asked for. Microseconds into the drive.</summary>
    private readonly long _outageAt, _restartAt;

    private double? _startTime;
    private uint _counter;
    private bool _restarted;

    public EcuLink(TaskSocket socket, LoopSetup drive, LinkSettings settings, FaultSettings faults, LogWriter? log)
    {
        (_socket, _drive, _settings, _faults, _log) = (socket, drive, settings, faults, log);
        var random = faults.RandomFor(drive, FaultStream.Link);
        (_toTask, _toVehicle) =
            (new FaultyChannel(faults, new Random(random.Next())), new FaultyChannel(faults, new Random(random.Next())));
        (_outageAt, _restartAt) = (FaultSettings.DrawOnset(random), FaultSettings.DrawOnset(random));
        socket.StartSession();
    }

    public Answer? Plan(Request request)
    {
        _startTime ??= request.Ego.Time;
        long now = FaultSettings.Microseconds(request.Ego.Time - _startTime.Value);
        var type = _settings.RealTime ? MessageType.Situation : MessageType.HeldSituation;
        byte[] bytes = _socket.Older is { } older
            ? older.Situation(_drive.Name, _drive.Config, request.AsSituation())
            : TaskMessages.Situation(_drive.Name, _drive.Config, request.AsSituation());
        var situation = new Message(type, _socket.Session, ++_counter, now, _settings.Copies, bytes);
        _sent[_counter % KeptSituations] = situation;
        if (_settings.RealTime)
        {
            RunUntil(now);
        }

        if (_faults.Restart && !_restarted && now >= _restartAt)
        {
            _socket.Send(new Message(MessageType.Restart, _socket.Session, 0, now, Datagram.MaxCopies, []).Datagrams());
            _restarted = true;
        }

        _toTask.Send(
            now >= _outageAt && now < _outageAt + FaultSettings.Microseconds(_faults.Outage) ? [] : situation.Datagrams(), now);
        if (_settings.RealTime)
        {
            _socket.Send(Deliverable(now));
        }
        else
        {
            Step(now);
        }

        return _toVehicle.Receive(now).Select(datagram => _atVehicle.Add(datagram)).OfType<Message>()
            .Aggregate((Answer?)null, (newest, message) => new TaskAnswer(message).Answer ?? newest);
    }

    public void Dispose()
    {
    }

    private bool IsBooting(long now) => _restarted && now < _restartAt + BootTime;

    private List<byte[]> Deliverable(long now) => _toTask.Receive(now) is var due && IsBooting(now) ? [] : due;

    private void RunUntil(long time)
    {
        _wall.Start();
        do
        {
            long now = Math.Min(time, (long)_wall.Elapsed.TotalMicroseconds);
            _socket.Send(Deliverable(now));
            if (_socket.Receive(PollPeriod) is { } answer)
            {
                Pass(answer, now);
            }
        }
        while (_wall.Elapsed.TotalMicroseconds < time);
        _socket.CheckAlive(excused: TimeSpan.FromSeconds(_faults.Delay + _faults.Outage));
    }

    /// <summary>The rig puts together what it delivers, as the task does, to know which situation the step must wait for.</summary>
    private void Step(long now)
    {
        var due = Deliverable(now);
        var (awaited, needed) = ((Message?)null, 0);
        foreach (var (index, datagram) in due.Index())
        {
            (awaited, needed) = _atTask.Add(datagram) is { } whole ? (whole, index + 1) : (awaited, needed);
        }

        // The rest goes after the step, since a newer situation would make the task refuse the awaited one if it has to be sent
        // again.
        _socket.Send(due.Take(needed));
        if (!IsBooting(now))
        {
            Pass(_socket.Step(now, awaited, _settings.Copies), now);
        }

        _socket.Send(due.Skip(needed));
    }

    private void Pass(TaskAnswer answer, long now)
    {
        var asked = _sent[answer.Status.Situation % KeptSituations] is { } kept && kept.Header.Counter == answer.Status.Situation
            ? kept : null;
        if (answer.Status.State == TaskState.Rejected)
        {
            throw new InputException(
                $"the task refused the cycle at {_startTime + ((asked?.Header.Stamp ?? now) * 1e-6):0.0##} s: {answer.Reason}");
        }

        if (answer.Status.State == TaskState.Planned && asked is not null)
        {
            _log?.Add(answer.Cycle, new SectionReader(asked.Bytes).Situation(), answer.Answer!);
        }

        _toVehicle.Send(answer.Message.Datagrams(), now);
    }
}
