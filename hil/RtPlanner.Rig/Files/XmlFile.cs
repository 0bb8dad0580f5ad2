using System.Xml;

namespace RtPlanner.Rig;

/// <summary>
/// Reads XML one child of the root at a time, so that memory follows the model and not the text. A document type is
/// skipped unread: no entity is expanded and nothing outside the file is opened.
/// </summary>
internal sealed class XmlFile : IDisposable
{
    private readonly string _path;
    private readonly TokenGuard _text;
    private XmlReader? _reader;
    private int _elements;
    private int _elementsInOne;

    public XmlFile(string path) => (_path, _text) = (path, new TokenGuard(InputText.Open(path, FileLimits.XmlMegabytes), this));

    private XmlReader Reader => _reader ??= XmlReader.Create(_text, new XmlReaderSettings
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreProcessingInstructions = true,
        NameTable = new BoundedNames(this),
    });

    private int Line => _text.SkippedLines + ((_reader as IXmlLineInfo)?.LineNumber ?? 1);

    /// <summary>As how many elements one of a name counts, if it takes that much more memory once it is read.</summary>
    public Func<string, int> WeightOf { get; init; } = _ => 1;

    /// <summary>The root with its attributes only. Call it first.</summary>
    public XmlTag ReadRoot()
    {
        if (!_text.SkipToMarkup())
        {
            throw new InputException(_path, 0, _text.Peek() < 0 ? "the file is empty" : "this is not an XML file");
        }

        while (Advance() && Reader.NodeType != XmlNodeType.Element)
        {
        }

        return WithAttributes(new XmlTag(_path, Line, null, Reader.LocalName));
    }

    /// <summary>The root's elements, each whole.</summary>
    public IEnumerable<XmlTag> ReadChildren()
    {
        while (Advance())
        {
            if (Reader.NodeType == XmlNodeType.Element)
            {
                _elementsInOne = 0;
                yield return ReadContent(new XmlTag(_path, Line, null, Reader.LocalName));
            }
        }
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _text.Dispose();
    }

    private XmlTag ReadContent(XmlTag tag)
    {
        if (Reader.Depth >= FileLimits.Depth)
        {
            throw Problem($"elements are nested deeper than the limit of {FileLimits.Depth}");
        }

        Count(WeightOf(tag.Name));
        WithAttributes(tag);
        bool open = !Reader.IsEmptyElement;
        while (open && Advance() && Reader.NodeType != XmlNodeType.EndElement)
        {
            if (Reader.NodeType == XmlNodeType.Element)
            {
                ReadContent(tag.Add(Line, Reader.LocalName));
            }
            else if (Reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                // Text in pieces, around comments, is joined; each piece counts as often as the text is long, which bounds the
                // copying.
                Count(tag.Content.Length);
                tag.Content += ReadText();
            }
        }

        return tag;
    }

    private XmlTag WithAttributes(XmlTag tag)
    {
        while (Reader.MoveToNextAttribute())
        {
            Count();
            tag.Add(Line, Reader.LocalName).Content = Reader.Value;
        }

        Reader.MoveToElement();
        return tag;
    }

    private void Count(int elements = 1)
    {
        if ((_elements += elements) > FileLimits.XmlElements)
        {
            throw Problem($"the file has more than the limit of {FileLimits.XmlElements} elements and attributes");
        }

        if ((_elementsInOne += elements) > FileLimits.XmlElementsInOne)
        {
            throw Problem($"one element holds more than the limit of {FileLimits.XmlElementsInOne} others");
        }
    }

    private bool Advance() => Checked(static reader => reader.Read());

    /// <summary>The reader parses a long text only when asked for it, so this can fail too.</summary>
    private string ReadText() => Checked(static reader => reader.Value);

    private T Checked<T>(Func<XmlReader, T> read)
    {
        try
        {
            _text.StartToken();
            return read(Reader);
        }
        catch (XmlException problem)
        {
            string cause = problem.Message.Split($" Line {problem.LineNumber}, position")[0];
            string note = cause.Contains("undeclared entity", StringComparison.Ordinal) ? " Entities are never expanded." : "";
            throw new InputException(_path, _text.SkippedLines + problem.LineNumber,
                $"the XML is broken: {cause[..Math.Min(cause.Length, 200)]}{note}");
        }
    }

    private InputException Problem(string cause) => new(_path, Line, cause);

    /// <summary>Stops the parser, which holds a whole token in memory, when one grows past the limit.</summary>
    private sealed class TokenGuard(TextReader inner, XmlFile file) : TextReader
    {
        private int _length;

        public int SkippedLines { get; private set; }

        /// <summary>
        /// Passes blank lines before the declaration, which XML forbids and editors leave. Returns whether markup follows.
        /// </summary>
        public bool SkipToMarkup()
        {
            while (inner.Peek() is ' ' or '\t' or '\r' or '\n' or '\uFEFF')
            {
                SkippedLines += inner.Read() == '\n' ? 1 : 0;
            }

            return inner.Peek() == '<';
        }

        public void StartToken() => _length = 0;

        public override int Peek() => inner.Peek();

        public override int Read(char[] buffer, int index, int count)
        {
            int read = inner.Read(buffer, index, count);
            return (_length += read) <= FileLimits.XmlToken ? read
                : throw file.Problem($"a tag, text or comment is longer than the limit of {FileLimits.XmlToken} characters");
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }

    /// <summary>The parser keeps every distinct name until the end of the file.</summary>
    private sealed class BoundedNames(XmlFile file) : NameTable
    {
        private int _length;

        public override string Add(char[] key, int start, int len) =>
            Get(key, start, len) ?? ((_length += len) <= FileLimits.XmlToken ? base.Add(key, start, len)
                : throw file.Problem($"the distinct names together are longer than the limit of {FileLimits.XmlToken} characters"));
    }
}
