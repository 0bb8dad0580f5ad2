namespace RtPlanner;

/// <summary>A cycle's decision in words. Times in it count from the cycle.</summary>
internal static class Explanation
{
    public static int Write(
        Span<byte> buffer, in PlanResult result, in Incumbent incumbent, ReadOnlySpan<int> conflict, in Situation situation)
    {
        ref readonly var best = ref incumbent.Best;
        var text = new Text(buffer);
        if (result.Level != Level.Nominal)
        {
            text.Append(GivenUp(result.Level));
            text.Append(Because(result.Cause));
            AppendConflict(ref text, conflict, result.ConflictLimits);
            text.Append("; ");
        }

        if (best.Candidate.Origin == Origin.Search)
        {
            text.Append(best.Candidate.Words);
        }
        else
        {
            text.Append(result.CarriedOver ? "keeping to the last plan" : "braking");
        }

        AppendRules(ref text, incumbent, situation);
        AppendFindings(ref text, best.Verdict, situation);
        if (result.GateObstacle >= 0 && !result.CarriedOver)
        {
            AppendSeconds(ref text, "; margin ", result.Margin);
            text.Append(" at the gate beside ");
            text.Append(result.GateObstacle);
            AppendSeconds(ref text, " in ", result.GateTime - situation.Ego.Time);
        }

        AppendBlockage(ref text, result);
        text.Append(result.Goal == GoalStatus.OutOfReach ? "; the goal is out of reach" : "");
        text.Append(result.Goal == GoalStatus.Missed ? "; the goal is missed" : "");
        return text.Length;
    }

    /// <summary>Names the rule for which another plan was turned down, and the one that sets the level.</summary>
    private static void AppendRules(ref Text text, in Incumbent incumbent, in Situation situation)
    {
        var findings = incumbent.Best.Findings;
        long upheld = (long)(incumbent.Upheld & ~findings.Needless);
        if (upheld != 0)
        {
            text.Append(", for the sake of ");
            text.Append(Rulebook.NameOf((RuleKinds)(upheld & -upheld)));
        }

        if (findings.Worst(~RuleKinds.TimeMargin) is (not RuleKinds.None and var rule, _, int obstacle))
        {
            text.Append("; it gives up ");
            text.Append(Rulebook.NameOf(rule));
            if (obstacle >= 0)
            {
                text.Append(" for ");
                text.Append(situation.Obstacles[obstacle].Id);
            }
        }
    }

    private static void AppendFindings(ref Text text, in Verdict verdict, in Situation situation)
    {
        var closest = verdict.Threat.IsTooClose ? verdict.Threat : verdict.NearMiss;
        if (closest.IsTooClose)
        {
            text.Append(closest.Touches ? "; contact with " : "; too little clearance from ");
            text.Append(closest.Duty == Duty.Unlikely ? "an unlikely future of " : "");
            text.Append(situation.Obstacles[closest.Obstacle].Id);
            AppendSeconds(ref text, " is predicted in ", closest.Time);
        }

        if (verdict.StopLine.Conduct != LineConduct.Kept)
        {
            text.Append(
                verdict.StopLine.Conduct == LineConduct.Run ? "; it runs stop line " : "; it stops a little over stop line ");
            text.Append(situation.StopLines[verdict.StopLine.Line].Id);
        }

        text.Append(verdict.Departure.Leaves ? "; the body leaves the road" : "");
        text.Append(verdict.IsIncomplete ? "; the work limit cut its check short" : "");
    }

    private static void AppendBlockage(ref Text text, in PlanResult result)
    {
        text.Append(result.Blocked switch
        {
            Blockage.Obstacle => "; blocked by obstacle ",
            Blockage.StopLine => "; blocked by stop line ",
            Blockage.Corner => "; blocked by a corner or a narrow place that the vehicle cannot take",
            Blockage.RoadEnd => "; blocked by the end of the road",
            _ => "",
        });
        if (result.Blocked is Blockage.Obstacle or Blockage.StopLine)
        {
            text.Append(result.Blocker);
        }
    }

    private static string GivenUp(Level level) => level switch
    {
        Level.NoMargin => "without the time margin, as ",
        Level.NoComfort => "beyond comfort, as ",
        Level.NoFollowers => "without clearing followers, side rules or uncertainty, as ",
        _ => "emergency, as ",
    };

    private static string Because(Cause cause) => cause switch
    {
        Cause.Infeasible => "nothing else is possible",
        Cause.Budget => "the budget ran out",
        Cause.PoolFull => "a pool was full",
        Cause.Check => "the better plan failed the validator",
        Cause.Goal => "the goal needs it",
        _ => "the vehicle is off its path",
    };

    private static void AppendConflict(ref Text text, ReadOnlySpan<int> ids, LimitKinds limits)
    {
        string separator = " given ";
        foreach (int id in ids)
        {
            text.Append(separator);
            text.Append("obstacle ");
            text.Append(id);
            separator = ", ";
        }

        for (int rest = (int)limits; rest != 0; rest &= rest - 1)
        {
            text.Append(separator);
            text.Append(NameOf((LimitKinds)(rest & -rest)));
            separator = ", ";
        }
    }

    private static string NameOf(LimitKinds limit) => limit switch
    {
        LimitKinds.Road => "the road",
        LimitKinds.Speed => "the limit on speed",
        LimitKinds.Acceleration => "the limit on acceleration",
        LimitKinds.LateralAcceleration => "the limit on sideways acceleration",
        LimitKinds.Steering => "the limit on steering",
        LimitKinds.Jerk => "the limit on jerk",
        LimitKinds.Margin => "the time margin",
        _ => "the limits on the controls",
    };

    private static void AppendSeconds(ref Text text, string before, double seconds)
    {
        text.Append(before);
        text.Append(Math.Round(10 * seconds) / 10);
        text.Append(" s");
    }
}
