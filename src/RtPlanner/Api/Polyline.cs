using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// The caller's path without its repeated points, measured along its length. Beyond its ends it runs straight on.
/// </summary>
internal struct Polyline(ref Arena arena, int capacity)
{
    /// <summary>Points nearer than this are one point. Metres.</summary>
    public const double LeastSpacing = 0.01;

    /// <summary>
    /// Over less than this, the direction between two points may be noise, as in a trace that was recorded at rest. A curve of
    /// 5 m radius leaves such a chord by 2 mm. Metres.
    /// </summary>
    private const double LeastChord = 0.3;

    /// <summary>Beyond any map projection, and still exact to a tenth of a micrometre. Metres.</summary>
    public const double MaxCoordinate = 1e8;

    /// <summary>Wider than any road. Metres.</summary>
    private const double MaxWidth = 1000;

    private readonly Block<PathPoint> _points = arena.Take<PathPoint>(capacity);
    private readonly Block<double> _distances = arena.Take<double>(capacity);
    private readonly Block<WorldPoint> _directions = arena.Take<WorldPoint>(capacity);

    public int Count { get; private set; }

    /// <summary>Where along it the ego was last located. Metres.</summary>
    public double EgoDistance { get; private set; }

    public int EgoSegment { get; private set; }

    public readonly double Length => _distances[Count - 1];

    public readonly ref readonly PathPoint this[int index] => ref _points[index];

    public readonly double DistanceOf(int index) => _distances[index];

    /// <summary>The start of a segment, facing along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Pose PoseOf(int segment) =>
        new(_points[segment].X, _points[segment].Y, _directions[segment].X, _directions[segment].Y);

    public static bool Check(ReadOnlySpan<PathPoint> path, int capacity, ref Error error)
    {
        if (!error.Fits("path", path.Length, "maxPathPoints", capacity))
        {
            return false;
        }

        bool distinct = false;
        for (int i = 0; i < path.Length; i++)
        {
            ref readonly var point = ref path[i];
            distinct = distinct || Gap(path[0], point) >= LeastSpacing;
            if (IsPlainlyValid(point))
            {
                continue;
            }

            var place = new Place("path", i);
            if (!(error.Within(place, "x", point.X, -MaxCoordinate, MaxCoordinate)
                && error.Within(place, "y", point.Y, -MaxCoordinate, MaxCoordinate)
                && error.Within(place, "left", point.Left, -MaxWidth, MaxWidth)
                && error.Within(place, "right", point.Right, -MaxWidth, MaxWidth)
                && (point.Left >= -point.Right || error.Fail(
                    ErrorCode.InvalidValue,
                    $"{place}.right is {point.Right}, but must be at least {-point.Left}, or the bounds cross"))
                && error.Within(place, "oncomingLeft", point.OncomingLeft, 0, MaxWidth)
                && error.Within(place, "oncomingRight", point.OncomingRight, 0, MaxWidth)
                && error.Within(place, "speedLimit", point.SpeedLimit, 0, 1000)))
            {
                return false;
            }
        }

        return distinct || error.Fail(
            ErrorCode.InvalidValue,
            $"path has {Min(path.Length, 1)} distinct points, but must have at least 2 that are {LeastSpacing} m apart");
    }

    /// <summary>
    /// Takes a path that has passed <see cref="Check"/>. It turns only at points that are <see cref="LeastChord"/> apart. A point
    /// between those is moved onto their chord, and kept if the road changes there. Of points at one place it keeps the narrowest
    /// road and the last speed limit.
    /// </summary>
    public void Set(ReadOnlySpan<PathPoint> path)
    {
        (_points[0], _distances[0], Count) = (path[0], 0, 1);
        for (int first = 1, end; first < path.Length; first = end + 1)
        {
            ref readonly var from = ref _points[Count - 1];
            double start = Length, length;
            for (end = first; (length = Gap(from, path[end])) < LeastChord && end < path.Length - 1;)
            {
                end++;
            }

            if (length < LeastChord)
            {
                RunOut(path[first..]);
                return;
            }

            var chord = Towards(from, path[end], length);
            for (int i = first; i < end; i++)
            {
                AddOnChord(path[i], chord, start, length - LeastSpacing, keepsAll: false);
            }

            Add(path[end], chord, start + length);
        }
    }

