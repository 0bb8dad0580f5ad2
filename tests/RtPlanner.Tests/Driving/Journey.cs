using System.Text;

namespace RtPlanner.Tests;

/// <summary>
/// A drive along x among traffic that a sensor reports. The planner has driven on the empty road for a second when it begins, at
/// time 0 and near x = 0.
/// </summary>
internal sealed class Journey
{
    /// <summary>Where <see cref="Roads.Straight"/> begins. Metres.</summary>
    private const double RoadStart = -50;

    private readonly string _name;

    /// <param name="name">Stands in every failure: the seed, or whatever else tells the drive from its siblings.</param>
    /// <param name="path">The road.</param>
    /// <param name="speed">The speed at the start, and the desired one.</param>
    /// <param name="config">The vehicle.</param>
    /// <param name="offset">Where it starts across the road.</param>
    public Journey(string name, PathPoint[] path, double speed, PlannerConfig config, double offset = 0)
    {
        _name = name;
        Drive = new TestDrive(path, speed, config) { DesiredSpeed = speed };
        (Drive.Ego.Time, Drive.Ego.X, Drive.Ego.Y) = (-1, -speed, offset);
        For(1);
    }

    public TestDrive Drive { get; }

    /// <summary>The road users as they really move.</summary>
    public List<Car> Traffic { get; } = [];

    /// <summary>The futures that the planner is told of for one road user. At first it is told the truth.</summary>
    public Func<Car, Car[]> Sensor { get; set; } = car => [car];

    /// <summary>How the planner is given every obstacle.</summary>
    public ObstacleKind Kind { get; set; }

    public VehicleState[] Trajectory { get; private set; } = [];

    /// <summary>The least distance from the body to the real traffic so far. Metres.</summary>
    public double LeastGap { get; private set; } = double.PositiveInfinity;

    public PlannerConfig Config => Drive.Planner.Config;

    public double Time => Drive.Ego.Time;

    public double Speed => Drive.Ego.Speed;

    public bool IsAtRest => Speed < 0.01;

    public (double X, double Y)[] Body => Drive.BodyAt(Drive.Ego);

    public double Front => Body.Max(corner => corner.X);

    public double Rear => Body.Min(corner => corner.X);

    /// <summary>Where the centre of the body is across the road. Metres.</summary>
    public double Offset => Body.Average(corner => corner.Y);

    public double HardestBraking => -Drive.Driven.Min(state => state.Acceleration);

    /// <summary>The distance along <see cref="Roads.Straight"/> of a place on it.</summary>
    public static double Along(double x) => x - RoadStart;

    /// <summary>The same road for left-hand traffic if <paramref name="side"/> is −1.</summary>
    public static PathPoint[] Mirrored(PathPoint[] path, int side) => side > 0 ? path :
    [
        .. path.Select(point => point with
        {
            Y = -point.Y,
            Left = point.Right,
            Right = point.Left,
            OncomingLeft = point.OncomingRight,
            OncomingRight = point.OncomingLeft,
        }),
    ];

    /// <summary>A car that is at a place now, and is predicted to go on along x at a speed.</summary>
    public Car Extrapolated(Car car, double x, double y, double speed)
    {
        double now = Time;
        return car with { At = time => (x + (speed * (time - now)), y, 0) };
    }

    public void Require(bool holds, string otherwise) => Assert.True(
        holds, $"{_name}: {otherwise} at {Time:0.0} s, x {Drive.Ego.X:0.0} m, y {Drive.Ego.Y:0.00} m, {Speed:0.00} m/s "
            + $"({Drive.Reasons[^1]})");

    public void RequireGap(double least) => Require(LeastGap > least, $"it came within {LeastGap:0.00} m of another");

    /// <summary>Drives until a condition holds, it touches something, or the time is over.</summary>
    public void Until(Func<bool> isDone, double atMost)
    {
        for (double end = Time + atMost - 1e-6; Time < end && LeastGap > 0 && !isDone();)
        {
            Step();
        }
    }

    /// <summary>Drives until it touches something or the time is over. The watch is called before each cycle.</summary>
    public void For(double seconds, Action? watch = null) => Until(
        () =>
        {
            watch?.Invoke();
            return false;
        },
        seconds);

    public PlanResult Step()
    {
        (var result, Trajectory) = AnswerOf(Drive.Planner);
        Drive.Results.Add(result);
        Drive.Reasons.Add(Encoding.ASCII.GetString(Drive.Planner.Reason));
        Drive.Driven.Add(Drive.Ego);
        Drive.Ego = Trajectory[1];
        foreach (var car in Traffic.Where(car => Math.Abs(car.At(Time).X - Drive.Ego.X) < car.Length + Config.Length + 20))
        {
            LeastGap = Math.Min(LeastGap, Car.Distance(Body, car.CornersAt(Time)));
        }

        return result;
    }

    /// <summary>Gives the present situation to a planner, and leaves the ego where it is.</summary>
    public (PlanResult Result, VehicleState[] Trajectory) AnswerOf(Planner planner)
    {
        Drive.Cars.Clear();
        Drive.Cars.AddRange(Traffic.SelectMany(Sensor));
        var situation = Drive.Situation;
        if (Kind == ObstacleKind.Fixed)
        {
            situation.Obstacles = situation.Obstacles.ToArray().Select(one => one with { Kind = Kind, Count = 1 }).ToArray();
        }

        var trajectory = new VehicleState[planner.TrajectoryCapacity];
        var error = planner.Plan(situation, trajectory, out var result);
        Assert.False(error.Failed, $"{_name}: {error}");
        return (result, trajectory[..result.Count]);
    }
}
