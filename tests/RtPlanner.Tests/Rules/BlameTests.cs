namespace RtPlanner.Tests;

/// <summary>What comes from behind is no follower if the ego moves into its way. The others never react.</summary>
public class BlameTests
{
    /// <summary>How far over the marking a body may be and still count as wholly in one lane. Metres.</summary>
    private const double MarkingTolerance = 0.1;

    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void At_the_end_of_a_ramp_it_merges_or_waits_wholly_on_the_ramp_for_traffic_with_priority(string vehicle) =>
        JoinDenseTraffic(vehicle, ObstacleMarks.Priority);

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void At_the_end_of_a_ramp_it_merges_or_waits_wholly_on_the_ramp_for_unmarked_traffic(string vehicle) =>
        JoinDenseTraffic(vehicle, ObstacleMarks.None);

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void It_does_not_pull_out_into_a_car_that_overtakes_it(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 8))
        {
            double speed = variant.Speed(6, 11), faster = variant.Between(3.5, 9), change = variant.Between(2.2, 3);
            var journey = variant.Start(Roads.Straight(lanesLeft: 1, limit: speed + 0.2), speed);

            // The overtaker is out of the lane before it could reach an ego that keeps the lane and slows down.
            double start = journey.Rear - (faster * change) - variant.Between(7, 24);
            double parked = journey.Front + variant.ComfortableStop(speed) + variant.Between(10, 28);
            double Share(double time) => (1 - Math.Cos(Math.PI * Math.Clamp(time / change, 0, 1))) / 2;
            journey.Traffic.Add(Car.Steady(1, parked, 0, 0) with { Type = ObstacleType.Parked });
            var overtaker = new Car(2, time => (start + ((speed + faster) * time), variant.Side * Roads.Lane * Share(time), 0));
            journey.Traffic.Add(overtaker with { Type = ObstacleType.Vehicle });

            journey.For(14);

            journey.RequireGap(0);
        }
    }

    private static void JoinDenseTraffic(string vehicle, ObstacleMarks marks)
    {
        foreach (var variant in Variant.Of(vehicle, 2))
        {
            double flow = variant.Speed(19, 27), speed = flow * variant.Between(0.6, 0.8), taper = variant.Between(20, 40);
            double end = variant.ComfortableStop(speed) + (speed * variant.Between(5, 8));
            var lane = new PathPoint { Left = Roads.Lane / 2, Right = Roads.Lane / 2, SpeedLimit = 1.3 * flow };
            var ramp = lane with { Right = 1.5 * Roads.Lane };
            var journey = variant.Start([.. Roads.Straight().Select(p => p with { Y = -Roads.Lane })], speed, -Roads.Lane);

            // The path moves over from the ramp to the lane that goes on.
            journey.Drive.Path = Journey.Mirrored(
                [ramp with { X = -200 }, ramp with { X = end }, lane with { X = end + taper }, lane with { X = 2000 }],
                variant.Side);
            journey.Drive.DesiredSpeed = 0;
            double spacing = 10 + (flow * variant.Between(1.1, 2.4)), first = 170 + variant.Between(0, spacing);
            journey.Traffic.AddRange(Enumerable.Range(0, 45).Select(id => Car.Steady(id, first - (id * spacing), 0, flow) with
            {
                Length = id % 4 == 0 ? 14 : 4.6,
                Width = id % 4 == 0 ? 2.5 : 1.85,
                Type = ObstacleType.Vehicle,
                Marks = marks,
            }));
            journey.Sensor = car => Math.Abs(car.At(journey.Time).X - journey.Front) < 8 * flow ? [car] : [];
            double[] Depths() => [.. journey.Body.Select(corner => (variant.Side * corner.Y) + (Roads.Lane / 2))];
            bool IsOnRamp() => Depths().Max() < MarkingTolerance;
            bool HasMerged() => Depths().Min() > -MarkingTolerance;

            journey.For(28, () => journey.Require(!journey.IsAtRest || IsOnRamp(), "it stands in the live lane"));

            journey.RequireGap(0);
            journey.Require(IsOnRamp() || HasMerged(), "it is astride the marking");
        }
    }
}
