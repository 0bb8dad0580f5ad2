using System.Buffers;
using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>
/// Writes the data of a page compactly. The writer escapes every character that means something in HTML, so the result can
/// stand inside a script element.
/// </summary>
internal sealed class PageJson
{
    private const double CentimetresPerMetre = 100;

    private readonly Utf8JsonWriter _json;
    private readonly Vec _origin;

    private PageJson(Utf8JsonWriter json, Vec origin) => (_json, _origin) = (json, origin);

    /// <summary>The bytes so far.</summary>
    public long Size => _json.BytesCommitted + _json.BytesPending;

    /// <summary>One object. Its places are written from <paramref name="origin"/>, since browsers draw in single precision.</summary>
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

    public void Objects<T>(string key, IEnumerable<T> items, Action<T> members) => List(key, items, item => Object(null, () => members(item)));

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

    public void Numbers(string? key, IEnumerable<double> values, int digits = 2) => List(key, values, value => Number(null, value, digits));

    public void Ids(string key, IEnumerable<int> ids) => List(key, ids, _json.WriteNumberValue);

    /// <summary>Whole centimetres, each point as the step from the one before.</summary>
    public void Line(string? key, IEnumerable<Vec> points)
    {
        var last = default(Vec);
        List(key, points.Select(point => (point - _origin) * CentimetresPerMetre), point =>
        {
            var rounded = new Vec(Math.Round(point.X), Math.Round(point.Y));
            Number(null, rounded.X - last.X);
            Number(null, rounded.Y - last.Y);
            last = rounded;
        });
    }

    public void Lines(string key, IEnumerable<IEnumerable<Vec>> lines) => List(key, lines, line => Line(null, line));

    /// <summary>A line or an outline without the points that nobody would miss.</summary>
    public void Sketch(string? key, IEnumerable<Vec> points, double tolerance = Sketching.Fine) => Line(key, Sketching.Thin([.. points], tolerance));

    private Utf8JsonWriter Key(string? key)
    {
        if (key is not null)
        {
            _json.WritePropertyName(key);
        }

        return _json;
    }
}
