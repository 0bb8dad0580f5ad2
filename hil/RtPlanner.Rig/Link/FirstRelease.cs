using System.Runtime.InteropServices;
using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>
/// Messages for a task of release 0.1.0, which rejects elements that are longer than its own. Obstacle types are left out, and so
/// is <see cref="ObstacleMarks.Vouched"/>, since that release trusts every prediction. A rule or a setting is never dropped.
/// </summary>
internal static class FirstRelease
{
    /// <summary>The task is recognised by the size of its status, which has grown since. Bytes.</summary>
    public const int StatusSize = 128;

    public const string Notice = "the task is of release 0.1.0, so it plans without the obstacles' types";

    /// <summary>The sizes that the structs which have grown had then. Bytes.</summary>
    public const int ConfigSize = 376, ObstacleSize = 40, StopLineSize = 32;

    /// <summary>Throws <see cref="InputException"/> if the cycle asks for something that the task cannot do.</summary>
    public static byte[] Situation(string name, in PlannerConfig config, in Situation situation)
    {
        if ((NewSetting(config) ?? NewRule(situation)) is { } unknown)
        {
            throw new InputException(
                $"{unknown}, which a task of release 0.1.0 does not know: run the rtplan-ecu of release {Program.Version}");
        }

        return Shorten(TaskMessages.Situation(name, config, situation));
    }

    private static string? NewSetting(PlannerConfig config)
    {
        var understood = PlannerConfig.Default;
        MemoryMarshal.AsBytes(new Span<PlannerConfig>(ref config))[..ConfigSize]
            .CopyTo(MemoryMarshal.AsBytes(new Span<PlannerConfig>(ref understood)));
        return typeof(PlannerConfig).GetFields().Where(field => !Equals(field.GetValue(config), field.GetValue(understood)))
            .Select(field => $"config.{JsonNamingPolicy.CamelCase.ConvertName(field.Name)} is set to {field.GetValue(config)}")
            .FirstOrDefault();
    }

    private static string? NewRule(in Situation situation)
    {
        foreach (var obstacle in situation.Obstacles)
        {
            if (obstacle.Marks.HasFlag(ObstacleMarks.Priority))
            {
                return $"obstacle {obstacle.Id} has the mark Priority";
            }
        }

        foreach (var line in situation.StopLines)
        {
            if (line.Kind != StopLineKind.Closed)
            {
                return $"stop line {line.Id} is of the kind {line.Kind}";
            }
        }

        return null;
    }

    private static byte[] Shorten(ReadOnlySpan<byte> message)
    {
        using var shortened = new MemoryStream(message.Length);
        using var writer = new BinaryWriter(shortened);
        while (!message.IsEmpty)
        {
            var (tag, size) = (MemoryMarshal.Read<ushort>(message), MemoryMarshal.Read<ushort>(message[2..]));
            int count = MemoryMarshal.Read<int>(message[4..]), kept = SizeThen(tag) ?? size;
            writer.Write(tag);
            writer.Write((ushort)kept);
            writer.Write(count);
            for (int i = 0; i < count; i++)
            {
                writer.Write(message.Slice(SectionWriter.HeaderSize + (i * size), kept));
            }

            writer.Write(new byte[-shortened.Length & (SectionWriter.Alignment - 1)]);
            message = message[(int)SectionWriter.SizeOf(size, count)..];
        }

        return shortened.ToArray();
    }

    private static int? SizeThen(ushort tag) => tag switch
    {
        _ when tag == Sections.Config.Tag => ConfigSize,
        _ when tag == Sections.Obstacles.Tag => ObstacleSize,
        _ when tag == Sections.StopLines.Tag => StopLineSize,
        _ => null,
    };
}
