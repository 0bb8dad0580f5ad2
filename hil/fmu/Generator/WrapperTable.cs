using System.Globalization;

namespace RtPlanner.Fmu;

/// <summary>The generated part of the C wrapper, which hil/fmu/variables.h declares.</summary>
internal static class WrapperTable
{
    private const string Notice = "/* Generated from hil/fmu/Generator/Variables.cs. */";

    public static string[] Header() =>
    [
        Notice,
        $"#define MODEL_TOKEN \"{ModelDescription.Token}\"",
        $"#define GROUP_STRIDE {Group.GroupStride}u",
        $"#define FIELD_STRIDE {Group.FieldStride}u",
        $"#define GROUP_COUNT {Variables.Groups.Length}",
        .. Variables.Groups.Where(group => group.Capacity > 0)
            .Select(group => $"#define {group.Name.ToUpperInvariant()}_CAPACITY {group.Capacity}"),
    ];

    public static string[] Source() =>
    [
        Notice,
        "#include <float.h>",
        "#include <math.h>",
        "#include \"variables.h\"",
        .. Variables.All.Select(variable =>
            $"_Static_assert(TYPE_OF({variable.Member}) == {TypeOf(variable)}, \"{variable.Name} differs from its member\");"),
        "const group groups[GROUP_COUNT] = {",
        .. Variables.ByGroup.SelectMany(group =>
            group.Select(Row).Prepend($"    {{{group.Length}, (const variable[]){{").Append("    }},")),
        "};",
    ];

    private static string Row(Variable variable)
    {
        string array = variable.Array is { } group
            ? $", .stride = sizeof ((values *)0)->{group.Name}[0], .count_offset = offsetof(values, {group.Count!.Member})"
            : "";
        return $"        {{.name = \"{variable.Name}\", .type = {TypeOf(variable)}, "
            + $".causality = CAUSALITY_{variable.Causality.ToString().ToUpperInvariant()}, "
            + $".offset = offsetof(values, {variable.Member}), .length = {variable.Length}{array}, "
            + $".start = {Number(variable.Start)}, .start_step = {Number(variable.StartStep)}, "
            + $".min = {Number(variable.Min) ?? "-DBL_MAX"}, .max = {Number(variable.Max) ?? "DBL_MAX"}}},";
    }

    private static string TypeOf(Variable variable) => $"TYPE_{variable.Type.ToString().ToUpperInvariant()}";

    private static string? Number(double? number) =>
        number is double.PositiveInfinity ? "INFINITY" : number?.ToString("R", CultureInfo.InvariantCulture);
}
