using System.Text.Json.Nodes;

namespace RtPlanner.Rig.Tests;

/// <summary>Files of the earlier <see cref="Releases"/> open with nothing lost.</summary>
public sealed class ReleasedFileTests
{
    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void A_configuration_keeps_every_setting(string release)
    {
        var run = Rtplan.Run("config", "--config", Releases.PathOf(release, "config.json"));

        Assert.Equal((0, ""), (run.Exit, run.Error));
        AssertHolds(Load(release, "config.json"), JsonNode.Parse(run.Out));
    }

    /// <summary>The optimum is unique, so it does not depend on the search. Release 0.2.0 has the same format.</summary>
    [Fact]
    public void A_scene_has_the_same_optimum_under_the_same_keys()
    {
        var run = Rtplan.Run("plan", Releases.PathOf(Releases.First, "scene.json"), "--json");

        Assert.Equal((0, ""), (run.Exit, run.Error));
        AssertHolds(
            Load(Releases.First, "scene-answer.json"), JsonNode.Parse(run.Out), tolerance: 1e-6, "us", "nodes", "pivots", "work");
    }

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void A_summary_keeps_every_figure(string release) => AssertHolds(
        Load(release, "summary.json"), JsonNode.Parse(SummaryFile.Read(Releases.PathOf(release, "summary.json")).ToJson()));

    /// <summary>The values are those that closed_loop.c gave to the released library. Later fields must read as 0.</summary>
    [Theory]
    [InlineData(Releases.First, 64)]
    [InlineData(Releases.Second, 256)]
    public void A_recording_keeps_every_input(string release, int maxObstacles)
    {
        var log = ReleasedMessages.Log(release);
        var situation = log.Next()!.Situation();

        Assert.Equal(
            (release, maxObstacles, 0.6, 1900), (log.Release, log.Config.MaxObstacles, log.Config.Step, log.Config.GoalWeight));
        Assert.Equal((new VehicleState { Speed = 11 }, 12.5, 1), (situation.Ego, situation.DesiredSpeed, situation.Alternatives));
        Assert.Equal((0, 0, 0), (situation.Friction, situation.Gradient, situation.FollowingTime));
        Assert.Equal(
            new PathPoint { X = 390, Left = 5.25, Right = 2, OncomingLeft = 3.5, OncomingRight = 0.1, SpeedLimit = 16 },
            situation.Path[^1]);
        Assert.Equal(
            new Obstacle { Id = 8, Length = 4.5, Width = 1.8, Probability = 0.25, First = 10, Count = 9 }, situation.Obstacles[2]);
        Assert.Equal(
            new PredictedState { Time = 1, X = 81, Heading = 0.01, VarianceX = 0.02, VarianceY = 0.01, CovarianceXY = 0.005 },
            situation.States[11]);
        Assert.Equal((ObstacleKind.Occupancy, new WorldPoint(23, -1.9)), (situation.Obstacles[3].Kind, situation.Vertices[4]));
        Assert.Equal(new Occupancy { From = 3, Until = 100, FirstVertex = 3, VertexCount = 3 }, situation.Occupancies[1]);
        Assert.Equal(
            [new() { Id = 30, Distance = 350, From = 1, Until = 5 }, new StopLine { Id = 31, Distance = 90, Until = 11 }],
            situation.StopLines.ToArray());
        Assert.Equal(new SideRule(8, Side.Right, SideRuleKind.Forbid), situation.SideRules[1]);
        var goal = situation.Goal;
        Assert.Equal(
            [1, 250, 300, -1, 1.5, 20, 60, 2, 12, -0.5, 0.25],
            [(double)goal.Parts, goal.MinDistance, goal.MaxDistance, goal.MinOffset, goal.MaxOffset, goal.From, goal.Until,
                goal.MinSpeed, goal.MaxSpeed, goal.MinHeading, goal.MaxHeading]);
    }

    [Theory]
    [InlineData(Releases.First, 38_363, 50.134, 10.949, 267.377)]
    [InlineData(Releases.Second, 17_857, 40.592, 10.961, 281.490)]
    public void A_recording_keeps_every_answer(string release, long work, double cost, double xAfterASecond, double nextCost)
    {
        var answer = ReleasedMessages.Log(release).Next()!.Answer(0);

        Assert.Equal(
            (Outcome.Optimal, GoalStatus.Ahead, answer.Trajectory.Length, -1, work),
            (answer.Result.Outcome, answer.Result.Goal, answer.Result.Count, answer.Result.Threat, answer.Result.Work));
        Assert.Equal(cost, answer.Result.Cost, 1e-3);
        Assert.Equal(xAfterASecond, answer.Trajectory[10].X, 1e-3);
        Assert.Equal([Side.Behind, Side.Left, Side.Front], answer.Maneuver.Select(encounter => encounter.Side));
        Assert.Equal(nextCost, Assert.Single(answer.Alternatives).Cost, 1e-3);
        Assert.Equal("behind 7, pass it on the left from 2.4 s, ahead of it from 4.8 s", answer.Reason);
        Assert.Equal(RuleKinds.None, answer.Result.GivenUp);
    }

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void A_recording_replays_to_its_end_and_names_its_release(string release)
    {
        using var scratch = new Scratch();
        string log = scratch.Write("drive.rtplog", Releases.Bytes(release, "drive.rtplog"));

        var run = Rtplan.Run("replay", log, "--report");

        Assert.Equal("", run.Error);
        Assert.Contains($"Another release recorded it: version {release}, and this is {Program.Version}.", run.Out);
        Assert.Contains(run.Exit == 0 ? "4 cycles agree in every bit" : "All 4 cycles were replayed", run.Out);
        Assert.True(File.Exists(scratch["drive.replay.html"]));
    }

    /// <summary>Each line is a verb and one of its flags.</summary>
    [Fact]
    public void Every_verb_keeps_its_flags() => Assert.Superset(
        File.ReadAllLines(Releases.PathOf(Releases.Second, "flags.txt")).ToHashSet(),
        Verbs.All.SelectMany(verb => verb.Flags.Select(flag => $"{verb.Name} {flag.Name}")).ToHashSet());

    private static JsonNode Load(string release, string name) =>
        JsonNode.Parse(File.ReadAllText(Releases.PathOf(release, name)))!;

    /// <summary>Every released key is still there, with its value unless it is one of those that may change.</summary>
    private static void AssertHolds(JsonNode? released, JsonNode? current, double tolerance = 0, params string[] mayChange)
    {
        if (released is JsonObject members)
        {
            Assert.All(members, member => Assert.True(current!.AsObject().ContainsKey(member.Key), $"{member.Key} is gone"));
            Assert.All(members.ExceptBy(mayChange, member => member.Key),
                member => AssertHolds(member.Value, current![member.Key], tolerance));
        }
        else if (released is JsonArray items)
        {
            Assert.Equal(items.Count, current!.AsArray().Count);
            Assert.All(items, (item, index) => AssertHolds(item, current[index], tolerance));
        }
        else if (released is JsonValue value && value.TryGetValue(out double number))
        {
            Assert.Equal(number, (double)current!, tolerance);
        }
        else
        {
            Assert.Equal(released?.ToJsonString(), current?.ToJsonString());
        }
    }
}
