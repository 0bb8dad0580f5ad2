namespace RtPlanner.Tests;

/// <summary>A goal with a top speed of about 0 is a stop.</summary>
public class StopGoalTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_stays_at_a_stop_when_the_localisation_shifts_along_the_road(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 4))
        {
            double speed = variant.Speed(5, 11), slack = variant.Between(0.25, 0.5);
            double mark = Journey.Along(variant.ComfortableStop(speed) + variant.Between(25, 45));
            double shift = variant.Side * (variant.Seed < 2 ? 0.6 : variant.Between(0.2, 0.6));
            var journey = variant.Start(Roads.Straight(limit: speed), speed);
            journey.Drive.Goal = new Goal
            {
                Parts = GoalParts.Place | GoalParts.Speed,
                MinDistance = mark - slack,
                MaxDistance = mark + slack,
                MinOffset = -0.4,
                MaxOffset = 0.4,
                MaxSpeed = 0.04,
            };
            journey.Until(() => journey.IsAtRest, 40);
            journey.For(3);
            double error = Journey.Along((journey.Front + journey.Rear) / 2) - mark;
            journey.Require(journey.IsAtRest && Math.Abs(error) < slack + 0.05, $"it is {error:0.00} m from the stop");

            double x = journey.Drive.Ego.X += shift;

            journey.For(8, () => journey.Require(journey.Drive.Ego.X < x + 0.1, $"it moves off after a shift of {shift:0.00} m"));
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_goal_with_only_a_speed_of_about_0_brings_it_to_rest(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 3))
        {
            double speed = variant.Speed(6, 37);
            var journey = variant.Start(Roads.Straight(3000, limit: speed), speed);
            journey.Drive.Goal = new Goal { Parts = GoalParts.Speed, MaxSpeed = 0.025 * (variant.Seed % 3) };

            journey.For(5 + (2.5 * speed / variant.Config.ComfortBraking));

            journey.For(3, () => journey.Require(journey.Speed <= 0.05, $"it has not stopped from {speed:0.0} m/s"));
        }
    }
}
