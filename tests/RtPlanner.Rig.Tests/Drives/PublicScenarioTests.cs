using System.Diagnostics;

namespace RtPlanner.Rig.Tests;

/// <summary>Drives every third of the public scenarios, so that a change which makes the planner drive worse fails CI.</summary>
public sealed class PublicScenarioTests : IDisposable
{
    private const string Python = "/usr/bin/python3";

    private static readonly string Folder = Path.Combine(Checkout.Shared, "commonroad");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SharedFact]
    public void The_sample_is_driven_well_with_recorded_futures()
    {
        var totals = Drive("recorded", leastSolved: 48, leastComfortable: 43, leastPace: 0.95);
        Assert.InRange(totals.ProvedShare, 0.95, 1);
        Assert.InRange(totals.Work.Worst, 0, PlannerConfig.Default.WorkLimit * 1.05);
    }

    [SharedFact]
    public void The_sample_is_driven_well_with_observed_futures() =>
        Drive("observed", leastSolved: 42, leastComfortable: 32, leastPace: 0.90);

    /// <summary>The judge shares no code with the rig, and also checks the start and that each step can be driven.</summary>
    [JudgeFact]
    public void The_benchmarks_own_judge_gives_the_same_verdicts()
    {
        Directory.CreateDirectory(_scratch["in"]);
        foreach (string path in Directory.GetFiles(Path.Combine(Folder, "scenarios"))
            .Order(StringComparer.Ordinal).Chunk(12).Select(group => group[^2]))
        {
            File.Copy(path, _scratch[$"in/{Path.GetFileName(path)}"]);
        }

        // A planner that cannot see or brake well fails in several ways, which makes the comparison worth having.
        string config = _scratch.Write("blind.json", "{\"maxObstacles\": 1, \"maxBraking\": 1, \"comfortBraking\": 1}");
        Rtplan.Run("run", _scratch["in"], "--out", _scratch["out"], "--config", config);
        var ours = SummaryFile.Read(_scratch["out"]).Drives;
        string[] theirs = RunPython("-B", Path.Combine(Folder, "judge.py"), _scratch["in"], _scratch["out"]).Split('\n');
        Assert.All(ours, drive =>
        {
            string line = theirs.Single(line => line.StartsWith(drive.Name + ".xml", StringComparison.Ordinal));
            Assert.Equal(drive.Verdict, line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1]);
            Assert.Equal(drive.IsSolved && !drive.Comfort.Comfortable, line.Contains("uncomfortable", StringComparison.Ordinal));
        });
        Assert.True(ours.DistinctBy(drive => drive.Verdict).Count() > 1);
    }

    private static string RunPython(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(Python, arguments) { RedirectStandardOutput = true })!;
        return process.StandardOutput.ReadToEnd();
    }

    /// <summary>
    /// The floors are two drives below what the sample gives. Comfortable drives are counted, since their share would fall when
    /// a hard scenario comes to be solved.
    /// </summary>
    private Totals Drive(string predict, int leastSolved, int leastComfortable, double leastPace)
    {
        var run = Rtplan.Run("run", Path.Combine(Folder, "scenarios"), "--out",
            _scratch.Folder, "--predict", predict, "--shard", "1/3");
        var totals = SummaryFile.Read(Directory.GetFiles(_scratch.Folder, "summary*").Single()).Totals;
        double comfortable = Math.Round(totals.ComfortableShare * totals.Solved);
        Assert.True(run.Exit < 2 && totals.Solved >= leastSolved
            && comfortable >= leastComfortable && totals.Pace >= leastPace, run.Out);
        return totals;
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class JudgeFactAttribute : FactAttribute
    {
        private const string HasShapely = "import importlib.util as u; print(u.find_spec('shapely') is not None)";

        public JudgeFactAttribute() =>
            Skip = Directory.Exists(Folder) && File.Exists(Python) && RunPython("-c", HasShapely).Trim() == "True"
                ? null
                : "needs the reference data in ../shared, and Python with shapely";
    }
}
