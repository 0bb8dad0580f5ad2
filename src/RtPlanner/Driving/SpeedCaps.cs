namespace RtPlanner;

/// <summary>
/// Speeds by node of the course: the one to aim for, the most that is comfortable and lawful, and the most that the
/// vehicle can hold in the curves. Each is lowered ahead of a slow place by as much as its own braking needs.
/// </summary>
internal readonly struct SpeedCaps(ref Arena arena, int capacity)
{
    /// <summary>The shares of the comfortable sideways acceleration and braking that the target speed uses.</summary>
    private const double TargetCornering = 0.7, TargetBraking = 0.45;

    /// <summary>The shares of a limit that a cap uses; the rest is for steering off the path and for the jerk limit.</summary>
    private const double CapCornering = 0.92, CapBraking = 0.8;

    /// <summary>Speed is capped at the samples, and can swell between them by about this much. m/s.</summary>
    private const double Swell = 0.1;

    /// <summary>A curve that the wheels cannot follow at this speed cannot be followed at all. m/s.</summary>
    private const double Crawl = 1;

    private readonly Block<double> _target = arena.Take<double>(capacity);
    private readonly Block<double> _comfort = arena.Take<double>(capacity);
    private readonly Block<double> _vehicle = arena.Take<double>(capacity);

    public double Target(in Course course, double station) => Line.At(_target.First(course.Count), course.NodeAt(station));

    public double Cap(in Course course, double station, bool comfortable) =>
        Line.At((comfortable ? _comfort : _vehicle).First(course.Count), course.NodeAt(station));

    /// <summary>The highest cap from the ego up to a station.</summary>
    public double HighestCap(in Course course, double station, bool comfortable) => Highest(comfortable ? _comfort : _vehicle, course, station);

    public double HighestTarget(in Course course, double station) => Highest(_target, course, station);

    /// <param name="course">The road, with its stations measured.</param>
    /// <param name="config">The limits.</param>
    /// <param name="speed">The ego's. If it is above the speed limit, the cap leads it back by gentle braking.</param>
    /// <param name="desired">The speed to keep, or 0 for the speed limit.</param>
    /// <param name="needed">The least speed that reaches the goal in time, or 0.</param>
    /// <param name="budget">Pays for it.</param>
    public void Update(in Course course, in PlannerConfig config, double speed, double desired, double needed, ref Budget budget)
    {
        var stations = course.Stations;
        var curvatures = course.Path.Curvatures;
        var limits = course.SpeedLimits;
        double gentle = TargetBraking * config.ComfortBraking, end = course.StationAt(course.End);
        bool speeding = speed > limits[course.Round(course.Ego.Node)] - Swell;
        for (int i = course.Count - 1; i >= 0; i--)
        {
            int before = Math.Max(i - 1, 0), after = Math.Min(i + 1, course.Count - 1);
            double radius = 1 / (Math.Abs(course.CurvatureAt(i)) + 1e-9);
            double twist = Math.Abs(curvatures[after] - curvatures[before]) / (stations[after] - stations[before]);
            double steerable = Math.Max(config.MaxCurvatureRate / (twist + 1e-9), Crawl);
            double legal = Math.Max(limits[i] - Swell, limits[i] / 2), wish = desired > 0 ? desired : double.IsFinite(legal) ? legal : config.CruiseSpeed;
            double ledBack = speeding ? Math.Sqrt(Math.Max(Square(speed + Swell) - (gentle * Math.Max(stations[i] - speed, 0)), 0)) : 0;

            double vehicle = Math.Min(config.MaxSpeed, Math.Min(Math.Sqrt(CapCornering * config.MaxLateralAcceleration * radius), 2 * steerable));
            double comfort = Math.Min(Math.Max(legal, ledBack), Math.Min(Math.Sqrt(CapCornering * config.ComfortLateralAcceleration * radius), 1.3 * steerable));
            double target = Math.Min(Math.Min(legal, Math.Max(wish, needed)), Math.Min(Math.Sqrt(TargetCornering * config.ComfortLateralAcceleration * radius), steerable));
            if (course.RoadEnds)
            {
                target = Math.Min(target, Math.Sqrt(2 * gentle * Math.Max(end - stations[i], 0)));
            }

            double run = 2 * (stations[after] - stations[i]);
            _vehicle[i] = i == after ? vehicle : Math.Min(vehicle, Math.Sqrt(Square(_vehicle[after]) + (run * CapBraking * config.MaxBraking)));
            comfort = Math.Min(comfort, _vehicle[i]);
            _comfort[i] = i == after ? comfort : Math.Min(comfort, Math.Sqrt(Square(_comfort[after]) + (run * CapBraking * config.ComfortBraking)));
            target = Math.Min(target, _comfort[i]);
            _target[i] = i == after ? target : Math.Min(target, Math.Sqrt(Square(_target[after]) + (run * gentle)));
        }

        budget.Spend(3 * course.Count);
    }

    private static double Highest(Block<double> speeds, in Course course, double station)
    {
        double highest = 0;
        for (int i = (int)course.Ego.Node, last = course.Round(course.NodeAt(station) + 0.5); i <= last; i++)
        {
            highest = speeds[i] > highest ? speeds[i] : highest;
        }

        return highest;
    }

    private static double Square(double value) => value * value;
}
