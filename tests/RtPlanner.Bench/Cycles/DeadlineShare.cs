using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>How many of the solved scenarios stay solved under a deadline that is a multiple of the median cycle's time.</summary>
internal static class DeadlineShare
{
    private const double UsualFactor = 1.5;

    private static readonly Flag Factor = new("--factor", "X", $"The deadline over the median cycle (default {UsualFactor}).");
    private static readonly Flag Predict = new("--predict", "recorded|observed", "Only with these predictions, and not with both.");

    public static Verb Verb { get; } = new(
        "deadline", "", "Drives all scenarios without a deadline, and again with one that follows from their median cycle.",
        "./build.sh bench deadline --commonroad FOLDER", [.. Sample.ScenarioFlags, Factor, Predict], Run);

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        double factor = arguments.Number(Factor, UsualFactor, 0.01, 100_000);
        using var sample = new Sample(arguments, terminal, scenarios: int.MaxValue, trips: 0);
        foreach (string predictions in arguments.Text(Predict) is { } only ? [only] : (string[])["recorded", "observed"])
        {
            var free = new Pass(sample, predictions, deadline: 0);
            double median = free.Cycles.Select(cycle => cycle.Microseconds).Median();
            var hurried = new Pass(sample, predictions, factor * median);
            string[] lost = [.. free.Solved.Except(hurried.Solved)];
            int kept = free.Solved.Count - lost.Length;

            Console.WriteLine($"\n{free.Drives} drives with {predictions} predictions; times are in microseconds");
            Clock.Print("deadline", "solved", "median", "99th", "worst", "expired, %", "emergency, %");
            free.Print("none");
            hurried.Print($"{factor * median:0}, {factor} medians");
            Console.WriteLine($"  Of the {free.Solved.Count} solved, {kept} stay solved: "
                + $"{100.0 * kept / Math.Max(1, free.Solved.Count):0.0}%.");
            Console.Write(lost.Length > 0 ? Terminal.Printable($"  Lost: {string.Join(' ', lost)}") + "\n" : "");
        }

        return ExitCode.Success;
    }

    /// <summary>All scenarios, driven once.</summary>
    private sealed class Pass : IDriveObserver
    {
        public Pass(Sample sample, string predictions, double deadline)
        {
            var config = sample.Config with { DeadlineMicroseconds = deadline };
            var drives = sample.DriveScenarios(config, predictions == "observed", setup => setup.Observers.Add(this)).ToList();
            (Drives, Solved) = (drives.Count, [.. drives.Where(drive => drive.IsSolved).Select(drive => drive.Name)]);
            if (Cycles.Count == 0)
            {
                throw new InputException("no drive of the sample has a cycle");
            }
        }

        public int Drives { get; }

        public List<string> Solved { get; }

        public List<(PlanResult Result, double Microseconds)> Cycles { get; } = [];

        public void OnCycle(Rig.Cycle cycle) => Cycles.Add((cycle.Answer!.Result, cycle.Answer.Microseconds));

        public void OnEnd(IReadOnlyList<DrivenState> states, DriveSummary summary)
        {
        }

        public void Print(string label)
        {
            double[] times = [.. Cycles.Select(cycle => cycle.Microseconds)];
            Clock.Print(label, Solved.Count, times.Median(), times.Quantile(0.99), times.Max(),
                Cycles.Percent(cycle => cycle.Result.StruckAt > 0),
                Cycles.Percent(cycle => cycle.Result.Outcome == Outcome.Emergency));
        }
    }
}
