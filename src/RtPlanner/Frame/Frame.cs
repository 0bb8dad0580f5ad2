namespace RtPlanner;

/// <summary>A cycle's situation in the frame of the road: all that the problem of each level is written from.</summary>
internal struct Frame
{
    /// <summary>Further from the road or its direction than this, the Frenet frame says nothing useful. Metres, radians.</summary>
    private const double MaxOffRoad = 5, MaxMisalignment = 1.1;

    /// <summary>Added to the clearance, for the corner that leads when the body is at a slope to the path. Metres.</summary>
    private const double SlopeAllowance = 0.05;

    public readonly PlannerConfig Config;
    public readonly SpeedCaps Caps;
    public readonly SweptBoxes Obstacles;
    public Polyline Polyline;
    public Road Road;
    public TimeGrid Grid;
    public WarmStart WarmStart;
    public RoadOutline Outline;
    public Aim Goal;

    private readonly double _deviations;
    private long _watchWork;

    public Frame(ref Arena arena, in PlannerConfig config)
    {
        const int margins = 48;
        int nodes = (int)Reach(config, config.MaxSpeed, config.Horizon) + margins;
        Config = config;
        Caps = new SpeedCaps(ref arena, nodes);
        Obstacles = new SweptBoxes(ref arena, config.MaxObstacles, config.Steps);
        Polyline = new Polyline(ref arena, config.MaxPathPoints);
        Road = new Road(ref arena, nodes);
        Grid = new TimeGrid(ref arena, config.Steps, config.ShortSteps, config.Step);
        WarmStart = new WarmStart(ref arena, config.Steps);
        Outline = new RoadOutline(ref arena);
        _deviations = Gaussian.Quantile(config.FreeProbability);
    }

    /// <summary>The ego, with a speed that is not negative.</summary>
    public VehicleState Ego { get; private set; }

    /// <summary>The ego's distance along the polyline. Metres.</summary>
    public double Distance { get; private set; }

    /// <summary>From the path's direction to the ego's. Radians.</summary>
    public double Misalignment { get; private set; }

    /// <summary>No plan gets further than this within the horizon. Metres.</summary>
    public double FurthestStation { get; private set; }

    /// <summary>Whether the level that is being tried is tried for the goal's sake.</summary>
    public bool Hurries { get; set; }

    /// <summary>The probability with which an obstacle may be outside the space that is planned for it.</summary>
    public readonly double Risk => 1 - Config.FreeProbability;

    /// <summary>Fits the path and finds the ego on it. False if it is nowhere near.</summary>
    public bool Locate(in Situation situation, ref Budget budget)
    {
        Ego = situation.Ego with { Speed = Math.Max(situation.Ego.Speed, 0) };
        Grid.Update(Ego.Time, situation.Goal);
        Polyline.Set(situation.Path);
        Distance = Polyline.Locate(Ego.X, Ego.Y, Ego.Heading, Distance);
        budget.Spend(3 * situation.Path.Length / 2);
        Road.Lay(Polyline, new WorldPoint(Ego.X, Ego.Y), Distance,
            Reach(Config, Ego.Speed, Grid.Horizon), Config.Body, ref budget);
        Misalignment = Road.Reference.Misalignment(Road.Ego.Node, Ego.Heading);
        FurthestStation = Travel(Config, Ego.Speed, Grid.Horizon);

        var edges = Road.Edges[Road.Round(Road.Ego.Node)];
        var (ahead, offset) = Road.Reference.At(Road.Ego.Node).ToLocal(Ego.X, Ego.Y);
        return Math.Abs(Misalignment) <= MaxMisalignment && Math.Abs(ahead) <= 1
            && offset <= edges.Left + MaxOffRoad && offset >= edges.Right - MaxOffRoad;
    }

    /// <summary>Takes the warm start from the last trajectory, and lays out along it all that depends on the stations.</summary>
    public void Follow(ReadOnlySpan<VehicleState> last, in Situation situation, ref Budget budget)
    {
        bool continued = WarmStart.Continue(last, Ego, Grid, ref Road, ref budget);
        if (!continued)
        {
            WarmStart.MeasureAfresh(Ego.Speed, ref Road, ref budget);
        }

        Refresh(situation, ref budget);
        if (!continued)
        {
            WarmStart.DriveFreely(Ego.Speed, Config, Grid, Road, Caps);
        }
    }

    /// <summary>
    /// Makes a motion that was just found the warm start for another try, and focuses the boxes on it if there is work left to finish
    /// that.
    /// </summary>
    public void Adopt(ReadOnlySpan<MotionSample> motion, in Situation situation, ref Budget budget)
    {
        WarmStart.Adopt(motion, Config.OutputStep, Grid, ref Road, ref budget);
        Refresh(situation, ref budget);
        if (!budget.Exhausted && budget.Limit - budget.Used > 4 * _watchWork)
        {
            Watch(situation.Predictions, ref budget);
        }
    }

    /// <summary>Takes back an end that a failed check has put to the road; another level may get past that place.</summary>
    public void Reopen(in Situation situation, ref Budget budget)
    {
        if (Road.Reopen())
        {
            Refresh(situation, ref budget);
        }
    }

    /// <summary>Turns the predictions into boxes. False if the budget ended first.</summary>
    public bool Watch(in Predictions predictions, ref Budget budget)
    {
        double braking = Math.Min(Ego.Speed + (Config.ComfortAcceleration * Grid.Horizon), Config.MaxSpeed) * Config.FollowingTime;
        var projection = new Projection(
            in Road, Config.Body.Grown(Config.Clearance + SlopeAllowance), Ego.Time,
            Grid.Times, WarmStart.Nodes, Road.NodeAt(FurthestStation + braking));
        long before = budget.Used;
        bool done = Obstacles.Update(predictions, projection, Risk, _deviations, ref budget);
        _watchWork = budget.Used - before;
        return done;
    }

    /// <summary>
    /// The furthest that the ego drives in a time; a plan without comfort is held to it too, so that the road stays short.
    /// </summary>
    private static double Travel(in PlannerConfig config, double speed, double time) =>
        Math.Min(speed + (0.75 * config.ComfortAcceleration * time), Math.Max(config.MaxSpeed, speed)) * time;

    /// <summary>That distance, and then a comfortable stop.</summary>
    private static double Reach(in PlannerConfig config, double speed, double time)
    {
        double top = Math.Min(speed + (config.ComfortAcceleration * time), Math.Max(config.MaxSpeed, speed));
        return Travel(config, speed, time) + (top * top / (2 * config.ComfortBraking)) + config.Length;
    }

    private void Refresh(in Situation situation, ref Budget budget)
    {
        Goal = new Aim(situation.Goal, Ego, Road, Config);
        Caps.Update(Road, Config, Ego, situation.DesiredSpeed, Goal.NeededSpeed, ref budget);
        Goal.Schedule(Caps, Road, Config, Grid.Horizon, ref budget);
    }
}
