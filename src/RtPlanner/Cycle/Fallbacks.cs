namespace RtPlanner;

/// <summary>The answers that need no search: the last trajectory carried over, and the ways to brake.</summary>
internal struct Fallbacks(ref Arena arena, in PlannerConfig config)
{
    /// <summary>To make a trajectory and check all but its predictions takes no more than this for each state. Units.</summary>
    private const long WorkPerState = 35 + Validator.LeastRoadWork;

    private readonly Block<VehicleState> _failedPlan = arena.Take<VehicleState>(config.TrajectoryCapacity);
    private (int Count, double Harm) _failed;

    /// <summary>Whether the last plan is still good in its first half, so that stopping sooner may mend it.</summary>
    private bool _endsTooLate;

    /// <summary>What one more candidate needs at the least. Units.</summary>
    public static long LeastWork(in PlannerConfig config) => WorkPerState * config.TrajectoryCapacity;

    /// <summary>
    /// Gives the cycle its first answer. This is never cut short by the deadline. If the work limit leaves no trajectory checked
    /// against every prediction, the answer is the hardest braking.
    /// </summary>
    /// <param name="incumbent">Gets it.</param>
    /// <param name="maker">Makes the trajectories.</param>
    /// <param name="frame">The cycle's.</param>
    /// <param name="situation">The cycle's.</param>
    /// <param name="cleared">Gets, by obstacle, whether the next part of the carried-over trajectory keeps its clearance.</param>
    /// <param name="budget">Pays for it.</param>
    public void Seed(ref Incumbent incumbent, ref CandidateMaker maker, in Frame frame, in Situation situation, Span<bool> cleared,
        ref Budget budget)
    {
        (_failed, _endsTooLate) = (default, false);
        cleared.Clear();
        long ceiling = budget.Ceiling - LeastWork(frame.Config);
        bool HasRoom(in Budget now, in Frame frame) => ceiling - now.Used > LeastWork(frame.Config);

        bool carries = HasTrack(frame) && HasRoom(budget, frame);
        if (carries && incumbent.Last.IsPlan)
        {
            CarryOver(ref incumbent, frame, situation, cleared, ceiling, ref budget);
        }

        if (!incumbent.Best.IsFaultless && (situation.Obstacles.IsEmpty || HasRoom(budget, frame)))
        {
            BrakeAlongLast(ref incumbent, ref maker, StopProfile.Comfortable(frame.Config), frame, ref budget);
            OfferIfChecked(ref incumbent, frame, situation, ceiling, ref budget);
        }

        if (!incumbent.Best.IsFaultless && carries && !incumbent.Last.IsPlan && HasRoom(budget, frame))
        {
            CarryOver(ref incumbent, frame, situation, cleared, ceiling, ref budget);
        }

        if (!incumbent.Best.IsFaultless)
        {
            BrakeAlongLast(ref incumbent, ref maker, StopProfile.Hardest(frame.Config), frame, ref budget);
            incumbent.Judge(frame, situation, budget.Ceiling, ref budget);
            incumbent.Offer();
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
    /// brake, until one comes close to
    /// nothing or the budget ends.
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

        for (int i = 0; i < Braking.Ways && frame.IsOnPath && CanAfford(incumbent, frame, budget); i++)
        {
            bool isClear = incumbent.Best.Verdict.Level < Level.NoFollowers;
            if (incumbent.Best.IsPlan || (isClear && !incumbent.Best.Verdict.FollowerContact.Touches))
            {
                return;
            }

            // It does not leave its lane for what a follower is predicted to do.
            var way = Braking.Way(i);
            if (isClear && (way.Swerve != 0 || way.Line == BrakingLine.FailedPlan))
            {
                continue;
            }

            var stop = new StopProfile(way.Share * frame.Config.MaxBraking, frame.Config.MaxJerk);
            if (way.Line is BrakingLine.Offset or BrakingLine.Path)
            {
                maker.Brake(ref incumbent.Trial.Candidate, way, stop, refine: true, frame, ref budget);
            }
            else if (way.Line == BrakingLine.Last ? HasTrack(frame) : _failed.Count > 0)
            {
                var track = way.Line == BrakingLine.Last ? incumbent.Last.Candidate.States : _failedPlan.First(_failed.Count);
                CandidateMaker.BrakeAlong(ref incumbent.Trial.Candidate, track, way.Delay, stop, frame, ref budget);
            }
            else
            {
                continue;
            }

            OfferIfChecked(ref incumbent, frame, situation, budget.Used + budget.Reserve, ref budget);
        }
    }

    /// <summary>Whether the ego has followed the last trajectory, more or less.</summary>
    private static bool HasTrack(in Frame frame) => frame.IsOnPath && frame.WarmStart.IsPlan;

    private static bool CanAfford(in Incumbent incumbent, in Frame frame, in Budget budget) =>
        budget.Reserve >= (2 * LeastWork(frame.Config)) + incumbent.CheckWork;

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
            cleared[i] = incumbent.Approaches[i].Time > Tuning.Relaxations.RecoveryTime + frame.Config.Step;
        }

        double timeLeft = last.Candidate.States[^1].Time - frame.Ego.Time - Seconds.Instant;
        double firstHarm = (incumbent.Trial.Standing with { Level = Level.Nominal }).FirstHarm;
        bool keepsPromise = last.IsPlan && !last.Verdict.PressingContact.Touches && firstHarm > timeLeft;
        incumbent.PromisedTime = keepsPromise ? timeLeft : -1;
        _endsTooLate = last.IsPlan && Math.Min(firstHarm, verdict.NearMiss.Time) > timeLeft / 2;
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
