using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Where the ego is expected to be, at the time of each control point. Whatever depends on the place but must be linear
/// in the problem, such as the speed for a curve, is taken there. It is the last plan where that still fits, and it is
/// then also the search's first guess.
/// </summary>
internal struct WarmStart(ref Arena arena, int steps)
{
    /// <summary>A last plan that puts the ego further than this from where it is has not been followed. Metres.</summary>
    private const double MaxTrackingError = 2.5;

    /// <summary>Within this of the last plan, the ego's clearance is about the plan's. Metres.</summary>
    private const double OnTrack = 0.3;

    private readonly Block<double> _nodes = arena.Take<double>((3 * steps) + 1);
    private readonly Block<double> _stations = arena.Take<double>((3 * steps) + 1);
    private readonly Block<double> _offsets = arena.Take<double>((3 * steps) + 1);
    private readonly Block<double> _speeds = arena.Take<double>((3 * steps) + 1);
    private readonly Block<FrenetPoint> _guess = arena.Take<FrenetPoint>((3 * steps) + 1);

    /// <summary>Whether it is a plan, which a new maneuver has to beat.</summary>
    public bool IsPlan { get; private set; }

    /// <summary>Whether it is the last cycle's trajectory, and the ego is on it.</summary>
    public bool IsFollowed { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly FrenetPoint PointAt(int point) => new(_stations[point], _offsets[point]);

    public readonly ReadOnlySpan<FrenetPoint> AsGuess()
    {
        for (int k = 0; k < _guess.Length; k++)
        {
            _guess[k] = PointAt(k);
        }

        return IsPlan ? _guess.Span : default;
    }

    public readonly ReadOnlySpan<double> Nodes => _nodes.Span;

    public readonly ReadOnlySpan<double> Speeds => _speeds.Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Station(int sample) => _stations[3 * sample];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Speed(int sample) => _speeds[3 * sample];

    /// <summary>Takes the rest of the last trajectory, and measures the road along it. False if it no longer fits.</summary>
    public bool Continue(ReadOnlySpan<VehicleState> last, in VehicleState ego,
        in TimeGrid grid, in Road road, ref Budget budget)
    {
        IsPlan = IsFollowed = false;
        if (last.Length < 2 || ego.Time < last[0].Time || ego.Time > last[last.Length / 2].Time)
        {
            return false;
        }

        double spacing = last[1].Time - last[0].Time, node = road.Ego.Node, lateness = 0, aside = 0;
        for (int k = 0; k < _nodes.Length; k++)
        {
            double time = grid.TimeOfPoint(k), index = (ego.Time - last[0].Time + time) / spacing;
            int i = Min((int)index, last.Length - 2);
            double share = Min(index - i, 1), x = Line.At(last[i].X, last[i + 1].X, share);
            double y = Line.At(last[i].Y, last[i + 1].Y, share);
            (node, double offset) = road.Reference.Project(x, y, k < 2 ? node : node + _nodes[k - 1] - _nodes[k - 2]);
            var edges = road.Bounds.Edges[road.Round(node)];
            if (k == 0 ? Line.Length(x - ego.X, y - ego.Y) > MaxTrackingError
                : offset > edges.Left + MaxTrackingError || offset < edges.Right - MaxTrackingError)
            {
                return false;
            }

            (lateness, aside) = k == 0 ? (road.Ego.Node - node, road.Ego.Offset - offset) : (lateness, aside);
            double fading = Max(1 - time, 0);
            _speeds[k] = Line.At(last[i].Speed, last[i + 1].Speed, share);
            _offsets[k] = offset + (fading * aside);
            _nodes[k] =
                Max(node + (fading * lateness) + ((index - i - share) * spacing * _speeds[k]), k == 0 ? 0 : _nodes[k - 1]);
        }

        road.Measure(_nodes.Span, _offsets.Span, ref budget);
        for (int k = 0; k < _nodes.Length; k++)
        {
            _stations[k] = road.StationAt(_nodes[k]);
        }

        budget.Spend(3 * _nodes.Length);
        IsFollowed = Line.Length(lateness, aside) < OnTrack;
        return IsPlan = true;
    }

    /// <summary>Without a plan: measures the road along a gentle return to the path.</summary>
    public static void MeasureAfresh(double speed, in Road road, ref Budget budget) =>
        road.Measure([road.Ego.Node, road.Ego.Node + 15 + (3 * speed)], [road.Ego.Offset, 0], ref budget);

    /// <summary>Without a plan: expects the ego to make for the target speed as on an empty road.</summary>
    public readonly void DriveFreely(double speed, in PlannerConfig config, in TimeGrid grid, in Road road, in SpeedCaps caps)
    {
        double station = 0;
        for (int k = 0; k < _nodes.Length; k++)
        {
            double duration = k == 0 ? 0 : grid.TimeOfPoint(k) - grid.TimeOfPoint(k - 1);
            double next = Clamp(
                caps.Target(road, station + (speed * duration)), speed - (0.8 * config.ComfortBraking * duration),
                speed + (0.7 * config.ComfortAcceleration * duration));
            (station, speed) = (station + ((speed + next) / 2 * duration), next);
            (_stations[k], _speeds[k], _nodes[k]) = (station, speed, road.NodeAt(station));
            _offsets[k] = Line.At(road.Offsets, _nodes[k]);
        }
    }

    /// <summary>
    /// Takes a motion that was planned on <paramref name="source"/>, and measures <paramref name="road"/> along it.
    /// </summary>
    public void Adopt(
        ReadOnlySpan<MotionSample> motion, double spacing, in TimeGrid grid, in Road source, in Road road, ref Budget budget)
    {
        for (int k = 0; k < _nodes.Length; k++)
        {
            double index = grid.TimeOfPoint(k) / spacing;
            int i = Min((int)index, motion.Length - 2);
            _stations[k] = Line.At(motion[i].Station, motion[i + 1].Station, index - i);
            _offsets[k] = Line.At(motion[i].Offset, motion[i + 1].Offset, index - i);
            _speeds[k] = Max(Line.At(motion[i].Speed, motion[i + 1].Speed, index - i), 0);
            _nodes[k] = source.NodeAt(_stations[k]);
        }

        road.Measure(_nodes.Span, _offsets.Span, ref budget);
        (IsPlan, IsFollowed) = (true, false);
    }
}

/// <summary>The point mass at one step of the output, in the frame of the road. SI units.</summary>
internal record struct MotionSample(double Station, double Speed, double Acceleration,
    double Offset, double LateralSpeed, double LateralAcceleration);
