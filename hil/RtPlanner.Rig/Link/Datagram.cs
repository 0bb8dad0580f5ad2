using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner.Rig;

internal enum MessageType : byte
{
    /// <summary>Planned in the task's next period.</summary>
    Situation = 1,

    /// <summary>Planned at the next step.</summary>
    HeldSituation = 2,

    /// <summary>Runs one period at its time stamp, once the situation with its counter is whole.</summary>
    Step = 3,

    /// <summary>Makes the task forget all, as a power cycle would.</summary>
    Restart = 4,

    Answer = 5,
}

/// <summary>What became of a datagram. All but the first are dropped.</summary>
internal enum Fate
{
    Accepted,
    Short,
    Corrupt,
    WrongVersion,
    Stale,
    Repeated,
}

/// <summary>The start of every datagram. The payload follows, and then a CRC-32C of both.</summary>
internal record struct DatagramHeader(
    uint Magic, ushort Version, MessageType Type, byte Copies, uint Session, uint Counter, long Stamp,
    uint MessageLength, ushort Fragment, ushort Length)
{
    public readonly int FragmentCount => Math.Max(1, (int)((MessageLength + Datagram.FragmentSize - 1L) / Datagram.FragmentSize));

    public readonly int Offset => Fragment * Datagram.FragmentSize;

    public readonly int PayloadLength => Math.Min(Datagram.FragmentSize, (int)MessageLength - Offset);
}

/// <summary>A whole message. Its header is that of any of its datagrams.</summary>
internal sealed record Message(DatagramHeader Header, byte[] Bytes)
{
    public Message(MessageType type, uint session, uint counter, long stamp, int copies, byte[] bytes)
        : this(new(Datagram.Magic, Datagram.Version, type, (byte)copies, session, counter, stamp, (uint)bytes.Length, 0, 0), bytes)
    {
    }

    /// <summary>One datagram for each fragment.</summary>
    public byte[][] Fragments() =>
        [.. Enumerable.Range(0, Header.FragmentCount).Select(
            index => Datagram.Write(Header with { Fragment = (ushort)index }, Bytes))];

    /// <summary>All fragments, and then all again for each further copy, so that a burst of loss takes different ones.</summary>
    public IEnumerable<byte[]> Datagrams() => Enumerable.Repeat(Fragments(), Header.Copies).SelectMany(fragments => fragments);
}

/// <summary>The layout of the link, as in hil/ecu/link.h.</summary>
internal static class Datagram
{
    public const uint Magic = 0x4C505452;
    public const ushort Version = 1;
    public const int FragmentSize = 1408, MaxMessage = 2048 * FragmentSize, MaxCopies = 8;

    public static int HeaderSize => Unsafe.SizeOf<DatagramHeader>();

    public static byte[] Write(DatagramHeader header, ReadOnlySpan<byte> message)
    {
        header.Length = (ushort)header.PayloadLength;
        byte[] datagram = new byte[HeaderSize + header.Length + sizeof(uint)];
        MemoryMarshal.Write(datagram, header);
        message.Slice(header.Offset, header.Length).CopyTo(datagram.AsSpan(HeaderSize));
        BinaryPrimitives.WriteUInt32LittleEndian(datagram.AsSpan(^sizeof(uint)), Checksum.Of(datagram.AsSpan(..^sizeof(uint))));
        return datagram;
    }

    public static Fate Parse(ReadOnlySpan<byte> datagram, out DatagramHeader header)
    {
        header = datagram.Length >= HeaderSize ? MemoryMarshal.Read<DatagramHeader>(datagram) : default;
        int covered = HeaderSize + header.Length;
        bool sound = header is { Session: not 0, Copies: >= 1 and <= MaxCopies, MessageLength: <= MaxMessage }
            && header.Fragment < header.FragmentCount && header.Length == header.PayloadLength;
        return datagram.Length < HeaderSize + sizeof(uint) ? Fate.Short
            : header.Magic != Magic ? Fate.Corrupt
            : header.Version != Version ? Fate.WrongVersion
            : datagram.Length < covered + sizeof(uint) ? Fate.Short
            : sound && datagram.Length == covered + sizeof(uint)
                && BinaryPrimitives.ReadUInt32LittleEndian(datagram[covered..]) == Checksum.Of(datagram[..covered]) ? Fate.Accepted
            : Fate.Corrupt;
    }
}
