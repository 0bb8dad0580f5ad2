using System.Diagnostics;

namespace RtPlanner.Native.Tests;

/// <summary>
/// A network namespace for one test. Its only interface is loopback, with several addresses, so nothing leaves it. It is also
/// a user namespace, in which the task lacks the privileges that it would have as root.
/// </summary>
internal sealed class Board : IDisposable
{
    private const string SetUp = """
        ip link set lo up
        for host in 1 2 3; do ip address add 192.0.2.$host/24 broadcast + dev lo; ip address add 2001:db8::$host dev lo nodad; done
        ip address add fe80::1/64 dev lo nodad
        ip address add fe80::2/64 dev lo nodad
        echo ready
        exec sleep 600
        """;

    private readonly Process _holder = Command.Start("unshare", "--map-root-user", "--net", "sh", "-ec", Shell(SetUp));

    public Board() => Assert.Equal("ready", _holder.StandardOutput.ReadLine() ?? _holder.StandardError.ReadToEnd());

    /// <summary>Why a test that needs a board is skipped here, or null.</summary>
    public static string? Obstacle { get; } = Command.Run("unshare", "--map-root-user", "--net", "true").Exit == 0
        ? null : "needs a system that lets users make network namespaces";

    /// <summary>What goes before a program on the command line.</summary>
    public string[] Inside => ["nsenter", "--target", $"{_holder.Id}", "--user", "--net", "--preserve-credentials"];

    public void Run(string script) => Command.Output([.. Inside, "sh", "-ec", Shell(script)]);

    /// <summary>Sends steps to a task, and gives the address that the answer comes from, or "silence".</summary>
    public string Ask(EcuTask task, string from, string to, int steps = 1, int waitMilliseconds = 30_000)
    {
        string rig = Target.Host.Compile("tests/RtPlanner.Native.Tests/Programs/ask_task.c",
            "-std=c11", $"{Checkout.Root}/hil/ecu/link.c");
        return Command.Output([.. Inside, rig, from, to, task.Port, $"{steps}", $"{waitMilliseconds}"]).Trim();
    }

    public void Dispose()
    {
        _holder.Kill();
        _holder.WaitForExit();
        _holder.Dispose();
    }

    /// <summary>An ordinary user's path may lack the folder of <c>ip</c>.</summary>
    private static string Shell(string script) => $"PATH=$PATH:/usr/sbin:/sbin\n{script}";
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class BoardFactAttribute : FactAttribute
{
    public BoardFactAttribute() => Skip = Board.Obstacle;
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class BoardTheoryAttribute : TheoryAttribute
{
    public BoardTheoryAttribute() => Skip = Board.Obstacle;
}
