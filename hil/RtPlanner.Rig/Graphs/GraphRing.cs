namespace RtPlanner.Rig;

/// <summary>Draws the transition graph with its cells on a circle, and the plan's path as arrows.</summary>
internal sealed class GraphRing
{
    private const double NodeRadius = 22, LabelSize = 12, ArrowLength = 12;

    /// <summary>With more edges than this the labels would cover each other, so only the plan's edges get one.</summary>
    private const int MostLabelledEdges = 10;

    private readonly TransitionGraph _graph;
    private readonly Dictionary<int, Vec> _places;
    private readonly double _radius;

    public GraphRing(TransitionGraph graph)
    {
        (_graph, _radius) = (graph, Math.Max(150, graph.Cells.Length * 4 * NodeRadius / Math.Tau));
        var order = RingOrder(graph);
        double first = order.Count == 4 ? 3 * Math.PI / 4 : Math.PI;
        _places = order.Index().ToDictionary(
            entry => entry.Item,
            entry => order.Count == 1 ? default : Vec.Towards(first + (Math.Tau * entry.Index / order.Count)) * _radius);
    }

    /// <summary>The side of the square that it fills.</summary>
    public double Size => 2 * (_radius + NodeRadius + 5);

    public void Draw(Svg svg, Vec origin)
    {
        svg.Add($"<g transform=\"translate({origin.X + (Size / 2):0.#} {origin.Y + (Size / 2):0.#})\">");
        foreach (var edge in _graph.Edges)
        {
            string dashes = edge.IsAlwaysOpen ? "" : " stroke-dasharray=\"5 4\"";
            svg.Add($"<g><title>{_graph.NameOf(edge.First)} ↔ {_graph.NameOf(edge.Second)}: {Notation.Set(edge.Validity)}</title>");
            svg.Line([_places[edge.First], _places[edge.Second]], $"stroke=\"{Palette.Muted}\" stroke-width=\"1.2\"{dashes}");
            svg.Add("</g>");
        }

        int[] path = _graph.Chosen?.Cells ?? [];
        foreach (var (from, to) in path.Zip(path.Skip(1)).Distinct())
        {
            DrawArrow(svg, _places[from], _places[to]);
        }

        foreach (var edge in _graph.Edges.Where(HasLabel))
        {
            DrawLabel(svg, _places[edge.First], _places[edge.Second], Notation.Set(edge.Validity));
        }

        foreach (int cell in _graph.Cells)
        {
            DrawNode(svg, cell);
        }

        svg.Add("</g>");
    }

    /// <summary>
    /// The plan's cells in turn, then always a neighbour of the last where there is one, so that few edges cross.
    /// </summary>
    private static List<int> RingOrder(TransitionGraph graph)
    {
        List<int> order = [.. graph.Chosen?.Cells.Distinct() ?? graph.Cells.Take(1)];
        while (graph.Cells.Except(order).ToList() is [int any, ..] rest)
        {
            order.Add(rest.FirstOrDefault(cell => graph.Validity(order[^1], cell).Length > 0, any));
        }

        return order;
    }

    private static void DrawArrow(Svg svg, Vec from, Vec to)
    {
        var direction = (to - from).Unit;
        Vec tip = to - (direction * (NodeRadius + 1)), neck = tip - (direction * ArrowLength);
        var wing = direction.Left * (ArrowLength / 2);
        svg.Line([from, neck], $"stroke=\"{Palette.Plan}\" stroke-width=\"4\"");
        svg.Polygon([tip, neck + wing, neck - wing], $"fill=\"{Palette.Plan}\"");
    }

    /// <summary>On the edge if that is long; else beside it, inside the ring, where it covers neither node.</summary>
    private static void DrawLabel(Svg svg, Vec from, Vec to, string text)
    {
        var (at, size) = (Vec.Between(from, to, 0.5), new Vec((text.Length * LabelSize * Svg.LetterWidth) + 2, LabelSize + 6));
        if (from.DistanceTo(to) < size.X + (2 * (NodeRadius + ArrowLength)) + LabelSize)
        {
            var inwards = at.Unit * -1;
            at += new Vec(inwards.X * (size.X + NodeRadius), inwards.Y * (size.Y + (2 * NodeRadius))) * 0.55;
        }

        var plate = new Box(at, 0, size.X, size.Y);
        svg.Polygon(plate.Outline().Corners, "fill=\"#fff\" fill-opacity=\"0.92\"");
        svg.Text(at, text, LabelSize, "middle");
    }

    private bool HasLabel(Transition edge) =>
        !edge.IsAlwaysOpen && (_graph.Edges.Count <= MostLabelledEdges || _graph.Chosen?.Takes(edge.First, edge.Second) == true);

    private void DrawNode(Svg svg, int cell)
    {
        svg.Add($"<g><title>{_graph.SignatureOf(cell)}</title>");
        if (cell == _graph.Start)
        {
            svg.Circle(_places[cell], NodeRadius + 4, $"fill=\"#fff\" stroke=\"{Palette.Plan}\" stroke-width=\"2\"");
        }

        svg.Circle(_places[cell], NodeRadius, $"fill=\"{_graph.ColourOf(cell)}\"");
        svg.Text(_places[cell], _graph.NameOf(cell), 14, "middle", bold: true);
        svg.Add("</g>");
    }
}
