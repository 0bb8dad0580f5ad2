namespace RtPlanner.Tests;

/// <summary>Puts trajectories that are given by formulas before the validator.</summary>
internal static class Judge
{
    public const double Step = 0.1, Nose = 3.67672, HalfWidth = 0.805;

    public static VehicleState[] States(Func<double, VehicleState> at, int count = 51) =>
        [.. Enumerable.Range(0, count).Select(k => at(k * Step) with { Time = k * Step })];

    /// <summary>Along x at one speed.</summary>
    public static VehicleState[] Cruise(double speed, double y = 0) =>
        States(t => new VehicleState { X = speed * t, Y = y, Speed = speed });

    /// <summary>Along x, with an acceleration that is linear between the states.</summary>
    public static VehicleState[] Accelerate(double speed, Func<double, double> acceleration, int count = 31)
    {
        var states = States(t => new VehicleState { Speed = speed, Acceleration = acceleration(t) }, count);
        for (int k = 1; k < count; k++)
        {
            var (a, b) = (states[k - 1], states[k]);
            states[k].Speed = Math.Round(a.Speed + (Step * (a.Acceleration + b.Acceleration) / 2), 9);
            states[k].X = a.X + (Step * (a.Speed + (Step * ((2 * a.Acceleration) + b.Acceleration) / 6)));
        }

        return states;
    }

    /// <summary>
    /// The single-track model from the origin along x, integrated finely. Acceleration and curvature are linear between the
    /// states. Every <paramref name="slices"/>th of the result is a state.
    /// </summary>
    public static VehicleState[] Integrate(
        double speed, Func<double, double> acceleration, Func<double, double> curvature, int count, int slices)
    {
        double Between(Func<double, double> f, int i) =>
            double.Lerp(f(i / slices * Step), f(((i / slices) + 1) * Step), i % slices / (double)slices);

        var (fine, tick) = (new VehicleState[((count - 1) * slices) + 1], Step / slices);
        fine[0] = new VehicleState { Speed = speed, Acceleration = acceleration(0), Curvature = curvature(0) };
        for (int i = 1; i < fine.Length; i++)
        {
            var a = fine[i - 1];
            var b = new VehicleState { Acceleration = Between(acceleration, i), Curvature = Between(curvature, i) };
            (b.Time, b.Speed) = (i * tick, a.Speed + (tick * (a.Acceleration + b.Acceleration) / 2));
            double run = tick * (a.Speed + b.Speed) / 2, turn = run * (a.Curvature + b.Curvature) / 2;
            var (sin, cos) = Math.SinCos(a.Heading + (turn / 2));
            fine[i] = b with { X = a.X + (run * cos), Y = a.Y + (run * sin), Heading = a.Heading + turn };
        }

        return fine;
    }

    public static VehicleState[] Drive(double speed, Func<double, double> acceleration, Func<double, double> curvature) =>
        [.. Integrate(speed, acceleration, curvature, 51, 20).Where((_, i) => i % 20 == 0)];

    /// <summary>The verdict on a trajectory in the situation of a drive, whose ego is put at the first state.</summary>
    public static Verdict Of(TestDrive drive, VehicleState[] trajectory, long ceiling = long.MaxValue / 2) =>
        OfCycles(drive, [(trajectory[0], trajectory)], ceiling)[0];

    /// <summary>The verdicts of one validator in successive cycles.</summary>
    public static Verdict[] OfCycles(
        TestDrive drive, IEnumerable<(VehicleState Ego, VehicleState[] Trajectory)> cycles, long ceiling = long.MaxValue / 2)
    {
        var memory = Workspace.Allocate(1 << 19);
        var (arena, budget) = (new Arena(memory, memory.Size), Budget.Unlimited);
        var (path, validator) = (new Polyline(ref arena, drive.Path.Length), new Validator(ref arena, drive.Planner.Config));
        var verdicts = new List<Verdict>();
        foreach (var (ego, trajectory) in cycles)
        {
            drive.Ego = ego;
            var situation = drive.Situation;
            path.Set(drive.Path);
            path.LocateEgo(situation.Ego);
            validator.Prepare(situation, new Conditions(drive.Planner.Config, situation), path, ref budget);
            verdicts.Add(validator.Check(trajectory, situation, ceiling, ref budget));
        }

        GC.KeepAlive(memory.Owner);
        return [.. verdicts];
    }
}
