using System.Diagnostics;
using System.Text;

namespace RtPlanner.Rig;

/// <summary>What the planner made of a scene. The lists are empty without a plan.</summary>
/// <param name="Result">The status and the figures.</param>
/// <param name="Microseconds">The planning call alone.</param>
/// <param name="Controls">[u_s, u_r] for each interval.</param>
/// <param name="States">[s, r, ṡ, ṙ] for each sample.</param>
/// <param name="Sides">For each obstacle, a letter for each interval.</param>
/// <param name="Maneuver">In words.</param>
internal sealed record SceneAnswer(SceneResult Result, double Microseconds,
    double[][] Controls, double[][] States, string[] Sides, string Maneuver)
{
    private const int LongestWords = 1 << 14;

    /// <summary>The obstacles that, with these limits, are proved to leave no plan.</summary>
    public int[] Conflict { get; private init; } = [];

    public LimitKinds ConflictLimits { get; private init; }

    /// <summary>A full pool ends the search as a deadline does: with neither a plan nor a proof.</summary>
    public string Status => Result.Search.Status switch
    {
        SearchStatus.Optimal => "optimal",
        SearchStatus.Feasible => "feasible",
        SearchStatus.Infeasible => "infeasible",
        _ => "timeout",
    };

    /// <summary>Solves a scene from cold several times, and keeps the answer of the quickest call.</summary>
    public static SceneAnswer Of(SceneFile file, SceneOptions options, int repeats)
    {
        var planner = file.CreatePlanner();
        var scene = file.Scene;
        SceneAnswer? quickest = null;
        for (int i = 0; i < repeats; i++)
        {
            long started = Stopwatch.GetTimestamp();
            var error = planner.Solve(scene, options, out var result);
            double microseconds = (Stopwatch.GetTimestamp() - started) * 1e6 / Stopwatch.Frequency;
            file.ThrowIfFailed(error);
            quickest = quickest?.Microseconds <= microseconds ? quickest : Copy(planner, result, microseconds, file.Steps);
        }

        if (quickest!.Result.Search.Status != SearchStatus.Infeasible)
        {
            return quickest;
        }

        file.ThrowIfFailed(planner.Solve(scene, options with { FindConflict = true }, out var explained));
        return quickest with { Conflict = planner.Conflict.ToArray(), ConflictLimits = explained.ConflictLimits };
    }

    private static SceneAnswer Copy(ScenePlanner planner, SceneResult result, double microseconds, int steps)
    {
        Span<byte> words = stackalloc byte[LongestWords];
        return new SceneAnswer(
            result, microseconds, [.. planner.Controls.ToArray().Chunk(2)], [.. planner.States.ToArray().Chunk(4)],
            [.. planner.Sides.ToArray().Select(side => "flbr"[(int)side]).Chunk(steps).Select(letters => new string(letters))],
            Encoding.ASCII.GetString(words[..planner.Describe(words)]));
    }
}
