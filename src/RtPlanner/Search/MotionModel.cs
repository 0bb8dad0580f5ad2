using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>An axis of the Frenet frame.</summary>
internal enum Axis
{
    S,
    R,
}

/// <summary>The ego on one axis at time 0. Only the jerk model reads the acceleration.</summary>
internal readonly record struct AxisState(double Position, double Speed, double Acceleration = 0);

/// <summary>What drives a <see cref="MotionModel"/>.</summary>
internal enum ModelKind
{
    Acceleration,
    Jerk,
    Custom,
}

/// <summary>
/// The ego's motion, condensed: every control point, speed, acceleration and jerk over the horizon is an output of the table,
/// an affine function of the inputs. Each model only says which outputs add up to which. Set a model, weigh its outputs, and
/// factor it.
/// </summary>
internal partial struct MotionModel(ref Arena arena, in ModelSize size)
{
    public OutputTable Table = new(ref arena, size.Variables, size.Outputs, size.Couplings, size.Degree == 3, size.Degree == 3);

    private readonly Block<double> _times = arena.Take<double>(size.Steps + 1);
    private readonly Block<ChainStep> _chain = arena.Take<ChainStep>(size.Degree == 3 ? size.Steps : 0);
    private int _axisWidth, _states, _controls, _controlRows;

    public ModelKind Kind { get; private set; }

    public ControlGrid Grid { get; private set; }

    public readonly int Steps => Grid.Steps;

    /// <summary>Of samples 0 to P. Seconds.</summary>
    public readonly ReadOnlySpan<double> Times => _times.First(Steps + 1);

    /// <summary>The length of an interval. Seconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Duration(int interval) => _times[interval + 1] - _times[interval];

    /// <summary>Control points are evenly spaced in time within their interval. Seconds.</summary>
    public readonly double PointTime(int point)
    {
        int interval = Grid.IntervalOf(point), inner = point - (interval * Grid.Degree);
        return inner == 0 ? _times[interval] : _times[interval] + (Duration(interval) * inner / Grid.Degree);
    }

    /// <summary>The output of control point 0 to Degree·P.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Point(Axis axis, int point) => Position(axis, Grid.Slot(point));

    /// <summary>The output of the position at a sample, or at any slot of the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Position(Axis axis, int sample) => ((int)axis * _axisWidth) + sample;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Speed(Axis axis, int sample) => Position(axis, Grid.Points + sample);

    /// <summary>At sample 0 to P in the jerk model; over interval 0 to P − 1 in the acceleration model.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Acceleration(Axis axis, int sample) => Speed(axis, Steps + 1 + sample);

    /// <summary>In the jerk model, v + τ·a/2: the middle control point of the speed over an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int MiddleSpeed(Axis axis, int interval) => Acceleration(axis, Steps + 1 + interval);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Jerk(Axis axis, int interval) => MiddleSpeed(axis, Steps + interval);

    /// <summary>An entry of a custom model's state, which starts with s, r, ṡ and ṙ as the acceleration model's does.</summary>
    public readonly int State(int sample, int entry) =>
        entry < 2 ? Position((Axis)entry, sample)
        : entry < LinearModel.LeastStates ? Speed((Axis)(entry - 2), sample)
        : (2 * _axisWidth) + (Steps * (_controls + _controlRows)) + (sample * (_states - LinearModel.LeastStates)) + entry
            - LinearModel.LeastStates;

    /// <summary>An entry of the control of a custom model or of the acceleration model.</summary>
    public readonly int Control(int interval, int entry) =>
        Kind == ModelKind.Custom ? (2 * _axisWidth) + (interval * _controls) + entry : Acceleration((Axis)entry, interval);

    /// <summary>
    /// The left side of a row of a custom model's control polyhedron, divided by <see cref="LinearModel.RowScale"/>.
    /// </summary>
    public readonly int ControlRow(int interval, int row) =>
        (2 * _axisWidth) + (Steps * _controls) + (interval * _controlRows) + row;

    /// <summary>Sets the cost weight·(output − target)².</summary>
    public readonly void Weigh(int output, double weight, double target = 0) => Table.Weigh(output, weight, target);

    /// <summary>False if the cost is not convex or not finite.</summary>
    public bool Factor(ref Budget budget) => Kind == ModelKind.Jerk ? FactorJerk(ref budget) : Table.Factor(ref budget);

