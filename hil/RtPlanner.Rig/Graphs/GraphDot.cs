namespace RtPlanner.Rig;

/// <summary>The transition graph in Graphviz's language.</summary>
internal static class GraphDot
{
    public static string Write(TransitionGraph graph, string title)
    {
        string caption = string.Join(@"\n", new[] { title, graph.Cut }.OfType<string>().Select(Escape));
        string[] lines =
        [
            "digraph transitions {",
            $"  graph [label=\"{caption}\", labelloc=t, fontname=Helvetica];",
            "  node [style=filled, fontname=Helvetica];",
            "  edge [dir=both, fontname=Helvetica, fontsize=10];",
            .. graph.Cells.Select((cell, i) =>
                $"  c{i + 1} [label=\"{graph.NameOf(cell)}\", tooltip=\"{graph.SignatureOf(cell)}\", fillcolor=\"{graph.ColourOf(cell)}\""
                + $"{(cell == graph.Start ? ", peripheries=2" : "")}];"),
            .. graph.Edges.Select(edge =>
                $"  c{graph.IndexOf(edge.First) + 1} -> c{graph.IndexOf(edge.Second) + 1} [label=\"{Notation.Set(edge.Validity)}\""
                + $"{(graph.Chosen?.Takes(edge.First, edge.Second) == true ? $", color=\"{Palette.Plan}\", penwidth=3" : "")}];"),
            "}",
        ];
        return string.Join('\n', lines) + '\n';
    }

    /// <summary>Graphviz reads backslashes and character entities inside a quoted string.</summary>
    private static string Escape(string text) => Terminal.Printable(text)
        .Replace(@"\", @"\\", StringComparison.Ordinal)
        .Replace("\"", "\\\"", StringComparison.Ordinal)
        .Replace("&", "&amp;", StringComparison.Ordinal);
}
