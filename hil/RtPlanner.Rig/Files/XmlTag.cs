namespace RtPlanner.Rig;

/// <summary>An element or attribute of an XML file that knows its line. Names have no case and no namespace.</summary>
internal sealed class XmlTag(string file, int line, XmlTag? parent, string name)
{
    private List<XmlTag>? _children;

    public string Name => name;

    public int Line => line;

    public string Content { get; set; } = "";

    /// <summary>Its attributes and then its elements: no CommonRoad element uses one name for both.</summary>
    public IReadOnlyList<XmlTag> Children => _children ?? (IReadOnlyList<XmlTag>)[];

    /// <summary>Such as <c>lanelet 12/leftBound/point/x</c>.</summary>
    private string Path =>
        (parent is null ? "" : parent.Path + "/") + name + (All("id").FirstOrDefault() is { } id ? " " + id.Content.Trim() : "");

    public XmlTag this[string child] => Find(child) ?? throw Problem($"has no {child}");

    public XmlTag Add(int childLine, string child)
    {
        (_children ??= new List<XmlTag>(2)).Add(new XmlTag(file, childLine, this, child));
        return _children[^1];
    }

    public bool Is(string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    public IEnumerable<XmlTag> All(string child) => Children.Where(tag => tag.Is(child));

    /// <summary>The only child of that name, or null. Two would be ambiguous.</summary>
    public XmlTag? Find(string child)
    {
        XmlTag? found = null;
        for (int i = 0; i < _children?.Count; i++)
        {
            if (_children[i].Is(child))
            {
                found = found is null
                    ? _children[i]
                    : throw _children[i].Problem($"is repeated; it first stands on line {found.Line}");
            }
        }

        return found;
    }

    public string Text() => Content.Trim();

    public bool Says(string word) => Text().Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>The entry of <paramref name="words"/> that the text spells.</summary>
    public string OneOf(params string[] words) =>
        words.FirstOrDefault(Says) ?? throw Problem($"is {Numeral.Quote(Text())}, but must be {string.Join(" or ", words)}");

    public double Number(double least = -FileLimits.Extent, double most = FileLimits.Extent) =>
        Numeral.Check(Content, least, most, whole: false, out double value) is { } cause ? throw Problem(cause) : value;

    public int Integer(int least = 0, int most = int.MaxValue) =>
        Numeral.Check(Content, least, most, whole: true, out double value) is { } cause ? throw Problem(cause) : (int)value;

    /// <param name="cause">The rest of a sentence that starts with this tag's path.</param>
    public InputException Problem(string cause) => new(file, line, $"{Path} {cause}");
}
