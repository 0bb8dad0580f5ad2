namespace RtPlanner;

/// <summary>What the validator must know of the drive so far, beside the caller's input. The default knows of nothing.</summary>
/// <param name="ReleasedLines">By stop line, whether it is a sign that was served or an amber light that came too late.</param>
/// <param name="EnteredLanes">The vehicles whose lane the ego has just entered.</param>
internal readonly record struct History(Block<bool> ReleasedLines, RecentIds EnteredLanes)
{
    /// <summary>Whether the last answer broke a comfortable limit or a speed limit.</summary>
    public bool WasHasty { get; init; }

    public bool Releases(int line) => line < ReleasedLines.Length && ReleasedLines[line];

    public bool CutInOn(int id, double now) => EnteredLanes.Of(id, now) != 0;
}

/// <summary>
/// Holds a trajectory to every promise: contact, clearance, the road, stop lines, the vehicle's limits, speed limits and comfort.
/// It reads the caller's input and nothing that the frame or the formulation made of it, so a fault in those cannot hide from it.
/// </summary>
internal struct Validator(ref Arena arena, in PlannerConfig config)
{
    /// <summary>
    /// The sweep against the predictions stops this far before the work limit, for one piece and the report. Units.
    /// </summary>
    public const long LastWork = 600;

    /// <summary>
    /// The road is checked whatever the work limit, as long as that takes no more than this for each state. Units.
    /// </summary>
    public const long LeastRoadWork = 10;

    private readonly double _deviations = Gaussian.Quantile(config.FreeProbability);
    private readonly Block<BodyStep> _steps = arena.Take<BodyStep>(config.TrajectoryCapacity);
    private readonly Block<double> _fronts = arena.Take<double>(config.TrajectoryCapacity);
    private readonly Block<ObstacleFacts> _facts = arena.Take<ObstacleFacts>(config.MaxObstacles);
    private readonly Block<Approach> _approaches = arena.Take<Approach>(config.MaxObstacles);
    private readonly RoadEdges _edges = new(ref arena, config.MaxPathPoints);
    private Conditions _conditions;
    private History _history;
    private Polyline _path;
    private StartGaps _startGaps = new(ref arena);
    private int _obstacles;

    /// <summary>By obstacle, how near the last trajectory that was checked comes to it.</summary>
    public readonly ReadOnlySpan<Approach> Approaches => _approaches.First(_obstacles);

    /// <summary>Takes in a cycle's situation. <paramref name="path"/> is its path, with the ego located on it.</summary>
    public void Prepare(in Situation situation, in Conditions conditions, in Polyline path, in History history, ref Budget budget)
    {
        (_conditions, _history, _path, _obstacles) = (conditions, history, path, situation.Obstacles.Length);
        _edges.Forget(path);
        _startGaps.Begin(situation.Ego.Time);
        for (int i = 0; i < _obstacles; i++)
        {
            _facts[i] = ObstacleFacts.Of(i, situation.Predictions, _conditions.Config.FreeProbability, ref budget);
        }
    }

    /// <summary>The body along a trajectory whose states are one output step apart. It is valid until the next call.</summary>
    public readonly BodySweep Sweep(ReadOnlySpan<VehicleState> trajectory) =>
        new(trajectory, _conditions.Config.Body, _conditions.Config.OutputStep, _steps.Span);

    /// <summary>What the rules are checked on, once the body has its verdict.</summary>
    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public readonly Evidence EvidenceOf(
        in BodySweep sweep, scoped in Situation situation, ref readonly Verdict verdict, long mostWork) =>
        new(sweep, situation, _path, in _conditions.Config, in verdict, _facts.First(_obstacles), _fronts.Span, mostWork)
        {
            Deviations = _deviations,
        };

