using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// An outer bound on a node's reachable set: a box in s and r for each control point. The limits on jerk, acceleration and speed
/// give the least and greatest stride from each point to the next. A bound at one point is propagated along these strides,
/// forward and backward in time.
/// </summary>
internal struct ReachableSet(ref Arena arena, in ModelSize size)
{
    /// <summary>
    /// A control point may violate a side by this much. It is above the QP's tolerance and far below a sensor's resolution.
    /// Metres.
    /// </summary>
    public const double Tolerance = 1e-6;

    /// <summary>Stands for a stride or slope without limit; the sum of a horizon's is still finite.</summary>
    private const double Unlimited = RowSet.Unbounded;

    /// <summary>
    /// A half-plane bounds an axis only if its normal has at least this component along it. A smaller one would magnify rounding
    /// errors.
    /// </summary>
    private const double LeastShare = 1e-2;

    // Four arrays by slot: the least s, the least r, the greatest s and the greatest r. Then all four as they were at the mark.
    private readonly Block<double> _boxes = arena.Take<double>(8 * ControlGrid.StrideFor(size.Points));
    private readonly Block<Stride> _strides = arena.Take<Stride>(size.Points);
    private readonly Block<double> _topSpeeds = arena.Take<double>(size.Steps + 1 + Kernels.Lanes);

    // By the output of a speed along s: the greatest ṙ/ṡ, and the greatest −ṙ/ṡ.
    private readonly Block<(double Left, double Right)> _slopes = arena.Take<(double, double)>(size.Outputs);
    private ControlGrid _grid;
    private bool _tightened;

    /// <summary>The greatest ṡ at each sample.</summary>
    public readonly ReadOnlySpan<double> TopSpeeds => _topSpeeds.Span;

    public readonly ReadOnlySpan<double> Boxes => _boxes.Span;

    public readonly Span<double> Least(Axis axis) => _boxes.Slice((int)axis * _grid.Stride, _grid.Stride);

    public readonly Span<double> Greatest(Axis axis) => _boxes.Slice((2 + (int)axis) * _grid.Stride, _grid.Stride);

    /// <summary>Where in <see cref="Boxes"/> the corners start that lie farthest along a normal, on one axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int FarthestAt(Axis axis, double normal) => ((normal > 0 ? 2 : 0) + (int)axis) * _grid.Stride;

    /// <summary>Reads the limits from the hard rows. <see cref="Spread"/> must follow.</summary>
    public void Start(in MotionModel model, in RowSet rows)
    {
        (_grid, _tightened) = (model.Grid, true);
        for (var axis = Axis.S; axis <= Axis.R; axis++)
        {
            rows.Lower.Slice(model.Position(axis, 0), _grid.Points).CopyTo(Least(axis));
            rows.Upper.Slice(model.Position(axis, 0), _grid.Points).CopyTo(Greatest(axis));
            Least(axis)[0] = Greatest(axis)[0] = model.Table.Constant(model.Position(axis, 0));
        }

        ReadSlopes(model, rows);
        FollowSpeeds(model, rows, Axis.S);
        FollowSpeeds(model, rows, Axis.R);
    }

    /// <summary>The least and the greatest s of any control point.</summary>
    public readonly (double MinS, double MaxS) Extent()
    {
        double least = Least(Axis.S)[0], greatest = least;
        for (int slot = 0; slot < _grid.Points; slot++)
        {
            (least, greatest) =
                (Min(least, Least(Axis.S)[slot]), Max(greatest, Greatest(Axis.S)[slot]));
        }

        return (least, greatest);
    }

    public readonly void Mark() => _boxes.First(4 * _grid.Stride).CopyTo(_boxes.Span[(4 * _grid.Stride)..]);

    public readonly void Rewind() => _boxes.Slice(4 * _grid.Stride, 4 * _grid.Stride).CopyTo(_boxes.Span);

    /// <summary>Makes the boxes too large to rule anything out.</summary>
    public readonly void Forget()
    {
        _boxes.First(2 * _grid.Stride).Fill(-Unlimited);
        _boxes.Slice(2 * _grid.Stride, 2 * _grid.Stride).Fill(Unlimited);
    }

    /// <summary>Whether the whole box at a slot lies in a half-plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Implies(in HalfPlane plane, int slot) =>
        plane.Depth(_boxes[FarthestAt(Axis.S, -plane.NormalX) + slot],
            _boxes[FarthestAt(Axis.R, -plane.NormalY) + slot]) >= -RowSet.Tolerance;

    /// <summary>Shrinks the box at a slot to its part in a half-plane.</summary>
    public void Cut(in HalfPlane plane, int slot)
    {
        var (normalS, normalR, offset) = plane;
        Cut(Axis.S, normalS, offset - (normalR * _boxes[FarthestAt(Axis.R, normalR) + slot]), slot);
        Cut(Axis.R, normalR, offset - (normalS * _boxes[FarthestAt(Axis.S, normalS) + slot]), slot);
    }

