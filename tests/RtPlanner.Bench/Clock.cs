using System.Diagnostics;

namespace RtPlanner.Bench;

/// <summary>Takes times, and prints them.</summary>
internal static class Clock
{
    /// <summary>The least of so many runs leaves out what other processes add.</summary>
    public const int Repeats = 7;

    public static double Microseconds(Action action, int callsPerRun = 1, Action? before = null) =>
        Enumerable.Range(0, Repeats).Min(_ =>
    {
        before?.Invoke();
        long start = Stopwatch.GetTimestamp();
        for (int call = 0; call < callsPerRun; call++)
        {
            action();
        }

        return (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency / callsPerRun;
    });

    /// <summary>The least value that this share of the values does not exceed.</summary>
    public static double Quantile(this IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[Math.Max(0, (int)Math.Ceiling(share * sorted.Length) - 1)];
    }

    public static double Median(this IEnumerable<double> values) => values.Quantile(0.5);

    /// <summary>A label and its columns. Fractions have three digits or so.</summary>
    public static void Print(string label, params object[] cells) =>
        Console.WriteLine($"  {label,-26}" + string.Concat(cells.Select(cell => cell switch
    {
        double value => Math.Abs(value) >= 100 ? $"{value,13:F0}" : Math.Abs(value) >= 10 ? $"{value,13:F1}" : $"{value,13:F2}",
        _ => $"{cell,13}",
    })));
}
