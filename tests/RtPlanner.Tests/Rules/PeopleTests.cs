namespace RtPlanner.Tests;

/// <summary>The ego yields to people who cross, and drives on past those who do not.</summary>
public class PeopleTests
{
    public enum Waiting
    {
        Fixed,
        Uncertain,
        MightCross,
    }

    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    public static IEnumerable<object[]> VehiclesAndWaiting =>
        from vehicle in Fleet.Names from waiting in Enum.GetValues<Waiting>() select new object[] { vehicle, waiting };

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_does_not_cross_just_ahead_of_a_cyclist_who_is_seen_late_if_hard_braking_stops_it(string vehicle)
    {
        const double Length = 1.9, Width = 0.6;
        foreach (var variant in Variant.Of(vehicle, 8))
        {
            double speed = variant.Speed(8, 16), pace = variant.Between(3, 6);
            var journey = variant.Start(Roads.Straight(limit: speed + 0.1), speed);
            double x = journey.Front + variant.HardStop(speed) + variant.Between(4.5, 11);

            // The front wheel reaches the ego's flank a moment after an ego that keeps its speed has gone by.
            double arrives = ((x + (Width / 2) - journey.Rear) / speed) + variant.Between(0.2, 0.5);
            double start = -variant.Side * (((variant.Config.Width + Length) / 2) + (pace * arrives));
            var cyclist = Car.Steady(1, x, start, pace, variant.Side * Math.PI / 2);
            journey.Traffic.Add(cyclist with { Length = Length, Width = Width, Type = ObstacleType.Cyclist });

            journey.Until(() => journey.Rear > x + (Width / 2), 25);

            double by = journey.Time - ((journey.Rear - x - (Width / 2)) / Math.Max(journey.Speed, 0.01));
            journey.RequireGap(0);
            journey.Require(journey.Rear > x, "it never goes on");
            journey.Require(arrives - by is < 0 or >= 0.55, $"it crosses {arrives - by:0.00} s ahead of the cyclist");
        }
    }

    /// <summary>The lane lets the ego keep over 2.1 m from them, which covers their room and 3 s of their uncertainty.</summary>
    [Theory]
    [MemberData(nameof(VehiclesAndWaiting))]
    public void It_passes_people_who_only_wait_at_the_kerb_without_stopping(string vehicle, Waiting waiting)
    {
        foreach (var variant in Variant.Of(vehicle, 2))
        {
            double speed = variant.Speed(9, 14), kerb = (variant.Config.Width / 2) + variant.Between(0.95, 1.1);
            double x = speed * variant.Between(8, 10), growth = variant.Between(0.12, 0.2), heading = variant.Side * Math.PI / 2;
            var path = Roads.Straight(limit: speed).Select(point => point with { Left = kerb, Right = kerb });
            var journey = variant.Start([.. path], speed);
            journey.Traffic.AddRange(
                from id in Enumerable.Range(0, 2 + (variant.Seed % 3))
                let person = Car.Steady(id, x + (1.4 * id), -variant.Side * (kerb + 0.55), 0, heading)
                select person with { Length = 0.5, Width = 0.5, Type = ObstacleType.Pedestrian });
            journey.Kind = waiting == Waiting.Fixed ? ObstacleKind.Fixed : ObstacleKind.Moving;
            journey.Sensor = person =>
            {
                var (now, place) = (journey.Time, person.At(0));
                var (seenX, seenY) = (place.X + variant.Between(-0.03, 0.03), place.Y + variant.Between(-0.03, 0.03));
                var standing = person with { At = _ => (seenX, seenY, heading) };
                var crossing = person with { At = time => (seenX, seenY + (variant.Side * 1.4 * (time - now)), heading) };
                return waiting switch
                {
                    Waiting.Uncertain => [standing with { Deviation = ahead => (growth * ahead, growth * ahead) }],
                    Waiting.MightCross => [standing with { Probability = 0.97 }, crossing with { Probability = 0.03 }],
                    _ => [standing],
                };
            };

            while (journey.Rear < x + 8)
            {
                journey.Step();
                journey.Require(journey.Speed > speed / 3, $"it has slowed down from {speed:0.0} m/s");
            }

            journey.Require(
                journey.HardestBraking < 0.7 * variant.Config.ComfortBraking, $"it braked at {journey.HardestBraking:0.0} m/s²");
        }
    }
}
