using System.Numerics;
using System.Runtime.Intrinsics;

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
    /// <param name="corridor">Is narrowed.</param>
    /// <param name="options">Has the trajectory.</param>
    /// <param name="outputs">Room to lay it out as the model's outputs.</param>
    /// <param name="budget">Pays for it.</param>
    public static void Follow(in Corridor corridor, in SearchOptions options, Span<double> outputs, ref Budget budget)
    {
        LayOut(corridor.Model, options.Guess, outputs);
        for (int o = 0; o < corridor.Outlines.Count && budget.Spend(1); o++)
        {
            if (corridor.Open(o) != 0
                && !(options.GuessLeeway > 0 && IsClear(corridor, o, outputs, options.GuessLeeway, ref budget)))
            {
                KeepNearest(corridor, corridor.Outlines[o], outputs, ref budget);
            }
        }
    }

    private static void LayOut(in MotionModel model, ReadOnlySpan<FrenetPoint> points, Span<double> outputs)
    {
        var grid = model.Grid;
        for (int k = 0; k < grid.Points; k++)
        {
            (outputs[model.Point(Axis.S, k)], outputs[model.Point(Axis.R, k)]) = points[k];
        }

        for (int p = 1, k = grid.Degree; p <= grid.Steps; p++, k += grid.Degree)
        {
            outputs[model.Speed(Axis.S, p)] = grid.Degree * (points[k].S - points[k - 1].S) / model.Duration(p - 1);
        }
    }

    private static bool IsClear(in Corridor corridor, int o, ReadOnlySpan<double> outputs, double leeway, ref Budget budget)
    {
        var (_, _, first, count) = corridor.Outlines[o];
        ulong rest = corridor.Open(o);
        for (int side = first; side < first + count && rest != 0; side++)
        {
            if ((rest & corridor.Allowed(side)) is not 0 and var intervals)
            {
                rest &= ~SideScan.Holds(corridor, outputs, side, intervals, leeway);
                budget.Spend(1 + (BitOperations.PopCount(intervals) / 8));
            }
        }

        return rest == 0;
    }

    private static void KeepNearest(in Corridor corridor, in Outline outline, ReadOnlySpan<double> outputs, ref Budget budget)
    {
        Span<double> least = stackalloc double[ControlGrid.MaxSteps + Kernels.Lanes];
        Vector256<double> none = Vector256.Create(RowSet.Unbounded);
        int steps = corridor.Model.Steps, end = outline.FirstSide + outline.SideCount;
        for (int p = 0; p < steps; p += Kernels.Lanes)
        {
            var lanes = none;
            for (int side = outline.FirstSide; side < end; side++)
            {
                if ((corridor.Allowed(side) >> p & SideScan.LaneMask) != 0)
                {
                    lanes = Vector256.MinNative(lanes, Vector256.ConditionalSelect(
                        SideScan.LanesOf(corridor.Allowed(side), p), SideScan.Shortfalls(corridor, outputs, side, p), none));
                    budget.Spend(2);
                }
            }

            (lanes + Vector256.Create(Slack)).CopyTo(least[p..]);
        }

        for (int side = outline.FirstSide; side < end; side++)
        {
            ulong kept = 0;
            for (ulong rest = corridor.Allowed(side); rest != 0;)
            {
                int p = BitOperations.TrailingZeroCount(rest) & -Kernels.Lanes;
                var isNear = Vector256.LessThanOrEqual(
                    SideScan.Shortfalls(corridor, outputs, side, p), Vector256.Create<double>(least[p..]));
                (kept, rest) = (kept | ((ulong)Kernels.Bits(isNear) << p), rest & ~(SideScan.LaneMask << p));
            }

            kept &= corridor.Allowed(side);
            corridor.Forbid(side, ~(kept | (kept << 1) | (kept >> 1)));
        }
    }
}
