namespace RtPlanner;

/// <summary>A candidate with the validator's verdict, the findings of the rules, and all that follows from those.</summary>
internal struct Judged(ref Arena arena, in PlannerConfig config)
{
    public Candidate Candidate = new(ref arena, config);
    public Verdict Verdict;
    public Findings Findings;
    public GoalStatus Goal;

    /// <summary>The level that it is reported at.</summary>
    public readonly Level Level => LevelBy(Findings.GivenUp);

    /// <summary>The same without the rules that it is too late to keep, which no other plan would keep either.</summary>
    public readonly Level AvoidableLevel => LevelBy(Findings.Avoidable);

    public readonly bool IsPlan => !Candidate.IsEmpty && Level != Level.Braking;

    /// <summary>The level of the problem that it comes from, in this cycle or an earlier one.</summary>
    public readonly Level SearchedLevel => Candidate.Origin == Origin.Braking ? Level.Braking : Candidate.Rules.Level;

    /// <summary>Whether it needlessly breaks a rule that is worth braking for.</summary>
    public readonly bool ShouldBrake => (Findings.Needless & Ranking.AllWorthBraking) != 0;

    /// <summary>Whether no way of braking could rank higher.</summary>
    public readonly bool IsFaultless =>
        !Candidate.IsEmpty && Verdict is { IsSound: true, IsPressed: false, StopLine.Conduct: LineConduct.Kept } && !ShouldBrake;

    /// <summary>Whether it drives into nothing and keeps the stop lines, though something may run into it.</summary>
    public readonly bool IsBlameless =>
        !Candidate.IsEmpty && Verdict is { IsIncomplete: false, DrivesIntoHarm: false, StopLine.Conduct: LineConduct.Kept };

    /// <summary>Whether it touches what it must clear or leaves the road, or is no plan and is hit by a follower.</summary>
    public readonly bool DoesHarm => Verdict.IsHarmful || (!IsPlan && Verdict.FollowerContact.Touches);

    /// <summary>Whether it is no plan, but comes to rest clear of everything.</summary>
    public readonly bool IsSafeStop => !IsPlan && IsFaultless && Candidate.States[^1].Speed == 0;

    public readonly Standing Standing =>
        new(Verdict, Level) { Needless = Findings.Needless, MissesGoal = Goal == GoalStatus.Missed };

    /// <summary>
    /// Only what is sound, and follows a maneuver, is a plan. Its level is that of the worst rule that it breaks.
    /// </summary>
    public readonly Level LevelBy(RuleKinds rules) =>
        Verdict.IsSound && Candidate.Origin != Origin.Braking ? Findings.Worst(rules).Level : Level.Braking;
}

/// <summary>The best trajectory of a cycle so far. Nothing becomes that without being checked, and nothing worse does.</summary>
internal struct Incumbent(ref Arena arena, in PlannerConfig config)
{
    /// <summary>The answer, if the cycle ended now.</summary>
    public Judged Best = new(ref arena, config);

    /// <summary>Where the next candidate is made.</summary>
    public Judged Trial = new(ref arena, config);

    /// <summary>The answer of the last cycle.</summary>
    public Judged Last = new(ref arena, config);

    private Validator _validator = new(ref arena, config);
    private bool _hasStopLines;

    /// <summary>For how long the last plan is still known to touch nothing, or −1. Seconds.</summary>
    public double PromisedTime { get; set; }

    /// <summary>What the dearest check of this cycle took. Units.</summary>
    public long CheckWork { get; private set; }

    /// <summary>The rules that plans of this cycle have broken without excuse.</summary>
    public RuleKinds Upheld { get; private set; }

    /// <summary>By obstacle, how near the trial comes to it.</summary>
    public readonly ReadOnlySpan<Approach> Approaches => _validator.Approaches;

    /// <summary>Starts a cycle with no answer.</summary>
    public void Begin(in Situation situation, in Conditions conditions, in Polyline path, in History history, ref Budget budget)
    {
        (Last, Best, PromisedTime, CheckWork) = (Best, Last, -1, 0);
        (Upheld, _hasStopLines) = (RuleKinds.None, !situation.StopLines.IsEmpty);
        Best.Candidate.Begin(0, Origin.Braking);
        budget.Enter(Stage.Validation);
        bool wasHasty = Last.Verdict.Discomfort != LimitKinds.None;
        _validator.Prepare(situation, conditions, path, history with { WasHasty = wasHasty }, ref budget);
    }

    /// <summary>Checks the trial, with no more work than takes the budget to <paramref name="ceiling"/>.</summary>
    public void Judge(in Frame frame, in Situation situation, in Rulebook rules, long ceiling, ref Budget budget)
    {
        budget.Enter(Stage.Validation);
        long before = budget.Used;
        var states = Trial.Candidate.States;
        long goalWork = situation.Goal.Parts == GoalParts.None ? 0 : GoalWindow.StateWork * states.Length;
        ceiling -= Max(goalWork - (Validator.LastWork / 3), 0);
        var sweep = _validator.Sweep(states);
        Trial.Verdict = _validator.Check(sweep, situation, ceiling, ref budget);

        long mostWork = Max(ceiling - (Validator.LastWork * 2 / 3) - budget.Used, Validator.LastWork / 6);
        var evidence = _validator.EvidenceOf(sweep, situation, in Trial.Verdict, mostWork);
        Trial.Findings = rules.Check(ref evidence, Trial.Candidate);
        budget.Spend(evidence.Work);
        Trial.Verdict.IsIncomplete |= evidence.IsCutShort;
        Upheld |= Trial.Candidate.Origin != Origin.Braking ? Trial.Findings.Needless : 0;

        Trial.Goal = frame.IsOnPath || situation.Goal.Parts == GoalParts.None
            ? frame.Goal.Judge(states, frame.Road, frame.Config.Body, Trial.Candidate.Rules.IsComfortable, ref budget)
            : GoalStatus.OutOfReach;
        CheckWork = Max(CheckWork, budget.Used - before);
    }

    /// <summary>Makes the trial, which has been judged, the best if it ranks higher. Returns whether it did.</summary>
    public bool Offer(bool winsTies = false)
    {
        bool isBetter = Best.Candidate.IsEmpty
            || Ranking.Compare(Trial.Standing, Best.Standing, new Stakes(PromisedTime, _hasStopLines)) < (winsTies ? 1 : 0);
        if (isBetter)
        {
            (Best, Trial) = (Trial, Best);
        }

        return isBetter;
    }
}
