namespace RtPlanner.Rig;

/// <summary>
/// The colours of the drawings. None carries a meaning alone: cells have labels, and lines have widths and dashes.
/// </summary>
internal static class Palette
{
    public const string Ink = "#1c2530", Muted = "#5b6673", Plan = "#004488", Obstacle = "#4a5563", Unlisted = "#eef0f2";

    /// <summary>From Paul Tol's "light" scheme, which is made for labelled areas and for colour-blind readers.</summary>
    private static readonly string[] Cells =
        ["#99ddff", "#eedd88", "#ffaabb", "#44bb99", "#ee8866", "#77aadd", "#bbcc33", "#aaaa00"];

    public static int CellColours => Cells.Length;

    public static string Cell(int index) => index < 0 ? Unlisted : Cells[index % Cells.Length];
}
