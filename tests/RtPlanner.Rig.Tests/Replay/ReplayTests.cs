using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace RtPlanner.Rig.Tests;

public sealed class ReplayTests : IDisposable
{
    private const int Cycles = 4;

    /// <summary>Small capacities make a planner quick to create, which the fuzzing does once for each case.</summary>
    private static readonly PlannerConfig Config =
        PlannerConfig.Default with { MaxObstacles = 2, MaxStates = 16, MaxVertices = 16, MaxPathPoints = 8, OutputStep = 0.2 };

    private readonly Scratch _scratch = new();

    private static Situation Approach => new()
    {
        Ego = new VehicleState { Speed = 12 },
        Path = new PathPoint[] { new() { X = -10, Left = 5, Right = 2 }, new() { X = 300, Left = 5, Right = 2 } },
        Obstacles = new Obstacle[] { new() { Id = 7, Kind = ObstacleKind.Fixed, Length = 4.5, Width = 1.8, Count = 1 } },
        States = new PredictedState[] { new() { X = 50 } },
    };

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_recorded_drive_replays()
    {
        Rtplan.Run("run", Rtplan.Sample("merge-2018b.xml"), "--out",
            _scratch.Folder, "--record", "--noise", "0.1", "--flicker", "0.1");

        var replay = Rtplan.Run("replay", _scratch["merge-2018b.rtplog"]);

        Assert.Equal(0, replay.Exit);
        Assert.Contains($"{SummaryFile.Read(_scratch["summary.json"]).Drives[0].Cycles} cycles agree in every bit.", replay.Out);
    }

    [Fact]
    public void The_friction_and_the_gradient_of_a_run_reach_every_cycle_and_its_page()
    {
        Rtplan.Run("run", Rtplan.Sample("merge-2018b.xml"), "--out", _scratch.Folder, "--record", "--report",
            "--friction", "0.6", "--gradient", "-0.05");

        var situation = new LogReader(new MemoryStream(File.ReadAllBytes(_scratch["merge-2018b.rtplog"]))).Next()!.Situation();
        var frames = StagedDrive.DataOf(File.ReadAllText(_scratch["merge-2018b.html"]))["frames"]!.AsArray();

        Assert.Equal((0.6, -0.05), (situation.Friction, situation.Gradient));
        Assert.All(frames, frame =>
            Assert.Equal(("0.6", "-5%"), ((string?)frame!["facts"]!["friction"], (string?)frame["facts"]!["gradient"])));
        Assert.Equal(0, Rtplan.Run("replay", _scratch["merge-2018b.rtplog"]).Exit);
    }

    [Theory]
    [InlineData("--friction", "0.01", "from 0.05 to 2")]
    [InlineData("--gradient", "5", "from -0.4 to 0.4")]
    public void A_friction_or_a_gradient_out_of_range_stops_the_run_before_it_writes(string flag, string value, string limits)
    {
        var run = Rtplan.Run("run", Rtplan.Sample("merge-2018b.xml"), "--out", _scratch["out"], flag, value);

        Assert.Equal((2, false), (run.Exit, Directory.Exists(_scratch["out"])));
        Assert.Contains($"{flag} is '{value}', but must be a number {limits}", run.Error);
    }

    [Fact]
    public void Each_cycle_is_in_the_file_before_the_next_and_nothing_of_an_earlier_log_is()
    {
        _scratch.Write("made.rtplog", new string('x', 100_000));
        List<int> cyclesOnDisk = [];

        Record((_, _) => cyclesOnDisk.Add(FrameEnds(File.ReadAllBytes(_scratch["made.rtplog"])).Length - 1));

        Assert.Equal(Enumerable.Range(0, Cycles), cyclesOnDisk);
    }

    [Fact]
    public void A_rule_given_up_that_differs_is_named()
    {
        using var link = new LocalLink(Config);
        var answer = link.Plan(Approach, replay: null);
        Answer With(RuleKinds rules) => answer with { Result = answer.Result with { GivenUp = rules } };

        Assert.Equal("result.givenUp was 'Comfort, SafeEnd', and is now 'None'",
            AnswerDifference.Between(With(RuleKinds.Comfort | RuleKinds.SafeEnd), With(RuleKinds.None)));
    }

    [Fact]
    public void One_changed_bit_names_its_cycle_and_its_field()
    {
        var replay = Replay(Record((cycle, answer) =>
            answer.Trajectory[3].Y = cycle >= 2 ? Math.BitIncrement(answer.Trajectory[3].Y) : answer.Trajectory[3].Y));

        Assert.Equal(1, replay.Exit);
        Assert.Contains("cycle 2, at 0.4 s, differs: trajectory[3].y was", replay.Out);
    }

