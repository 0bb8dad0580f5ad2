using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;

namespace RtPlanner.Rig;

/// <summary>Names the first field in which two answers differ by even one bit.</summary>
internal static class AnswerDifference
{
    private const DynamicallyAccessedMemberTypes Fields =
        DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields;

    /// <summary>Null if they agree.</summary>
    public static string? Between(Answer recorded, Answer replayed) =>
        InFields("result", recorded.Result, replayed.Result)
        ?? InList("trajectory", recorded.Trajectory, replayed.Trajectory)
        ?? InList("maneuver", recorded.Maneuver, replayed.Maneuver)
        ?? InList("alternatives", recorded.Alternatives, replayed.Alternatives)
        ?? InValue("the conflict", string.Join(' ', recorded.Conflict), string.Join(' ', replayed.Conflict))
        ?? InValue("the reason", recorded.Reason, replayed.Reason);

    private static string? InList<[DynamicallyAccessedMembers(Fields)] T>(string name, T[] recorded, T[] replayed)
        where T : unmanaged
    {
        if (MemoryMarshal.AsBytes(recorded.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(replayed.AsSpan())))
        {
            return null;
        }

        string? difference = InValue($"the length of {name}", recorded.Length, replayed.Length);
        for (int i = 0; difference is null && i < recorded.Length; i++)
        {
            difference = InFields($"{name}[{i}]", recorded[i], replayed[i]);
        }

        return difference;
    }

    /// <summary>By fields and not by bytes, because padding holds anything.</summary>
    private static string? InFields<[DynamicallyAccessedMembers(Fields)] T>(string name, T recorded, T replayed)
        where T : unmanaged =>
        typeof(T).GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Select(field => InValue($"{name}.{Spelled(field)}", field.GetValue(recorded)!, field.GetValue(replayed)!))
            .FirstOrDefault(difference => difference is not null);

    private static string Spelled(FieldInfo field) =>
        System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(field.Name.TrimStart('<').Split('>')[0]);

    private static string? InValue(string name, object recorded, object replayed) =>
        Bits(recorded).Equals(Bits(replayed))
            ? null
            : string.Create(CultureInfo.InvariantCulture, $"{name} was '{recorded}', and is now '{replayed}'");

    private static object Bits(object value) => value is double real ? BitConverter.DoubleToInt64Bits(real) : value;
}
