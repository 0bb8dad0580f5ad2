using System.Diagnostics;
using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>
/// Counts the instructions of each cycle on the emulated board. There an instruction takes one nanosecond, so the task's own
/// timing of rtp_plan is the count, to the nearest thousand. It includes the kernel's timer interrupts.
/// </summary>
internal static class ArmCounts
{
    private const int UsualScenarios = 50, UsualTrips = 8, UsualCycles = 400;

    /// <summary>A drive that is too long is sampled in stretches of so many cycles, and each starts with a new planner.</summary>
    private const int StretchLength = 50;

    /// <summary>The task runs above the kernel's interrupt threads, so that arriving datagrams add nothing to a plan.</summary>
    private const string BoardOptions = "address = dhcp\npriority = 90\nmemory-mb = 128\n";

    private static readonly Flag Cycles =
        new("--cycles", "N", $"Of a longer drive, count about N cycles, in stretches of {StretchLength} (default {UsualCycles}).");

    private static readonly Flag Csv = new("--csv", "FILE", "Write every cycle's count there, with the work of each stage.");
    private static readonly Flag Ecu = new("--ecu", "HOST:PORT", "Use the board that 'hil/board.sh --icount --exec' has booted.");

    public static Verb Verb { get; } = new(
        "arm", "", $"Counts each cycle's instructions on the emulated board, in {UsualScenarios} scenarios and {UsualTrips} trips.",
        "./build.sh bench arm --scenarios 10 --trips 0 --csv cycles.csv", [.. Sample.Flags, Cycles, Csv, Ecu], Run);

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        int most = arguments.Integer(Cycles, UsualCycles, StretchLength, int.MaxValue);
        using var sample = new Sample(arguments, terminal, UsualScenarios, UsualTrips);
        if (arguments.Text(Ecu) is not { } address)
        {
            return RunAgainBesideBoard();
        }

        // A plan takes long under the emulator, and sending its situation again would only make it slower.
        using var socket =
            new TaskSocket(address) { FirstRetry = TimeSpan.FromMilliseconds(250), Patience = TimeSpan.FromMinutes(1) };
        var counted = new List<CountedCycle>();
        foreach (var drive in sample.Record())
        {
            counted.AddRange(StretchesOf(drive, most).SelectMany(stretch => Count(socket, drive, stretch)));
        }

        if (counted.Count == 0)
        {
            throw new InputException("no drive of the sample has a cycle");
        }

        Console.WriteLine($"Instructions on an emulated Cortex-A53: {sample}");
        ArmReport.Print(counted);
        if (arguments.Text(Csv) is { } path)
        {
            WholeFile.Write(path, ArmReport.Csv(counted));
        }

        return ExitCode.Success;
    }

    /// <summary>The board may get a network of its own, which only the command that its script starts can reach.</summary>
    private static ExitCode RunAgainBesideBoard()
    {
        bool isRunByDotnet = Path.GetFileName(Environment.ProcessPath) == "dotnet";
        string options = Path.GetTempFileName();
        try
        {
            File.WriteAllText(options, BoardOptions);
            using var board = Process.Start("bash",
            [
                Path.Combine(Checkout.Root, "hil", "board.sh"), "--icount", "--options", options,
                "--exec", Environment.ProcessPath!, .. Environment.GetCommandLineArgs()[(isRunByDotnet ? 0 : 1)..],
            ]);
            board.WaitForExit();
            return (ExitCode)board.ExitCode;
        }
        finally
        {
            File.Delete(options);
        }
    }

    /// <summary>A short drive is one stretch. A long one gives evenly spaced ones, and the one with its greatest work.</summary>
    private static IEnumerable<Stretch> StretchesOf(RecordedDrive drive, int most)
    {
        if (drive.Cycles.Count <= most)
        {
            return [new Stretch(0, drive.Cycles.Count, IsTypical: true)];
        }

        var all = Enumerable.Range(0, drive.Cycles.Count).Chunk(StretchLength).ToList();
        var typical = Sample.Spaced(all, most / StretchLength);
        int[] costliest = all.MaxBy(cycles => cycles.Max(cycle => drive.Cycles[cycle].Work))!;
        return typical.Union([costliest]).Select(cycles => new Stretch(cycles[0], cycles.Length, typical.Contains(cycles)));
    }

    private static IEnumerable<CountedCycle> Count(TaskSocket socket, RecordedDrive drive, Stretch stretch)
    {
        socket.StartSession();
        foreach (var (i, desk) in MeteredCycle.Plan(drive, stretch.First, stretch.Count, repeats: 1).Index())
        {
            int cycle = stretch.First + i;
            var situation = new Message(MessageType.HeldSituation, socket.Session, (uint)i + 1, i, 1, drive.Cycles[cycle].Message);
            socket.Send(situation.Datagrams());
            var answer = socket.Step(stamp: i, situation, copies: 1);

            // The work by stage is that of the desk, so it belongs to the count only if both have planned the same.
            string? difference = answer.Answer is not { } board ? $"the board refused it: {answer.Reason}"
                : AnswerDifference.Between(desk.Answer, new Answer(board.Result, board.Trajectory, 0));
            yield return difference is null
                ? new CountedCycle(drive.Set, drive.Name, cycle, i, stretch.IsTypical, 1000L * answer.Status.PlanMicroseconds, desk)
                : throw new InputException($"{drive.Name}, cycle {cycle}, is not the same on the desk and the board: {difference}");
        }
    }

    private sealed record Stretch(int First, int Count, bool IsTypical);
}
