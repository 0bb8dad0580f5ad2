namespace RtPlanner.Tests;

public class ContactCheckTests
{
    [Theory]
    [InlineData(0.101, false, false)]
    [InlineData(0.099, true, false)]
    [InlineData(0.003, true, false)]
    [InlineData(-0.001, false, true)]
    public void A_parked_car_is_passed_with_its_clearance_or_too_closely_or_is_touched(double gap, bool isTooClose, bool touches)
    {
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Cars.Add(Car.Steady(4, 30, Judge.HalfWidth + gap + 0.9, 0));

        var (verdict, _, level) = Judge.Fully(drive, Judge.Cruise(10));

        Assert.Equal((isTooClose, touches), (verdict.NearMiss.IsTooClose, verdict.Contact.Touches));
        Assert.Equal(isTooClose || touches, level == Level.Braking);
        Assert.Equal(Math.Max(gap, 0), verdict.Clearance, 1e-6);
    }

    [Theory]
    [InlineData(0.103, false)]
    [InlineData(0.097, true)]
    public void The_clearance_from_corner_to_corner_is_a_distance_and_not_a_square(double gap, bool isTooClose)
    {
        // The car draws near diagonally to the left front corner of an ego at rest, and leaves again.
        var drive = new TestDrive(Roads.Straight(), 0);
        double Apart(double t) => (gap / Math.Sqrt(2)) + Math.Abs(t - 2);
        drive.Cars.Add(new Car(4, t => (Judge.Nose + 2.25 + Apart(t), Judge.HalfWidth + 0.9 + Apart(t), 0)));

        Assert.Equal(isTooClose, Judge.Of(drive, Judge.Cruise(0)).NearMiss.IsTooClose);
    }

    [Theory]
    [InlineData(0.009, false)]
    [InlineData(0.011, true)]
    public void A_start_inside_the_clearance_must_keep_half_of_its_gap(double closing, bool isTooClose)
    {
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Cars.Add(new Car(4, t => (1 + (10 * t), Judge.HalfWidth + 0.9 + 0.08 - (closing * Math.Min(t, 4)), 0)));

        Assert.Equal(isTooClose, Judge.Of(drive, Judge.Cruise(10)).NearMiss.IsTooClose);
    }

    [Theory]
    [InlineData(0.1, 0.041, false)]
    [InlineData(0.1, 0.039, true)]
    [InlineData(-0.1, 0.039, false)]
    [InlineData(2, 0.039, false)]
    public void Half_of_the_gap_is_given_up_once_and_not_in_every_cycle(double later, double secondGap, bool isTooClose)
    {
        // The first cycle starts at a gap of 8 cm. The second starts at 5 cm, and the car then closes in.
        var drive = new TestDrive(Roads.Straight(), 0);
        IEnumerable<(VehicleState, VehicleState[])> Cycles()
        {
            foreach (var (start, from, to) in new[] { (0, 0.08, 0.05), (later, 0.05, secondGap) })
            {
                double Aside(double t) => Judge.HalfWidth + 0.9 + double.Lerp(from, to, Math.Min(t - start, 1));
                drive.Cars.Clear();
                drive.Cars.Add(new Car(4, t => (1, Aside(t), 0)));
                VehicleState[] states = [.. Judge.Cruise(0).Select(state => state with { Time = state.Time + start })];
                yield return (states[0], states);
            }
        }

        Assert.Equal([false, isTooClose], Judge.OfCycles(drive, Cycles()).Select(verdict => verdict.NearMiss.IsTooClose));
    }

    [Fact]
    public void Finds_a_crossing_that_lies_wholly_between_two_states()
    {
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Cars.Add(new Car(1, t => (2, 80 * (t - 0.25), Math.PI / 2)) { Length = 1, Width = 1 });

        var contact = Judge.Of(drive, Judge.Cruise(0)).Contact;

        Assert.Equal(0, contact.Obstacle);
        Assert.Equal(0.25 - ((Judge.HalfWidth + 0.5) / 80), contact.Time, 0.002);
        Assert.Equal(80, contact.ClosingSpeed, 1e-6);
    }

    [Theory]
    [InlineData(2.6, false)]
    [InlineData(2.65, true)]
    public void A_polygon_is_touched_only_while_it_is_occupied(double until, bool touches)
    {
        // The front gets to x = 30 at 2.632 s.
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Areas.Add((9, 1, until, [new(30, -3), new(40, -3), new(40, 3), new(30, 3)]));

        Assert.Equal(touches, Judge.Of(drive, Judge.Cruise(10)).Contact.Touches);
    }

    [Fact]
    public void A_polygon_that_appears_all_round_the_body_is_touched()
    {
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Areas.Add((9, 1.04, 1.04, [new(-30, -30), new(40, -30), new(40, 30), new(-30, 30)]));

        Assert.Equal(1.04, Judge.Of(drive, Judge.Cruise(10)).Contact.Time, 1e-9);
    }

