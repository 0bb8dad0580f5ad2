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
        var key = new ModelKey(scene.Traffic.Steps, scene.Traffic.Step, scene.Ego, scene.Target, scene.Weights);
        if (scene.Model.States == 0 && key.SameAs(_factored))
        {
            return true;
        }

        bool factored = SceneProblem.SetModel(ref Problem.Model, scene, ref budget);
        _factored = factored && scene.Model.States == 0 ? key : default;
        return factored || error.Fail(ErrorCode.InvalidValue, $"the model's cost over {key.Steps} steps is beyond double precision");
    }

    public bool Solve(in Scene scene, in SceneOptions options, ref SceneResult result, ref Error error)
    {
        int cells = (scene.Traffic.Obstacles.Length + 4) * Math.Clamp(scene.Traffic.Steps, 0, Config.MaxSteps);
        var budget = new Budget(options.WorkLimit, options.DeadlineMicroseconds, finishingWork: 100 + (cells / 4));
        if (!Check(scene, ref error) || !Prepare(scene, ref budget, ref error))
        {
            return false;
        }

        SceneProblem.SetLimits(ref Problem, scene);
        SceneProblem.SetTraffic(ref Problem, scene);
        budget.Spend(10 + (cells * 3 / 4));
        result.Search = Search.Solve(Problem, new SearchOptions { Order = options.Order, Without = options.Without }, ref budget);
        if (result.Search.HasPlan)
        {
            KeepPlan(Search.Outputs, scene, ref result.Search);
            KeepSides();
        }
        else if (result.Search.Status == SearchStatus.Infeasible && options.FindConflict)
        {
            _conflictCount = Search.FindConflict(Problem, _conflict.Span, out result.ConflictLimits, ref budget);
        }

        (result.Work, result.PeakNodeBytes) = (budget.Used, Search.PeakNodeBytes);
        return true;
    }

    /// <summary>The cost is summed afresh, since the search's has the ridge in it.</summary>
    private void KeepPlan(ReadOnlySpan<double> outputs, in Scene scene, ref SearchResult result)
    {
        ref readonly var model = ref Problem.Model;
        int states = Math.Max(scene.Model.States, LinearModel.LeastStates), controls = model.Table.Variables / model.Steps;
        for (int p = 0; p <= model.Steps; p++)
        {
            for (int i = 0; i < states; i++)
            {
                _states[_stateCount++] = outputs[model.State(p, i)];
            }

            for (int i = 0; p < model.Steps && i < controls; i++)
            {
                _controls[_controlCount++] = outputs[model.Control(p, i)];
            }
        }

        result.Cost = model.Table.CostOf(outputs);
        result.LowerBound = result.Status == SearchStatus.Optimal ? result.Cost : Math.Min(result.LowerBound, result.Cost);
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
        /// <summary>Field by field, because the records' own equality allocates its comparers on first use.</summary>
        public bool SameAs(in ModelKey other) => Steps == other.Steps && Step == other.Step
            && (Ego.S, Ego.R, Ego.Speed, Ego.LateralSpeed) == (other.Ego.S, other.Ego.R, other.Ego.Speed, other.Ego.LateralSpeed)
            && (Target.Speed, Target.Offset) == (other.Target.Speed, other.Target.Offset)
            && (Weights.Speed, Weights.LateralSpeed, Weights.Offset, Weights.Accel, Weights.LateralAccel)
            == (other.Weights.Speed, other.Weights.LateralSpeed, other.Weights.Offset, other.Weights.Accel, other.Weights.LateralAccel);
    }
}
