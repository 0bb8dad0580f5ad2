using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RtPlanner.Fmu;

/// <summary>
/// The configuration as parameters. The fields of <see cref="PlannerConfig"/> give the names, types, order and defaults, as they
/// do for the header and the configuration file. The schema gives the units, ranges and descriptions.
/// </summary>
internal static partial class Settings
{
    public static Variable[] Read()
    {
        using var schema = typeof(Settings).Assembly.GetManifestResourceStream("config.schema.json")!;
        var rules = JsonNode.Parse(schema)!["properties"]!;
        return
        [
            .. typeof(PlannerConfig).GetFields(BindingFlags.Public | BindingFlags.Instance)
                .OrderBy(field => field.MetadataToken).Select(field => Describe(field, rules)),
        ];
    }

    private static Variable Describe(FieldInfo field, JsonNode rules)
    {
        string key = JsonNamingPolicy.CamelCase.ConvertName(field.Name);
        var rule = rules[key] ?? throw new InvalidDataException($"docs/schemas/config.schema.json must describe {key}");
        var type = Type.GetTypeCode(field.FieldType) switch
        {
            TypeCode.Double => DataType.Float64,
            TypeCode.Int32 => DataType.Int32,
            TypeCode.Int64 => DataType.Int64,
            TypeCode.Boolean => DataType.Boolean,
            _ => throw new InvalidDataException($"{key} is a {field.FieldType}, but must be a double, int, long or bool"),
        };
        string unit = (string?)rule["x-unit"] is null or "1" ? "" : (string)rule["x-unit"]!;
        string description = CamelCaseName().Replace((string)rule["description"]!, name => SnakeCase(name.Value));
        return new Variable(SnakeCase(key), type, unit, description)
        {
            Start = Convert.ToDouble(field.GetValue(PlannerConfig.Default), CultureInfo.InvariantCulture),
            Min = (double?)rule["minimum"],
            Max = (double?)rule["maximum"],
        };
    }

    private static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    [GeneratedRegex(@"\b[a-z]+[A-Z]\w*")]
    private static partial Regex CamelCaseName();
}