    [Theory]
    [InlineData(0, ObstacleMarks.None, Level.Nominal)]
    [InlineData(0, ObstacleMarks.Vouched, Level.NoFollowers)]
    [InlineData(3.5, ObstacleMarks.None, Level.Braking)]
    public void A_car_that_hits_from_behind_is_a_follower_unless_the_ego_has_cut_in(double lane, ObstacleMarks marks, Level level)
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 0);
        drive.Cars.Add(Car.Steady(4, -20, lane, 15) with { Marks = marks });

        // One period of a sine in the curvature, over a distance d, moves the ego aside by its amplitude times d²/2π.
        var change = Judge.Drive(10, _ => 0, t => t < 3 ? lane * Math.Tau / 900 * Math.Sin(Math.Tau * t / 3) : 0);

        var (verdict, _, found) = Judge.Fully(drive, change);

        Assert.Equal(LimitKinds.None, verdict.BrokenLimits);
        Assert.Equal((level, 0), (found, verdict.Threat.Obstacle));
    }

    [Theory]
    [InlineData(0.049, Level.Nominal)]
    [InlineData(0.051, Level.Braking)]
    public void An_unlikely_future_is_named_but_does_not_count_against_the_level(double probability, Level level)
    {
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Cars.Add(Car.Steady(1, 30, 9, 0) with { Probability = 1 - probability });
        drive.Cars.Add(Car.Steady(1, 30, 0, 0) with { Probability = probability });

        var (verdict, _, found) = Judge.Fully(drive, Judge.Cruise(10));

        Assert.Equal((level, 1, 0), (found, verdict.Threat.Obstacle, verdict.Clearance));
    }

    [Theory]
    [InlineData(0.38, false)]
    [InlineData(0.40, true)]
    public void The_uncertainty_margin_is_the_quantile_of_the_deviation_towards_the_body(double deviation, bool enters)
    {
        // The gap is 0.5 m, and the quantile of 0.9 is 1.2816. The large deviation along the road does not count.
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Cars.Add(Car.Steady(4, 30, Judge.HalfWidth + 0.5 + 0.9, 0) with { Deviation = _ => (5, deviation) });

        Assert.Equal(enters, Judge.Of(drive, Judge.Cruise(10)).EntersUncertainty);
    }

    [Fact]
    public void A_check_that_the_work_limit_cuts_short_vouches_for_nothing()
    {
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Cars.Add(Car.Steady(4, 30, 3, 0));

        var verdict = Judge.Of(drive, Judge.Cruise(10), ceiling: 100);

        Assert.Equal((true, false, 0), (verdict.IsIncomplete, verdict.IsSound, verdict.Clearance));
    }

    [Fact]
    public void Agrees_with_fine_sampling_of_edge_distances()
    {
        int collisions = 0, cases = Checkout.Cases(300);
        var drive = new TestDrive(Roads.Straight(), 0, PlannerConfig.Default with { Clearance = 0.5 });
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new Random(seed);
            var (x, y, vx, vy) = (random.Between(-8, 12), random.Between(-8, 8), random.Between(-15, 15), random.Between(-15, 15));
            var (heading, turning, speed, bend) =
                (random.Between(-4, 4), random.Between(-1, 1), random.Between(0, 15), random.Between(0.001, 0.04));
            var car = new Car(1, t => (x + (vx * t), y + (vy * t), heading + (turning * t))) { Length = random.Between(0.3, 10) };
            drive.Cars.Clear();
            drive.Cars.Add(car);
            VehicleState At(double t) => new()
            {
                X = Math.Sin(speed * bend * t) / bend,
                Y = (1 - Math.Cos(speed * bend * t)) / bend,
                Heading = speed * bend * t,
                Curvature = bend,
                Speed = speed,
            };

            var verdict = Judge.Of(drive, Judge.States(At, 6));

            double[] gaps =
                [.. Enumerable.Range(0, 501).Select(k => Car.Distance(drive.BodyAt(At(0.001 * k)), car.CornersAt(0.001 * k)))];
            double least = gaps.Min();
            Assert.True(Math.Min(verdict.Clearance, 3) <= least + 1e-4, $"seed {seed}: {least} m against {verdict.Clearance} m");
            Assert.True(least > 0.5 || gaps[0] < 0.5 || verdict.Clearance > least - 0.03, $"seed {seed}: the bound is loose");
            Assert.True(!verdict.Threat.Touches || least < 0.03, $"seed {seed}: no contact at {least} m");
            collisions += verdict.Threat.Touches ? 1 : 0;
        }

        Assert.InRange(collisions, cases / 10, cases * 9 / 10);
    }
}
