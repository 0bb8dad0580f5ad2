namespace RtPlanner.Tests;

/// <summary>
/// The validator's promises on contact, the road and the limits, in their plainest form: every sample of a finely integrated
/// motion against everything. It gives each as a measure, and is for a start that is within all limits.
/// </summary>
/// <param name="drive">The situation.</param>
/// <param name="fine">The motion.</param>
/// <param name="slices">Every so many of its samples is a state of the trajectory.</param>
internal sealed class PlainValidator(TestDrive drive, VehicleState[] fine, int slices)
{
    private const int FlankSamples = 12;

    private readonly PlannerConfig _config = drive.Planner.Config;

    public VehicleState[] States { get; } = [.. fine.Where((_, i) => i % slices == 0)];

    /// <summary>The least distance to a car or an occupied polygon. Metres.</summary>
    public double Gap(int samples = int.MaxValue) => fine.Take(samples).Min(state =>
        drive.Cars.Select(car => car.CornersAt(state.Time))
            .Concat(drive.Areas.Where(area => area.From <= state.Time + 1e-9 && state.Time - 1e-9 <= area.Until)
                .Select(area => area.Polygon.Select(vertex => (vertex.X, vertex.Y)).ToArray()))
            .Select(other => Car.Distance(drive.BodyAt(state), other)).Append(double.PositiveInfinity).Min());

    /// <summary>How far the body gets beyond the edge of a road of constant widths. Metres.</summary>
    public double Depth(int samples = int.MaxValue) => fine.Take(samples).Select(drive.BodyAt).Max(corners =>
        (from flank in new[] { (A: corners[0], B: corners[1]), (A: corners[3], B: corners[2]) }
         from i in Enumerable.Range(0, FlankSamples + 1)
         let share = i / (double)FlankSamples
         let x = double.Lerp(flank.A.X, flank.B.X, share)
         let y = double.Lerp(flank.A.Y, flank.B.Y, share)
         let offset = Roads.Against(drive.Path, x, y).Offset
         select Math.Max(offset - drive.Path[0].Left, -offset - drive.Path[0].Right)).Max());

    /// <summary>The greatest share of each of the vehicle's limits that is used.</summary>
    public IEnumerable<(LimitKinds Kind, double Share)> VehicleShares()
    {
        var (sin, cos) = Math.SinCos(Math.Atan(drive.Gradient));
        double climb = 9.81 * sin, grip = (drive.Friction > 0 ? drive.Friction : 0.95) * 9.81 * cos;
        double uphill = Math.Max(climb, 0), acceleration = Math.Min(_config.MaxAcceleration - uphill, (0.95 * grip) - climb);
        double downhill = Math.Max(-climb, 0), braking = Math.Min(_config.MaxBraking - downhill, (0.95 * grip) + climb);
        double Angle(VehicleState state) => Math.Atan(state.Curvature * _config.Wheelbase);

        yield return (LimitKinds.Speed, Most(s => s.Speed) / _config.MaxSpeed);
        yield return (LimitKinds.Acceleration, Most(s => s.Acceleration) / acceleration);
        yield return (LimitKinds.Acceleration, Most(s => -s.Acceleration) / braking);
        yield return (LimitKinds.Acceleration, Most(s => (s.Acceleration + uphill) * s.Speed) / _config.MaxPower);
        yield return (LimitKinds.Jerk, FastestChange(s => s.Acceleration) / _config.MaxJerk);
        yield return (LimitKinds.Steering, Most(s => Math.Abs(Angle(s))) / _config.MaxSteering);
        yield return (LimitKinds.Steering, FastestChange(Angle) / _config.MaxSteeringRate);
        double lateral = Math.Min(_config.MaxLateralAcceleration, 0.95 * Math.Sqrt((grip * grip) - (climb * climb)));
        yield return (LimitKinds.LateralAcceleration, Most(s => Math.Abs(Lateral(s))) / lateral);
        double demand = Most(s => double.Hypot(s.Acceleration + climb, Lateral(s)));
        yield return (LimitKinds.Acceleration | LimitKinds.LateralAcceleration, demand / grip);
    }

    /// <summary>The same for the comfortable limits and the speed limits, on a dry and level road.</summary>
    public IEnumerable<(LimitKinds Kind, double Share)> ComfortShares()
    {
        yield return (LimitKinds.Speed, Most(s => s.Speed / SpeedLimitAt(s)));
        yield return (LimitKinds.Acceleration, Most(s => s.Acceleration) / _config.ComfortAcceleration);
        yield return (LimitKinds.Acceleration, Most(s => -s.Acceleration) / _config.ComfortBraking);
        yield return (LimitKinds.LateralAcceleration, Most(s => Math.Abs(Lateral(s))) / _config.ComfortLateralAcceleration);
        yield return (LimitKinds.Jerk, FastestChange(s => s.Acceleration) / _config.ComfortJerk);

        // Only the steps count in which the wheels add to the change.
        double steered =
            States.Zip(States.Skip(1), (a, b) => (Lateral(b) - Lateral(a)) * Math.Sign(b.Curvature - a.Curvature)).Max();
        yield return (LimitKinds.Jerk, steered / Judge.Step / _config.ComfortJerk);
    }

    private static double Lateral(VehicleState state) => state.Curvature * state.Speed * state.Speed;

    private double SpeedLimitAt(VehicleState state)
    {
        var (rear, start, lowest) = (Roads.Against(drive.Path, state.X, state.Y).Along, 0.0, double.PositiveInfinity);
        foreach (var (a, b) in drive.Path.Zip(drive.Path.Skip(1)))
        {
            double end = start + double.Hypot(b.X - a.X, b.Y - a.Y);
            bool holds = a.SpeedLimit > 0 && end > rear && start <= rear + _config.Wheelbase;
            lowest = holds ? Math.Min(lowest, a.SpeedLimit) : lowest;
            start = end;
        }

        return lowest;
    }

    private double Most(Func<VehicleState, double> value) => States.Max(value);

    private double FastestChange(Func<VehicleState, double> value) =>
        States.Zip(States.Skip(1), (a, b) => Math.Abs(value(b) - value(a))).Max() / Judge.Step;
}
