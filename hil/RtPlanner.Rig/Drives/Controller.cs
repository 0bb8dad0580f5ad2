namespace RtPlanner.Rig;

/// <summary>
/// Tracks the latest trajectory: its own curvature and acceleration as feed-forward, and feedback on the errors, which
/// matter when the plan is old or the car is disturbed. Like a real one it is calibrated for its actuators' lag.
/// </summary>
/// <param name="step">The time for which a command holds. Seconds.</param>
/// <param name="lag">The actuators' time constant. Seconds.</param>
/// <param name="chassis">Null for that of <see cref="Car"/>.</param>
internal sealed class Controller(double step, double lag, Chassis? chassis = null)
{
    /// <summary>With no trajectory left to follow it brakes this hard. m/s².</summary>
    private const double BlindBraking = 4;

    /// <summary>It holds its speed for this long while the first trajectory is on its way. Seconds.</summary>
    private const double Patience = 0.5;

    /// <summary>Errors die away critically damped at this rate, or more slowly if the step is too long for it. 1/s.</summary>
    private readonly double _rate = Math.Min(1.2, 0.3 / step);

    private readonly Chassis _chassis = chassis ?? Car.Chassis;
    private VehicleState[] _plan = [];
    private double? _firstCall;

    /// <summary>The acceleration that it last asked for.</summary>
    private double _wanted;

    /// <summary>Takes a trajectory unless the one that it has is newer.</summary>
    public void Follow(VehicleState[] trajectory) =>
        _plan = trajectory.Length > 0 && (_plan.Length == 0 || trajectory[0].Time >= _plan[0].Time) ? trajectory : _plan;

    /// <summary>
    /// The state to plan from. The plant's acceleration is a staircase, of which the plan's is the smooth original, so the
    /// planner goes on from its own, less what the plant fell short of the command.
    /// </summary>
    public VehicleState StateForPlanner(VehicleState measured)
    {
        double acceleration = measured.Acceleration + (Covers(measured.Time) ? At(measured.Time).Acceleration - _wanted : 0);
        return measured with
        {
            Speed = Math.Max(0, measured.Speed),
            Acceleration = measured.Speed > 0 ? acceleration : Math.Max(0, acceleration),
        };
    }

    public Command Steer(VehicleState measured)
    {
        const double SlowestSteering = 3;
        if (!Covers(measured.Time))
        {
            _firstCall ??= measured.Time;
            bool waiting = _plan.Length == 0 && measured.Time - _firstCall < Patience;
            return new Command(_chassis.SteeringFor(measured.Curvature), _wanted = waiting ? 0 : -BlindBraking);
        }

        VehicleState now = At(measured.Time), next = At(measured.Time + step);
        var direction = Vec.Towards(now.Heading);
        var error = Car.RearAxleOf(measured) - Car.RearAxleOf(now);
        double perMetre = _rate / Math.Max(measured.Speed, SlowestSteering);
        double curvature = next.Curvature - (2 * perMetre * Trig.Wrap(measured.Heading - now.Heading))
            - (perMetre * perMetre * direction.Cross(error));

        // Where the plan stands, so does the car: it does not creep up to make good a few centimetres.
        _wanted = next.Speed <= 0 ? -measured.Speed / step
            : ((next.Speed - now.Speed) / step) - (2 * _rate * (measured.Speed - now.Speed))
                - (_rate * _rate * direction.Dot(error));
        return new Command(Ahead(_chassis.SteeringFor(measured.Curvature), _chassis.SteeringFor(curvature)),
            Ahead(measured.Acceleration, _wanted));
    }

    /// <summary>The command that brings a lagging actuator from where it is to where it should be within one step.</summary>
    private double Ahead(double actual, double wanted) => actual + ((wanted - actual) / Plant.Response(step, lag));

    private bool Covers(double time) => _plan.Length > 0 && time <= _plan[^1].Time;

    private VehicleState At(double time)
    {
        int after = Array.FindIndex(_plan, state => state.Time > time);
        if (after <= 0)
        {
            return after == 0 ? _plan[0] : _plan[^1];
        }

        VehicleState a = _plan[after - 1], b = _plan[after];
        double share = (time - a.Time) / (b.Time - a.Time);
        double Mix(double from, double to) => from + (share * (to - from));
        return new VehicleState
        {
            Time = time,
            X = Mix(a.X, b.X),
            Y = Mix(a.Y, b.Y),
            Heading = Mix(a.Heading, b.Heading),
            Curvature = Mix(a.Curvature, b.Curvature),
            Speed = Mix(a.Speed, b.Speed),
            Acceleration = Mix(a.Acceleration, b.Acceleration),
        };
    }
}
