using System.Reflection;
using RtPlanner.Rig;

namespace RtPlanner.Native.Tests;

/// <summary>Holds the task's idea of the link and the rig's together, where they do not simply use the library's structs.</summary>
public class WireLayoutTests
{
    private static readonly string Include = $"#include \"{Checkout.Root}/hil/ecu/message.h\"";

    /// <summary>Every <see cref="Section{T}"/> that logs and messages have.</summary>
    private static readonly (Type Element, ushort Tag, string Name, Range Gap, Range LaterGap)[] AllSections =
    [
        .. from property in typeof(Sections).GetProperties().Concat(typeof(TaskMessages).GetProperties())
           let section = property.GetValue(null)!
           let part = (Func<string, object>)(name =>
               section.GetType().GetProperty(name, BindingFlags.Public | BindingFlags.Instance)!.GetValue(section)!)
           select (property.PropertyType.GenericTypeArguments[0], (ushort)part("Tag"), (string)part("Name"), (Range)part("Gap"),
               (Range)part("LaterGap")),
    ];

    [Theory]
    [InlineData("link_header", typeof(DatagramHeader), 0)]
    [InlineData("wire_obstacle", typeof(Obstacle), 8)]
    [InlineData("wire_occupancy", typeof(Occupancy), 8)]
    [InlineData("wire_wishes", typeof(Wishes), 8)]
    [InlineData("wire_status", typeof(EcuStatus), 8)]
    public void A_struct_has_the_same_fields_at_the_same_offsets(string name, Type twin, int sizeField)
    {
        var fields = Layout.Of(twin, sizeField).ToArray();

        string[] inC = Header.Evaluate(
            name, [.. fields.Select(
                field => $$"""printf("%zu %zu\n", offsetof({{name}}, {{field.Name}}), sizeof(({{name}} *)0)->{{field.Name}});"""),
                $"""printf("%zu\n", sizeof({name}));"""], Include);

        Assert.Equal([.. fields.Select(field => $"{field.Offset} {field.Size}"), $"{sizeField + Layout.SizeOf(twin)}"], inC);
    }

    [Fact]
    public void The_tags_and_constants_agree()
    {
        (string Name, long Value)[] constants =
        [
            .. AllSections.Select(section => ($"SECTION_{Header.SnakeCase(section.Name)}", (long)section.Tag)),
            .. Enum.GetValues<MessageType>().Select(type => ($"LINK_{Header.SnakeCase(type.ToString())}", (long)type)),
            .. Enum.GetValues<TaskState>().Select(state => ($"TASK_STATE_{state}", (long)state)),
            ("LINK_MAGIC", Datagram.Magic), ("LINK_VERSION", Datagram.Version), ("LINK_FRAGMENT", Datagram.FragmentSize),
            ("LINK_MAX_MESSAGE", Datagram.MaxMessage), ("LINK_MAX_COPIES", Datagram.MaxCopies),
        ];

        string[] inC = Header.Evaluate("constants",
            constants.Select(constant => $"""printf("{constant.Name} %d\n", {constant.Name.ToUpperInvariant()});"""), Include);

        Assert.Equal(constants.Select(constant => $"{constant.Name} {constant.Value}"), inC);
        Assert.Distinct(AllSections.Select(section => section.Tag));
    }

    [Fact]
    public void Each_section_knows_where_its_struct_has_padding() =>
        Assert.All(AllSections.Where(section => !section.Element.IsPrimitive), section =>
    {
        var used = Layout.Of(section.Element).SelectMany(field => Enumerable.Range(field.Offset, field.Size));
        int[] all = [.. Enumerable.Range(0, Layout.SizeOf(section.Element))];

        Assert.Equal(all.Except(used), [.. all[section.Gap], .. all[section.LaterGap]]);
    });
}
