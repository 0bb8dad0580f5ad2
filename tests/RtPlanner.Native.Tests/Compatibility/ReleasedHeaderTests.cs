using System.Globalization;
using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>Programs that were built against the header of one of the earlier <see cref="Releases"/> keep working.</summary>
public class ReleasedHeaderTests
{
    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void Every_field_keeps_its_offset_size_and_kind_of_type(string release)
    {
        var structs = Header.StructsOf(Code(release));
        string[] statements =
        [
            .. structs.SelectMany(type => type.Value.Select(field => $$"""
                { {{type.Key}} s; printf("{{type.Key}}.{{field}} at %zu, %zu bytes, type class %d\n",
                    offsetof({{type.Key}}, {{field}}), sizeof s.{{field}}, __builtin_classify_type(s.{{field}})); }
                """)),
            """printf("rtp_error, which is returned by value, has %zu bytes\n", sizeof(rtp_error));""",
        ];

        Assert.Equal(32, structs.Count);
        Assert.Equal(
            Header.Evaluate("released-fields", statements, Include(release)), Header.Evaluate("current-fields", statements));
    }

    /// <summary>An old caller leaves garbage in its padding, at the end of a struct too, so no new field may lie there.</summary>
    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void New_fields_lie_beyond_the_released_size_of_their_struct(string release)
    {
        var structs = Header.StructsOf(Code(release));
        string[] sizes = Header.Evaluate(
            "released-sizes", structs.Keys.Select(type => $"""printf("%zu\n", sizeof({type}));"""), Include(release));

        string[] misplaced = Header.Evaluate(
            "new-fields",
            from type in structs.Keys.Zip(
                sizes, (name, size) => (Name: name, Size: int.Parse(size, CultureInfo.InvariantCulture)))
            from field in Header.Structs[type.Name].Except(structs[type.Name])
            select $"""if (offsetof({type.Name}, {field}) < {type.Size}) puts("{type.Name}.{field} is before {type.Size}");""");

        Assert.Empty(misplaced);
    }

    /// <summary>An old caller's switch knows only the old values, so an enum that the library returns gains none.</summary>
    [Theory]
    [InlineData(Releases.First, 13)]
    [InlineData(Releases.Second, 17)]
    public void Every_enum_keeps_its_values(string release, int count)
    {
        var enums = Header.EnumsOf(Code(release));
        string[] statements =
        [
            .. enums.Values.SelectMany(names => names).Append("RTP_MAX_ALTERNATIVES")
                .Select(name => $"""printf("{name} = %d\n", {name});"""),
        ];
        string[] outputs = ["rtp_error_code", "rtp_side", "rtp_outcome", "rtp_level", "rtp_cause", "rtp_goal_status",
            "rtp_listing_outcome", "rtp_search_status", "rtp_blockage"];

        Assert.Equal(count, enums.Count);
        Assert.Equal(
            Header.Evaluate("released-enums", statements, Include(release)), Header.Evaluate("current-enums", statements));
        Assert.All(outputs.Intersect(enums.Keys), name => Assert.Equal(enums[name], Header.Enums[name]));
    }

    /// <summary>C rejects a second declaration whose types differ, and the linker a function that is gone.</summary>
    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void Every_function_keeps_its_types_and_is_exported(string release)
    {
        string[] prototypes = Header.PrototypesOf(Code(release));
        string[] defaults = ["rtp_default_config", "rtp_frame_default_config", "rtp_partition_default_config",
            "rtp_scene_default_config"];
        var names = prototypes.Select(prototype => prototype.Split('(')[0].Split(' ', '*')[^1]).Concat(defaults);
        string source = Path.Combine(Target.Folder("released-functions"), "released_functions.c");
        File.WriteAllLines(
            source,
            [
                "#include <rtplanner.h>", "#include <stdio.h>", .. prototypes,
                "void (*volatile all[])(void) = {", .. names.Select(name => $"(void (*)(void)){name},"), "};",
                """int main(void) { return !all[0] || printf("%zu", sizeof all / sizeof *all) < 0; }""",
            ]);

        Assert.Equal("61", Command.Output(Target.Host.Compile(source)));
    }

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void A_closed_loop_built_with_that_header_drives_as_it_does_with_the_current_one(string release) =>
        Assert.Equal(
            Target.Host.RunProgram("closed_loop.c"),
            Target.Host.RunProgram($"closed_loop_{release.Replace(".", "", StringComparison.Ordinal)}.c"));

    /// <summary>The examples of release 0.2.0 set this much aside, and programs have copied them.</summary>
    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_default_planner_fits_4_MiB_and_128_states(string target) =>
        Assert.Equal("fits\n", new Target(target).RunProgram("released_room.c"));

    [Fact]
    public void The_task_answers_the_datagrams_of_the_second_release_in_a_form_that_its_rig_reads()
    {
        var (asked, released) = (ReleasedMessages.Assembled("situation"), ReleasedMessages.Assembled("answer"));
        using var task = new EcuTask(Target.Host);
        using var socket = new TaskSocket(task.Address);
        var message = asked with { Header = asked.Header with { Session = socket.Session } };

        socket.Send(message.Datagrams());
        var answer = socket.Step(1, message, 1);

        Assert.True(answer.Status.State == TaskState.Planned, answer.Reason);
        var (then, now) = (new SectionReader(released.Bytes), new SectionReader(answer.Message.Bytes));
        Assert.All(Enumerable.Range(0, byte.MaxValue).Select(tag => (ushort)tag), tag => Assert.True(
            tag < Sections.FirstOutput ? now.ElementSize(tag) == 0 : now.ElementSize(tag) >= then.ElementSize(tag),
            $"tag {tag}"));
    }

    /// <summary>A message on the link has the same sections as a log, so the released log supplies its bytes.</summary>
    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void The_task_plans_a_message_of_that_release_as_it_does_a_current_one(string release)
    {
        byte[] file = Releases.Bytes(release, "drive.rtplog");
        var log = new LogReader(new MemoryStream(file));
        using var local = new LocalLink(log.Config);
        using var task = new EcuTask(Target.Host);
        using var socket = new TaskSocket(task.Address);
        var message = new Message(MessageType.HeldSituation, socket.Session, 1, 0, 1, InputSections(file));

        socket.Send(message.Datagrams());
        var answer = socket.Step(1, message, 1);

        Assert.True(answer.Status.State == TaskState.Planned, answer.Reason);
        Assert.Null(AnswerDifference.Between(local.Plan(log.Next()!.Situation(), replay: null), answer.Answer!));
    }

    private static string Code(string release) => File.ReadAllText(Releases.PathOf(release, "rtplanner.h"));

    private static string Include(string release) => $"#include \"{Releases.PathOf(release, "rtplanner.h")}\"";

    /// <summary>The input sections of a log's first two frames, which are its configuration and its first situation.</summary>
    private static byte[] InputSections(byte[] log)
    {
        List<byte> bytes = [];
        for (int frame = 0, at = Recording.PreambleSize; frame < 2; frame++, at += Recording.FrameTailSize)
        {
            int end = at + Recording.FrameHeadSize + BitConverter.ToInt32(log, at);
            for (at += Recording.FrameHeadSize; at < end;)
            {
                int length = (int)SectionWriter.SizeOf(BitConverter.ToUInt16(log, at + 2), BitConverter.ToInt32(log, at + 4));
                bytes.AddRange(log.AsSpan(at, BitConverter.ToUInt16(log, at) < Sections.FirstOutput ? length : 0));
                at += length;
            }
        }

        return [.. bytes];
    }
}
