using System.Text;
using System.Text.RegularExpressions;
using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

/// <summary>
/// A damaged file gives an error or a result, never a crash. Each goes through the whole program, not the reader alone.
/// </summary>
public sealed partial class MutationTests : IDisposable
{
    private static readonly string[] OddNumbers =
        ["0", "-1", "1", "2", "3", "0.001", "1e-300", "9999", "-9999", "1e8", "-1e8", "1e308", "2147483648", "NaN", ""];

    private static readonly string Town = Document(
        Lane(1, 0, 30, more: Next(2, 3) + Beside(4) + "<trafficSignRef ref=\"10\"/><trafficLightRef ref=\"11\"/>"),
        Lane(2, 30, 90), Turn(3, new Vec(30, 0), -6, 1.5), Lane(4, 0, 60, 4),
        SpeedSign(10, 9), Light(11, "all", 2, ("red", 3), ("green", 5)),
        Parked(20, 50, 0, Outline((0, 0), (4, 0), (1, 1), (0, 4)) + "<circle><radius>1</radius></circle>"),
        Vehicle(21, 20, 0, 5, 3),
        Vehicle(22, [State(0, 2, 4, 0, 3)]).Replace("<trajectory></trajectory>",
            $"<occupancySet><occupancy><shape>{Rectangle(6, 2, 4, 4)}</shape>{Range("time", 1, 3)}</occupancy></occupancySet>"),
        Ego(10, 0, 5, In(Rectangle(5, 3, 40, 4), 3) + Range("velocity", 1, 6) + Range("orientation", -1, 1), InLane(3, 2)));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Scenes() =>
        Mutate(File.ReadAllText(Rtplan.Sample("overtake.json")), 600, (path, _) => ["plan", path, "--deadline-us", "2000"]);

    [Fact]
    public void Configurations() =>
        Mutate(ConfigFile.Format(PlannerConfig.Default), 600, (path, _) => ["config", "--config", path]);

    [Fact]
    public void Scenarios() => Mutate(Town, 400, (path, seed) =>
        [.. EndsSoon(path) ? (string[])["run", path, "--out", _scratch["out"],
            "--predict", seed % 2 == 0 ? "recorded" : "observed"] : ["config"]]);

    [Fact]
    public void Summaries()
    {
        Rtplan.Run("run", _scratch.Write("town.xml", Town), "--out", _scratch["out"]);
        Mutate(File.ReadAllText(_scratch["out/summary.json"]), 400, (path, seed) =>
            seed % 2 == 0 ? ["merge", path, "--junit", _scratch["junit.xml"]] : ["compare", path, _scratch["out"]]);
    }

    /// <summary>
    /// A goal that has moved to the far future makes a valid drive of many minutes, which is not worth the test's time.
    /// </summary>
    private static bool EndsSoon(string path)
    {
        try
        {
            var scenario = ScenarioFile.Read(path);
            return scenario.Problem.LastStep - scenario.Problem.StartStep < 50;
        }
        catch (InputException)
        {
            return true;
        }
    }

    private static byte[] Damaged(string text, Random random)
    {
        for (int changes = random.Next(3); changes > 0; changes--)
        {
            var numbers = Number().Matches(text);
            var number = numbers[random.Next(numbers.Count)];
            text = text[..number.Index] + OddNumbers[random.Next(OddNumbers.Length)] + text[(number.Index + number.Length)..];
        }

        byte[] bytes = Encoding.UTF8.GetBytes(text);
        int at = random.Next(bytes.Length), end = Math.Min(bytes.Length, at + random.Next(1, 60));
        return random.Next(10) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            4 => [.. SavedFormsTests.Zipped(bytes).Select(value => random.Next(400) == 0 ? (byte)random.Next(256) : value)],
            _ => bytes,
        };
    }

    [GeneratedRegex(@"-?\d+(\.\d+)?(E-?\d+)?")]
    private static partial Regex Number();

    private void Mutate(string text, int cases, Func<string, int, string[]> command)
    {
        var exits = new HashSet<bool>();
        for (int seed = 0; seed < Checkout.Cases(cases); seed++)
        {
            string path = _scratch.Write("mutant", Damaged(text, new Random(seed)));
            Rtplan? run = null;
            var crash = Record.Exception(() => run = Rtplan.Run(command(path, seed)));
            Assert.True(crash is null, $"seed {seed}: {crash}");
            Assert.True(run!.Exit != 2 || run.Error.Contains(path, StringComparison.Ordinal)
                || run.Out.Contains("error", StringComparison.Ordinal), $"seed {seed}: {run}");
            Assert.False(run.Error.Contains(RunCommand.OwnFault, StringComparison.Ordinal), $"seed {seed}: {run.Error}");
            exits.Add(run.Exit == 2);
        }

        Assert.Equal(2, exits.Count);
    }
}
