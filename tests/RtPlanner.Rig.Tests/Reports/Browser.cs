using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;

namespace RtPlanner.Rig.Tests;

/// <summary>A headless Chromium from the PATH with one tab, driven over its DevTools protocol on loopback.</summary>
public sealed class Browser : IAsyncLifetime, IDisposable
{
    /// <summary>For each step; generous, since other tests share the processor.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private static readonly string[] Flags =
    [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update",
        "--disable-sync", "--remote-debugging-port=0", "--window-size=1400,1000",
    ];

    private readonly Scratch _profile = new();
    private readonly ClientWebSocket _socket = new();
    private Process? _process;
    private string? _session;
    private int _lastId;
    private bool _loaded;

    /// <summary>Exceptions, console messages and the browser's own complaints, since the last <see cref="Open"/>.</summary>
    public List<string> Complaints { get; } = [];

    /// <summary>The addresses that were asked for since then.</summary>
    public List<string> Requests { get; } = [];

    public async Task InitializeAsync()
    {
        string program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, "chromium"), Path.Combine(folder, "chromium-browser") })
            .FirstOrDefault(File.Exists)
            ?? throw new FileNotFoundException("The tests of the reports need Chromium on the PATH: apt-get install chromium");

        // Chromium refuses to start as root with its sandbox.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var address = new TaskCompletionSource<string>();
        _process = Process.Start(
            new ProcessStartInfo(program, [.. Flags, .. sandbox, $"--user-data-dir={_profile.Folder}", "about:blank"])
            {
                RedirectStandardError = true,
            })!;
        _process.ErrorDataReceived += (_, line) =>
            _ = line.Data?.Split("DevTools listening on ") is [_, var url] && address.TrySetResult(url);
        _process.BeginErrorReadLine();
        _socket.Options.Proxy = null;
        using var timeout = new CancellationTokenSource(Patience);
        await _socket.ConnectAsync(new Uri(await address.Task.WaitAsync(timeout.Token)), timeout.Token);

        var tab = await Call("Target.createTarget", new() { ["url"] = "about:blank" });
        _session = (string?)(await Call(
            "Target.attachToTarget", new() { ["targetId"] = (string?)tab["targetId"], ["flatten"] = true }))["sessionId"];
        foreach (string domain in new[] { "Page", "Runtime", "Log", "Network" })
        {
            await Call($"{domain}.enable", []);
        }
    }

    public async Task DisposeAsync()
    {
        if (_process is not null)
        {
            _process.Kill(entireProcessTree: true);
            await _process.WaitForExitAsync();
        }
    }

    public void Dispose()
    {
        _socket.Dispose();
        _process?.Dispose();
        _profile.Dispose();
    }

    public async Task Open(string path)
    {
        Complaints.Clear();
        Requests.Clear();
        await Load(() => Call("Page.navigate", new() { ["url"] = new Uri(path).AbsoluteUri }));
    }

    public Task Follow(string link) => Load(() => Read($"document.querySelector('{link}').click()"));

    /// <summary>The value of an expression as text, once it has settled if it is a promise.</summary>
    public async Task<string> Read(string expression)
    {
        var answer = await Call(
            "Runtime.evaluate", new() { ["expression"] = expression, ["returnByValue"] = true, ["awaitPromise"] = true });
        return answer["exceptionDetails"] is { } problem ? throw new InvalidOperationException(problem.ToJsonString())
            : answer["result"]!["value"]?.ToString() ?? "";
    }

    public Task<string> Text(string selector) => Read($"document.querySelector('{selector}').textContent");

    public async Task<int> Count(string selector) =>
        (int)JsonNode.Parse(await Read($"document.querySelectorAll('{selector}').length"))!;

    /// <summary>A key by its name in a keyboard event, and by its code where the browser itself is to act on it.</summary>
    public async Task Press(string key, int code = 0)
    {
        await Call("Input.dispatchKeyEvent", new() { ["type"] = "keyDown", ["key"] = key, ["windowsVirtualKeyCode"] = code });
        await Call("Input.dispatchKeyEvent", new() { ["type"] = "keyUp", ["key"] = key, ["windowsVirtualKeyCode"] = code });
    }

    /// <summary>Presses the mouse at a share of an element's width.</summary>
    public async Task Click(string selector, double share = 0.5)
    {
        var box = JsonNode.Parse(await Read($"JSON.stringify(document.querySelector('{selector}').getBoundingClientRect())"))!;
        double x = (double)box["x"]! + (share * (double)box["width"]!), y = (double)box["y"]! + ((double)box["height"]! / 2);
        foreach (var (type, buttons) in new[] { ("mousePressed", 1), ("mouseReleased", 0) })
        {
            await Call("Input.dispatchMouseEvent",
                new() { ["type"] = type, ["x"] = x, ["y"] = y, ["button"] = "left", ["buttons"] = buttons, ["clickCount"] = 1 });
        }
    }

    private async Task Load(Func<Task> start)
    {
        _loaded = false;
        await start();
        while (!_loaded)
        {
            await Receive();
        }
    }

    private async Task<JsonNode> Call(string method, JsonObject parameters)
    {
        var message = new JsonObject { ["id"] = ++_lastId, ["method"] = method, ["params"] = parameters };
        if (_session is not null)
        {
            message["sessionId"] = _session;
        }

        await _socket.SendAsync(Encoding.UTF8.GetBytes(message.ToJsonString()), WebSocketMessageType.Text, endOfMessage: true,
            CancellationToken.None);
        while (true)
        {
            if (await Receive() is var answer && (int?)answer["id"] == _lastId)
            {
                return answer["result"] ?? throw new InvalidOperationException($"{method}: {answer["error"]}");
            }
        }
    }

    /// <summary>The next message. If it is an event, it is taken note of.</summary>
    private async Task<JsonNode> Receive()
    {
        using var timeout = new CancellationTokenSource(Patience);
        using var bytes = new MemoryStream();
        var part = new byte[1 << 16];
        for (bool ended = false; !ended;)
        {
            var received = await _socket.ReceiveAsync(part, timeout.Token);
            bytes.Write(part, 0, received.Count);
            ended = received.EndOfMessage;
        }

        var message = JsonNode.Parse(bytes.ToArray())!;
        switch ((string?)message["method"])
        {
            case "Page.loadEventFired":
                _loaded = true;
                break;
            case "Runtime.exceptionThrown" or "Runtime.consoleAPICalled" or "Log.entryAdded":
                Complaints.Add(message["params"]!.ToJsonString());
                break;
            case "Network.requestWillBeSent":
                Requests.Add((string)message["params"]!["request"]!["url"]!);
                break;
        }

        return message;
    }
}
