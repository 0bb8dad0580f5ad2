namespace RtPlanner;

/// <summary>What a cycle can say of its decision, with the work that is left once the trajectory is settled.</summary>
internal struct Reasons(ref Arena arena, int steps)
{
    private const int MaxConflict = 8, MaxText = 1024;

    /// <summary>
    /// Most conflicts are least after this much; a larger one is still a conflict. A busy cycle spends less. Units.
    /// </summary>
    private const long MaxConflictWork = 16_000;

    /// <summary>No more rules than this are tried for alternatives, nearest in time first.</summary>
    private const int MaxRulesTried = 12;

    private readonly Block<int> _conflict = arena.Take<int>(MaxConflict);
    private readonly Block<Alternative> _alternatives = arena.Take<Alternative>(SituationCheck.MaxAlternatives + 1);
    private readonly Block<FrenetPoint> _paths = arena.Take<FrenetPoint>((SituationCheck.MaxAlternatives + 1) * (steps + 1));
    private readonly Block<byte> _text = arena.Take<byte>(MaxText);
    private int _conflictCount, _lastConflictCount, _alternativeCount, _textLength;

    public LimitKinds ConflictLimits { get; private set; }

    public readonly ReadOnlySpan<int> Conflict => _conflict.First(_conflictCount);

    public readonly ReadOnlySpan<Alternative> Alternatives => _alternatives.First(_alternativeCount);

    public readonly ReadOnlySpan<byte> Text => _text.First(_textLength);

    /// <summary>An alternative at the samples, in stations and offsets.</summary>
    public readonly Span<FrenetPoint> PathOf(int alternative) => _paths.Slice(alternative * (steps + 1), steps + 1);

    /// <summary>
    /// Finds the conflict of a row that was proved to have no plan, unless that is −1, and the alternatives to a new plan.
    /// </summary>
    public void Find(ref Attempt attempt, in Context context, int infeasibleRow, ref Budget budget)
    {
        ref readonly var best = ref context.Incumbent.Best;
        _lastConflictCount = _conflictCount;
        (_conflictCount, _alternativeCount, ConflictLimits) = (0, 0, LimitKinds.None);
        attempt.Repairs.ForgetFailures();

        // What a busy cycle could spend on it seldom narrows a conflict down, so only an emergency tries then.
        if (infeasibleRow >= 0 && (!best.IsPlan || budget.Used < budget.Limit / 2))
        {
            FindConflict(ref attempt.Search, context, Levels.At(infeasibleRow), attempt.Repairs, ref budget);
        }

        if (best.Candidate.Origin == Origin.Search && context.Situation.Alternatives > 0)
        {
            FindAlternatives(ref attempt.Search, context, best.Candidate, attempt.Repairs, ref budget);
        }
    }

    public void Tell(in PlanResult result, in Incumbent incumbent, in Situation situation) =>
        _textLength = Explanation.Write(_text.Span, result, incumbent, Conflict, situation);

    private void FindConflict(
        ref LevelSearch search, in Context context, in LevelRules level, in Repairs repairs, ref Budget budget)
    {
        if (!budget.Exhausted
            && context.Rules.Write(ref search, context.Frame, context.Situation, level, repairs, hold: false, ref budget))
        {
            long allowed = Clamp((budget.Limit / 2) - budget.Used, MaxConflictWork / 4, MaxConflictWork);
            using var rest = budget.SetAside(Max(budget.Limit - budget.Used - allowed, 0));
            _conflictCount =
                search.Search.FindConflict(search.Problem, _conflict.Span, _lastConflictCount, out var limits, ref budget);
            ConflictLimits = limits;
            if (Conflict.IndexOf(Outlines.NoId) is >= 0 and var road)
            {
                (_conflict[road], ConflictLimits) = (_conflict[--_conflictCount], limits | LimitKinds.Road);
            }
        }
    }

