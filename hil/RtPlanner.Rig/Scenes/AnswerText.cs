using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>The answer to a scene for people: the maneuver in words, the margin and a table.</summary>
internal static class AnswerText
{
    /// <summary>The table shows the sides of no more obstacles than this, so that it fits a screen.</summary>
    private const int MostColumns = 8;

    public static IEnumerable<string> Of(SceneFile scene, SceneAnswer answer, Terminal terminal)
    {
        var search = answer.Result.Search;
        string cost = !search.HasPlan ? "" : $", cost {search.Cost:0.00}";
        string bound = search.Status is SearchStatus.Optimal or SearchStatus.Infeasible
            ? ""
            : $", the optimum is at least {search.LowerBound:0.00}";
        yield return $"{Terminal.Printable(scene.Name)}: {terminal.Tint(answer.Status, search.HasPlan)}{cost}{bound}"
            + $" ({answer.Microseconds:0.0} µs, {search.Nodes} nodes)";
        if (!search.HasPlan)
        {
            yield return search.Status switch
            {
                SearchStatus.Infeasible => $"No plan exists. In conflict: {string.Join(", ", Conflict(answer))}.",
                SearchStatus.PoolFull => "A pool was full before a plan or a proof was found.",
                _ => "The deadline came before a plan or a proof.",
            };
            yield break;
        }

        yield return $"Maneuver: {answer.Maneuver}";
        yield return double.IsFinite(search.Margin)
            ? $"Margin:   {search.Margin:0.##} s, at the gate beside {search.GateObstacle} at {search.GateSample * scene.Step:0.##} s"
                + (search.GateCloser >= 0 ? $", which {search.GateCloser} closes" : "")
            : "Margin:   unlimited; every gate is still open at the horizon";
        yield return "";
        foreach (string row in Table(scene, answer))
        {
            yield return row.TrimEnd();
        }
    }

    public static IEnumerable<string> Kinds(LimitKinds limits) =>
        Enum.GetValues<LimitKinds>().Where(kind => (limits & kind) != 0).Select(kind => kind.ToString());

    private static IEnumerable<string> Conflict(SceneAnswer answer) =>
        answer.Conflict.Select(id => $"obstacle {id}")
            .Concat(Kinds(answer.ConflictLimits).Select(
                kind => $"the {JsonNamingPolicy.KebabCaseLower.ConvertName(kind).Replace('-', ' ')} limit"))
            .DefaultIfEmpty("the scene as a whole");

    /// <summary>Obstacles whose side changes get their column first.</summary>
    private static IEnumerable<string> Table(SceneFile scene, SceneAnswer answer)
    {
        int[] shown = [.. Enumerable.Range(0, answer.Sides.Length)
            .OrderBy(n => answer.Sides[n].Distinct().Count() == 1).Take(MostColumns).Order()];
        static string Cells(IEnumerable<string> cells) => string.Concat(cells.Select(cell => " " + cell.PadLeft(7)));
        static string Figure(double value) => $"{Math.Round(value, 2) + 0.0:0.00}";

        yield return Cells(["t", "s", "r", "speed", "lateral", "accel", "lateral", .. shown.Select(_ => "side of")]);
        yield return Cells(["s", "m", "m", "m/s", "m/s", "m/s²", "m/s²", .. shown.Select(n => $"{scene.Obstacles[n].Id}")]);
        for (int p = 0; p <= scene.Steps; p++)
        {
            string[] interval = p == scene.Steps ? []
                : [.. answer.Controls[p].Select(Figure), .. shown.Select(
                    n => answer.Sides[n][p] switch { 'f' => "front", 'l' => "left", 'b' => "behind", _ => "right" })];
            yield return Cells([Figure(p * scene.Step), .. answer.States[p].Select(Figure), .. interval]);
        }

        if (shown.Length < answer.Sides.Length)
        {
            yield return $"--json has the sides of all {answer.Sides.Length} obstacles.";
        }
    }
}
