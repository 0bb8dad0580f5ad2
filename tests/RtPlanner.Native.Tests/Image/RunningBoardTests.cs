namespace RtPlanner.Native.Tests;

/// <summary>One boot for all tests of a class, with a static address in a file as Windows saves it.</summary>
public sealed class RunningBoard : IDisposable
{
    internal const string Options = $"\uFEFFaddress = {EmulatedBoard.Address}/24\r\ngateway = {EmulatedBoard.RigAddress}\r\n"
        + $"peer = {EmulatedBoard.RigAddress}\r\nport = {EmulatedBoard.Port}\r\npriority = 60 # above the interrupts\r\n";

    private Card? _card;
    private EmulatedBoard? _board;

    internal EmulatedBoard Board
    {
        get
        {
            if (_board is null)
            {
                _card = new Card("image-running");
                _card.Write(Card.OptionsFile, Options);
                _board = new EmulatedBoard(_card);
                _board.Await("board: eth0 has the address");
            }

            return _board;
        }
    }

    public void Dispose()
    {
        _board?.Dispose();
        _card?.Dispose();
    }
}

public class RunningBoardTests(RunningBoard running) : IClassFixture<RunningBoard>
{
    private EmulatedBoard Board => running.Board;

    [ImageFact]
    public void The_task_comes_back_after_it_is_killed_and_drives()
    {
        foreach (var (signal, status) in new[] { ("KILL", 137), ("TERM", 0) })
        {
            string before = Assert.Single(Board.Run("pidof rtplan-ecu"));

            Board.Type($"kill -{signal} {before}");

            var lines = Board.Await($"listening on 0.0.0.0:{EmulatedBoard.Port}");
            Assert.Contains($"board: the task has ended with status {status}", lines);
            Assert.NotEqual(before, Assert.Single(Board.Run("pidof rtplan-ecu")));
        }

        Board.Drive();
    }

    [ImageFact]
    public void The_only_socket_is_that_of_the_task()
    {
        string[] sockets =
            Board.Run("for kind in tcp tcp6 udp udp6 udplite raw packet unix; do tail -n +2 /proc/net/$kind; done 2>&-");

        // 12C0 is 4800.
        Assert.Contains(" 00000000:12C0 00000000:0000 ", Assert.Single(sockets));
    }

    [ImageFact]
    public void Nothing_but_the_probe_reads_the_console_so_there_is_no_login()
    {
        string[] inputs = Board.Run("for p in /proc/[0-9]*; do echo $(cat $p/comm) $(readlink $p/fd/0); done 2>&-");

        Assert.Contains("init /dev/null", inputs);
        Assert.All(inputs.Where(line => line.Contains("/dev/console") || line.Contains("/dev/tty")),
            line => Assert.StartsWith("probe ", line));
        Assert.Equal(["0"], Board.Run("cat /proc/sys/kernel/sysrq"));
    }

    [ImageFact]
    public void The_task_runs_in_real_time_with_locked_memory_and_not_as_root()
    {
        const string Task = "/proc/$(pidof rtplan-ecu)";

        Assert.Equal(["1"], Board.Run("cat /sys/kernel/realtime"));

        // Fields 40 and 41 are the real-time priority and the policy, of which 1 is SCHED_FIFO.
        Assert.Equal(["60 1"], Board.Run($"cut -d ' ' -f 40,41 {Task}/stat"));
        string status = string.Join('\n', Board.Run($"cat {Task}/status"));
        Assert.Matches(@"Uid:\s+1000\s+1000\s", status);
        Assert.Matches(@"VmLck:\s+[1-9]", status);
        Assert.DoesNotContain("rtplan-ecu: ", Board.Console.ToString());
    }

    [ImageFact]
    public void The_root_is_read_only_and_no_disk_is_mounted()
    {
        Assert.Contains("Read-only file system", Assert.Single(Board.Run("touch /init")));
        string[] mounts = Board.Run("cat /proc/mounts");
        Assert.Contains(mounts, mount => mount.StartsWith("rootfs / ", StringComparison.Ordinal));
        Assert.DoesNotContain(mounts, mount => mount.StartsWith("/dev/", StringComparison.Ordinal));
    }
}
