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
        Fully(drive, trajectory, ceiling).Verdict;

    /// <summary>The level that it would have as a plan of the search with the time margin.</summary>
    public static Level LevelOf(TestDrive drive, VehicleState[] trajectory) => Fully(drive, trajectory).Level;

    /// <summary>All that a planner without a past finds of it, as a plan of the search with the time margin.</summary>
    public static (Verdict Verdict, Findings Findings, Level Level) Fully(
        TestDrive drive, VehicleState[] trajectory, long ceiling = long.MaxValue / 2) =>
        InCycles(drive, [(trajectory[0], trajectory)], ceiling)[0];

    /// <summary>The verdicts of one validator in successive cycles.</summary>
    public static Verdict[] OfCycles(TestDrive drive, IEnumerable<(VehicleState Ego, VehicleState[] Trajectory)> cycles) =>
        [.. InCycles(drive, cycles, long.MaxValue / 2).Select(found => found.Verdict)];

    private static List<(Verdict Verdict, Findings Findings, Level Level)> InCycles(
        TestDrive drive, IEnumerable<(VehicleState Ego, VehicleState[] Trajectory)> cycles, long ceiling)
    {
        var (memory, config) = (Workspace.Allocate(1 << 19), drive.Planner.Config);
        var (arena, budget) = (new Arena(memory, memory.Size), Budget.Unlimited);
        var (path, validator) = (new Polyline(ref arena, drive.Path.Length), new Validator(ref arena, config));
        var (rules, judged) = (new Rulebook(ref arena, config), new Judged(ref arena, config));
        var found = new List<(Verdict, Findings, Level)>();
        judged.Candidate.Begin(1, Origin.Search, Levels.At(0));
        foreach (var (ego, trajectory) in cycles)
        {
            drive.Ego = ego;
            var situation = drive.Situation;
            path.Set(drive.Path);
            path.LocateEgo(situation.Ego);
            validator.Prepare(situation, new Conditions(config, situation), path, default, ref budget);
            var sweep = validator.Sweep(trajectory);
            judged.Verdict = validator.Check(sweep, situation, ceiling, ref budget);
            var evidence = validator.EvidenceOf(sweep, situation, in judged.Verdict, long.MaxValue / 2);
            judged.Findings = rules.Check(ref evidence, judged.Candidate);
            found.Add((judged.Verdict, judged.Findings, judged.Level));
        }

        GC.KeepAlive(memory.Owner);
        return found;
    }
}
