namespace RtPlanner;

/// <summary>
/// Finds the best maneuver of the point mass at one level: writes the problem, searches it, and reads the motion off.
/// </summary>
internal struct LevelSearch
{
    /// <summary>What the last plan clears by this much more than its buffers is no part of its maneuver. Metres.</summary>
    private const double GuessLeeway = 0.3;

    public PlanningProblem Problem;
    public ManeuverSearch Search;

    private RoadOutline _road;
    private Start _start;

    /// <summary>Whether the last plan that held the ego did not get it going after that either.</summary>
    private bool _isSettled;

    /// <summary>What it took to write the last problem that was searched. Units.</summary>
    private long _writingWork;

    public LevelSearch(ref Arena arena, in PlannerConfig config)
    {
        const int softRowsPerStep = 12, nodeBytesPerSquareStep = 768, decidedOutlines = 24, rememberedNodes = 96;
        const int perStep = LongitudinalConstraints.PerStep + LateralConstraints.PerStep + GoalConstraints.PerStep;
        var size = new ProblemSize(
            ModelSize.OfJerk(config.Steps),
            SweptBoxes.CapacityFor(config) + config.MaxRules,
            RoadOutline.MaxStations,
            (perStep * config.Steps) + LongitudinalConstraints.Once + GoalConstraints.Once + FollowingConstraints.Once,
            softRowsPerStep * config.Steps,
            nodeBytesPerSquareStep * Max(config.Steps * config.Steps, 128))
        {
            DecidedOutlines = decidedOutlines,
            RememberedNodes = rememberedNodes,
        };
        _road = new RoadOutline(ref arena);
        Problem = new PlanningProblem(ref arena, size);
        Search = new ManeuverSearch(ref arena, size);
    }

    /// <summary>Whether the last plan that was found holds the ego at rest.</summary>
    public bool Holds { get; private set; }

    /// <summary>Whether the last problem has a follower, a side rule or an uncertainty margin.</summary>
    public bool NeedsCaution { get; private set; }

    /// <summary>So many of the last problem's outlines, at its start, are obstacles that must be cleared.</summary>
    public int ClearedOutlines { get; private set; }

    /// <summary>The room for the rear axle in the last problem.</summary>
    public readonly ReadOnlySpan<RoadStation> Road => _road.Stations;

    /// <summary>
    /// False if the budget ends first, or if the cost cannot be factored, which takes weights that are too far apart for double
    /// precision.
    /// </summary>
    public bool Write(in Frame frame, in Situation situation, in LevelRules rules, in Repairs repairs, bool hold, ref Budget budget)
    {
        budget.Enter(Stage.Formulation);
        _start = hold ? Start.Held(frame) : Start.Of(frame);
        if (!MotionCost.SetModel(ref Problem, frame, _start, ref budget))
        {
            return false;
        }

        double levelStop = LongitudinalConstraints.Add(ref Problem, frame, _start, rules);
        for (int p = repairs.WaitsFrom ?? int.MaxValue; p <= frame.Grid.Steps; p++)
        {
            Problem.Add(Row.AtMost(Problem.Model.Speed(Axis.S, p), 0, (int)LimitKinds.Speed));
        }

        FollowingConstraints.Add(ref Problem, frame, _start, rules);
        LateralConstraints.Add(ref Problem, frame, rules.IsComfortable);
        LateralConstraints.SetRoad(ref Problem, ref _road, frame, _start, rules.IsComfortable, ref budget);
        GoalConstraints.Add(ref Problem, frame, rules.IsComfortable);
        Problem.MinMargin = rules.KeepsMargin ? frame.Config.MinMargin : 0;
        budget.Spend(22 * frame.Grid.Steps);

        NeedsCaution = ObstacleOutlines.Add(ref Problem, frame, rules, repairs, levelStop, ref budget)
            || !situation.SideRules.IsEmpty || frame.SafeDistance.Samples > 0;
        for (int o = 0; o < Problem.Outlines.Count && repairs.SafeStop is { } stop; o++)
        {
            Relaxation.ForSafeStop(ref Problem.Outlines, o, Max(stop, levelStop));
        }

        ClearedOutlines = Problem.Outlines.Count;
        for (int i = 0; i < situation.SideRules.Length && rules.IsCautious; i++)
        {
            Apply(situation.SideRules[i]);
        }

        FollowerOutlines.Add(ref Problem, frame, rules, repairs, ref budget);
        for (int i = 0; i < situation.StopLines.Length && !budget.Exhausted; i++)
        {
            ref readonly var line = ref situation.StopLines[i];
            if (line.Kind != StopLineKind.KeepClear || repairs.ShutStretches[i])
            {
                StopLineOutlines.Add(ref Problem, frame, line, rules.Lines, levelStop, repairs.Setbacks[i], ref budget);
            }
        }

        return !budget.Exhausted;
    }

