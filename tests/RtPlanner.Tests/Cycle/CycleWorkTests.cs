namespace RtPlanner.Tests;

/// <summary>
/// Guards the speed of whole cycles by their counted work, which is the same on every machine. The ceilings are about a tenth above
/// today's counts: lower them with a gain, and raise them only for a reason.
/// </summary>
public class CycleWorkTests
{
    private const int Seeds = 60;

    [Fact]
    public void Ordinary_cycles_stay_small_and_are_proved()
    {
        var results = Drive(PlannerConfig.Default);
        long[] work = [.. results.Select(result => result.Work).Order()];
        var counted = (Median: work[work.Length / 2], Mean: work.Average(), Proved: results.Count(result => result.Proved));

        Assert.True(
            counted.Median <= 11_600 && counted.Mean <= 19_000 && counted.Proved >= 0.96 * work.Length,
            $"{counted} of {work.Length}");
    }

    [Fact]
    public void A_quarter_of_the_default_limit_is_kept_and_adds_few_emergencies()
    {
        var quarter = PlannerConfig.Default with { WorkLimit = PlannerConfig.Default.WorkLimit / 4 };
        var (whole, cut) = (Drive(PlannerConfig.Default), Drive(quarter));
        int added = cut.Count(IsEmergency) - whole.Count(IsEmergency);

        Assert.All(cut, result => Assert.InRange(result.Work, 1, quarter.WorkLimit));
        Assert.True(added < 0.045 * cut.Count, $"{added} more in {cut.Count}");
    }

    [Fact]
    public void A_way_of_braking_that_touches_nothing_is_found_with_too_little_work_for_all_of_them()
    {
        // One car crosses where the hardest braking ends, and another stands where gentle braking ends.
        var drive = new TestDrive(Roads.Straight(), 20, PlannerConfig.Default with { WorkLimit = 14_000 });
        drive.Cars.Add(Car.Steady(1, 29, -40, 10, Math.PI / 2));
        drive.Cars.Add(Car.Steady(2, 56, 0, 0));

        var result = drive.Plan();

        Assert.Equal(-1, result.Threat);
        Assert.All(drive.Trajectory, state =>
            Assert.True(drive.Cars.Min(car => Car.Distance(drive.BodyAt(state), car.CornersAt(state.Time))) > 0));
    }

    [Fact]
    public void The_default_planner_needs_less_than_three_megabytes()
    {
        Assert.False(Planner.MemorySize(PlannerConfig.Default, out long size).Failed);
        Assert.InRange(size, 1, 3_000_000);
    }

    private static bool IsEmergency(PlanResult result) => result.Outcome == Outcome.Emergency;

    private static List<PlanResult> Drive(PlannerConfig config) =>
        [.. Enumerable.Range(0, Seeds).SelectMany(seed => RandomSituations.Ordinary(seed, config).For(3).Results)];
}
