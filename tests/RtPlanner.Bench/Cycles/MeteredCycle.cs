using System.Diagnostics;
using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>One cycle as this process plans it, with the work and the time of each stage.</summary>
internal sealed record MeteredCycle(Answer Answer, int Obstacles, long[] Work, double[] Microseconds)
{
    /// <summary>Plans so many cycles with a new planner. Each stage of each cycle gets the least time of the repeats.</summary>
    public static MeteredCycle[] Plan(RecordedDrive drive, int first, int count, int repeats)
    {
        using var link = new LocalLink(drive.Config);
        var trajectory = new VehicleState[link.Planner.TrajectoryCapacity];
        var cycles = new MeteredCycle[count];
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            link.Planner.Reset();
            for (int i = 0; i < count; i++)
            {
                var situation = drive.SituationOf(first + i);
                InputException.ThrowIfFailed(link.Planner.Plan(situation, trajectory, out var meter, out var result), drive.Name);
                StageTotal[] stages = [.. meter.ByStage];
                var times = stages.Select(stage => stage.Ticks * 1e6 / Stopwatch.Frequency);
                cycles[i] = new MeteredCycle(
                    new Answer(result, trajectory[..result.Count], 0), situation.Obstacles.Length,
                    [.. stages.Select(stage => stage.Work)],
                    [.. repeat == 0 ? times : times.Zip(cycles[i].Microseconds, Math.Min)]);
            }
        }

        return cycles;
    }
}
