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
        var buffer = new VehicleState[planner.TrajectoryCapacity];
        for (int cycle = 0; ego.Time < World.Duration; cycle++)
        {
            var error = planner.Plan(world.SituationFor(ego), buffer, out var result);
            Assert.False(error.Failed, $"seed {seed}, cycle {cycle}: {error}");
            Assert.True(result.Count >= 2 && buffer[0].Equals(ego), $"seed {seed}, cycle {cycle}: it does not start at the ego");
            Outcomes.Add(result.Outcome);

            var answer = new Answer(world, buffer[..result.Count], result, station);
            var position = answer.Measured.Moments[0].Position;
            trace?.Invoke($"{ego.Time:0.0} s: station {position.Station:0.00}, offset {position.Offset:0.00}, "
                + $"{ego.Speed:0.00} m/s, {ego.Acceleration:0.00} m/s², {result.Level}, {result.Cause}: "
                + Encoding.ASCII.GetString(planner.Reason));
            foreach (var breach in answer.Breaches(previous))
            {
                trace?.Invoke($"    BROKEN {breach.Promise}: {breach.Detail}");
                Breaches.TryAdd(
                    breach.Promise, $"seed {seed} ({world.Vehicle}), {result.Level} at {ego.Time:0.0} s: {breach.Detail}");
            }

            // After a collision there is nothing left to promise.
            if (answer.Measured.Approaches.Any(approach => approach.TouchesAt <= buffer[1].Time))
            {
                break;
            }

            bool jumps = cycle + 1 == world.JumpCycle;
            previous = jumps || world.Surprises(ego.Time, buffer[1].Time) ? null : answer;
            (ego, station) = (Tracked(buffer[1], world.Noise, jumps ? random.Around(Jump) : 0, random), position.Station);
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
