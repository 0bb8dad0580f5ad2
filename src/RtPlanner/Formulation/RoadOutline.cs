using static RtPlanner.Tuning.Bounds;

namespace RtPlanner;

/// <summary>
/// The room for the rear axle as a few <see cref="RoadStation"/>s that lie inside it. Every corner costs the search a
/// narrowing, so corners go where the bounds are near the line that the ego is expected to take, and far bounds stay rough.
/// </summary>
internal struct RoadOutline(ref Arena arena)
{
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
        int first = Math.Min((int)road.Ego.Node, road.Count - 2);
        int last = Math.Max(road.Round(Math.Min(road.NodeAt(lastStation), road.Bounds.End) + 0.5), first + 1);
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
            Piece before = _pieces[Math.Max(_count - 1, 0)], after = _pieces[Math.Min(_count, pieces - 1)];
            int node = _count < pieces ? after.First : after.Last;
            double right = road.Bounds.Room[node].Right + Math.Max(before.RightExcess, after.RightExcess);
            double left = road.Bounds.Room[node].Left - Math.Max(before.LeftExcess, after.LeftExcess);
            _stations[_count] =
                new RoadStation(road.Stations[node], Math.Min(right, (right + left) / 2), Math.Max(left, (right + left) / 2));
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
            right = Math.Max(right, Math.Max(start.Right, end.Right) - unavoidable.Right);
            left = Math.Max(left, unavoidable.Left - Math.Min(start.Left, end.Left));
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
            right = Math.Max(right, here.Right - offset + room);
            left = Math.Max(left, offset - here.Left + room);
        }

        Widen(Math.Min(right, mostDepth), Math.Min(left, mostDepth), warmStart.PointAt(lastPoint).S);
    }

    /// <summary>The bounds of one straight piece at a station, held beyond its ends.</summary>
    private readonly RoadStation Within(int piece, double station)
    {
        RoadStation a = _stations[piece], b = _stations[piece + 1];
        double share = Math.Clamp((station - a.S) / (b.S - a.S), 0, 1);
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
        var piece = new Piece(first, last, first, 0, 0, 0);
        var room = road.Bounds.Room;
        var stations = road.Stations;
        var expected = road.Offsets;
        double leastRight = double.MaxValue, leastLeft = double.MaxValue, rightExcess = 0, leftExcess = 0;
        for (int i = first; i <= last; i++)
        {
            leastRight = Math.Min(leastRight, Math.Min(expected[i], 0) - room[i].Right);
            leastLeft = Math.Min(leastLeft, room[i].Left - Math.Max(expected[i], 0));
        }

        double rightScale = 1 / (Roughness + (RoughnessShare * Math.Max(leastRight, 0)));
        double leftScale = 1 / (Roughness + (RoughnessShare * Math.Max(leastLeft, 0)));
        for (int i = first + 1; i < last; i++)
        {
            double share = (stations[i] - stations[first]) / (stations[last] - stations[first]);
            double right = room[i].Right - Line.At(room[first].Right, room[last].Right, share);
            double left = Line.At(room[first].Left, room[last].Left, share) - room[i].Left;
            (rightExcess, leftExcess) = (Math.Max(rightExcess, right), Math.Max(leftExcess, left));

            // Room that is lost matters less than a piece that sticks out, which moves both its ends inwards.
            double error = Math.Max(Math.Max(right, -right / 4) * rightScale, Math.Max(left, -left / 4) * leftScale);
            piece = error > piece.Error ? piece with { Split = i, Error = error } : piece;
        }

        budget.Spend(last - first);
        return piece with { RightExcess = rightExcess, LeftExcess = leftExcess };
    }

    private readonly record struct Piece(int First, int Last, int Split, double Error, double RightExcess, double LeftExcess);
}
