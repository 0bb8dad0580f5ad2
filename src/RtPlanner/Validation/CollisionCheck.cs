namespace RtPlanner;

/// <summary>The first contact of a trajectory with a prediction, if there is one, and how near it comes to any.</summary>
/// <param name="Obstacle">The index of the obstacle, or −1.</param>
/// <param name="Time">From the start of the trajectory. Seconds.</param>
/// <param name="ClosingSpeed">Of the two centres against each other. m/s.</param>
/// <param name="FromBehind">Whether the obstacle's centre is behind the ego's.</param>
/// <param name="Clearance">A lower bound on the least distance; infinite if nothing comes near. Metres.</param>
internal readonly record struct Contact(int Obstacle, double Time, double ClosingSpeed, bool FromBehind, double Clearance)
{
    public static Contact None => new(-1, double.PositiveInfinity, 0, false, double.PositiveInfinity);

    /// <summary>Whether the check was given up for want of work, so that nothing is known.</summary>
    public bool Unchecked { get; init; }

    public bool Collides => Obstacle >= 0;
}

/// <summary>
/// Moves the real body along a trajectory, against the predictions as the caller gave them, between the states too. It
/// knows nothing of the path, the Frenet frame or the search, so a fault in those cannot hide from it.
/// </summary>
internal readonly struct CollisionCheck(ref Arena arena, int capacity)
{
    /// <summary>Distances beyond this are not worked out. Metres.</summary>
    private const double Near = 3;

    /// <summary>
    /// A check stops when no more than this is left of the budget's reserve: enough to make a braking trajectory unchecked.
    /// Units.
    /// </summary>
    public readonly long LastWork = (LastWorkPerState * capacity) + 1000;

    private const int LastWorkPerState = 50;

    private readonly Block<OrientedBox> _bodies = arena.Take<OrientedBox>(capacity);

    /// <summary>
    /// Futures that are negligible at <paramref name="risk"/> are left out. Contact with the obstacles marked in
    /// <paramref name="waived"/>, which may be empty, is told apart.
    /// </summary>
    public (Contact Contact, Contact Waived) Run(
        ReadOnlySpan<VehicleState> trajectory, Body body, in Predictions predictions,
        double risk, ReadOnlySpan<bool> waived, ref Budget budget)
    {
        var ride = RideOf(trajectory, body, ref budget);
        var contacts = (Contact: Contact.None, Waived: Contact.None);
        for (int i = 0; i < predictions.Obstacles.Length && budget.Reserve > LastWork; i++)
        {
            if (!predictions.IsNegligible(i, risk))
            {
                Meet(ride, i, predictions,
                    ref i < waived.Length && waived[i] ? ref contacts.Waived : ref contacts.Contact, ref budget);
            }
        }

        return budget.Reserve > LastWork ? contacts : (contacts.Contact with { Unchecked = true, Clearance = 0 }, contacts.Waived);
    }

    /// <summary>Marks the obstacles that a trajectory stays further from than <paramref name="clearance"/>.</summary>
    public void MarkCleared(ReadOnlySpan<VehicleState> trajectory, Body body,
        in Predictions predictions, double clearance, Span<bool> cleared, ref Budget budget)
    {
        var ride = RideOf(trajectory, body, ref budget);
        for (int i = 0; i < predictions.Obstacles.Length && !budget.Exhausted; i++)
        {
            var contact = Contact.None with { Clearance = 2 * clearance };
            Meet(ride, i, predictions, ref contact, ref budget);
            cleared[i] = contact.Clearance > clearance && !budget.Exhausted;
        }
    }

    private void Meet(in Ride ride, int index, in Predictions predictions, ref Contact contact, ref Budget budget)
    {
        ref readonly var obstacle = ref predictions.Obstacles[index];
        if (obstacle.Kind != ObstacleKind.Occupancy)
        {
            MeetRectangle(ride, index, obstacle, predictions.StatesOf(obstacle), ref contact, ref budget);
            return;
        }

        var occupancies = predictions.OccupanciesOf(obstacle);
        for (int k = 0; k < occupancies.Length && budget.Reserve > LastWork; k++)
        {
            MeetPolygon(ride, index, occupancies[k], predictions.VerticesOf(occupancies[k]), ref contact, ref budget);
        }
    }

    /// <summary>Walks through the times at which either of the two has a state; between them both move straight.</summary>
    private static void MeetRectangle(in Ride ride, int index, in Obstacle obstacle,
        ReadOnlySpan<PredictedState> states, ref Contact contact, ref Budget budget)
    {
        bool isFixed = obstacle.Kind == ObstacleKind.Fixed;
        double time = isFixed ? 0 : Math.Max(states[0].Time - ride.Start, 0);
        double end = Math.Min(isFixed ? ride.End : states[^1].Time - ride.Start, ride.End);
        double reach = ride.Radius + (Line.Length(obstacle.Length, obstacle.Width) / 2);
        int cursor = 0, units = 2;
        var from = Predictions.At(states, ride.Start + time, ref cursor);
        var centre = ride.CentreAt(time);
        for (bool more = time <= end + Seconds.Instant; more && time < contact.Time; units++)
        {
            double next = Math.Min(ride.NextTime(time), end);
            for (int k = cursor + 1; k < states.Length && states[k].Time - ride.Start < next - Seconds.Instant; k++)
            {
                next = states[k].Time - ride.Start > time + Seconds.Instant ? states[k].Time - ride.Start : next;
            }

            var to = Predictions.At(states, ride.Start + next, ref cursor);
            var nextCentre = ride.CentreAt(next);
            double x = from.X - centre.X, y = from.Y - centre.Y, dx = to.X - nextCentre.X - x, dy = to.Y - nextCentre.Y - y;
            double within = reach + Math.Min(Near, contact.Clearance) + Math.Abs(dx) + Math.Abs(dy);
            if ((x * x) + (y * y) < within * within)
            {
                var own = ride.BodyAt(time);
                double gap = OrientedBox.SweptGap(
                    own,
                    ride.BodyAt(next),
                    new OrientedBox(Pose.Facing(from.X, from.Y, from.Heading), obstacle.Length / 2, obstacle.Width / 2),
                    new OrientedBox(Pose.Facing(to.X, to.Y, to.Heading), obstacle.Length / 2, obstacle.Width / 2));
                Note(ref contact, gap, new Contact(index, time, Line.Length(dx, dy) / Math.Max(next - time, Seconds.Instant),
                    own.Pose.ToLocal(from.X, from.Y).X < -own.HalfLength, 0));
                units += 7;
            }

            (more, time, from, centre) = (next < end - Seconds.Instant, next, to, nextCentre);
        }

        budget.Spend(units);
    }

    private void MeetPolygon(in Ride ride, int index, in Occupancy occupancy,
        ReadOnlySpan<WorldPoint> polygon, ref Contact contact, ref Budget budget)
    {
        double time = Math.Max(occupancy.From - ride.Start, 0), end = Math.Min(occupancy.Until - ride.Start, ride.End);
        var (middle, radius) = Predictions.CircleAround(polygon);
        budget.Spend(1 + (polygon.Length / 4));
        for (bool more = time <= end + Seconds.Instant; more && time < contact.Time && budget.Reserve > LastWork; budget.Spend(3))
        {
            double next = Math.Max(Math.Min(ride.NextTime(time), end), time);
            OrientedBox from = ride.BodyAt(time), to = ride.BodyAt(next);
            double travel = Line.Length(to.Pose.X - from.Pose.X, to.Pose.Y - from.Pose.Y);
            if (Line.Length(middle.X - from.Pose.X, middle.Y - from.Pose.Y) < radius + ride.Radius + travel + Near)
            {
                double gap = Holds(polygon, from.Pose.X, from.Pose.Y) ? 0 : double.MaxValue;
                for (int v = 0; v < polygon.Length && gap > 0 && budget.Reserve > LastWork; v++, budget.Spend(3))
                {
                    var edge = OrientedBox.Between(polygon[v], polygon[(v + 1) % polygon.Length]);
                    gap = Math.Min(gap, OrientedBox.SweptGap(from, to, edge, edge));
                }

                Note(ref contact, gap,
                    new Contact(index, time, ride.SpeedAt(time), from.Pose.ToLocal(middle).X < -from.HalfLength, 0));
            }

            (more, time) = (next < end - Seconds.Instant, next);
        }
    }

    private static void Note(ref Contact contact, double gap, in Contact touch) =>
        contact = gap <= 0 ? touch : gap < Near ? contact with { Clearance = Math.Min(contact.Clearance, gap) } : contact;

    /// <summary>The even-odd rule.</summary>
    private static bool Holds(ReadOnlySpan<WorldPoint> polygon, double x, double y)
    {
        bool inside = false;
        var a = polygon[^1];
        foreach (var b in polygon)
        {
            inside ^= a.Y > y != b.Y > y && x < Line.At(a.X, b.X, (y - a.Y) / (b.Y - a.Y));
            a = b;
        }

        return inside;
    }

    private Ride RideOf(ReadOnlySpan<VehicleState> trajectory, Body body, ref Budget budget)
    {
        var bodies = _bodies.First(trajectory.Length);
        for (int k = 0; k < bodies.Length; k++)
        {
            var pose = Pose.Facing(trajectory[k].X, trajectory[k].Y, trajectory[k].Heading);
            var (x, y) = pose.ToWorld(body.Centre, 0);
            bodies[k] = new OrientedBox(pose with { X = x, Y = y }, body.HalfLength, body.HalfWidth);
        }

        budget.Spend(2 * bodies.Length);
        return new Ride(bodies, trajectory[0].Time, (trajectory[^1].Time - trajectory[0].Time) / (trajectory.Length - 1));
    }

    /// <summary>The body along the trajectory, by the time since its start.</summary>
    private readonly ref struct Ride(ReadOnlySpan<OrientedBox> bodies, double start, double spacing)
    {
        private readonly ReadOnlySpan<OrientedBox> _bodies = bodies;

        public double Start => start;

        public double End => spacing * (_bodies.Length - 1);

        public double Radius { get; } = Line.Length(bodies[0].HalfLength, bodies[0].HalfWidth);

        public double NextTime(double time) => (Math.Floor((time + Seconds.Instant) / spacing) + 1) * spacing;

        public OrientedBox BodyAt(double time) => _bodies[StepAt(time, out double share)].Toward(_bodies[StepAt(time, out _) + 1], share);

        public WorldPoint CentreAt(double time)
        {
            int k = StepAt(time, out double share);
            return new WorldPoint(Line.At(_bodies[k].Pose.X, _bodies[k + 1].Pose.X, share),
                Line.At(_bodies[k].Pose.Y, _bodies[k + 1].Pose.Y, share));
        }

        public double SpeedAt(double time)
        {
            int k = StepAt(time, out _);
            return Line.Length(_bodies[k + 1].Pose.X - _bodies[k].Pose.X, _bodies[k + 1].Pose.Y - _bodies[k].Pose.Y) / spacing;
        }

        private int StepAt(double time, out double share)
        {
            double index = time / spacing;
            int k = Math.Clamp((int)index, 0, _bodies.Length - 2);
            share = index - k;
            return k;
        }
    }
}
