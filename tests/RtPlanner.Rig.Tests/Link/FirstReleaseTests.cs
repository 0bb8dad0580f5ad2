namespace RtPlanner.Rig.Tests;

/// <summary>A message has the same sections as a log, so the log that release 0.1.0 wrote shows what its task takes.</summary>
public class FirstReleaseTests
{
    private readonly LogReader _log = new(new MemoryStream(File.ReadAllBytes(Checkout.Released("drive.rtplog"))));

    [Fact]
    public void A_message_for_that_task_has_its_sizes_and_loses_only_types_and_vouching()
    {
        var released = _log.Next()!;
        var situation = released.Situation();
        Obstacle[] typed = [.. situation.Obstacles.ToArray()
            .Select(obstacle => obstacle with { Type = ObstacleType.Vehicle, Marks = ObstacleMarks.Vouched })];

        var sent = new SectionReader(FirstRelease.Situation("odd", _log.Config, situation with { Obstacles = typed }));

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
    public void A_rule_or_a_setting_that_it_lacks_is_refused_by_name()
    {
        static string Refusal(PlannerConfig config, Obstacle[] obstacles, StopLine[] lines) => Assert.Throws<InputException>(
            () => FirstRelease.Situation("", config, new Situation { Obstacles = obstacles, StopLines = lines })).Message;

        Assert.StartsWith("config.leadBraking is set to 6, which a task of release 0.1.0 does not know",
            Refusal(_log.Config with { LeadBraking = 6 }, [], []));
        Assert.StartsWith("obstacle 7 has the mark Priority",
            Refusal(_log.Config, [new() { Id = 7, Marks = ObstacleMarks.Priority }], []));
        Assert.StartsWith("stop line 9 is of the kind Amber",
            Refusal(_log.Config, [], [new() { Id = 9, Kind = StopLineKind.Amber }]));
    }

    /// <summary>Its status had four numbers of 32 bits and fourteen of 64.</summary>
    [Theory]
    [InlineData(14, true)]
    [InlineData(16, false)]
    public void That_task_is_recognised_by_its_status(int counters, bool expected)
    {
        int size = (4 * sizeof(uint)) + (counters * sizeof(ulong));
        byte[] bytes = [(byte)TaskMessages.Status.Tag, 0, (byte)size, 0, 1, 0, 0, 0, .. new byte[size]];

        Assert.Equal(expected, new TaskAnswer(new Message(MessageType.Answer, 1, 1, 0, 1, bytes)).IsFromFirstRelease);
    }
}
