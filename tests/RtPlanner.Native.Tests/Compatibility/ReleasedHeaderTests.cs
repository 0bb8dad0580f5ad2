using System.Globalization;
using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>Programs that were built against release 0.1.0 keep working. Its header is in tests/Release010.</summary>
public class ReleasedHeaderTests
{
    private static readonly string Code = File.ReadAllText(Checkout.Released("rtplanner.h"));
    private static readonly string Include = $"#include \"{Checkout.Released("rtplanner.h")}\"";
    private static readonly Dictionary<string, string[]> Structs = Header.StructsOf(Code);

    [Fact]
    public void Every_field_keeps_its_offset_size_and_kind_of_type()
    {
        string[] statements =
        [
            .. Structs.SelectMany(type => type.Value.Select(field => $$"""
                { {{type.Key}} s; printf("{{type.Key}}.{{field}} at %zu, %zu bytes, type class %d\n",
                    offsetof({{type.Key}}, {{field}}), sizeof s.{{field}}, __builtin_classify_type(s.{{field}})); }
                """)),
            """printf("rtp_error, which is returned by value, has %zu bytes\n", sizeof(rtp_error));""",
        ];

        Assert.Equal(32, Structs.Count);
        Assert.Equal(Header.Evaluate("released-fields", statements, Include), Header.Evaluate("current-fields", statements));
    }

    /// <summary>An old caller leaves garbage in its padding, at the end of a struct too, so no new field may lie there.</summary>
    [Fact]
    public void New_fields_lie_beyond_the_released_size_of_their_struct()
    {
        string[] sizes = Header.Evaluate(
            "released-sizes", Structs.Keys.Select(type => $"""printf("%zu\n", sizeof({type}));"""), Include);

        string[] misplaced = Header.Evaluate(
            "new-fields",
            from type in Structs.Keys.Zip(sizes, (name, size) => (Name: name, Size: int.Parse(size, CultureInfo.InvariantCulture)))
            from field in Header.Structs[type.Name].Except(Structs[type.Name])
            select $"""if (offsetof({type.Name}, {field}) < {type.Size}) puts("{type.Name}.{field} is before {type.Size}");""");

        Assert.Empty(misplaced);
    }

    /// <summary>An old caller's switch knows only the old values, so an enum that the library returns gains none.</summary>
    [Fact]
    public void Every_enum_keeps_its_values()
    {
        var enums = Header.EnumsOf(Code);
        string[] statements =
        [
            .. enums.Values.SelectMany(names => names).Append("RTP_MAX_ALTERNATIVES")
                .Select(name => $"""printf("{name} = %d\n", {name});"""),
        ];
        string[] outputs = ["rtp_error_code", "rtp_side", "rtp_outcome", "rtp_level", "rtp_cause", "rtp_goal_status",
            "rtp_listing_outcome", "rtp_search_status"];

        Assert.Equal(13, enums.Count);
        Assert.Equal(Header.Evaluate("released-enums", statements, Include), Header.Evaluate("current-enums", statements));
        Assert.All(outputs, name => Assert.Equal(enums[name], Header.Enums[name]));
    }

    /// <summary>C rejects a second declaration whose types differ, and the linker a function that is gone.</summary>
    [Fact]
    public void Every_function_keeps_its_types_and_is_exported()
    {
        string[] prototypes = Header.PrototypesOf(Code);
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

    [Fact]
    public void A_closed_loop_built_with_that_header_drives_as_it_does_with_the_current_one() =>
        Assert.Equal(Target.Host.RunProgram("closed_loop.c"), Target.Host.RunProgram("closed_loop_010.c"));

    /// <summary>A message on the link has the same sections as a log, so the released log supplies its bytes.</summary>
    [Fact]
    public void The_task_plans_a_message_of_that_release_as_it_does_a_current_one()
    {
        byte[] file = File.ReadAllBytes(Checkout.Released("drive.rtplog"));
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
