using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner;

/// <summary>
/// Appends sections to a buffer: a 16-bit tag, a 16-bit element size, a 32-bit count, the elements, and zeros up to a
/// multiple of eight bytes. Past the buffer's end it only counts, so an empty buffer measures.
/// </summary>
internal ref struct SectionWriter(Span<byte> buffer)
{
    public const int HeaderSize = 8, Alignment = 8;

    private readonly Span<byte> _buffer = buffer;

    public long Length { get; private set; }

    public static long SizeOf(long elementSize, long count) => HeaderSize + (((elementSize * count) + Alignment - 1) & -Alignment);

    public void Write<T>(Section<T> section, scoped ReadOnlySpan<T> values)
        where T : unmanaged
    {
        int elementSize = Unsafe.SizeOf<T>();
        long start = Length;
        Length += SizeOf(elementSize, values.Length);
        if (Length > _buffer.Length)
        {
            return;
        }

        var bytes = _buffer[(int)start..(int)Length];
        bytes[^Alignment..].Clear();
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, section.Tag);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes[2..], (ushort)elementSize);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[4..], values.Length);
        MemoryMarshal.AsBytes(values).CopyTo(bytes[HeaderSize..]);
        for (int i = 0; section.Gap.End.Value > 0 && i < values.Length; i++)
        {
            var element = bytes.Slice(HeaderSize + (i * elementSize), elementSize);
            element[section.Gap].Clear();
            element[section.LaterGap].Clear();
        }
    }

    public void WriteOne<T>(Section<T> section, T value)
        where T : unmanaged => Write(section, new ReadOnlySpan<T>(in value));

    public void Write(scoped in Situation situation)
    {
        WriteOne(Sections.Ego, situation.Ego);
        Write(Sections.Path, situation.Path);
        Write(Sections.Obstacles, situation.Obstacles);
        Write(Sections.States, situation.States);
        Write(Sections.Occupancies, situation.Occupancies);
        Write(Sections.Vertices, situation.Vertices);
        Write(Sections.StopLines, situation.StopLines);
        Write(Sections.SideRules, situation.SideRules);
        WriteOne(Sections.Goal, situation.Goal);
        WriteOne(Sections.Wishes, new Wishes(
            situation.DesiredSpeed, situation.Alternatives, situation.Friction, situation.Gradient, situation.FollowingTime));
    }

    public void Write(scoped in CycleOutput output)
    {
        Write(Sections.Trajectory, output.Trajectory);
        WriteOne(Sections.Result, output.Result);
        Write(Sections.Maneuver, output.Maneuver);
        Write(Sections.Alternatives, output.Alternatives);
        Write(Sections.Conflict, output.Conflict);
        Write(Sections.Reason, output.Reason);
    }
}

/// <summary>All that one cycle gave.</summary>
internal ref struct CycleOutput
{
    public ReadOnlySpan<VehicleState> Trajectory;
    public PlanResult Result;
    public ReadOnlySpan<Encounter> Maneuver;
    public ReadOnlySpan<Alternative> Alternatives;
    public ReadOnlySpan<int> Conflict;
    public ReadOnlySpan<byte> Reason;
}

/// <summary>CRC-32C, the Castagnoli polynomial, for which both processors have an instruction.</summary>
internal static class Checksum
{
    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte rest in bytes)
        {
            crc = BitOperations.Crc32C(crc, rest);
        }

        return ~crc;
    }
}