    /// <summary>Propagates the boxes along the strides. False if a box becomes empty.</summary>
    public bool Spread(ref Budget budget)
    {
        if (!_tightened)
        {
            return true;
        }

        _tightened = false;
        budget.Spend(_grid.Points / 3);
        var strides = _strides.First(_grid.Points);

        // Spans of one length share their bounds check.
        var minS = Least(Axis.S);
        Span<double> maxS = Greatest(Axis.S)[..minS.Length], minR = Least(Axis.R)[..minS.Length];
        Span<double> maxR = Greatest(Axis.R)[..minS.Length];
        double lowS = minS[0], highS = maxS[0], lowR = minR[0], highR = maxR[0], overlap = 0;
        foreach (ref readonly var stride in strides[1..])
        {
            int slot = stride.Slot;
            minS[slot] = lowS = Max(minS[slot], lowS + stride.S.Least);
            maxS[slot] = highS = Min(maxS[slot], highS + stride.S.Most);
            minR[slot] = lowR = Max(minR[slot], lowR + stride.R.Least);
            maxR[slot] = highR = Min(maxR[slot], highR + stride.R.Most);
            overlap = Max(overlap, Max(lowS - highS, lowR - highR));
        }

        for (int k = strides.Length - 1; k > 1; k--)
        {
            ref readonly var stride = ref strides[k];
            int slot = strides[k - 1].Slot;
            minS[slot] = lowS = Max(minS[slot], lowS - stride.S.Most);
            maxS[slot] = highS = Min(maxS[slot], highS - stride.S.Least);
            minR[slot] = lowR = Max(minR[slot], lowR - stride.R.Most);
            maxR[slot] = highR = Min(maxR[slot], highR - stride.R.Least);
        }

        return overlap <= Tolerance;
    }

    /// <summary>The most by which the ego can advance along a normal from point k − 1 to point k.</summary>
    public readonly double Advance(double normalS, double normalR, int k)
    {
        ref readonly var stride = ref _strides[k];
        double apart = stride.S.Greatest(normalS) + stride.R.Greatest(normalR);
        return stride.Slope < Unlimited
            ? Min(apart, stride.S.Greatest(normalS + (Math.Abs(normalR) * stride.Slope))) : apart;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cut(Axis axis, double normal, double offset, int slot)
    {
        ref double corner = ref _boxes[FarthestAt(axis, -normal) + slot];
        if (Math.Abs(normal) >= LeastShare && normal * corner < offset)
        {
            (corner, _tightened) = (offset / normal, true);
        }
    }

    private readonly void ReadSlopes(in MotionModel model, in RowSet rows)
    {
        int across = model.Position(Axis.R, 0);
        _slopes.First(across).Fill((Unlimited, Unlimited));
        foreach (ref readonly var row in rows.HardRows)
        {
            var (along, factor, lateral) = row.First < row.Second ? (row.First, row.A, row.B) : (row.Second, row.B, row.A);
            if (Math.Abs(row.First - row.Second) == across && along < across && row.Bound <= 0 && factor <= 0 && lateral != 0)
            {
                ref double slope = ref lateral > 0 ? ref _slopes[along].Left : ref _slopes[along].Right;
                slope = Min(slope, -factor / Math.Abs(lateral));
            }
        }
    }

    /// <summary>
    /// Runs the model's recursion on intervals. Each stride is a share of its interval times a control point of the speed.
    /// </summary>
    private readonly void FollowSpeeds(in MotionModel model, in RowSet rows, Axis axis)
    {
        var speed = Interval.Of(model.Table.Constant(model.Speed(axis, 0)));
        var acceleration = Interval.Of(model.Kind == ModelKind.Jerk ? model.Table.Constant(model.Acceleration(axis, 0)) : 0);
        for (int p = 0, k = 1; p < _grid.Steps; p++)
        {
            double step = model.Duration(p), share = step / _grid.Degree;
            SetStride(k++, axis, share, ref speed, model.Speed(Axis.S, p));
            if (model.Kind == ModelKind.Jerk)
            {
                speed = speed.Plus(step / 2, acceleration).Within(rows, model.MiddleSpeed(axis, p));
                SetStride(k++, axis, share, ref speed, model.MiddleSpeed(Axis.S, p));
                acceleration = acceleration.Plus(step, Interval.Any.Within(rows, model.Jerk(axis, p)))
                    .Within(rows, model.Acceleration(axis, p + 1));
                speed = speed.Plus(step / 2, acceleration);
            }
            else
            {
                speed = model.Kind == ModelKind.Custom
                    ? Interval.Any : speed.Plus(step, Interval.Any.Within(rows, model.Acceleration(axis, p)));
            }

            speed = speed.Within(rows, model.Speed(axis, p + 1));
            if (axis == Axis.S)
            {
                _topSpeeds[p + 1] = speed.Most;
            }

            // A custom model's next sample need not follow from its speed.
            var last = model.Kind == ModelKind.Custom ? Interval.Any : speed;
            SetStride(
                k++, axis, share, ref last, model.Kind == ModelKind.Custom ? model.Speed(Axis.S, 0) : model.Speed(Axis.S, p + 1));
        }
    }

    private readonly void SetStride(int k, Axis axis, double time, ref Interval speed, int speedAlong)
    {
        ref var stride = ref _strides[k];
        if (axis == Axis.S)
        {
            var (left, right) = _slopes[speedAlong];
            (stride.Slot, stride.Slope, stride.S) =
                (_grid.Slot(k), Max(left, right), default(Interval).Plus(time, speed));
            return;
        }

        if (stride.Slope < Unlimited)
        {
            double most = stride.Slope * stride.S.Most / time;
            speed = new Interval(Max(speed.Least, -most), Min(speed.Most, most));
        }

        stride.R = default(Interval).Plus(time, speed);
    }

    /// <summary>
    /// From the point before to the point at a slot. Its part across is at most the slope times its part along.
    /// </summary>
    private record struct Stride(Interval S, Interval R, double Slope, int Slot);

    private readonly record struct Interval(double Least, double Most)
    {
        public static Interval Any => new(-Unlimited, Unlimited);

        public static Interval Of(double value) => new(value, value);

        public double Greatest(double factor) => factor * (factor > 0 ? Most : Least);

        public Interval Plus(double time, Interval rate) => new(Least + (time * rate.Least), Most + (time * rate.Most));

        public Interval Within(in RowSet rows, int output) =>
            new(Max(Least, rows.Lower[output]), Min(Most, rows.Upper[output]));
    }
}
