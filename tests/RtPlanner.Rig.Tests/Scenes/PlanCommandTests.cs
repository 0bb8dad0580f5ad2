using System.Text.Json;

namespace RtPlanner.Rig.Tests;

public sealed class PlanCommandTests : IDisposable
{
    private static readonly string Overtake = Rtplan.Sample("overtake.json");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_sample_overtakes_ahead_of_the_faster_car_only_without_a_margin()
    {
        Assert.Contains("after 2 has gone by", Rtplan.Run("plan", Overtake).Out);
        Assert.Matches(@"ahead of 2(.|\n)*Margin: +0 s, at the gate",
            Rtplan.Run("plan", Changed("\"minMargin\": 1", "\"minMargin\": 0")).Out);
    }

    [Theory]
    [InlineData("guided")]
    [InlineData("graph")]
    public void The_printed_controls_give_the_printed_cost(string search)
    {
        var answer = JsonElement.Parse(Rtplan.Run("plan", Overtake, "--json", "--repeat", "2", "--search", search).Out);
        var (speed, lateral, offset, cost) = (20.0, 0.0, 0.0, 0.0);
        foreach (var control in answer.GetProperty("controls").EnumerateArray())
        {
            (speed, offset, lateral) = (speed + control[0].GetDouble(),
                offset + lateral + (control[1].GetDouble() / 2), lateral + control[1].GetDouble());
            cost += ((speed - 20) * (speed - 20)) + (lateral * lateral) + (offset * offset);
        }

        Assert.Equal("optimal", answer.GetProperty("status").GetString());
        Assert.Equal(cost, answer.GetProperty("cost").GetDouble(), 1e-9);
        Assert.All(answer.GetProperty("sides").EnumerateArray(), sides => Assert.Matches("^[flbr]{10}$", sides.GetString()));
    }

    [Fact]
    public void There_is_one_line_for_each_file_whatever_becomes_of_it()
    {
        var run = Rtplan.Run("plan", "--json", _scratch["missing.json"],
            Changed("\"s\": 0, \"r\": 0", "\"s\": 22, \"r\": 0"), Overtake);
        var answers = run.Out.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(["error", "infeasible", "optimal"], answers.Select(answer => answer.GetProperty("status").GetString()));
        Assert.Equal("[1]", answers[1].GetProperty("conflict").GetRawText());
        Assert.Equal(2, run.Exit);
        Assert.Contains("missing.json: there is no such file", run.Error);
    }

    [Fact]
    public void A_deadline_too_short_for_a_proof_claims_none()
    {
        var answer = JsonElement.Parse(Rtplan.Run("plan", Overtake, "--json", "--deadline-us", "0.001").Out);
        Assert.Matches("^(timeout|feasible)$", answer.GetProperty("status").GetString());
    }

    [Theory]
    [InlineData("\"maxJerk\": 3, \"maxSlope\"", 0, ":8: limits.maxJerk is an unknown key")]
    [InlineData("\"maxSlop\"", 2, ":8: limits.maxSlop is an unknown key; did you mean 'maxSlope'?")]
    public void An_unknown_key_gets_a_warning(string key, int exit, string warning)
    {
        var run = Rtplan.Run("plan", Changed("\"maxSlope\"", key));
        Assert.Equal(exit, run.Exit);
        Assert.Contains(warning, run.Error);
    }

    private string Changed(string from, string to) => _scratch.Write("changed.json", File.ReadAllText(Overtake).Replace(from, to));
}
