using System.Runtime.InteropServices;
using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>
/// A task of an earlier release, which rejects elements that are longer than its own. For release 0.1.0 obstacle types are left
/// out, and so is <see cref="ObstacleMarks.Vouched"/>, as it trusts every prediction. No rule, setting or condition is dropped.
/// </summary>
/// <param name="Release">Its version.</param>
/// <param name="Lack">What a drive through it goes without.</param>
/// <param name="ConfigSize">The size that the configuration had then. Bytes.</param>
/// <param name="ObstacleSize">That of an obstacle.</param>
/// <param name="StopLineSize">That of a stop line.</param>
internal sealed record OlderTask(string Release, string Lack, int ConfigSize, int ObstacleSize, int StopLineSize)
{
    /// <summary>The sizes of the status in release 0.1.0, and of the wishes up to release 0.2.0. Bytes.</summary>
    private const int FirstStatusSize = 128, WishesSize = 16;

    public static OlderTask First { get; } = new("0.1.0", "it plans without the obstacles' types", 376, 40, 32);

    public static OlderTask Second { get; } = new("0.2.0", "its answers do not name the rules given up", 424, 48, 48);

    public string Notice => $"the task is of release {Release}, so {Lack}";

    /// <summary>Null for a later task, which names its release. These two differ in the size of their status.</summary>
    public static OlderTask? Behind(SectionReader answer)
    {
        if (answer.ElementSize(Sections.Release.Tag) > 0)
        {
            return null;
        }

        return answer.ElementSize(TaskMessages.Status.Tag) == FirstStatusSize ? First : Second;
    }

    /// <summary>Throws <see cref="InputException"/> if the cycle asks for something that the task cannot do.</summary>
    public byte[] Situation(string name, in PlannerConfig config, in Situation situation)
    {
        if ((NewSetting(config) ?? NewCondition(situation) ?? (this == First ? NewRule(situation) : null)) is { } unknown)
        {
            throw new InputException(
                $"{unknown}, which a task of release {Release} does not know: run the rtplan-ecu of release {Program.Version}");
        }

        return Shorten(TaskMessages.Situation(name, config, situation));
    }

    private static string? NewCondition(in Situation situation) => situation switch
    {
        { Friction: not 0 } => $"friction is set to {situation.Friction}",
        { Gradient: not 0 } => $"gradient is set to {situation.Gradient}",
        { FollowingTime: not 0 } => $"followingTime is set to {situation.FollowingTime}",
        _ => null,
    };

    private string? NewSetting(PlannerConfig config)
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

    private byte[] Shorten(ReadOnlySpan<byte> message)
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

    private int? SizeThen(ushort tag) => tag switch
    {
        _ when tag == Sections.Config.Tag => ConfigSize,
        _ when tag == Sections.Obstacles.Tag => ObstacleSize,
        _ when tag == Sections.StopLines.Tag => StopLineSize,
        _ when tag == Sections.Wishes.Tag => WishesSize,
        _ => null,
    };
}
