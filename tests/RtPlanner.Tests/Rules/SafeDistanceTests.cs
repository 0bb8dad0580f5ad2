namespace RtPlanner.Tests;

/// <summary>The lead is always predicted to hold its speed, whatever it really does.</summary>
public class SafeDistanceTests
{
    public static TheoryData<string> Vehicles => [.. Fleet.Names];

    [Theory]
    [MemberData(nameof(Vehicles))]
    public void A_lead_that_brakes_as_hard_as_it_may_is_never_hit(string vehicle)
    {
        for (int seed = 0; seed < Checkout.Cases(6); seed++)
        {
            var random = new Random(seed);
            var config = Fleet.Config(vehicle) with
            {
                LeadBraking = seed % 2 == 0 ? 8 : random.Between(3, 10),
                FollowingTime = random.Between(0.1, 1),
            };
            double speed = random.Between(0.2, 0.9) * Math.Min(config.MaxSpeed, 38), leadSpeed = speed * random.Between(0.6, 1.05);
            double braking = Math.Min(config.MaxBraking, config.LeadBraking), brakesAt = random.Between(0, 6);
            double safe = (speed * speed / (2 * braking)) + speed - (leadSpeed * leadSpeed / (2 * config.LeadBraking));
            var lead = new Lead(new TestDrive(Roads.Straight(2000), speed, config) { DesiredSpeed = 1.1 * speed },
                Math.Max(safe, 0) + 4, leadSpeed);

            lead.Drive(brakesAt, 0);
            lead.Drive(speed / braking + 4, -config.LeadBraking);

            Assert.True(lead.LeastGap > 1.5, $"seed {seed}: {lead.LeastGap} m");
        }
    }

    [Theory]
    [InlineData(25, 24, 6)]
    [InlineData(25, 21, 14)]
    [InlineData(13, 11, 5)]
    public void After_a_cut_in_it_regains_the_distance_without_hard_braking(double speed, double leadSpeed, double gap)
    {
        var drive = new TestDrive(Roads.Straight(2000), speed) { DesiredSpeed = speed }.For(1);
        var lead = new Lead(drive, gap, leadSpeed);

        lead.Drive(9, 0);
        drive.AssertCalm();
        Assert.InRange(drive.Driven.Min(state => state.Acceleration), -3, -0.1);

        lead.Drive(7, -8);
        Assert.True(lead.LeastGap > 0.5, $"{lead.LeastGap} m");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(8)]
    public void It_comes_to_rest_at_about_the_following_distance(double braking)
    {
        var lead = new Lead(new TestDrive(Roads.Straight(2000), 14), 18, 14);

        lead.Drive(3, 0);
        lead.Drive(14, -braking);

        Assert.InRange(lead.Gap, 2, 4.5);
    }

    [Fact]
    public void A_plan_that_has_become_too_close_is_not_carried_over()
    {
        var drive = new TestDrive(Roads.Straight(2000), 25) { DesiredSpeed = 25 };
        var lead = new Lead(drive, 28, 25);

        lead.Drive(1, 0);
        lead.Drive(2, -8);

        Assert.DoesNotContain(drive.Results.Zip(drive.Driven), cycle => cycle.First.CarriedOver && cycle.Second.Acceleration > -4);
        Assert.True(drive.Ego.Acceleration < -4);
    }

    [Fact]
    public void A_follower_does_not_push_it_up_to_the_end_of_a_queue()
    {
        var drive = new TestDrive(Roads.Straight(), 10);
        for (double x = -20, speed = 10; drive.Ego.Time < 18; x += 0.1 * speed)
        {
            double room = Math.Max(drive.Ego.X - x - 5.5, 0);
            drive.Cars.Clear();
            drive.Cars.AddRange([Car.Steady(1, 70, 0, 0), Car.Steady(2, x - (speed * drive.Ego.Time), 0, speed)]);
            drive.For(0.1);
            speed = Math.Min(speed + 0.2, Math.Sqrt(16 + (drive.Ego.Speed * drive.Ego.Speed) + (8 * room)) - 4);
        }

        Assert.InRange(70 - 2.25 - Judge.Nose - drive.Ego.X, 2, 4.5);
        Assert.DoesNotContain(drive.Driven.Skip(1).Chunk(20), states => states.All(state => state.Speed is > 0.01 and < 0.25));
    }

    private sealed class Lead(TestDrive drive, double gap, double speed)
    {
        private readonly double _ahead = drive.Planner.Config.Length - drive.Planner.Config.RearOverhang + 2.25;
        private double _x = drive.Ego.X + gap, _speed = speed;

        public double Gap => _x - drive.Ego.X;

        public double LeastGap { get; private set; } = gap;

        public void Drive(double seconds, double acceleration)
        {
            for (double end = drive.Ego.Time + seconds; drive.Ego.Time < end;)
            {
                var (x, now, held) = (_x + _ahead, drive.Ego.Time, _speed);
                drive.Cars.Clear();
                drive.Cars.Add(new Car(1, t => (x + (held * (t - now)), 0, 0)));
                drive.For(0.1);
                double braked = acceleration < 0 ? Math.Min(0.1, -_speed / acceleration) : 0.1;
                (_x, _speed) = (_x + (braked * (_speed + (acceleration * braked / 2))), Math.Max(_speed + (0.1 * acceleration), 0));
                LeastGap = Math.Min(LeastGap, Gap);
            }
        }
    }
}
