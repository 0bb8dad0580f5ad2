namespace RtPlanner.Tests;

/// <summary>Where both sides of a pass are equally good, noise does not choose anew in every cycle.</summary>
public class SteadySideTests
{
    private const double Noise = 0.15;

    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void The_side_on_which_it_plans_to_pass_changes_at_most_twice_under_noise(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 6))
        {
            bool isParked = variant.Seed % 3 > 0;
            double speed = variant.Speed(7, 24), other = isParked ? 0 : speed * variant.Between(0.2, 0.45);
            var path = Roads.Straight(2000, lanesLeft: 1, limit: speed).Select(point => point with { Right = point.Left });
            var journey = variant.Start([.. path], speed);
            var car = Car.Steady(1, journey.Front + ((speed - other) * variant.Between(8, 10)), 0, other);
            journey.Traffic.Add(car with { Type = isParked ? ObstacleType.Parked : ObstacleType.Vehicle });
            double Error() => variant.Between(-Noise, Noise);
            journey.Sensor = seen => [journey.Extrapolated(seen, seen.At(journey.Time).X + Error(), Error(), other)];

            var (side, changes) = (0, 0);
            while (journey.Time < 25 && journey.Rear < car.At(journey.Time).X)
            {
                journey.Step();
                double widest = journey.Trajectory.MaxBy(state => Math.Abs(state.Y)).Y;
                int planned = Math.Abs(widest) > 1 ? Math.Sign(widest) : side;
                (side, changes) = (planned, changes + (planned * side < 0 ? 1 : 0));
            }

            journey.Require(changes <= 2, $"the side has changed {changes} times");
            journey.RequireGap(0);
        }
    }
}
