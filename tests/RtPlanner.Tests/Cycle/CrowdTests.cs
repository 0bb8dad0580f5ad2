namespace RtPlanner.Tests;

/// <summary>More obstacles than the search is told of.</summary>
public class CrowdTests
{
    private static readonly PlannerConfig Roomy = PlannerConfig.Default with { MaxObstacles = 320, MaxStates = 320 * 81 };

    [Fact]
    public void Obstacles_out_of_reach_change_nothing_and_cost_little_more_than_reading_them()
    {
        var (alone, crowded) = (Overtake(), Overtake());
        crowded.Cars.AddRange(Enumerable.Range(0, 190).Select(i => Car.Steady(10 + i, (7 * i) - 300, 60 + i, 10)));

        var (few, many) = (alone.For(1), crowded.For(1));

        Assert.Equal(few.Trajectory, many.Trajectory);
        Assert.InRange((many.Results[^1].Work - few.Results[^1].Work) / 190, 1, 40);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(150)]
    [InlineData(300)]
    public void The_car_in_the_way_is_passed_wherever_it_is_listed_among_people_who_stand_nearer(int place)
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 12, Roomy);
        drive.Cars.AddRange(Enumerable.Range(0, 300).Select(i =>
            Car.Steady(10 + i, i / 2 * 0.7, i % 2 == 0 ? -2.9 : 6.4, 0) with { Length = 0.5, Width = 0.5 }));
        drive.Cars.Insert(place, Car.Steady(1, 70, 0, 0));

        drive.For(14);

        Assert.True(drive.Clearance >= Roomy.Clearance && drive.Ego.X > 80, $"{drive.Clearance} m, at {drive.Ego.X}");
        Assert.All(drive.Results, result => Assert.True(result.Threat < 0 && result.Work <= Roomy.WorkLimit));
        Assert.InRange(drive.Results.Count(result => result.Outcome == Outcome.Emergency), 0, 2);
    }

    private static TestDrive Overtake()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 12);
        drive.Cars.Add(Car.Steady(1, 50, 0, 3));
        return drive;
    }
}
