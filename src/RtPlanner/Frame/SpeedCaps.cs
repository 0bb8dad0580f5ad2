using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// Speeds by node of the road: the one to aim for, the most that is comfortable and lawful, and the most that the
/// vehicle can hold in the curves. Each is lowered ahead of a slow place by as much as its own braking needs.
/// </summary>
internal readonly struct SpeedCaps(ref Arena arena, int capacity)
{
    /// <summary>The shares of the comfortable lateral acceleration and braking that the target speed uses.</summary>
    private const double TargetCornering = 0.7, TargetBraking = 0.45;

    /// <summary>
    /// The shares of a limit that a speed cap uses. The rest is for steering off the path and for the jerk limit.
    /// </summary>
    private const double CapCornering = 0.92, CapBraking = 0.8;

    /// <summary>Plans keep this far under a speed limit. m/s.</summary>
    private const double LimitMargin = 0.1;

    /// <summary>Beside something that it passes closely, the target speed is this share of what the room allows.</summary>
    private const double SlowTargetShare = 0.85;

    /// <summary>The steering rate never caps the speed below this. m/s.</summary>
    private const double LeastSteerableSpeed = 1;

    /// <summary>
    /// The wheels may reach the path's curvature this much too late, which takes the ego a little wide. Metres.
    /// </summary>
    private const double SteeringSlack = 3;

    /// <summary>
    /// A change of curvature is taken over so many nodes each way, since a shorter ripple need not be steered.
    /// </summary>
    private const int TwistSpan = 3;

    private readonly Block<Speeds> _speeds = arena.Take<Speeds>(capacity);

    /// <summary>The highest of each from the ego up to a node.</summary>
    private readonly Block<Speeds> _highest = arena.Take<Speeds>(capacity);
    private readonly Block<double> _brisk = arena.Take<double>(capacity);
    private readonly Block<double> _utmost = arena.Take<double>(capacity);

    public double Target(in Road road, double station) => At(road, station).Target;

    public double Cap(in Road road, double station, bool comfortable) => At(road, station).Cap(comfortable);

    /// <summary>The speed limit alone, with room to slow down for it; the top speed where there is none.</summary>
    public double Legal(in Road road, double station) => At(road, station).Legal;

    /// <summary>
    /// About the fastest that a lawful drive from the ego's state gets to be at a station. <see cref="DriveBriskly"/> comes first.
    /// </summary>
    public double Brisk(in Road road, double station, bool comfortable) =>
        Line.At((comfortable ? _brisk : _utmost).First(road.Count), road.NodeAt(station));

    /// <summary>The highest cap from the ego up to a station.</summary>
    public double HighestCap(in Road road, double station, bool comfortable) => HighestTo(road, station).Cap(comfortable);

    public double HighestTarget(in Road road, double station) => HighestTo(road, station).Target;

    /// <param name="road">The road, with its stations measured.</param>
    /// <param name="config">The limits.</param>
    /// <param name="ego">If it is above the speed limit, the cap leads it back to that limit by gentle braking.</param>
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
        double end = Min(road.Bounds.RoadEnds ? road.EndStation : double.PositiveInfinity, goal.StopStation);
        double present = limits[road.Round(road.Ego.Node)];
        double firm = CapBraking * config.ComfortBraking, curvatureRate = config.MaxCurvatureRate, top = Square(config.MaxSpeed);
        double grip = CapCornering * config.MaxLateralAcceleration, ease = config.ComfortLateralAcceleration;
        var braking = 2 * new Speeds(gentle, firm, CapBraking * config.MaxBraking, firm).Lanes;
        var speeds = _speeds.First(stations.Length);
        var squares = Vector256.Create(double.MaxValue);
        double later = stations[^1];

        // All of these are squares of speeds, in which braking is linear.
        for (int i = stations.Length - 1; i >= 0; i--)
        {
            double radius = 1 / (Math.Abs(road.CurvatureAt(i)) + 1e-9), station = stations[i];
            int back = Max(i - TwistSpan, 0), on = Min(i + TwistSpan, stations.Length - 1);
            double twist = Math.Abs(curvatures[on] - curvatures[back]) / (stations[on] - stations[back]);

            // The wheels must follow the path's change of curvature, and first get from their own angle to a curve's.
            double catchUp =
                station < 0 ? 0 : Min(Math.Abs(curvatures[i] - ego.Curvature), Math.Abs(curvatures[i])) / (station + SteeringSlack);
            double steerable = Square(Max(curvatureRate / (Max(twist, catchUp) + 1e-9), LeastSteerableSpeed));
            double smooth = Square(CubeRoot(config.ComfortJerk / (twist + 1e-9))); // The lateral jerk is twist·v³.
            double limit = Max(limits[i] - LimitMargin, limits[i] / 2);
            double wish = desired > 0 ? desired : limit < double.MaxValue ? limit : config.CruiseSpeed;
            double ledBack = speed > present - LimitMargin && limits[i] >= present ? Square(speed) - (gentle * station) : 0;

            double vehicle = Min(top, Min(grip * radius, Square(2) * steerable)), legal = Min(Max(Square(limit), ledBack), top);
            double comfort = Min(Min(CapCornering * ease * radius, Square(1.3) * steerable), Min(Min(legal, vehicle), smooth));
            double target = Min(Square(Min(limit, Max(wish, needed))), TargetCornering * Min(ease * radius, smooth));
            target = Min(Min(target, Min(steerable, comfort)), 2 * gentle * Max(end - station, 0));
            squares =
                Vector256.MinNative(new Speeds(target, comfort, vehicle, legal).Lanes, squares + (braking * (later - station)));
            (speeds[i], later) = (new Speeds(Vector256.Sqrt(squares)), station);
        }

        FindHighest(road, 0);
        budget.Spend(road.Count + (road.Count / 8));
    }

    public void DriveBriskly(in Road road, in PlannerConfig config, double speed, ref Budget budget)
    {
        var stations = road.Stations;
        for (int i = 0; i < road.Count; i++)
        {
            double run = stations[i] <= 0 ? 0 : 2 * (stations[i] - Max(stations[i - 1], 0)) * CapBraking;
            var (brisk, utmost) = run == 0 ? (speed, speed) : (_brisk[i - 1], _utmost[i - 1]);
            _brisk[i] = Min(Math.Sqrt(Square(brisk) + (run * config.ComfortAcceleration)), _speeds[i].Comfort);
            _utmost[i] = Min(Math.Sqrt(Square(utmost) + (run * Min(config.MaxAcceleration, config.MaxPower / (utmost + 1)))),
                Min(_speeds[i].Vehicle, _speeds[i].Legal));
        }

        budget.Spend(road.Count / 2);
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
            double run = 2 * Max(from - road.Stations[i], 0) * config.ComfortBraking;
            double target = Math.Sqrt(Square(SlowTargetShare * speed) + (run * TargetBraking));
            double cap = isFirm ? Math.Sqrt(Square(speed) + (run * CapBraking)) : double.MaxValue;
            var before = _speeds[i];
            lowers = target < before.Target || cap < before.Comfort;
            _speeds[i] = new Speeds(Min(before.Target, target), Min(before.Comfort, cap), before.Vehicle, before.Legal);
        }

        FindHighest(road, i + 1);
        budget.Spend(((last - i) / 2) + ((road.Count - i) / 12));
    }

    private static double Square(double value) => value * value;

    private Speeds At(in Road road, double station)
    {
        double node = road.NodeAt(station);
        int i = Index(node, 0, road.Count - 2);
        return new Speeds(_speeds[i].Lanes + ((_speeds[i + 1].Lanes - _speeds[i].Lanes) * (node - i)));
    }

    private Speeds HighestTo(in Road road, double station) => _highest[road.Round(road.NodeAt(station) + 0.5)];

    private void FindHighest(in Road road, int from)
    {
        Span<Speeds> speeds = _speeds.First(road.Count), highest = _highest.First(road.Count);
        int ego = (int)road.Ego.Node;
        highest[..ego].Clear();
        var most = from > ego ? highest[from - 1].Lanes : default;
        for (int i = Max(from, ego); i < speeds.Length; i++)
        {
            highest[i] = new Speeds(most = Vector256.MaxNative(most, speeds[i].Lanes));
        }
    }

    /// <summary>The four speeds of a node, as one vector.</summary>
    private readonly record struct Speeds(Vector256<double> Lanes)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Speeds(double target, double comfort, double vehicle, double legal)
            : this(Vector256.Create(target, comfort, vehicle, legal))
        {
        }

        public double Target => Lanes[0];

        public double Comfort => Lanes[1];

        public double Vehicle => Lanes[2];

        public double Legal => Lanes[3];

        public double Cap(bool comfortable) => comfortable ? Comfort : Vehicle;
    }
}
