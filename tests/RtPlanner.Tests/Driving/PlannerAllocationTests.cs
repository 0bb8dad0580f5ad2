namespace RtPlanner.Tests;

[Collection(nameof(CountsAllocations))]
public class PlannerAllocationTests
{
    [Fact]
    public void No_creation_and_no_cycle_allocates_whatever_its_outcome()
    {
        var outcomes = new HashSet<Outcome>();
        var config = PlannerConfig.Default;
        Planner.MemorySize(config, out long size);
        var (memory, trajectory) = (Workspace.Allocate(size), new VehicleState[200]);
        for (int seed = 0; seed < 40; seed++)
        {
            var situation = (seed % 2 == 0 ? RandomSituations.Ordinary(seed) : RandomSituations.Wild(seed)).Situation;
            var broken = situation with { DesiredSpeed = double.NaN };

            GC.Collect();
            long before = GC.GetAllocatedBytesForCurrentThread();
            Planner.Create(config, memory, out var planner);
            bool refused = planner.Plan(broken, trajectory, out _).Failed;
            bool failed =
                planner.Plan(situation, trajectory, out var result).Failed | planner.Plan(situation, trajectory, out _).Failed;
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            Assert.True((0, true, false) == (allocated, refused, failed), $"seed {seed}: {allocated} bytes");
            outcomes.Add(result.Outcome);
        }

        Assert.Superset(new HashSet<Outcome> { Outcome.Optimal, Outcome.Degraded, Outcome.Emergency }, outcomes);
    }

    [Fact]
    public void The_default_planner_fits_in_7_MB_and_grows_less_than_its_obstacles()
    {
        Planner.MemorySize(PlannerConfig.Default, out long usual);
        Planner.MemorySize(PlannerConfig.Default with { MaxObstacles = 640 }, out long tenfold);

        Assert.InRange(usual, 1, 7_000_000);
        Assert.InRange(tenfold, usual + 1, 10 * usual);
    }
}