    /// <summary>
    /// Any other maneuver differs from the plan at some obstacle that bears on it: it does not use a flank that the plan
    /// uses, or it goes by one that the plan stays behind. So the best under each such rule holds the next best of all.
    /// </summary>
    private void FindAlternatives(
        ref LevelSearch search, in Context context, in Candidate plan, in Repairs repairs, ref Budget budget)
    {
        ref readonly var frame = ref context.Frame;
        ref readonly var situation = ref context.Situation;
        var level = plan.Rules with { IsAlternative = true };
        Span<SideRule> rules = stackalloc SideRule[MaxRulesTried];
        foreach (var rule in rules[..ListRules(plan.Encounters, frame.Grid.Times, frame.Ego.Time, rules)])
        {
            if (!IsAnObstacle(rule.ObstacleId, situation.Obstacles))
            {
                continue;
            }

            if (budget.Exhausted || !context.Rules.Write(ref search, frame, situation, level, repairs, plan.Holds, ref budget))
            {
                break;
            }

            SideRules.Apply(ref search.Problem, search.ClearedOutlines, rule);
            var result = search.Search.Solve(search.Problem, default, ref budget);
            if (result.HasPlan && Differs(search, plan, frame.Config.OutputStep))
            {
                Insert(new Alternative(rule, result.Cost, result.Margin), search, situation.Alternatives);
            }
        }
    }

    /// <summary>A maneuver names stop lines too, and those have no way round.</summary>
    private static bool IsAnObstacle(int id, ReadOnlySpan<Obstacle> obstacles)
    {
        foreach (ref readonly var obstacle in obstacles)
        {
            if (obstacle.Id == id)
            {
                return true;
            }
        }

        return false;
    }

    private static int ListRules(ReadOnlySpan<Encounter> encounters, ReadOnlySpan<double> times, double now, Span<SideRule> rules)
    {
        int count = 0;
        foreach (double time in times)
        {
            for (int i = 0; i < encounters.Length && count < rules.Length - 1; i++)
            {
                var (id, side, from, _) = encounters[i];
                bool alone = (i == 0 || encounters[i - 1].ObstacleId != id)
                    && (i == encounters.Length - 1 || encounters[i + 1].ObstacleId != id);
                if (Math.Abs(from - now - time) > Seconds.Instant)
                {
                    continue;
                }

                if (side is Side.Left or Side.Right && !rules[..count].Contains(new SideRule(id, side, SideRuleKind.Forbid)))
                {
                    rules[count++] = new SideRule(id, side, SideRuleKind.Forbid);
                }
                else if (alone)
                {
                    rules[count++] = new SideRule(id, Side.Left, SideRuleKind.Require);
                    rules[count++] = new SideRule(id, Side.Right, SideRuleKind.Require);
                }
            }
        }

        return count;
    }

    /// <summary>A rule can be met by naming another side of the same trajectory, which is no alternative.</summary>
    private static bool Differs(in LevelSearch search, in Candidate plan, double step)
    {
        const double along = 2, across = 0.7;
        var motion = plan.Motion;
        for (int k = 0; k < motion.Length; k++)
        {
            var other = search.SampleAt(k * step);
            if (Math.Abs(other.Station - motion[k].Station) > along || Math.Abs(other.Offset - motion[k].Offset) > across)
            {
                return true;
            }
        }

        return false;
    }

    private void Insert(in Alternative alternative, in LevelSearch search, int wanted)
    {
        int at = 0;
        for (int i = 0; i < _alternativeCount; i++)
        {
            if (Math.Abs(_alternatives[i].Cost - alternative.Cost) <= 1e-6 * (1 + alternative.Cost))
            {
                return;
            }

            at += _alternatives[i].Cost < alternative.Cost ? 1 : 0;
        }

        for (int i = _alternativeCount; i > at; i--)
        {
            _alternatives[i] = _alternatives[i - 1];
            PathOf(i - 1).CopyTo(PathOf(i));
        }

        (_alternatives[at], _alternativeCount) = (alternative, Min(_alternativeCount + 1, wanted));
        for (int p = 0; p <= steps; p++)
        {
            var sample = search.SampleAt(search.Problem.Model.Times[p]);
            PathOf(at)[p] = new FrenetPoint(sample.Station, sample.Offset);
        }
    }
}
