namespace RtPlanner.Rig;

/// <summary>A drive's levels as a small picture: the more a cycle gave up, the taller its bar.</summary>
internal static class LevelBar
{
    private const int Tallest = (int)Level.Braking + 1;

    /// <summary>A cycle without an answer, which is null, gets the lowest bar.</summary>
    public static string Of(IReadOnlyList<Level?> levels)
    {
        int[] changes = [.. Enumerable.Range(0, levels.Count).Where(i => i == 0 || levels[i] != levels[i - 1]), levels.Count];
        string bars = string.Concat(
            from run in changes.Zip(changes.Skip(1))
            let level = levels[run.First]
            where level != Level.Nominal
            let style = level is null ? "unanswered" : level == Level.Braking ? "danger" : "warning"
            let height = 1 + (int)level.GetValueOrDefault()
            select $"<rect class='{style}' x='{run.First}' y='{Tallest - height}' width='{run.Second - run.First}' height='{height}'/>");
        return $"<svg viewBox='0 0 {levels.Count} {Tallest}' preserveAspectRatio='none' aria-hidden='true'>{bars}</svg>";
    }
}