    /// <summary>
    /// Checks that the inputs among the outputs, rolled out, give the positions among them. This fails only when the weights are
    /// so far apart that the table has too few digits for the solution.
    /// </summary>
    public readonly bool Explains(ReadOnlySpan<double> outputs, double tolerance)
    {
        if (Kind == ModelKind.Jerk)
        {
            return JerksExplain(outputs, Axis.S, tolerance) && JerksExplain(outputs, Axis.R, tolerance);
        }

        // The inputs are outputs in a row: a custom model's all together, the others' by axis.
        bool custom = Kind == ModelKind.Custom;
        for (var axis = Axis.S; axis <= Axis.R; axis++)
        {
            int first = custom ? Control(0, 0) : Acceleration(axis, 0);
            var inputs = outputs.Slice(first, custom ? Table.Variables : Steps);
            for (int output = Position(axis, 1); output <= Position(axis, Steps); output++)
            {
                double position =
                    Table.Constant(output) + Kernels.Dot(inputs, Table.Coefficients(output)[(custom ? 0 : (int)axis * Steps)..]);
                if (!(Math.Abs(position - outputs[output]) <= tolerance))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Constant acceleration over each interval, so quadratic curves. All weights are 0.</summary>
    public void SetAccelerationInput(double step, int steps, in AxisState s, in AxisState r)
    {
        SetEvenTimes(step, steps);
        var shape = ModelSize.OfAcceleration(steps);
        (Kind, Grid, _axisWidth) = (ModelKind.Acceleration, new ControlGrid(steps, shape.Degree), shape.Outputs / 2);
        Table.Reset(shape.Variables, shape.Outputs, steps, _axisWidth);
        for (var axis = Axis.S; axis <= Axis.R; axis++)
        {
            SetStart(axis, axis == Axis.S ? s : r);
            for (int p = 0; p < steps; p++)
            {
                Table.Coefficients(Acceleration(axis, p))[((int)axis * steps) + p] = 1;
                Advance(Point(axis, (2 * p) + 1), Position(axis, p), step / 2, Speed(axis, p));
                Advance(Speed(axis, p + 1), Speed(axis, p), step, Acceleration(axis, p));
                Advance(Position(axis, p + 1), Point(axis, (2 * p) + 1), step / 2, Speed(axis, p + 1));
            }
        }
    }

    /// <summary>The caller's x′ = A·x + B·u, with its cost.</summary>
    public void SetCustom(double step, int steps, in LinearModel model)
    {
        SetEvenTimes(step, steps);
        (_states, _controls, _controlRows) = (model.States, model.Controls, model.ControlBounds.Length);
        (Kind, Grid, _axisWidth) = (ModelKind.Custom, new ControlGrid(steps, 2), ModelSize.CustomAxisOutputs(steps));
        Table.Reset(_controls * steps, ModelSize.CustomOutputs(steps, _states, _controls, _controlRows));
        for (int i = 0; i < _states; i++)
        {
            Table.Constant(State(0, i)) = model.Start[i];
        }

        for (int p = 0; p < steps; p++)
        {
            CondenseCustom(p, step, model);
            WeighCustom(p, model);
        }
    }

    private readonly void CondenseCustom(int p, double step, in LinearModel model)
    {
        Advance(Point(Axis.S, (2 * p) + 1), Position(Axis.S, p), step / 2, Speed(Axis.S, p));
        Advance(Point(Axis.R, (2 * p) + 1), Position(Axis.R, p), step / 2, Speed(Axis.R, p));
        for (int j = 0; j < _controls; j++)
        {
            Table.Coefficients(Control(p, j))[(p * _controls) + j] = 1;
            for (int row = 0; row < _controlRows; row++)
            {
                Table.Add(ControlRow(p, row), model.ControlRows[(row * _controls) + j] / model.RowScale(row), Control(p, j));
            }
        }

        for (int i = 0; i < _states; i++)
        {
            for (int j = 0; j < _states; j++)
            {
                Table.Add(State(p + 1, i), model.A[(i * _states) + j], State(p, j));
            }

            for (int j = 0; j < _controls; j++)
            {
                Table.Add(State(p + 1, i), model.B[(i * _controls) + j], Control(p, j));
            }
        }
    }

    /// <summary>½·Xᵀ·Q·X + Lᵀ·X, where X is the state at the end of the interval followed by the control over it.</summary>
    private void WeighCustom(int p, in LinearModel model)
    {
        int size = _states + _controls;
        for (int i = 0; i < size; i++)
        {
            int output = i < _states ? State(p + 1, i) : Control(p, i - _states);
            Table.Weigh(output, model.Q[(i * size) + i] / 2);
            Table.Tilt(output, model.L[i]);
            for (int j = 0; j < i; j++)
            {
                double weight = (model.Q[(i * size) + j] + model.Q[(j * size) + i]) / 2;
                if (weight != 0)
                {
                    Table.Couple(output, j < _states ? State(p + 1, j) : Control(p, j - _states), weight);
                }
            }
        }
    }

    private readonly void SetEvenTimes(double step, int steps)
    {
        for (int p = 0; p <= steps; p++)
        {
            _times[p] = p * step;
        }
    }

    private readonly void SetStart(Axis axis, in AxisState start) =>
        (Table.Constant(Position(axis, 0)), Table.Constant(Speed(axis, 0))) = (start.Position, start.Speed);

    /// <summary>Defines output = from + time·rate.</summary>
    private readonly void Advance(int output, int from, double time, int rate)
    {
        Table.Add(output, 1, from);
        Table.Add(output, time, rate);
    }
}
