using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Sweeps the body against one obstacle as the caller gave it, between the states too. Time is cut wherever either of the two has
/// a state. One separating axis usually clears such a piece; where it does not, the piece is halved until the gap is known.
/// </summary>
internal ref struct ApproachSweep
{
    /// <summary>After so many halvings a piece is about a millisecond long, and its bound is taken as it is.</summary>
    private const int MostHalvings = 6;

    private readonly BodySweep _body;
    private readonly int _index;
    private readonly double _clearance, _near, _deviations;
    private double _required;
    private long _mostWork;

    // The obstacle over the piece of time that is being looked at. An edge of a polygon is a box that stands still.
    private (PredictedState From, PredictedState To, double HalfLength, double HalfWidth) _other;
    private WorldPoint _otherCentre;
    private (double Heading, (double Sin, double Cos) Of) _facing = (0, (0, 1));

    /// <param name="body">The ego.</param>
    /// <param name="index">The obstacle.</param>
    /// <param name="clearance">The distance that is required. Metres.</param>
    /// <param name="near">Distances beyond this, which is no less, are of no interest. Metres.</param>
    /// <param name="deviations">The uncertainty margin, in standard deviations; 0 if it is of no interest.</param>
    public ApproachSweep(BodySweep body, int index, double clearance, double near, double deviations)
    {
        _body = body;
        (_index, _clearance, _required, _near, _deviations) = (index, clearance, clearance, near, deviations);
        Found = Approach.None;
    }

    /// <summary>As <see cref="StartGaps.Before"/> gives it. Metres.</summary>
    public double RequiredBefore { get; init; }

    /// <summary>The gap that is required of an ego that starts inside the clearance, and otherwise 0. Metres.</summary>
    public readonly double StartGap => _required < _clearance ? _required : 0;

    public Approach Found { get; private set; }

    public bool EntersUncertainty { get; private set; }

    /// <summary>The work that was done. Units.</summary>
    public long Work { get; private set; }

    /// <summary>A gap beyond this changes nothing that has been found. Metres.</summary>
    private readonly double Interest => Max(Min(_near, Found.Gap), _clearance);

    /// <summary>Stops at the first contact, or once <paramref name="mostWork"/> is done.</summary>
    public void Run(in Predictions predictions, in ObstacleFacts facts, long mostWork)
    {
        ref readonly var obstacle = ref predictions.Obstacles[_index];
        double reach = _body.Radius + _body.MostSway + facts.Radius + _near + (_deviations * facts.Deviation);
        (Work, _mostWork) = (3, mostWork);
        if (obstacle.Kind != ObstacleKind.Occupancy)
        {
            MeetRectangle(obstacle, predictions.StatesOf(obstacle), reach - _near, _body.TopSpeed + facts.TopSpeed);
            return;
        }

        // Occupancies come in any order, so a later one may hold an earlier contact.
        foreach (ref readonly var occupancy in predictions.OccupanciesOf(obstacle))
        {
            if (Work < _mostWork)
            {
                MeetPolygon(occupancy, predictions.VerticesOf(occupancy), reach);
            }
        }
    }

    private void MeetRectangle(
        in Obstacle obstacle, ReadOnlySpan<PredictedState> states, double radii, double closing)
    {
        bool isFixed = obstacle.Kind == ObstacleKind.Fixed;
        double time = isFixed ? 0 : Max(states[0].Time - _body.Start, 0);
        double end = isFixed ? _body.Duration : Min(states[^1].Time - _body.Start, _body.Duration);
        (_other.HalfLength, _other.HalfWidth) = (obstacle.Length / 2, obstacle.Width / 2);
        var (cursor, isAtTime) = (0, false);
        while (time <= end + Seconds.Instant && !Found.Touches && Work < _mostWork)
        {
            // A piece starts where the one before it ended.
            _other.From = isAtTime ? _other.To : Predictions.At(states, _body.Start + time, ref cursor);
            var own = _body.At(time);
            double distance = Line.Length(_other.From.X - own.Pose.X, _other.From.Y - own.Pose.Y), next = NextStateTime(time, end);
            double reach = radii + Interest;
            (isAtTime, Work) = (distance - reach <= closing * (next - time), Work + 1);
            if (isAtTime)
            {
                for (int k = cursor + 1; k < states.Length && states[k].Time - _body.Start < next - Seconds.Instant; k++)
                {
                    next = states[k].Time - _body.Start > time + Seconds.Instant ? states[k].Time - _body.Start : next;
                }

                _other.To = Predictions.At(states, _body.Start + next, ref cursor);
                (_other.From.Time, _other.To.Time, _otherCentre) = (time, next, new WorldPoint(_other.From.X, _other.From.Y));
                MeetPiece(own, _body.At(next), reach);
            }
            else
            {
                next = Max(next, SkipTo(time, distance - reach, closing));
            }

            time = next < end - Seconds.Instant ? next : double.PositiveInfinity;
        }
    }

    private void MeetPolygon(in Occupancy occupancy, ReadOnlySpan<WorldPoint> polygon, double reach)
    {
        double time = Max(occupancy.From - _body.Start, 0), end = Min(occupancy.Until - _body.Start, _body.Duration);
        (_otherCentre, double radius) = Predictions.CircleAround(polygon);
        for (Work += 1 + (polygon.Length / 4); time <= end + Seconds.Instant && Work < _mostWork; Work += 2)
        {
            if (Found.Touches && time >= Found.Time)
            {
                return;
            }

            var own = _body.At(time);
            double gap = Line.Length(_otherCentre.X - own.Pose.X, _otherCentre.Y - own.Pose.Y) - radius - reach;
            double next = NextStateTime(time, end);
            if (gap > _body.TopSpeed * (next - time))
            {
                next = Max(next, SkipTo(time, gap, _body.TopSpeed));
            }
            else
            {
                MeetEdges(polygon, own, time, next);
            }

            time = next < end - Seconds.Instant ? next : double.PositiveInfinity;
        }
    }

    private void MeetEdges(ReadOnlySpan<WorldPoint> polygon, in OrientedBox own, double time, double next)
    {
        var ownNext = _body.At(next);
        (_other.From, _other.To) = (new PredictedState { Time = time }, new PredictedState { Time = next });
        for (int v = 0; v < polygon.Length && time == 0; v++, Work += 4)
        {
            AdmitStart(own, OrientedBox.Between(polygon[v], polygon[(v + 1) % polygon.Length]));
        }

        if (IsBeyondInterest(polygon, own, ownNext, _body.SwayWithin(time, next)))
        {
            return;
        }

        if (Holds(polygon, own.Pose.X, own.Pose.Y))
        {
            Note(0, time, own, ownNext);
        }

        for (int v = 0; v < polygon.Length && Work < _mostWork; v++)
        {
            var edge = OrientedBox.Between(polygon[v], polygon[(v + 1) % polygon.Length]);
            var (gap, when) = LeastGap(time, next, own, ownNext, edge, edge, 0, MostHalvings);
            Note(gap, when, own, ownNext);
            Work += 1;
        }
    }

    /// <summary>Whether all of a polygon lies to one side of the body over a piece, further away than is of interest.</summary>
    private bool IsBeyondInterest(ReadOnlySpan<WorldPoint> polygon, in OrientedBox own, in OrientedBox ownNext, double sway)
    {
        var local = WorldBounds.Empty;
        foreach (var vertex in polygon)
        {
            var (x, y) = own.Pose.ToLocal(vertex);
            local = local.With(x, y);
        }

        var (ahead, aside) = own.Pose.ToLocal(ownNext.Pose.X, ownNext.Pose.Y);
        double turn = Math.Abs(ownNext.Pose.Cos - own.Pose.Cos) + Math.Abs(ownNext.Pose.Sin - own.Pose.Sin);
        var body = new WorldBounds(
            Min(ahead, 0) - own.HalfLength, Min(aside, 0) - own.HalfWidth, Max(ahead, 0) + own.HalfLength,
            Max(aside, 0) + own.HalfWidth);
        Work += polygon.Length / 6;
        return body.GapTo(local) - sway - (turn * _body.Radius) > Interest + Tolerances.GapResolution;
    }

    private void MeetPiece(in OrientedBox own, in OrientedBox ownNext, double reach)
    {
        ref readonly PredictedState from = ref _other.From, to = ref _other.To;
        double x = from.X - own.Pose.X, y = from.Y - own.Pose.Y;
        double within = reach + Math.Abs(to.X - ownNext.Pose.X - x) + Math.Abs(to.Y - ownNext.Pose.Y - y);
        if ((x * x) + (y * y) > within * within)
        {
            return;
        }

        double turn = Trig.Wrap(to.Heading - from.Heading);
        var (other, otherNext) = (Place(from), Place(to));
        if (from.Time == 0)
        {
            AdmitStart(own, other);
        }

        double sway = (other.HalfLength + other.HalfWidth) * turn * turn / 8;
        var (gap, when) = LeastGap(from.Time, to.Time, own, ownNext, other, otherNext, sway, MostHalvings);
        Work += 1;
        if (!(gap >= Found.Gap && gap >= _required))
        {
            Note(gap, when, own, ownNext);
        }

        double scale = _deviations * _deviations, margin = scale * (to.VarianceX + to.VarianceY);
        if (margin > 0 && !EntersUncertainty && (gap <= _required || gap * gap <= margin))
        {
            var spread = new Spread(scale * to.VarianceX, scale * to.VarianceY, scale * to.CovarianceXY);
            EntersUncertainty = OrientedBox.Separation(own, ownNext, other, otherNext, spread) <= 0;
            Work += 2;
        }
    }

    /// <summary>An ego that starts inside the clearance must keep a part of the gap that it has.</summary>
    private void AdmitStart(in OrientedBox own, in OrientedBox other)
    {
        double distance = OrientedBox.Distance(own, other).Distance;
        _required = distance < _clearance ? Min(_required, StartGaps.Required(distance, RequiredBefore)) : _required;
    }

    /// <summary>A lower bound on the gap over a piece of time, and the start of the part in which it is least or first 0.</summary>
    private (double Gap, double When) LeastGap(double from, double until, in OrientedBox own, in OrientedBox ownNext,
        in OrientedBox other, in OrientedBox otherNext, double otherSway, int halvings)
    {
        double sway = _body.SwayWithin(from, until) + otherSway, middle = (from + until) / 2;
        double gap = OrientedBox.Separation(own, ownNext, other, otherNext) - sway;
        Work += 2;
        if (gap > _required || (gap > 0 && gap >= Found.Gap && from >= Found.Time))
        {
            return (gap, from);
        }

        var (ownMiddle, otherMiddle) = (_body.At(middle), other == otherNext ? other : OtherAt(middle));
        var (distance, x, y) = OrientedBox.Distance(ownMiddle, otherMiddle);
        gap = Max(gap, OrientedBox.SeparationAlong(x, y, own, ownNext, other, otherNext) - sway);
        Work += 7;
        bool isKnown = gap > 0 && distance < _required && distance - gap < Tolerances.GapResolution;
        if (gap > _required || isKnown || halvings == 0 || Work >= _mostWork)
        {
            return (gap, from);
        }

        var first = LeastGap(from, middle, own, ownMiddle, other, otherMiddle, otherSway / 4, halvings - 1);
        if (first.Gap <= 0)
        {
            return first;
        }

        var second = LeastGap(middle, until, ownMiddle, ownNext, otherMiddle, otherNext, otherSway / 4, halvings - 1);
        return second.Gap < first.Gap ? second : first;
    }

    private void Note(double gap, double time, in OrientedBox own, in OrientedBox ownNext)
    {
        bool touches = !(gap > 0);
        bool isNews = touches ? !Found.Touches || time < Found.Time : gap < _required && !Found.Touches && time < Found.Time;
        if (isNews)
        {
            double x = _other.To.X - _other.From.X - (ownNext.Pose.X - own.Pose.X);
            double y = _other.To.Y - _other.From.Y - (ownNext.Pose.Y - own.Pose.Y);
            double duration = _other.To.Time - _other.From.Time, speed = _body.States[_body.StepAt(time)].Speed;
            Found = Found with
            {
                Time = time,
                ClosingSpeed = duration > Seconds.Instant ? Line.Length(x, y) / duration : speed,
                OwnSpeed = speed,
                FromBehind = own.Pose.ToLocal(_otherCentre).X < 0,
            };
        }

        gap = touches ? 0 : gap;
        if (gap < Found.Gap && gap < _near + Tolerances.GapResolution)
        {
            Found = Found with { Obstacle = _index, Gap = gap, Shortfall = Max(_required - gap, 0) };
        }
    }

    /// <summary>The rectangle at a state. Its heading is most often that of the last call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OrientedBox Place(in PredictedState state)
    {
        if (state.Heading != _facing.Heading)
        {
            _facing = (state.Heading, Trig.SinCos(state.Heading));
        }

        return new OrientedBox(new Pose(state.X, state.Y, _facing.Of.Cos, _facing.Of.Sin), _other.HalfLength, _other.HalfWidth);
    }

    private readonly OrientedBox OtherAt(double time)
    {
        var (from, to, halfLength, halfWidth) = _other;
        double share = to.Time > from.Time ? (time - from.Time) / (to.Time - from.Time) : 0;
        double heading = from.Heading + (share * Trig.Wrap(to.Heading - from.Heading));
        return new OrientedBox(
            Pose.Facing(Line.At(from.X, to.X, share), Line.At(from.Y, to.Y, share), heading), halfLength, halfWidth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double NextStateTime(double time, double end) =>
        Max(Min((_body.StepAt(time) + 1) * _body.Spacing, end), time);

    /// <summary>The time of the last state before a gap can have closed.</summary>
    private readonly double SkipTo(double time, double gap, double closing) =>
        Math.Floor(Min(time + (gap / (closing + 1e-9)), 2 * _body.Duration) / _body.Spacing) * _body.Spacing;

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
}
