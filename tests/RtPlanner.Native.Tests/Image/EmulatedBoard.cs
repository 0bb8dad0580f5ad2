using System.Diagnostics;
using System.Text;

namespace RtPlanner.Native.Tests;

/// <summary>
/// A card booted through U-Boot under QEMU, in a network that has only loopback. The disk is writable, and the devices are on PCI,
/// unlike those of hil/board.sh. The image has no login, so a probe is added to the card, which runs commands from the console.
/// </summary>
internal sealed class EmulatedBoard : IDisposable
{
    /// <summary>QEMU's own network gives these to the board and to the rig, and forwards this port.</summary>
    public const string Address = "10.0.2.15", RigAddress = "10.0.2.2", Port = "4800";

    private const string Probe = """
        #!/bin/busybox sh
        export PATH=/bin
        busybox mknod /dev/null c 1 3
        while read -r line; do eval "$line" 2>&1 | sed 's/^/probe: /'; done </dev/console &
        exec /init
        """;

    /// <summary>Only ends the wait for a board that hangs.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Board _network = new();
    private readonly Process _emulator;

    public EmulatedBoard(Card card)
    {
        AddProbe(card);
        HashAtStart = Card.HashOf(card.Path);
        string[] words =
        [
            .. _network.Inside, "env", "--chdir", card.Folder, "qemu-system-aarch64", "-machine", "virt", "-cpu", "cortex-a53",
            "-m", "512", "-nodefaults", "-display", "none", "-no-reboot", "-serial", "stdio",
            "-bios", "/usr/lib/u-boot/qemu_arm64/u-boot.bin", "-device", "i6300esb",
            "-drive", "file=card.img,format=raw,if=none,id=card", "-device", "virtio-blk-pci,drive=card",
            "-netdev", $"user,id=bench,hostfwd=udp:127.0.0.1:{Port}-:{Port}", "-device", "e1000e,netdev=bench,romfile=",
        ];
        _emulator = Process.Start(
            new ProcessStartInfo(words[0], words[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
    }

    public string HashAtStart { get; }

    /// <summary>All that has been read from the console.</summary>
    public StringBuilder Console { get; } = new();

    /// <summary>Reads the console up to the next line that starts so, and returns the lines with that one.</summary>
    public List<string> Await(string start)
    {
        var lines = new List<string>();
        while (lines.Count == 0 || !lines[^1].StartsWith(start, StringComparison.Ordinal))
        {
            lines.Add(NextLine() ?? throw new EndOfStreamException($"The board has stopped before '{start}':\n{Console}"));
            Assert.True(lines.Count < 500, $"The board goes on without '{start}':\n{Console}");
        }

        return lines;
    }

    /// <summary>Gives the probe a command that prints nothing, and does not wait for it.</summary>
    public void Type(string command) => _emulator.StandardInput.WriteLine(command);

    /// <summary>Gives the probe a command, and returns what it prints.</summary>
    public string[] Run(string command)
    {
        const string Mark = "probe: ", End = "the command has ended";
        Type($"{command}; echo {End}");
        var printed = Await(Mark + End).SkipLast(1).Where(line => line.StartsWith(Mark, StringComparison.Ordinal));
        return [.. printed.Select(line => line[Mark.Length..])];
    }

    /// <summary>Drives a short scenario against the board, which must be solved.</summary>
    public void Drive() => Command.Output(
    [
        .. _network.Inside, Target.Host.Rtplan, "run", Path.Combine(Target.Scenarios, "merge-2018b.xml"),
        "--out", Target.Folder("image-drive"), "--ecu", $"127.0.0.1:{Port}",
    ]);

    /// <summary>Waits until the board resets itself, which ends the emulator, and returns the emulator's exit code.</summary>
    public int AwaitReset()
    {
        Assert.True(_emulator.WaitForExit(Patience), $"The board has not reset itself:\n{Console}");
        return _emulator.ExitCode;
    }

    public void CutPower()
    {
        _emulator.Kill();
        _emulator.WaitForExit();
    }

    public void Dispose()
    {
        CutPower();
        _emulator.Dispose();
        _network.Dispose();
    }

    /// <summary>The probe starts first, and then becomes the image's own init, which is thus still process 1.</summary>
    private static void AddProbe(Card card)
    {
        File.WriteAllText($"{card.Folder}/probe", Probe + "\n");
        Command.Output("env", "--chdir", card.Folder, "sh", "-ec", "chmod +x probe; echo probe | cpio -o -H newc | gzip >probe.gz");
        card.Write("initrd.img", [.. card.Read("initrd.img"), .. File.ReadAllBytes($"{card.Folder}/probe.gz")]);
        card.Write("extlinux/extlinux.conf", card.ReadText("extlinux/extlinux.conf").Replace("append ", "append rdinit=/probe "));
    }

    private string? NextLine()
    {
        var reading = _emulator.StandardOutput.ReadLineAsync();
        Assert.True(reading.Wait(Patience), $"The board is silent:\n{Console}");
        Console.AppendLine(reading.Result);
        return reading.Result;
    }
}
