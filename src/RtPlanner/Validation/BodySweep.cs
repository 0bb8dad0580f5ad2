using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>The body at one state.</summary>
/// <param name="Box">Where it is.</param>
/// <param name="Sway">A bound on how far its points stray from straight lines until the next state. Metres.</param>
/// <param name="Run">How far its centre moves until then. Metres.</param>
internal readonly record struct BodyStep(OrientedBox Box, double Sway, double Run);

/// <summary>A rectangle along the world's axes.</summary>
internal readonly record struct WorldBounds(double MinX, double MinY, double MaxX, double MaxY)
{
    public static WorldBounds Empty => new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WorldBounds With(double x, double y) =>
        new(Min(MinX, x), Min(MinY, y), Max(MaxX, x), Max(MaxY, y));

    /// <summary>A lower bound on the distance to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GapTo(in WorldBounds other) =>
        Max(Max(other.MinX - MaxX, MinX - other.MaxX), Max(other.MinY - MaxY, MinY - other.MaxY));
}

/// <summary>
/// The real body along a trajectory, by the time since its start. Between two states, position and heading follow the cubics that
/// have the states' own rates.
/// </summary>
internal readonly ref struct BodySweep
{
    private readonly double _centre, _rate;

    public BodySweep(ReadOnlySpan<VehicleState> states, Body body, double spacing, Span<BodyStep> storage)
    {
        States = states;
        Steps = storage[..states.Length];
        (Spacing, _rate, _centre, Radius) = (spacing, 1 / spacing, body.Centre, Line.Length(body.HalfLength, body.HalfWidth));
        var (arm, bounds, mostSway, mostRun) = (Line.Length(body.Front, body.HalfWidth), WorldBounds.Empty, 0.0, 0.0);
        for (int k = states.Length - 1; k >= 0; k--)
        {
            ref readonly var state = ref states[k];
            bool isLast = k + 1 == states.Length;
            var next = isLast ? default : storage[k + 1].Box.Pose;
            var pose = !isLast && state.Heading == states[k + 1].Heading
                ? next with { X = state.X, Y = state.Y }
                : Pose.Facing(state.X, state.Y, state.Heading);
            var (x, y) = pose.ToWorld(_centre, 0);
            var (sway, run) =
                isLast ? (0, 0) : (SwayOf(state, pose, states[k + 1], next, arm), Line.Length(next.X - x, next.Y - y));
            storage[k] = new BodyStep(new OrientedBox(pose with { X = x, Y = y }, body.HalfLength, body.HalfWidth), sway, run);
            (bounds, mostSway, mostRun) = (bounds.With(x, y), Max(mostSway, sway), Max(mostRun, run + (4 * sway)));
        }

        (Bounds, MostSway, TopSpeed) = (bounds, mostSway, mostRun / spacing);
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepAt(double time) => Index((time + Seconds.Instant) * _rate, 0, States.Length - 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OrientedBox At(double time)
    {
        int k = Index((time * _rate) + 0.5, 0, States.Length - 1);
        return Math.Abs(time - (k * Spacing)) < Seconds.Instant ? Steps[k].Box : Between(time);
    }

    private OrientedBox Between(double time)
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SwayWithin(double from, double until) =>
        Steps[StepAt(from)].Sway * (until - from) * (until - from) * _rate * _rate;

    private double Cubic(double from, double to, double startRate, double endRate, double u) =>
        Line.At(from, to, Line.SmoothStep(u)) + (Spacing * u * (1 - u) * ((startRate * (1 - u)) - (endRate * u)));

    /// <summary>A curve leaves its chord by at most an eighth of its greatest second derivative by the share of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SwayOf(in VehicleState a, in Pose from, in VehicleState b, in Pose to, double arm)
    {
        double x = Bend(b.X - a.X, a.Speed * from.Cos, b.Speed * to.Cos), y = Bend(b.Y - a.Y, a.Speed * from.Sin, b.Speed * to.Sin);
        double turn = b.Heading - a.Heading, turning = Bend(turn, a.Speed * a.Curvature, b.Speed * b.Curvature);
        return (Line.Length(x, y) + (arm * (turning + (turn * turn)))) / 8;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bend(double change, double startRate, double endRate)
    {
        double start = (Spacing * startRate) - change, end = (Spacing * endRate) - change;
        return Max(Math.Abs((4 * start) + (2 * end)), Math.Abs((2 * start) + (4 * end)));
    }
}
