namespace RtPlanner.Rig.Tests;

/// <summary>A message has the same sections as a log, so the log that a release wrote shows what its task takes.</summary>
public class OlderTaskTests
{
    private readonly LogReader _log = ReleasedMessages.Log(Releases.First);

    [Fact]
    public void A_message_for_the_first_release_has_its_sizes_and_loses_only_types_and_vouching()
    {
        var released = _log.Next()!;
        var situation = released.Situation();
        Obstacle[] typed = [.. situation.Obstacles.ToArray()
            .Select(obstacle => obstacle with { Type = ObstacleType.Vehicle, Marks = ObstacleMarks.Vouched })];

        var sent = new SectionReader(OlderTask.First.Situation("odd", _log.Config, situation with { Obstacles = typed }));

        const ushort LastOfASituation = 11;
        for (ushort tag = Sections.Ego.Tag; tag <= LastOfASituation; tag++)
        {
            Assert.Equal((tag, released.ElementSize(tag)), (tag, sent.ElementSize(tag)));
        }

        Assert.NotEmpty(typed);
        Assert.Equal(released.All(Sections.Obstacles), sent.All(Sections.Obstacles));
        Assert.Equal(released.All(Sections.StopLines), sent.All(Sections.StopLines));
        Assert.Equal("odd", sent.Text(TaskMessages.Name));
        Assert.Equal(_log.Config, sent.One(Sections.Config, PlannerConfig.Default));
        Assert.Equal((_log.Config.GoalWeight, 0), (sent.One(Sections.Config).GoalWeight, sent.One(Sections.Config).LeadBraking));
    }

    [Fact]
    public void A_rule_or_a_setting_that_the_first_release_lacks_is_refused_by_name()
    {
        static string Refusal(PlannerConfig config, Obstacle[] obstacles, StopLine[] lines) => Assert.Throws<InputException>(
            () => OlderTask.First.Situation("", config, new Situation { Obstacles = obstacles, StopLines = lines })).Message;

        Assert.StartsWith("config.leadBraking is set to 6, which a task of release 0.1.0 does not know",
            Refusal(_log.Config with { LeadBraking = 6 }, [], []));
        Assert.StartsWith("obstacle 7 has the mark Priority",
            Refusal(_log.Config, [new() { Id = 7, Marks = ObstacleMarks.Priority }], []));
        Assert.StartsWith("stop line 9 is of the kind Amber",
            Refusal(_log.Config, [], [new() { Id = 9, Kind = StopLineKind.Amber }]));
    }

    [Fact]
    public void A_message_for_the_second_release_is_what_its_own_rig_sent()
    {
        var released = ReleasedMessages.Assembled("situation");
        var sections = new SectionReader(released.Bytes);

        byte[] sent = OlderTask.Second.Situation(
            sections.Text(TaskMessages.Name), sections.One(Sections.Config, PlannerConfig.Default), sections.Situation());

        Assert.Equal(ReleasedMessages.Datagrams("situation"), (released with { Bytes = sent }).Fragments());
    }

    [Fact]
    public void The_second_release_is_given_every_setting_type_mark_and_line_that_it_knows()
    {
        var log = ReleasedMessages.Log(Releases.Second, "rules.rtplog");
        var released = log.Next()!;

        var sent = new SectionReader(OlderTask.Second.Situation("", log.Config, released.Situation()));

        Assert.Equal(log.Config, sent.One(Sections.Config, PlannerConfig.Default));
        Assert.Equal(released.All(Sections.Obstacles), sent.All(Sections.Obstacles));
        Assert.Equal(released.All(Sections.StopLines), sent.All(Sections.StopLines));
    }

    [Theory]
    [InlineData(0.3, 0, 0, "friction is set to 0.3")]
    [InlineData(0, -0.1, 0, "gradient is set to -0.1")]
    [InlineData(0, 0, 2, "followingTime is set to 2")]
    public void A_condition_of_the_cycle_is_refused_by_name(double friction, double gradient, double gap, string words) =>
        Assert.All([OlderTask.First, OlderTask.Second], task => Assert.StartsWith(
            $"{words}, which a task of release {task.Release} does not know",
            Assert.Throws<InputException>(() => task.Situation(
                "", _log.Config, new Situation { Friction = friction, Gradient = gradient, FollowingTime = gap })).Message));

    [Fact]
    public void An_answer_of_the_second_release_is_read_whole()
    {
        var read = new TaskAnswer(ReleasedMessages.Assembled("answer"));
        var answer = read.Answer!;

        Assert.Equal((OlderTask.Second, TaskState.Planned, 1U), (read.Older, read.Status.State, read.Status.Situation));
        Assert.Equal(
            (Outcome.Optimal, 10_056L, RuleKinds.None, 75),
            (answer.Result.Outcome, answer.Result.Work, answer.Result.GivenUp, answer.Trajectory.Length));
        Assert.Equal(-41.664, answer.Trajectory[10].X, 1e-3);
        Assert.Equal([31, 31, 21], answer.Maneuver.Select(encounter => encounter.ObstacleId));
        Assert.Equal("behind 21, keep left of 31 from 5.6 s", answer.Reason);
    }

    /// <summary>A status has four numbers of 32 bits, and then its counters.</summary>
    [Theory]
    [InlineData(14, Releases.First)]
    [InlineData(16, Releases.Second)]
    public void A_task_that_names_no_release_is_recognised_by_its_status(int counters, string release)
    {
        int size = (4 * sizeof(uint)) + (counters * sizeof(ulong));
        byte[] bytes = [(byte)TaskMessages.Status.Tag, 0, (byte)size, 0, 1, 0, 0, 0, .. new byte[size]];

        var answer = new TaskAnswer(new Message(MessageType.Answer, 1, 1, 0, 1, bytes));

        Assert.Equal((release, release), (answer.Release, answer.Older?.Release));
    }
}
