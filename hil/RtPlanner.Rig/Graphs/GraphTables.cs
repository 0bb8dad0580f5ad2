namespace RtPlanner.Rig;

/// <summary>The paper's two tables as text.</summary>
internal static class GraphTables
{
    /// <summary>A matrix wider than this would wrap on most screens, so its entries are listed instead. Letters.</summary>
    private const int WidestMatrix = 120;

    /// <summary>More ids than this would not fit a line.</summary>
    private const int MostIds = 12;

    public static IEnumerable<string> Lines(TransitionGraph graph, IReadOnlyList<SceneObstacle> obstacles, int trapezes)
    {
        if (obstacles.Count > 0)
        {
            yield return "A signature gives the side (front, left, behind, right) of "
                + (obstacles.Count > MostIds
                    ? "each obstacle, in the file's order." : $"obstacle {string.Join(", ", obstacles.Select(o => o.Id))}.");
        }

        if (trapezes > 1)
        {
            yield return $"It starts with the number of the road's trapeze, from 1 to {trapezes}.";
        }

        if (graph.Cut is not null)
        {
            yield return $"{graph.Cut} --cells N shows more.";
        }

        foreach (string line in Legend(graph).Concat(ValiditySets(graph)).Concat(Margins(graph)))
        {
            yield return line;
        }
    }

    private static IEnumerable<string> Legend(TransitionGraph graph) =>
        graph.NeedsLegend
            ? ["", "Cells", .. Align(graph.Cells.Select(cell => new[] { graph.NameOf(cell), graph.SignatureOf(cell) }))] : [];

    private static IEnumerable<string> ValiditySets(TransitionGraph graph)
    {
        string[] matrix = Align(
        [
            ["", .. graph.Cells.Select(graph.NameOf)],
            .. graph.Cells.Select(row =>
                (string[])[graph.NameOf(row), .. graph.Cells.Select(column => Notation.Set(graph.Validity(row, column)))]),
        ]);
        var list =
            from row in graph.Cells.Index()
            from column in graph.Cells.Skip(row.Index)
            where graph.Validity(row.Item, column).Length > 0
            select new[] { graph.NameOf(row.Item), "↔", graph.NameOf(column), Notation.Set(graph.Validity(row.Item, column)) };
        return
        [
            "", "Validity sets: when two cells are adjacent, in seconds; ∞ is still open at the horizon",
            .. matrix.All(line => line.Length <= WidestMatrix) ? matrix : Align(list),
        ];
    }

    private static IEnumerable<string> Margins(TransitionGraph graph)
    {
        string[] Row(string kind, CellPath path) => graph.MarginOf(path) is { } margin
            ? [kind, Notation.Margin(margin.Seconds), $"{graph.NameOf(margin.From)} → {graph.NameOf(margin.To)}",
                Notation.Path(graph, path)]
            : [kind, "none", "a slit of no width", Notation.Path(graph, path)];

        List<string[]> rows = [.. graph.Others.Select(path => Row("earliest", path))];
        if (graph.Chosen is not null)
        {
            rows.Insert(0, Row("plan", graph.Chosen));
        }

        return rows.Count == 0
            ? ["", "There is no path: the ego starts in an obstacle or off the road."]
            : ["", "Time margins: the plan, and the shortest paths with each transition as early as the ego could be there",
                .. Align([["", "margin", "most constrained", "path (entered at, in seconds)"], .. rows])];
    }

    private static string[] Align(IEnumerable<string[]> table)
    {
        string[][] rows = [.. table];
        int[] widths = [.. Enumerable.Range(0, rows.FirstOrDefault()?.Length ?? 0).Select(i => rows.Max(row => row[i].Length))];
        return [.. rows.Select(row => string.Concat(row.Select((entry, i) => "  " + entry.PadRight(widths[i]))).TrimEnd())];
    }
}
