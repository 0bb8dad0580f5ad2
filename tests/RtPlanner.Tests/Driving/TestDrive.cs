using System.Text;

namespace RtPlanner.Tests;

/// <summary>A planner on a small road, with a vehicle that follows its trajectories exactly.</summary>
internal sealed class TestDrive
{
    public TestDrive(PathPoint[] path, double speed, PlannerConfig? config = null)
    {
        Assert.False(Planner.MemorySize(config ?? PlannerConfig.Default, out long size).Failed);
        Assert.False(Planner.Create(config ?? PlannerConfig.Default, Workspace.Allocate(size), out Planner).Failed);
        (Path, Ego) = (path, new VehicleState { Speed = speed });
    }

    public readonly Planner Planner;
    public VehicleState Ego;
    public Goal Goal;

    public PathPoint[] Path { get; set; }

    public List<Car> Cars { get; } = [];

    /// <summary>Each is an obstacle of one polygon.</summary>
    public List<(int Id, double From, double Until, WorldPoint[] Polygon)> Areas { get; } = [];

    public StopLine[] StopLines { get; set; } = [];

    public SideRule[] SideRules { get; set; } = [];

    public double DesiredSpeed { get; set; }

    public int Alternatives { get; set; }

    public double Friction { get; set; }

    public double Gradient { get; set; }

    public double FollowingTime { get; set; }

    public VehicleState[] Trajectory { get; private set; } = [];

    public List<VehicleState> Driven { get; } = [];

    public List<PlanResult> Results { get; } = [];

    public List<string> Reasons { get; } = [];

    public Situation Situation
    {
        get
        {
            const int count = 81;
            var polygons = Areas.Select((a, i) => new Occupancy
            {
                From = a.From,
                Until = a.Until,
                FirstVertex = Areas.Take(i).Sum(before => before.Polygon.Length),
                VertexCount = a.Polygon.Length,
            });
            var obstacles = Cars
                .Select((car, i) =>
                    new Obstacle
                    {
                        Id = car.Id,
                        Length = car.Length,
                        Width = car.Width,
                        Probability = car.Probability,
                        First = i * count,
                        Count = count,
                        Type = car.Type,
                        Marks = car.Marks,
                    })
                .Concat(Areas.Select(
                    (area, i) => new Obstacle { Id = area.Id, Kind = ObstacleKind.Occupancy, First = i, Count = 1 }));
            return new Situation
            {
                Ego = Ego,
                Path = Path,
                Obstacles = obstacles.ToArray(),
                States = Cars.SelectMany(car => Enumerable.Range(0, count).Select(k => Predict(car, k * 0.1))).ToArray(),
                Occupancies = polygons.ToArray(),
                Vertices = Areas.SelectMany(area => area.Polygon).ToArray(),
                StopLines = StopLines,
                SideRules = SideRules,
                Goal = Goal,
                DesiredSpeed = DesiredSpeed,
                Alternatives = Alternatives,
                Friction = Friction,
                Gradient = Gradient,
                FollowingTime = FollowingTime,
            };
        }
    }

    /// <summary>The least distance from the body to any car over the drive.</summary>
    public double Clearance => Driven.Min(state => Cars.Min(car => Car.Distance(BodyAt(state), car.CornersAt(state.Time))));

    /// <summary>With <paramref name="marks"/>, the deadline expires at a given unit of work.</summary>
    public PlanResult Plan(ClockMarks? marks = null)
    {
        var trajectory = new VehicleState[Planner.TrajectoryCapacity];
        var error = Planner.Plan(Situation, trajectory, marks, out var result);
        Assert.False(error.Failed, error.ToString());
        Trajectory = trajectory[..result.Count];
        Results.Add(result);
        Reasons.Add(Encoding.ASCII.GetString(Planner.Reason));
        return result;
    }

    public TestDrive For(double seconds)
    {
        for (int i = 0; i < Math.Round(seconds / Planner.Config.OutputStep); i++)
        {
            Plan();
            Driven.Add(Ego);
            Ego = Trajectory[1];
        }

        return this;
    }

