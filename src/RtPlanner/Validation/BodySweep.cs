namespace RtPlanner;

/// <summary>The body at one state, and a bound on how far its points stray from straight lines until the next. Metres.</summary>
internal readonly record struct BodyStep(OrientedBox Box, double Sway);

/// <summary>A rectangle along the world's axes.</summary>
internal readonly record struct WorldBounds(double MinX, double MinY, double MaxX, double MaxY)
{
    public static WorldBounds Empty => new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);

    public WorldBounds With(double x, double y) =>
        new(double.MinNative(MinX, x), double.MinNative(MinY, y), double.MaxNative(MaxX, x), double.MaxNative(MaxY, y));

    /// <summary>A lower bound on the distance to another.</summary>
    public double GapTo(in WorldBounds other) =>
        Math.Max(Math.Max(other.MinX - MaxX, MinX - other.MaxX), Math.Max(other.MinY - MaxY, MinY - other.MaxY));
}

/// <summary>
/// The real body along a trajectory, by the time since its start. Between two states, position and heading follow the cubics that
/// have the states' own rates.
/// </summary>
internal readonly ref struct BodySweep
{
    private readonly double _centre;

    public BodySweep(ReadOnlySpan<VehicleState> states, Body body, double spacing, Span<BodyStep> storage)
    {
        States = states;
        Steps = storage[..states.Length];
        (Spacing, _centre, Bounds) = (spacing, body.Centre, WorldBounds.Empty);
        Radius = Line.Length(body.HalfLength, body.HalfWidth);
        double arm = Line.Length(body.Front, body.HalfWidth);
        for (int k = states.Length - 1; k >= 0; k--)
        {
            var pose = Pose.Facing(states[k].X, states[k].Y, states[k].Heading);
            var (x, y) = pose.ToWorld(body.Centre, 0);
            double sway = 0;
            if (k + 1 < states.Length)
            {
                var next = storage[k + 1].Box.Pose;
                sway = SwayOf(states[k], pose, states[k + 1], next, arm);
                TopSpeed = Math.Max(TopSpeed, (Line.Length(next.X - x, next.Y - y) + (4 * sway)) / spacing);
            }

            storage[k] = new BodyStep(new OrientedBox(pose with { X = x, Y = y }, body.HalfLength, body.HalfWidth), sway);
            (Bounds, MostSway) = (Bounds.With(x, y), Math.Max(MostSway, sway));
        }
    }

    public ReadOnlySpan<VehicleState> States { get; }

    public ReadOnlySpan<BodyStep> Steps { get; }

    /// <summary>The time between two states. Seconds.</summary>
    public double Spacing { get; }

    /// <summary>From the centre to a corner. Metres.</summary>
    public double Radius { get; }

    /// <summary>Of the centre at the states.</summary>
    public WorldBounds Bounds { get; }

    /// <summary>No less than the centre's greatest speed. m/s.</summary>
    public double TopSpeed { get; }

    public double MostSway { get; }

    /// <summary>On the caller's clock. Seconds.</summary>
    public double Start => States[0].Time;

    public double Duration => Spacing * (States.Length - 1);

    /// <summary>The step that begins at or just before a time.</summary>
    public int StepAt(double time) => Math.Clamp((int)((time + Seconds.Instant) / Spacing), 0, States.Length - 2);

    public OrientedBox At(double time)
    {
        int k = StepAt(time);
        double into = time - (k * Spacing);
        if (into < Seconds.Instant || into > Spacing - Seconds.Instant)
        {
            return Steps[into < Seconds.Instant ? k : k + 1].Box;
        }

        ref readonly VehicleState a = ref States[k], b = ref States[k + 1];
        Pose from = Steps[k].Box.Pose, to = Steps[k + 1].Box.Pose;
        double share = into / Spacing;
        var pose = Pose.Facing(
            Cubic(a.X, b.X, a.Speed * from.Cos, b.Speed * to.Cos, share),
            Cubic(a.Y, b.Y, a.Speed * from.Sin, b.Speed * to.Sin, share),
            Cubic(a.Heading, b.Heading, a.Speed * a.Curvature, b.Speed * b.Curvature, share));
        var (x, y) = pose.ToWorld(_centre, 0);
        return Steps[k].Box with { Pose = pose with { X = x, Y = y } };
    }

    /// <summary>The bound on straying between two times within one step. Metres.</summary>
    public double SwayWithin(double from, double until) =>
        Steps[StepAt(from)].Sway * (until - from) * (until - from) / (Spacing * Spacing);

    private double Cubic(double from, double to, double startRate, double endRate, double u) =>
        Line.At(from, to, u * u * (3 - (2 * u))) + (Spacing * u * (1 - u) * ((startRate * (1 - u)) - (endRate * u)));

    /// <summary>A curve leaves its chord by at most an eighth of its greatest second derivative by the share of the step.</summary>
    private double SwayOf(in VehicleState a, in Pose from, in VehicleState b, in Pose to, double arm)
    {
        double x = Bend(b.X - a.X, a.Speed * from.Cos, b.Speed * to.Cos), y = Bend(b.Y - a.Y, a.Speed * from.Sin, b.Speed * to.Sin);
        double turn = b.Heading - a.Heading, turning = Bend(turn, a.Speed * a.Curvature, b.Speed * b.Curvature);
        return (Line.Length(x, y) + (arm * (turning + (turn * turn)))) / 8;
    }

    private double Bend(double change, double startRate, double endRate)
    {
        double start = (Spacing * startRate) - change, end = (Spacing * endRate) - change;
        return double.MaxNative(Math.Abs((4 * start) + (2 * end)), Math.Abs((2 * start) + (4 * end)));
    }
}
