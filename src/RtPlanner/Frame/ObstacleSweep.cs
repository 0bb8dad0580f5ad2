using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// Follows one prediction over the horizon, and gives for each interval in which it is on the road a <see cref="SweptBox"/> that
/// holds its footprint throughout. What stays far from the road is passed over without a box.
/// </summary>
internal struct ObstacleSweep(ref Arena arena, in PlannerConfig config)
{
    /// <summary>Two occupancies in a row may lie on either side of the road, at most this far from it. Metres.</summary>
    private const double OccupancyLeap = 5;

    /// <summary>What a quantile of the normal distribution takes at most. Units.</summary>
    private const long QuantileWork = 150;

    /// <summary>What roams further than this from its middle is too long for one look in the frame of one node. Metres.</summary>
    private const double MostRoaming = 10;

    private readonly Block<SweptBox> _swept = arena.Take<SweptBox>(config.Steps);
    private readonly Block<Corner> _corners = arena.Take<Corner>(Max(config.MaxVertices, 4));
    private readonly double _risk = 1 - config.FreeProbability, _deviations = Gaussian.Quantile(config.FreeProbability);

    /// <summary>The last probability that was left out with unlikely futures, and the deviations that make up for it.</summary>
    private (double Probability, double Deviations) _neglected;
    private IntervalBoxes _boxes;
    private Sighting _sighting;

    /// <summary>
    /// The intervals in which the last obstacle is on the stretch of road that the ego can reach, a bit for each.
    /// </summary>
    public ulong Present { get; private set; }

    /// <summary>The last obstacle's boxes at a sample, which hold those of both intervals that meet there.</summary>
    public readonly BoxPair At(int sample)
    {
        var boxes = (Present >> sample & 1) != 0 ? _swept[sample].Start : BoxPair.Empty;
        return sample > 0 && (Present >> (sample - 1) & 1) != 0 ? boxes.Union(_swept[sample - 1].End) : boxes;
    }

    /// <summary>Sweeps an obstacle by its index. A future that is too unlikely to plan against is never present.</summary>
    public void Of(int index, in Predictions predictions, ref Projection projection, ref Budget budget)
    {
        ref readonly var obstacle = ref predictions.Obstacles[index];
        (Present, _sighting.Node, _sighting.IsOnRoad) = (0, -1, false);
        var (isNegligible, neglected) = predictions.Neglect(index, _risk, ref budget);
        if (isNegligible)
        {
            return;
        }

        projection.Room = ObstacleTypes.RoomFor(ObstacleTypes.Of(obstacle, predictions), projection.Config);
        if (obstacle.Kind == ObstacleKind.Occupancy)
        {
            OfOccupancies(predictions.OccupanciesOf(obstacle), predictions, projection, ref budget);
            return;
        }

        if (neglected > 0 && neglected != _neglected.Probability)
        {
            _neglected = (neglected, Gaussian.Quantile(1 - _risk + neglected));
            budget.Spend(QuantileWork);
        }

        OfRectangle(obstacle, predictions.StatesOf(obstacle), neglected > 0 ? _neglected.Deviations : _deviations, projection,
            ref budget);
    }

