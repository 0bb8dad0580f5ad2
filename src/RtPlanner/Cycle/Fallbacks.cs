namespace RtPlanner;

/// <summary>The answers that need no search: the last trajectory carried over, and the ways to brake.</summary>
internal struct Fallbacks(ref Arena arena, in PlannerConfig config)
{
    /// <summary>
    /// If gentle braking drives into nothing, and is hit no sooner than this, harder braking is tried only if it may help.
    /// Seconds.
    /// </summary>
    private const double UnhurriedTime = 1;

    /// <summary>To make a trajectory and check all but its predictions takes no more than this for each state. Units.</summary>
    private const long WorkPerState = 20 + Validator.LeastRoadWork;

    /// <summary>So many ways of braking are validated before the search, at most.</summary>
    private const int MostScreened = 3;

    private readonly Block<VehicleState> _failedPlan = arena.Take<VehicleState>(config.TrajectoryCapacity);
    private (int Count, double Harm) _failed;

    /// <summary>Whether the last plan is still good in its first half, so that stopping sooner may mend it.</summary>
    private bool _endsTooLate;

    /// <summary>
    /// To steer past one more obstacle that the search is told of, and to describe that, takes at most this. Units.
    /// </summary>
    private const long WorkPerObstacle = 30;

    /// <summary>What one more candidate needs at the least. Units.</summary>
    public static long LeastWork(in PlannerConfig config, int obstacles = 0) =>
        (WorkPerState * config.TrajectoryCapacity) + (WorkPerObstacle * obstacles);

    /// <summary>What one more candidate needs if its whole check takes <paramref name="checkWork"/>. Units.</summary>
    public static long CandidateWork(in PlannerConfig config, int obstacles, long checkWork) =>
        LeastWork(config, obstacles) + Validator.LastWork
            + Max(checkWork - (Validator.LeastRoadWork * config.TrajectoryCapacity), 0);

    /// <summary>
    /// Gives the cycle its first answer. This is never cut short by the deadline. If the work limit leaves no trajectory checked
    /// against every prediction, the answer is the hardest braking.
    /// </summary>
    /// <param name="context">The cycle's.</param>
    /// <param name="cleared">Gets, by obstacle, whether the next part of the carried-over trajectory keeps its clearance.</param>
    /// <param name="budget">Pays for it.</param>
    public void Seed(in Context context, Span<bool> cleared, ref Budget budget)
    {
        (_failed, _endsTooLate) = (default, false);
        cleared.Clear();
        ref readonly var config = ref context.Frame.Config;
        ref var incumbent = ref context.Incumbent;
        long ceiling = budget.Ceiling - LeastWork(config), enough = ceiling - LeastWork(config);
        bool carries = HasTrack(context.Frame);
        if (carries && incumbent.Last.IsPlan && budget.Used < enough)
        {
            CarryOver(context, cleared, ceiling, ref budget);
        }

        if (!incumbent.Best.IsFaultless && (context.Situation.Obstacles.IsEmpty || budget.Used < enough))
        {
            BrakeAlongLast(context, StopProfile.Comfortable(config), ref budget);
            OfferIfChecked(context, ceiling, ref budget);
        }

        if (!incumbent.Best.IsFaultless && carries && !incumbent.Last.IsPlan && budget.Used < enough)
        {
            CarryOver(context, cleared, ceiling, ref budget);
        }

        // Where gentler braking is not known to be enough, the hardest wins a tie.
        bool canWait = incumbent.Best is { IsBlameless: true, ShouldBrake: false }
            && incumbent.Best.Standing.FirstHarm is > UnhurriedTime and < double.PositiveInfinity;
        if (!incumbent.Best.IsFaultless && !canWait)
        {
            BrakeAlongLast(context, StopProfile.Hardest(config), ref budget);
            incumbent.Judge(context.Frame, context.Situation, context.Rules, budget.Ceiling, ref budget);
            incumbent.Offer(winsTies: incumbent.Best.ShouldBrake || !incumbent.Best.IsBlameless);
        }
    }

