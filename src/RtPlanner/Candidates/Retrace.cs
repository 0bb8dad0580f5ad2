namespace RtPlanner;

/// <summary>
/// Drives along an earlier trajectory, the track, from the measured state. It keeps to the track's speeds for a time and then
/// brakes along the same line; beyond the track's end it holds its offset from the reference line. An ego that is exactly on the
/// track gets the rest of the track back unchanged.
/// </summary>
internal ref struct Retrace
{
    /// <summary>The gains on the errors in speed and in distance with which the last plan is retraced. 1/s, 1/s².</summary>
    private const double SpeedGain = 1, DistanceGain = 0.25;

    private readonly ReadOnlySpan<VehicleState> _track;
    private readonly double _step;

    // The place on the track that the steering is taken from: a step of it, and the distance into that step.
    private int _index;
    private double _into;

    // Beyond the track: the node of the reference line, and the offset to hold.
    private double _node;
    private double? _offset;

    private Retrace(ReadOnlySpan<VehicleState> track, double step)
    {
        _track = track;
        _step = step;
    }

    /// <param name="frame">Has the ego, whose time lies within the track.</param>
    /// <param name="track">States one output step apart.</param>
    /// <param name="followFor">How long to keep to the track's speeds, at most. Seconds.</param>
    /// <param name="stop">How to brake after that.</param>
    /// <param name="limits">What errors are corrected within. The track's own motion may go beyond them.</param>
    /// <param name="states">Gets the trajectory.</param>
    /// <param name="budget">Pays for it.</param>
    public static void Drive(
        in Frame frame, ReadOnlySpan<VehicleState> track, double followFor, StopProfile stop, in MotionLimits limits,
        Span<VehicleState> states, ref Budget budget)
    {
        var retrace = new Retrace(track, frame.Config.OutputStep) { _node = frame.Road.Ego.Node };
        double first = (frame.Ego.Time - track[0].Time) / retrace._step;
        first = Math.Abs(first - Math.Round(first)) * retrace._step < Seconds.Instant ? Math.Round(first) : first;
        retrace.MoveToTime(first);
        states[0] = frame.Ego;
        for (int k = 1; k < states.Length; k++)
        {
            bool follows = k * retrace._step <= followFor + Seconds.Instant && first + k <= track.Length - 1;
            states[k] = follows
                ? retrace.Follow(states[k - 1], first + k - 1, stop, limits, frame)
                : retrace.Brake(states[k - 1], stop, limits, frame);
            states[k].Time = frame.Ego.Time + (k * retrace._step);
        }

        budget.Spend(5 * states.Length);
    }

    /// <summary>One step at the track's speed, from a fractional index of it.</summary>
    private VehicleState Follow(in VehicleState state, double index, StopProfile stop, in MotionLimits limits, in Frame frame)
    {
        const double onTrack = 1e-6;
        VehicleState now = AtTime(index), next = AtTime(index + 1);
        var (ahead, aside) = Pose.Facing(now.X, now.Y, now.Heading).ToLocal(state.X, state.Y);
        double speedError = state.Speed - now.Speed, accelerationError = state.Acceleration - now.Acceleration;
        double error = Math.Abs(ahead) + Math.Abs(aside) + Math.Abs(speedError) + Math.Abs(accelerationError);
        if (error + Math.Abs(Trig.Wrap(state.Heading - now.Heading)) < onTrack)
        {
            MoveToTime(index + 1);
            return SingleTrack.Step(
                state, next.Speed, next.Acceleration, next.Curvature, frame.Config.VehicleLimits, frame.Conditions);
        }

        if (next.Speed == 0)
        {
            bool stands = now.Speed == 0 && state.Speed < VehicleState.NoiseAtRest;
            return stands ? Steer(state, (0, 0), limits, frame) : Brake(state, stop, limits, frame);
        }

        // An ego that is ahead of the track drops back. One that is behind does not catch up, since that could mean speeding.
        double most = Min(limits.Acceleration, (frame.Config.MaxPower / (state.Speed + 1)) - frame.Conditions.Uphill);
        double wanted = Clamp(
            next.Acceleration - (SpeedGain * speedError) - (DistanceGain * Max(ahead, 0)),
            Min(-limits.Braking, next.Acceleration), Max(most, next.Acceleration));
        double change = Max(limits.Jerk * _step, Math.Abs(next.Acceleration - now.Acceleration));
        double before = state.Speed > 0 ? state.Acceleration : Max(state.Acceleration, 0);
        double acceleration = Clamp(wanted, before - change, before + change);
        double speed = state.Speed + (_step * (before + acceleration) / 2);
        return Steer(state, speed > 0 ? (speed, acceleration) : (0, 0), limits, frame);
    }

    /// <summary>One step of a stop, with the grip that the track's curve leaves for it.</summary>
    private VehicleState Brake(in VehicleState state, StopProfile stop, in MotionLimits limits, in Frame frame)
    {
        if (frame.Conditions.HasCircle)
        {
            double curvature = Max(Math.Abs(state.Curvature), _offset is null ? Math.Abs(Curvature()) : 0);
            stop = stop.InCurve(curvature, state.Speed, frame.Conditions);
        }

        return Steer(state, stop.Next(state.Speed, state.Acceleration, _step), limits, frame);
    }

    /// <summary>One step to a given speed, steering by the place on the track and not by the time.</summary>
    private VehicleState Steer(
        in VehicleState state, (double Speed, double Acceleration) next, in MotionLimits limits, in Frame frame)
    {
        double distance = StopProfile.Run(state.Speed, state.Acceleration, next.Speed, next.Acceleration, _step);
        double wanted = state.Curvature, mostLateral = limits.Lateral;
        if (distance > 0 && _offset is null)
        {
            var place = Place();
            var (ahead, aside) = Pose.Facing(place.X, place.Y, place.Heading).ToLocal(state.X, state.Y);
            double headingError = Trig.Wrap(state.Heading - place.Heading - (ahead * place.Curvature));
            if (MoveBy(ahead + distance))
            {
                wanted = Curvature() + SingleTrack.Feedback(aside, headingError, next.Speed);
                mostLateral = Clamp(
                    Math.Abs(Curvature()) * next.Speed * next.Speed, limits.Lateral, frame.Config.MaxLateralAcceleration);
            }
            else
            {
                _offset = frame.Road.Reference.Project(state.X, state.Y, NodeOfEnd(frame)).Offset;
            }
        }

        if (distance > 0 && _offset is { } offset)
        {
            wanted = AlongReference(state, offset, distance, frame);
        }

        return SingleTrack.Step(
            state, next.Speed, next.Acceleration, wanted, limits with { Lateral = mostLateral }, frame.Conditions);
    }

    private double AlongReference(in VehicleState state, double held, double distance, in Frame frame)
    {
        ref readonly var road = ref frame.Road;
        (_node, double offset) = road.Reference.Project(state.X, state.Y, _node, out double heading);
        double ahead = Max(SingleTrack.SettlingDistance, SingleTrack.SettlingTime * state.Speed);
        var room = road.Bounds.Room[road.Round(_node + ahead)];
        double margin = Min(LaneConstraints.EdgeBuffer, (room.Left - room.Right) / 2);
        double target = Max(Min(held, room.Left - margin), room.Right + margin);
        double bend = Line.At(road.Reference.Curvatures, _node + distance);
        return (bend / Max(1 - (bend * offset), 0.3))
            + SingleTrack.Feedback(offset - target, Trig.Wrap(state.Heading - heading), state.Speed);
    }

    /// <summary>Walks the reference line along the track, so that the node stays on the right leg of a route that loops.</summary>
    private double NodeOfEnd(in Frame frame)
    {
        for (int k = 0; k < _track.Length; k += 4)
        {
            _node = frame.Road.Reference.Nearest(_track[k].X, _track[k].Y, (int)_node);
        }

        return _node;
    }

    private readonly double RunOf(int index) =>
        StopProfile.Run(
            _track[index].Speed, _track[index].Acceleration, _track[index + 1].Speed, _track[index + 1].Acceleration, _step);

    private readonly double Curvature() =>
        Line.At(_track[_index].Curvature, _track[_index + 1].Curvature, RunOf(_index) is > 0 and var run ? _into / run : 1);

    private readonly VehicleState Place() => SingleTrack.Advance(_track[_index], _into, Curvature());

    private void MoveToTime(double index)
    {
        _index = Min((int)index, _track.Length - 2);
        double share = index - _index, from = _track[_index].Speed, to = _track[_index + 1].Speed;
        _into = from + to > 0 ? RunOf(_index) * share * (from + Line.At(from, to, share)) / (from + to) : 0;
    }

    /// <summary>False if that is beyond the track's end.</summary>
    private bool MoveBy(double distance)
    {
        _into += distance;
        while (_into < 0 && _index > 0)
        {
            _into += RunOf(--_index);
        }

        while (_into > RunOf(_index) && _index < _track.Length - 2)
        {
            _into -= RunOf(_index++);
        }

        _into = Max(_into, 0);
        return _into <= RunOf(_index) + 1e-6;
    }

    private readonly VehicleState AtTime(double index)
    {
        if (index == Math.Floor(index))
        {
            return _track[(int)index];
        }

        var cursor = this;
        cursor.MoveToTime(index);
        ref readonly VehicleState a = ref _track[cursor._index], b = ref _track[cursor._index + 1];
        double share = index - cursor._index;
        return cursor.Place() with
        {
            Speed = Line.At(a.Speed, b.Speed, share),
            Acceleration = Line.At(a.Acceleration, b.Acceleration, share),
        };
    }
}
