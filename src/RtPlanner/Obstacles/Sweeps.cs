namespace RtPlanner;

/// <summary>A box that moves and grows linearly over one interval.</summary>
internal readonly record struct Sweep(Box Start, Box End);

/// <summary>
/// The predictions as the search takes them: for each obstacle and interval, a <see cref="Sweep"/> that holds its
/// footprint throughout. There are two of each, about the predicted mean and grown for its uncertainty.
/// </summary>
internal readonly struct Sweeps(ref Arena arena, int maxObstacles, int steps)
{
    /// <summary>Times nearer than this are the same; it is above the rounding of a Unix time. Seconds.</summary>
    public const double Instant = 1e-5;

    /// <summary>How fast the gap from an obstacle to the road is taken to close between two looks at it, at most. m/s.</summary>
    private const double CrossingSpeed = 16;

    private readonly Block<Sweep> _means = arena.Take<Sweep>(maxObstacles * steps);
    private readonly Block<Sweep> _grown = arena.Take<Sweep>(maxObstacles * steps);
    private readonly Block<ulong> _present = arena.Take<ulong>(maxObstacles);

    /// <summary>The intervals in which an obstacle is on the stretch of road that the ego can reach, a bit for each.</summary>
    public ulong Present(int obstacle) => _present[obstacle];

    public ReadOnlySpan<Sweep> Of(int obstacle, bool uncertain) => (uncertain ? _grown : _means).Slice(obstacle * steps, steps);

    /// <summary>Sweeps every obstacle, unless the budget ends first.</summary>
    /// <param name="predictions">The obstacles.</param>
    /// <param name="survey">The road, the body and the sample times.</param>
    /// <param name="risk">The probability that may be left out, by unlikely futures and the tails of the others together.</param>
    /// <param name="deviations">The standard deviations that cover all of that risk.</param>
    /// <param name="budget">Pays for it.</param>
    public bool Update(in Predictions predictions, scoped in Survey survey, double risk, double deviations, ref Budget budget)
    {
        for (int i = 0; i < predictions.Obstacles.Length; i++)
        {
            ref readonly var obstacle = ref predictions.Obstacles[i];
            _present[i] = 0;
            if (obstacle.Kind == ObstacleKind.Occupancy)
            {
                SweepOccupancies(i, predictions, survey, predictions.IsNegligible(i, risk), ref budget);
            }
            else if (!predictions.IsNegligible(i, risk))
            {
                double neglected = predictions.NeglectedBeside(i, risk);
                double growth = neglected > 0 ? Gaussian.Quantile(1 - risk + neglected) : deviations;
                SweepRectangle(i, obstacle, predictions.StatesOf(obstacle), survey, growth, ref budget);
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
        scoped in Survey survey, double deviations, ref Budget budget)
    {
        bool isFixed = obstacle.Kind == ObstacleKind.Fixed;
        double born = isFixed ? double.MinValue : states[0].Time - survey.Now;
        double gone = isFixed ? double.MaxValue : states[^1].Time - survey.Now;
        double radius = Line.Length(obstacle.Length, obstacle.Width) / 2;
        Span<WorldPoint> corners = stackalloc WorldPoint[4];
        var (look, looked, slack, cursor) = (default(Sighting), default(PredictedState), -1.0, 0);
        for (int p = 0; p < steps; p++)
        {
            double from = Math.Max(survey.Times[p], born), until = Math.Min(survey.Times[p + 1], gone);
            if (until < survey.Times[p] + Instant || until - from < (gone - born > Instant ? Instant : -Instant))
            {
                continue;
            }

            var sightings = new Sightings(survey, p);
            for (int k = 0; k <= 2; k++)
            {
                double time = Line.At(from, until, k / 2.0);
                var state = Predictions.At(states, survey.Now + time, ref cursor);
                double variance = state.VarianceX + state.VarianceY, variance0 = looked.VarianceX + looked.VarianceY;
                double change = Line.Length(state.X - looked.X, state.Y - looked.Y)
                    + (deviations * Math.Abs(Math.Sqrt(variance) - Math.Sqrt(variance0)));
                if (change > slack || (slack == 0 && state.Heading != looked.Heading))
                {
                    var frame = Pose.Facing(state.X, state.Y, state.Heading);
                    double ahead = obstacle.Length / 2, aside = obstacle.Width / 2;
                    (corners[0], corners[1]) = (frame.ToWorld(ahead, aside), frame.ToWorld(-ahead, aside));
                    (corners[2], corners[3]) = (frame.ToWorld(-ahead, -aside), frame.ToWorld(ahead, -aside));
                    (look, looked) = (Look(corners, radius, state, time, deviations, survey, out slack, ref budget), state);
                }

                sightings.Add(time, Sharpen(look, corners, Math.Min(obstacle.Length, obstacle.Width), time, survey, ref budget));
            }

            budget.Spend(8);
            Store(index, p, sightings);
        }
    }

    private void SweepOccupancies(int index, in Predictions predictions,
        scoped in Survey survey, bool negligible, ref Budget budget)
    {
        var occupancies = negligible ? default : predictions.OccupanciesOf(predictions.Obstacles[index]);
        for (int p = 0; p < steps && budget.Spend(2 + (occupancies.Length / 4)); p++)
        {
            double start = survey.Times[p], end = survey.Times[p + 1];
            var sightings = new Sightings(survey, p);
            foreach (ref readonly var occupancy in occupancies)
            {
                double from = occupancy.From - survey.Now, until = occupancy.Until - survey.Now;
                if (from <= end + Instant && until > start + Instant && !budget.Exhausted)
                {
                    var polygon = predictions.VerticesOf(occupancy);
                    var (centre, radius) = Predictions.CircleAround(polygon);
                    var look = Look(polygon, radius, new PredictedState { X = centre.X, Y = centre.Y },
                        Math.Max(from, start), 0, survey, out _, ref budget);
                    (from, until) = (Math.Max(from, start), Math.Min(until, end));
                    var sharp = Sharpen(look, polygon, 0, from, survey, ref budget);
                    sightings.Add(from, sharp);
                    sightings.Add(until, until > from ? Sharpen(look, polygon, 0, until, survey, ref budget) : sharp);
                }
            }

            Store(index, p, sightings);
        }
    }

    /// <summary>
    /// Sights a polygon. One that is far from the road has no box, and <paramref name="slack"/> is how far it can move before it
    /// needs one.
    /// </summary>
    private static Sighting Look(
        ReadOnlySpan<WorldPoint> polygon, double radius, in PredictedState state, double time,
        double deviations, scoped in Survey survey, out double slack, ref Budget budget)
    {
        ref readonly var course = ref survey.Course;
        double near = radius + survey.Breadth + (deviations * Math.Sqrt(state.VarianceX + state.VarianceY))
            + (CrossingSpeed * (survey.Times[^1] - survey.Times[^2]) / 2);
        var (node, distance) =
            Footprint.Beside(course, survey.LastNode, new WorldPoint(state.X, state.Y), near, survey.ExpectedAt(time));
        budget.Spend(6 + (survey.LastNode / 24));
        slack = Math.Max(distance - near - (Footprint.Stride / 2), 0);
        if (slack > 0)
        {
            return new Sighting(Box.Empty, Box.Empty, false);
        }

        var (_, _, cos, sin) = course.Path.Poses[node];
        double mixed = 2 * state.CovarianceXY * cos * sin;
        double along = deviations * Math.Sqrt(Math.Max((state.VarianceX * cos * cos) + mixed + (state.VarianceY * sin * sin), 0));
        double across = deviations * Math.Sqrt(Math.Max((state.VarianceX * sin * sin) - mixed + (state.VarianceY * cos * cos), 0));
        var box = Footprint.Of(polygon, node, radius, course, survey.Body, across, out bool onRoad, ref budget);
        return new Sighting(box, box.IsEmpty ? box : box.Grown(along, across), onRoad && box.Rear - along < survey.LastNode);
    }

    private static Sighting Sharpen(in Sighting look, ReadOnlySpan<WorldPoint> polygon,
        double width, double time, scoped in Survey survey, ref Budget budget)
    {
        if (look.Mean.IsEmpty || !Footprint.IsLoose(look.Mean, width, survey.Body))
        {
            return look;
        }

        // Further than its own size from the focus, all of a box is in view anyway.
        Box focus = survey.FocusAt(time), box = look.Mean;
        if (Math.Max(box.Rear - focus.Front, focus.Rear - box.Front) > box.Front - box.Rear)
        {
            return look;
        }

        var sharp = Footprint.Focus(polygon, box, focus, survey.Course, survey.Body, ref budget);
        return look with { Mean = sharp, Grown = sharp + (look.Grown - box) };
    }

    private void Store(int index, int interval, scoped in Sightings sightings)
    {
        if (sightings.OnRoad)
        {
            int at = (index * steps) + interval;
            (_means[at], _grown[at]) = (sightings.Enclose(uncertain: false), sightings.Enclose(uncertain: true));
            _present[index] |= 1UL << interval;

            // Boxes meet at the samples, so a change of leg leaves out the interval on the leg further from the ego.
            if (interval > 0 && (_present[index] >> (interval - 1) & 1) != 0
                && sightings.OnOtherLegs(_means[at - 1].End, _means[at].Start))
            {
                _present[index] &= ~(1UL << (sightings.Remoteness(_means[at].Start) < sightings.Remoteness(_means[at - 1].End)
                    ? interval - 1 : interval));
            }
        }
    }
}
