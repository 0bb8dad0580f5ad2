using System.Globalization;
using System.Reflection;

namespace RtPlanner.Tests;

/// <summary>Code that was written against the C# API of an earlier release still compiles, and means the same.</summary>
public class ReleasedApiTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void Every_released_type_and_member_still_exists(string release)
    {
        var current = typeof(Planner).Assembly.GetExportedTypes().SelectMany(type =>
            type.GetMembers(Declared).Select(Describe).OfType<string>().Prepend(KindOf(type))
                .Select(member => $"{type.FullName}: {member}"));
        string[] released = File.ReadAllLines(Releases.PathOf(release, "api.txt"));

        string[] missing = [.. released.Except(current)];

        Assert.NotEmpty(released);
        Assert.True(missing.Length == 0, $"These are gone or have changed:\n{string.Join('\n', missing)}");
    }

    private static string KindOf(Type type) => type switch
    {
        { IsEnum: true } => $"enum of {Enum.GetUnderlyingType(type).Name}",
        { IsByRefLike: true } => "ref struct",
        { IsValueType: true } => "struct",
        _ => "class",
    };

    /// <summary>A property appears as its accessors. Overrides of the methods of object exist whether declared or not.</summary>
    private static string? Describe(MemberInfo member) => member switch
    {
        FieldInfo { IsLiteral: true } field =>
            string.Create(CultureInfo.InvariantCulture, $"const {field.Name} = {field.GetRawConstantValue()}"),
        FieldInfo { IsSpecialName: false } field =>
            $"{(field.IsStatic ? "static " : "")}{(field.IsInitOnly ? "readonly " : "")}{NameOf(field.FieldType)} {field.Name}",
        ConstructorInfo constructor => $"new({Parameters(constructor)})",
        MethodInfo method when method.GetBaseDefinition() == method =>
            $"{(method.IsStatic ? "static " : "")}{NameOf(method.ReturnType)} {method.Name}({Parameters(method)})",
        _ => null,
    };

    private static string Parameters(MethodBase method) => string.Join(", ", method.GetParameters().Select(parameter =>
        $"{(parameter.IsOut ? "out " : "")}{(parameter.IsIn ? "in " : "")}{NameOf(parameter.ParameterType)} {parameter.Name}"
        + (parameter.IsOptional ? $" = {parameter.RawDefaultValue}" : "")));

    private static string NameOf(Type type) => type switch
    {
        { IsByRef: true } => $"{NameOf(type.GetElementType()!)}&",
        { IsGenericType: true } => $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>",
        _ => type.Name,
    };
}
