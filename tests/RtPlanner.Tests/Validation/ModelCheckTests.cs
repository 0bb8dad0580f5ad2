namespace RtPlanner.Tests;

/// <summary>A finely integrated swerve under braking, and the same with one thing wrong.</summary>
public class ModelCheckTests
{
    private static readonly Dictionary<string, Func<VehicleState, double, VehicleState>> Fields = new()
    {
        ["time"] = (state, by) => state with { Time = state.Time + by },
        ["x"] = (state, by) => state with { X = state.X + by },
        ["y"] = (state, by) => state with { Y = state.Y + by },
        ["heading"] = (state, by) => state with { Heading = state.Heading + by },
        ["curvature"] = (state, by) => state with { Curvature = state.Curvature + by },
        ["speed"] = (state, by) => state with { Speed = state.Speed + by },
        ["acceleration"] = (state, by) => state with { Acceleration = state.Acceleration + by },
    };

    public static TheoryData<string> Names => [.. Fields.Keys];

    private static TestDrive Road => new(Roads.Straight(lanesLeft: 3), 0);

    private static VehicleState[] Swerve() => Judge.Drive(15, t => -2 * Math.Min(t, 1), t => 0.01 * Math.Sin(1.5 * t));

    [Fact]
    public void A_trajectory_of_the_model_passes() => Assert.Equal(Level.Nominal, Judge.LevelOf(Road, Swerve()));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_trajectory_must_start_at_the_ego_in(string field)
    {
        var states = Swerve();

        var verdict = Judge.OfCycles(Road, [(Fields[field](states[0], 1e-6), states)])[0];

        Assert.False(verdict.IsSound);
    }

    [Theory]
    [InlineData("time", 1e-6, 1e-4, LimitKinds.Speed)]
    [InlineData("x", 0.007, 0.012, LimitKinds.Steering)]
    [InlineData("y", 0.007, 0.012, LimitKinds.Steering)]
    [InlineData("heading", 0.0009, 0.0011, LimitKinds.Steering)]
    [InlineData("curvature", 0.001, 0.002, LimitKinds.Steering)]
    [InlineData("speed", 0.1, 0.17, LimitKinds.Speed)]
    public void A_state_must_follow_from_the_one_before_in(string field, double within, double beyond, LimitKinds kind)
    {
        LimitKinds Broken(double by) =>
            Judge.Of(Road, [.. Swerve().Select((state, k) => k == 20 ? Fields[field](state, by) : state)]).BrokenLimits;

        Assert.Equal((LimitKinds.None, kind, kind), (Broken(within), Broken(beyond), Broken(-beyond)));
    }

    [Theory]
    [InlineData(0.19, LimitKinds.None)]
    [InlineData(0.4, LimitKinds.Speed)]
    public void Only_a_speed_that_may_be_noise_ends_at_once(double speed, LimitKinds broken)
    {
        var states = Judge.States(_ => new VehicleState { X = speed * Judge.Step / 2 });
        states[0] = new VehicleState { Speed = speed };

        Assert.Equal(broken, Judge.Of(Road, states).BrokenLimits);
    }

    [Fact]
    public void Every_answer_of_the_planner_passes_whatever_the_start_and_the_output_step()
    {
        for (int seed = 0; seed < Checkout.Cases(300); seed++)
        {
            var random = new Random(seed);
            var config = Fleet.Config(Fleet.Names[seed % 4]) with { OutputStep = new[] { 0.05, 0.1, 0.2 }[seed % 3] };
            var drive = new TestDrive(Roads.Bends(2, 1, (30, 0), (60, random.Between(-0.03, 0.03)), (300, 0)), 0, config);
            drive.Cars.Add(Car.Steady(1, random.Between(10, 80), random.Between(-1, 3), random.Between(0, 5)));
            for (int cycle = 0; cycle < 4; cycle++)
            {
                double speed = (config.MaxSpeed * Math.Pow(random.NextDouble(), 4)) - 0.02;
                drive.Ego.Speed = cycle == 0 ? speed : drive.Ego.Speed + random.Between(-0.05, 0.2);
                drive.Ego.Acceleration = 1.2 * config.MaxBraking * Math.Pow(random.Between(-1, 0.8), 3);
                drive.Ego.Curvature = config.MaxCurvature * random.Between(-1, 1) / (1 + (speed * speed / 20));
                drive.Plan();

                var states = drive.Trajectory;
                var sweep = new BodySweep(states, config.Body, config.OutputStep, new BodyStep[states.Length]);
                Assert.True(ModelCheck.Run(sweep, drive.Ego, config) == LimitKinds.None, $"seed {seed}, cycle {cycle}");
                drive.Ego = states[1];
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_number_that_is_not_finite_is_harmful_in(string field)
    {
        var drive = Road;
        drive.Cars.Add(Car.Steady(1, 30, 8, 0));
        foreach (double value in new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity })
        {
            foreach (int index in new[] { 1, 25, 50 })
            {
                var states = Swerve();
                states[index] = Fields[field](states[index], value);

                var verdict = Judge.Of(drive, states);

                Assert.Equal((true, false, 0), (verdict.IsHarmful, verdict.IsSound, verdict.Clearance));
            }
        }
    }
}
