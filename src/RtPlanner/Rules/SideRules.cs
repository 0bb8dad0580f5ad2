namespace RtPlanner;

/// <summary>The caller's side rules. Each is written as the intervals in which each side of an outline is allowed.</summary>
internal static class SideRules
{
    public const string Name = "a side rule";

    /// <summary>The check looks at the two this often. Seconds.</summary>
    private const double Spacing = 0.3;

    public static void Constrain(in RuleWriter writer, ReadOnlySpan<SideRule> rules)
    {
        foreach (var rule in writer.Level.IsCautious ? rules : default)
        {
            Apply(ref writer.Problem, writer.Obstacles.Length, rule);
        }
    }

    public static void Check(ref Evidence evidence, ref Findings findings)
    {
        foreach (var rule in evidence.Given.SideRules)
        {
            var obstacles = evidence.Scan();
            for (int i = 0; i < obstacles.Length; i++)
            {
                if (obstacles[i].Id == rule.ObstacleId && Breaks(ref evidence, i, rule))
                {
                    findings.Add(RuleKinds.SideRule, Level.NoFollowers, Excuse.Level, i);
                }
            }
        }
    }

    /// <summary>Whether the caller has told the ego to go by an obstacle.</summary>
    public static bool IsToBePassed(int id, ReadOnlySpan<SideRule> rules) =>
        rules.Contains(new SideRule(id, Side.Left, SideRuleKind.Require))
            || rules.Contains(new SideRule(id, Side.Right, SideRuleKind.Require));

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

    /// <summary>The ego is on a side only if it is on no other: level with the obstacle, or in line with it.</summary>
    private static bool Breaks(ref Evidence evidence, int obstacle, in SideRule rule)
    {
        var (cursor, expected) = (0, evidence.Path.EgoDistance);
        var (startsAhead, staysBehind) = (default(bool?), false);
        int stride = Max((int)(Spacing / evidence.Body.Spacing), 1);
        for (int k = evidence.Last % stride; k <= evidence.Last && !evidence.IsCutShort; k += stride)
        {
            var box = ExtentAt(ref evidence, obstacle, k * evidence.Body.Spacing, expected, ref cursor);
            if (box.IsEmpty)
            {
                continue;
            }

            var own = evidence.PlaceAt(k);
            (expected, box) = (box.Rear, box.Grown(evidence.Config.Length / 2, evidence.Config.Body.HalfWidth));
            bool isLevel = own.Distance > box.Rear && own.Distance < box.Front;
            bool isAhead = own.Distance > (box.Rear + box.Front) / 2;
            Side? side = isLevel ? (own.Offset > box.Middle ? Side.Left : Side.Right)
                : box.Covers(own.Offset) ? (isAhead ? Side.Front : Side.Behind) : null;
            startsAhead ??= isAhead;
            staysBehind = side == Side.Behind && startsAhead == false;
            bool isBroken = rule.Kind == SideRuleKind.Forbid ? side == rule.Side
                : rule.Side is Side.Left or Side.Right ? isLevel && side != rule.Side
                : box.Covers(0) && (isLevel || isAhead != (rule.Side == Side.Front));
            if (isBroken)
            {
                return true;
            }
        }

        return staysBehind && rule is { Kind: SideRuleKind.Require, Side: Side.Left or Side.Right };
    }

    /// <summary>What an obstacle spans at a time, in distances along the path and offsets.</summary>
    private static Box ExtentAt(ref Evidence evidence, int obstacle, double time, double expected, ref int cursor)
    {
        var extent = Box.Empty;
        if (evidence.Sees(obstacle, time, ref cursor, out var other))
        {
            var box = other.Box;
            return ExtentOf(ref evidence, [box.Corner(1, 1), box.Corner(-1, 1), box.Corner(-1, -1), box.Corner(1, -1)], expected);
        }

        foreach (ref readonly var occupancy in evidence.OccupanciesOf(obstacle))
        {
            if (occupancy.From <= evidence.Body.Start + time && occupancy.Until >= evidence.Body.Start + time)
            {
                extent = extent.Union(ExtentOf(ref evidence, evidence.Given.Predictions.VerticesOf(occupancy), expected));
            }
        }

        return extent;
    }

    private static Box ExtentOf(ref Evidence evidence, scoped ReadOnlySpan<WorldPoint> polygon, double expected)
    {
        var extent = Box.Empty;
        for (int v = 0; v < polygon.Length && !evidence.IsCutShort; v++)
        {
            var place = evidence.PlaceOf(polygon[v], expected, out _);
            (extent, expected) =
                (extent.Union(new Box(place.Distance, place.Distance, place.Offset, place.Offset)), place.Distance);
        }

        return extent;
    }
}
