using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>Types, marks, kinds of line, settings and conditions reach the planner and its log by every way in.</summary>
public class RuleTests
{
    private static readonly PlannerConfig Config = PlannerConfig.Default with
    {
        LeadBraking = 7,
        ReactionTime = 0.4,
        VehicleGap = 0.6,
        PedestrianGap = 1.1,
        CyclistGap = 1.6,
        FullGapSpeed = 9,
    };

    private static readonly Obstacle[] Obstacles =
    [
        new() { Id = 1, Kind = ObstacleKind.Fixed, Length = 4.5, Width = 1.8, Count = 1, Type = ObstacleType.Parked },
        new()
        {
            Id = 2, Kind = ObstacleKind.Fixed, Length = 0.5, Width = 0.5, First = 1, Count = 1,
            Type = ObstacleType.Pedestrian, Marks = ObstacleMarks.Priority,
        },
        new()
        {
            Id = 3, Length = 1.8, Width = 0.6, First = 2, Count = 2,
            Type = ObstacleType.Cyclist, Marks = ObstacleMarks.Priority | ObstacleMarks.Vouched,
        },
        new() { Id = 4, Length = 4.5, Width = 1.8, First = 4, Count = 2 },
    ];

    private static readonly PredictedState[] States =
    [
        new() { X = 50 }, new() { X = 70, Y = -4 },
        new() { X = 30 }, new() { Time = 8, X = 70 }, new() { X = 30 }, new() { Time = 8, X = 70 },
    ];

    private static readonly StopLine[] Lines =
    [
        new() { Id = 11, Distance = 150, From = 2, Until = 9 },
        new() { Id = 12, Kind = StopLineKind.StopSign, Distance = 90, Until = double.PositiveInfinity },
        new() { Id = 13, Kind = StopLineKind.Amber, Distance = 150, Until = 2 },
        new() { Id = 14, Kind = StopLineKind.KeepClear, Distance = 91, EndDistance = 110, Until = double.PositiveInfinity },
    ];

    private static Situation Street => EcuTask.Cruising with
    {
        Obstacles = Obstacles,
        States = States,
        StopLines = Lines,
        Friction = 0.7,
        Gradient = -0.03,
        FollowingTime = 1.8,
    };

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void They_pass_from_the_Cpp_header_into_a_log_that_replays(string target)
    {
        string log = Path.Combine(Target.Folder("rules-cpp"), "rules.rtplog");

        string givenUp = new Target(target).RunProgram("rules.cpp", log);

        Assert.Equal($"{(long)AssertHoldsThemAndReplays(log).GivenUp}", givenUp);
    }

    /// <summary>It was written by rules.cpp as that release had it.</summary>
    [Fact]
    public void A_log_of_the_second_release_keeps_those_that_it_had() =>
        AssertHoldsTheRules(ReleasedMessages.Log(Releases.Second, "rules.rtplog"));

    /// <summary>The ego is far too fast to stop comfortably for the line.</summary>
    [Fact]
    public void The_task_answers_with_the_rules_given_up_and_with_its_release()
    {
        var late = EcuTask.Cruising with { StopLines = new[] { new StopLine { Distance = 23, Until = 100 } } };
        using var task = new EcuTask(Target.Host);
        using var local = new LocalLink(Config);

        var answer = Ask(task, Config, late);

        Assert.NotEqual(Level.Nominal, answer.Answer!.Result.Level);
        Assert.Equal(local.Plan(late, replay: null).Result.GivenUp, answer.Answer.Result.GivenUp);
        Assert.Equal((Program.Version, null), (answer.Release, answer.Older));
    }

    [Fact]
    public void They_pass_over_the_link_into_the_tasks_log_and_its_answer_is_the_local_one()
    {
        string folder = Target.Folder("rules-task");
        using var task = new EcuTask(Target.Host, "--record", folder);
        using var local = new LocalLink(Config);

        var answer = Ask(task, Config, Street);
        task.Stop();

        Assert.Null(AnswerDifference.Between(local.Plan(Street, replay: null), answer.Answer!));
        AssertHoldsThemAndReplays(Path.Combine(folder, "rules.rtplog"));
    }