    /// <summary>
    /// If the first answer does harm, tries the few others that most likely do none. The search may leave no work for that later.
    /// </summary>
    public readonly void Secure(in Context context, ref Budget budget)
    {
        ref readonly var best = ref context.Incumbent.Best;
        EndSooner(context, [1, Ending.Others - 1], ref budget);
        Span<int> ways = stackalloc int[MostScreened];
        foreach (int index in ways[..(best.DoesHarm ? BrakingScreen.Choose(context.Frame, ways, ref budget) : 0)])
        {
            if (best.DoesHarm && CanAfford(context, budget))
            {
                Brake(context, Braking.Way(index), ref budget);
            }
        }
    }

    /// <summary>Remembers the line of a plan that failed the validator, since braking along it may do the least harm.</summary>
    public void NoteFailedPlan(in Judged plan)
    {
        double harm = Ranking.Harm(plan.Verdict) + plan.Verdict.NearMiss.Shortfall;
        if (_failed.Count == 0 || harm < _failed.Harm)
        {
            plan.Candidate.States.CopyTo(_failedPlan.Span);
            _failed = (plan.Candidate.States.Length, harm);
        }
    }

    /// <summary>
    /// For a cycle in which the search found nothing better. It tries other endings of the last plan, and then the other ways to
    /// brake, until one comes close to nothing or the budget ends.
    /// </summary>
    public readonly void Evade(in Context context, ref Budget budget)
    {
        ref readonly var frame = ref context.Frame;
        ref readonly var best = ref context.Incumbent.Best;
        for (int i = 0; i < Ending.Others; i++)
        {
            EndSooner(context, [i], ref budget);
        }

        // At rest, all ways of braking are one, unless they first move off along a plan.
        bool stands = frame.Ego.Speed == 0 && frame.Ego.Acceleration <= 0;
        for (int i = 0; i < Braking.Ways && frame.IsOnPath && CanAfford(context, budget); i++)
        {
            bool isClear = best.Verdict is { IsSound: true, IsPressed: false };
            if (best.IsPlan || (isClear && !best.Verdict.FollowerContact.Touches))
            {
                return;
            }

            // It does not leave its lane for what a follower is predicted to do.
            var way = Braking.Way(i);
            if (!(isClear && (way.Swerve != 0 || way.Line == BrakingLine.FailedPlan)) && !(stands && way.Delay == 0))
            {
                Brake(context, way, ref budget);
            }
        }
    }

    /// <summary>Tries other endings of a last plan that fails only late, for as long as there is no good plan.</summary>
    private readonly void EndSooner(in Context context, ReadOnlySpan<int> endings, ref Budget budget)
    {
        ref readonly var best = ref context.Incumbent.Best;
        foreach (int ending in endings)
        {
            bool hasPlan = best.IsPlan && (best.IsFaultless || best.Candidate.Origin == Origin.Search);
            if (_endsTooLate && !hasPlan && CanAfford(context, budget))
            {
                Continue(context, Ending.Other(ending), ref budget);
                OfferIfChecked(context, budget.Used + budget.Reserve, ref budget);
            }
        }
    }

    /// <summary>Makes a way of braking and offers it, unless there is no line for it.</summary>
    private readonly void Brake(in Context context, in BrakingWay way, ref Budget budget)
    {
        ref readonly var frame = ref context.Frame;
        ref var incumbent = ref context.Incumbent;
        var stop = new StopProfile(way.Share * frame.Config.MaxBraking, frame.Config.MaxJerk);
        if (way.Line is BrakingLine.Offset or BrakingLine.Path)
        {
            context.Maker.Brake(ref incumbent.Trial.Candidate, way, stop, refine: true, frame, ref budget);
        }
        else if (way.Line == BrakingLine.Last ? HasTrack(frame) : _failed.Count > 0)
        {
            var track = way.Line == BrakingLine.Last ? incumbent.Last.Candidate.States : _failedPlan.First(_failed.Count);
            CandidateMaker.BrakeAlong(ref incumbent.Trial.Candidate, track, way.Delay, stop, frame, ref budget);
        }
        else
        {
            return;
        }

        OfferIfChecked(context, budget.Used + budget.Reserve, ref budget);
    }

