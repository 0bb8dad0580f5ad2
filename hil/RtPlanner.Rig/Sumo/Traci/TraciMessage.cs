using System.Buffers.Binary;
using System.Text;

namespace RtPlanner.Rig;

/// <summary>SUMO died, refused a command, or answered something that is not TraCI.</summary>
internal sealed class SumoException(string message) : Exception(message);

/// <summary>The codes that precede a typed value in TraCI.</summary>
internal static class TraciType
{
    public const byte Position3D = 0x03, Byte = 0x08, Integer = 0x09, Number = 0x0B, Text = 0x0C, Texts = 0x0E, Compound = 0x0F;
}

/// <summary>One TraCI command, built up in the order of its fields. Numbers are big-endian.</summary>
internal sealed class TraciCommand(byte code)
{
    private readonly List<byte> _content = [];

    /// <summary>In the long form, which serves for any length: a zero, the length, the code and the content.</summary>
    public byte[] ToBytes() => [.. new TraciCommand(0).Bytes(0).Integer(_content.Count + 6)._content, code, .. _content];

    public TraciCommand Bytes(params ReadOnlySpan<byte> values)
    {
        _content.AddRange(values);
        return this;
    }

    public TraciCommand Integer(int value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return Bytes(bytes);
    }

    public TraciCommand Number(double value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
        return Bytes(bytes);
    }

    public TraciCommand Text(string value) => Integer(Encoding.UTF8.GetByteCount(value)).Bytes(Encoding.UTF8.GetBytes(value));

    /// <summary>Announces so many typed values, which <c>With</c> adds.</summary>
    public TraciCommand Compound(int count) => Bytes(TraciType.Compound).Integer(count);

    public TraciCommand With(int value) => Bytes(TraciType.Integer).Integer(value);

    public TraciCommand With(double value) => Bytes(TraciType.Number).Number(value);

    public TraciCommand With(string value) => Bytes(TraciType.Text).Text(value);
}

/// <summary>Reads the fields of one answer from SUMO in turn.</summary>
internal sealed class TraciAnswer(byte[] bytes)
{
    private int _at;

    public byte Byte() => Take(1)[0];

    public int Integer() => BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int)));

    public double Number() => BinaryPrimitives.ReadDoubleBigEndian(Take(sizeof(double)));

    public string Text() => Encoding.UTF8.GetString(Take(Integer()));

    public List<string> Texts()
    {
        var texts = new List<string>();
        for (int left = Integer(); left > 0; left--)
        {
            texts.Add(Text());
        }

        return texts;
    }

    /// <summary>Passes the length of a response, in either form, and returns its code.</summary>
    public byte Response()
    {
        Take(Byte() == 0 ? sizeof(int) : 0);
        return Byte();
    }

    /// <summary>Passes the code of a typed value, so that the value can be read next.</summary>
    public TraciAnswer Typed(byte type) =>
        Byte() == type ? this : throw new SumoException("it answered with a value of an unexpected type");

    /// <summary>Passes the head of one variable of a subscription, so that its value can be read next.</summary>
    public TraciAnswer Variable(byte type) =>
        Take(2)[1] == 0 ? Typed(type) : throw new SumoException(Typed(TraciType.Text).Text());

    private ReadOnlySpan<byte> Take(int count) => count >= 0 && count <= bytes.Length - _at
        ? bytes.AsSpan((_at += count) - count, count)
        : throw new SumoException("its answer is cut short, or is not TraCI");
}