    /// <summary>
    /// Looks at a rectangle at the start and the end of each interval, or of the part for which it is predicted, and in the middle
    /// unless it moves evenly.
    /// </summary>
    private void OfRectangle(
        in Obstacle obstacle, ReadOnlySpan<PredictedState> states, double deviations, scoped in Projection projection,
        ref Budget budget)
    {
        double near = (Line.Length(obstacle.Length, obstacle.Width) / 2) + projection.Breadth + projection.Room;
        var (centre, roaming, deviation) = Whereabouts(states, ref budget);
        double clear = projection.DistanceTo(centre.X, centre.Y, ref budget) - near - (deviations * deviation);
        if (clear > roaming || (states.Length > 1 && roaming < MostRoaming
            && StaysOffRoad(obstacle, states, centre, deviations * deviation, projection, ref budget)))
        {
            return;
        }

        bool isFixed = obstacle.Kind == ObstacleKind.Fixed, stands = roaming < Passage.Still;
        double born = isFixed ? double.MinValue : states[0].Time - projection.Now;
        double gone = isFixed ? double.MaxValue : states[^1].Time - projection.Now;
        var (end, seen, seenAt, cursor) = (default(PredictedState), default(PredictedState), double.MinValue, 0);
        for (int p = 0; p < _swept.Length && projection.Times[p] + Seconds.Instant <= gone; p++)
        {
            double from = Max(projection.Times[p], born), until = Min(projection.Times[p + 1], gone), half = (from + until) / 2;
            if (until - from < (gone - born > Seconds.Instant ? Seconds.Instant : -Seconds.Instant))
            {
                continue;
            }

            var start = seenAt == from ? end : Predictions.At(states, projection.Now + from, ref cursor);
            var middle = Predictions.At(states, projection.Now + half, ref cursor);
            end = Predictions.At(states, projection.Now + until, ref cursor);
            double travel = Line.Length(end.X - start.X, end.Y - start.Y);
            double uneven = Math.Abs(middle.X - ((start.X + end.X) / 2)) + Math.Abs(middle.Y - ((start.Y + end.Y) / 2));
            budget.Spend(2);

            // It needs a look once it could have used up its distance from the road.
            if (_sighting.Node < 0 || !_sighting.IsOnRoad)
            {
                double reach = (travel / 2) + uneven;
                if (Line.Length(middle.X - centre.X, middle.Y - centre.Y) + reach >= clear)
                {
                    centre = new WorldPoint(middle.X, middle.Y);
                    clear = projection.DistanceTo(middle.X, middle.Y, ref budget) - near - (deviations * deviation);
                }

                if (Line.Length(middle.X - centre.X, middle.Y - centre.Y) + reach < clear)
                {
                    _sighting.Node = -1;
                    continue;
                }
            }

            _boxes.Begin(projection, p);
            if (seenAt != from)
            {
                Sight(obstacle, start, ref seen, deviations, stands, p, from, projection, ref budget);
            }

            _boxes.Add(from, _sighting.Boxes, _sighting.IsOnRoad);
            double turn = Math.Abs(end.Heading - start.Heading) + (travel * _sighting.Curvature);
            uneven += (turn * (travel + (turn * obstacle.Length)) / 8)
                + (deviations * Math.Abs(DeviationOf(middle) - ((DeviationOf(start) + DeviationOf(end)) / 2)));
            if (uneven > _sighting.Tolerance || (_sighting.IsFocused && _sighting.IsOnRoad))
            {
                Sight(obstacle, middle, ref seen, deviations, stands, p, half, projection, ref budget);
                _boxes.Add(half, _sighting.Boxes, _sighting.IsOnRoad);
            }

            Sight(obstacle, end, ref seen, deviations, stands, p, seenAt = until, projection, ref budget);
            _boxes.Add(until, _sighting.Boxes, _sighting.IsOnRoad);
            Store(p, ref budget);
        }
    }

