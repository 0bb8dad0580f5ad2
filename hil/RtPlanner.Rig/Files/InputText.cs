using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace RtPlanner.Rig;

/// <summary>The one place where a file becomes text: unpacks gzip, finds the encoding and stops at the size limit.</summary>
internal static partial class InputText
{
    /// <summary>Enough for an XML declaration after some blank lines. Bytes.</summary>
    private const int Lookahead = 1024;

    /// <summary>How to turn CommonRoad's binary format into XML with its own Python package.</summary>
    public const string ProtobufAdvice = "rtplan reads only XML. Convert with the Python package commonroad-io: "
        + "CommonRoadFileWriter(*CommonRoadFileReader('NAME.pb').open()).write_to_file('NAME.xml')";

    public static TextReader Open(string path, int megabytes)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                path, 0, Directory.Exists(path) ? "this is a folder, but a file is needed" : "there is no such file");
        }

        var source = new Source(File.OpenRead(path), path, megabytes);
        try
        {
            if (source.Head is [0x1f, 0x8b, ..])
            {
                source = new Source(new GZipStream(source, CompressionMode.Decompress), path, megabytes);
            }

            return new StreamReader(source, EncodingOf(source.Head, path),
                detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 14);
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>
    /// A byte-order mark overrides this. Without one, zero bytes give away the wide encodings, whatever is declared.
    /// </summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> head, string path) => head switch
    {
        [0, 0, 0, _, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [_, 0, 0, 0, ..] => Encoding.UTF32,
        [0, _, ..] => Encoding.BigEndianUnicode,
        [_, 0, ..] => Encoding.Unicode,
        [(byte)'P', (byte)'K', 3, 4, ..] => throw new InputException(path, 0, "this is a zip archive; unpack it first"),

        // The tag of field 1 is also a line feed, but that of field 2 is a control character that no XML or JSON has.
        [0x0A, ..] when head.Contains((byte)0x12) =>
            throw new InputException(path, 0, $"this is a CommonRoad protobuf file, but {ProtobufAdvice}"),
        _ => Declaration().Match(Encoding.Latin1.GetString(head)) is { Success: true } match
            ? Named(match.Groups[1].Value, path)
            : Encoding.UTF8,
    };

    private static Encoding Named(string name, string path)
    {
        // The declaration was readable byte by byte, so a file that claims UTF-16 was saved again as UTF-8.
        if (name.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
        {
            return Encoding.UTF8;
        }

        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception problem) when (problem is ArgumentException or NotSupportedException)
        {
            throw new InputException(path, 1, $"the encoding '{name}' is unknown; save the file as UTF-8");
        }
    }

    [GeneratedRegex("""^\s*<\?xml\s[^>]*encoding\s*=\s*["']([^"']*)["']""")]
    private static partial Regex Declaration();

    /// <summary>A stream whose first bytes can be looked at, also from a pipe, and which ends in an error at the limit.</summary>
    private sealed class Source(Stream inner, string path, int megabytes) : Stream
    {
        private byte[]? _head;
        private long _position;

        public ReadOnlySpan<byte> Head => _head ??= ReadHead();

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => _position; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = (int)Math.Min(count, Head.Length - _position);
            if (read > 0)
            {
                Head.Slice((int)_position, read).CopyTo(buffer.AsSpan(offset));
            }
            else
            {
                read = Fill(buffer.AsSpan(offset, count));
            }

            _position += read;
            return _position <= (long)megabytes << 20 ? read
                : throw new InputException(
                    path, 0, $"the file {(inner is GZipStream ? "unpacks to" : "has")} more than the limit of {megabytes} MB");
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }

        private byte[] ReadHead()
        {
            byte[] head = new byte[Lookahead];
            return head[..Fill(head)];
        }

        private int Fill(Span<byte> buffer)
        {
            try
            {
                return inner.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            }
            catch (InvalidDataException)
            {
                throw new InputException(path, 0, "the gzip data is damaged");
            }
        }
    }
}
