namespace RtPlanner;

/// <summary>The state behind a <see cref="ScenePlanner"/>.</summary>
internal struct SceneSolver
{
    public readonly ScenePlannerConfig Config;
    public PlanningProblem Problem;
    public ManeuverSearch Search;

    private readonly Block<double> _controls, _states, _scratch;
    private readonly Block<Side> _sides;
    private readonly Block<int> _conflict;
    private int _controlCount, _stateCount, _sideCount, _conflictCount;

    /// <summary>What the factored model was made from; its steps are 0 if there is none to reuse.</summary>
    private ModelKey _factored;

    public SceneSolver(ref Arena arena, in ScenePlannerConfig config)
    {
        var size = SceneProblem.SizeFor(config);
        int states = Math.Max(config.MaxModelStates, LinearModel.LeastStates), entries = states + config.MaxModelControls;
        Config = config;
        Problem = new PlanningProblem(ref arena, size);
        Search = new ManeuverSearch(ref arena, size);
        (_controls, _states) = (arena.Take<double>(size.Model.Variables), arena.Take<double>(states * (config.MaxSteps + 1)));
        (_sides, _conflict) = (arena.Take<Side>(config.MaxObstacles * config.MaxSteps), arena.Take<int>(config.MaxObstacles));
        _scratch = arena.Take<double>(entries * entries);
    }

    public readonly ReadOnlySpan<double> Controls => _controls.First(_controlCount);

    public readonly ReadOnlySpan<double> States => _states.First(_stateCount);

    public readonly ReadOnlySpan<Side> Sides => _sides.First(_sideCount);

    public readonly ReadOnlySpan<int> Conflict => _conflict.First(_conflictCount);

    public readonly bool Check(in Scene scene, ref Error error) => SceneCheck.Check(scene, Config, _scratch.Span, ref error);

    public bool Prepare(in Scene scene, ref Budget budget, ref Error error)
    {
        (_controlCount, _stateCount, _sideCount, _conflictCount) = (0, 0, 0, 0);
        if (IsFactored(scene) || !Affords(ref budget, SceneProblem.ModelWork(scene)))
        {
            return true;
        }

        bool factored = SceneProblem.SetModel(ref Problem.Model, scene, ref budget);
        if (factored)
        {
            // A scene's cost is often kept for many solves, whose work must not depend on which rows the earlier ones needed.
            Problem.Model.Table.TabulateAll(ref budget);
        }

        _factored = factored && scene.Model.States == 0 ? new ModelKey(scene) : default;
        return factored || error.Fail(
            ErrorCode.InvalidValue, $"the model's cost over {scene.Traffic.Steps} steps is beyond double precision");
    }

    public bool Solve(in Scene scene, in SceneOptions options, in CellPath path, ref SceneResult result, ref Error error)
    {
        int obstacles = Math.Min(scene.Traffic.Obstacles.Length, Config.MaxObstacles);
        int steps = Math.Clamp(scene.Traffic.Steps, 0, Config.MaxSteps);
        long overrun = ManeuverSearch.MostOverrun(
            obstacles + (2 * Math.Min(scene.Traffic.Road.Length, Config.MaxStations)), (2 * steps) + 1);
        long posing = 20 + ((obstacles + 6) * steps * 3 / 4) + path.Work(obstacles), keeping = 20 + (obstacles * steps / 8);
        var budget = new Budget(options.WorkLimit, options.DeadlineMicroseconds, finishingWork: overrun + keeping);
        if (!Check(scene, ref error) || !Prepare(scene, ref budget, ref error))
        {
            return false;
        }

        // Only a model of the caller's can have a negative cost.
        result.Search = SearchResult.Unknown(scene.Model.States == 0 ? 0 : double.NegativeInfinity);
        if (Affords(ref budget, posing))
        {
            SceneProblem.SetLimits(ref Problem, scene);
            SceneProblem.SetTraffic(ref Problem, scene);
            path.Confine(ref Problem);
            budget.Spend(posing);
            result.Search =
                Search.Solve(Problem, new SearchOptions { Order = options.Order, Without = options.Without }, ref budget);
        }

        if (result.Search.HasPlan)
        {
            KeepPlan(Search.Outputs, scene, ref result.Search);
            KeepSides();
            budget.Spend(keeping);
        }
        else if (result.Search.Status == SearchStatus.Infeasible && options.FindConflict)
        {
            _conflictCount = Search.FindConflict(Problem, _conflict.Span, suspects: 0, out result.ConflictLimits, ref budget);
        }

        (result.Work, result.PeakNodeBytes) = (budget.Used, Search.PeakNodeBytes);
        return true;
    }

    /// <summary>
    /// A stage that cannot be interrupted starts only if the remaining budget covers it. Otherwise the budget ends here.
    /// </summary>
    private static bool Affords(ref Budget budget, long work)
    {
        if (budget.Used + work >= budget.Limit)
        {
            _ = budget.SetAside(budget.Limit);
        }

        return !budget.Exhausted;
    }

    private readonly bool IsFactored(in Scene scene) => scene.Model.States == 0 && new ModelKey(scene).SameAs(_factored);

    /// <summary>The cost is summed afresh, since the search's has the ridge in it.</summary>
    private void KeepPlan(ReadOnlySpan<double> outputs, in Scene scene, ref SearchResult result)
    {
        ref readonly var model = ref Problem.Model;
        int states = Math.Max(scene.Model.States, LinearModel.LeastStates), controls = model.Table.Variables / model.Steps;
        for (int p = 0; p <= model.Steps; p++)
        {
            for (int i = 0; i < states; i++)
            {
                _states[_stateCount++] = Plain(outputs[model.State(p, i)]);
            }

            for (int i = 0; p < model.Steps && i < controls; i++)
            {
                _controls[_controlCount++] = Plain(outputs[model.Control(p, i)]);
            }
        }

        result.Cost = Plain(model.Table.CostOf(outputs));
        result.LowerBound = result.Status == SearchStatus.Optimal ? result.Cost : Plain(Math.Min(result.LowerBound, result.Cost));
    }

    private void KeepSides()
    {
        var maneuver = Search.Maneuver;
        int steps = Problem.Model.Steps;
        _sideCount = maneuver.Rectangles * steps;
        for (int p = 0; p < steps; p++)
        {
            var signature = maneuver.At(p);
            for (int o = 0; o < maneuver.Rectangles; o++)
            {
                _sides[(o * steps) + p] = signature[o];
            }
        }
    }

    private readonly record struct ModelKey(int Steps, double Step, SceneState Ego, SceneTarget Target, SceneWeights Weights)
    {
        public ModelKey(in Scene scene)
            : this(scene.Traffic.Steps, scene.Traffic.Step, scene.Ego, scene.Target, scene.Weights)
        {
        }

        /// <summary>Field by field, because the records' own equality allocates its comparers on first use.</summary>
        public bool SameAs(in ModelKey other) => Steps == other.Steps && Step == other.Step
            && (Ego.S, Ego.R, Ego.Speed, Ego.LateralSpeed) == (other.Ego.S, other.Ego.R, other.Ego.Speed, other.Ego.LateralSpeed)
            && (Target.Speed, Target.Offset) == (other.Target.Speed, other.Target.Offset)
            && (Weights.Speed, Weights.LateralSpeed, Weights.Offset, Weights.Accel, Weights.LateralAccel)
            == (other.Weights.Speed, other.Weights.LateralSpeed, other.Weights.Offset, other.Weights.Accel,
                other.Weights.LateralAccel);
    }
}
