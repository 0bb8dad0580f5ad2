namespace RtPlanner;

/// <summary>The reference path at one s.</summary>
/// <param name="X">World position. Metres.</param>
/// <param name="Y">World position. Metres.</param>
/// <param name="Heading">Anticlockwise from x, within ±π. Radians.</param>
/// <param name="Curvature">Positive to the left. 1/m.</param>
public readonly record struct PathPose(double X, double Y, double Heading, double Curvature);

/// <summary>
/// The Frenet frame of a C² path, which is fitted to a polyline as the planner fits its own: s is the arc length from the
/// first point and r the distance to the left. This is a handle; all state is in its workspace.
/// </summary>
public readonly struct FrenetFrame
{
    /// <summary>Limits on the capacities, far above any route that a cycle plans along.</summary>
    private const int MostPoints = 1_000_000, MostMetres = 1_000_000;

    private readonly Block<State> _state;

    private FrenetFrame(Workspace memory, Block<State> state) => (Memory, _state) = (memory, state);

    /// <summary>The greatest s; 0 until a path is set. Metres.</summary>
    public double Length => _state.Length == 0 ? 0 : _state[0].Length;

    internal Workspace Memory { get; }

    /// <summary>The size of the workspace for polylines of up to so many points and metres, in bytes.</summary>
    public static Error MemorySize(int maxPathPoints, int maxLength, out long size)
    {
        var (error, arena) = (default(Error), default(Arena));
        size = 0;
        if (error.Within(new Place(""), "maxPathPoints", maxPathPoints, 2, MostPoints)
            && error.Within(new Place(""), "maxLength", maxLength, 1, MostMetres))
        {
            arena.Take<State>(1);
            _ = new State(ref arena, maxPathPoints, maxLength);
            size = arena.Size;
        }

        return error;
    }

    /// <summary>Creates a frame in <paramref name="memory"/>, without a path.</summary>
    public static Error Create(int maxPathPoints, int maxLength, Workspace memory, out FrenetFrame frame)
    {
        frame = default;
        var error = MemorySize(maxPathPoints, maxLength, out long size);
        if (!error.Failed && memory.Holds(size, ref error))
        {
            var arena = new Arena(memory, size);
            var state = arena.Take<State>(1);
            state[0] = new State(ref arena, maxPathPoints, maxLength);
            frame = new FrenetFrame(memory, state);
        }

        return error;
    }

    /// <summary>Fits the path. It keeps to within about 0.15 to 0.5 m of the polyline: the wider the road, the smoother.</summary>
    public Error SetPath(ReadOnlySpan<PathPoint> path)
    {
        var error = default(Error);
        if (!Exists(ref error) || !Polyline.Check(path, _state[0].MaxPathPoints, ref error))
        {
            return error;
        }

        ref var state = ref _state[0];
        state.Polyline.Set(path);
        if (state.Polyline.Length > state.Path.Capacity - 1)
        {
            error.Fail(ErrorCode.OverCapacity,
                $"path is {state.Polyline.Length} m long, but maxLength is {state.Path.Capacity - 1}");
            return error;
        }

        var budget = Budget.Unlimited;
        state.Path.Fit(state.Polyline, 0, state.Polyline.Length, 0, ref budget);
        for (int i = 1; i < state.Path.Count; i++)
        {
            state.Arcs[i] = state.Arcs[i - 1] + state.ArcWithin(i - 1, i);
        }

        state.Length = state.ArcTo(state.Polyline.Length);
        return error;
    }

    /// <summary>The path at an s from 0 to <see cref="Length"/>.</summary>
    public Error PoseAt(double s, out PathPose pose)
    {
        var error = default(Error);
        pose = default;
        if (HasPath(ref error) && error.Within(new Place(""), "s", s, 0, Length))
        {
            var at = _state[0].Path.At(_state[0].NodeAt(s), out double curvature, out _);
            pose = new PathPose(at.X, at.Y, Trig.Atan2(at.Sin, at.Cos), curvature);
        }

        return error;
    }

    /// <summary>The world position of a point whose s is from 0 to <see cref="Length"/>.</summary>
    public Error ToWorld(FrenetPoint point, out WorldPoint world)
    {
        var error = default(Error);
        world = default;
        if (HasPath(ref error) && error.Within(new Place("point"), "s", point.S, 0, Length)
            && error.Within(new Place("point"), "r", point.R, -Polyline.MaxCoordinate, Polyline.MaxCoordinate))
        {
            world = _state[0].Path.At(_state[0].NodeAt(point.S)).ToWorld(0, point.R);
        }

        return error;
    }

    /// <summary>The coordinates of a point against the nearest place on the path. Beyond an end, s is that of the end.</summary>
    public Error ToFrenet(WorldPoint point, out FrenetPoint frenet)
    {
        var error = default(Error);
        frenet = default;
        if (HasPath(ref error) && error.Within(new Place("point"), "x", point.X, -Polyline.MaxCoordinate, Polyline.MaxCoordinate)
            && error.Within(new Place("point"), "y", point.Y, -Polyline.MaxCoordinate, Polyline.MaxCoordinate))
        {
            ref readonly var path = ref _state[0].Path;
            int nearest = 0;
            for (int i = 1; i < path.Count; i++)
            {
                nearest = path.SquaredDistance(i, point.X, point.Y) < path.SquaredDistance(nearest, point.X, point.Y) ? i : nearest;
            }

            var (node, offset) = path.Project(point.X, point.Y, nearest);
            frenet = new FrenetPoint(Min(_state[0].ArcTo(node), Length), offset);
        }

        return error;
    }

    private bool Exists(ref Error error) => _state.Length > 0 || error.Fail(ErrorCode.NullPointer, $"frame was never created");

    private bool HasPath(ref Error error) =>
        Exists(ref error) && (Length > 0 || error.Fail(ErrorCode.InvalidValue, $"frame has no path, but one must be set first"));

    private struct State(ref Arena arena, int maxPathPoints, int maxLength)
    {
        public readonly int MaxPathPoints = maxPathPoints;
        public readonly Block<double> Arcs = arena.Take<double>(maxLength + 1);
        public Polyline Polyline = new(ref arena, maxPathPoints);
        public ReferenceLine Path = new(ref arena, maxLength + 1);
        public double Length;

        public readonly double ArcTo(double node) => Arcs[(int)node] + ArcWithin((int)node, node);

        /// <summary>Simpson's rule, within one piece of the spline.</summary>
        public readonly double ArcWithin(double from, double to) =>
            (to - from) / 6 * (Stretch(from) + (4 * Stretch((from + to) / 2)) + Stretch(to));

        /// <summary>Inverts <see cref="ArcTo"/> by two steps of Newton's method.</summary>
        public readonly double NodeAt(double s)
        {
            double node = Line.IndexOf(Arcs.First(Path.Count), s);
            for (int i = 0; i < 2; i++)
            {
                node = Clamp(node + ((s - ArcTo(node)) / Stretch(node)), 0, Path.Count - 1);
            }

            return node;
        }

        private readonly double Stretch(double node)
        {
            Path.At(node, out _, out double stretch);
            return stretch;
        }
    }
}
