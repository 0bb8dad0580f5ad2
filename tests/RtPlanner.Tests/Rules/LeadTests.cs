namespace RtPlanner.Tests;

/// <summary>The vehicle ahead, in the situations of UN Regulation 157.</summary>
public class LeadTests
{
    private const double Kmh = 1 / 3.6, Gravity = 9.81, HalfLength = 2.25;

    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    /// <summary>The speeds and the time gaps are the regulation's table.</summary>
    [Theory]
    [InlineData(7.2, 1.0)]
    [InlineData(10, 1.1)]
    [InlineData(20, 1.2)]
    [InlineData(30, 1.3)]
    [InlineData(40, 1.4)]
    [InlineData(50, 1.5)]
    [InlineData(60, 1.6)]
    public void By_default_it_keeps_the_following_distance_of_the_regulation_whatever_the_set_speed(double kmh, double timeGap)
    {
        double speed = kmh * Kmh;
        foreach (double setSpeed in new[] { 1.1 * speed, 70 * Kmh, 150 * Kmh })
        {
            var (journey, start) = Follow(speed, setSpeed);
            journey.Traffic.Add(Car.Steady(1, start + HalfLength, 0, speed) with { Type = ObstacleType.Vehicle });
            double Gap() => start + (speed * journey.Time) - journey.Front;

            journey.For(30, () => journey.Require(Gap() >= timeGap * speed, $"it follows at {Gap():0.0} m"));

            journey.Require(Gap() < (3 * speed) + 8, $"it has dropped back to {Gap():0.0} m");
        }
    }

    /// <summary>The lead is predicted to hold whatever speed it has.</summary>
    [Theory]
    [InlineData(15)]
    [InlineData(45)]
    [InlineData(70)]
    [InlineData(100)]
    [InlineData(125)]
    [InlineData(140)]
    public void By_default_it_does_not_hit_a_lead_that_brakes_at_1_g(double kmh)
    {
        const double BrakesAt = 20.03;
        double speed = kmh * Kmh;
        var (journey, start) = Follow(speed, setSpeed: 170 * Kmh);
        double Braked(double time) => Math.Clamp(time - BrakesAt, 0, speed / Gravity);
        double Driven(double time) =>
            (speed * (Math.Min(time, BrakesAt) + Braked(time))) - (Gravity * Math.Pow(Braked(time), 2) / 2);
        journey.Traffic.Add(new Car(1, time => (start + HalfLength + Driven(time), 0, 0)) { Type = ObstacleType.Vehicle });
        journey.Sensor = car => [journey.Extrapolated(car, car.At(journey.Time).X, 0, speed - (Gravity * Braked(journey.Time)))];

        journey.For(BrakesAt + 10);

        journey.RequireGap(0);
    }

    /// <summary>The other's flank reaches the ego's line about when an ego that did not brake would draw level.</summary>
    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_cut_in_that_full_braking_avoids_is_neither_hit_nor_slipped_past(string vehicle)
    {
        foreach (var variant in Variant.Of(vehicle, 12))
        {
            double speed = variant.Speed(11, 36), other = speed * variant.Between(0.25, 0.7), closing = speed - other;
            var journey = variant.Start(Roads.Straight(2000, lanesLeft: variant.Seed / 2 % 2, limit: speed), speed);
            double gap = variant.HardStop(closing) + (0.1 * closing) + variant.Between(1, 4), rear = journey.Front + gap;
            double between = Roads.Lane - ((variant.Config.Width + 1.8) / 2);
            double drift = between / ((gap + variant.Between(-0.3 * gap, variant.Config.Length)) / closing);
            double Offset(double time) => variant.Side * Math.Max(0, Roads.Lane - (drift * time));
            journey.Traffic.Add(new Car(1, time => (rear + HalfLength + (other * time), Offset(time), 0))
            {
                Type = ObstacleType.Vehicle,
            });

            journey.Until(() => journey.Speed <= other || journey.Front > rear + (other * journey.Time), 10);

            journey.RequireGap(0);
            bool hasChangedLanes = Math.Abs(journey.Offset) > Roads.Lane / 2;
            journey.Require(
                journey.Front < rear + (other * journey.Time) || hasChangedLanes, "it slips past the car that cuts in");
        }
    }

    /// <summary>The default car, and where the rear of a lead starts that is well ahead of it.</summary>
    private static (Journey Journey, double Start) Follow(double speed, double setSpeed)
    {
        var journey = new Journey($"set to {setSpeed / Kmh:0} km/h", Roads.Straight(3000), speed, PlannerConfig.Default);
        journey.Drive.DesiredSpeed = setSpeed;
        return (journey, journey.Front + (2.4 * speed) + 4);
    }
}
