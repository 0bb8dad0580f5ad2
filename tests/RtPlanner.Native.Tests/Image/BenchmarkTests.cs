using System.Globalization;

namespace RtPlanner.Native.Tests;

/// <summary>The parts of the benchmark that drive, on one short scenario. No time is judged.</summary>
public class BenchmarkTests
{
    private static readonly string Merge = Path.Combine(Target.Scenarios, "merge-2018b.xml");

    /// <summary>The build that the tests were built with, which runs on the JIT.</summary>
    private static readonly string Bench = Path.Combine(
        Checkout.Root, "artifacts", "dotnet", "bin", "RtPlanner.Bench", new DirectoryInfo(AppContext.BaseDirectory).Name,
        "RtPlanner.Bench.dll");

    [ImageFact]
    public void The_board_counts_the_instructions_of_every_cycle_and_they_follow_its_work()
    {
        string csv = Path.Combine(Target.Folder("bench-arm"), "cycles.csv");

        Command.Output("dotnet", Bench, "arm", "--commonroad", Merge, "--trips", "0", "--csv", csv);

        var rows = File.ReadLines(csv).Select(line => line.Split(',')).ToList();
        int column = Array.IndexOf(rows[0], "instructions");
        Assert.Equal(CyclesOnTheDesk(), rows.Count - 1);
        var cycles = rows.Skip(1)
            .Select(row => Array.ConvertAll(row[column..], cell => long.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(cells => (Instructions: cells[0], Work: cells[1], ByStage: cells[2..])).ToList();
        Assert.All(cycles, cycle => Assert.Equal(cycle.Work, cycle.ByStage.Sum()));

        // The manual's rate for a unit of work. A light cycle has a little more, for what no stage pays.
        Assert.InRange((double)cycles.Sum(cycle => cycle.Instructions) / cycles.Sum(cycle => cycle.Work), 140, 190);
        Assert.All(cycles, cycle => Assert.InRange((double)cycle.Instructions / cycle.Work, 120, 220));
    }

    [Fact]
    public void Another_build_plans_the_same_cycles_through_the_C_interface()
    {
        string[] lines = Command.Output(
            "dotnet", Bench, "cycles", "--commonroad", Merge, "--trips", "0", "--repeat", "1", "--against", Target.Host.Library)
            .Split('\n');

        string[] Outcomes(string label) =>
            lines.Single(line => line.Contains(label)).Split(' ', StringSplitOptions.RemoveEmptyEntries)[^2..];
        Assert.Contains(lines, line => line.Contains($"CommonRoad, {CyclesOnTheDesk()} cycles"));
        Assert.Equal(Outcomes("this build, "), Outcomes("the other build, "));
        Assert.Equal("0.00", Outcomes("this build, ")[^1]);
    }

    [Fact]
    public void A_deadline_that_never_expires_keeps_every_solved_scenario() =>
        Assert.Contains("Of the 1 solved, 1 stay solved",
            Command.Output("dotnet", Bench, "deadline", "--commonroad", Merge, "--predict", "recorded", "--factor", "100000"));

    private static int CyclesOnTheDesk()
    {
        string folder = Target.Folder("bench-desk");
        Target.Host.Output(Target.Host.Rtplan, "run", Merge, "--out", folder, "--predict", "observed");
        using var summary = System.Text.Json.JsonDocument.Parse(File.ReadAllText($"{folder}/{Rig.SummaryFile.FileName}"));
        return summary.RootElement.GetProperty("drives")[0].GetProperty("cycles").GetInt32();
    }
}
