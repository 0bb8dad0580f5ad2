using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace RtPlanner.Rig;

/// <summary>A SUMO that the rig has started. It does not outlive this object, nor the thread that made it.</summary>
internal sealed class SumoProcess : IDisposable
{
    private const int KeptLines = 8;

    /// <summary>SUMO listens on every interface until its client is there, so the client knocks often.</summary>
    private static readonly TimeSpan KnockPeriod = TimeSpan.FromMilliseconds(5);

    /// <summary>The time that it gets to finish its output files once the connection is closed.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(20);

    private readonly Process _process;
    private readonly Queue<string> _complaints = [];
    private bool _sawError;

    /// <param name="program">From <see cref="Locate"/>.</param>
    /// <param name="options">Its command line, without the port.</param>
    public SumoProcess(string program, IEnumerable<string> options)
    {
        // Through setpriv the kernel ends SUMO even if the rig is killed before it has connected. After that, SUMO ends by itself.
        string[] words = [.. OnPath("setpriv") is { } guard ? [guard, "--pdeathsig", "KILL"] : Array.Empty<string>(),
            program, .. options, "--remote-port", $"{Port}"];
        _process = Process.Start(
            new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        _process.ErrorDataReceived += (_, line) => Keep(line.Data?.Trim() ?? "");
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
    }

    public int Port { get; } = FreePort();

    public static string Locate(string name) => OnPath(name) ?? throw new InputException(
        $"there is no program '{name}' on the PATH. It is in Debian's package sumo: sudo apt-get install sumo sumo-tools");

    /// <summary>Waits for as long as SUMO takes to load.</summary>
    public TraciConnection Connect()
    {
        while (!_process.HasExited)
        {
            if (TraciConnection.TryOpen(Port) is { } connection)
            {
                return connection;
            }

            Thread.Sleep(KnockPeriod);
        }

        throw new SumoException("it ended before the simulation began");
    }

    /// <summary>A failure in SUMO's own words, if it has ended with any.</summary>
    public string Explain(SumoException failure)
    {
        if (!_process.WaitForExit(TimeSpan.FromSeconds(2)))
        {
            return failure.Message;
        }

        // Only the wait without a limit also waits for the last lines.
        _process.WaitForExit();
        return $"{(_complaints.Count > 0 ? string.Join(' ', _complaints) : failure.Message)} (exit code {_process.ExitCode})";
    }

    public void Dispose()
    {
        if (!_process.WaitForExit(Grace))
        {
            _process.Kill();
            _process.WaitForExit();
        }

        _process.Dispose();
    }

    private static string? OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.GetFullPath(Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    /// <summary>
    /// Keeps the first lines from the first error on or, until there is one, the last lines that are no warnings.
    /// </summary>
    private void Keep(string line)
    {
        if (!_sawError && line.StartsWith("Error", StringComparison.Ordinal))
        {
            _sawError = true;
            _complaints.Clear();
        }

        if (line.Length == 0 || line.StartsWith("Warning", StringComparison.Ordinal))
        {
            return;
        }

        if (_complaints.Count == KeptLines && !_sawError)
        {
            _complaints.Dequeue();
        }

        if (_complaints.Count < KeptLines)
        {
            _complaints.Enqueue(line);
        }
    }
}
