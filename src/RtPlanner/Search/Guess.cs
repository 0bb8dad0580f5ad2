using System.Numerics;

namespace RtPlanner;

/// <summary>Narrows a corridor to a likely maneuver, in which a first plan is quickly found.</summary>
internal static class Guess
{
    /// <summary>A side that is no more than this behind the best one counts as the trajectory's too. Metres.</summary>
    private const double Slack = 0.05;

    /// <summary>Keeps only a maneuver's own sides of the rectangles.</summary>
    public static void Pin(in Corridor corridor, in Maneuver maneuver, ref Budget budget)
    {
        for (int o = 0; o < corridor.Rectangles; o++)
        {
            for (ulong rest = corridor.Undecided(o); rest != 0; rest &= rest - 1)
            {
                int p = BitOperations.TrailingZeroCount(rest);
                corridor.Choose(Outlines.NumberOf(o, maneuver.SideOf(o, p)), p);
            }
        }

        budget.Spend(corridor.Rectangles * corridor.Model.Steps);
    }

    /// <summary>
    /// Keeps only the sides that the ego could stay on for the whole horizon, where there are any. This rules out overtaking, and
    /// so leaves few gates.
    /// </summary>
    public static void KeepSides(in Corridor corridor)
    {
        foreach (var (_, present, first, count) in corridor.Outlines.All[..corridor.Rectangles])
        {
            bool any = false;
            for (int side = first; side < first + count; side++)
            {
                any |= corridor.Allowed(side) == present;
            }

            for (int side = first; any && side < first + count; side++)
            {
                corridor.Forbid(side, corridor.Allowed(side) == present ? 0 : present);
            }
        }
    }

    /// <summary>
    /// Keeps the sides that a trajectory is on or nearest to, each an interval longer, so that a change can move. The trajectory,
    /// such as the last cycle's plan, need not be feasible.
    /// </summary>
    public static void Follow(in Corridor corridor, ReadOnlySpan<FrenetPoint> points, ref Budget budget)
    {
        Span<double> least = stackalloc double[ControlGrid.MaxSteps];
        for (int o = 0; o < corridor.Outlines.Count && budget.Spend(1); o++)
        {
            if (corridor.Open(o) == 0)
            {
                continue;
            }

            var (_, _, first, count) = corridor.Outlines[o];
            least.Fill(double.PositiveInfinity);
            for (int side = first; side < first + count; side++)
            {
                for (ulong rest = corridor.Allowed(side); rest != 0; rest &= rest - 1)
                {
                    int p = BitOperations.TrailingZeroCount(rest);
                    least[p] = Math.Min(least[p], Shortfall(corridor.Outlines, side, p, points));
                }

                budget.Spend(2 * BitOperations.PopCount(corridor.Allowed(side)));
            }

            for (int side = first; side < first + count; side++)
            {
                ulong kept = 0;
                for (ulong rest = corridor.Allowed(side); rest != 0; rest &= rest - 1)
                {
                    int p = BitOperations.TrailingZeroCount(rest);
                    kept |= Shortfall(corridor.Outlines, side, p, points) > least[p] + Slack ? 0 : 1UL << p;
                }

                corridor.Forbid(side, ~(kept | (kept << 1) | (kept >> 1)));
            }
        }
    }

    private static double Shortfall(in Outlines outlines, int side, int p, ReadOnlySpan<FrenetPoint> points)
    {
        var grid = outlines.Grid;
        double shortfall = 0;
        for (int inner = 0; inner <= grid.Degree; inner++)
        {
            var (s, r) = points[(p * grid.Degree) + inner];
            shortfall = double.MaxNative(shortfall, -outlines.Plane(side, grid.Slot(p, inner)).Depth(s, r));
        }

        return shortfall;
    }
}
