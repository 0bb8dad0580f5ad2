namespace RtPlanner.Rig;

/// <summary>
/// What the controller asks of the actuators for one step: the steering angle at its end, and the acceleration during it.
/// </summary>
internal readonly record struct Command(double Steering, double Acceleration);

/// <summary>
/// The kinematic single-track model. A solution must have one steering rate and one acceleration for each step of its
/// scenario, so the inputs change only then. Whatever is commanded, the motion stays within the car's limits.
/// </summary>
internal sealed class Plant
{
    /// <summary>Rounding must not carry the motion past a limit.</summary>
    private const double Reserve = 0.999;

    /// <summary>Steering may use this share of the grip, so that some is left to brake with.</summary>
    private const double SteeringGrip = 0.95;

    private const int Slices = 20;

    private readonly Chassis _chassis;
    private readonly double _step;
    private readonly double _response;
    private int _stepsDone;
    private VehicleState _state;
    private double _steering;
    private double _steeringRate;

    /// <summary>The car starts with the steering angle that gives the problem's yaw rate.</summary>
    public Plant(PlanningProblem problem, double step, double lag, Chassis? chassis = null)
    {
        const double LeastSpeed = 0.5;
        _chassis = chassis ?? Car.Chassis;
        (_step, _stepsDone, _response) = (step, problem.StartStep, Response(step, lag));
        double most = SteeringLimit(problem.Speed);
        _steering =
            problem.Speed < LeastSpeed ? 0 : Math.Clamp(_chassis.SteeringFor(problem.YawRate / problem.Speed), -most, most);
        var axle = problem.Position - (Vec.Towards(problem.Heading) * _chassis.ToRearAxle);
        _state = new VehicleState
        {
            Time = _stepsDone * step,
            X = axle.X,
            Y = axle.Y,
            Heading = problem.Heading,
            Curvature = _chassis.CurvatureOf(_steering),
            Speed = problem.Speed,
        };
    }

    /// <summary>At the start of the present step, with the acceleration that was last applied.</summary>
    public VehicleState State => _state;

    public DrivenState Driven => new(_stepsDone, _chassis.CentreOf(_state), _state.Heading, _state.Speed, _steering);

    /// <summary>The share of the way to its command that an actuator with a first-order lag goes in one step.</summary>
    public static double Response(double step, double lag) => step / (step + lag);

    /// <summary>Sets the inputs for the present step. The car brakes to a stand, and does not reverse.</summary>
    public void Apply(Command command)
    {
        double speed = _state.Speed, sideways = speed * speed * _state.Curvature;
        double grip = Reserve * Math.Sqrt(Math.Max(0, (Car.Grip * Car.Grip) - (sideways * sideways)));
        double wanted = _state.Acceleration
            + (_response * ((double.IsNaN(command.Acceleration) ? -grip : command.Acceleration) - _state.Acceleration));
        double power = Reserve * Car.MaxPower / Math.Max(Math.Abs(speed), 1);
        double most = Math.Min(power, Math.Max(0, Car.MaxSpeed - speed) / _step);
        double acceleration = Math.Clamp(Math.Clamp(wanted, Math.Min(most, -speed / _step), most), -grip, grip);

        double limit = SteeringLimit(speed + (acceleration * _step));
        double target = double.IsNaN(command.Steering) ? _steering : _steering + (_response * (command.Steering - _steering));
        _steeringRate =
            Math.Clamp((Math.Clamp(target, -limit, limit) - _steering) / _step, -Car.MaxSteeringRate, Car.MaxSteeringRate);
        bool tooTight = Math.Abs(_steering + (_steeringRate * _step)) * Reserve > limit;
        _state.Acceleration = tooTight ? Math.Min(0, acceleration) : acceleration;
    }

    /// <summary>The state some time into the present step.</summary>
    public VehicleState After(double duration)
    {
        var (position, heading, slice) = (Car.RearAxleOf(_state), _state.Heading, duration / Slices);
        for (int i = 0; i < Slices; i++)
        {
            double middle = (i + 0.5) * slice, travel = (_state.Speed + (_state.Acceleration * middle)) * slice;
            double turn = travel * _chassis.CurvatureOf(_steering + (_steeringRate * middle));
            (position, heading) = (position + (Vec.Towards(heading + (turn / 2)) * travel), heading + turn);
        }

        double speed = _state.Speed + (_state.Acceleration * duration);
        return _state with
        {
            Time = _state.Time + duration,
            X = position.X,
            Y = position.Y,
            Heading = heading,
            Curvature = _chassis.CurvatureOf(_steering + (_steeringRate * duration)),
            Speed = Math.Abs(speed) < 1e-12 ? 0 : speed,
        };
    }

    public void FinishStep()
    {
        _state = After(_step) with { Time = ++_stepsDone * _step };
        _steering += _steeringRate * _step;
    }

    private double SteeringLimit(double speed) =>
        Math.Min(Reserve * Car.MaxSteering, _chassis.SteeringFor(SteeringGrip * Car.Grip / Math.Max(speed * speed, 1e-6)));
}
