namespace RtPlanner.Rig;

/// <summary>One future of a road user, with its states timed from now.</summary>
internal sealed record Future(RoadUser User, List<PredictedState> States, bool HasPriority)
{
    /// <summary>Between predicted states. A car covers a short junction in twice this. Seconds.</summary>
    public const double Spacing = 0.25;

    /// <summary>A tail that swings by less than this is within the room that is left beside a vehicle anyway. Metres.</summary>
    private const double LeastSwing = 1;

    /// <summary>By state, the largest angle from the body to the lane that its front has just driven along. Radians.</summary>
    public IReadOnlyList<double> Turns { get; init; } = [];

    /// <summary>
    /// The same way with the body along the front's direction of travel, so that the tail swings wide in a corner, or null if that
    /// makes little difference. Drivers run wide in corners, and SUMO turns a vehicle in just this way after a change of lanes.
    /// </summary>
    public Future? WithTailSwing()
    {
        double half = User.Seen.Length / 2;
        PredictedState Swung(PredictedState state, double turn)
        {
            var centre = new Vec(state.X, state.Y) + ((Vec.Towards(state.Heading) - Vec.Towards(state.Heading + turn)) * half);
            return state with { X = centre.X, Y = centre.Y, Heading = state.Heading + turn };
        }

        bool swings = Turns.Take(States.Count).Any(turn => Math.Abs(turn) * User.Seen.Length > LeastSwing);
        return swings ? this with { States = [.. States.Zip(Turns, Swung)] } : null;
    }

    public static Future Straight(RoadUser user, Vec direction, double speed, double duration)
    {
        PredictedState At(double time) =>
            Uncertainty.State(time, user.Body.Centre + (direction * (speed * time)), user.Seen.Heading, direction, speed);
        return new Future(user, [.. Polyline.Stations(0, duration, speed > 0 ? 2 * Spacing : duration).Select(At)], false);
    }
}

/// <summary>Predicts a vehicle from its present, its past and the map.</summary>
internal sealed class LanePredictor(Network network, double horizon)
{
    private const double Spacing = Future.Spacing;

    /// <summary>How long a vehicle is taken to go on speeding up or slowing down, and drifting across its lane. Seconds.</summary>
    private const double SpeedingUpTime = 3, SlowingTime = 1.5, DriftTime = 1.5;

    /// <summary>Less acceleration or drift than this is noise. m/s²; m/s.</summary>
    private const double LeastAcceleration = 0.4, LeastDrift = 0.2;

    /// <summary>
    /// The braking with which a driver comes to a line or a queue, and the hardest that one is trusted with. m/s².
    /// </summary>
    private const double Braking = 3.5, HardestBraking = 5;

    /// <summary>A lane's direction is looked at so often between two states, since it may jog within a metre or two.</summary>
    private const int LooksPerState = 3;

    /// <summary>Between two vehicles that stand in a queue. Metres.</summary>
    private const double QueueGap = 2;

    /// <summary>A vehicle on no lane is predicted straight ahead for this long. Seconds.</summary>
    private const double StraightHorizon = 4;

    public IEnumerable<Future> Predict(RoadUser user, RightOfWay rules, ILookup<Lane, RoadUser> standing)
    {
        var seen = user.Seen;
        if (user.Stands || user.Lanes.Count == 0)
        {
            var (speed, duration) = user.Stands ? (0, horizon) : (seen.Speed, StraightHorizon);
            return [Future.Straight(user, Vec.Towards(seen.Heading), speed, duration)];
        }

        double reach = (seen.Speed + Math.Max(0, user.Acceleration * SpeedingUpTime)) * horizon;
        return LaneChain.Of(user, reach).Select(chain => Along(user, chain, rules, QueueEnd(user, chain, standing)));
    }

