namespace RtPlanner;

/// <summary>Makes trajectories of plans and of braking, checks each with the real body, and keeps the best so far.</summary>
internal struct Candidates
{
    /// <summary>The last one made, unless that is now <see cref="Best"/>.</summary>
    public Candidate Trial;

    /// <summary>At the end of a cycle, what it returns; at the start of the next, the warm start.</summary>
    public Candidate Best;

    private readonly CollisionCheck _collisions;
    private readonly Block<SteeringTarget> _targets;
    private SteeringPass _steering;

    public Candidates(ref Arena arena, in PlannerConfig config)
    {
        const int encountersPerObstacle = 4;
        int capacity = Capacity(config), encounters = encountersPerObstacle * (config.MaxObstacles + config.MaxRules);
        Trial = new Candidate(ref arena, capacity, encounters);
        Best = new Candidate(ref arena, capacity, encounters);
        _collisions = new CollisionCheck(ref arena, capacity);
        _targets = arena.Take<SteeringTarget>(capacity);
        _steering = new SteeringPass(ref arena);
    }

    /// <summary>
    /// What is kept back from the search: to steer its plan, and to check that and a way to brake in usual traffic. Units.
    /// </summary>
    public readonly long FinishingWork(in Situation situation) =>
        (3 * _collisions.LastWork)
            + (2L * ((_targets.Length * (30 + (2 * situation.Obstacles.Length))) + situation.Vertices.Length));

    public static int Capacity(in PlannerConfig config) => StatesIn(config.Horizon, config);

    /// <summary>
    /// Marks the obstacles that the next part of the last cycle's trajectory still clears, by the new predictions.
    /// </summary>
    public readonly void Recheck(in Frame frame, in Predictions predictions, Span<bool> cleared, ref Budget budget)
    {
        cleared.Clear();
        if (frame.WarmStart.IsFollowed)
        {
            int first = (int)((frame.Ego.Time - Best.States[0].Time + Seconds.Instant) / frame.Config.OutputStep);
            var next = Best.States[first..Math.Min(
                first + StatesIn(Relaxation.RecoveryTime + frame.Config.Step, frame.Config), Best.States.Length)];
            _collisions.MarkCleared(next, frame.Config.Body, predictions, frame.Config.Clearance / 2, cleared, ref budget);
        }
    }

    /// <summary>Reads the plan that was just found into the trial, as the motion of a point.</summary>
    public void Sample(in LevelSearch search, in Frame frame, Level level, ref Budget budget)
    {
        Trial.Begin(StatesIn(frame.Grid.Horizon, frame.Config), level);
        var motion = Trial.Motion;
        for (int k = 0; k < motion.Length; k++)
        {
            motion[k] = search.SampleAt(k * frame.Config.OutputStep);
        }

        budget.Spend(3 * motion.Length);
    }

    /// <summary>Steers the body along the trial's motion, and checks it.</summary>
    public void Steer(in LevelSearch search, in SearchResult result,
        in Frame frame, in Situation situation, ref Budget budget)
    {
        var targets = _targets.First(Trial.Motion.Length);
        SteeringPass.Read(Trial.Motion, targets, frame.Road);
        _steering.Refine(Trial.Motion, targets, frame, search.Problem.Outlines, search.Search.Maneuver, ref budget);
        Trial.Note(result, search.Search.Maneuver, frame.Ego.Time, ref budget);
        Finish(targets, search.Obstacles.Waived, frame, situation, ref budget);
    }

    /// <summary>
    /// Makes the trial the best if it does less harm, or if it is as safe and meets a goal that the best one misses.
    /// </summary>
    public bool Keep()
    {
        // A later candidate must do clearly less harm, so that rounding does not choose between two that are alike.
        const double clearly = 0.97;
        bool better = Best.IsEmpty
            || (Trial.IsSafe != Best.IsSafe ? Trial.IsSafe : Trial.Harm < clearly * Best.Harm)
            || (Trial.IsSafe && Best.Goal == GoalStatus.Missed
            && Trial.Goal is GoalStatus.Planned or GoalStatus.Ahead && Trial.Harm <= Best.Harm);
        if (better)
        {
            (Best, Trial) = (Trial, Best);
        }

        return better;
    }

    /// <summary>The fallback: tries the ways to brake in turn, until one does no harm or the budget ends.</summary>
    public void Brake(in Frame frame, in Situation situation, bool onPath, ref Budget budget)
    {
        for (int way = 0; way < Braking.Ways && Best.Harm > 0 && MayTry(way, onPath, budget); way++)
        {
            Trial.Begin(StatesIn(frame.Grid.Horizon, frame.Config), Level.Braking);
            Braking.Write(way, Trial.Motion, frame, onPath, ref budget);

            // Off the path there is nothing to steer by, and the wheels are straightened.
            var targets = _targets.First(onPath ? Trial.Motion.Length : 0);
            SteeringPass.Read(Trial.Motion[..targets.Length], targets, frame.Road);
            if (onPath && !budget.Exhausted)
            {
                _steering.Refine(Trial.Motion, targets, frame, default, default, ref budget);
            }

            Finish(targets, default, frame, situation, ref budget);
            Keep();
        }
    }

    private readonly bool MayTry(int way, bool onPath, in Budget budget) =>
        way == 0 || (way < Braking.SureWays ? budget.Reserve > _collisions.LastWork : onPath && !budget.Exhausted);

    private static int StatesIn(double horizon, in PlannerConfig config) =>
        (int)((horizon + Seconds.Instant) / config.OutputStep) + 1;

    private void Finish(ReadOnlySpan<SteeringTarget> targets, ReadOnlySpan<bool> waived,
        in Frame frame, in Situation situation, ref Budget budget)
    {
        var body = frame.Config.Body;
        Rollout.Drive(frame.Ego, Trial.Motion, targets, frame.Road, frame.Config, Trial.States, ref budget);
        (Trial.Contact, Trial.WaivedContact) =
            _collisions.Run(Trial.States, body, situation.Predictions, frame.Risk, waived, ref budget);
        Trial.Departure = targets.IsEmpty
            ? Departure.None
            : RoadCheck.Run(Trial.States, body, frame.Polyline, frame.Distance, ref budget);
        Trial.Goal = targets.IsEmpty
            ? (situation.Goal.Parts == GoalParts.None ? GoalStatus.None : GoalStatus.OutOfReach)
            : frame.Goal.Judge(Trial.States, frame.Road, body, Trial.Level, ref budget);
    }
}