    [Fact]
    public void A_log_of_another_release_is_replayed_past_its_differences()
    {
        byte[] log = Record((cycle, answer) => answer.Trajectory[3].Y += cycle % 2 * 0.25 * cycle);
        int start = Recording.PreambleSize + Recording.FrameHeadSize, end = FrameEnds(log)[0] - Recording.FrameTailSize;
        "0.0.9"u8.CopyTo(log.AsSpan(log.AsSpan().IndexOf(Recording.Release)));
        BinaryPrimitives.WriteUInt32LittleEndian(log.AsSpan(end), Checksum.Of(log.AsSpan(start..end)));

        var replay = Replay(log);

        Assert.Equal(1, replay.Exit);
        Assert.Matches(@"cycle 1, at 0.2 s, differs: .* Another release recorded it: version 0\.0\.9", replay.Out);
        Assert.Contains("4 cycles were replayed: 2 differ, 0 of them in the outcome", replay.Out);
        Assert.Contains("at most 0.75 m apart", replay.Out);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(70_000)]
    public void A_log_cut_off_anywhere_gives_its_whole_cycles(int zerosAfter)
    {
        byte[] log = Record();
        int[] ends = FrameEnds(log);

        for (int length = ends[0]; length <= log.Length; length += zerosAfter == 0 ? 1 : 7)
        {
            var reader = new LogReader(new MemoryStream([.. log[..length], .. new byte[zerosAfter]]));
            int read = Enumerable.Range(0, Cycles + 1).TakeWhile(_ => reader.Next() is not null).Count();
            Assert.Equal(
                (ends[1..].Count(end => end <= length), zerosAfter > 0 || !ends.Contains(length)), (read, reader.IsCutOff));
        }

        var replay = Replay([.. log[..(ends[2] + 100)], .. new byte[zerosAfter]]);
        Assert.Equal(0, replay.Exit);
        Assert.Contains("2 cycles agree in every bit. The log is cut off after them.", replay.Out);
    }

    [Theory]
    [InlineData(1, 2, "cycle 1 cannot be read: its length is damaged")]
    [InlineData(1, 300, "cycle 1 cannot be read: its bytes do not match their checksum")]
    [InlineData(Cycles - 1, 300, "cycle 3 cannot be read")]
    public void Damage_is_not_taken_for_a_power_loss(int cycle, int offset, string words)
    {
        byte[] log = Record();
        log[FrameEnds(log)[cycle] + offset] ^= 0x10;

        var replay = Replay(log);

        Assert.Equal(2, replay.Exit);
        Assert.Contains(words, replay.Error);
    }

    [Theory]
    [InlineData("", "it is not a log")]
    [InlineData("<CommonRoad/>", "it is not a log")]
    [InlineData("RTPLOG\u0002\0", "its format is version 2, but this program reads version 1")]
    [InlineData("RTPLOG\u0001\0", "it ends before its configuration does")]
    public void Another_file_gets_a_message(string text, string words) =>
        Assert.Contains(words, Replay(System.Text.Encoding.ASCII.GetBytes(text)).Error);

    [Fact]
    public void A_missing_cycle_is_given_as_the_likely_cause()
    {
        byte[] log = Record();
        int[] ends = FrameEnds(log);

        Assert.Contains("The log lacks cycles before its cycle 0", Replay([.. log[..ends[0]], .. log[ends[1]..]]).Out);
    }

    [Fact]
    public void Shorter_structs_get_defaults_and_unknown_sections_are_passed_over()
    {
        byte[] bytes = new byte[256];
        var writer = new SectionWriter(bytes);
        writer.WriteOne(new Section<long>(Sections.Config.Tag, ""), 7L + (9L << 32));
        writer.Write(new Section<WorldPoint>(Sections.Path.Tag, ""), [new(1, 2), new(3, 4)]);
        writer.WriteOne(new Section<PathPoint>(Sections.Vertices.Tag, ""), default);
        writer.WriteOne(new Section<long>(999, ""), 1);

        var sections = new SectionReader(bytes.AsMemory(0, (int)writer.Length));

        Assert.Equal(PlannerConfig.Default with { MaxObstacles = 7, MaxStates = 9 },
            sections.One(Sections.Config, PlannerConfig.Default));
        Assert.Equal([new PathPoint { X = 1, Y = 2 }, new PathPoint { X = 3, Y = 4 }], sections.All(Sections.Path));
        Assert.Equal(new PathPoint { X = 5 }, sections.AsStored(Sections.Path, new PathPoint { X = 5, Left = 6 }));
        Assert.Contains("a newer one wrote them",
            Assert.Throws<InvalidDataException>(() => sections.All(Sections.Vertices)).Message);
    }

