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

    /// <summary>The verdict on a trajectory in the situation of a drive, whose ego is put at the first state.</summary>
    public static Verdict Of(TestDrive drive, VehicleState[] trajectory, long ceiling = long.MaxValue / 2)
    {
        drive.Ego = trajectory[0];
        var situation = drive.Situation;
        var memory = Workspace.Allocate(1 << 19);
        var (arena, budget) = (new Arena(memory, memory.Size), Budget.Unlimited);
        var (path, validator) = (new Polyline(ref arena, drive.Path.Length), new Validator(ref arena, drive.Planner.Config));
        path.Set(drive.Path);
        path.LocateEgo(situation.Ego);
        validator.Prepare(situation, new Conditions(drive.Planner.Config, situation), path, ref budget);
        var verdict = validator.Check(trajectory, situation, ceiling, ref budget);
        GC.KeepAlive(memory.Owner);
        return verdict;
    }
}
