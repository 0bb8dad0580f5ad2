namespace RtPlanner.Tests;

/// <summary>Limits that hold for all of the vehicle, and across the road as well as along it.</summary>
public class WholeVehicleTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_speed_limit_holds_from_when_the_front_wheels_enter_it_until_the_rear_ones_leave(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 12))
        {
            // Some have no overhang in front of the wheels.
            var config = variant.Config;
            variant.Config = variant.Seed % 3 == 2 ? config with { Wheelbase = config.Length - config.RearOverhang } : config;
            double speed = variant.Speed(10, 22), limit = variant.Between(0.3, 0.7) * speed;
            double from = variant.ComfortableStop(speed) + variant.Between(30, 60), until = from + variant.Between(0.5, 40);
            var road = Roads.Straight(limit: speed + 1);
            PathPoint[] zone = [road[0] with { X = from, SpeedLimit = limit }, road[0] with { X = until }];
            var journey = variant.Start([road[0], .. zone, road[1]], speed);

            journey.Until(() => journey.Drive.Ego.X > until + 20, 90);

            var within = journey.Drive.Driven.Where(state => state.X + journey.Config.Wheelbase >= from && state.X <= until);
            double fastest = within.Max(state => state.Speed);
            journey.Require(fastest <= limit + 0.08 && fastest > 0.8 * limit, $"it drove {fastest:0.00} of {limit:0.00} m/s");
            journey.Require(journey.Speed > limit && journey.Drive.Results.All(r => r.Level == Level.Nominal), "it was not calm");
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void The_sideways_jerk_is_comfortable_past_a_parked_van(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 4))
        {
            double speed = variant.Speed(6, 14);
            var journey = variant.Start(Roads.Straight(lanesLeft: 1), speed);
            journey.Traffic.Add(Car.Steady(1, 10 * speed, variant.Side * variant.Between(-0.8, 0), 0) with { Length = 6 });

            journey.For(20);

            journey.Require(journey.Rear > 10 * speed, "it has not passed");
            RequireSmooth(journey);
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void The_sideways_jerk_is_comfortable_through_reversing_bends(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 4))
        {
            double bend = 1 / variant.Between(55, 120);
            var journey = variant.Start(Roads.Bends(2, 0, (100, 0), (40, bend), (40, -bend), (300, 0)), variant.Speed(8, 16));

            journey.Until(() => journey.Drive.Ego.X > 180, 60);

            journey.Require(journey.Drive.Ego.X > 180, "it is not through");
            RequireSmooth(journey);
        }
    }

    private static void RequireSmooth(Journey journey)
    {
        double[] lateral = [.. journey.Drive.Driven.Select(state => state.Curvature * state.Speed * state.Speed)];
        double jerk = lateral.Zip(lateral.Skip(1), (a, b) => Math.Abs(b - a)).Max() / journey.Config.OutputStep;
        journey.Require(jerk <= journey.Config.ComfortJerk + 0.011, $"the sideways jerk was {jerk:0.00} m/s³");
        journey.Require(journey.Drive.Results.All(result => result.Level <= Level.NoMargin), "it gave up comfort");
    }
}
