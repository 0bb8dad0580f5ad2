namespace RtPlanner;

/// <summary>
/// A cycle's situation in the Frenet frame: all that the problem of a level is written from. What depends on the place but must
/// be linear in that problem is evaluated along the warm start. The cycle builds one frame, and the rules shape it once. An
/// attempt that needs a better warm start makes a frame of its own with <c>Relinearize</c>.
/// </summary>
internal struct Frame
{
    /// <summary>
    /// Further from the road or from its direction than this, the Frenet frame is of no use. Metres, radians.
    /// </summary>
    private const double MaxOffRoad = 5, MaxMisalignment = 1.1;

    /// <summary>The lateral costs are meant for a vehicle that can get to this speed within this time. m/s, seconds.</summary>
    private const double TownSpeed = 13.8, GainTime = 5;

    /// <summary>For a slower one they are scaled down, to no less than this share.</summary>
    public const double LeastLateralShare = 0.01;

    /// <summary>The share of the work that is left which the obstacles may take, for their boxes and in one search.</summary>
    private const double ObstacleShare = 0.45;

    /// <summary>An obstacle's class, and that a plan came too close to it, are remembered for this long. Seconds.</summary>
    private const double MemoryTime = 1;

    /// <summary>So many obstacles that were left out can be asked for at once.</summary>
    private const int MostRequested = 8;

    public Conditions Conditions;
    public readonly SpeedCaps Caps;
    public Polyline Path;
    public TimeGrid Grid;
    public Road Road;
    public WarmStart WarmStart;
    public GoalWindow Goal;
    public RoadUsers Users;

    /// <summary>This frame's own boxes, or those of the frame that it was made from.</summary>
    public SweptBoxes Obstacles;

    private readonly SweptBoxes _ownObstacles;
    private ObstacleOrder _order;
    private ObstacleSweep _sweep;
    private long _projectionWork;
    private bool _staysAtGoal;

    // These cross cycles, and a derived frame shares them: the obstacles that stood, and those that the search must be told of.
    private RecentIds _standing, _requested;

    /// <param name="arena">Its memory.</param>
    /// <param name="config">The configuration.</param>
    /// <param name="isDerived">Whether it will be made from another frame, whose time grid and road bounds it then shares.</param>
    public Frame(ref Arena arena, in PlannerConfig config, bool isDerived)
    {
        const int margins = 48;
        int nodes = (int)LookAhead(config, config.MaxSpeed, config.Horizon) + margins;
        Caps = new SpeedCaps(ref arena, nodes);
        Obstacles = _ownObstacles = new SweptBoxes(ref arena, config);
        Users = new RoadUsers(ref arena, SweptBoxes.CapacityFor(config), config.Steps);
        Road = new Road(ref arena, nodes);
        WarmStart = new WarmStart(ref arena, config.Steps);
        if (!isDerived)
        {
            (_order, _sweep) = (new ObstacleOrder(ref arena, config.MaxObstacles), new ObstacleSweep(ref arena, config));
            _standing = new RecentIds(ref arena, Max(SweptBoxes.CapacityFor(config), 1), MemoryTime);
            _requested = new RecentIds(ref arena, MostRequested, MemoryTime);
            Road.Bounds = new RoadBounds(ref arena, nodes);
            Grid = new TimeGrid(ref arena, config.Steps, config.ShortSteps, config.Step);
        }
    }

    /// <summary>With the limits that hold in this cycle.</summary>
    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public readonly ref readonly PlannerConfig Config => ref Conditions.Config;

    /// <summary>The ego, with a speed that is not negative.</summary>
    public VehicleState Ego { get; private set; }

    /// <summary>From the reference line's direction to the ego's. Radians.</summary>
    public double Misalignment { get; private set; }

    /// <summary>Whether the ego is near enough to the path, and faces along it well enough, to plan along it.</summary>
    public bool IsOnPath { get; private set; }

    /// <summary>No plan gets further than this within the horizon. Metres.</summary>
    public double FurthestStation { get; private set; }

    /// <summary>The station at which comfortable braking would end. Metres.</summary>
    public double ComfortableStop { get; private set; }

    /// <summary>The station at which the hardest braking would end, with room for the time grid. Metres.</summary>
    public double HardestStop { get; private set; }

    /// <summary>
    /// What the lateral costs are multiplied by. A vehicle that has little speed to gain would otherwise wait for ever behind what
    /// is parked, since passing would cost it more than standing. They stay whole while it has to leave a lane that ends.
    /// </summary>
    public double LateralShare { get; set; }