    /// <summary>How far a vehicle gets before it is behind one that stands in its way, if it can stop there. Metres.</summary>
    private static double QueueEnd(RoadUser user, LaneChain chain, ILookup<Lane, RoadUser> standing)
    {
        double least = user.Seen.Speed * user.Seen.Speed / (2 * HardestBraking);
        var gaps = from step in chain.Lanes
                   from other in standing[step.Lane]
                   let gap = step.Start + other.Lanes[0].Along - other.Seen.Length
                   where gap > least
                       && Math.Abs(other.Lanes[0].Offset - user.Lanes[0].Offset) < (other.Seen.Width + user.Seen.Width) / 2
                   select Math.Max(least, gap - QueueGap);
        return gaps.DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    /// <summary>The front follows the lanes, and the rear follows the front's track, as SUMO's vehicles do.</summary>
    private Future Along(RoadUser user, LaneChain chain, RightOfWay rules, double queueEnd)
    {
        var seen = user.Seen;
        var (stop, hasPriority) = rules.Judge(chain, seen.Speed, user.Acceleration);
        stop = Math.Min(stop, queueEnd);
        var (lane, along) = chain.At(0);
        double offset = lane.Centre.DirectionAt(along).Cross(seen.Front - lane.Centre.At(along));
        double drift = Math.Abs(user.Drift) > LeastDrift ? user.Drift : 0;

        // A drift ends at the next centre of a lane, or at the edge of the carriageway.
        var beside = lane.Edge.Lanes.ElementAtOrDefault(lane.Index + (Math.Sign(drift) * network.Offside));
        bool hasLaneThere = beside?.Allows(seen.Class) == true;
        double farthest = drift * offset < 0 ? 0 : hasLaneThere ? lane.Width : (lane.Width - seen.Width) / 2;
        double shift = Math.Sign(drift) * Math.Max(0, farthest - (Math.Sign(drift) * offset));

        Vec Track(double distance, double aside)
        {
            var (on, at) = chain.At(Math.Max(0, distance));
            return on.Centre.At(at) + (on.Centre.DirectionAt(at).Left * (offset + aside))
                + (Vec.Towards(seen.Heading) * Math.Min(0, distance));
        }

        List<PredictedState> states = [Uncertainty.State(0, user.Body.Centre, seen.Heading, default, 0)];
        List<double> turns = [0];
        var (travelled, speed) = (0.0, seen.Speed);
        for (double time = Spacing; time < horizon + Spacing; time += Spacing)
        {
            double next = NextSpeed(user, speed, time, chain.At(travelled).Lane.Speed, hasPriority);
            next = Math.Min(next, Math.Sqrt(2 * Braking * Math.Max(0, stop - travelled - (speed * Spacing))));
            double before = travelled;
            (travelled, speed) = (Math.Min(stop, travelled + ((speed + next) / 2 * Spacing)), next);

            double aside = Math.CopySign(Math.Min(Math.Abs(shift), Math.Abs(drift) * Math.Min(time, DriftTime)), drift);
            Vec front = Track(travelled, aside), axis = (front - Track(travelled - seen.Length, aside)).Unit;
            double heading = states[^1].Heading + Trig.Wrap(axis.Angle - states[^1].Heading);
            turns.Add(Enumerable.Range(1, LooksPerState)
                .Select(look => chain.At(double.Lerp(before, travelled, (double)look / LooksPerState)))
                .Select(place => axis.AngleTo(place.Item1.Centre.DirectionAt(place.Item2))).MaxBy(Math.Abs));
            states.Add(
                Uncertainty.State(time, front - (axis * (seen.Length / 2)), heading, axis, double.IsFinite(stop) ? 0 : speed));
        }

        return new Future(user, states, hasPriority) { Turns = turns };
    }

    /// <summary>A vehicle with priority is not trusted to go on slowing down.</summary>
    private static double NextSpeed(RoadUser user, double speed, double time, double limit, bool hasPriority)
    {
        double acceleration = user.Acceleration;
        if (acceleration > LeastAcceleration && time <= SpeedingUpTime)
        {
            return Math.Max(speed, Math.Min(limit, speed + (acceleration * Spacing)));
        }

        bool slows = acceleration < -LeastAcceleration && time <= SlowingTime && !hasPriority;
        return slows ? Math.Max(0, speed + (acceleration * Spacing)) : speed;
    }
}
