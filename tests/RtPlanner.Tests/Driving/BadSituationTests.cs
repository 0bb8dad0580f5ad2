namespace RtPlanner.Tests;

public class BadSituationTests
{
    private static readonly Dictionary<string, Spoiler> Spoilers = new()
    {
        ["ego.speed is NaN, but must be from -1 to 150"] = (ref s) => s.Ego.Speed = double.NaN,
        ["path has 1 distinct points, but must have at least 2 that are 0.01 m apart"] = (ref s) =>
            s.Path = new[] { s.Path[0], s.Path[0] },
        ["path has 0 distinct points, but must have at least 2 that are 0.01 m apart"] = (ref s) => s.Path = default,
        ["path[1].right is -2, but must be at least -1.75, or the bounds cross"] = (ref s) =>
            s.Path = new[] { s.Path[0], s.Path[1] with { Right = -2 } },
        ["path[0].x is infinity, but must be from -100000000 to 100000000"] = (ref s) =>
            s.Path = new[] { s.Path[0] with { X = double.PositiveInfinity }, s.Path[1] },
        ["obstacles has 257 entries, but maxObstacles is 256"] = (ref s) =>
            s.Obstacles = Enumerable.Repeat(s.Obstacles[0], 257).ToArray(),
        ["obstacles[0].width is -1, but must be from 0 to 10000"] = (ref s) =>
            s.Obstacles = new[] { s.Obstacles[0] with { Width = -1 } },
        ["obstacles[0].count is 82, but must be from 0 to 81"] = (ref s) =>
            s.Obstacles = new[] { s.Obstacles[0] with { Count = 82 } },
        ["obstacles[0].states[7].time is 1.2 s, but must be after the state before it (1.6 s)"] = (ref s) =>
            s.States = With(s.States, 7, s.States[7] with { Time = 1.2 }),
        ["obstacles[0].states[2].covarianceXY is 3, but a positive semi-definite covariance allows at most 2 in size"] =
            (ref s) => s.States = With(s.States, 2, s.States[2] with { VarianceX = 1, VarianceY = 4, CovarianceXY = 3 }),
        ["obstacles[0].states[0].time is -0.5 s, which is stale: by maxPredictionAge it must be at least 0 s"] = (ref s) =>
            s.States = With(s.States, 0, s.States[0] with { Time = -0.5 }),
        ["stopLines[0].until is 1, but must be from 2 to infinity"] = (ref s) =>
            s.StopLines = new[] { new StopLine { From = 2, Until = 1 } },
        ["obstacles[0].type is 5, but must be from 0 to 4"] = (ref s) =>
            s.Obstacles = new[] { s.Obstacles[0] with { Type = (ObstacleType)5 } },
        ["obstacles[0].marks is 4, but must be from 0 to 3"] = (ref s) =>
            s.Obstacles = new[] { s.Obstacles[0] with { Marks = (ObstacleMarks)4 } },
        ["stopLines[0].kind is 4, but must be from 0 to 3"] = (ref s) =>
            s.StopLines = new[] { new StopLine { Kind = (StopLineKind)4 } },
        ["stopLines[0].endDistance is 8, but must be from 9 to 100000000"] = (ref s) =>
            s.StopLines = new[] { new StopLine { Kind = StopLineKind.KeepClear, Distance = 9, EndDistance = 8 } },
        ["goal.maxSpeed is 3, but must be from 4 to 100000000"] = (ref s) =>
            s.Goal = new Goal { Parts = GoalParts.Speed, MinSpeed = 4, MaxSpeed = 3 },
        ["alternatives is 5, but must be from 0 to 4"] = (ref s) => s.Alternatives = 5,
    };

    private delegate void Spoiler(ref Situation situation);

    public static TheoryData<string> Messages => [.. Spoilers.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void Is_refused_by_name_and_changes_nothing(string message)
    {
        var (undisturbed, drive) = (Following().For(1.5), Following().For(1));
        var trajectory = new VehicleState[drive.Planner.TrajectoryCapacity];
        var situation = drive.Situation;
        Spoilers[message](ref situation);

        Assert.Equal(message, drive.Planner.Plan(situation, trajectory, out _).ToString());

        Assert.All(trajectory, state => Assert.Equal(default, state));
        Assert.Equal(undisturbed.Driven, drive.For(0.5).Driven);
    }

    [Fact]
    public void Too_little_room_is_refused_with_what_is_needed()
    {
        var drive = Following();
        Planner.MemorySize(PlannerConfig.Default, out long size);

        Assert.Equal(
            $"trajectory has room for 3 states, but needs room for {drive.Planner.TrajectoryCapacity}",
            drive.Planner.Plan(drive.Situation, new VehicleState[3], out _).ToString());
        Assert.Equal(
            $"memory is 1000 bytes, but this configuration needs at least {size}",
            Planner.Create(PlannerConfig.Default, Workspace.Allocate(1000), out _).ToString());
        Assert.Equal(ErrorCode.NullPointer, default(Planner).Plan(drive.Situation, new VehicleState[100], out _).Code);
    }

    [Fact]
    public void Every_setting_is_checked()
    {
        foreach (var field in typeof(PlannerConfig).GetFields())
        {
            object config = PlannerConfig.Default;
            field.SetValue(config, field.FieldType == typeof(double) ? double.NaN : Convert.ChangeType(-1, field.FieldType, null));

            string message = Planner.MemorySize((PlannerConfig)config, out _).ToString();

            Assert.StartsWith($"config.{char.ToLowerInvariant(field.Name[0])}{field.Name[1..]} is ",
                message, StringComparison.Ordinal);
        }
    }

    private static TestDrive Following()
    {
        var drive = new TestDrive(Roads.Straight(), 12);
        drive.Cars.Add(Car.Steady(1, 30, 0, 6));
        return drive;
    }

    private static T[] With<T>(ReadOnlySpan<T> values, int index, T value) => [.. values[..index], value, .. values[(index + 1)..]];
}
