namespace RtPlanner;

/// <summary>A candidate with the validator's verdict and all that follows from it.</summary>
internal struct Judged(ref Arena arena, in PlannerConfig config)
{
    public Candidate Candidate = new(ref arena, config);
    public Verdict Verdict;
    public Level Level;
    public GoalStatus Goal;

    /// <summary>Whether it does not keep the safe distance. A plan of this cycle's search keeps it as well as any can.</summary>
    public bool Tailgates;

    /// <summary>Whether it is the last plan, and would now pass a pedestrian or a cyclist too closely for its speed.</summary>
    public bool Crowds;

    public readonly bool IsPlan => !Candidate.IsEmpty && Level != Level.Braking;

    /// <summary>The level of the problem that it comes from, in this cycle or an earlier one.</summary>
    public readonly Level SearchedLevel => Candidate.Origin == Origin.Braking ? Level.Braking : Candidate.Rules.Level;

    /// <summary>Whether no way of braking could do less harm.</summary>
    public readonly bool IsFaultless =>
        !Candidate.IsEmpty && Verdict.Level < Level.NoFollowers && Verdict.StopLine.Conduct == LineConduct.Kept && !Tailgates;

    /// <summary>Whether it drives into nothing and keeps the stop lines, though something may run into it.</summary>
    public readonly bool IsBlameless =>
        !Candidate.IsEmpty && Verdict is { IsIncomplete: false, DrivesIntoHarm: false, StopLine.Conduct: LineConduct.Kept };

    /// <summary>Whether it is no plan, but comes to rest clear of everything.</summary>
    public readonly bool IsSafeStop => !IsPlan && IsFaultless && Candidate.States[^1].Speed == 0;

    public readonly Standing Standing => new(Verdict, Level, Goal == GoalStatus.Missed, Candidate.Origin == Origin.CarriedOver)
    {
        Tailgates = Tailgates,
        Crowds = Crowds,
    };
}

/// <summary>
/// The best trajectory of a cycle so far. Nothing becomes that without the validator's verdict, and nothing worse does.
/// </summary>
internal struct Incumbent(ref Arena arena, in PlannerConfig config)
{
    /// <summary>The answer, if the cycle ended now.</summary>
    public Judged Best = new(ref arena, config);

    /// <summary>Where the next candidate is made.</summary>
    public Judged Trial = new(ref arena, config);

    /// <summary>The answer of the last cycle.</summary>
    public Judged Last = new(ref arena, config);

    private readonly Block<SideRule> _lastSideRules = arena.Take<SideRule>(config.MaxRules);
    private Validator _validator = new(ref arena, config);
    private int _lastSideRuleCount;
    private bool _keptSideRules;

    /// <summary>For how long the last plan is still known to touch nothing, or −1. Seconds.</summary>
    public double PromisedTime { get; set; }

    /// <summary>What the dearest check of this cycle took. Units.</summary>
    public long CheckWork { get; private set; }

    /// <summary>By obstacle, how near the trial comes to it.</summary>
    public readonly ReadOnlySpan<Approach> Approaches => _validator.Approaches;

    /// <summary>Starts a cycle with no answer.</summary>
    public void Begin(in Situation situation, in Conditions conditions, in Polyline path, ref Budget budget)
    {
        (Last, Best, PromisedTime, CheckWork) = (Best, Last, -1, 0);
        Best.Candidate.Begin(0, Origin.Braking);
        _keptSideRules = Last.Level < Level.NoFollowers;
        foreach (var rule in situation.SideRules)
        {
            _keptSideRules &= _lastSideRules.First(_lastSideRuleCount).Contains(rule);
        }

        situation.SideRules.CopyTo(_lastSideRules.Span);
        _lastSideRuleCount = situation.SideRules.Length;
        budget.Enter(Stage.Validation);
        _validator.Prepare(situation, conditions, path, ref budget);
    }

    /// <summary>Validates and labels the trial, with no more work than takes the budget to <paramref name="ceiling"/>.</summary>
    public void Judge(in Frame frame, in Situation situation, long ceiling, ref Budget budget)
    {
        budget.Enter(Stage.Validation);
        long before = budget.Used;
        long goalWork = situation.Goal.Parts == GoalParts.None ? 0 : GoalWindow.StateWork * Trial.Candidate.States.Length;
        Trial.Verdict = _validator.Check(
            Trial.Candidate.States, situation, ceiling - Max(goalWork - (Validator.LastWork / 3), 0), ref budget);
        Trial.Level = (Level)Max((int)Trial.Verdict.Level, (int)LevelOfOrigin(Trial, situation));
        Trial.Goal = frame.IsOnPath || situation.Goal.Parts == GoalParts.None
            ? frame.Goal.Judge(
                Trial.Candidate.States, frame.Road, frame.Config.Body, Trial.Candidate.Rules.IsComfortable, ref budget)
            : GoalStatus.OutOfReach;
        Trial.Tailgates = Trial.Candidate.Origin != Origin.Search && !frame.SafeDistance.IsKeptBy(Trial.Candidate.States, frame);
        Trial.Crowds = Crowds(Trial, frame);
        CheckWork = Max(CheckWork, budget.Used - before);
    }

    /// <summary>
    /// The first answer is made before the rules of the road are applied, and is held against them once they are.
    /// </summary>
    public void JudgeByRules(in Frame frame) =>
        (Best.Tailgates, Best.Crowds) = (!frame.SafeDistance.IsKeptBy(Best.Candidate.States, frame), Crowds(Best, frame));

    /// <summary>Makes the trial, which has been judged, the best if it ranks higher. Returns whether it did.</summary>
    /// <param name="winsTies">Whether the search has found it to be cheaper than the best.</param>
    public bool Offer(bool winsTies = false)
    {
        bool isBetter = Best.Candidate.IsEmpty || (winsTies
            ? !Ranking.Prefers(Best.Standing, Trial.Standing, PromisedTime)
            : Ranking.Prefers(Trial.Standing, Best.Standing, PromisedTime));
        if (isBetter)
        {
            (Best, Trial) = (Trial, Best);
        }

        return isBetter;
    }

    private static bool Crowds(in Judged judged, in Frame frame)
    {
        if (judged.Candidate.Origin != Origin.CarriedOver)
        {
            return false;
        }

        foreach (ref readonly var user in frame.Users.All)
        {
            if (user.IsCrowded)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The best level that a trajectory can have for where it comes from. The time margin and the side rules are properties of a
    /// maneuver, which only the search can vouch for.
    /// </summary>
    private readonly Level LevelOfOrigin(in Judged judged, in Situation situation)
    {
        var (origin, rules) = (judged.Candidate.Origin, judged.Candidate.Rules);
        if (origin == Origin.Braking)
        {
            return Level.Braking;
        }

        if (origin == Origin.Search && rules.IsCautious)
        {
            return rules.KeepsMargin ? Level.Nominal : Level.NoMargin;
        }

        bool keepsSideRules = situation.SideRules.IsEmpty || (origin == Origin.CarriedOver && _keptSideRules);
        return keepsSideRules && !judged.Verdict.EntersUncertainty ? Level.NoMargin : Level.NoFollowers;
    }
}
