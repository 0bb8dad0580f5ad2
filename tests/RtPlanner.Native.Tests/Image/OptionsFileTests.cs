using System.Text;
using System.Text.RegularExpressions;

namespace RtPlanner.Native.Tests;

/// <summary>The board's reader of its options file, built for this machine with the sanitizers.</summary>
public partial class OptionsFileTests
{
    private const string Plain = "# Bench 3, K\u00F6ln\naddress = 192.0.2.10/24\ngateway = 192.0.2.1\nperiod-ms = 20\n";
    private const string Read = "address 192.0.2.10/24\ngateway 192.0.2.1\nperiod-ms 20\n";

    private static readonly Dictionary<string, byte[]> Forms = new()
    {
        ["plain"] = Encoding.UTF8.GetBytes(Plain),
        ["Windows"] = [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Plain.Replace("\n", "\r\n"))],
        ["carriage returns"] = Encoding.UTF8.GetBytes(Plain.Replace('\n', '\r')),
        ["UTF-16"] = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Plain.Replace("\n", "\r\n"))],
        ["UTF-16, big-endian"] = [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Plain)],
        ["Latin-1"] = Encoding.Latin1.GetBytes(Plain),
        ["typed loosely"] =
            Encoding.UTF8.GetBytes("\n\tAddress=\"192.0.2.10/24\" # ours\n\ngateway\u00A0= 192.0.2.1 \nPERIOD-MS =20"),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Every_way_of_saving_the_file_gives_the_same_options(string form) => Assert.Equal(Read, Run(Forms[form]).Out);

    [Fact]
    public void The_shipped_file_is_right_with_every_line_switched_on_and_shows_the_defaults_of_the_task()
    {
        string shipped = File.ReadAllText($"{Checkout.Root}/hil/board/boot/{Card.OptionsFile}");
        string help = Target.Host.Output(Target.Host.Task, "--help");

        var all = Run(SwitchedOff().Replace(shipped.Replace("= loopback", "= 192.0.2.10/24"), ""));

        Assert.Equal("address loopback\n", Run(shipped).Out);
        var defaults = NumberWithDefault().Matches(help).Select(option => $"{option.Groups[1]} {option.Groups[2]}").ToHashSet();
        Assert.Equal(5, defaults.Count);
        Assert.Superset(defaults, all.Out.Split('\n').ToHashSet());
    }

    [Fact]
    public void A_file_of_the_second_release_keeps_every_option()
    {
        var run = Run(Releases.Bytes(Releases.Second, Card.OptionsFile));

        Assert.Equal((0, ""), (run.Exit, run.Error));
        Assert.Equal(
            [
                "address 192.0.2.10/24", "buffer-kb 4096", "cpu 1", "gateway 192.0.2.1", "interface eth1", "memory-mb 8",
                "peer 192.0.2.20", "period-ms 20", "port 4711", "priority 80", "stale-ms 300", "watchdog off",
            ],
            run.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("", ": it has no line for the address")]
    [InlineData("address = 192.0.2.10", ", line 1: address is '192.0.2.10', but must be loopback, dhcp, or a host's IPv4 address")]
    [InlineData("address = 192.0.2.255/24", ", line 1: address is '192.0.2.255/24', but must be")]
    [InlineData("address = 192.0.2.10/0", ", line 1: address is '192.0.2.10/0', but must be")]
    [InlineData("address = 192.0.2.10/240", ", line 1: address is '192.0.2.10/240', but must be")]
    [InlineData("address = 127.0.0.1/8", ", line 1: address is '127.0.0.1/8', but must be")]
    [InlineData("address = dhcp\r\n\r\naddress = loopback", ", line 3: address is already set in line 1")]
    [InlineData("address = dhcp\ngateway = 192.0.2.1", ", line 2: a gateway needs a static address, but address is 'dhcp'")]
    [InlineData("address = 192.0.2.10/28\ngateway = 192.0.2.17", ", line 2: gateway is '192.0.2.17', but must be another host in")]
    [InlineData("peer = 0.0.0.0", ", line 1: peer is '0.0.0.0', but must be the IPv4 address of another host")]
    [InlineData("period-ms = 0", ", line 1: period-ms is '0', but must be a whole number from 1 to 1000")]
    [InlineData("port = 1 --record /", ", line 1: port is '1 --record /', but must be a whole number from 0 to 65535")]
    [InlineData("interface = eth0;reboot", ", line 1: interface is 'eth0;reboot', but must be the name of a network interface")]
    [InlineData("watchdog = \e[2J", ", line 1: watchdog is '?[2j', but must be on or off")]
    [InlineData("record = /boot", ", line 1: the board writes to no disk")]
    [InlineData("adress = dhcp", ", line 1: there is no option 'adress'; there are address, ")]
    [InlineData("--port 4700", ", line 1: '--port 4700' must have the form: name = value")]
    [InlineData("address = dhcp\0", ": it has zero bytes in it")]
    public void A_wrong_file_gets_a_message_and_gives_no_option(string text, string message) => AssertRefused(Run(text), message);

    [Fact]
    public void A_huge_file_is_refused_and_a_long_line_is_cut_short_in_the_message()
    {
        AssertRefused(Run("address = dhcp\n" + new string('#', 5_000_000)), ": it is longer than the limit of 65536 bytes");
        AssertRefused(Run(new string('x', 65536)), $", line 1: '{new string('x', 40)}...' must have the form");
    }

    [Fact]
    public void A_damaged_file_is_refused_in_printable_words_or_gives_only_plain_words()
    {
        for (int seed = 0; seed < Checkout.Cases(60); seed++)
        {
            var random = new Random(seed);
            byte[] bytes = [.. Forms.Values.ElementAt(seed % Forms.Count).SkipLast(random.Next(3))];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);

            var run = Run(bytes);

            Assert.True(
                run.Exit == 0 ? PlainOptions().IsMatch(run.Out) : run is { Exit: 2, Out: "" } && OneLine().IsMatch(run.Error),
                $"seed {seed}: {run}");
        }
    }

    private static void AssertRefused(Command run, string message)
    {
        Assert.StartsWith(Card.OptionsFile + message, run.Error);
        Assert.Equal((2, ""), (run.Exit, run.Out));
    }

    private static Command Run(string text) => Run(Encoding.UTF8.GetBytes(text));

    private static Command Run(byte[] contents)
    {
        string reader = Target.Host.Compile("hil/board/read_options.c", "-std=c11", "-fsanitize=address,undefined",
            "-fno-sanitize-recover=all", $"{Checkout.Root}/hil/board/text_file.c", $"{Checkout.Root}/hil/ecu/options.c");
        string file = Path.Combine(Target.Folder("options-file"), Card.OptionsFile);
        File.WriteAllBytes(file, contents);
        return Command.Run(reader, file);
    }

    [GeneratedRegex("^#(?=[a-z])", RegexOptions.Multiline)]
    private static partial Regex SwitchedOff();

    [GeneratedRegex(@"--([a-z-]+) N .*\((\d+)\)")]
    private static partial Regex NumberWithDefault();

    [GeneratedRegex(@"\A([a-z-]+ [a-z0-9./+-]+\n)+\z")]
    private static partial Regex PlainOptions();

    [GeneratedRegex(@"\A[ -~]+\n\z")]
    private static partial Regex OneLine();
}