    /// <summary>The segment that holds a distance, searching forwards from <paramref name="segment"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int SegmentAt(double distance, int segment)
    {
        while (segment < Count - 2 && _distances[segment + 1] <= distance)
        {
            segment++;
        }

        return segment;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly PathPoint At(double distance, int segment)
    {
        ref readonly PathPoint a = ref _points[segment], b = ref _points[segment + 1];
        double along = (distance - _distances[segment]) / (_distances[segment + 1] - _distances[segment]);
        double within = Clamp(along, 0, 1);
        return new PathPoint
        {
            X = Line.At(a.X, b.X, along),
            Y = Line.At(a.Y, b.Y, along),
            Left = Line.At(a.Left, b.Left, within),
            Right = Line.At(a.Right, b.Right, within),
            OncomingLeft = Line.At(a.OncomingLeft, b.OncomingLeft, within),
            OncomingRight = Line.At(a.OncomingRight, b.OncomingRight, within),
            SpeedLimit = a.SpeedLimit,
        };
    }

    public void LocateEgo(in VehicleState ego)
    {
        EgoDistance = Locate(ego.X, ego.Y, ego.Heading, EgoDistance);
        EgoSegment = SegmentAt(EgoDistance, 0);
    }

    /// <summary>
    /// The distance along the path of a vehicle. Facing the path's way counts beside being near it, which tells the legs
    /// of a U-turn apart; where a route passes the same place twice, <paramref name="expected"/> breaks the tie.
    /// </summary>
    public readonly double Locate(double x, double y, double heading, double expected)
    {
        const double metresPerMisalignment = 4, metresPerMetreUnexpected = 1e-3, overhang = 10;
        var (sin, cos) = Trig.SinCos(heading);
        double best = double.PositiveInfinity, found = 0;
        for (int i = 0; i < Count - 1; i++)
        {
            ref readonly var a = ref _points[i];
            double length = _distances[i + 1] - _distances[i];
            if (Math.Abs(x - a.X) + Math.Abs(y - a.Y) is var apart && apart > Math.Sqrt(2) * (best + length + overhang))
            {
                // Nor can any segment be better that ends before the path has had the length to come nearer.
                i = Max(SegmentAt(_distances[i] + (apart / Math.Sqrt(2)) - best - overhang, i) - 1, i);
                continue;
            }

            var (tx, ty) = _directions[i];
            double along =
                Clamp(((x - a.X) * tx) + ((y - a.Y) * ty), i == 0 ? -overhang : 0, length + (i == Count - 2 ? overhang : 0));
            double score = Line.Length(x - a.X - (along * tx), y - a.Y - (along * ty))
                + (metresPerMisalignment * (1 - (tx * cos) - (ty * sin)))
                + (metresPerMetreUnexpected * Math.Abs(_distances[i] + along - expected));
            if (score < best)
            {
                (best, found) = (score, _distances[i] + along);
            }
        }

        return found;
    }

    /// <summary>The last points, none of which is a whole chord away, run on in the direction that the path has.</summary>
    private void RunOut(ReadOnlySpan<PathPoint> points)
    {
        var (from, furthest, start) = (_points[Count - 1], points[0], Length);
        foreach (ref readonly var point in points)
        {
            furthest = Gap(from, point) > Gap(from, furthest) ? point : furthest;
        }

        var chord = Count > 1 ? PoseOf(Count - 2) with { X = from.X, Y = from.Y } : Towards(from, furthest, Gap(from, furthest));
        foreach (ref readonly var point in points)
        {
            AddOnChord(point, chord, start, LeastChord, keepsAll: true);
        }

        if (Count == 1)
        {
            // The furthest point is far enough, but rounding has put it just short of that along its own chord.
            Add(furthest, chord, Gap(from, furthest));
        }
    }

    /// <summary>
    /// Takes a point at its foot on a chord that begins at the distance <paramref name="start"/>, and at most
    /// <paramref name="most"/> along it.
    /// </summary>
    private void AddOnChord(in PathPoint point, in Pose chord, double start, double most, bool keepsAll)
    {
        ref var last = ref _points[Count - 1];
        if (!keepsAll && RoadAt(point) == RoadAt(last))
        {
            return;
        }

        double along = Min(chord.ToLocal(point.X, point.Y).X, most);
        if (start + along - Length < LeastSpacing)
        {
            (last.Left, last.Right) = (Min(last.Left, point.Left), Min(last.Right, point.Right));
            last.SpeedLimit = point.SpeedLimit;
        }
        else
        {
            var (x, y) = chord.ToWorld(along, 0);
            Add(point with { X = x, Y = y }, chord, start + along);
        }

        static (double, double, double, double, double) RoadAt(in PathPoint point) =>
            (point.Left, point.Right, point.OncomingLeft, point.OncomingRight, point.SpeedLimit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(in PathPoint point, in Pose chord, double distance)
    {
        (_directions[Count - 1], _points[Count], _distances[Count]) = (new WorldPoint(chord.Cos, chord.Sin), point, distance);
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pose Towards(in PathPoint from, in PathPoint to, double gap)
    {
        double inverse = 1 / gap;
        return new Pose(from.X, from.Y, (to.X - from.X) * inverse, (to.Y - from.Y) * inverse);
    }

    /// <summary>A quick test that passes nearly every valid point, and nothing else. A sum carries NaN along.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainlyValid(in PathPoint point) =>
        Math.Abs(point.X) + Math.Abs(point.Y) <= MaxCoordinate
        && Math.Abs(point.Left) + Math.Abs(point.Right) + point.OncomingLeft + point.OncomingRight + point.SpeedLimit <= MaxWidth
        && Min(Min(point.OncomingLeft, point.OncomingRight), Min(point.SpeedLimit, point.Left + point.Right)) >= 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Gap(in PathPoint a, in PathPoint b) => Line.Length(b.X - a.X, b.Y - a.Y);
}
