using System.Buffers.Binary;

namespace RtPlanner.Rig;

/// <summary>Reads a log frame by frame. What is wrong with it throws <see cref="InvalidDataException"/>.</summary>
internal sealed class LogReader
{
    /// <summary>Some sixty times the largest cycle of the default configuration. Bytes.</summary>
    private const int MaxFrame = 64 << 20;

    private readonly Stream _stream;

    public LogReader(Stream stream)
    {
        _stream = stream;
        byte[] preamble = Read(Recording.PreambleSize);
        if (preamble.Length < Recording.PreambleSize || !preamble.AsSpan().StartsWith(Recording.Signature))
        {
            throw new InvalidDataException("it is not a log: one starts with RTPLOG");
        }

        int version = BinaryPrimitives.ReadUInt16LittleEndian(preamble.AsSpan(Recording.Signature.Length));
        var start = version == Recording.FormatVersion ? Next()
            : throw new InvalidDataException(
                $"its format is version {version}, but this program reads version {Recording.FormatVersion}");
        Config = start?.One(Sections.Config, PlannerConfig.Default)
            ?? throw new InvalidDataException("it ends before its configuration does");
        Release = start.Text(Sections.Release);
    }

    public PlannerConfig Config { get; }

    /// <summary>The version of the library that wrote it.</summary>
    public string Release { get; }

    /// <summary>Whether the log has ended inside a frame, as it does after a power loss.</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>The next whole frame, or null at the end.</summary>
    public SectionReader? Next()
    {
        byte[] head = Read(Recording.FrameHeadSize);
        if (head.Length < Recording.FrameHeadSize)
        {
            IsCutOff = head.Length > 0;
            return null;
        }

        int length = BinaryPrimitives.ReadInt32LittleEndian(head);
        if (length != ~BinaryPrimitives.ReadInt32LittleEndian(head.AsSpan(sizeof(int))))
        {
            return CutOff(head[^1] == 0 && RestIsZeros(), "its length is damaged");
        }

        byte[] frame = length is >= 0 and <= MaxFrame ? Read(length + Recording.FrameTailSize)
            : throw new InvalidDataException($"it has {(uint)length} bytes, but the limit is {MaxFrame}");
        bool whole = frame.Length == length + Recording.FrameTailSize;
        return whole && BinaryPrimitives.ReadUInt32LittleEndian(frame.AsSpan(length)) == Checksum.Of(frame.AsSpan(0, length))
            && BinaryPrimitives.ReadUInt32LittleEndian(frame.AsSpan(length + sizeof(uint))) == Recording.EndMark
            ? new SectionReader(frame.AsMemory(0, length))
            : CutOff(!whole || (frame[^1] == 0 && RestIsZeros()), "its bytes do not match their checksum");
    }

    private SectionReader? CutOff(bool byPowerLoss, string otherwise)
    {
        IsCutOff = byPowerLoss ? true : throw new InvalidDataException(otherwise);
        return null;
    }

    /// <summary>A file system may have made the file longer without having written the data.</summary>
    private bool RestIsZeros()
    {
        const int Block = 1 << 16;
        byte[] bytes;
        do
        {
            bytes = Read(Block);
        }
        while (bytes.Length > 0 && !bytes.AsSpan().ContainsAnyExcept((byte)0));
        return bytes.Length == 0;
    }

    private byte[] Read(int count)
    {
        byte[] bytes = new byte[count];
        int read = _stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false);
        return read == count ? bytes : bytes[..read];
    }
}
