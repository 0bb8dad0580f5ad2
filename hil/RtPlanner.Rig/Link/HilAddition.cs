namespace RtPlanner.Rig;

/// <summary>The flags of <c>rtplan run</c> that drive through a task, inject faults and record.</summary>
internal sealed class HilAddition(TaskSocket? socket, LinkSettings link, FaultSettings faults, string? logFolder, Terminal terminal)
    : IRunAddition
{
    /// <summary>
    /// At 10% loss this leaves one datagram in a thousand missing, so that a situation of fifty arrives 19 times in 20.
    /// </summary>
    private const int UsualCopies = 3;

    private static readonly Flag Record = new("--record", null, "Write NAME.rtplog for each drive, for 'rtplan replay'.");
    private static readonly Flag Ecu = new("--ecu", "HOST:PORT", "Plan in the rtplan-ecu task there, in lock-step.");
    private static readonly Flag RealTime =
        new("--real-time", null, "With --ecu: drive by the wall clock, and let the task keep its own period.");
    private static readonly Flag Copies =
        new("--copies", "N", "With --ecu: send each datagram N times (default 3; 1 in lock-step without link faults).");

    public static Flag[] Flags { get; } = [Record, Ecu, RealTime, Copies, .. FaultSettings.Flags];

    public static IRunAddition? Create(Arguments arguments, Terminal terminal)
    {
        var faults = FaultSettings.From(arguments);
        string? address = arguments.Text(Ecu);
        if (address is null && FaultSettings.LinkFlags.Concat([RealTime, Copies]).FirstOrDefault(arguments.Has) is { } flag)
        {
            throw new InputException($"{flag.Name} needs a link: start 'rtplan-ecu --port 4700' and add --ecu 127.0.0.1:4700");
        }

        if (address is not null && arguments.Text(RunCommand.Jobs) is not (null or "1"))
        {
            throw new InputException(
                "--jobs must be 1 with --ecu, since a task serves one drive at a time; use --shard with several tasks");
        }

        bool repairsItself = !arguments.Has(RealTime) && !FaultSettings.LinkFlags.Any(arguments.Has);
        var link =
            new LinkSettings(arguments.Has(RealTime),
                arguments.Integer(Copies, repairsItself ? 1 : UsualCopies, 1, Datagram.MaxCopies));
        string? logFolder = arguments.Has(Record) ? arguments.Text(RunCommand.Out) : null;
        var socket = address is null ? null : new TaskSocket(address);
        if (socket?.Older is { } older)
        {
            terminal.Complain($"warning: {older.Notice}");
        }

        return Flags.Any(arguments.Has) ? new HilAddition(socket, link, faults, logFolder, terminal) : null;
    }

    public void Prepare(LoopSetup drive)
    {
        var log = logFolder is null
            ? null : new LogWriter(Path.Combine(logFolder, drive.Name + ".rtplog"), drive.Config, socket?.Release);
        if (log is not null)
        {
            drive.Observers.Add(log);
        }

        if (socket is not null)
        {
            drive.OpenLink = () => new EcuLink(socket, drive, link, faults, log);
        }

        drive.ActuatorLag = faults.Lag;
        drive.Sensors = faults.Noise > 0 || faults.Flicker > 0
            ? new FaultySensors(faults, faults.RandomFor(drive, FaultStream.Sensors)) : null;
    }

    public void Finish(IReadOnlyList<DriveSummary> drives)
    {
        if (socket is not null)
        {
            terminal.Error.WriteLine($"The task, since its start: {socket.Status}.");
            socket.Dispose();
        }
    }
}
