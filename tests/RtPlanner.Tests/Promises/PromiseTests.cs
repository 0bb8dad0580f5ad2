using System.Globalization;
using Xunit.Abstractions;

namespace RtPlanner.Tests.Promises;

/// <summary>
/// The promises of the manual, in closed loop and through the public API alone. RTPLANNER_CASES sets the number of seeds.
/// RTPLANNER_SEED drives that one seed instead, and prints each of its cycles.
/// </summary>
public class PromiseTests(ITestOutputHelper output)
{
    private const int UsualSeeds = 160;

    [Fact]
    public void No_promise_is_broken_in_random_drives()
    {
        ClosedLoop[] drives =
            int.TryParse(Environment.GetEnvironmentVariable("RTPLANNER_SEED"), CultureInfo.InvariantCulture, out int only)
                ? [new ClosedLoop(only, output.WriteLine)]
                : [.. ParallelEnumerable.Range(1, Checkout.Cases(UsualSeeds)).AsOrdered().Select(seed => new ClosedLoop(seed))];

        Outcome[] outcomes = [.. drives.SelectMany(drive => drive.Outcomes)];
        double ShareOf(Outcome outcome) => (double)outcomes.Count(other => other == outcome) / outcomes.Length;
        output.WriteLine($"{drives.Length} drives of {drives.Average(drive => drive.Distance):0} m, {outcomes.Length} cycles: "
            + string.Join(", ", Enum.GetValues<Outcome>().Select(outcome => $"{100 * ShareOf(outcome):0.0}% {outcome}")));
        string[] broken =
        [
            .. from drive in drives
               from breach in drive.Breaches
               group breach.Value by breach.Key into kind
               select $"{kind.Key}, in {kind.Count()} drives:\n    {string.Join("\n    ", kind.Take(5))}",
        ];
        Assert.True(broken.Length == 0, $"Broken promises (set RTPLANNER_SEED to trace one):\n{string.Join('\n', broken)}");

        // A planner that stood still, or called everything an emergency, would break none of them.
        if (drives.Length >= UsualSeeds)
        {
            Assert.InRange(ShareOf(Outcome.Optimal) + ShareOf(Outcome.Feasible), 0.7, 1);
            Assert.InRange(ShareOf(Outcome.Emergency), 0, 0.05);
            Assert.InRange(drives.Average(drive => drive.Distance), 40, double.PositiveInfinity);
        }
    }
}
