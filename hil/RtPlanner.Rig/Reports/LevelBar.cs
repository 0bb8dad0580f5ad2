namespace RtPlanner.Rig;

/// <summary>A drive's levels as a small picture: the more a cycle gave up, the taller its bar.</summary>
internal static class LevelBar
{
    private const int Tallest = (int)Level.Braking + 1;

    /// <summary>A cycle without an answer, which is null, is drawn as one that brakes.</summary>
    public static string Of(IReadOnlyList<Level?> levels)
    {
        int[] changes = [.. Enumerable.Range(0, levels.Count).Where(i => i == 0 || levels[i] != levels[i - 1]), levels.Count];
        var bars =
            from run in changes.Zip(changes.Skip(1))
            let level = levels[run.First] ?? Level.Braking
            where level != Level.Nominal
            select $"<rect class=\"{(level == Level.Braking ? "danger" : "warning")}\" x=\"{run.First}\" y=\"{Tallest - 1 - (int)level}\""
                + $" width=\"{run.Second - run.First}\" height=\"{(int)level + 1}\"/>";
        return $"<svg viewBox=\"0 0 {levels.Count} {Tallest}\" preserveAspectRatio=\"none\" aria-hidden=\"true\">{string.Concat(bars)}</svg>";
    }
}
