using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>
/// Most structs cross the C boundary, the link and a log as bytes. An obstacle and the situation hold pointers, so they are
/// copied field by field, and a field that is appended to one of them would be lost silently if a copy left it out.
/// </summary>
public unsafe class CopiedFieldTests
{
    private static readonly string[] Lists = ["kind", "ego", "path", "obstacles", "stop_lines", "side_rules", "goal", "states",
        "occupancies"];

    [Fact]
    public void Every_plain_field_passes_from_C_into_a_log_and_out_again()
    {
        var (obstacle, situation) = (Marked<CObstacle>(), Marked<CSituation>());
        var ego = new Sized<VehicleState>(default);
        situation.Value.Ego = &ego;
        situation.Value.Obstacles = &obstacle;
        situation.Value.ObstacleCount = 1;
        var (counting, error) = (default(Arena), default(Error));
        _ = new StagedSituation(PlannerConfig.Default, ref counting);
        var memory = Workspace.Allocate(counting.Size);
        var arena = new Arena(memory, memory.Size);
        var staged = new StagedSituation(PlannerConfig.Default, ref arena);

        Assert.True(staged.Stage(&situation, ref error));
        var written = new SectionReader(TaskMessages.Situation("", PlannerConfig.Default, staged.Situation));
        var again = new SectionReader(TaskMessages.Situation("", PlannerConfig.Default, written.Situation()));

        Assert.Equal(PlainValues(obstacle.Value), ValuesOf(again.One(Sections.Obstacles), PlainFields(typeof(CObstacle))));
        Assert.Equal(PlainValues(situation.Value), ValuesOf(again.One(Sections.Wishes), PlainFields(typeof(CSituation))));
        GC.KeepAlive(memory.Owner);
    }

    [Fact]
    public void The_task_passes_every_plain_field_from_a_message_to_the_library()
    {
        var fields = PlainFields(typeof(CObstacle))
            .Select(field => (From: "obstacle", To: "out.situation.obstacles[0]", field.Name))
            .Concat(PlainFields(typeof(CSituation)).Select(field => (From: "wishes", To: "out.situation", field.Name)));

        string[] lost = Header.Evaluate(
            "copied-fields",
            [
                "static request out; static message_writer in; rtp_config config = {0};",
                "wire_obstacle obstacle = {0}; wire_wishes wishes = {0};",
                .. fields.Select(field => $"{field.From}.{field.Name} = 1;"),
                "message_put(&in, SECTION_OBSTACLES, &obstacle, sizeof obstacle, 1);",
                "message_put(&in, SECTION_WISHES, &wishes, sizeof wishes, 1);",
                "if (!message_decode(in.bytes, in.length, &config, &out)) return puts(out.problem), 0;",
                .. fields.Select(field => $"""if ({field.To}.{field.Name} != 1) puts("{field.From}.{field.Name}");"""),
            ],
            $"#include \"{Checkout.Root}/hil/ecu/message.c\"");

        Assert.Empty(lost);
    }

    /// <summary>The fields that neither point to a list, nor count one, nor select one.</summary>
    private static Layout[] PlainFields(Type type) =>
        [.. Layout.Of(type)
            .Where(field => !Lists.Contains(field.Name) && !field.Name.EndsWith("_count", StringComparison.Ordinal))];

    /// <summary>A C struct with 1 in the lowest byte of every plain field.</summary>
    private static Sized<T> Marked<T>()
        where T : unmanaged
    {
        T value = default;
        foreach (var field in PlainFields(typeof(T)))
        {
            ((byte*)&value)[field.Offset] = 1;
        }

        return new Sized<T>(value);
    }

    private static string[] PlainValues<T>(T value)
        where T : unmanaged => ValuesOf(value, PlainFields(typeof(T)));

    /// <summary>The lowest byte of each field that has the name of one of <paramref name="wanted"/>.</summary>
    private static string[] ValuesOf<T>(T value, Layout[] wanted)
        where T : unmanaged
    {
        byte[] bytes = MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)).ToArray();
        return [.. Layout.Of(typeof(T)).IntersectBy(wanted.Select(field => field.Name), field => field.Name)
            .Select(field => $"{field.Name} = {bytes[field.Offset]}").Order()];
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Sized<T>(T value)
        where T : unmanaged
    {
        public long Size = Unsafe.SizeOf<Sized<T>>();
        public T Value = value;
    }
}
