namespace RtPlanner.Rig;

/// <summary>Where a drive's page is, and its first cycle that is not nominal or, failing that, the last of a failed drive.</summary>
internal sealed record PageLink(string File, (int Cycle, double Time)? FirstBad);

/// <summary>The list of a batch's drives: failures first, then those that gave something up.</summary>
internal static class IndexPage
{
    public static string Html(IReadOnlyList<DriveSummary> drives, IReadOnlyDictionary<string, PageLink> pages) => PageTemplate.Fill("index.html", new()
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
        int nominal = drive.Levels.GetValueOrDefault("nominal");
        string[] figures = drive.Cycles == 0 ? ["", "", "", "", ""] :
        [
            page?.FirstBad is { } first ? Link($"{first.Time:0.0} s") : "",
            nominal < drive.Cycles ? $"{drive.Cycles - nominal} of {drive.Cycles}" : "",
            $"{drive.Duration:0.0} s",
            drive.LeastClearance is { } clearance ? $"{clearance:0.00} m" : "",
            $"{drive.Microseconds.Worst / 1000:0.00} ms",
        ];
        return $"<tr><td>{Link(Markup.Escape(drive.Name))}</td><td>{PageTemplate.Badge(drive.Verdict, drive.IsSolved)}</td>"
            + $"<td class=\"detail\">{Markup.Escape(drive.Detail)}</td>{string.Concat(figures.Select(figure => $"<td class=\"number\">{figure}</td>"))}</tr>";
    }
}
