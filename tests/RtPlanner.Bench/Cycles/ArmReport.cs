namespace RtPlanner.Bench;

/// <summary>One cycle on the board.</summary>
/// <param name="Set">CommonRoad or SUMO.</param>
/// <param name="Drive">Its name.</param>
/// <param name="Index">The cycle's place in the drive, from 0.</param>
/// <param name="SinceReset">How many cycles the planner had planned before it.</param>
/// <param name="IsTypical">False if its stretch was chosen for its cost, so that it counts only towards the worst.</param>
/// <param name="Instructions">Of the call of rtp_plan.</param>
/// <param name="Desk">The same cycle in this process.</param>
internal sealed record CountedCycle(
    string Set, string Drive, int Index, int SinceReset, bool IsTypical, long Instructions, MeteredCycle Desk)
{
    public PlanResult Result => Desk.Answer.Result;

    public double PerUnit => (double)Instructions / Math.Max(1, Result.Work);
}

/// <summary>The tables of <see cref="ArmCounts"/>.</summary>
internal static class ArmReport
{
    private const int Costliest = 10;

    public static void Print(List<CountedCycle> cycles)
    {
        var sets = cycles.WithTotal(cycle => cycle.Set);
        Table("instructions, millions", sets, cycle => cycle.Instructions / 1e6);
        Table("work units", sets, cycle => cycle.Result.Work);

        Console.WriteLine();
        Clock.Print("instructions a unit", "least", "1st", "median", "99th", "most");
        var dearest = cycles.OrderByDescending(cycle => cycle.Instructions).ToList();
        foreach (var (name, set) in sets.Append(("the costliest 5%", dearest[..((dearest.Count + 19) / 20)])))
        {
            double[] ratios = [.. set.Select(cycle => cycle.PerUnit)];
            Clock.Print(name, ratios.Min(), ratios.Quantile(0.01), ratios.Median(), ratios.Quantile(0.99), ratios.Max());
        }

        Console.WriteLine();
        Clock.Print("the costliest cycles", "millions", "work units", "a unit", "obstacles", "outcome", "cycle");
        foreach (var cycle in dearest.Take(Costliest))
        {
            Clock.Print(Rig.Terminal.Printable(cycle.Drive), cycle.Instructions / 1e6, cycle.Result.Work, cycle.PerUnit,
                cycle.Desk.Obstacles, cycle.Result.Outcome, cycle.Index);
        }

        var typical = cycles.Where(cycle => cycle.IsTypical).Select(cycle => cycle.Result).ToList();
        Console.WriteLine($"\n  {typical.Shares()}. Every result and trajectory equals the desk's in every bit.");
    }

    public static string Csv(List<CountedCycle> cycles)
    {
        string header = "set,drive,cycle,sinceReset,typical,obstacles,outcome,level,instructions,work,"
            + string.Join(',', Enum.GetNames<Stage>());
        var rows = cycles.Select(cycle =>
            $"{cycle.Set},\"{cycle.Drive.Replace("\"", "\"\"")}\",{cycle.Index},{cycle.SinceReset},{cycle.IsTypical},"
            + $"{cycle.Desk.Obstacles},{cycle.Result.Outcome},{cycle.Result.Level},{cycle.Instructions},{cycle.Result.Work},"
            + string.Join(',', cycle.Desk.Work));
        return string.Concat(rows.Prepend(header).Select(row => row + "\n"));
    }

    private static void Table(string title, List<(string, List<CountedCycle>)> sets, Func<CountedCycle, double> figure)
    {
        Console.WriteLine();
        Clock.Print(title, "cycles", "median", "99th", "worst");
        foreach (var (name, set) in sets)
        {
            double[] typical = [.. set.Where(cycle => cycle.IsTypical).Select(figure)];
            Clock.Print(name, set.Count, typical.Median(), typical.Quantile(0.99), set.Max(figure));
        }
    }
}