    [Fact]
    public void The_task_names_the_one_that_is_out_of_range()
    {
        using var task = new EcuTask(Target.Host);
        string Refusal(Obstacle obstacle, StopLine line) =>
            Ask(task, Config, Street with { Obstacles = new[] { obstacle }, StopLines = new[] { line } }).Reason;

        Assert.StartsWith("obstacles[0].type is 5, but", Refusal(Obstacles[0] with { Type = (ObstacleType)5 }, Lines[0]));
        Assert.StartsWith("obstacles[0].marks is 4, but", Refusal(Obstacles[0] with { Marks = (ObstacleMarks)4 }, Lines[0]));
        Assert.StartsWith("stop_lines[0].kind is 4, but", Refusal(Obstacles[0], Lines[0] with { Kind = (StopLineKind)4 }));
        Assert.StartsWith("stop_lines[0].end_distance is 90, but", Refusal(Obstacles[0], Lines[3] with { EndDistance = 90 }));
        Assert.StartsWith("config.cyclist_gap is -1, but", Ask(task, Config with { CyclistGap = -1 }, Street).Reason);
        Assert.Equal("friction is 3, but must be from 0.05 to 2", Ask(task, Config, Street with { Friction = 3 }).Reason);
        Assert.Equal("gradient is 1, but must be from -0.4 to 0.4", Ask(task, Config, Street with { Gradient = 1 }).Reason);
        Assert.StartsWith("following_time is 11, but", Ask(task, Config, Street with { FollowingTime = 11 }).Reason);
    }

    /// <summary>No cycle ends within a microsecond, so the result does not depend on the machine's speed.</summary>
    [Fact]
    public void Both_marks_of_a_deadline_come_back_over_the_link_and_repeat_the_cycle()
    {
        var hurried = Config with { DeadlineMicroseconds = 1 };
        using var task = new EcuTask(Target.Host);
        using var local = new LocalLink(hurried);

        var answer = Ask(task, hurried, Street).Answer!;

        Assert.InRange(answer.Result.HalfTimeAt, 1, answer.Result.StruckAt);
        Assert.Null(AnswerDifference.Between(answer, local.Plan(Street, answer.Result.Marks)));
    }

    private static TaskAnswer Ask(EcuTask task, in PlannerConfig config, in Situation situation)
    {
        using var socket = new TaskSocket(task.Address);
        var message = new Message(
            MessageType.HeldSituation, socket.Session, 1, 0, 1, TaskMessages.Situation("rules", config, situation));
        socket.Send(message.Datagrams());
        return socket.Step(1, message, 1);
    }

    private static PlanResult AssertHoldsThemAndReplays(string path)
    {
        var log = new LogReader(new MemoryStream(File.ReadAllBytes(path)));
        var cycle = AssertHoldsTheRules(log);
        var situation = cycle.Situation();

        Assert.Equal(Config, log.Config);
        Assert.Equal((0.7, -0.03, 1.8), (situation.Friction, situation.Gradient, situation.FollowingTime));
        Assert.Contains("1 cycles agree in every bit", Command.Output(Target.Host.Rtplan, "replay", path));
        return cycle.One(Sections.Result);
    }

    /// <summary>Returns the first cycle. The defaults of the other settings may differ between releases.</summary>
    private static SectionReader AssertHoldsTheRules(LogReader log)
    {
        static double[] Care(PlannerConfig config) =>
        [
            config.LeadBraking, config.ReactionTime, config.VehicleGap,
            config.PedestrianGap, config.CyclistGap, config.FullGapSpeed,
        ];

        var cycle = log.Next()!;

        Assert.Equal(Care(Config), Care(log.Config));
        Assert.Equal(Obstacles, cycle.All(Sections.Obstacles));
        Assert.Equal(Lines, cycle.All(Sections.StopLines));
        return cycle;
    }
}
