namespace RtPlanner;

/// <summary>
/// Finds the best maneuver of the point mass at one level: begins the problem, searches it once the rules have added to it, and
/// reads the motion off.
/// </summary>
internal struct LevelSearch
{
    /// <summary>What the last plan clears by this much more than its buffers is no part of its maneuver. Metres.</summary>
    private const double GuessLeeway = 0.3;

    /// <summary>The most outlines that stand for a part of the road.</summary>
    private const int RoadOutlines = 2;

    public PlanningProblem Problem;
    public ManeuverSearch Search;

    private readonly Block<int> _obstacles;
    private RoadOutline _road;
    private Start _start;

    public LevelSearch(ref Arena arena, in PlannerConfig config, int ruleRows)
    {
        const int softRowsPerStep = 12, nodeBytesPerSquareStep = 768, decidedOutlines = 24, rememberedNodes = 96;
        var size = new ProblemSize(
            ModelSize.OfJerk(config.Steps),
            SweptBoxes.CapacityFor(config) + config.MaxRules + RoadOutlines,
            RoadOutline.MaxStations,
            ((LongitudinalConstraints.PerStep + LateralConstraints.PerStep) * config.Steps) + ruleRows,
            softRowsPerStep * config.Steps,
            nodeBytesPerSquareStep * Max(config.Steps * config.Steps, 128))
        {
            DecidedOutlines = decidedOutlines,
            RememberedNodes = rememberedNodes,
        };
        _obstacles = arena.Take<int>(SweptBoxes.CapacityFor(config));
        _road = new RoadOutline(ref arena);
        Problem = new PlanningProblem(ref arena, size);
        Search = new ManeuverSearch(ref arena, size);
    }

    /// <summary>Whether the last problem holds the ego at rest.</summary>
    public bool Holds { get; private set; }

    /// <summary>So many of the last problem's outlines, at its start, are obstacles that must be cleared.</summary>
    public int ClearedOutlines { get; private set; }

    /// <summary>The room for the rear axle in the last problem.</summary>
    public readonly ReadOnlySpan<RoadStation> Road => _road.Stations;

    /// <summary>
    /// Writes the costs, the vehicle's limits, the road and the obstacles. False if the budget ends first, or if the cost cannot
    /// be factored, which takes weights that are too far apart for double precision.
    /// </summary>
    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public bool Begin(
        in Frame frame, LevelRules rules, in Repairs repairs, bool hold, out RuleWriter writer, scoped ref Budget budget)
    {
        budget.Enter(Stage.Formulation);
        writer = default;
        (_start, Holds) = (hold ? Start.Held(frame) : Start.Of(frame), hold);
        if (!MotionCost.SetModel(ref Problem, frame, _start, ref budget))
        {
            return false;
        }

        double levelStop = LongitudinalConstraints.Add(ref Problem, frame, _start, rules);
        LateralConstraints.Add(ref Problem, frame, rules.IsComfortable);
        LateralConstraints.SetRoad(ref Problem, ref _road, frame, _start, rules.IsComfortable, ref budget);
        budget.Spend(22 * frame.Grid.Steps);
        ClearedOutlines = ObstacleOutlines.Add(ref Problem, frame, rules, repairs, levelStop, _obstacles.Span, ref budget);
        for (int o = 0; o < ClearedOutlines && repairs.SafeStop is { } stop; o++)
        {
            Relaxation.ForSafeStop(ref Problem.Outlines, o, Max(stop, levelStop));
        }

        writer = new RuleWriter
        {
            Problem = ref Problem,
            Frame = ref frame,
            Repairs = ref repairs,
            Start = ref _start,
            Level = rules,
            LevelStop = levelStop,
            Obstacles = _obstacles.First(ClearedOutlines),
        };
        return !budget.Exhausted;
    }

    /// <summary>With <paramref name="pauses"/>, the search may pause at the plan of the warm start's maneuver.</summary>
    public SearchResult Solve(in Frame frame, in LevelRules rules, bool pauses, ref Budget budget)
    {
        var options = new SearchOptions
        {
            Guess = frame.WarmStart.AsGuess(),
            AlwaysSticks = true,
            Pauses = pauses,
            Recurrence = new Recurrence(1 + (2 * (int)rules.Level) + (Holds ? 1 : 0), frame.Ego.Time),
            HardFirst = rules.HardFirst,
            NeedsSoft = rules.NeedsSoft,
            GuessLeeway = GuessLeeway,
            SwitchCost = frame.Config.SwitchCost * frame.LateralShare,
            SwitchShare = frame.Config.SwitchShare,
        };
        return Search.Solve(Problem, options, ref budget);
    }

    /// <summary>The last plan at a time from now.</summary>
    public readonly MotionSample SampleAt(double time)
    {
        int p = Min((int)Line.IndexOf(Problem.Model.Times, time), Problem.Model.Steps - 1);
        var (along, across) = (StateAt(Axis.S, p, time), StateAt(Axis.R, p, time));

        // The solver's tolerance would show as a speed at rest.
        const double noise = 1e-5;
        bool rests = along.Speed < noise && Math.Abs(along.Acceleration) < 100 * noise;
        var sample = new MotionSample(along.Position, rests ? 0 : Max(along.Speed, 0),
            rests ? 0 : along.Acceleration, across.Position, across.Speed, across.Acceleration);
        return _start.WithLastRoll(sample, time);
    }

    /// <summary>
    /// Whether the last plan is faster somewhere than the road allows, which it can be where it has strayed from the warm start.
    /// </summary>
    public readonly bool OutrunsCaps(in Frame frame, bool comfortable)
    {
        const double tolerance = 0.15;
        for (int p = 1; p <= Problem.Model.Steps; p++)
        {
            double station = Search.Outputs[Problem.Model.Position(Axis.S, p)];
            if (Math.Abs(station - frame.WarmStart.Station(p)) > 1
                && Search.Outputs[Problem.Model.Speed(Axis.S, p)] > frame.Caps.Cap(
                    frame.Road, station, comfortable) + (tolerance * (1 + frame.Grid.Times[p])))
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