    /// <summary>Moves the ego along the trajectory for at most one output step.</summary>
    public void Advance(double seconds)
    {
        var (a, b) = (Trajectory[0], Trajectory[1]);
        double share = seconds / Planner.Config.OutputStep;
        Driven.Add(Ego);
        Ego = new VehicleState
        {
            Time = a.Time + seconds,
            X = double.Lerp(a.X, b.X, share),
            Y = double.Lerp(a.Y, b.Y, share),
            Heading = double.Lerp(a.Heading, b.Heading, share),
            Curvature = double.Lerp(a.Curvature, b.Curvature, share),
            Speed = double.Lerp(a.Speed, b.Speed, share) is > 1e-3 and var speed ? speed : 0,
            Acceleration = double.Lerp(a.Acceleration, b.Acceleration, share),
        };
    }

    public (double X, double Y)[] BodyAt(VehicleState state) =>
        Car.Corners(state.X, state.Y, state.Heading, Planner.Config.Length - Planner.Config.RearOverhang,
            Planner.Config.RearOverhang, Planner.Config.Width);

    /// <summary>Every cycle was nominal, and the drive kept to the road and to the limits on steering and comfort.</summary>
    public void AssertCalm()
    {
        int bad = Results.FindIndex(result => result.Level != Level.Nominal);
        Assert.True(bad < 0, bad < 0 ? "" : $"cycle {bad}: {Reasons[bad]}");
        AssertOnRoad();
        AssertDrivable(Driven);
        var config = Planner.Config;
        foreach (var (a, b) in Driven.Zip(Driven.Skip(1)))
        {
            Assert.InRange(b.Acceleration, -config.ComfortBraking - 1e-3, config.ComfortAcceleration + 1e-3);
            Assert.InRange(Math.Abs(b.Acceleration - a.Acceleration) / config.OutputStep, 0, config.ComfortJerk + 1e-3);
            Assert.InRange(Math.Abs(b.Speed * b.Speed * b.Curvature), 0, 1.1 * config.ComfortLateralAcceleration);
        }
    }

    public void AssertOnRoad() => Assert.All(
        Driven.SelectMany(BodyAt), corner =>
            Assert.InRange(Roads.Against(Path, corner.X, corner.Y).Offset, -Path[0].Right - 0.01, Path[0].Left + 0.01));

    /// <summary>Integrates the single-track model finely from each state, and holds it against the next.</summary>
    public void AssertDrivable(IReadOnlyList<VehicleState> states)
    {
        const int slices = 50;
        var config = Planner.Config;
        foreach (var (a, b) in states.Zip(states.Skip(1)))
        {
            double from = Math.Atan(a.Curvature * config.Wheelbase), to = Math.Atan(b.Curvature * config.Wheelbase);
            double step = b.Time - a.Time;
            Assert.InRange(Math.Abs(to), 0, config.MaxSteering + 1e-9);
            Assert.InRange(Math.Abs(to - from) / step, 0, config.MaxSteeringRate + 1e-4);
            var (x, y, heading) = (a.X, a.Y, a.Heading);
            for (int i = 0; i < slices; i++)
            {
                double share = (i + 0.5) / slices, distance = double.Lerp(a.Speed, b.Speed, share) * step / slices;
                double turn = distance * Math.Tan(double.Lerp(from, to, share)) / config.Wheelbase;
                (x, y, heading) = (x + (distance * Math.Cos(heading + (turn / 2))),
                    y + (distance * Math.Sin(heading + (turn / 2))), heading + turn);
            }

            Assert.InRange(double.Hypot(x - b.X, y - b.Y), 0, 0.01);
            Assert.Equal(heading, b.Heading, 1e-3);
        }
    }

    private PredictedState Predict(Car car, double ahead)
    {
        var ((x, y, heading), deviation) = (car.At(Ego.Time + ahead), car.Deviation(ahead));
        return new PredictedState
        {
            Time = Ego.Time + ahead,
            X = x,
            Y = y,
            Heading = heading,
            VarianceX = deviation.X * deviation.X,
            VarianceY = deviation.Y * deviation.Y,
        };
    }
}
