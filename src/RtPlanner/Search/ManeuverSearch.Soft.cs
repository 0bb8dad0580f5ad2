using System.Numerics;

namespace RtPlanner;

// Problems with soft rows or buffers.
internal partial struct ManeuverSearch
{
    /// <summary>The guess gets this much work, and half of the rest. Units.</summary>
    private const long GuessWork = 12_000;

    /// <summary>
    /// Violated soft rows can triple the active set and make a node a hundred times as expensive. Feasibility does not depend on
    /// them, so unless the caller's guess gives a plan, a first search leaves them out. Its plan is the warm start of the full
    /// search, and it is the answer if the full search finds none within the budget.
    /// </summary>
    private SearchResult SolveSoft(in PlanningProblem problem, in SearchOptions options, ref Budget budget)
    {
        if (!options.Guess.IsEmpty && !options.HardFirst)
        {
            var rest = budget.SetAside(
                options.Pauses && !options.NeedsSoft ? Max(budget.Limit - budget.Used - GuessWork, 0) / 2 : 0);
            var guessed = Run(problem, options with { NeedsGuess = true }, keepsPlans: true, ref budget);
            rest.Dispose();
            if (guessed.HasPlan || guessed.Status == SearchStatus.Infeasible)
            {
                return guessed;
            }
        }

        var bare =
            options with { HardOnly = true, AnyPlan = true, Pauses = false, Guess = options.HardFirst ? options.Guess : default };
        var hard = Run(problem, bare, keepsPlans: true, ref budget);
        if (!hard.HasPlan)
        {
            return hard;
        }

        double cost = CostWithPenalties(problem, ref budget);
        var led = _guessHeld ? options : options with { Guess = PlanAsGuess(problem.Model) };
        (led.SwitchCost, led.SwitchShare) = _guessHeld ? (options.SwitchCost, options.SwitchShare) : GainOf(options, 1);
        var whole = Run(problem, led with { HasHardPlan = true }, keepsPlans: true, ref budget);
        if (options.NeedsSoft && whole.Status == SearchStatus.Timeout)
        {
            return whole;
        }

        double bound = whole.Status == SearchStatus.Infeasible ? hard.LowerBound : Math.Max(hard.LowerBound, whole.LowerBound);
        var result = whole.HasPlan ? whole : hard with { Status = SearchStatus.Feasible, Cost = cost };
        result.LowerBound = Math.Min(bound, result.Cost);
        (result.Nodes, result.Pivots) = (hard.Nodes + whole.Nodes, hard.Pivots + whole.Pivots);
        result.GateTests = hard.GateTests + whole.GateTests;
        return result;
    }

    private readonly ReadOnlySpan<FrenetPoint> PlanAsGuess(in MotionModel model)
    {
        var points = _hardPlan.First(model.Grid.Points);
        for (int k = 0; k < points.Length; k++)
        {
            points[k] = new FrenetPoint(_outputs[model.Point(Axis.S, k)], _outputs[model.Point(Axis.R, k)]);
        }

        return points;
    }

    /// <summary>What the last plan costs with its soft rows and the buffers of its sides.</summary>
    private readonly double CostWithPenalties(in PlanningProblem problem, ref Budget budget)
    {
        double cost = problem.Model.Table.CostOf(Outputs);
        foreach (ref readonly var row in problem.Rows)
        {
            cost += row.Penalty(Outputs);
        }

        var maneuver = Maneuver;
        for (int o = 0; o < maneuver.Rectangles; o++)
        {
            for (ulong rest = maneuver.PresenceOf(o); rest != 0; rest &= rest - 1)
            {
                int p = BitOperations.TrailingZeroCount(rest);
                var buffer = new Decision(Claim.Buffered, Outlines.NumberOf(o, maneuver.SideOf(o, p)), p);
                cost += _corridor.RowOf(buffer).Penalty(Outputs);
            }
        }

        budget.Spend((problem.RowCount / 4) + (maneuver.Rectangles * problem.Model.Steps));
        return cost;
    }
}
