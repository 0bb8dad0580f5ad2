namespace RtPlanner.Testing;

/// <summary>
/// A problem as the world-frame planner states them: jerk as input on uneven times, and boxes that grow, come and go, carry
/// buffers and forbid sides. One instance is filled again for each seed.
/// </summary>
internal sealed class DrivingSample()
    : PosedProblem(new ProblemSize(ModelSize.OfJerk(16), 40, 8, 320, 160, 1 << 21) { RememberedNodes = 96 })
{
    public Narrowing Road { get; private set; } = new([], []);

    public void Fill(int seed, int steps, int mostBoxes)
    {
        var random = new Random(seed);
        double speed = random.Between(0, 14), step = steps < 10 ? random.Between(0.8, 1.3) : 0.5;
        double first = random.Between(0.05, step);
        double[] times = [0, .. Enumerable.Range(0, steps).Select(p => first + (p * step))];
        SetModel(
            times, new AxisState(0, speed, random.Between(0, 1)), new AxisState(random.Between(0, 1), 0), random.Between(5, 16));
        Road = Narrowing.Random(random, (speed + 8) * times[^1]);
        Problem.Road.Cut(Road.Stations);
        Problem.MinMargin = random.Next(3) * random.Between(0.5, 1.5);
        for (int count = random.Next(1, mostBoxes + 1); count > 0; count--)
        {
            AddBox(random, speed);
        }

        for (int p = 0; p < steps; p++)
        {
            Problem.Outlines.Leniency[p] = step / Problem.Model.Duration(p);
        }
    }

    private void SetModel(double[] times, AxisState s, AxisState r, double wanted)
    {
        ref var model = ref Problem.Model;
        model.SetJerkInput(times, s, r);
        Problem.Clear();
        for (int p = 0; p < model.Steps; p++)
        {
            double time = model.Duration(p);
            model.Weigh(model.Speed(Axis.S, p + 1), time, wanted);
            model.Weigh(model.Position(Axis.R, p + 1), 4 * time);
            model.Weigh(model.Speed(Axis.R, p + 1), 2 * time);
            foreach (var axis in (Axis[])[Axis.S, Axis.R])
            {
                model.Weigh(model.Acceleration(axis, p + 1), time);
                model.Weigh(model.Jerk(axis, p), time);
                Problem.Limit(model.Jerk(axis, p), -6, 6, LimitKinds.Jerk);
                Problem.Add(new Row(model.Speed(Axis.R, p + 1), axis == Axis.S
                    ? 1 : -1, model.Speed(Axis.S, p + 1), -0.4, 0, Tag: (int)LimitKinds.Steering));
            }

            Problem.Limit(model.Speed(Axis.S, p + 1), 0, 25, LimitKinds.Speed);
            Problem.Limit(model.MiddleSpeed(Axis.S, p), 0, 25, LimitKinds.Speed);
            Problem.Limit(model.Acceleration(Axis.S, p + 1), -5, 2.5, LimitKinds.Acceleration);
            Problem.Limit(model.Acceleration(Axis.R, p + 1), -4, 4, LimitKinds.LateralAcceleration);
            Problem.Add(Row.AtMost(model.Position(Axis.R, p + 1), 1, softness: Row.SoftnessOf(6 * time)));
        }

        var budget = Budget.Unlimited;
        model.Factor(ref budget);
    }

    private void AddBox(Random random, double speed)
    {
        ref var outlines = ref Problem.Outlines;
        int steps = Problem.Model.Steps;
        double meeting = random.Between(0.4, 1) * Problem.Model.Times[steps];
        double s = 6 + ((speed + 2) * meeting * random.Between(0.6, 1.4));
        double r = random.Between(-2, 6), along = random.Next(3) == 0 ? 0 : random.Between(-10, 12);
        double across = random.Next(4) == 0 ? random.Between(-3, 3) : 0;
        double length = random.Between(1, 4.7), width = random.Between(0.8, 1.9), growth = random.Between(0, 0.2);
        ulong present = random.Next(4) switch
        {
            0 => ulong.MaxValue << random.Next(steps),
            1 => ~(ulong.MaxValue << random.Next(1, steps)),
            _ => ulong.MaxValue
        };
        int box = outlines.AddRectangle(outlines.Count + 1, present);
        for (int k = 0; k < Problem.Model.Grid.Points; k++)
        {
            double t = Problem.Model.PointTime(k), centreS = s + (along * (t - meeting)), centreR = r + (across * (t - meeting));
            double reach = length + (growth * t);
            ReadOnlySpan<double> edges = [centreS + reach, centreR + width, reach - centreS, width - centreR];
            for (var side = Side.Front; side <= Side.Right; side++)
            {
                outlines.Offsets(Outlines.NumberOf(box, side))[outlines.Grid.Slot(k)] = edges[(int)side];
            }
        }

        bool buffered = random.Next(5) > 0;
        for (var which = Side.Front; which <= Side.Right; which++)
        {
            ref var side = ref outlines.SideOf(box, which);
            side.Allowed &= random.Next(8) == 0 ? (ulong)random.NextInt64() : ulong.MaxValue;
            (side.Buffer, side.Headway) = which == Side.Behind ? (2, along >= 0 ? 1 : 0) : (0.5, 0);
            side.Softness = !buffered ? 0 : Row.SoftnessOf(which == Side.Behind ? 1 : 30);
            (side.EndHeadway, side.EndAllowance) = which == Side.Behind && along >= 0 && random.Next(2) == 0
                ? (1.5, along * along / 10) : (0, 0);
        }
    }
}