    /// <summary>Builds all but the obstacles' boxes. <paramref name="last"/> is the last cycle's trajectory, or empty.</summary>
    public void Build(
        in Situation situation, in Conditions conditions, in Polyline path, ReadOnlySpan<VehicleState> last, bool staysAtGoal,
        ref Budget budget)
    {
        budget.Enter(Stage.Road);
        (Ego, Conditions, Path) = (situation.Ego with { Speed = Max(situation.Ego.Speed, 0) }, conditions, path);
        _staysAtGoal = staysAtGoal;
        Grid.Update(Ego.Time, situation.Goal);
        Road.Bounds.Lay(
            path, new WorldPoint(Ego.X, Ego.Y), path.EgoDistance, LookAhead(Config, Ego.Speed, Grid.Horizon), Config.Body,
            ref budget);
        Misalignment = Road.Reference.Misalignment(Road.Ego.Node, Ego.Heading);
        FurthestStation = Travel(Config, Ego.Speed, Grid.Horizon);
        ComfortableStop = StopProfile.Comfortable(Config).Distance(Ego, Config.Step / 4, 400);
        HardestStop = StopProfile.Hardest(Config).Distance(Ego, Config.Step / 4, 400) + (Ego.Speed * Config.Step / 8);
        Users.Clear();

        var edges = Road.Bounds.Edges[Road.Round(Road.Ego.Node)];
        var (ahead, offset) = Road.Reference.At(Road.Ego.Node).ToLocal(Ego.X, Ego.Y);
        IsOnPath = Math.Abs(Misalignment) <= MaxMisalignment && Math.Abs(ahead) <= 1
            && offset <= edges.Left + MaxOffRoad && offset >= edges.Right - MaxOffRoad;

        bool isWarm = WarmStart.Continue(last, Ego, Grid, Road, ref budget);
        if (!isWarm)
        {
            WarmStart.MeasureAfresh(Ego.Speed, Road, ref budget);
        }

        UpdateSpeeds(situation, ref budget);
        if (!isWarm)
        {
            WarmStart.DriveFreely(Ego.Speed, Config, Grid, Road, Caps);
        }

        double target = Caps.HighestTarget(Road, FurthestStation);
        double lacking = Max(target - Ego.Speed - (Config.ComfortAcceleration * GainTime), 0);
        LateralShare = Clamp(((target * target) - (lacking * lacking)) / (TownSpeed * TownSpeed), LeastLateralShare, 1);
        LateralShare = Road.Bounds.LaneEnds(Config.Width / 4) ? 1 : LateralShare;
    }

    /// <summary>Turns the predictions into boxes. False if the budget ended first.</summary>
    public bool AddTraffic(in Situation situation, ref Budget budget)
    {
        bool isDone = ProjectObstacles(situation.Predictions, ref budget) && DescribeUsers(situation, ref budget);
        foreach (ref readonly var user in Users.All)
        {
            if (user.Passage.Stands && user.Passage.IsHereNow)
            {
                _standing.Note(user.Id, Ego.Time);
            }
        }

        return isDone;
    }

    /// <summary>Sees to it that an obstacle which a plan has failed on is among those that the search is told of.</summary>
    public readonly void Request(int index, in Situation situation)
    {
        int id = situation.Obstacles[index].Id;
        if (Obstacles.Find(index) < 0 || _requested.Of(id, Ego.Time) != 0)
        {
            _requested.Note(id, Ego.Time);
        }
    }

    /// <summary>
    /// Becomes <paramref name="source"/>, which may be this frame, with a motion that was planned in it as the warm start. The
    /// boxes are drawn anew only if there is ample work left.
    /// </summary>
    /// <param name="source">The frame that the motion belongs to.</param>
    /// <param name="motion">The new warm start.</param>
    /// <param name="endNode">The node at which the road is to end, or infinity.</param>
    /// <param name="situation">The cycle's.</param>
    /// <param name="budget">Pays for it.</param>
    public void Relinearize(
        in Frame source, ReadOnlySpan<MotionSample> motion, double endNode, in Situation situation, ref Budget budget)
    {
        budget.Enter(Stage.Road);
        Share(source);
        if (double.IsFinite(endNode))
        {
            Road.Bounds.Close(endNode);
        }

        WarmStart.Adopt(motion, Config.OutputStep, Grid, source.Road, Road, ref budget);
        Refresh(situation, ref budget);
    }

