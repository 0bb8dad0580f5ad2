namespace RtPlanner.Bench;

/// <summary>What the tables of whole cycles have in common.</summary>
internal static class Tallies
{
    /// <summary>The cycles of each set, and then all of them if there are several sets.</summary>
    public static List<(string Name, List<T> Cycles)> WithTotal<T>(this List<T> cycles, Func<T, string> setOf)
    {
        var sets = cycles.GroupBy(setOf).Select(set => (set.Key, set.ToList())).ToList();
        return sets.Count > 1 ? [.. sets, ("all", cycles)] : sets;
    }

    public static double Percent<T>(this IReadOnlyCollection<T> all, Func<T, bool> counts) => 100.0 * all.Count(counts) / all.Count;

    public static string Shares(this IReadOnlyCollection<PlanResult> results) =>
        $"{results.Percent(result => result.Proved):0.0}% of cycles are proved, "
        + $"and {results.Percent(result => result.Outcome == Outcome.Emergency):0.0}% are emergencies";
}