    /// <summary>The verdict is incomplete if the check would take the work past <paramref name="ceiling"/>.</summary>
    public readonly Verdict Check(in BodySweep sweep, in Situation situation, long ceiling, ref Budget budget)
    {
        var trajectory = sweep.States;
        var verdict = Verdict.Clean;
        _approaches.First(_obstacles).Fill(Approach.None);
        if (!LimitCheck.IsFinite(trajectory))
        {
            // It is nowhere, and so further off the road than any other trajectory.
            var nowhere = new Departure(1, 0, Polyline.MaxCoordinate);
            return verdict with { BrokenLimits = LimitKinds.Speed | LimitKinds.Steering, Departure = nowhere, Clearance = 0 };
        }

        verdict.BrokenLimits = LimitCheck.OfVehicle(trajectory, situation.Ego, _conditions);
        verdict.BrokenLimits |= ModelCheck.Run(sweep, situation.Ego, _conditions.Config);
        verdict.Discomfort = LimitCheck.OfComfort(trajectory, _path, _conditions, _history.WasHasty);
        budget.Spend(7 * trajectory.Length / 2);
        long roadWork = Max(ceiling - LastWork - budget.Used, LeastRoadWork * trajectory.Length);
        var departure = RoadCheck.Run(sweep, _path, _edges, _conditions.Config, roadWork, ref budget);
        (verdict.Departure, verdict.IsIncomplete) = (departure ?? Departure.None, departure is null);
        verdict.StopLine =
            StopLineCheck.Run(sweep, _path, situation.StopLines, _history, _conditions.Config, _fronts.Span, ref budget);

        double ownReach = sweep.Radius + sweep.MostSway + (sweep.TopSpeed * sweep.Spacing);
        verdict.IsIncomplete |= ceiling - LastWork - budget.Used < _obstacles / 3 && _obstacles > 0;
        budget.Spend(verdict.IsIncomplete ? 0 : _obstacles / 3);
        for (int i = 0; i < _obstacles && !verdict.IsIncomplete; i++)
        {
            ref var facts = ref _facts[i];
            double deviations = verdict.EntersUncertainty || facts.IsUnlikely ? 0 : _deviations;
            double near = Max(Min(Tolerances.NearDistance, verdict.Clearance), _conditions.Config.Clearance);
            if (sweep.Bounds.GapTo(facts.Bounds) > ownReach + facts.Radius + near + (deviations * facts.Deviation))
            {
                continue;
            }

            if (facts.TopSpeed < 0 && budget.Used + (situation.Obstacles[i].Count / 10) < ceiling - LastWork)
            {
                facts = facts.WithTopSpeed(situation.Predictions.StatesOf(situation.Obstacles[i]), ref budget);
            }

            long mostWork = facts.TopSpeed < 0 ? 0 : (ceiling - LastWork - budget.Used) / 9 * 8;
            var approach = new ApproachSweep(sweep, i, _conditions.Config.Clearance, near, deviations)
            {
                RequiredBefore = _startGaps.Before(situation.Obstacles[i].Id),
            };
            approach.Run(situation.Predictions, facts, mostWork);
            _startGaps.Note(situation.Obstacles[i].Id, approach.StartGap);
            budget.Spend(approach.Work + (approach.Work / 8));
            verdict.IsIncomplete = approach.Work >= mostWork
                || Blame.MostWork(approach.Found, sweep) > ceiling - (LastWork / 2) - budget.Used;
            var duty = verdict.IsIncomplete ? Duty.Clear : DutyTo(approach.Found, sweep, situation, ref budget);
            _approaches[i] = approach.Found with { Duty = duty };
            verdict.EntersUncertainty |= approach.EntersUncertainty && _approaches[i].Duty != Duty.Follower;
            Add(ref verdict, _approaches[i]);
        }

        verdict.Clearance = verdict.IsIncomplete ? 0 : verdict.Clearance;
        return verdict;
    }

    private static void Add(ref Verdict verdict, in Approach approach)
    {
        verdict.Clearance = Min(verdict.Clearance, approach.Gap);
        if (approach.Touches)
        {
            verdict.Threat = verdict.Threat.Touches ? verdict.Threat.OrEarlier(approach) : approach;
            verdict.Contact = approach.Duty == Duty.Clear ? verdict.Contact.OrEarlier(approach) : verdict.Contact;
            bool isPressing = approach.Duty == Duty.Pressing, follows = isPressing || approach.Duty == Duty.Follower;
            verdict.FollowerContact = follows ? verdict.FollowerContact.OrEarlier(approach) : verdict.FollowerContact;
            verdict.PressingContact = isPressing ? verdict.PressingContact.OrEarlier(approach) : verdict.PressingContact;
        }
        else if (approach.Duty == Duty.Clear)
        {
            verdict.NearMiss = approach.Shortfall > verdict.NearMiss.Shortfall ? approach : verdict.NearMiss;
        }
        else if (approach.Shortfall > Tolerances.NamedShortfall && !verdict.Threat.Touches)
        {
            verdict.Threat = verdict.Threat.OrEarlier(approach);
        }

        verdict.IsPressed |= approach.Duty == Duty.Pressing;
    }

    private readonly Duty DutyTo(in Approach approach, in BodySweep sweep, in Situation situation, ref Budget budget)
    {
        if (!approach.IsTooClose)
        {
            return Duty.Clear;
        }

        if (_facts[approach.Obstacle].IsUnlikely)
        {
            return Duty.Unlikely;
        }

        var duty = Blame.DutyTo(approach, sweep, _path, situation.Predictions, _conditions.Config, ref budget);
        ref readonly var obstacle = ref situation.Obstacles[approach.Obstacle];
        bool isPressing = (obstacle.Marks & ObstacleMarks.Vouched) != 0 || _history.CutInOn(obstacle.Id, sweep.Start);
        return duty == Duty.Follower && isPressing ? Duty.Pressing : duty;
    }
}
