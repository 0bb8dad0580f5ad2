namespace RtPlanner;

/// <summary>A box that moves and grows linearly over one interval.</summary>
internal readonly record struct SweptBox(Box Start, Box End);

/// <summary>
/// The predictions as the search takes them: for each obstacle and interval, a <see cref="SweptBox"/> that holds its
/// footprint throughout. There are two of each, about the predicted mean and grown for its uncertainty.
/// </summary>
internal readonly struct SweptBoxes(ref Arena arena, int maxObstacles, int steps)
{
    /// <summary>How fast the gap from an obstacle to the road is taken to close between two looks at it, at most. m/s.</summary>
    private const double CrossingSpeed = 16;

    private readonly Block<SweptBox> _means = arena.Take<SweptBox>(maxObstacles * steps);
    private readonly Block<SweptBox> _grown = arena.Take<SweptBox>(maxObstacles * steps);
    private readonly Block<ulong> _present = arena.Take<ulong>(maxObstacles);

    /// <summary>The intervals in which an obstacle is on the stretch of road that the ego can reach, a bit for each.</summary>
    public ulong Present(int obstacle) => _present[obstacle];

    public int CountPresent(int obstacles) => obstacles - _present.First(obstacles).Count(0UL);

    /// <summary>An obstacle's box at a sample, in stations: the one that holds those of both intervals that meet there.</summary>
    public Box At(int obstacle, int sample, bool uncertain, in Road road)
    {
        var swept = (uncertain ? _grown : _means).Slice(obstacle * steps, steps);
        var box = (_present[obstacle] >> sample & 1) != 0 ? swept[sample].Start : Box.Empty;
        box = sample > 0 && (_present[obstacle] >> (sample - 1) & 1) != 0 ? box.Union(swept[sample - 1].End) : box;
        return box.IsEmpty ? box : box with { Rear = road.StationAt(box.Rear), Front = road.StationAt(box.Front) };
    }

    /// <summary>Sweeps every obstacle, unless the budget ends first.</summary>
    /// <param name="predictions">The obstacles.</param>
    /// <param name="projection">The road, the body and the sample times.</param>
    /// <param name="risk">The probability that may be left out, by unlikely futures and the tails of the others together.</param>
    /// <param name="deviations">The standard deviations that cover all of that risk.</param>
    /// <param name="budget">Pays for it.</param>
    public bool Update(
        in Predictions predictions, scoped Projection projection, double risk, double deviations, ref Budget budget)
    {
        for (int i = 0; i < predictions.Obstacles.Length; i++)
        {
            ref readonly var obstacle = ref predictions.Obstacles[i];
            _present[i] = 0;
            projection.Room = ObstacleTypes.RoomFor(ObstacleTypes.Of(obstacle, predictions), projection.Config);
            if (obstacle.Kind == ObstacleKind.Occupancy)
            {
                SweepOccupancies(i, predictions, projection, predictions.IsNegligible(i, risk), ref budget);
            }
            else if (!predictions.IsNegligible(i, risk))
            {
                double neglected = predictions.NeglectedBeside(i, risk);
                double growth = neglected > 0 ? Gaussian.Quantile(1 - risk + neglected) : deviations;
                SweepRectangle(i, obstacle, predictions.StatesOf(obstacle), projection, growth, ref budget);
            }

            if (!budget.Spend(10 + (obstacle.Probability is > 0 and < 1 ? predictions.Obstacles.Length : 0)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Looks at the rectangle at the start, the middle and the end of each interval, or of the part for which it is predicted.
    /// </summary>
    private void SweepRectangle(int index, in Obstacle obstacle, ReadOnlySpan<PredictedState> states,
        scoped in Projection projection, double deviations, ref Budget budget)
    {
        bool isFixed = obstacle.Kind == ObstacleKind.Fixed;
        double born = isFixed ? double.MinValue : states[0].Time - projection.Now;
        double gone = isFixed ? double.MaxValue : states[^1].Time - projection.Now;
        double radius = Line.Length(obstacle.Length, obstacle.Width) / 2;
        Span<WorldPoint> corners = stackalloc WorldPoint[4];
        var (look, looked, slack, cursor) = (default(FrenetBox), default(PredictedState), -1.0, 0);
        for (int p = 0; p < steps; p++)
        {
            double from = Math.Max(projection.Times[p], born), until = Math.Min(projection.Times[p + 1], gone);
            if (until < projection.Times[p] + Seconds.Instant
                || until - from < (gone - born > Seconds.Instant ? Seconds.Instant : -Seconds.Instant))
            {
                continue;
            }

            var boxes = new IntervalBoxes(projection, p);
            for (int k = 0; k <= 2; k++)
            {
                double time = Line.At(from, until, k / 2.0);
                var state = Predictions.At(states, projection.Now + time, ref cursor);
                double variance = state.VarianceX + state.VarianceY, variance0 = looked.VarianceX + looked.VarianceY;
                double change = Line.Length(state.X - looked.X, state.Y - looked.Y)
                    + (deviations * Math.Abs(Math.Sqrt(variance) - Math.Sqrt(variance0)));
                if (change > slack || (slack == 0 && state.Heading != looked.Heading))
                {
                    var frame = Pose.Facing(state.X, state.Y, state.Heading);
                    double ahead = obstacle.Length / 2, aside = obstacle.Width / 2;
                    (corners[0], corners[1]) = (frame.ToWorld(ahead, aside), frame.ToWorld(-ahead, aside));
                    (corners[2], corners[3]) = (frame.ToWorld(-ahead, -aside), frame.ToWorld(ahead, -aside));
                    (look, looked) = (Look(corners, radius, state, time, deviations, projection, out slack, ref budget), state);
                }

                boxes.Add(time, Sharpen(look, corners, Math.Min(obstacle.Length, obstacle.Width), time, projection, ref budget));
            }

            budget.Spend(8);
            Store(index, p, boxes);
        }
    }

    private void SweepOccupancies(int index, in Predictions predictions,
        scoped in Projection projection, bool negligible, ref Budget budget)
    {
        var occupancies = negligible ? default : predictions.OccupanciesOf(predictions.Obstacles[index]);
        for (int p = 0; p < steps && budget.Spend(2 + (occupancies.Length / 4)); p++)
        {
            double start = projection.Times[p], end = projection.Times[p + 1];
            var boxes = new IntervalBoxes(projection, p);
            foreach (ref readonly var occupancy in occupancies)
            {
                double from = occupancy.From - projection.Now, until = occupancy.Until - projection.Now;
                if (from <= end + Seconds.Instant && until > start + Seconds.Instant && !budget.Exhausted)
                {
                    var polygon = predictions.VerticesOf(occupancy);
                    var (centre, radius) = Predictions.CircleAround(polygon);
                    var look = Look(polygon, radius, new PredictedState { X = centre.X, Y = centre.Y },
                        Math.Max(from, start), 0, projection, out _, ref budget);
                    (from, until) = (Math.Max(from, start), Math.Min(until, end));
                    var sharp = Sharpen(look, polygon, 0, from, projection, ref budget);
                    boxes.Add(from, sharp);
                    boxes.Add(until, until > from ? Sharpen(look, polygon, 0, until, projection, ref budget) : sharp);
                }
            }

            Store(index, p, boxes);
        }
    }

    /// <summary>
    /// Sights a polygon. One that is far from the road has no box, and <paramref name="slack"/> is how far it can move before it
    /// needs one.
    /// </summary>
    private static FrenetBox Look(
        ReadOnlySpan<WorldPoint> polygon, double radius, in PredictedState state, double time,
        double deviations, scoped in Projection projection, out double slack, ref Budget budget)
    {
        ref readonly var road = ref projection.Road;
        double near = radius + projection.Breadth + projection.Room + (deviations * Math.Sqrt(state.VarianceX + state.VarianceY))
            + (CrossingSpeed * (projection.Times[^1] - projection.Times[^2]) / 2);
        var (node, distance) =
            InflatedObstacle.Beside(road, projection.LastNode, new WorldPoint(state.X, state.Y), near, projection.ExpectedAt(time));
        budget.Spend(6 + (projection.LastNode / 24));
        slack = Math.Max(distance - near - (InflatedObstacle.Stride / 2), 0);
        if (slack > 0)
        {
            return new FrenetBox(Box.Empty, Box.Empty, false);
        }

        var (_, _, cos, sin) = road.Reference.Poses[node];
        double mixed = 2 * state.CovarianceXY * cos * sin;
        double along = deviations * Math.Sqrt(Math.Max((state.VarianceX * cos * cos) + mixed + (state.VarianceY * sin * sin), 0));
        double across = deviations * Math.Sqrt(Math.Max((state.VarianceX * sin * sin) - mixed + (state.VarianceY * cos * cos), 0));
        var box = InflatedObstacle.Of(
            polygon, node, radius, road, projection.Body, across + projection.Room, out bool onRoad, ref budget);
        return new FrenetBox(box, box.IsEmpty ? box : box.Grown(along, across), onRoad && box.Rear - along < projection.LastNode);
    }

    private static FrenetBox Sharpen(in FrenetBox look, ReadOnlySpan<WorldPoint> polygon,
        double width, double time, scoped in Projection projection, ref Budget budget)
    {
        if (look.Mean.IsEmpty || !InflatedObstacle.IsLoose(look.Mean, width, projection.Body))
        {
            return look;
        }

        // Further than its own size from the focus, all of a box is in view anyway.
        Box focus = projection.FocusAt(time), box = look.Mean;
        if (Math.Max(box.Rear - focus.Front, focus.Rear - box.Front) > box.Front - box.Rear)
        {
            return look;
        }

        var sharp = InflatedObstacle.Focus(polygon, box, focus, projection.Road, projection.Body, ref budget);
        return look with { Mean = sharp, Grown = sharp + (look.Grown - box) };
    }

    private void Store(int index, int interval, scoped in IntervalBoxes boxes)
    {
        if (boxes.OnRoad)
        {
            int at = (index * steps) + interval;
            (_means[at], _grown[at]) = (boxes.Enclose(uncertain: false), boxes.Enclose(uncertain: true));
            _present[index] |= 1UL << interval;

            // Boxes meet at the samples, so a change of leg leaves out the interval on the leg further from the ego.
            if (interval > 0 && (_present[index] >> (interval - 1) & 1) != 0
                && boxes.OnOtherLegs(_means[at - 1].End, _means[at].Start))
            {
                _present[index] &= ~(1UL << (boxes.Remoteness(_means[at].Start) < boxes.Remoteness(_means[at - 1].End)
                    ? interval - 1 : interval));
            }
        }
    }
}
