namespace RtPlanner.Tests;

/// <summary>A vehicle that stands in traffic is waited for.</summary>
public class QueueTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    /// <summary>The queue may come into sight early, or so late that only hard braking stops the ego.</summary>
    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_queue_is_not_passed_on_a_shoulder_or_an_oncoming_lane_at_any_speed(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 8))
        {
            double speed = variant.Speed(9, 38), shoulder = variant.Between(2.8, 3.4);
            bool isTwoWay = variant.Seed % 4 < 2;
            PathPoint[] path =
            [
                .. Roads.Straight(2000, lanesLeft: isTwoWay ? 1 : 0, limit: speed, oncoming: isTwoWay)
                    .Select(point => isTwoWay ? point : point with { Right = point.Right + shoulder, OncomingRight = shoulder }),
            ];
            var journey = variant.Start(path, speed);
            double sight = 9 + variant.Between(1.2 * variant.HardStop(speed), 1.5 * variant.ComfortableStop(speed));
            double tail = journey.Front + sight;
            journey.Traffic.AddRange(Enumerable.Range(0, 3 + (variant.Seed % 7))
                .Select(id => Car.Steady(id, tail + 2.25 + (7.3 * id), 0, 0) with { Type = ObstacleType.Vehicle }));

            journey.For(12 + (1.5 * speed / variant.Config.ComfortBraking), () => RequireWaiting(journey, tail, Roads.Lane / 2));

            journey.RequireGap(0.5);
        }
    }

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_standing_vehicle_whose_measured_speed_jitters_is_waited_for(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 4))
        {
            bool arrives = variant.Seed % 4 < 2;
            double speed = variant.Speed(7, 13), most = variant.Seed % 3 == 0 ? 0.3 : variant.Between(0.1, 0.3);
            var journey = variant.Start(Roads.Straight(lanesLeft: 1, limit: speed, oncoming: true), speed);
            double x = journey.Front + variant.ComfortableStop(speed) + variant.Between(20, 45);
            journey.Traffic.Add(Car.Steady(1, x, 0, 0) with { Type = ObstacleType.Vehicle });
            journey.Until(() => arrives || journey.IsAtRest, 30);

            // A tracker's error lasts for some cycles.
            var (error, lasts) = (0.0, 0.0);
            journey.Sensor = car =>
            {
                if (journey.Time >= lasts)
                {
                    (error, lasts) = (variant.Between(-most / 3, most), journey.Time + variant.Between(0.1, 0.9));
                }

                return [journey.Extrapolated(car, x, 0, error)];
            };

            journey.For(30, () => RequireWaiting(journey, x, 0.7));

            journey.RequireGap(1.5);
        }
    }

    private static void RequireWaiting(Journey journey, double before, double mostOffset) =>
        journey.Require(journey.Front < before && Math.Abs(journey.Offset) < mostOffset, "it does not wait in its lane");
}
