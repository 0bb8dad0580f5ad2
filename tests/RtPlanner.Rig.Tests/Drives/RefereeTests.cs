using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

/// <summary>
/// The loop and the verdicts, with a stand-in planner that heeds nothing, so that each outcome is known in closed form.
/// </summary>
public class RefereeTests
{
    [Fact]
    public void A_collision_ends_the_drive_at_the_first_step_that_touches()
    {
        var summary = Blind(Setup(Lane(1, 0, 200), Parked(5, 50, 0), Ego(10, 0, 10, Until(80))));
        Assert.Equal((Verdicts.Collision, "with obstacle 5 at step 36", 0),
            (summary.Verdict, summary.Detail, summary.LeastClearance));
    }

    [Fact]
    public void Leaving_the_lanelets_is_off_road()
    {
        var summary = Blind(Setup(Lane(1, 0, 40), Ego(10, 0, 10, Until(40))));
        Assert.Equal((Verdicts.OffRoad, "at step 28"), (summary.Verdict, summary.Detail));
    }

    [Fact]
    public void A_goal_with_a_place_ends_the_drive_and_a_time_alone_is_driven_to_its_end()
    {
        var placed = Blind(Setup(Lane(1, 0, 200), Parked(5, 20, 3), Ego(10, 0, 10, In(Rectangle(3, 3, 31, 0)))));
        Assert.Equal((Verdicts.Solved, 2, 10), (placed.Verdict, placed.Duration, placed.MeanSpeed));
        Assert.Equal(2 - (Car.Width / 2), placed.LeastClearance!.Value, 1e-9);
        Assert.Equal(3, Blind(Setup(Lane(1, 0, 200), Ego(10, 0, 10, Range("time", 0, 30)))).Duration, 1e-9);
    }

    [Fact]
    public void A_goal_is_missed_unless_every_condition_holds_at_once() =>
        Assert.Equal(Verdicts.GoalMissed,
            Blind(Setup(Lane(1, 0, 200), Ego(10, 0, 10, InLane(1, 20) + Range("velocity", 0, 5)))).Verdict);

    [Theory]
    [InlineData(30, 1)]
    [InlineData(15, 0)]
    public void Breaches_of_speed_limits_and_red_lights_are_counted(int redSteps, int breaches)
    {
        var summary = Blind(Setup(
            Lane(1, 0, 30, more: Next(2) + "<trafficLightRef ref=\"8\"/>"), Lane(2, 30, 200, more: "<speedLimit>7</speedLimit>"),
            Light(8, "all", 0, ("red", redSteps), ("green", 100)), Ego(10, 0, 10, Until(40))));
        Assert.Equal((1, 3, breaches), (summary.SpeedLimitBreaches, summary.MostOverSpeedLimit, summary.RedLightBreaches));
    }

    [Theory]
    [InlineData(0.04, 50)]
    [InlineData(0.2, 10)]
    [InlineData(0.25, 8)]
    public void The_planner_runs_at_ten_hertz_whatever_the_step_and_sees_a_smooth_acceleration(double step, int steps)
    {
        var link = new BlindLink(jerk: 1);
        var scenario = Read(Document(step, Lane(1, 0, 200), Ego(10, 0, 10, Until(steps))));
        var setup = new DriveSetup("test", scenario, PlannerConfig.Default) { OpenLink = () => link };
        var (states, summary) = Drive.Run(setup);
        Assert.Equal(Enumerable.Range(0, 20).Select(i => i / 10.0), link.Egos.Select(ego => Math.Round(ego.Time, 9)));
        Assert.All(link.Egos, ego => Assert.Equal(ego.Time, ego.Acceleration, 0.06));
        Assert.Equal(12, states[^1].Speed, 0.05);
        Assert.Equal(1, summary.Comfort.Jerk, 0.1);
    }

    private static DriveSummary Blind(DriveSetup setup)
    {
        setup.OpenLink = () => new BlindLink(jerk: 0);
        return Drive.Run(setup).Summary;
    }

    /// <summary>Plans straight along x with a constant jerk.</summary>
    private sealed class BlindLink(double jerk) : IPlannerLink
    {
        public List<VehicleState> Egos { get; } = [];

        public Answer Plan(Request request)
        {
            var ego = request.Ego;
            Egos.Add(ego);
            var states = Enumerable.Range(0, 100).Select(i => i / 100.0).Select(t => ego with
            {
                Time = ego.Time + t,
                X = ego.X + (t * (ego.Speed + (t * ((ego.Acceleration / 2) + (t * jerk / 6))))),
                Speed = ego.Speed + (t * (ego.Acceleration + (t * jerk / 2))),
                Acceleration = ego.Acceleration + (t * jerk),
            });
            return new Answer(default, [.. states], 1);
        }

        public void Dispose()
        {
        }
    }
}