    private void OfOccupancies(
        ReadOnlySpan<Occupancy> occupancies, in Predictions predictions, scoped in Projection projection, ref Budget budget)
    {
        Span<WorldPoint> extremes = [new(double.MaxValue, double.MaxValue), new(double.MinValue, double.MinValue)];
        foreach (ref readonly var occupancy in occupancies)
        {
            foreach (var (x, y) in predictions.VerticesOf(occupancy))
            {
                extremes[0] = new WorldPoint(Min(extremes[0].X, x), Min(extremes[0].Y, y));
                extremes[1] = new WorldPoint(Max(extremes[1].X, x), Max(extremes[1].Y, y));
            }

            budget.Spend(1 + (occupancy.VertexCount / 8));
        }

        var around = Predictions.CircleAround(extremes);
        if (IsFar(around, projection, ref budget)
            || (around.Radius < MostRoaming && StaysOffRoad(occupancies, predictions, around.Centre, projection, ref budget)))
        {
            return;
        }

        // The occupancy that the sighting is of.
        var (seen, isSeenFar) = (-1, false);
        for (int p = 0; p < _swept.Length && budget.Spend(1 + (occupancies.Length / 10)); p++)
        {
            double start = projection.Times[p], end = projection.Times[p + 1];
            _boxes.Begin(projection, p);
            for (int i = 0; i < occupancies.Length; i++)
            {
                double from = occupancies[i].From - projection.Now, until = occupancies[i].Until - projection.Now;
                if (from > end + Seconds.Instant || until <= start + Seconds.Instant || budget.Exhausted)
                {
                    continue;
                }

                var polygon = predictions.VerticesOf(occupancies[i]);
                var corners = _corners.First(polygon.Length);
                bool lasts = until - from > TimeGrid.DiscountTime;
                (from, until) = (Max(from, start), Min(until, end));
                var focus = projection.FocusAt(p, from);
                if (seen != i)
                {
                    var circle = Predictions.CircleAround(polygon);
                    (seen, isSeenFar) = (i, !_sighting.IsOnRoad && IsFar(circle, projection, ref budget));
                    budget.Spend(1 + (polygon.Length / 6));
                    var origin = projection.Road.Bounds.Origin;
                    for (int v = 0; v < polygon.Length && !isSeenFar; v++)
                    {
                        corners[v] = new Corner((float)(polygon[v].X - origin.X), (float)(polygon[v].Y - origin.Y));
                    }

                    if (!isSeenFar)
                    {
                        var centre = new PredictedState { X = circle.Centre.X, Y = circle.Centre.Y };
                        _sighting.Look(corners, centre, 0, focus, lasts, projection, ref budget);
                    }
                }

                if (!isSeenFar)
                {
                    AddOccupancy(corners, p, from, until, focus, projection, ref budget);
                }
            }

            Store(p, ref budget);
        }
    }

    /// <summary>A circle round all of a prediction's centres, and no less than its greatest standard deviation.</summary>
    private static (WorldPoint Centre, double Radius, double Deviation) Whereabouts(
        ReadOnlySpan<PredictedState> states, ref Budget budget)
    {
        Vector128<double> low = Vector128.Create(states[0].X, states[0].Y), high = low;
        double variance = 0;
        foreach (ref readonly var state in states)
        {
            var place = Vector128.LoadUnsafe(in state.X);
            (low, high) = (Vector128.MinNative(low, place), Vector128.MaxNative(high, place));
            variance = Max(variance, state.VarianceX + state.VarianceY);
        }

        budget.Spend(1 + (states.Length / 12));
        var (centre, size) = ((low + high) / 2, (high - low) / 2);
        return (new WorldPoint(centre[0], centre[1]), Line.Length(size[0], size[1]), Math.Sqrt(variance));
    }

    /// <summary>One look at all of a prediction together, which settles most of those that stay beside the road.</summary>
    private bool StaysOffRoad(
        in Obstacle obstacle, ReadOnlySpan<PredictedState> states, WorldPoint centre, double uncertainty,
        scoped in Projection projection, ref Budget budget)
    {
        int node = projection.Beside(centre.X, centre.Y, -1, projection.ExpectedAt(0, 0), ref budget);
        var (frame, local) = (projection.Road.Reference.Poses[node], Box.Empty);
        foreach (ref readonly var state in states)
        {
            var (x, y) = frame.ToLocal(state.X, state.Y);
            local = local.Union(new Box(x, x, y, y));
        }

        double radius = Line.Length(obstacle.Length, obstacle.Width) / 2;
        budget.Spend(2 + (states.Length / 10));
        return !projection.Loops && _sighting.IsOffRoad(node, local.Grown(radius, radius), uncertainty, projection);
    }

