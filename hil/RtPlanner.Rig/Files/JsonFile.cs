using System.Globalization;
using System.Text;

namespace RtPlanner.Rig;

/// <summary>
/// Reads JSON as it is typed by hand: with comments, trailing commas, either kind of quote and numbers such as +1 or .5,
/// which the class library's reader refuses.
/// </summary>
internal sealed class JsonFile
{
    private readonly string _path;
    private readonly string _text;
    private int _at;
    private int _line = 1;
    private int _values;

    private JsonFile(string path, string text) => (_path, _text) = (path, text);

    private bool AtEnd => _at >= _text.Length;

    private char Next => AtEnd ? '\0' : _text[_at];

    public static JsonItem Read(string path)
    {
        using var reader = InputText.Open(path, FileLimits.JsonMegabytes);
        var file = new JsonFile(path, reader.ReadToEnd());
        file.SkipBlanks();
        if (file.AtEnd)
        {
            throw new InputException(path, 0, "the file is empty");
        }

        var root = new JsonItem(path, file._line, null, null);
        file.ReadValue(root, depth: 1);
        return file.AtEnd ? root : throw file.Expected("the end of the file");
    }

    private void ReadValue(JsonItem item, int depth)
    {
        if (depth > FileLimits.Depth || ++_values > FileLimits.JsonValues)
        {
            throw new InputException(_path, _line, depth > FileLimits.Depth
                ? $"values are nested deeper than the limit of {FileLimits.Depth}"
                : $"the file has more than the limit of {FileLimits.JsonValues} values");
        }

        item.Kind =
            Next switch { '{' => JsonKind.Object, '[' => JsonKind.Array, '"' or '\'' => JsonKind.String, _ => JsonKind.Word };
        if (item.Kind is JsonKind.Word or JsonKind.String)
        {
            item.Content = ReadScalar("a value");
            return;
        }

        char close = item.Kind == JsonKind.Object ? '}' : ']';
        var keys = item.Kind == JsonKind.Object ? new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase) : null;
        Take(Next);
        while (!Take(close))
        {
            ReadValue(item.Add(_line, keys is null ? null : ReadKey(keys)), depth + 1);
            if (!Take(',') && Next != close)
            {
                throw Expected($"',' or '{close}'");
            }
        }
    }

    private string ReadKey(Dictionary<string, int> linesOfKeys)
    {
        int line = _line;
        string key = ReadScalar("a key").Trim();
        if (linesOfKeys.Count == FileLimits.JsonKeys)
        {
            throw new InputException(_path, line, $"an object has more than the limit of {FileLimits.JsonKeys} keys");
        }

        if (!linesOfKeys.TryAdd(key, line))
        {
            throw new InputException(
                _path, line, $"the key {Numeral.Quote(key)} is repeated; it first stands on line {linesOfKeys[key]}");
        }

        return Take(':') ? key
            : throw Expected(
                $"':' after {Numeral.Quote(key)}{(key.All(char.IsAsciiDigit) ? " (decimals take a point, not a comma)" : "")}");
    }

    private string ReadScalar(string wanted)
    {
        int start = _at;
        while (char.IsLetterOrDigit(Next) || Next is '.' or '+' or '-' or '\u2212' or '_' or '$')
        {
            _at++;
        }

        string content = _at > start ? _text[start.._at] : Next is '"' or '\'' ? ReadString() : throw Expected(wanted);
        SkipBlanks();
        return content;
    }

    private string ReadString()
    {
        var content = new StringBuilder();
        for (char quote = _text[_at++]; Next != quote; _at++)
        {
            content.Append(AtEnd || Next is '\n' or '\r' ? throw Expected("a closing quote") : Next == '\\' ? ReadEscape() : Next);
        }

        _at++;
        return content.ToString();
    }

    /// <summary>Stops on the escape's last character.</summary>
    private char ReadEscape()
    {
        _at++;
        if (Next == 'u' && _at + 4 < _text.Length
            && ushort.TryParse(_text.AsSpan(_at + 1, 4), NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture, out ushort code))
        {
            _at += 4;
            return (char)code;
        }

        return "bfnrt\"'\\/".IndexOf(Next, StringComparison.Ordinal) is >= 0 and int known ? "\b\f\n\r\t\"'\\/"[known]
            : throw Expected(@"an escape such as \\ or \n");
    }

    private bool Take(char mark)
    {
        if (AtEnd || Next != mark)
        {
            return false;
        }

        _at++;
        SkipBlanks();
        return true;
    }

    private void SkipBlanks()
    {
        while (!AtEnd)
        {
            var rest = _text.AsSpan(_at);
            int length = rest switch
            {
                ['/', '*', ..] => rest[2..].IndexOf("*/") is >= 0 and int end ? end + 4
                    : throw new InputException(_path, _line, "this comment is never closed"),
                ['/', '/', ..] or ['#', ..] => rest.IndexOfAny('\r', '\n') is >= 0 and int end ? end : rest.Length,

                // A second byte-order mark, and the end-of-file mark of DOS tools.
                ['\uFEFF' or '\u001A', ..] => 1,
                _ => char.IsWhiteSpace(rest[0]) ? 1 : 0,
            };
            if (length == 0)
            {
                return;
            }

            for (int stop = _at + length; _at < stop;)
            {
                char passed = _text[_at++];
                _line += passed == '\n' || (passed == '\r' && Next != '\n') ? 1 : 0;
            }
        }
    }

    private InputException Expected(string wanted) => new(_path, _line, $"expected {wanted}, but " + Next switch
    {
        _ when AtEnd => "the file ends",
        '\n' or '\r' => "the line ends",
        '<' when _values <= 1 => "found '<'; this looks like XML, and JSON is needed",
        '\u201C' or '\u201D' or '\u2018' or '\u2019' => "found a curly quote; use straight ones",
        _ => $"found '{Next}'",
    });
}
