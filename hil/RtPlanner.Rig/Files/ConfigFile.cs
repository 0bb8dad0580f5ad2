using System.Reflection;
using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>A <see cref="PlannerConfig"/> as JSON. The keys are its fields, so the two cannot drift apart.</summary>
internal static class ConfigFile
{
    public static IReadOnlyList<(string Key, FieldInfo Field)> Settings { get; } =
    [
        .. typeof(PlannerConfig).GetFields(BindingFlags.Public | BindingFlags.Instance)
            .Select(member => (JsonNamingPolicy.CamelCase.ConvertName(member.Name), member)),
    ];

    /// <summary>The defaults, with what the file sets. The planner has accepted the result.</summary>
    public static PlannerConfig Read(string path)
    {
        var root = JsonFile.Read(path);
        if (root.Strangers([.. Settings.Select(setting => setting.Key)]).FirstOrDefault() is { } stranger)
        {
            throw stranger;
        }

        object config = PlannerConfig.Default;
        foreach (var (key, field) in Settings)
        {
            if (root.Find(key) is { } item)
            {
                field.SetValue(config, field.GetValue(config) switch
                {
                    int => item.Integer(),
                    long => item.Long(),
                    _ => (object)item.Number(),
                });
            }
        }

        root.ThrowIfFailed(Planner.MemorySize((PlannerConfig)config, out _));
        return (PlannerConfig)config;
    }

    public static string Format(PlannerConfig config)
    {
        string Line((string Key, FieldInfo Field) setting) =>
            $"  \"{setting.Key}\": {setting.Field.GetValue(config)}";

        return $"{{\n{string.Join(",\n", Settings.Select(Line))}\n}}\n";
    }
}
