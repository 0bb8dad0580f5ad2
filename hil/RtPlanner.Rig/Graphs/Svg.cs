using System.Text;

namespace RtPlanner.Rig;

/// <summary>A drawing, in pixels with y downwards. It styles by attributes alone, so that any viewer shows it alike.</summary>
internal sealed class Svg
{
    /// <summary>About the width of a letter, as a share of the font's size.</summary>
    public const double LetterWidth = 0.53;

    private readonly StringBuilder _body = new();

    public static string Points(IEnumerable<Vec> points) =>
        string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}"));

    public void Add(string markup) => _body.Append(markup).Append('\n');

    public void Polygon(IEnumerable<Vec> corners, string style) => Add($"<polygon points=\"{Points(corners)}\" {style}/>");

    public void Line(IEnumerable<Vec> points, string style) =>
        Add($"<polyline points=\"{Points(points)}\" fill=\"none\" {style}/>");

    public void Circle(Vec centre, double radius, string style) =>
        Add($"<circle cx=\"{centre.X:0.#}\" cy=\"{centre.Y:0.#}\" r=\"{radius:0.#}\" {style}/>");

    /// <summary>Text whose middle height is at <paramref name="at"/>.</summary>
    public void Text(
        Vec at, string text, double size, string anchor = "start", string colour = Palette.Ink, bool bold = false) => Add(
        $"<text x=\"{at.X:0.#}\" y=\"{at.Y + (0.35 * size):0.#}\" font-size=\"{size}\" text-anchor=\"{anchor}\" fill=\"{colour}\""
        + $"{(bold ? " font-weight=\"bold\"" : "")}>{Markup.Escape(text)}</text>");

    /// <summary>Breaks text into lines of at most a width. Returns the y of the line after it.</summary>
    public double Paragraph(Vec at, double width, string text, double size, string colour = Palette.Ink)
    {
        int room = (int)(width / (LetterWidth * size));
        double y = at.Y;
        for (string rest = text; rest.Length > 0; y += 1.4 * size)
        {
            int end = rest.Length <= room ? rest.Length : rest.LastIndexOf(' ', room) is > 0 and int space ? space : room;
            Text(at with { Y = y }, rest[..end], size, colour: colour);
            rest = rest[end..].TrimStart();
        }

        return y;
    }

    public string Finish(double width, double height, string title) => $"""
        <svg xmlns="http://www.w3.org/2000/svg" width="{width:0}" height="{height:0}" viewBox="0 0 {width:0} {height:0}" role="img" font-family="Helvetica, Arial, sans-serif">
        <title>{Markup.Escape(title)}</title>
        <rect width="100%" height="100%" rx="8" fill="#fff"/>
        {_body}</svg>

        """;
}
