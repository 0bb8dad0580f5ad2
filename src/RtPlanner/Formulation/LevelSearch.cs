namespace RtPlanner;

/// <summary>
/// Finds the best maneuver of the point mass at one level: writes the problem, searches it, and reads the motion off.
/// </summary>
internal struct LevelSearch
{
    /// <summary>Below this the ego is at rest. m/s.</summary>
    private const double RestSpeed = 0.05;

    /// <summary>
    /// An ego at rest stays there if its plan has not got it going by this time: to this speed, or this far. Otherwise it
    /// would close every small gap, and creep after each change in the measurements. Seconds, m/s, metres.
    /// </summary>
    private const double PullAwayTime = 3, PullAwaySpeed = 1.5, PullAwayDistance = 5;

    public readonly ObstacleOutlines Obstacles;
    public PlanningProblem Problem;
    public ManeuverSearch Search;

    public LevelSearch(ref Arena arena, in PlannerConfig config)
    {
        const int softRowsPerStep = 12, nodeBytes = 1 << 21;
        var size = new ProblemSize(
            ModelSize.OfJerk(config.Steps),
            config.MaxObstacles + config.MaxRules,
            RoadOutline.MaxStations,
            ((LongitudinalConstraints.PerStep + LateralConstraints.PerStep + Aim.RowsPerStep) * config.Steps) + LongitudinalConstraints.Once + Aim.RowsOnce,
            softRowsPerStep * config.Steps,
            nodeBytes);
        Obstacles = new ObstacleOutlines(ref arena, config.MaxObstacles);
        Problem = new PlanningProblem(ref arena, size);
        Search = new ManeuverSearch(ref arena, size);
    }

    /// <summary>Whether the last plan that was found holds the ego at rest.</summary>
    public bool Holds { get; private set; }

    /// <summary>False if the cost cannot be factored, which takes weights that are too far apart for double precision.</summary>
    public bool Write(ref Frame frame, in Situation situation, Level level, bool hold, ref Budget budget)
    {
        var start = hold ? Start.AtRest(frame) : Start.Of(frame);
        if (!MotionCost.SetModel(ref Problem, frame, start, ref budget))
        {
            return false;
        }

        bool comfortable = level < Level.NoComfort;
        LongitudinalConstraints.Add(ref Problem, frame, start, comfortable);
        LateralConstraints.Add(ref Problem, frame, comfortable);
        LateralConstraints.SetRoad(ref Problem, ref frame, start, comfortable, ref budget);
        Problem.MinMargin = level == Level.Nominal ? frame.Config.MinMargin : 0;
        budget.Spend(40 * frame.Grid.Steps);
        frame.Goal.AddRows(ref Problem, frame, level);
        Obstacles.Add(ref Problem, frame, situation, level, ref budget);
        return true;
    }

    public SearchResult FindBest(ref Frame frame, in Situation situation, Level level, ref Budget budget)
    {
        Holds = false;
        var moving = Solve(ref frame, situation, level, hold: false, ref budget);
        if (!moving.HasPlan || !OnlyCreeps(frame) || budget.Exhausted)
        {
            return moving;
        }

        var held = Solve(ref frame, situation, level, hold: true, ref budget);
        Holds = held.HasPlan;
        if (!Holds)
        {
            // The search still has the moving plan, which is read against the problem that it belongs to.
            Write(ref frame, situation, level, hold: false, ref budget);
        }

        return Holds ? held : moving;
    }

    /// <summary>The last plan at a time from now.</summary>
    public readonly MotionSample SampleAt(double time)
    {
        int p = Math.Min((int)Line.IndexOf(Problem.Model.Times, time), Problem.Model.Steps - 1);
        var (along, across) = (StateAt(Axis.S, p, time), StateAt(Axis.R, p, time));

        // The solver's tolerance would show as a speed at rest.
        const double noise = 1e-5;
        bool rests = along.Speed < noise && Math.Abs(along.Acceleration) < 100 * noise;
        return new MotionSample(along.Position, rests ? 0 : along.Speed,
            rests ? 0 : along.Acceleration, across.Position, across.Speed, across.Acceleration);
    }

    /// <summary>
    /// Whether the last plan is faster somewhere than the road allows, which it can be where it has strayed from the warm start.
    /// </summary>
    public readonly bool OutrunsCaps(in Frame frame, Level level)
    {
        const double tolerance = 0.15;
        for (int p = 1; p <= Problem.Model.Steps; p++)
        {
            double station = Search.Outputs[Problem.Model.Position(Axis.S, p)];
            if (Math.Abs(station - frame.WarmStart.Station(p)) > 1
                && Search.Outputs[Problem.Model.Speed(Axis.S, p)] > frame.Caps.Cap(
                    frame.Road, station, level < Level.NoComfort) + (tolerance * (1 + frame.Grid.Times[p])))
            {
                return true;
            }
        }

        return false;
    }

    private SearchResult Solve(ref Frame frame, in Situation situation, Level level, bool hold, ref Budget budget)
    {
        if (!Write(ref frame, situation, level, hold, ref budget))
        {
            return new SearchResult { Status = SearchStatus.PoolFull };
        }

        var options = new SearchOptions
        {
            Guess = frame.WarmStart.AsGuess(),
            SwitchCost = frame.Config.SwitchCost,
            SwitchShare = frame.Config.SwitchShare,
        };
        return Search.Solve(Problem, options, ref budget);
    }

    private readonly bool OnlyCreeps(in Frame frame)
    {
        if (frame.Ego.Speed >= RestSpeed || frame.Goal.IsJustAhead(2 * PullAwayDistance))
        {
            return false;
        }

        var then = SampleAt(Math.Min(PullAwayTime, frame.Grid.Horizon));
        return Queues(frame)
            || (then.Station < PullAwayDistance
            && then.Speed < Math.Min(PullAwaySpeed, frame.Caps.HighestTarget(frame.Road, PullAwayDistance) / 2));
    }

    /// <summary>Whether the last plan stays behind something close ahead that is not yet moving off.</summary>
    private readonly bool Queues(in Frame frame)
    {
        const double still = 0.03;
        var maneuver = Search.Maneuver;
        for (int o = 0; o < maneuver.Rectangles; o++)
        {
            var edge = Problem.Outlines.Offsets(Outlines.NumberOf(o, Side.Behind));
            bool queues = (SideRules.InLane(Problem.Outlines, o) & 3) == 3
                && -edge[0] < PullAwayDistance + frame.Config.FollowingDistance && edge[0] - edge[2] < still;
            for (int p = 0; p < frame.Grid.Steps && queues; p++)
            {
                queues = (maneuver.PresenceOf(o) >> p & 1) == 0 || maneuver.SideOf(o, p) == Side.Behind;
            }

            if (queues)
            {
                return true;
            }
        }

        return false;
    }

    private readonly AxisState StateAt(Axis axis, int interval, double time)
    {
        ref readonly var model = ref Problem.Model;
        var y = Search.Outputs;
        double t = time - model.Times[interval], jerk = y[model.Jerk(axis, interval)];
        double acceleration = y[model.Acceleration(axis, interval)], speed = y[model.Speed(axis, interval)];
        return new AxisState(
            y[model.Position(axis, interval)] + (t * (speed + (t * ((acceleration / 2) + (t * jerk / 6))))),
            speed + (t * (acceleration + (t * jerk / 2))),
            acceleration + (t * jerk));
    }
}
