namespace RtPlanner.Rig;

/// <summary>What a <see cref="JsonItem"/> is. A word is whatever stands without quotes: a number, true, false or null.</summary>
internal enum JsonKind
{
    Word,
    String,
    Array,
    Object,
}

/// <summary>
/// A value of a JSON file that knows its line and its path, so that every complaint can name both. Keys have no case.
/// </summary>
internal sealed class JsonItem(string file, int line, JsonItem? parent, string? key)
{
    private List<JsonItem>? _children;

    public JsonKind Kind { get; set; }

    /// <summary>The characters of a word or string.</summary>
    public string Content { get; set; } = "";

    public int Line => line;

    /// <summary>Its key, if it is a member of an object.</summary>
    public string? Key => key;

    public bool IsNull => Kind == JsonKind.Word && Content.Equals("null", StringComparison.OrdinalIgnoreCase);

    public IReadOnlyList<JsonItem> Items => ChildrenOf(JsonKind.Array, "a list in [ ]");

    public IReadOnlyList<JsonItem> Members => ChildrenOf(JsonKind.Object, "an object in { }");

    /// <summary>Such as <c>obstacles[3].s[7]</c>.</summary>
    private string Path =>
        parent is null ? "" : key is null ? $"{parent.Path}[{parent._children!.IndexOf(this)}]"
            : $"{parent.Path}.{key}".TrimStart('.');

    private string Found => Kind switch { JsonKind.Array => "a list", JsonKind.Object => "an object", _ => Numeral.Quote(Content) };

    public JsonItem this[string name] => Find(name) ?? throw Problem($"has no '{name}'");

    public JsonItem Add(int childLine, string? childKey)
    {
        (_children ??= []).Add(new JsonItem(file, childLine, this, childKey));
        return _children[^1];
    }

    public JsonItem? Find(string name) =>
        Members.FirstOrDefault(member => name.Equals(member.Key, StringComparison.OrdinalIgnoreCase));

    /// <summary>A complaint about each member whose key is none of these. A key that starts with $ or _ is a note.</summary>
    public IEnumerable<InputException> Strangers(params string[] keys) =>
        from member in Members
        where member.Key is not ['$' or '_', ..] && !keys.Contains(member.Key, StringComparer.OrdinalIgnoreCase)
        select member.Problem($"is an unknown key{Spelling.Suggest(member.Key!, keys).TrimEnd('.')}");

    /// <summary>
    /// Throws the library's message if it refused this object's contents, with the line of the path that the message starts with.
    /// </summary>
    public void ThrowIfFailed(in Error error)
    {
        if (!error.Failed)
        {
            return;
        }

        var item = this;
        foreach (string step in error.ToString().Split(' ')[0].Split('.', '[', ']'))
        {
            item = item.Kind == JsonKind.Object ? item.Find(step) ?? item
                : item.Kind == JsonKind.Array && int.TryParse(step, out int index)
                    ? item.Items.ElementAtOrDefault(index) ?? item
                    : item;
        }

        throw new InputException(file, item == this ? 0 : item.Line, error.ToString());
    }

    public double Number(double least = double.MinValue, double most = double.MaxValue) => Parse(least, most, whole: false);

    public int Integer(int least = int.MinValue, int most = int.MaxValue) => (int)Parse(least, most, whole: true);

    /// <summary>A whole number as large as a double holds exactly.</summary>
    public long Long() => (long)Parse(-(1L << 53), 1L << 53, whole: true);

    public string Text() =>
        Kind is JsonKind.Array or JsonKind.Object ? throw Problem($"is {Found}, but must be text")
        : Content.Contains('\uFFFD', StringComparison.Ordinal)
        ? throw Problem("has bytes that are not UTF-8; save the file as UTF-8")
        : Content.Trim();

    /// <param name="cause">The rest of a sentence that starts with this value's path.</param>
    public InputException Problem(string cause) => new(file, line, $"{(parent is null ? "the file" : Path)} {cause}");

    private double Parse(double least, double most, bool whole) =>
        Kind is JsonKind.Array or JsonKind.Object ? throw Problem($"is {Found}, but must be a number")
        : Numeral.Check(Content, least, most, whole, out double value) is { } cause ? throw Problem(cause) : value;

    private List<JsonItem> ChildrenOf(JsonKind kind, string wanted) =>
        Kind == kind ? _children ?? [] : throw Problem($"is {Found}, but must be {wanted}");
}
