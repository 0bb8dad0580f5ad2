using System.Diagnostics;
using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>An <c>rtplan-ecu</c> on loopback that lasts for one test.</summary>
internal sealed class EcuTask : IDisposable
{
    /// <summary>The tests share the machine's cores with the task, so it does not take one for itself. Later options win.</summary>
    private static readonly string[] Modest = ["--port", "0", "--priority", "0", "--cpu", "-1"];

    private readonly Process _process;

    public EcuTask(Target target, params string[] options)
        : this([], target, options)
    {
    }

    /// <summary>Starts it behind a command that replaces itself with the task, such as one that enters a namespace.</summary>
    public EcuTask(string[] launcher, Target target, params string[] options)
    {
        _process = Command.Start([.. launcher, .. target.Emulator, target.Task, .. Modest, .. options]);
        var ready = _process.StandardOutput.ReadLineAsync();
        Address = ready.Wait(TimeSpan.FromMinutes(1)) && ready.Result is { } line
            ? line.Split(' ')[^1] : throw new InvalidOperationException(Stop());
    }

    /// <summary>A straight road along x, with the ego on it at 10 m/s, which it is to keep.</summary>
    public static Situation Cruising => new()
    {
        Ego = new VehicleState { Speed = 10 },
        Path = new PathPoint[] { new() { X = -10, Left = 2, Right = 2 }, new() { X = 500, Left = 2, Right = 2 } },
        DesiredSpeed = 10,
    };

    public string Address { get; }

    public string Port => Address.Split(':')[^1];

    public int ProcessId => _process.Id;

    /// <summary>Ends it as systemd would, and returns all that it printed.</summary>
    public string Stop()
    {
        Command.Run("sh", "-c", $"kill -TERM {_process.Id}");
        if (!_process.WaitForExit(TimeSpan.FromSeconds(30)))
        {
            _process.Kill();
        }

        return _process.StandardOutput.ReadToEnd() + _process.StandardError.ReadToEnd();
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}

internal static class TaskSocketExtensions
{
    public static Message Post(this TaskSocket socket, MessageType type, uint counter, in Situation situation, string name = "test")
    {
        var message =
            new Message(type, socket.Session, counter, 0, 1, TaskMessages.Situation(name, PlannerConfig.Default, situation));
        socket.Send(message.Datagrams());
        return message;
    }

    /// <summary>The next answer in a given state, which must come within half a minute.</summary>
    public static TaskAnswer Await(this TaskSocket socket, TaskState state)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 30;)
        {
            if (socket.Receive(TimeSpan.FromSeconds(1)) is { } answer && answer.Status.State == state)
            {
                return answer;
            }
        }

        throw new TimeoutException($"The task never answered {state}.");
    }
}
