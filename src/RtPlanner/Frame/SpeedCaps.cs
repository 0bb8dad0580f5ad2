using static RtPlanner.Tuning.Speeds;

namespace RtPlanner;

/// <summary>
/// Speeds by node of the road: the one to aim for, the most that is comfortable and lawful, and the most that the
/// vehicle can hold in the curves. Each is lowered ahead of a slow place by as much as its own braking needs.
/// </summary>
internal readonly struct SpeedCaps(ref Arena arena, int capacity)
{
    private readonly Block<double> _target = arena.Take<double>(capacity);
    private readonly Block<double> _comfort = arena.Take<double>(capacity);
    private readonly Block<double> _vehicle = arena.Take<double>(capacity);
    private readonly Block<double> _legal = arena.Take<double>(capacity);
    private readonly Block<double> _brisk = arena.Take<double>(capacity);
    private readonly Block<double> _utmost = arena.Take<double>(capacity);

    public double Target(in Road road, double station) => Line.At(_target.First(road.Count), road.NodeAt(station));

    public double Cap(in Road road, double station, bool comfortable) =>
        Line.At((comfortable ? _comfort : _vehicle).First(road.Count), road.NodeAt(station));

    /// <summary>The speed limit alone, with room to slow down for it; the top speed where there is none.</summary>
    public double Legal(in Road road, double station) => Line.At(_legal.First(road.Count), road.NodeAt(station));

    /// <summary>About the fastest that a lawful drive from the ego's state gets to be at a station.</summary>
    public double Brisk(in Road road, double station, bool comfortable) =>
        Line.At((comfortable ? _brisk : _utmost).First(road.Count), road.NodeAt(station));

    /// <summary>The highest cap from the ego up to a station.</summary>
    public double HighestCap(in Road road, double station, bool comfortable) =>
        Highest(comfortable ? _comfort : _vehicle, road, station);

    public double HighestTarget(in Road road, double station) => Highest(_target, road, station);

    /// <param name="road">The road, with its stations measured.</param>
    /// <param name="config">The limits.</param>
    /// <param name="ego">If it is above the speed limit, the cap leads it back by gentle braking.</param>
    /// <param name="desired">The speed to keep, or 0 for the speed limit.</param>
    /// <param name="goal">It may need more speed than is desired, or be a place to stop at.</param>
    /// <param name="budget">Pays for it.</param>
    public void Update(in Road road, in PlannerConfig config,
        in VehicleState ego, double desired, in GoalWindow goal, ref Budget budget)
    {
        var stations = road.Stations;
        var curvatures = road.Reference.Curvatures;
        var limits = road.Bounds.SpeedLimits;
        double gentle = TargetBraking * config.ComfortBraking, speed = ego.Speed, needed = goal.NeededSpeed;
        double end = Math.Min(road.Bounds.RoadEnds ? road.EndStation : double.PositiveInfinity, goal.StopStation);
        bool speeding = speed > limits[road.Round(road.Ego.Node)] - LimitMargin;
        for (int i = road.Count - 1; i >= 0; i--)
        {
            int after = Math.Min(i + 1, road.Count - 1);
            double radius = 1 / (Math.Abs(road.CurvatureAt(i)) + 1e-9);
            int back = Math.Max(i - TwistSpan, 0), on = Math.Min(i + TwistSpan, road.Count - 1);
            double twist = Math.Abs(curvatures[on] - curvatures[back]) / (stations[on] - stations[back]);

            // The wheels must follow the path's change of curvature, and first get from their own angle to a curve's.
            double catchUp = stations[i] < 0
                ? 0
                : Math.Min(Math.Abs(curvatures[i] - ego.Curvature), Math.Abs(curvatures[i])) / (stations[i] + SteeringSlack);
            double steerable = Math.Max(config.MaxCurvatureRate / (Math.Max(twist, catchUp) + 1e-9), LeastSteerableSpeed);
            double legal = Math.Max(limits[i] - LimitMargin, limits[i] / 2);
            double wish = desired > 0 ? desired : double.IsFinite(legal) ? legal : config.CruiseSpeed;
            double ledBack = speeding ? Math.Sqrt(Math.Max(Square(speed) - (gentle * stations[i]), 0)) : 0;

            double vehicle = Math.Min(
                config.MaxSpeed, Math.Min(Math.Sqrt(CapCornering * config.MaxLateralAcceleration * radius), 2 * steerable));
            double comfort = Math.Min(Math.Sqrt(CapCornering * config.ComfortLateralAcceleration * radius), 1.3 * steerable);
            double target = Math.Min(Math.Min(legal, Math.Max(wish, needed)),
                Math.Min(Math.Sqrt(TargetCornering * config.ComfortLateralAcceleration * radius), steerable));
            target = Math.Min(target, Math.Sqrt(2 * gentle * Math.Max(end - stations[i], 0)));

            double run = 2 * (stations[after] - stations[i]), firm = CapBraking * config.ComfortBraking;
            Lower(_vehicle, vehicle, CapBraking * config.MaxBraking);
            Lower(_legal, Math.Min(Math.Max(legal, ledBack), config.MaxSpeed), firm);
            Lower(_comfort, Math.Min(comfort, Math.Min(_legal[i], _vehicle[i])), firm);
            Lower(_target, Math.Min(target, _comfort[i]), gentle);

            void Lower(Block<double> speeds, double here, double braking) =>
                speeds[i] = i == after ? here : Math.Min(here, Math.Sqrt(Square(speeds[after]) + (run * braking)));
        }

        for (int i = 0; i < road.Count; i++)
        {
            double run = stations[i] <= 0 ? 0 : 2 * (stations[i] - Math.Max(stations[i - 1], 0)) * CapBraking;
            var (brisk, utmost) = run == 0 ? (speed, speed) : (_brisk[i - 1], _utmost[i - 1]);
            _brisk[i] = Math.Min(Math.Sqrt(Square(brisk) + (run * config.ComfortAcceleration)), _comfort[i]);
            _utmost[i] = Math.Min(Math.Sqrt(Square(utmost)
                + (run * Math.Min(config.MaxAcceleration, config.MaxPower / (utmost + 1)))), Math.Min(_vehicle[i], _legal[i]));
        }

        budget.Spend(5 * road.Count);
    }

    /// <summary>
    /// Lowers the target speed between two stations and on the way there, and if it is firm the comfortable cap too.
    /// </summary>
    public void SlowDown(
        in Road road, in PlannerConfig config, double from, double until, double speed, bool isFirm, ref Budget budget)
    {
        int last = road.Round(road.NodeAt(until)), i = last;
        for (bool lowers = true; i >= 0 && (lowers || road.Stations[i] >= from); i--)
        {
            double run = 2 * Math.Max(from - road.Stations[i], 0) * config.ComfortBraking;
            double target = Math.Sqrt(Square(SlowTargetShare * speed) + (run * TargetBraking));
            double cap = isFirm ? Math.Sqrt(Square(speed) + (run * CapBraking)) : double.MaxValue;
            lowers = target < _target[i] || cap < _comfort[i];
            (_target[i], _comfort[i]) = (Math.Min(_target[i], target), Math.Min(_comfort[i], cap));
        }

        budget.Spend(last - i);
    }

    private static double Highest(Block<double> speeds, in Road road, double station)
    {
        double highest = 0;
        for (int i = (int)road.Ego.Node, last = road.Round(road.NodeAt(station) + 0.5); i <= last; i++)
        {
            highest = speeds[i] > highest ? speeds[i] : highest;
        }

        return highest;
    }

    private static double Square(double value) => value * value;
}
