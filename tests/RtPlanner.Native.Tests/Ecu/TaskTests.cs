using System.Net;
using System.Net.Sockets;
using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>The task, spoken to datagram by datagram.</summary>
public class TaskTests
{
    [Fact]
    public void It_brakes_to_a_stop_when_input_goes_stale_and_resumes_when_it_returns()
    {
        using var task = new EcuTask(Target.Host, "--stale-ms", "300");
        using var socket = new TaskSocket(task.Address);
        socket.StartSession();

        socket.Post(MessageType.Situation, 1, EcuTask.Cruising);
        socket.Await(TaskState.Planned);
        var (result, stop, _) = socket.Await(TaskState.Stopping).Answer!;
        socket.Post(MessageType.Situation, 2, EcuTask.Cruising with { Ego = stop[^1] });
        var resumed = socket.Await(TaskState.Planned);

        // It cruises until input is stale, within one output step, and then needs v² / 2b.
        double braking = PlannerConfig.Default.ComfortBraking;
        Assert.Equal(0, stop[^1].Speed);
        Assert.InRange(stop[^1].X - (10 * 10 / (2 * braking)), 2.9, 4.1);
        Assert.All(stop, state => Assert.InRange(state.Acceleration, -braking - 1e-9, 0.01));
        Assert.Equal((Outcome.Emergency, Blockage.None, -1, false, default(ClockMarks)),
            (result.Outcome, result.Blocked, result.Blocker, result.CarriedOver, result.Marks));
        Assert.True(resumed.Answer!.Trajectory[^1].Speed > 5);
        Assert.Equal(1UL, resumed.Status.Stops);
    }

    [Fact]
    public void Its_stop_keeps_to_the_line_of_the_last_plan()
    {
        const double Radius = 60;
        using var task = new EcuTask(Target.Host);
        using var socket = new TaskSocket(task.Address);
        PathPoint[] circle = [.. Enumerable.Range(-5, 150).Select(s =>
            new PathPoint { X = Radius * Math.Sin(s / Radius), Y = Radius * (1 - Math.Cos(s / Radius)), Left = 2, Right = 2 })];

        var turning = EcuTask.Cruising with { Path = circle, Ego = new() { Speed = 10, Curvature = 1 / Radius } };
        socket.Step(1, socket.Post(MessageType.HeldSituation, 1, turning), 1);
        var stop = socket.Step(1_000_000, null, 1).Answer!.Trajectory;

        Assert.Equal(0, stop[^1].Speed);
        Assert.All(stop, state => Assert.Equal(Radius, double.Hypot(state.X, state.Y - Radius), 0.3));
        Assert.All(stop, state => Assert.Equal(Math.Asin(state.X / Radius), state.Heading, 0.03));
    }

    [Fact]
    public void Wrong_input_is_named_and_ends_in_a_stop_too()
    {
        using var task = new EcuTask(Target.Host);
        using var socket = new TaskSocket(task.Address);
        var wrong = EcuTask.Cruising with { Ego = new VehicleState { Speed = double.NaN } };

        socket.Step(1, socket.Post(MessageType.HeldSituation, 1, EcuTask.Cruising), 1);
        var soon = socket.Step(100_000, socket.Post(MessageType.HeldSituation, 2, wrong), 1);
        var later = socket.Step(600_000, socket.Post(MessageType.HeldSituation, 3, wrong), 1);

        Assert.Equal((TaskState.Rejected, TaskState.Stopping), (soon.Status.State, later.Status.State));
        Assert.All([soon, later], answer => Assert.StartsWith("ego.speed is NaN", answer.Reason));
    }

    [Fact]
    public void Bad_datagrams_are_counted_and_dropped()
    {
        using var task = new EcuTask(Target.Host);
        using var socket = new TaskSocket(task.Address);
        byte[] bytes = TaskMessages.Situation("", PlannerConfig.Default, EcuTask.Cruising);
        var message = new Message(MessageType.HeldSituation, socket.Session, 5, 0, 1, bytes);
        byte[] good = message.Fragments()[0], flipped = [.. good];
        flipped[100] ^= 1;

        socket.Send(
            [[], good[..20], good[..^1], flipped, [.. good, 0], Datagram.Write(message.Header with { Version = 2 }, bytes)]);
        var untouched = socket.Step(1, null, 1).Status;
        socket.Send([good, Datagram.Write(message.Header with { Counter = 4 }, bytes)]);
        var status = socket.Step(2, message, 1).Status;

        Assert.Equal((TaskState.Idle, 3UL, 2UL, 1UL),
            (untouched.State, untouched.TooShort, untouched.Corrupt, untouched.WrongVersion));
        Assert.Equal((TaskState.Planned, 5U, 1UL), (status.State, status.Situation, status.Stale));
        Assert.Contains("short 3, corrupt 2, wrong version 1, stale 1", task.Stop());
    }

