namespace RtPlanner.Tests;

public class PlannerPropertyTests
{
    [Fact]
    public void A_plan_resampled_at_one_millisecond_touches_nothing_and_can_be_driven()
    {
        int plans = 0, cases = Checkout.Cases(120);
        for (int seed = 0; seed < cases; seed++)
        {
            var drive = RandomSituations.Ordinary(seed).Vouched().For(0.3);
            drive.AssertDrivable(drive.Trajectory);
            if (drive.Results[^1].Level > Level.NoComfort)
            {
                continue;
            }

            plans++;
            double least = LeastDistance(drive);
            Assert.True(least > 0 && least >= Math.Min(drive.Results[^1].Clearance, 3) - 1e-3,
                $"seed {seed}: {least} m, but {drive.Results[^1].Clearance} m reported");
            Assert.All(drive.Trajectory.SelectMany(drive.BodyAt), corner =>
                Assert.True(Roads.Against(drive.Path, corner.X, corner.Y).Offset is var r
                    && r > -drive.Path[0].Right - 0.02 && r < drive.Path[0].Left + 0.02, $"seed {seed}"));
        }

        Assert.True(plans > 0.8 * cases, $"only {plans} of {cases} have a plan");
    }

    [Fact]
    public void Any_valid_input_gets_a_finite_trajectory_within_the_work_limit()
    {
        for (int seed = 0; seed < Checkout.Cases(250); seed++)
        {
            var drive = RandomSituations.Wild(seed);
            for (int cycle = 0; cycle < 3; cycle++)
            {
                var thrown = Record.Exception(() => drive.Plan());
                Assert.True(thrown is null, $"seed {seed}: {thrown}");
                Assert.True(drive.Results[^1].Work <= drive.Planner.Config.WorkLimit,
                    $"seed {seed}: {drive.Results[^1].Work} units");
                Assert.All(drive.Trajectory, state =>
                    Assert.True(double.IsFinite(state.X + state.Y + state.Heading + state.Curvature + state.Acceleration)
                        && state.Speed >= 0, $"seed {seed}"));
                drive.Ego = drive.Trajectory[1] with
                {
                    Speed = Math.Min(drive.Trajectory[1].Speed, 150),
                    Acceleration = Math.Clamp(drive.Trajectory[1].Acceleration, -100, 100),
                };
            }
        }
    }

    [Fact]
    public void The_plan_does_not_depend_on_where_or_when_the_world_starts()
    {
        const double east = 5e6, north = -7e5, epoch = 1.8e9, turn = 2.5;
        (double X, double Y) Move(double x, double y) =>
            (east + (x * Math.Cos(turn)) - (y * Math.Sin(turn)), north + (x * Math.Sin(turn)) + (y * Math.Cos(turn)));
        for (int seed = 0; seed < Checkout.Cases(30); seed++)
        {
            var (here, there) = (RandomSituations.Ordinary(seed), RandomSituations.Ordinary(seed));
            there.Path = [.. here.Path.Select(p => p with { X = Move(p.X, p.Y).X, Y = Move(p.X, p.Y).Y })];
            there.Ego = here.Ego with
            {
                Time = epoch,
                X = Move(0, here.Ego.Y).X,
                Y = Move(0, here.Ego.Y).Y,
                Heading = here.Ego.Heading + turn,
            };
            there.Cars.Clear();
            there.Cars.AddRange(here.Cars.Select(car => car with
            {
                At = t => car.At(t - epoch) is var (x, y, heading) ? (Move(x, y).X, Move(x, y).Y, heading + turn) : default,
            }));

            Assert.True(here.Plan().Level == there.Plan().Level, $"seed {seed}");
            var (x, y) = Move(here.Trajectory[^1].X, here.Trajectory[^1].Y);
            Assert.True(double.Hypot(x - there.Trajectory[^1].X, y - there.Trajectory[^1].Y) < 0.05, $"seed {seed}");
        }
    }

    [Fact]
    public void A_deadline_at_any_unit_leaves_a_drivable_trajectory_and_little_more_work()
    {
        var outcomes = new HashSet<Outcome>();
        for (int seed = 0; seed < Checkout.Cases(150); seed++)
        {
            var drive = RandomSituations.Ordinary(seed).For(seed % 2 * 0.1);
            var trajectory = new VehicleState[drive.Planner.TrajectoryCapacity];

            drive.Planner.Plan(
                drive.Situation, trajectory, replay: new ClockMarks(0, new Random(seed).Next(1, 40_000)), out var result);

            drive.AssertDrivable(trajectory[..result.Count]);
            Assert.True(result.StruckAt == 0 || result.Work < result.StruckAt + 25_000,
                $"seed {seed}: {result.Work} units, struck at {result.StruckAt}");
            outcomes.Add(result.Outcome);
        }

        Assert.Superset(new HashSet<Outcome> { Outcome.Optimal, Outcome.Feasible, Outcome.Emergency }, outcomes);
    }

    [Fact]
    public void A_planner_that_is_reset_plans_as_a_new_one()
    {
        for (int seed = 0; seed < Checkout.Cases(20); seed++)
        {
            var drive = RandomSituations.Ordinary(seed);
            var start = drive.Ego;
            VehicleState[] first = [.. drive.For(1).Driven];
            drive.Planner.Reset();
            drive.Ego = start;

            Assert.True(first.SequenceEqual(drive.For(1).Driven.Skip(first.Length)), $"seed {seed}");
            Assert.Equal(drive.Results[..first.Length], drive.Results[first.Length..]);
        }
    }

    private static double LeastDistance(TestDrive drive)
    {
        double least = double.MaxValue;
        foreach (var (a, b) in drive.Trajectory.Zip(drive.Trajectory.Skip(1)))
        {
            // No two things here close at more than 50 m/s, so one that is 8 m away cannot matter within the step.
            foreach (var car in drive.Cars.Where(
                car => Car.Distance(drive.BodyAt(a), car.CornersAt(a.Time)) < Math.Min(least, 3) + 5))
            {
                for (double share = 0; share < 1; share += 0.01)
                {
                    var state = new VehicleState
                    {
                        X = double.Lerp(a.X, b.X, share),
                        Y = double.Lerp(a.Y, b.Y, share),
                        Heading = double.Lerp(a.Heading, b.Heading, share),
                    };
                    least = Math.Min(least, Car.Distance(drive.BodyAt(state), car.CornersAt(double.Lerp(a.Time, b.Time, share))));
                }
            }
        }

        return least;
    }
}
