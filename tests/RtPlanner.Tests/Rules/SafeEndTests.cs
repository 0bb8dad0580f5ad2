namespace RtPlanner.Tests;

/// <summary>The world goes on beyond the horizon.</summary>
public class SafeEndTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    /// <summary>The vehicle and its speed, its hardest and its comfortable braking, and the horizon's intervals.</summary>
    public static TheoryData<string, double, double, double, int, double> WeakBrakesAndShortHorizons => new()
    {
        { "car", 38, 2.2, 1.7, 16, 0.6 },
        { "car", 31, 1.4, 1.1, 16, 0.6 },
        { "car", 34, 4.5, 2.6, 8, 0.5 },
        { "car", 22, 8, 3.8, 5, 0.4 },
        { "van", 33, 5.5, 1.4, 9, 0.45 },
        { "bus", 23, 1.6, 0.9, 12, 0.6 },
        { "shuttle", 6.8, 0.9, 0.5, 6, 0.5 },
    };

    [Theory]
    [MemberData(nameof(WeakBrakesAndShortHorizons))]
    public void It_stops_for_a_car_that_stands_far_beyond_the_horizon(
        string vehicle, double speed, double hardest, double comfortable, int steps, double step)
    {
        foreach (var kind in new[] { ObstacleKind.Fixed, ObstacleKind.Moving })
        {
            var (journey, x) = Approach(vehicle, speed, hardest, comfortable, steps, step);
            journey.Kind = kind;
            journey.Traffic.Add(Car.Steady(1, x + 2.25, 0, 0) with { Type = ObstacleType.Vehicle });

            RequireStopBefore(journey, x, $"the {kind} car");
        }
    }

    [Theory]
    [MemberData(nameof(WeakBrakesAndShortHorizons))]
    public void It_stops_for_a_red_light_far_beyond_the_horizon(
        string vehicle, double speed, double hardest, double comfortable, int steps, double step)
    {
        var (journey, x) = Approach(vehicle, speed, hardest, comfortable, steps, step);
        journey.Drive.StopLines = [new StopLine { Id = 1, Distance = Journey.Along(x), Until = double.PositiveInfinity }];

        RequireStopBefore(journey, x + 0.02, "the line");
    }

    /// <summary>A prompt stop with 80% of the comfortable braking leaves 11 m or more when the drive ends.</summary>
    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_stops_early_and_comfortably_for_a_vehicle_that_comes_towards_it_in_a_single_lane(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 4))
        {
            bool reverses = variant.Seed % 2 == 0;
            double speed = variant.Speed(8, 14), other = reverses ? variant.Between(1.5, 3) : variant.Between(4, 7);
            double duration = (speed / (0.8 * variant.Config.ComfortBraking)) + variant.Between(4, 8);
            var journey = variant.Start(Roads.Straight(limit: speed + 1), speed);
            double x = journey.Front + (variant.ComfortableStop(speed) / 0.8) + (other * duration) + variant.Between(13.5, 18);
            var car = new Car(1, time => (x - (other * time), 0, reverses ? 0 : Math.PI));
            journey.Traffic.Add(car with { Type = ObstacleType.Vehicle });

            journey.For(duration);

            journey.RequireGap(2);
            journey.Require(
                journey.HardestBraking < 1.1 * variant.Config.ComfortBraking, $"it braked at {journey.HardestBraking:0.0} m/s²");
        }
    }

    /// <summary>The place to stop at is 7 s beyond the one at which comfortable braking has to begin.</summary>
    private static (Journey Journey, double X) Approach(
        string vehicle, double speed, double hardest, double comfortable, int steps, double step)
    {
        var variant = new Variant(vehicle, 0);
        variant.Config = variant.Config with
        {
            MaxBraking = hardest,
            ComfortBraking = comfortable,
            Steps = steps,
            ShortSteps = steps / 3,
            Step = step,
        };
        return (variant.Start(Roads.Straight(4000, limit: speed), speed), variant.ComfortableStop(speed) + (7 * speed));
    }

    private static void RequireStopBefore(Journey journey, double x, string what)
    {
        while (!journey.IsAtRest && journey.Time < 120)
        {
            journey.Require(journey.Step().Outcome != Outcome.Emergency, $"an emergency before {what}");
            journey.Require(journey.Front < x, $"it reaches {what}");
        }

        journey.Require(journey.IsAtRest && journey.Front > x - 20, $"it is not at rest near {what}");
    }
}