    [Fact]
    public void The_rig_goes_on_with_a_task_that_was_killed_and_started_again()
    {
        var first = new EcuTask(Target.Host);
        using var socket = new TaskSocket(first.Address);
        using (first)
        {
            socket.Step(1, socket.Post(MessageType.HeldSituation, 1, EcuTask.Cruising), 1);
        }

        var unheard = socket.Post(MessageType.HeldSituation, 2, EcuTask.Cruising);
        using var second = new EcuTask(Target.Host, "--port", first.Port);
        var answer = socket.Step(2, unheard, 1);

        Assert.Equal((TaskState.Planned, 2U, 0L), (answer.Status.State, answer.Status.Situation, answer.Cycle));
    }

    [Fact]
    public void A_name_from_the_network_neither_leaves_the_folder_nor_overwrites_a_log()
    {
        string folder = Target.Folder("task-names");
        using var task = new EcuTask(Target.Host, "--record", $"{folder}/logs");
        using var socket = new TaskSocket(task.Address);

        foreach (string name in (string[])["../out", "same", "same", ""])
        {
            socket.StartSession();
            socket.Step(1, socket.Post(MessageType.HeldSituation, 1, EcuTask.Cruising, name), 1);
        }

        task.Stop();
        Assert.Equal(
            ["logs/_._out.rtplog", "logs/drive.rtplog", "logs/same.2.rtplog", "logs/same.rtplog"],
            Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(folder, file))
                .Order(StringComparer.Ordinal));
    }

    [Fact]
    public void It_is_real_time_where_allowed_and_says_so_where_not()
    {
        using var task = new EcuTask(Target.Host, "--priority", "1", "--cpu", "1023");

        const int PolicyField = 40;
        bool fifo = File.ReadAllText($"/proc/{task.ProcessId}/stat").Split(' ')[PolicyField] == "1";
        bool locked = !File.ReadLines($"/proc/{task.ProcessId}/status")
            .Single(line => line.StartsWith("VmLck", StringComparison.Ordinal)).EndsWith(" 0 kB", StringComparison.Ordinal);
        string printed = task.Stop();

        Assert.Equal(!fifo, printed.Contains("without SCHED_FIFO", StringComparison.Ordinal));
        Assert.Equal(!locked, printed.Contains("memory is not locked", StringComparison.Ordinal));
        Assert.Contains("not pinned to a core", printed);
    }

    [Fact]
    public void A_period_that_it_misses_is_an_overrun()
    {
        using var task = new EcuTask(Target.Host, "--period-ms", "10");

        Command.Output("sh", "-c", $"sleep 0.05; kill -STOP {task.ProcessId}; sleep 0.3; kill -CONT {task.ProcessId}; sleep 0.05");

        Assert.Matches(@"overruns (2\d|[3-9]\d|\d{3,}),", task.Stop());
    }

    [Fact]
    public void It_outlives_the_reader_of_its_output() => Assert.Equal("exit 0\n", Command.Output("bash", "-c", """
        coproc env --default-signal=PIPE "$0" --port 0 --priority 0 --cpu -1
        task=$COPROC_PID output=${COPROC[0]}
        read -r _ <&$output
        exec {output}<&-
        kill -TERM $task
        wait $task
        echo exit $?
        """, Target.Host.Task));

    [Fact]
    public void A_port_in_use_gets_a_message()
    {
        using var task = new EcuTask(Target.Host);

        var second = Command.Run(Target.Host.Task, "--port", task.Port);

        Assert.Equal(
            (2, $"rtplan-ecu: cannot listen on 127.0.0.1 port {task.Port}: Address already in use\n"), (second.Exit, second.Error));
    }

    [Fact]
    public void A_task_that_does_not_answer_gets_a_message()
    {
        using var silent = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));

        var run = Command.Run(
            Target.Host.Rtplan, "run", Target.Scenarios, "--out",
            Target.Folder("silent"), "--ecu", $"{silent.Client.LocalEndPoint}");

        Assert.Equal(2, run.Exit);
        Assert.Contains($"the task at {silent.Client.LocalEndPoint} has not answered for 5 s", run.Error);
    }

    [Theory]
    [InlineData("", "--port is needed")]
    [InlineData("--port 70000", "--port is '70000', but must be a whole number from 0 to 65535")]
    [InlineData("--port 0 --bind nonsense", "--bind nonsense: it must be an IPv4 or IPv6 address")]
    [InlineData("--port 0 --peer 127.0.0.1:4700", "--peer 127.0.0.1:4700: it must be an IPv4 or IPv6 address, without a port")]
    [InlineData("--port 0 --peer 0.0.0.0", "--peer 0.0.0.0: it must be the address of one host")]
    [InlineData("--port 0 --peer ff02::1", "--peer ff02::1: it must be the address of one host")]
    [InlineData("--port 0 --peer ::1", "--peer ::1: it must be of the same family as --bind")]
    [InlineData("--port 0 --buffer-kb 0", "--buffer-kb is '0', but must be a whole number from 4 to 1000000")]
    [InlineData("--port 0 --record /dev/null/logs", "cannot record to /dev/null/logs")]
    public void A_wrong_option_gets_a_message(string options, string words)
    {
        var run = Command.Run([Target.Host.Task, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(2, run.Exit);
        Assert.Contains(words, run.Error);
    }
}