    public void Apply(in SideRule rule) => SideRules.Apply(ref Problem, ClearedOutlines, rule);

    /// <summary>With <paramref name="pauses"/>, the search may pause at the plan of the warm start's maneuver.</summary>
    public SearchResult FindBest(
        in Frame frame, in Situation situation, in LevelRules rules, in Repairs repairs, bool pauses, ref Budget budget)
    {
        // While even a plan that may start after the hold stays where it is, there is no need to try one that may start at once.
        if (_isSettled && Start.Stands(frame) && Hold(frame, situation, rules, repairs, pauses, ref budget) is var still
            && (still.HasPlan ? _isSettled : still.Status == SearchStatus.Timeout))
        {
            return still;
        }

        Holds = false;
        var moving = Solve(frame, situation, rules, repairs, hold: false, pauses, ref budget);
        bool creeps = moving.HasPlan && Standstill.OnlyCreeps(this, frame, situation.StopLines);
        if (creeps && Search.IsPaused)
        {
            // Another maneuver may get the ego going. Half of the work is left for holding it if none does.
            long whole = budget.Limit;
            budget.Limit -= Max(whole - budget.Used, 0) / 2;
            moving = Search.Resume(ref budget);
            (budget.Limit, creeps) = (whole, Standstill.OnlyCreeps(this, frame, situation.StopLines));
        }

        _isSettled &= creeps || !moving.HasPlan;
        if (!creeps || budget.Limit - budget.Used < 4 * _writingWork || budget.Exhausted)
        {
            return moving;
        }

        // Enough is left to write the first problem again.
        long limit = budget.Limit;
        budget.Limit -= 2 * _writingWork;
        var held = Hold(frame, situation, rules, repairs, pauses, ref budget);
        budget.Limit = Max(budget.Limit, limit);
        if (Holds)
        {
            return held;
        }

        // The search still has the moving plan, which is read against the problem that it belongs to.
        return Write(frame, situation, rules, repairs, hold: false, ref budget) ? moving : SearchResult.Unknown(0);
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

    private SearchResult Hold(
        in Frame frame, in Situation situation, in LevelRules rules, in Repairs repairs, bool pauses, ref Budget budget)
    {
        var held = Solve(frame, situation, rules, repairs, hold: true, pauses, ref budget);
        Holds = held.HasPlan;
        _isSettled = Holds
            ? Standstill.OnlyCreeps(this, frame, situation.StopLines, Start.HoldTime + frame.Config.Step)
            : _isSettled;
        return held;
    }

    private SearchResult Solve(
        in Frame frame, in Situation situation, in LevelRules rules, in Repairs repairs, bool hold, bool pauses, ref Budget budget)
    {
        long before = budget.Used;
        bool isWritten = Write(frame, situation, rules, repairs, hold, ref budget);
        _writingWork = budget.Used - before;
        if (!isWritten)
        {
            return new SearchResult { Status = budget.Exhausted ? SearchStatus.Timeout : SearchStatus.PoolFull };
        }

        var options = new SearchOptions
        {
            Guess = frame.WarmStart.AsGuess(),
            AlwaysSticks = true,
            Pauses = pauses,
            Recurrence = new Recurrence(1 + (2 * (int)rules.Level) + (hold ? 1 : 0), frame.Ego.Time),
            HardFirst = rules.IsHasty,
            NeedsSoft = rules.CanWait,
            GuessLeeway = GuessLeeway,
            SwitchCost = frame.Config.SwitchCost * frame.LateralShare,
            SwitchShare = frame.Config.SwitchShare,
        };
        return Search.Solve(Problem, options, ref budget);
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