    private bool StaysOffRoad(
        ReadOnlySpan<Occupancy> occupancies, in Predictions predictions, WorldPoint centre, scoped in Projection projection,
        ref Budget budget)
    {
        int node = projection.Beside(centre.X, centre.Y, -1, projection.ExpectedAt(0, 0), ref budget);
        var (frame, local) = (projection.Road.Reference.Poses[node], Box.Empty);
        foreach (ref readonly var occupancy in occupancies)
        {
            foreach (var vertex in predictions.VerticesOf(occupancy))
            {
                var (x, y) = frame.ToLocal(vertex);
                local = local.Union(new Box(x, x, y, y));
            }

            budget.Spend(1 + (occupancy.VertexCount / 10));
        }

        return !projection.Loops && _sighting.IsOffRoad(node, local, 0, projection);
    }

    private static double DeviationOf(in PredictedState state) => Math.Sqrt(state.VarianceX + state.VarianceY);

    private static bool IsFar((WorldPoint Centre, double Radius) circle, scoped in Projection projection, ref Budget budget) =>
        projection.DistanceTo(circle.Centre.X, circle.Centre.Y, ref budget)
            > circle.Radius + projection.Breadth + projection.Room + OccupancyLeap;

    private void AddOccupancy(
        ReadOnlySpan<Corner> corners, int interval, double from, double until, in Box focus, scoped in Projection projection,
        ref Budget budget)
    {
        _sighting.Sharpen(corners, 0, focus, projection, ref budget);
        _boxes.Add(from, _sighting.Boxes, _sighting.IsOnRoad);
        if (until > from)
        {
            _sighting.Sharpen(corners, 0, projection.FocusAt(interval, until), projection, ref budget);
            _boxes.Add(until, _sighting.Boxes, _sighting.IsOnRoad);
        }

        budget.Spend(3);
    }

    /// <summary>Sights a rectangle. <paramref name="seen"/> is its state at the last look, which need not be repeated.</summary>
    private void Sight(
        in Obstacle obstacle, in PredictedState state, ref PredictedState seen, double deviations, bool stands, int interval,
        double time, scoped in Projection projection, ref Budget budget)
    {
        var corners = _corners.First(4);
        var focus = projection.FocusAt(interval, time);
        if (_sighting.Node < 0 || !stands || state.X != seen.X || state.Y != seen.Y || state.Heading != seen.Heading
            || state.VarianceX != seen.VarianceX || state.VarianceY != seen.VarianceY)
        {
            var (sin, cos) = Trig.SinCos(state.Heading);
            var origin = projection.Road.Bounds.Origin;
            Vector128<float> ahead = Vector128.Create(0.5f, -0.5f, -0.5f, 0.5f), aside = Vector128.Create(0.5f, 0.5f, -0.5f, -0.5f);
            var x = Vector128.Create((float)(state.X - origin.X))
                + ((ahead * (float)(obstacle.Length * cos)) - (aside * (float)(obstacle.Width * sin)));
            var y = Vector128.Create((float)(state.Y - origin.Y))
                + ((ahead * (float)(obstacle.Length * sin)) + (aside * (float)(obstacle.Width * cos)));
            (corners[0], corners[1], corners[2], corners[3]) = (new(x[0], y[0]), new(x[1], y[1]), new(x[2], y[2]), new(x[3], y[3]));
            _sighting.Look(corners, state, deviations, focus, stands, projection, ref budget);
            seen = state;
            budget.Spend(1);
        }

        _sighting.Sharpen(corners, Min(obstacle.Length, obstacle.Width), focus, projection, ref budget);
        budget.Spend(2);
    }

    private void Store(int interval, ref Budget budget)
    {
        if (!_boxes.OnRoad)
        {
            return;
        }

        _boxes.Enclose(out _swept[interval]);
        Present |= 1UL << interval;
        budget.Spend(1);

        // Boxes meet at the samples, so a change of leg leaves out the interval on the leg further from the ego.
        if (interval > 0 && (Present >> (interval - 1) & 1) != 0
            && _boxes.OnOtherLegs(_swept[interval - 1].End, _swept[interval].Start))
        {
            bool isNearer = _boxes.Remoteness(_swept[interval].Start) < _boxes.Remoteness(_swept[interval - 1].End);
            Present &= ~(1UL << (isNearer ? interval - 1 : interval));
        }
    }
}
