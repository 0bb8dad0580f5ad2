namespace RtPlanner.Rig;

/// <summary>How times, validity sets and paths are written, the same in the tables and the drawings.</summary>
internal static class Notation
{
    public static string Seconds(double time) => double.IsInfinity(time) ? "∞" : $"{time:0.##}";

    public static string Margin(double seconds) => double.IsInfinity(seconds) ? "∞" : $"{seconds:0.##} s";

    public static string Set(TimeWindow[] windows) => windows.Length == 0 ? "∅" : string.Join(" ∪ ", windows.Select(window =>
        $"[{Seconds(window.From)}, {Seconds(window.Until)}{(double.IsInfinity(window.Until) ? ')' : ']')}"));

    /// <summary>Such as <c>br → lb (2.5) → fr (6)</c>.</summary>
    public static string Path(TransitionGraph graph, CellPath path) => string.Join(" → ", path.Cells.Select((cell, i) =>
        i == 0 ? graph.NameOf(cell) : $"{graph.NameOf(cell)} ({Seconds(path.Times[i - 1])})"));
}
