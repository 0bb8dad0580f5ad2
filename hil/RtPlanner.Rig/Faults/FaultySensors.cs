using System.Runtime.InteropServices;

namespace RtPlanner.Rig;

/// <summary>Noisy sensors, and behind them the estimator that a vehicle would have. The noise is drawn anew for every measurement.</summary>
internal sealed class FaultySensors(FaultSettings faults, Random random) : ISensors
{
    /// <summary>With 0.1 m of noise in position come 5 mrad in heading and 0.05 m/s in speed. Per metre of noise.</summary>
    private const double HeadingNoise = 0.05, SpeedNoise = 0.5;

    private readonly StateEstimator _estimator = new();

    public VehicleState Measure(VehicleState truth) => faults.Noise == 0 ? truth : _estimator.Update(truth with
    {
        X = truth.X + Noise(),
        Y = truth.Y + Noise(),
        Heading = truth.Heading + (HeadingNoise * Noise()),
        Speed = truth.Speed == 0 ? 0 : truth.Speed + (SpeedNoise * Noise()),
    });

    /// <summary>An obstacle is misplaced, or missed, with all its futures together.</summary>
    public void Perceive(Request request)
    {
        var errors = request.Obstacles.Select(obstacle => obstacle.Id).Distinct()
            .ToDictionary(id => id, _ => (Missed: random.NextDouble() < faults.Flicker, X: Noise(), Y: Noise()));
        request.Obstacles.RemoveAll(obstacle => errors[obstacle.Id].Missed);
        foreach (var obstacle in request.Obstacles)
        {
            var (_, x, y) = errors[obstacle.Id];
            if (obstacle.Kind == ObstacleKind.Occupancy)
            {
                request.Occupancies.GetRange(obstacle.First, obstacle.Count).ForEach(polygon => Shift(request.Vertices, polygon, x, y));
                continue;
            }

            foreach (ref var state in CollectionsMarshal.AsSpan(request.States).Slice(obstacle.First, obstacle.Count))
            {
                (state.X, state.Y) = (state.X + x, state.Y + y);
            }
        }
    }

    private static void Shift(List<WorldPoint> vertices, Occupancy polygon, double x, double y)
    {
        foreach (ref var vertex in CollectionsMarshal.AsSpan(vertices).Slice(polygon.FirstVertex, polygon.VertexCount))
        {
            vertex = new WorldPoint(vertex.X + x, vertex.Y + y);
        }
    }

    /// <summary>Twelve uniform numbers add up to a near-normal one of variance 1, with the same bits on every processor.</summary>
    private double Noise() => faults.Noise * Enumerable.Range(0, 12).Sum(_ => random.NextDouble() - 0.5);
}
