using System.Globalization;
using System.Text.RegularExpressions;
using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>The task on a board with several addresses, among several senders, and under the limits of the system.</summary>
public class NetworkTests
{
    private static readonly (string From, string To, string Answer)[] OverIPv4 =
    [
        ("192.0.2.3", "192.0.2.1", "192.0.2.1"), ("192.0.2.3", "192.0.2.2", "192.0.2.2"), ("127.0.0.1", "127.0.0.9", "127.0.0.9"),
        ("192.0.2.3", "192.0.2.255", "192.0.2.1"), // A broadcast is answered from the interface's first address.
    ];

    private static readonly (string From, string To, string Answer)[] OverIPv6 =
    [
        ("2001:db8::3", "2001:db8::1", "2001:db8::1"), ("2001:db8::3", "2001:db8::2", "2001:db8::2"),
        ("fe80::1%lo", "fe80::2%lo", "fe80::2%lo"),
    ];

    [BoardTheory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void It_answers_from_the_address_that_it_was_asked_at(string target)
    {
        using var board = new Board();
        using var v4 = new EcuTask(board.Inside, new Target(target), "--bind", "0.0.0.0");
        using var both = new EcuTask(board.Inside, new Target(target), "--bind", "::");

        Assert.All(OverIPv4, way => Assert.Equal(way.Answer, board.Ask(v4, way.From, way.To)));
        Assert.All(OverIPv4.Concat(OverIPv6), way => Assert.Equal(way.Answer, board.Ask(both, way.From, way.To)));
    }

    [BoardTheory]
    [InlineData("0.0.0.0", "192.0.2.2")]
    [InlineData("::", "[2001:db8::2]")]
    public void The_rig_drives_through_a_second_address(string bind, string address)
    {
        using var board = new Board();
        using var task = new EcuTask(board.Inside, Target.Host, "--bind", bind);

        // On loopback the rig would send from the address that it sends to, which would hide the fault.
        board.Run("""
            ip route replace local 192.0.2.2 dev lo table local src 192.0.2.3
            ip -6 route del local 2001:db8::2 table local
            ip -6 route add local 2001:db8::2 dev lo table local src 2001:db8::3
            """);
        var run = Command.Run(
        [
            .. board.Inside, Target.Host.Rtplan, "run", $"{Target.Scenarios}/merge-2018b.xml",
            "--out", Target.Folder("second-address"), "--ecu", $"{address}:{task.Port}",
        ]);

        Assert.Matches(@"The task, since its start: [1-9]\d+ plans", run.Error);
    }

    [BoardTheory]
    [InlineData("0.0.0.0", "192.0.2.2", "192.0.2.2", "192.0.2.3")]
    [InlineData("::", "192.0.2.2", "192.0.2.2", "192.0.2.3")]
    [InlineData("::", "192.0.2.2", "192.0.2.2", "2001:db8::2")]
    [InlineData("0.0.0.0", "::ffff:192.0.2.2", "192.0.2.2", "127.0.0.1")]
    [InlineData("::", "2001:db8:0::2", "2001:db8::2", "2001:db8::3")]
    [InlineData("::", "fe80::2%lo", "fe80::2%lo", "fe80::1%lo")]
    public void With_a_peer_it_hears_that_rig_alone_and_counts_the_rest(string bind, string peer, string rig, string other)
    {
        using var board = new Board();
        using var task = new EcuTask(board.Inside, Target.Host, "--bind", bind, "--peer", peer);

        Assert.Equal("silence", board.Ask(task, other, other, steps: 5, waitMilliseconds: 100));
        Assert.Equal(rig, board.Ask(task, rig, rig));
        Assert.Matches("accepted 1, .* foreign 5,", task.Stop());
    }

    [BoardFact]
    public void It_says_when_the_system_caps_its_receive_buffer_and_only_then()
    {
        long cap = long.Parse(File.ReadAllText("/proc/sys/net/core/rmem_max"), CultureInfo.InvariantCulture) / 1024;
        using var board = new Board();
        using var over = new EcuTask(board.Inside, Target.Host, "--buffer-kb", $"{cap + 1}");
        using var within = new EcuTask(board.Inside, Target.Host, "--buffer-kb", $"{cap}");

        string warning = over.Stop();

        Assert.Contains($"the receive buffer is capped at {cap} of {cap + 1} KB", warning);
        Assert.Contains($"net.core.rmem_max={(cap + 1) * 1024}", warning);
        Assert.DoesNotContain("receive buffer", within.Stop());
    }

    [Fact]
    public void Every_datagram_of_a_burst_is_counted_as_received_or_as_dropped_by_the_kernel()
    {
        const int Burst = 500;
        using var task = new EcuTask(Target.Host, "--buffer-kb", "16");
        using var socket = new TaskSocket(task.Address);

        Command.Output("sh", "-c", $"kill -STOP {task.ProcessId}; until grep -q stopped /proc/{task.ProcessId}/status; do :; done");
        socket.Send(Enumerable.Repeat(new byte[1], Burst));
        Command.Output("sh", "-c", $"kill -CONT {task.ProcessId}");
        var status = socket.Step(1, null, 1).Status;

        // The step itself may have met the full buffer a few times.
        Assert.InRange(status.KernelDrops, 400UL, Burst + 10UL);
        Assert.InRange(status.TooShort + status.KernelDrops, (ulong)Burst, Burst + 10UL);
        Assert.Contains($"dropped by the kernel {status.KernelDrops}\n", task.Stop());
    }

    /// <summary>Holds each failed start against the unit's settings, or the defaults of systemd.unit(5).</summary>
    [BoardFact]
    public void The_unit_keeps_starting_the_task_until_its_address_exists()
    {
        const int FailedStarts = 6;
        string unit = File.ReadAllText($"{Target.Host.Prefix}/lib/systemd/system/rtplan-ecu.service");
        string? Setting(string section, string key) =>
            Regex.Match(unit, $@"(?m)^\[{section}\]\n(?:[^\[].*\n)*?{key}=(.*)") is { Success: true } found
                ? found.Groups[1].Value : null;
        using var board = new Board();

        for (int start = 1; start <= FailedStarts; start++)
        {
            var failed = Command.Run([.. board.Inside, Target.Host.Task, "--port", "0", "--bind", "198.51.100.1"]);

            Assert.Contains("Cannot assign requested address", failed.Error);
            Assert.Equal((2, "on-failure"), (failed.Exit, Setting("Service", "Restart")));
            Assert.DoesNotContain($"{failed.Exit}", Setting("Service", "RestartPreventExitStatus") ?? "");
            Assert.True(Setting("Unit", "StartLimitIntervalSec") == "0" || start < 5, "systemd gives up after five starts in 10 s");
        }

        board.Run("ip address add 198.51.100.1 dev lo");
        using var task = new EcuTask(board.Inside, Target.Host, "--bind", "198.51.100.1");
        Assert.Equal("198.51.100.1", board.Ask(task, "192.0.2.1", "198.51.100.1"));
    }
}
