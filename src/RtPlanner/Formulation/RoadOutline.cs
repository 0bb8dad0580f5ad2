using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// The room for the rear axle as a few <see cref="RoadStation"/>s that lie inside it. Every corner costs the search a
/// narrowing, so corners go where the bounds are near the line that the ego is expected to take, and far bounds stay rough.
/// </summary>
internal struct RoadOutline(ref Arena arena)
{
    /// <summary>
    /// The outline of the road may be off by this much, in metres, plus this share of its distance from the warm start.
    /// </summary>
    private const double Roughness = 0.04, RoughnessShare = 0.15;

    /// <summary>An ego that starts outside the bounds has this distance, plus two seconds, to come back. Metres.</summary>
    private const double ReturnDistance = 10;

    public const int MaxStations = 28;

    private readonly Block<RoadStation> _stations = arena.Take<RoadStation>(MaxStations);
    private readonly Block<Piece> _pieces = arena.Take<Piece>(MaxStations);
    private int _count;

    public readonly ReadOnlySpan<RoadStation> Stations => _stations.First(_count);

    /// <summary>
    /// Splits the worst straight piece until all are good enough, then moves each inwards by as much as it sticks out.
    /// </summary>
    public void Draw(in Road road, double lastStation, ref Budget budget)
    {
        int first = Min((int)road.Ego.Node, road.Count - 2);
        int last = Max(road.Round(Min(road.NodeAt(lastStation), road.Bounds.End) + 0.5), first + 1);
        int pieces = 1;
        _pieces[0] = Measure(road, first, last, ref budget);
        for (; pieces < MaxStations - 1; pieces++)
        {
            int worst = 0;
            for (int i = 1; i < pieces; i++)
            {
                worst = _pieces[i].Error > _pieces[worst].Error ? i : worst;
            }

            var piece = _pieces[worst];
            if (piece.Error <= 1)
            {
                break;
            }

            _pieces.Slice(worst, pieces - worst).CopyTo(_pieces.Slice(worst + 1, pieces - worst));
            _pieces[worst] = Measure(road, piece.First, piece.Split, ref budget);
            _pieces[worst + 1] = Measure(road, piece.Split, piece.Last, ref budget);
        }

        for (_count = 0; _count <= pieces; _count++)
        {
            Piece before = _pieces[Max(_count - 1, 0)], after = _pieces[Min(_count, pieces - 1)];
            int node = _count < pieces ? after.First : after.Last;
            double right = road.Bounds.Room[node].Right + Max(before.RightExcess, after.RightExcess);
            double left = road.Bounds.Room[node].Left - Max(before.LeftExcess, after.LeftExcess);
            _stations[_count] =
                new RoadStation(road.Stations[node], Min(right, (right + left) / 2), Max(left, (right + left) / 2));
        }
    }

    /// <summary>
    /// Widens the first stretch so that it holds the offsets that the ego cannot avoid up to <paramref name="station"/>.
    /// </summary>
    public readonly void Admit(Band unavoidable, double station, double speed)
    {
        var stations = _stations.First(_count);
        double right = 0, left = 0;
        for (int i = 0; i < stations.Length - 1 && (i == 0 || stations[i].S < station); i++)
        {
            RoadStation start = stations[i], end = Within(i, station);
            right = Max(right, Max(start.Right, end.Right) - unavoidable.Right);
            left = Max(left, unavoidable.Left - Min(start.Left, end.Left));
        }

        Widen(right, left, station + ReturnDistance + (2 * speed));
    }

    /// <summary>
    /// Widens the first stretch a little if the warm start, up to a control point, grazes it. The corners are chosen afresh in each
    /// cycle, and in a tight place that must not cut off a trajectory which is known to be on the road.
    /// </summary>
    public readonly void Admit(in WarmStart warmStart, int lastPoint)
    {
        const double room = 0.06, mostDepth = 0.3;
        double right = 0, left = 0;
        for (int k = 0, i = 0; k <= lastPoint; k++)
        {
            var (station, offset) = warmStart.PointAt(k);
            while (i < _count - 2 && _stations[i + 1].S < station)
            {
                i++;
            }

            var here = Within(i, station);
            right = Max(right, here.Right - offset + room);
            left = Max(left, offset - here.Left + room);
        }

        Widen(Min(right, mostDepth), Min(left, mostDepth), warmStart.PointAt(lastPoint).S);
    }

    /// <summary>The bounds of one straight piece at a station, held beyond its ends.</summary>
    private readonly RoadStation Within(int piece, double station)
    {
        RoadStation a = _stations[piece], b = _stations[piece + 1];
        double share = Clamp((station - a.S) / (b.S - a.S), 0, 1);
        return new RoadStation(station, Line.At(a.Right, b.Right, share), Line.At(a.Left, b.Left, share));
    }

    private readonly void Widen(double right, double left, double end)
    {
        for (int i = 0; i < _count && (i == 0 || _stations[i - 1].S < end); i++)
        {
            _stations[i] = new RoadStation(_stations[i].S, _stations[i].Right - right, _stations[i].Left + left);
        }
    }

    private static Piece Measure(in Road road, int first, int last, ref Budget budget)
    {
        var room = road.Bounds.Room[first..(last + 1)];
        ReadOnlySpan<double> stations = road.Stations.Slice(first, room.Length), expected = road.Offsets.Slice(first, room.Length);

        // The lanes are the right bound and the left, each positive inwards.
        Vector128<double> inwards = Vector128.Create(1.0, -1), zero = default, least = Vector128.Create(double.MaxValue);
        var bounds = MemoryMarshal.Cast<Band, Vector128<double>>(room);
        for (int i = 0; i < bounds.Length; i++)
        {
            least = Vector128.MinNative(least, Vector128.MinNative(inwards * expected[i], zero) - (inwards * bounds[i]));
        }

        var scales = Vector128<double>.One / (Vector128.Create(Roughness) + (Vector128.MaxNative(least, zero) * RoughnessShare));
        Vector128<double> slopes = (bounds[^1] - bounds[0]) / (stations[^1] - stations[0]), excess = zero;
        var (split, worst) = (0, 0.0);
        for (int i = 1; i < bounds.Length - 1; i++)
        {
            // Room that is lost matters less than a piece that sticks out, which moves both its ends inwards.
            var sticksOut = inwards * (bounds[i] - bounds[0] - (slopes * (stations[i] - stations[0])));
            var errors = Vector128.MaxNative(sticksOut, sticksOut * -0.25) * scales;
            excess = Vector128.MaxNative(excess, sticksOut);
            if (Max(errors[0], errors[1]) > worst)
            {
                (split, worst) = (i, Max(errors[0], errors[1]));
            }
        }

        budget.Spend(2 + ((last - first) / 4));
        return new Piece(first, last, first + split, worst, excess[0], excess[1]);
    }

    private readonly record struct Piece(int First, int Last, int Split, double Error, double RightExcess, double LeftExcess);
}
