using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace RtPlanner.Rig;

/// <summary>
/// The sections of one frame of a log, or of one link message. What is malformed throws <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class SectionReader
{
    /// <summary>No struct is smaller, so no array that is read takes more than a few times the bytes that it came in.</summary>
    private const int LeastStruct = 8;

    private readonly Dictionary<ushort, (int ElementSize, ReadOnlyMemory<byte> Elements)> _sections = [];

    public SectionReader(ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var header = bytes.Length >= SectionWriter.HeaderSize
                ? bytes.Span : throw new InvalidDataException("it ends inside a section's header");
            var (tag, size) =
                (BinaryPrimitives.ReadUInt16LittleEndian(header), BinaryPrimitives.ReadUInt16LittleEndian(header[2..]));
            long count = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]), length = SectionWriter.SizeOf(size, count);
            if (size == 0 || length > bytes.Length)
            {
                throw new InvalidDataException(
                    $"section {tag} has {count} elements of {size} bytes, but {bytes.Length} bytes are left");
            }

            if (!_sections.TryAdd(tag, (size, bytes.Slice(SectionWriter.HeaderSize, (int)(size * count)))))
            {
                throw new InvalidDataException($"section {tag} stands twice");
            }

            bytes = bytes[(int)length..];
        }
    }

    /// <summary>
    /// The elements, with <paramref name="defaults"/> for the fields that an older writer lacked. Empty without the section.
    /// </summary>
    public T[] All<T>(Section<T> section, T defaults = default)
        where T : unmanaged
    {
        if (!_sections.TryGetValue(section.Tag, out var found))
        {
            return [];
        }

        int known = Unsafe.SizeOf<T>(), size = found.ElementSize;
        if (size < Math.Min(known, LeastStruct) || (size > known && section.Tag < Sections.FirstOutput))
        {
            throw new InvalidDataException(
                $"{section.Name} has elements of {size} bytes, but this version has {known}{(size > known ? ": a newer one wrote them" : "")}");
        }

        var values = new T[found.Elements.Length / size];
        Array.Fill(values, defaults);
        for (int i = 0; i < values.Length; i++)
        {
            found.Elements.Span.Slice(i * size, Math.Min(size, known)).CopyTo(MemoryMarshal.AsBytes(values.AsSpan(i, 1)));
        }

        return values;
    }

    public T One<T>(Section<T> section, T defaults = default)
        where T : unmanaged =>
            All(section, defaults) is [var only] ? only : throw new InvalidDataException($"it must have one {section.Name}");

    /// <summary>A value as this section's writer would have stored it: with zeros in the fields that it did not have yet.</summary>
    public T AsStored<T>(Section<T> section, T value)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(new Span<T>(ref value));
        bytes[Math.Min(ElementSize(section.Tag), bytes.Length)..].Clear();
        return value;
    }

    /// <summary>As its writer stored them; 0 without the section. Bytes.</summary>
    public int ElementSize(ushort tag) => _sections.GetValueOrDefault(tag).ElementSize;

    public string Text(Section<byte> section) => Encoding.ASCII.GetString(All(section));

    public Situation Situation()
    {
        var wishes = One(Sections.Wishes);
        return new Situation
        {
            Ego = One(Sections.Ego),
            Path = All(Sections.Path),
            Obstacles = All(Sections.Obstacles),
            States = All(Sections.States),
            Occupancies = All(Sections.Occupancies),
            Vertices = All(Sections.Vertices),
            StopLines = All(Sections.StopLines),
            SideRules = All(Sections.SideRules),
            Goal = One(Sections.Goal),
            DesiredSpeed = wishes.DesiredSpeed,
            Alternatives = int.CreateSaturating(wishes.Alternatives),
            Friction = wishes.Friction,
            Gradient = wishes.Gradient,
            FollowingTime = wishes.FollowingTime,
        };
    }

    public Answer Answer(double microseconds) => new(One(Sections.Result), Trajectory(), microseconds)
    {
        Maneuver = All(Sections.Maneuver),
        Alternatives = All(Sections.Alternatives),
        Conflict = All(Sections.Conflict),
        Reason = Text(Sections.Reason),
    };

    public VehicleState[] Trajectory() =>
        All(Sections.Trajectory) is { Length: > 0 } states ? states : throw new InvalidDataException("it must have a trajectory");
}
