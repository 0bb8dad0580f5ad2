namespace RtPlanner;

/// <summary>Turns a <see cref="SideRule"/> into the intervals in which each side of an outline is allowed.</summary>
internal static class SideRules
{
    /// <summary>The rule applies among the first outlines, which are the obstacles. A stop line may have the same id.</summary>
    public static void Apply(ref PlanningProblem problem, int obstacleOutlines, in SideRule rule)
    {
        ref var outlines = ref problem.Outlines;
        for (int o = 0; o < obstacleOutlines; o++)
        {
            if (outlines[o].Id != rule.ObstacleId)
            {
                continue;
            }

            if (rule.Kind == SideRuleKind.Forbid)
            {
                outlines.SideOf(o, rule.Side).Allowed = 0;
            }
            else if (rule.Side is Side.Left or Side.Right)
            {
                // To end on the other side along the road than it starts on, the ego must go by on the one flank left to it.
                int first = (int)ulong.TrailingZeroCount(outlines[o].Present), last = (int)ulong.Log2(outlines[o].Present);
                bool startsAhead = outlines.Offsets(Outlines.NumberOf(o, Side.Front))[first] < outlines.Offsets(
                    Outlines.NumberOf(o, Side.Behind))[first];
                outlines.SideOf(o, rule.Side == Side.Left ? Side.Right : Side.Left).Allowed = 0;
                outlines.SideOf(o, startsAhead ? Side.Front : Side.Behind).Allowed &= ~(1UL << last);
            }
            else
            {
                ulong inLane = InLane(outlines, o);
                for (var side = Side.Front; side <= Side.Right; side++)
                {
                    outlines.SideOf(o, side).Allowed &= side == rule.Side
                        ? ulong.MaxValue
                        : ~(inLane != 0 ? inLane : ulong.MaxValue);
                }
            }
        }
    }

    /// <summary>The intervals in which an outline covers the path itself.</summary>
    public static ulong InLane(in Outlines outlines, int outline)
    {
        ReadOnlySpan<double> left = outlines.Offsets(Outlines.NumberOf(outline, Side.Left)),
            right = outlines.Offsets(Outlines.NumberOf(outline, Side.Right));
        ulong mask = 0;
        for (int p = 0; p < outlines.Grid.Steps; p++)
        {
            mask |= Max(left[p], left[p + 1]) > 0 && Max(right[p], right[p + 1]) > 0 ? 1UL << p : 0;
        }

        return mask & outlines[outline].Present;
    }
}
