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

    /// <summary>The least harmful plan that has failed the validator since the last <see cref="Seed"/>, if any has.</summary>
    public readonly ReadOnlySpan<VehicleState> FailedPlan => _failedPlan.First(_failed.Count);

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
    /// <param name="incumbent">Gets it.</param>
    /// <param name="maker">Makes the trajectories.</param>
    /// <param name="frame">The cycle's.</param>
    /// <param name="situation">The cycle's.</param>
    /// <param name="cleared">Gets, by obstacle, whether the next part of the carried-over trajectory keeps its clearance.</param>
    /// <param name="isStarved">Whether the last cycle's search had too little work to find a plan.</param>
    /// <param name="budget">Pays for it.</param>
    public void Seed(
        ref Incumbent incumbent, ref CandidateMaker maker, in Frame frame, in Situation situation, Span<bool> cleared,
        bool isStarved, ref Budget budget)
    {
        (_failed, _endsTooLate) = (default, false);
        cleared.Clear();
        long ceiling = budget.Ceiling - LeastWork(frame.Config);
        bool HasRoom(in Budget now, in Frame frame) => ceiling - now.Used > LeastWork(frame.Config);

        bool carries = HasTrack(frame) && HasRoom(budget, frame);
        bool isLean = isStarved && !incumbent.Last.IsPlan && !incumbent.Last.IsFaultless;
        if (carries && (incumbent.Last.IsPlan || isLean))
        {
            CarryOver(ref incumbent, frame, situation, cleared, ceiling, ref budget);
            carries = false;
        }

        // The other ways to brake have lost to this one before, and their work is better spent on the search. The hardest is still
        // tried wherever the ego would drive into something or over a line, and Secure tries any that may do no harm.
        isLean &= !incumbent.Best.Candidate.IsEmpty;
        if (isLean && incumbent.Best.IsBlameless)
        {
            return;
        }

        if (!incumbent.Best.IsFaultless && !isLean && (situation.Obstacles.IsEmpty || HasRoom(budget, frame)))
        {
            BrakeAlongLast(ref incumbent, ref maker, StopProfile.Comfortable(frame.Config), frame, ref budget);
            OfferIfChecked(ref incumbent, frame, situation, ceiling, ref budget);
        }

        if (!incumbent.Best.IsFaultless && carries && HasRoom(budget, frame))
        {
            CarryOver(ref incumbent, frame, situation, cleared, ceiling, ref budget);
        }

        bool canWait = incumbent.Best.IsBlameless
            && incumbent.Best.Standing.FirstHarm is > UnhurriedTime and < double.PositiveInfinity;
        if (!incumbent.Best.IsFaultless && !canWait)
        {
            BrakeAlongLast(ref incumbent, ref maker, StopProfile.Hardest(frame.Config), frame, ref budget);
            incumbent.Judge(frame, situation, budget.Ceiling, ref budget);
            incumbent.Offer();
        }
    }

    /// <summary>
    /// If the first answer does harm, tries the few others that most likely do none. The search may leave no work for that later.
    /// </summary>
    public readonly void Secure(
        ref Incumbent incumbent, ref CandidateMaker maker, in Frame frame, in Situation situation, ref Budget budget)
    {
        foreach (var ending in (ReadOnlySpan<Ending>)[Ending.Other(1), Ending.Other(Ending.Others - 1)])
        {
            if (_endsTooLate && !incumbent.Best.IsPlan && CanAfford(incumbent, frame, budget))
            {
                Continue(ref incumbent, ending, frame, ref budget);
                OfferIfChecked(ref incumbent, frame, situation, budget.Used + budget.Reserve, ref budget);
            }
        }

        Span<int> ways = stackalloc int[MostScreened];
        foreach (int index in ways[..(incumbent.Best.Verdict.IsHarmful ? BrakingScreen.Choose(frame, ways, ref budget) : 0)])
        {
            if (incumbent.Best.Verdict.IsHarmful && CanAfford(incumbent, frame, budget))
            {
                Brake(Braking.Way(index), ref incumbent, ref maker, frame, situation, ref budget);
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
    public readonly void Evade(
        ref Incumbent incumbent, ref CandidateMaker maker, in Frame frame, in Situation situation, ref Budget budget)
    {
        for (int i = 0; i < 2 && incumbent.Best.Tailgates && CanAfford(incumbent, frame, budget); i++)
        {
            var stop = i == 0 ? StopProfile.Comfortable(frame.Config) : StopProfile.Hardest(frame.Config);
            BrakeAlongLast(ref incumbent, ref maker, stop, frame, ref budget);
            OfferIfChecked(ref incumbent, frame, situation, budget.Used + budget.Reserve, ref budget);
        }

        for (int i = 0; i < Ending.Others && _endsTooLate && CanAfford(incumbent, frame, budget); i++)
        {
            if (incumbent.Best.IsPlan && (incumbent.Best.IsFaultless || incumbent.Best.Candidate.Origin == Origin.Search))
            {
                return;
            }

            Continue(ref incumbent, Ending.Other(i), frame, ref budget);
            OfferIfChecked(ref incumbent, frame, situation, budget.Used + budget.Reserve, ref budget);
        }

        // At rest, all ways of braking are one, unless they first move off along a plan.
        bool stands = frame.Ego.Speed == 0 && frame.Ego.Acceleration <= 0;
        for (int i = 0; i < Braking.Ways && frame.IsOnPath && CanAfford(incumbent, frame, budget); i++)
        {
            bool isClear = incumbent.Best.Verdict.Level < Level.NoFollowers;
            if (incumbent.Best.IsPlan || (isClear && !incumbent.Best.Verdict.FollowerContact.Touches))
            {
                return;
            }

            // It does not leave its lane for what a follower is predicted to do.
            var way = Braking.Way(i);
            if ((isClear && (way.Swerve != 0 || way.Line == BrakingLine.FailedPlan)) || (stands && way.Delay == 0))
            {
                continue;
            }

            Brake(way, ref incumbent, ref maker, frame, situation, ref budget);
        }
    }

    /// <summary>Makes a way of braking and offers it, unless there is no line for it.</summary>
    private readonly void Brake(
        in BrakingWay way, ref Incumbent incumbent, ref CandidateMaker maker, in Frame frame, in Situation situation,
        ref Budget budget)
    {
        var stop = new StopProfile(way.Share * frame.Config.MaxBraking, frame.Config.MaxJerk);
        if (way.Line is BrakingLine.Offset or BrakingLine.Path)
        {
            maker.Brake(ref incumbent.Trial.Candidate, way, stop, refine: true, frame, ref budget);
        }
        else if (way.Line == BrakingLine.Last ? HasTrack(frame) : _failed.Count > 0)
        {
            var track = way.Line == BrakingLine.Last ? incumbent.Last.Candidate.States : FailedPlan;
            CandidateMaker.BrakeAlong(ref incumbent.Trial.Candidate, track, way.Delay, stop, frame, ref budget);
        }
        else
        {
            return;
        }

        OfferIfChecked(ref incumbent, frame, situation, budget.Used + budget.Reserve, ref budget);
    }

    /// <summary>Whether the ego has followed the last trajectory, more or less.</summary>
    private static bool HasTrack(in Frame frame) => frame.IsOnPath && frame.WarmStart.IsPlan;

    private static bool CanAfford(in Incumbent incumbent, in Frame frame, in Budget budget) =>
        budget.Reserve >= CandidateWork(frame.Config, obstacles: 0, incumbent.CheckWork);

    private static void Continue(ref Incumbent incumbent, in Ending ending, in Frame frame, ref Budget budget)
    {
        ref readonly var last = ref incumbent.Last;
        bool wasComfortable = last.IsPlan && last.Verdict.Discomfort == LimitKinds.None;
        CandidateMaker.CarryOver(
            ref incumbent.Trial.Candidate, last.Candidate, last.IsPlan, wasComfortable, ending, frame, ref budget);
    }

    private void CarryOver(
        ref Incumbent incumbent, in Frame frame, in Situation situation, Span<bool> cleared, long ceiling, ref Budget budget)
    {
        ref readonly var last = ref incumbent.Last;
        Continue(ref incumbent, default, frame, ref budget);
        incumbent.Judge(frame, situation, ceiling, ref budget);
        ref readonly var verdict = ref incumbent.Trial.Verdict;
        if (verdict.IsIncomplete)
        {
            return;
        }

        for (int i = 0; i < incumbent.Approaches.Length; i++)
        {
            cleared[i] = incumbent.Approaches[i].Time > Relaxation.RecoveryTime + frame.Config.Step;
        }

        double timeLeft = last.Candidate.States[^1].Time - frame.Ego.Time - Seconds.Instant;
        double firstHarm = (incumbent.Trial.Standing with { Level = Level.Nominal }).FirstHarm;
        bool keepsPromise = last.IsPlan && !last.Verdict.PressingContact.Touches && firstHarm > timeLeft;
        incumbent.PromisedTime = keepsPromise ? timeLeft : -1;
        _endsTooLate = last.IsPlan && Min(firstHarm, verdict.NearMiss.Time) > timeLeft / 2;
        OfferIfSlowing(ref incumbent);
    }

    private static void BrakeAlongLast(
        ref Incumbent incumbent, ref CandidateMaker maker, StopProfile stop, in Frame frame, ref Budget budget)
    {
        if (HasTrack(frame))
        {
            CandidateMaker.BrakeAlong(ref incumbent.Trial.Candidate, incumbent.Last.Candidate.States, 0, stop, frame, ref budget);
        }
        else
        {
            maker.Brake(ref incumbent.Trial.Candidate, new BrakingWay(BrakingLine.Last, 1), stop, refine: false, frame, ref budget);
        }
    }

    private static void OfferIfChecked(
        ref Incumbent incumbent, in Frame frame, in Situation situation, long ceiling, ref Budget budget)
    {
        incumbent.Judge(frame, situation, ceiling, ref budget);
        if (!incumbent.Trial.Verdict.IsIncomplete)
        {
            OfferIfSlowing(ref incumbent);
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
