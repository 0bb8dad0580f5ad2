namespace RtPlanner.Rig;

/// <summary>What the index knows of a drive's page.</summary>
/// <param name="File">Beside the index.</param>
/// <param name="FirstBad">Its first cycle that is not nominal or, failing that, the last of a failed drive.</param>
/// <param name="Levels">A picture of its levels over time, as markup.</param>
internal sealed record PageLink(string File, (int Cycle, double Time)? FirstBad, string Levels);

/// <summary>The list of a batch's drives: failures first, then those that gave something up.</summary>
internal static class IndexPage
{
    public static string Html(IReadOnlyList<DriveSummary> drives, IReadOnlyDictionary<string, PageLink> pages) =>
        PageTemplate.Fill("index.html", new()
        {
            ["style"] = PageTemplate.Read("page.css"),
            ["totals"] = Markup.Escape(new Totals(drives).ToString()),
            ["rows"] = string.Join('\n',
            from drive in drives
            let page = pages.GetValueOrDefault(drive.Name)
            orderby drive.IsSolved, page?.FirstBad is null
            select Row(drive, page)),
        });

    private static string Row(DriveSummary drive, PageLink? page)
    {
        string Link(string text) => page is null ? text
            : $"<a href=\"{Uri.EscapeDataString(page.File)}{(page.FirstBad is { } bad ? $"#cycle={bad.Cycle}" : "")}\">{text}</a>";
        string Figure(string text) => $"<td class=\"number\">{(drive.Cycles > 0 ? text : "")}</td>";
        int below = drive.Cycles - drive.Levels.GetValueOrDefault("nominal");
        string[] cells =
        [
            $"<td>{Link(Markup.Escape(drive.Name))}</td>",
            $"<td>{PageTemplate.Badge(drive.Verdict, drive.IsSolved)}</td>",
            $"<td class=\"detail\">{Markup.Escape(drive.Detail)}</td>",
            Figure(page?.FirstBad is { } first ? Link($"{first.Time:0.0} s") : ""),
            $"<td>{page?.Levels}{(below > 0 ? $"{below} of {drive.Cycles}" : "")}</td>",
            Figure($"{drive.Duration:0.0} s"),
            Figure(drive.LeastClearance is { } clearance ? $"{clearance:0.00} m" : ""),
            Figure($"{drive.Microseconds.Worst / 1000:0.00} ms"),
        ];
        return $"<tr>{string.Concat(cells)}</tr>";
    }
}
