using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace RtPlanner.Rig;

/// <summary>The rig's end of the link to one <c>rtplan-ecu</c>, for all drives of a run.</summary>
internal sealed class TaskSocket : IDisposable
{
    private static readonly TimeSpan SlowestRetry = TimeSpan.FromMilliseconds(500);

    private readonly string _address;
    private readonly Socket _socket;
    private readonly Assembler _assembler = new();
    private readonly byte[] _datagram = new byte[ushort.MaxValue];
    private long _heardAt;
    private bool _gone;

    /// <summary>Throws <see cref="InputException"/> unless a task answers at HOST:PORT.</summary>
    public TaskSocket(string address)
    {
        _address = address;
        var task = Resolve(address);
        _socket = new Socket(task.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = 1 << 20 };
        try
        {
            _socket.Connect(task);
            StartSession();
            Step(stamp: 0, awaited: null, copies: 1);
        }
        catch (Exception problem)
        {
            _socket.Dispose();
            throw new InputException(problem is SocketException
                ? $"the task at {address} cannot be reached: {problem.Message}" : problem.Message);
        }
    }

    /// <summary>How long a step waits for its answer before it is first sent again.</summary>
    public TimeSpan FirstRetry { get; init; } = TimeSpan.FromMilliseconds(20);

    /// <summary>A task that is silent for longer than this has gone. The default covers a restart, and an emulator.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Tells this drive's messages from those of earlier ones. No result depends on its value.</summary>
    public uint Session { get; private set; }

    public EcuStatus Status { get; private set; }

    /// <summary>The version of the library in the task that answered last.</summary>
    public string Release { get; private set; } = "";

    /// <summary>Null unless that task needs shorter messages than this release writes.</summary>
    public OlderTask? Older { get; private set; }

    public void StartSession() => (Session, _heardAt) = ((uint)Random.Shared.NextInt64(1, uint.MaxValue), Stopwatch.GetTimestamp());

    public void Send(IEnumerable<byte[]> datagrams)
    {
        // An error is a loss like any other. "Connection refused" reports on an earlier datagram, to a task that is restarting.
        foreach (byte[] datagram in datagrams)
        {
            _socket.Send(datagram, SocketFlags.None, out _);
        }
    }

    /// <summary>The next whole answer of this session, or null if none comes in time.</summary>
    public TaskAnswer? Receive(TimeSpan wait)
    {
        for (long started = Stopwatch.GetTimestamp(); wait - Stopwatch.GetElapsedTime(started) is var left && left > TimeSpan.Zero;)
        {
            if (_socket.Poll(left, SelectMode.SelectRead) is var ready
                && (ready || _socket.Poll(TimeSpan.Zero, SelectMode.SelectError))
                && _socket.Receive(_datagram, SocketFlags.None, out var error) is var size && error == SocketError.Success
                && _assembler.Add(_datagram.AsSpan(0, size)) is { Header.Type: MessageType.Answer } message
                && Decode(message) is var answer && answer.Status.Session == Session)
            {
                (Status, Release, Older, _heardAt) = (answer.Status, answer.Release, answer.Older, Stopwatch.GetTimestamp());
                return answer;
            }
        }

        return null;
    }

    /// <summary>Throws once the task has been silent for too long, beyond what the rig has caused itself.</summary>
    public void CheckAlive(TimeSpan excused = default)
    {
        _gone = _gone || Stopwatch.GetElapsedTime(_heardAt) > Patience + excused;
        if (_gone)
        {
            string hint = _assembler.Counts[(int)Fate.WrongVersion] > 0
                ? "it speaks another version of the link"
                : "is rtplan-ecu running there, with --bind if it is another machine, and with no --peer other than this one?";
            throw new InputException($"the task at {_address} has not answered for {Patience.TotalSeconds} s: {hint}");
        }
    }

    /// <summary>
    /// Has the task run one period, and waits for it. What the network loses is sent again, so the result does not depend on it.
    /// </summary>
    /// <param name="stamp">The task's clock for this period, which rises from step to step. Microseconds.</param>
    /// <param name="awaited">The situation that the task must have first, which has just been sent.</param>
    /// <param name="copies">Of each datagram of the answer.</param>
    public TaskAnswer Step(long stamp, Message? awaited, int copies)
    {
        var step = new Message(MessageType.Step, Session, awaited?.Header.Counter ?? 0, stamp, copies, []);
        _heardAt = Stopwatch.GetTimestamp();
        for (var wait = FirstRetry; ; wait = TimeSpan.FromTicks(Math.Min(2 * wait.Ticks, SlowestRetry.Ticks)))
        {
            CheckAlive();
            Send(step.Fragments());
            while (Receive(wait) is { } answer)
            {
                if (answer.Message.Header.Stamp == stamp)
                {
                    return answer;
                }
            }

            // In a new order, because a full buffer always takes the first datagrams of a burst.
            byte[][] again = awaited?.Fragments() ?? [];
            Random.Shared.Shuffle(again);
            Send(again);
        }
    }

    public void Dispose() => _socket.Dispose();

    private static IPEndPoint Resolve(string address)
    {
        int colon = address.LastIndexOf(':');
        if (colon < 1
            || !ushort.TryParse(address.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port)
            || port == 0)
        {
            throw new InputException(
                $"--ecu is '{address}', but must be HOST:PORT with a port from 1 to 65535, such as 127.0.0.1:4700");
        }

        try
        {
            // A name may have both kinds of address, and the task listens on IPv4 unless it is told otherwise.
            return new IPEndPoint(Dns.GetHostAddresses(address[..colon]).OrderBy(found => found.AddressFamily).First(), port);
        }
        catch (Exception problem) when (problem is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"--ecu is '{address}', but that host cannot be found: {problem.Message}");
        }
    }

    private TaskAnswer Decode(Message message)
    {
        try
        {
            return new TaskAnswer(message);
        }
        catch (InvalidDataException problem)
        {
            throw new InputException($"an answer of the task at {_address} cannot be read: {problem.Message}");
        }
    }
}
