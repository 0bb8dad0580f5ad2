namespace RtPlanner.Tests;

/// <summary>Noise in the ego's measured state and in the path changes nothing that a passenger would notice.</summary>
public class NoiseTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void Vibration_on_the_way_to_a_red_light_costs_no_level(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 3))
        {
            double speed = variant.Speed(8, 14), line = 12 * speed;
            var journey = variant.Start(Roads.Straight(limit: speed), speed - 0.1);
            journey.Drive.StopLines = [new StopLine { Distance = Journey.Along(line), Until = double.PositiveInfinity }];

            while (journey.Time < 30)
            {
                double Shake(double most) => Math.Min(journey.Speed, 1) * variant.Between(-most, most);
                StepWithErrors(journey, Shake(0.1), Shake(variant.Config.ComfortAcceleration));
            }

            journey.Require(journey.IsAtRest && journey.Front < line && journey.Front > line - 3, "it is not at the line");
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void Noise_at_rest_does_not_make_it_creep_or_keep_it_from_leaving(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 3))
        {
            var journey = variant.Start(Roads.Straight(), 5);
            var drive = journey.Drive;
            drive.StopLines = [new StopLine { Distance = Journey.Along(40), Until = double.PositiveInfinity }];
            journey.For(25);
            var rest = drive.Ego;

            for (int cycle = 0; cycle < 100; cycle++)
            {
                drive.Ego = rest with
                {
                    Time = journey.Time,
                    X = rest.X + variant.Between(-0.03, 0.03),
                    Speed = variant.Between(-0.1, 0.15),
                    Acceleration = variant.Between(-0.4, 0.4),
                };
                journey.Require(journey.Step().Level == Level.Nominal, "it left the nominal level");
                journey.Require(journey.Trajectory[1..6].All(state => state.Speed == 0), "it plans to move");
            }

            drive.StopLines = [];
            for (int cycle = 0; cycle < 50; cycle++)
            {
                StepWithErrors(journey, variant.Between(-0.05, 0.05), variant.Between(-0.2, 0.2));
            }

            journey.Require(journey.Speed > 1, "it has not left");
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_start_just_beyond_a_limit_is_nominal(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 8))
        {
            var (c, over) = (variant.Config, 1 + variant.Between(0.001, 0.05));
            double limit = variant.Speed(8, 20), radius = 0.8 * limit * 0.8 * limit / (c.ComfortLateralAcceleration * over);
            double fast = 0.9 * c.MaxSpeed, powered = Math.Min(c.ComfortAcceleration, c.MaxPower / fast);
            var (x, y) = (radius * Math.Sin(1), radius * (1 - Math.Cos(1)));
            (string Name, PathPoint[] Road, VehicleState Ego)[] starts =
            [
                ("speed limit", Roads.Straight(limit: limit), new() { Speed = limit * over }),
                ("speed limit, speeding up", Roads.Straight(limit: limit), new() { Speed = limit - 0.05, Acceleration = 0.5 }),
                ("top speed", Roads.Straight(2000), new() { Speed = c.MaxSpeed * over }),
                ("acceleration", Roads.Straight(), new() { Speed = 3, Acceleration = c.ComfortAcceleration * over }),
                ("braking", Roads.Straight(), new() { Speed = limit, Acceleration = -c.ComfortBraking * over }),
                ("power", Roads.Straight(2000), new() { Speed = fast, Acceleration = powered * over }),
                ("lateral acceleration", Roads.Bends(1, 0, (20, 0), (4 * radius, 1 / radius), (100, 0)),
                    new() { X = x, Y = y, Heading = 1, Curvature = 1 / radius, Speed = 0.8 * limit }),
            ];

            // A long vehicle does not fit the lane in a tight bend.
            foreach (var (name, road, ego) in starts.Where(start => start.Ego.Curvature * c.Length < 0.2))
            {
                var drive = new TestDrive(road, 0, c) { Ego = ego, DesiredSpeed = ego.Speed }.For(3);

                int bad = drive.Results.FindIndex(result => result.Level != Level.Nominal);
                Assert.True(bad < 0, $"{vehicle}, seed {variant.Seed}, {name}, cycle {bad}: {drive.Reasons[Math.Max(bad, 0)]}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void Points_that_nearly_repeat_are_driven_past_like_a_clean_path(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 5))
        {
            double speed = variant.Speed(6, 14), spread = variant.Between(0.005, 0.06);
            var clean = Roads.Bends(1, 0, (300, 0));
            PathPoint Near(PathPoint point) =>
                point with { X = point.X + variant.Between(-spread, spread), Y = point.Y + variant.Between(-spread, spread) };
            var path = clean.SelectMany((point, i) =>
                Enumerable.Range(0, i is 0 or 70 or 300 ? 20 : 0).Select(_ => Near(point)).Prepend(point));
            var journey = variant.Start([.. path], speed);

            journey.Until(() => journey.Drive.Ego.X > 70, 20);

            var driven = journey.Drive.Driven;
            journey.Require(driven.Min(state => state.Speed) > 0.97 * speed, "it slowed down");
            journey.Require(driven.Max(state => Math.Abs(state.Y)) < 0.05, "it swerved");
            journey.Require(journey.Drive.Results.All(result => result.Level == Level.Nominal), "it left the nominal level");
        }
    }

    /// <summary>
    /// One nominal cycle from a state that is measured with errors. The vehicle takes on the acceleration that is planned half a
    /// second ahead, with a lag of as much.
    /// </summary>
    private static void StepWithErrors(Journey journey, double speedError, double accelerationError)
    {
        var real = journey.Drive.Ego;
        journey.Drive.Ego = real with { Speed = real.Speed + speedError, Acceleration = real.Acceleration + accelerationError };
        journey.Require(journey.Step().Level == Level.Nominal, "it left the nominal level");
        double wanted = journey.Trajectory[5].Speed > 0 ? journey.Trajectory[5].Acceleration : -0.5;
        double acceleration = double.Lerp(real.Acceleration, wanted, 0.2);
        double speed = Math.Max(real.Speed + (0.05 * (real.Acceleration + acceleration)), 0);
        journey.Drive.Ego = real with
        {
            Time = journey.Time,
            X = real.X + (0.05 * (real.Speed + speed)),
            Speed = speed,
            Acceleration = speed > 0 ? acceleration : Math.Max(acceleration, 0),
        };
    }
}
