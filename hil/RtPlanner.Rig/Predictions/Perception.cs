using System.Runtime.InteropServices;

namespace RtPlanner.Rig;

/// <summary>A way to predict a moving participant.</summary>
internal interface IPredictor
{
    /// <summary>
    /// Adds its futures over a span of time, if it has any. The ego is <paramref name="progress"/> along its route.
    /// </summary>
    void Predict(Participant participant, Interval span, double progress, Request request);
}

/// <summary>
/// Puts the traffic into each request. If there is more than the planner takes, what comes nearest to the ego's way goes in.
/// </summary>
internal sealed class Perception(Scenario scenario, Route route, IPredictor predictor, PlannerConfig config)
{
    /// <summary>The ego's way is taken to reach as far as this acceleration would carry it. m/s².</summary>
    private const double Briskness = 2;

    /// <summary>Of two obstacles that both come onto the ego's way, the sooner matters more, by this much. m/s.</summary>
    private const double Urgency = 0.5;

    /// <summary>Only every so many states are compared with the way.</summary>
    private const int RankingStride = 4;

    private readonly Dictionary<int, Polygon[]> _fixedPieces = [];

    /// <summary>The most participants that one cycle had no room for.</summary>
    public int MostLeftOut { get; private set; }

    /// <param name="request">With the ego's state already in it.</param>
    /// <param name="progress">How far along the route the ego is. Metres.</param>
    public void Fill(Request request, double progress)
    {
        var span = new Interval(request.Ego.Time, request.Ego.Time + config.Horizon + config.Step);
        request.KeepTraffic(default);
        foreach (var participant in scenario.Traffic)
        {
            Add(participant, span, progress, request);
        }

        if (Fits(request))
        {
            return;
        }

        var remoteness = request.Obstacles.GroupBy(obstacle => obstacle.Id)
            .ToDictionary(futures => futures.Key, futures => futures.Min(obstacle => Remoteness(obstacle, request, progress)));
        request.KeepTraffic(default);
        int leftOut = 0;
        foreach (var participant in scenario.Traffic.Where(
            one => remoteness.ContainsKey(one.Id)).OrderBy(one => remoteness[one.Id]))
        {
            var before = request.TrafficCounts;
            Add(participant, span, progress, request);
            if (!Fits(request))
            {
                request.KeepTraffic(before);
                leftOut++;
            }
        }

        request.Obstacles.Sort((a, b) => (a.Id, a.First).CompareTo((b.Id, b.First)));
        MostLeftOut = Math.Max(MostLeftOut, leftOut);
    }

    private bool Fits(Request request) =>
        request.Obstacles.Count <= config.MaxObstacles && request.Vertices.Count <= config.MaxVertices
        && Math.Max(request.States.Count, request.Occupancies.Count) <= config.MaxStates;

    private void Add(Participant participant, Interval span, double progress, Request request)
    {
        if (participant.IsStatic)
        {
            AddStatic(participant, span, request);
            return;
        }

        predictor.Predict(participant, span, progress, request);
        int first = request.Occupancies.Count;
        foreach (var claim in participant.Claims)
        {
            var during = new Interval(claim.Steps.Low * scenario.Step, claim.Steps.High * scenario.Step);
            if (claim.Steps.High >= scenario.StepAt(span.Low) && during.Low <= span.High)
            {
                request.AddOccupancies(claim.Hulls, during);
            }
        }

        request.EndOccupancies(participant.Id, first, participant.ObstacleType, ObstacleMarks.Vouched);
    }

    private void AddStatic(Participant participant, Interval span, Request request)
    {
        var sighting = participant.Sightings[0];
        if (sighting.Envelope is not null || participant.Shape is [{ Rectangle: not null }])
        {
            var box = participant.BoxOf(sighting);
            request.States.Add(new PredictedState { Time = span.Low, X = box.Centre.X, Y = box.Centre.Y, Heading = box.Heading });
            request.EndStates(participant.Id, request.States.Count - 1, box, kind: ObstacleKind.Fixed,
                type: participant.ObstacleType);
            return;
        }

        if (!_fixedPieces.TryGetValue(participant.Id, out var pieces))
        {
            _fixedPieces[participant.Id] = pieces = [.. participant.AreasOf(sighting).SelectMany(area => ConvexCover.Pieces(area))];
        }

        foreach (var piece in pieces)
        {
            request.AddOccupancies([piece], span with { High = span.High + span.Width });
            request.EndOccupancies(participant.Id, request.Occupancies.Count - 1, participant.ObstacleType);
        }
    }

    /// <summary>How near an obstacle comes to the stretch of the route that the ego can have reached by then. Metres.</summary>
    private double Remoteness(Obstacle obstacle, Request request, double progress)
    {
        double Gap(Vec point, double time, double radius)
        {
            double ahead = Math.Max(0, time - request.Ego.Time), reach = (request.Ego.Speed + (Briskness * ahead / 2)) * ahead;
            return Math.Abs(route.Line.Project(point, progress, progress + reach).Offset) - radius + (Urgency * ahead);
        }

        double least = double.PositiveInfinity, horizon = request.Ego.Time + config.Horizon;
        for (int i = obstacle.First; i < obstacle.First + obstacle.Count; i += RankingStride)
        {
            if (obstacle.Kind == ObstacleKind.Occupancy)
            {
                var occupancy = request.Occupancies[i];
                foreach (var vertex in CollectionsMarshal.AsSpan(request.Vertices)
                    .Slice(occupancy.FirstVertex, occupancy.VertexCount))
                {
                    least = Math.Min(least, Gap(new Vec(vertex.X, vertex.Y), Math.Min(horizon, occupancy.Until), 0));
                }
            }
            else
            {
                var state = request.States[i];
                least = Math.Min(least, Gap(new Vec(state.X, state.Y),
                    obstacle.Kind == ObstacleKind.Fixed ? horizon : state.Time, obstacle.Length / 2));
            }
        }

        return least;
    }
}
