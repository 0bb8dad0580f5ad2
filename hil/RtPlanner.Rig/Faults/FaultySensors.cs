namespace RtPlanner.Rig;

/// <summary>
/// Noisy sensors, and behind them the estimator that a vehicle would have. The noise is drawn anew for every measurement.
/// </summary>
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

    /// <summary>
    /// An obstacle is misplaced, or missed, with all its futures together. The lists are made anew, because the states of a
    /// missed one would count as work in this process, and not in a task, whose C structs cannot hold them.
    /// </summary>
    public void Perceive(Request request)
    {
        var errors = request.Obstacles.Select(obstacle => obstacle.Id).Distinct()
            .ToDictionary(id => id, _ => (Missed: random.NextDouble() < faults.Flicker, X: Noise(), Y: Noise()));
        Obstacle[] seen = [.. request.Obstacles.Where(obstacle => !errors[obstacle.Id].Missed)];
        var (states, polygons, vertices) = (request.States.ToArray(), request.Occupancies.ToArray(), request.Vertices.ToArray());
        request.KeepTraffic(default);
        foreach (var obstacle in seen)
        {
            var (_, x, y) = errors[obstacle.Id];
            var own = obstacle.First..(obstacle.First + obstacle.Count);
            if (obstacle.Kind != ObstacleKind.Occupancy)
            {
                request.Obstacles.Add(obstacle with { First = request.States.Count });
                request.States.AddRange(states[own].Select(state => state with { X = state.X + x, Y = state.Y + y }));
                continue;
            }

            request.Obstacles.Add(obstacle with { First = request.Occupancies.Count });
            foreach (var polygon in polygons[own])
            {
                var corners = vertices.Skip(polygon.FirstVertex).Take(polygon.VertexCount);
                request.Occupancies.Add(polygon with { FirstVertex = request.Vertices.Count });
                request.Vertices.AddRange(corners.Select(corner => new WorldPoint(corner.X + x, corner.Y + y)));
            }
        }
    }

    /// <summary>Twelve uniform numbers add up to a near-normal one of variance 1, with the same bits on every processor.</summary>
    private double Noise() => faults.Noise * Enumerable.Range(0, 12).Sum(_ => random.NextDouble() - 0.5);
}
