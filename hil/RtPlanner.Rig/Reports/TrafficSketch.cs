namespace RtPlanner.Rig;

/// <summary>The obstacles of one cycle as the planner was told of them: where each is, and what is predicted.</summary>
internal sealed class TrafficSketch
{
    /// <summary>Times nearer than this are the same moment. Seconds.</summary>
    private const double Instant = 1e-6;

    /// <summary>How far ahead occupied areas and the spread of an uncertain position are drawn. Seconds.</summary>
    private static readonly double[] Previews = [1, 2, 3];

    /// <summary>
    /// The nearest obstacles come first. Once they have taken this much, the others are drawn without previews. Bytes.
    /// </summary>
    private const long PreviewBytes = 3_500;

    /// <summary>The spread of a position is drawn at this many standard deviations, with this many corners.</summary>
    private const int Deviations = 2, EllipseCorners = 12;

    private readonly List<Entry> _entries = [];

    public TrafficSketch(in Situation situation, double horizon)
    {
        double now = situation.Ego.Time;
        foreach (var obstacle in situation.Obstacles)
        {
            _entries.Add(obstacle.Kind == ObstacleKind.Occupancy
                ? new Entry(obstacle, IsArea: true, AreasAt(situation, obstacle, now), [], Claims(situation, obstacle))
                : Track(obstacle, situation.States.Slice(obstacle.First, obstacle.Count).ToArray(), now, horizon));
        }

        var ego = new Vec(situation.Ego.X, situation.Ego.Y);
        _entries = [.. _entries.OrderBy(entry =>
            entry.Now.SelectMany(area => area).Concat(entry.Track).Select(ego.DistanceTo).DefaultIfEmpty().Min())];
    }

    public void Write(PageJson json)
    {
        long start = json.Size;
        json.Objects("traffic", _entries, entry =>
        {
            json.Number("id", entry.Given.Id);
            if (entry.Given.Type != ObstacleType.Unknown)
            {
                json.Number("type", (int)entry.Given.Type);
            }

            if (entry.Given.Marks != ObstacleMarks.None)
            {
                json.Number("marks", (int)entry.Given.Marks);
            }

            json.List("now", entry.Now, area => json.Sketch(null, area, entry.IsArea ? Sketching.Coarse : Sketching.Fine));
            if (entry.IsArea)
            {
                json.Flag("area", true);
            }
            else if (entry.Track.Length > 1)
            {
                json.Sketch("track", entry.Track, Sketching.Coarse);
            }

            if (entry.Later.Length > 0 && json.Size - start < PreviewBytes)
            {
                json.List("later", entry.Later, area =>
                    json.Sketch(null, area, entry.IsArea ? Sketching.Coarse : Sketching.Fine));
            }
        });
    }

    private static Vec[][] Claims(in Situation situation, Obstacle obstacle)
    {
        List<Vec[]> areas = [];
        foreach (double ahead in Previews)
        {
            areas.AddRange(AreasAt(situation, obstacle, situation.Ego.Time + ahead));
        }

        return [.. areas];
    }

    /// <summary>The hulls, which are what the planner avoids.</summary>
    private static Vec[][] AreasAt(in Situation situation, Obstacle obstacle, double time)
    {
        List<Vec[]> areas = [];
        foreach (var occupancy in situation.Occupancies.Slice(obstacle.First, obstacle.Count))
        {
            if (occupancy.From <= time + Instant && occupancy.Until >= time - Instant)
            {
                var corners = situation.Vertices.Slice(occupancy.FirstVertex, occupancy.VertexCount).ToArray();
                areas.Add(ConvexCover.Hull([.. corners.Select(corner => new Vec(corner.X, corner.Y))]).Corners);
            }
        }

        return [.. areas];
    }

    private static Entry Track(Obstacle obstacle, PredictedState[] states, double now, double horizon)
    {
        PredictedState? At(double time) => obstacle.Kind == ObstacleKind.Fixed ? states[0] : Between(states, time);
        Vec[][] outline = At(now) is { } state
            ? [new Box(new Vec(state.X, state.Y), state.Heading, obstacle.Length, obstacle.Width).Outline().Corners] : [];
        var ahead = states.Where(next => next.Time > now && next.Time < now + horizon).Cast<PredictedState?>().Prepend(At(now))
            .Append(At(now + horizon));
        var spreads = Previews.Select(later => At(now + later)).OfType<PredictedState>()
            .Where(next => next.VarianceX + next.VarianceY > 0);
        Vec[] track = [.. ahead.OfType<PredictedState>().Select(next => new Vec(next.X, next.Y)).Distinct()];
        return new Entry(obstacle, IsArea: false, outline, track, [.. spreads.TakeLast(1).Select(Ellipse)]);
    }

    /// <summary>Null before the first state and after the last.</summary>
    private static PredictedState? Between(PredictedState[] states, double time)
    {
        int next = Array.FindIndex(states, state => state.Time >= time - Instant);
        if (next <= 0)
        {
            return next == 0 && states[0].Time <= time + Instant ? states[0] : null;
        }

        var (from, to) = (states[next - 1], states[next]);
        double share = (time - from.Time) / (to.Time - from.Time);
        return to with
        {
            X = double.Lerp(from.X, to.X, share),
            Y = double.Lerp(from.Y, to.Y, share),
            Heading = from.Heading + (share * Trig.Wrap(to.Heading - from.Heading)),
        };
    }

    /// <summary>A circle, mapped by the Cholesky factor of the covariance.</summary>
    private static Vec[] Ellipse(PredictedState state)
    {
        double xx = Math.Sqrt(state.VarianceX), yx = xx > 0 ? state.CovarianceXY / xx : 0;
        double yy = Math.Sqrt(Math.Max(0, state.VarianceY - (yx * yx)));
        return
        [
            .. Enumerable.Range(0, EllipseCorners).Select(i => Vec.Towards(Math.Tau * i / EllipseCorners) * Deviations)
                .Select(unit => new Vec(state.X + (xx * unit.X), state.Y + (yx * unit.X) + (yy * unit.Y))),
        ];
    }

    private sealed record Entry(Obstacle Given, bool IsArea, Vec[][] Now, Vec[] Track, Vec[][] Later);
}
