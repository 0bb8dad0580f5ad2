using System.Text;

namespace RtPlanner.Tests.Promises;

/// <summary>One seeded drive, in which the ego follows each trajectory for one step and every answer is checked.</summary>
internal sealed class ClosedLoop
{
    /// <summary>The greatest tracking error in one cycle, at a noise of 1. Metres; radians; m/s.</summary>
    private const double PositionError = 0.015, HeadingError = 0.001, SpeedError = 0.02;

    /// <summary>The greatest sideways jump of the localisation. Metres.</summary>
    private const double Jump = 0.4;

    public ClosedLoop(int seed, Action<string>? trace = null)
    {
        var (world, random) = (RandomWorld.Of(seed), new Random(~seed));
        Assert.False(Planner.MemorySize(world.Config, out long size).Failed);
        Assert.False(Planner.Create(world.Config, Workspace.Allocate(size), out var planner).Failed);
        var (ego, station, previous) = (world.Start, world.StartStation, (Answer?)null);
        var (buffer, history) = (new VehicleState[planner.TrajectoryCapacity], new History());
        for (int cycle = 0; ego.Time < World.Duration; cycle++)
        {
            var sensed = world.Sensed(random);
            var error = planner.Plan(sensed.SituationFor(ego), buffer, out var result);
            Assert.False(error.Failed, $"seed {seed}, cycle {cycle}: {error}");
            Assert.True(result.Count >= 2 && buffer[0].Equals(ego), $"seed {seed}, cycle {cycle}: it does not start at the ego");
            Outcomes.Add(result.Outcome);

            var answer = new Answer(sensed, buffer[..result.Count], result, station);
            var start = answer.Measured.Start;
            history.Add(answer);
            trace?.Invoke($"{ego.Time:0.0} s: station {start.Position.Station:0.00}, offset {start.Position.Offset:0.00}, "
                + $"{ego.Speed:0.00} m/s, {ego.Acceleration:0.00} m/s², {result.Level} ({result.GivenUp}), {result.Cause}: "
                + Encoding.ASCII.GetString(planner.Reason));
            foreach (var breach in answer.Breaches(previous).Concat(history.Breaches()))
            {
                trace?.Invoke($"    BROKEN {breach.Promise}: {breach.Detail}");
                Breaches.TryAdd(
                    breach.Promise,
                    $"seed {seed} ({world.Vehicle}), {result.Level} ({result.GivenUp}) at {ego.Time:0.0} s: {breach.Detail}");
            }

            // After a collision there is nothing left to promise.
            if (answer.Measured.Approaches.Any(approach => approach.TouchesAt <= buffer[1].Time))
            {
                break;
            }

            bool jumps = cycle + 1 == world.JumpCycle;
            previous = answer;
            if (jumps || world.SensorNoise > 0 || world.Surprises(ego.Time, buffer[1].Time))
            {
                previous = null;
                history.ForgetSafePlans();
            }

            var served = world.LinesAt(ego.Time).Where(line => Measurement.Serves(start, line)).Select(line => line.Id);
            world = world with { ServedSigns = [.. world.ServedSigns.Union(served)] };
            (ego, station) = (Tracked(buffer[1], world.Noise, jumps ? random.Around(Jump) : 0, random), start.Position.Station);
        }

        Distance = station - world.StartStation;
    }

    /// <summary>The first breach of each promise.</summary>
    public Dictionary<string, string> Breaches { get; } = [];

    public List<Outcome> Outcomes { get; } = [];

    public double Distance { get; }

    /// <summary>The error fades out below walking pace, so that a vehicle at rest stays there.</summary>
    private static VehicleState Tracked(VehicleState planned, double noise, double jump, Random random)
    {
        double scale = noise * Math.Min(1, planned.Speed / 2);
        var pose = Pose.Of(planned).Moved(scale * random.Around(PositionError), jump + (scale * random.Around(PositionError)));
        return planned with
        {
            X = pose.X,
            Y = pose.Y,
            Heading = pose.Heading + (scale * random.Around(HeadingError)),
            Speed = planned.Speed + (scale * random.Around(SpeedError)),
        };
    }
}
