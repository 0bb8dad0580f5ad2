namespace RtPlanner.Rig;

/// <summary>A path in the continuous graph: it goes from Cells[i] to Cells[i + 1] at Times[i].</summary>
internal sealed record CellPath(int[] Cells, double[] Times)
{
    public double Arrival => Times.Length > 0 ? Times[^1] : 0;

    public CellPath Then(int cell, double time) => new([.. Cells, cell], [.. Times, time]);

    public bool Takes(int first, int second) =>
        Cells.Zip(Cells.Skip(1)).Any(edge => edge == (first, second) || edge == (second, first));

    /// <summary>Staying in one cell counts as the paper's transition to itself. Null if this is no path of the graph.</summary>
    public TimeMargin? Margin(Partition partition)
    {
        var path = Times.Length > 0 ? this : Then(Cells[0], 0);
        return partition.ContinuousMargin(path.Cells, path.Times, out var margin).Failed ? null : margin;
    }
}