    /// <summary>Whether the ego has followed the last trajectory, more or less.</summary>
    private static bool HasTrack(in Frame frame) => frame.IsOnPath && frame.WarmStart.IsPlan;

    private static bool CanAfford(in Context context, in Budget budget) =>
        budget.Reserve >= CandidateWork(context.Frame.Config, obstacles: 0, context.Incumbent.CheckWork);

    private static void Continue(in Context context, in Ending ending, ref Budget budget)
    {
        ref readonly var last = ref context.Incumbent.Last;
        bool wasComfortable = last.IsPlan && last.Verdict.Discomfort == LimitKinds.None;
        CandidateMaker.CarryOver(
            ref context.Incumbent.Trial.Candidate, last.Candidate, last.IsPlan, wasComfortable, ending, context.Frame,
            ref budget);
    }

    private void CarryOver(in Context context, Span<bool> cleared, long ceiling, ref Budget budget)
    {
        ref var incumbent = ref context.Incumbent;
        ref readonly Judged last = ref incumbent.Last, trial = ref incumbent.Trial;
        Continue(context, default, ref budget);
        incumbent.Judge(context.Frame, context.Situation, context.Rules, ceiling, ref budget);
        if (trial.Verdict.IsIncomplete)
        {
            return;
        }

        for (int i = 0; i < incumbent.Approaches.Length; i++)
        {
            cleared[i] = incumbent.Approaches[i].Time > Relaxation.RecoveryTime + context.Frame.Config.Step;
        }

        double timeLeft = last.Candidate.States[^1].Time - context.Frame.Ego.Time - Seconds.Instant;
        double firstHarm = (trial.Standing with { Level = Level.Nominal }).FirstHarm;
        bool keepsPromise = last.IsPlan && !last.Verdict.PressingContact.Touches && firstHarm > timeLeft;
        incumbent.PromisedTime = keepsPromise ? timeLeft : -1;
        bool movesLate =
            trial.Candidate.States[trial.Candidate.States.Length * 2 / 3].Speed + trial.Candidate.States[^1].Speed > 0;
        _endsTooLate = last.IsPlan && movesLate && Min(firstHarm, trial.Verdict.NearMiss.Time) > timeLeft / 2;
        OfferIfSlowing(ref incumbent);
    }

    private static void BrakeAlongLast(in Context context, StopProfile stop, ref Budget budget)
    {
        ref var trial = ref context.Incumbent.Trial.Candidate;
        if (HasTrack(context.Frame))
        {
            CandidateMaker.BrakeAlong(ref trial, context.Incumbent.Last.Candidate.States, 0, stop, context.Frame, ref budget);
        }
        else
        {
            context.Maker.Brake(ref trial, new BrakingWay(BrakingLine.Last, 1), stop, refine: false, context.Frame, ref budget);
        }
    }

    private static void OfferIfChecked(in Context context, long ceiling, ref Budget budget)
    {
        context.Incumbent.Judge(context.Frame, context.Situation, context.Rules, ceiling, ref budget);
        if (!context.Incumbent.Trial.Verdict.IsIncomplete)
        {
            OfferIfSlowing(ref context.Incumbent);
        }
    }

    /// <summary>An emergency never ends faster than it starts.</summary>
    private static void OfferIfSlowing(ref Incumbent incumbent)
    {
        var states = incumbent.Trial.Candidate.States;
        if (incumbent.Trial.IsPlan || states[^1].Speed <= states[0].Speed)
        {
            incumbent.Offer();
        }
    }
}
