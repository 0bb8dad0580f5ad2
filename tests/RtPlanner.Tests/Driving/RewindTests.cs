namespace RtPlanner.Tests;

/// <summary>After a cycle that is earlier than the last, the planner answers as a new one does.</summary>
public class RewindTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_served_stop_sign_is_forgotten(string vehicle)
    {
        var (journey, x) = Approach(vehicle, StopLineKind.StopSign, shareOfStop: 2.5);
        journey.Until(() => journey.Front > x - 4, 30);
        var before = journey.Drive.Ego;
        journey.Until(() => journey.Front > x + 0.3, 30);
        journey.Require(journey.Front > x, "it does not go on from the sign");

        RequireNewPlannerFrom(journey, before);
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_decision_to_stop_at_amber_is_forgotten(string vehicle)
    {
        var (journey, x) = Approach(vehicle, StopLineKind.Amber, shareOfStop: 1.6);
        var start = journey.Drive.Ego;
        double tooNear = start.X + (0.55 * (x - journey.Front));
        journey.For(1.5);

        RequireNewPlannerFrom(journey, start with { X = tooNear });
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_decision_to_go_on_at_amber_is_forgotten(string vehicle)
    {
        var (journey, x) = Approach(vehicle, StopLineKind.Amber, shareOfStop: 0.6);
        var start = journey.Drive.Ego;
        double farEnough = start.X - (1.5 * (x - journey.Front));
        journey.For(0.4);

        RequireNewPlannerFrom(journey, start with { X = farEnough });
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void All_that_it_has_learnt_of_the_traffic_and_the_goal_is_forgotten(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 4))
        {
            double speed = variant.Speed(6, 14), stop = Journey.Along(speed * variant.Between(5, 9));
            var journey = variant.Start(Roads.Straight(lanesLeft: 1, limit: speed, oncoming: variant.Seed % 3 == 0), speed);
            double Ahead(double least, double most) => journey.Front + 5 + (speed * variant.Between(least, most));
            journey.Traffic.AddRange(
            [
                Car.Steady(1, Ahead(0.3, 1), 0, 0.9 * speed) with { Type = ObstacleType.Vehicle },
                Car.Steady(2, Ahead(3, 6), -2 * variant.Side, 0) with { Type = ObstacleType.Parked },
                Car.Steady(3, Ahead(4, 7), -8, 1.3, Math.PI / 2) with { Length = 0.5, Width = 0.5 },
            ]);
            journey.Drive.Goal = variant.Seed % 4 < 2 ? default : new Goal
            {
                Parts = GoalParts.Place | GoalParts.Speed,
                MinDistance = stop,
                MaxDistance = stop + 1,
                MinOffset = -1,
                MaxOffset = 1,
            };
            journey.For(variant.Between(3, 20));

            // The last state in the list is that of the last cycle.
            RequireNewPlannerFrom(journey, journey.Drive.Driven[^(variant.Seed % 2 == 0 ? 2 : (int)variant.Between(3, 30))]);
        }
    }

    /// <summary>A line comes into force, as far ahead as a share of the distance that a comfortable stop takes.</summary>
    private static (Journey Journey, double X) Approach(string vehicle, StopLineKind kind, double shareOfStop)
    {
        var variant = new Variant(vehicle, 0);
        double speed = variant.Speed(9, 11);
        var journey = variant.Start(Roads.Straight(limit: speed), speed);
        double x = journey.Front + (shareOfStop * variant.ComfortableStop(speed));
        journey.Drive.StopLines =
            [new StopLine { Id = 4, Kind = kind, Distance = Journey.Along(x), From = -1, Until = double.PositiveInfinity }];
        return (journey, x);
    }

    private static void RequireNewPlannerFrom(Journey journey, VehicleState earlier)
    {
        var fresh = new TestDrive(journey.Drive.Path, 0, journey.Config).Planner;
        journey.Drive.Ego = earlier;
        for (int cycle = 0; cycle < 40; cycle++)
        {
            var (expected, trajectory) = journey.AnswerOf(fresh);

            var result = journey.Step();

            journey.Require(
                Label(result) == Label(expected) && journey.Trajectory.SequenceEqual(trajectory),
                $"cycle {cycle} after the rewind differs from a new planner's");
        }
    }

    private static (Outcome, Level, RuleKinds, GoalStatus, Blockage, bool, double) Label(PlanResult result) =>
        (result.Outcome, result.Level, result.GivenUp, result.Goal, result.Blocked, result.CarriedOver, result.Cost);
}