    /// <summary>
    /// The same with a trajectory that starts at the ego. False if it is too far off the road to be a warm start.
    /// </summary>
    public bool Relinearize(in Frame source, ReadOnlySpan<VehicleState> trajectory, in Situation situation, ref Budget budget)
    {
        budget.Enter(Stage.Road);
        Share(source);
        if (!WarmStart.Continue(trajectory, Ego, Grid, Road, ref budget))
        {
            return false;
        }

        Refresh(situation, ref budget);
        return true;
    }

    /// <summary>
    /// The furthest that the ego drives in a time. A plan without comfort is held to it too, so that the reference line stays
    /// short.
    /// </summary>
    private static double Travel(in PlannerConfig config, double speed, double time) =>
        Min(speed + (0.75 * config.ComfortAcceleration * time), Max(config.MaxSpeed, speed)) * time;

    /// <summary>That distance, and then a comfortable stop.</summary>
    private static double LookAhead(in PlannerConfig config, double speed, double time) =>
        Travel(config, speed, time)
            + RoomToStop(config, Min(speed + (0.6 * config.ComfortAcceleration * time), Max(config.MaxSpeed, speed)));

    /// <summary>More than any plan leaves in order to stop comfortably from a speed. Metres.</summary>
    public static double RoomToStop(in PlannerConfig config, double speed) =>
        (speed * (((speed + 3) / (1.6 * config.ComfortBraking)) + (config.ComfortBraking / (2 * config.ComfortJerk))))
            + config.Length;

    private void Share(in Frame source)
    {
        (Ego, Path, Grid, Road.Bounds, Obstacles) = (source.Ego, source.Path, source.Grid, source.Road.Bounds, source.Obstacles);
        (Misalignment, IsOnPath, FurthestStation) = (source.Misalignment, source.IsOnPath, source.FurthestStation);
        (ComfortableStop, LateralShare, _staysAtGoal) = (source.ComfortableStop, source.LateralShare, source._staysAtGoal);
        (HardestStop, _projectionWork, _order, _sweep) = (source.HardestStop, source._projectionWork, source._order, source._sweep);
        (Conditions, _standing, _requested) = (source.Conditions, source._standing, source._requested);
    }

    private void Refresh(in Situation situation, ref Budget budget)
    {
        UpdateSpeeds(situation, ref budget);
        if (!budget.Exhausted && budget.Expected > 3 * _projectionWork)
        {
            ProjectObstacles(situation.Predictions, ref budget);
        }

        DescribeUsers(situation, ref budget);
    }

    private bool DescribeUsers(in Situation situation, ref Budget budget)
    {
        budget.Enter(Stage.Boxes);
        Users.Clear();
        if (budget.Exhausted || budget.Limit - budget.Used < (5 + Config.Steps) * Obstacles.Count)
        {
            return budget.Afford(long.MaxValue);
        }

        Users.Update(this, situation.Predictions, _standing, ref budget);
        return true;
    }

    private bool ProjectObstacles(in Predictions predictions, ref Budget budget)
    {
        budget.Enter(Stage.Boxes);
        double gap = Min(Ego.Speed + (Config.ComfortAcceleration * Grid.Horizon), Config.MaxSpeed) * Config.FollowingTime;
        double stop = WarmStart.Station(Grid.Steps) + (2 * RoomToStop(Config, WarmStart.Speed(Grid.Steps)));
        var projection = new Projection(
            in Road, in Config, Ego.Time, Grid.Times, WarmStart.Nodes, Road.NodeAt(Max(FurthestStation + gap, stop)));
        long before = budget.Used;
        Obstacles = _ownObstacles;
        long mostWork = (long)(ObstacleShare * budget.Expected);
        _order.Start(predictions, projection, _requested, ref budget);
        bool isDone = Obstacles.Update(ref _order, ref _sweep, predictions, projection, mostWork, ref budget);
        _projectionWork = budget.Used - before;
        return isDone;
    }

    private void UpdateSpeeds(in Situation situation, ref Budget budget)
    {
        Goal = new GoalWindow(situation.Goal, _staysAtGoal, Ego, Road, Config);
        Caps.Update(Road, Config, Ego, situation.DesiredSpeed, Goal, ref budget);
        Goal.Schedule(Caps, Road, Config, Ego.Speed, Grid.Horizon, ref budget);
    }
}
