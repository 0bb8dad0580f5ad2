namespace RtPlanner.Rig;

/// <summary>The picture of a scene: the partition over time on the left, the transition graph on the right.</summary>
internal static class GraphFigure
{
    private const double Border = 20, Gap = 30, Top = 50, NoteSize = 12;

    public static string Draw(TransitionGraph graph, PartitionStrips strips, string title, string verdict)
    {
        var (svg, ring) = (new Svg(), new GraphRing(graph));
        double right = Border + PartitionStrips.Width + Gap, width = right + ring.Size + Border;
        svg.Text(new Vec(Border, 26), "Free space, cut into cells", 16, bold: true);
        strips.Draw(svg, new Vec(Border, Top));
        svg.Text(new Vec(right, 26), "Maneuvers, as paths in a graph", 16, bold: true);
        ring.Draw(svg, new Vec(right, Top));
        double y = svg.Paragraph(
            new Vec(right, Top + ring.Size + 16), ring.Size,
            "A dashed edge is open only at some times, in seconds. The arrows are the plan, from the ringed cell.",
            NoteSize, Palette.Muted);
        if (graph.Chosen is { } path)
        {
            y = svg.Paragraph(new Vec(right, y + 6), ring.Size, Notation.Path(graph, path), NoteSize + 1, Palette.Plan);
        }

        y = Math.Max(y, Top + strips.Height) + 8;
        y = svg.Paragraph(new Vec(Border, y), width - (2 * Border), $"{title}: {verdict}", NoteSize + 1);
        foreach (string note in Notes(graph))
        {
            y = svg.Paragraph(new Vec(Border, y), width - (2 * Border), note, NoteSize, Palette.Muted);
        }

        return svg.Finish(width, y + 6, title);
    }

    private static IEnumerable<string> Notes(TransitionGraph graph) =>
    [
        "The dot is the ego; obstacles are grown by its size. Cells that are too thin for a label have only their colour.",
        "A cell's signature gives its side of each obstacle in turn: front, left, behind or right.",
        .. graph.Cut is null ? [] : new[] { graph.Cut },
        .. graph.NeedsLegend
            ? [string.Join(", ", graph.Cells.Select(cell => $"{graph.NameOf(cell)}\u00A0=\u00A0{graph.SignatureOf(cell)}"))]
            : Array.Empty<string>(),
    ];
}
