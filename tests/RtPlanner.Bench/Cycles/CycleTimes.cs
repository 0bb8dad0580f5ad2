using System.Runtime.InteropServices;
using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>
/// Times whole cycles through the C interface, and their stages in this process. Another build of the library plans the same
/// situations in turn with this one, so that both meet the same load on the machine.
/// </summary>
internal static class CycleTimes
{
    private const int UsualScenarios = 50, UsualTrips = 4, UsualRepeats = 3;

    private static readonly Flag Against = new("--against", "LIBRARY", "Also time this earlier librtplanner.so, and give ratios.");
    private static readonly Flag Repeat = new("--repeat", "N", $"Take the least of N times a cycle (default {UsualRepeats}).");

    public static Verb Verb { get; } = new(
        "cycles", "", $"Times whole cycles and their stages, in {UsualScenarios} scenarios and {UsualTrips} trips.",
        "./build.sh bench cycles --against old/lib/librtplanner.so", [.. Sample.Flags, Against, Repeat], Run);

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        int repeats = arguments.Integer(Repeat, UsualRepeats, 1, 1000);
        using var sample = new Sample(arguments, terminal, UsualScenarios, UsualTrips);
        string own = Path.Combine(Checkout.Root, "artifacts", Target, "lib", "librtplanner.so");
        LoadedLibrary[] libraries = arguments.Text(Against) is { } other ? [new(own), new(other)] : [new(own)];
        var cycles = sample.Record().SelectMany(drive => Time(drive, libraries, repeats)).ToList();
        if (cycles.Count == 0)
        {
            throw new InputException("no drive of the sample has a cycle");
        }

        Console.WriteLine($"{Target}: {sample}; each time is the least of {repeats}, in microseconds");
        foreach (var (name, set) in cycles.WithTotal(cycle => cycle.Set))
        {
            PrintWhole(name, set, libraries);
        }

        PrintStages([.. cycles.Select(cycle => cycle.Stages)]);
        return ExitCode.Success;
    }

    private static string Target => $"linux-{RuntimeInformation.OSArchitecture}".ToLowerInvariant();

    private static IEnumerable<TimedCycle> Time(RecordedDrive drive, LoadedLibrary[] libraries, int repeats)
    {
        var runs = Enumerable.Range(0, repeats).Select(_ => libraries.Select(library => library.Plan(drive)).ToList()).ToList();
        TimedCall Fastest(int library, int cycle) => runs.Select(run => run[library][cycle]).MinBy(call => call.Microseconds);
        return MeteredCycle.Plan(drive, 0, drive.Cycles.Count, repeats).Select((stages, cycle) =>
            new TimedCycle(drive.Set, [.. libraries.Select((_, library) => Fastest(library, cycle))], stages));
    }

    private static void PrintWhole(string name, List<TimedCycle> cycles, LoadedLibrary[] libraries)
    {
        Console.WriteLine();
        Clock.Print($"{name}, {cycles.Count} cycles", "median", "99th", "worst", "mean", "proved, %", "emergency, %");
        var figures = new List<double[]>();
        foreach (var (index, library) in libraries.Index())
        {
            TimedCall[] calls = [.. cycles.Select(cycle => cycle.Calls[index])];
            double[] times = [.. calls.Select(call => call.Microseconds)];
            figures.Add([times.Median(), times.Quantile(0.99), times.Max(), times.Average()]);
            Clock.Print($"{(index == 0 ? "this" : "the other")} build, {library.Version}",
            [
                .. figures[index].Cast<object>(),
                calls.Percent(call => call.Proved), calls.Percent(call => call.Outcome == Outcome.Emergency),
            ]);
        }

        if (figures is [var own, var other])
        {
            Clock.Print("ratio", [.. own.Zip(other, (a, b) => (object)(a / b))]);
        }
    }

    private static void PrintStages(MeteredCycle[] cycles)
    {
        double whole = cycles.Sum(cycle => cycle.Microseconds.Sum());
        void Row(string name, Range stages)
        {
            double[] times = [.. cycles.Select(cycle => cycle.Microseconds[stages].Sum())];
            double work = cycles.Average(cycle => cycle.Work[stages].Sum());
            Clock.Print(name, times.Median(), times.Quantile(0.99), times.Max(), times.Average(), 100 * times.Sum() / whole,
                (long)Math.Round(work), work > 0 ? 1e3 * times.Average() / work : "-");
        }

        Console.WriteLine();
        Clock.Print("stages of this build", "median", "99th", "worst", "mean", "share, %", "mean work", "ns/unit");
        foreach (var stage in Enum.GetValues<Stage>())
        {
            Row($"{stage}", (int)stage..((int)stage + 1));
        }

        Row("all", ..);
        Console.WriteLine(
            $"  median work of a cycle: {cycles.Select(cycle => (double)cycle.Work.Sum()).ToArray().Median():0} units");
    }

    /// <summary>One cycle, with a call for each library.</summary>
    private sealed record TimedCycle(string Set, TimedCall[] Calls, MeteredCycle Stages);
}