    /// <summary>
    /// The first cycle of junction.xml, from when the result was shorter. If this fails, a field was moved and not appended.
    /// </summary>
    [Fact]
    public void A_stored_log_of_version_1_still_opens()
    {
        using var stream = File.OpenRead(Path.Combine(Checkout.Root, "tests", "RtPlanner.Rig.Tests", "Replay", "version-1.rtplog"));
        var log = new LogReader(stream);

        var cycle = log.Next()!;
        var situation = cycle.Situation();
        var answer = cycle.Answer(0);

        Assert.Equal((12, 0.2, 4.508, 1234), (log.Config.Steps, log.Config.OutputStep, log.Config.Length, log.Config.GoalWeight));
        Assert.Equal((-1.75, 10, 11.1), (situation.Ego.Y, situation.Ego.Speed, situation.Path[0].SpeedLimit));
        Assert.Equal((31, 2.5, situation.States.Length),
            (situation.Obstacles[0].Id, situation.Obstacles[0].Width, situation.Obstacles[0].Count));
        Assert.Equal((GoalStatus.Ahead, answer.Trajectory.Length, -1),
            (answer.Result.Goal, answer.Result.Count, answer.Result.Threat));
        Assert.Equal((0.2, "0.1.0"), (answer.Trajectory[1].Time, log.Release));
    }

    /// <summary>Most cases have their checksums made good again, so that they reach the sections and the planner.</summary>
    [Fact]
    public void A_mutated_log_gives_a_verdict_or_a_message()
    {
        byte[] original = Record();
        int[] ends = [Recording.PreambleSize, .. FrameEnds(original)];
        int[] counts = [0, 1, -1, 7, 1 << 16, int.MaxValue, int.MinValue];
        double[] numbers = [0, -1, 1e-9, 30, 1e9, 1e300, double.NaN, double.NegativeInfinity];
        HashSet<int> exits = [];
        for (int seed = 0; seed < Checkout.Cases(500); seed++)
        {
            var random = new Random(seed);
            byte[] log = [.. original];
            int frame = random.Next(ends.Length - 1);
            int start = ends[frame] + Recording.FrameHeadSize, end = ends[frame + 1] - Recording.FrameTailSize;
            int at = random.Next(ends[frame], Math.Min(end, start + (random.Next(4) == 0 ? end : 600)));
            byte[][] changes = [[(byte)random.Next(256)], BitConverter.GetBytes(random.GetItems(counts, 1)[0]),
                BitConverter.GetBytes(random.GetItems(numbers, 1)[0])];
            byte[] change = random.GetItems(changes, 1)[0];
            change.CopyTo(log, at / change.Length * change.Length);
            if (random.Next(8) > 0)
            {
                BinaryPrimitives.WriteUInt32LittleEndian(log.AsSpan(end), Checksum.Of(log.AsSpan(start..end)));
            }

            var crash = Xunit.Record.Exception(() => exits.Add(Replay(log).Exit));
            Assert.True(crash is null, $"seed {seed}: {crash}");
        }

        Assert.Equal([0, 1, 2], exits.Order());
    }

    /// <summary>Where the start of a log ends, and then each cycle.</summary>
    private static int[] FrameEnds(byte[] log)
    {
        List<int> ends = [];
        for (int at = Recording.PreambleSize; at < log.Length; ends.Add(at))
        {
            at += Recording.FrameHeadSize + MemoryMarshal.Read<int>(log.AsSpan(at)) + Recording.FrameTailSize;
        }

        return [.. ends];
    }

    private Rtplan Replay(byte[] log) => Rtplan.Run("replay", _scratch.Write("given.rtplog", log));

    /// <summary>A few cycles towards a parked car. <paramref name="tamper"/> may change an answer before it is written.</summary>
    private byte[] Record(Action<int, Answer>? tamper = null)
    {
        using var link = new LocalLink(Config);
        var log = new LogWriter(_scratch["made.rtplog"], Config);
        var situation = Approach;
        for (int cycle = 0; cycle < Cycles; cycle++)
        {
            var answer = link.Plan(situation, replay: null);
            tamper?.Invoke(cycle, answer);
            log.Add(cycle, situation, answer);
            situation.Ego = answer.Trajectory[1];
        }

        return File.ReadAllBytes(_scratch["made.rtplog"]);
    }
}
