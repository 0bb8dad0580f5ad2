using System.Runtime.InteropServices;

namespace RtPlanner.Testing;

/// <summary>A table and a QP in memory of their own.</summary>
internal sealed class QpSample
{
    public OutputTable Table;
    public ActiveSetQp Solver;

    public QpSample(int variables, int outputs, int rows)
    {
        var arena = default(Arena);
        LayOut(ref arena, variables, outputs, rows);
        Memory = Workspace.Allocate(arena.Size);
        arena = new Arena(Memory, arena.Size);
        LayOut(ref arena, variables, outputs, rows);
    }

    public Workspace Memory { get; }

    /// <summary>Solves from cold.</summary>
    public QpStatus Solve(in OutputTable table, List<Row> rows, double cutOff = double.PositiveInfinity)
    {
        Solver.Start(table);
        return SolveOn(rows, cutOff);
    }

    /// <summary>Adds rows to those solved so far.</summary>
    public QpStatus SolveOn(List<Row> rows, double cutOff = double.PositiveInfinity)
    {
        var budget = Budget.Unlimited;
        Add(rows);
        return Solver.Solve(cutOff, ref budget);
    }

    public void Add(List<Row> rows)
    {
        foreach (ref readonly var row in CollectionsMarshal.AsSpan(rows))
        {
            _ = Solver.Add(row) ? 0 : throw new InvalidOperationException("The sample has too many rows.");
        }
    }

    private void LayOut(ref Arena arena, int variables, int outputs, int rows) =>
        (Table, Solver) = (new OutputTable(ref arena, variables, outputs),
            new ActiveSetQp(ref arena, outputs, rows, variables + Math.Min(rows, 128)));
}
