using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner;

// The jerk model, which is set anew in every cycle. Each axis is a chain of integrators, so the Riccati recursion factors its cost.
internal partial struct MotionModel
{
    /// <summary>
    /// The output that stands for the same quantity once each sample has become another, or −1 if that is the start. What belongs
    /// to an interval goes with the interval's end.
    /// </summary>
    public readonly int Moved(int output, ReadOnlySpan<int> samples)
    {
        // Each axis has the runs: positions, two of inner points, speeds, accelerations, middle speeds and jerks.
        int index = output >= _axisWidth ? output - _axisWidth : output;
        foreach (int bySample in (ReadOnlySpan<int>)[1, 0, 0, 1, 1, 0, 0])
        {
            if (index < Steps + bySample)
            {
                int sample = index + 1 - bySample;
                return samples[sample] == 0 ? -1 : output + samples[sample] - sample;
            }

            index -= Steps + bySample;
        }

        return -1;
    }

    /// <summary>
    /// Constant jerk between the rising <paramref name="times"/> of samples 0 to P, so cubic curves. All weights are 0, and only
    /// the jerks and the states at samples 1 to P may get one.
    /// </summary>
    public void SetJerkInput(ReadOnlySpan<double> times, in AxisState s, in AxisState r)
    {
        times.CopyTo(_times.Span);
        var shape = ModelSize.OfJerk(times.Length - 1);
        (Kind, Grid, _axisWidth) = (ModelKind.Jerk, new ControlGrid(shape.Steps, shape.Degree), shape.Outputs / 2);
        Table.ResetGiven(shape.Variables, shape.Outputs, shape.Steps, _axisWidth);
        for (var axis = Axis.S; axis <= Axis.R; axis++)
        {
            var constants = MemoryMarshal.CreateSpan(ref Table.Constant(Position(axis, 0)), _axisWidth);
            var state = Begin(constants, axis == Axis.S ? s : r);
            for (int p = 0; p < Steps; p++)
            {
                state = Roll(constants, p, state, 0);
            }
        }
    }

    private readonly Triple StartOf(Axis axis) =>
        new(Table.Constant(Position(axis, 0)), Table.Constant(Speed(axis, 0)), Table.Constant(Acceleration(axis, 0)));

    private bool FactorJerk(ref Budget budget)
    {
        var chain = _chain.First(Steps);
        for (var axis = Axis.S; axis <= Axis.R; axis++)
        {
            ReadChain(axis, chain);
            Riccati.Solve(chain);
            var free = Table.GivenFree.Slice(Position(axis, 0), _axisWidth);
            var start = StartOf(axis);
            var state = Begin(free, new AxisState(start.First, start.Second, start.Third));
            for (int j = 0; j < chain.Length; j++)
            {
                Weigh(Jerk(axis, j), chain[j].InputWeight, chain[j].InputTarget);
                state = Roll(free, j, state, chain[j].Feedforward - chain[j].Gain.Dot(state));
                var response = Table.Response(((int)axis * Steps) + j);
                var moved = default(Triple);
                for (int p = j; p < chain.Length; p++)
                {
                    moved = Roll(response, p, moved, p == j ? chain[p].Give : -chain[p].Gain.Dot(moved));
                }
            }
        }

        budget.Spend(Steps * (16 + Steps) / 4);
        return Table.AcceptGiven(ref budget);
    }

    private readonly void ReadChain(Axis axis, Span<ChainStep> chain)
    {
        for (int p = 0; p < chain.Length; p++)
        {
            ref var step = ref chain[p];
            double time = Duration(p);
            var (position, speed) = (Table.CostAt(Position(axis, p + 1)), Table.CostAt(Speed(axis, p + 1)));
            var acceleration = Table.CostAt(Acceleration(axis, p + 1));
            (step.A12, step.A13, step.A23) = (time, time * time / 2, time);
            (step.B, step.Drift) = (new Triple(time * time * time / 6, time * time / 2, time), default);
            step.Weights = new Triple(position.Weight, speed.Weight, acceleration.Weight);
            step.Targets = new Triple(position.Target, speed.Target, acceleration.Target);
            (step.InputWeight, step.InputTarget) = Table.CostAt(Jerk(axis, p));
        }
    }

    private readonly bool JerksExplain(ReadOnlySpan<double> outputs, Axis axis, double tolerance)
    {
        var (position, speed, acceleration) = StartOf(axis);
        for (int p = 0; p < Steps; p++)
        {
            double time = Duration(p), change = time * outputs[Jerk(axis, p)];
            position += time * (speed + (time * ((acceleration / 2) + (change / 6))));
            (speed, acceleration) = (speed + (time * (acceleration + (change / 2))), acceleration + change);
            if (!(Math.Abs(position - outputs[Position(axis, p + 1)]) <= tolerance))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the state at sample 0 into the outputs of one axis.</summary>
    private readonly Triple Begin(Span<double> outputs, in AxisState start)
    {
        (outputs[0], outputs[Speed(Axis.S, 0)], outputs[Acceleration(Axis.S, 0)]) =
            (start.Position, start.Speed, start.Acceleration);
        return new Triple(start.Position, start.Speed, start.Acceleration);
    }

    /// <summary>Writes an interval into the outputs of one axis, and returns the state at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Triple Roll(Span<double> outputs, int interval, in Triple state, double jerk)
    {
        double time = Duration(interval), half = time / 2, third = time * (1.0 / 3);
        double acceleration = state.Third + (time * jerk), middle = state.Second + (half * state.Third);
        double speed = middle + (half * acceleration), near = state.First + (third * state.Second), far = near + (third * middle);
        double position = far + (third * speed);

        // The rows of outputs follow one another: samples, two of inner points, speeds, accelerations, middle speeds and jerks.
        nuint steps = (uint)Steps;
        ref double place = ref MemoryMarshal.GetReference(outputs.Slice(interval + 1, (6 * Steps) + 3));
        place = position;
        (place = ref Unsafe.Add(ref place, steps)) = near;
        (place = ref Unsafe.Add(ref place, steps)) = far;
        (place = ref Unsafe.Add(ref place, steps + 1)) = speed;
        (place = ref Unsafe.Add(ref place, steps + 1)) = acceleration;
        (place = ref Unsafe.Add(ref place, steps)) = middle;
        Unsafe.Add(ref place, steps) = jerk;
        return new Triple(position, speed, acceleration);
    }
}
