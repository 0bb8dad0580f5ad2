using System.Buffers;
using System.Text;
using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>
/// Writes the data of a page compactly. The writer escapes every character that means something in HTML, so the result can
/// stand inside a script element.
/// </summary>
internal sealed class PageJson
{
    private const double CentimetresPerMetre = 100;

    /// <summary>The first half ends a number, and the second half says that more digits follow. None needs escaping.</summary>
    private const string Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

    private const int Radix = 32;

    private readonly Utf8JsonWriter _json;
    private readonly Vec _origin;

    private PageJson(Utf8JsonWriter json, Vec origin) => (_json, _origin) = (json, origin);

    /// <summary>The bytes so far.</summary>
    public long Size => _json.BytesCommitted + _json.BytesPending;

    /// <summary>
    /// One object. Its places are written from <paramref name="origin"/>, since browsers draw in single precision.
    /// </summary>
    public static byte[] Write(Vec origin, Action<PageJson> members)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            var page = new PageJson(json, origin);
            page.Object(null, () => members(page));
        }

        return bytes.WrittenSpan.ToArray();
    }

    // In each of the following, the key is null for an item of a list.
    public void Object(string? key, Action members)
    {
        Key(key).WriteStartObject();
        members();
        _json.WriteEndObject();
    }

    public void List<T>(string? key, IEnumerable<T> items, Action<T> write)
    {
        Key(key).WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        _json.WriteEndArray();
    }

    public void Objects<T>(string key, IEnumerable<T> items, Action<T> members) =>
        List(key, items, item => Object(null, () => members(item)));

    public void Raw(byte[] written) => _json.WriteRawValue(written, skipInputValidation: true);

    public void Text(string key, string text) => _json.WriteString(key, text);

    public void Flag(string key, bool value) => _json.WriteBoolean(key, value);

    /// <summary>Infinity is written as a word, and NaN as null.</summary>
    public void Number(string? key, double? value, int digits = 2)
    {
        if (value is { } number && double.IsFinite(number))
        {
            Key(key).WriteNumberValue(Math.Round(number, digits) + 0.0);
        }
        else
        {
            Key(key).WriteStringValue(value is double.PositiveInfinity ? "infinite" : null);
        }
    }

    public void Numbers(string? key, IEnumerable<double> values, int digits = 2) =>
        List(key, values, value => Number(null, value, digits));

    public void Ids(string key, IEnumerable<int> ids) => List(key, ids, _json.WriteNumberValue);

    public void Place(string key, Vec point) => Numbers(key, [point.X - _origin.X, point.Y - _origin.Y]);

    /// <summary>
    /// Whole centimetres, each point as the step from the one before, packed into a string at half the size of a list.
    /// </summary>
    public void Line(string? key, IEnumerable<Vec> points)
    {
        var (packed, lastX, lastY) = (new StringBuilder(), 0L, 0L);
        foreach (var point in points.Select(point => (point - _origin) * CentimetresPerMetre))
        {
            var (x, y) = ((long)Math.Round(point.X), (long)Math.Round(point.Y));
            Pack(packed, x - lastX);
            Pack(packed, y - lastY);
            (lastX, lastY) = (x, y);
        }

        Key(key).WriteStringValue(packed.ToString());
    }

    /// <summary>A line or an outline without the points that nobody would miss.</summary>
    public void Sketch(string? key, IEnumerable<Vec> points, double tolerance = Sketching.Fine) =>
        Line(key, Sketching.Thin([.. points], tolerance));

    /// <summary>0, −1, 1, −2… count as 0, 1, 2, 3…, and the lowest digit comes first.</summary>
    private static void Pack(StringBuilder packed, long step)
    {
        ulong rest = (ulong)((step << 1) ^ (step >> 63));
        for (; rest >= Radix; rest /= Radix)
        {
            packed.Append(Digits[Radix + (int)(rest % Radix)]);
        }

        packed.Append(Digits[(int)rest]);
    }

    private Utf8JsonWriter Key(string? key)
    {
        if (key is not null)
        {
            _json.WritePropertyName(key);
        }

        return _json;
    }
}
