namespace RtPlanner.Tests;

/// <summary>Every horizon that is accepted drives.</summary>
public class PullAwayTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [InlineData(4, 4, 0.2, 12)]
    [InlineData(4, 1, 0.2, 1)]
    [InlineData(4, 2, 2, 5)]
    [InlineData(14, 14, 0.2, 2)]
    [InlineData(40, 1, 0.2, 8)]
    public void It_pulls_away_after_a_red_light_with_an_extreme_horizon(int steps, int shortSteps, double step, double desired) =>
        PullAway(new Variant("car", 0), steps, shortSteps, step, desired);

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_pulls_away_after_a_red_light_with_a_random_horizon(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 5))
        {
            int steps = (int)variant.Between(4, 18);
            PullAway(variant, steps, (int)variant.Between(1, steps + 1), variant.Between(0.2, 0.7), variant.Speed(1, 14));
        }
    }

    private static void PullAway(Variant variant, int steps, int shortSteps, double step, double desired)
    {
        variant.Config = variant.Config with { Steps = steps, ShortSteps = shortSteps, Step = step };
        double speed = Math.Min(desired, 3);
        var journey = variant.Start(Roads.Straight(), speed);
        double x = journey.Front + variant.ComfortableStop(speed) + (3 * speed);
        journey.Drive.StopLines = [new StopLine { Id = 1, Distance = Journey.Along(x), Until = double.PositiveInfinity }];
        journey.Until(() => journey.IsAtRest, 25);
        journey.For(2);
        string horizon = $"with {steps} steps of {step:0.00} s, {shortSteps} of them short,";
        journey.Require(journey.Speed < 0.1 && journey.Front < x + 0.02, $"{horizon} it does not wait at the light");

        (journey.Drive.StopLines, journey.Drive.DesiredSpeed) = ([], desired);
        bool HasLeft() => journey.Rear > x && journey.Speed > speed / 2;
        journey.Until(HasLeft, 30);

        journey.Require(HasLeft(), $"{horizon} it has not pulled away");
    }
}
