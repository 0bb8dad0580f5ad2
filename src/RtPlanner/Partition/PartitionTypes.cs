namespace RtPlanner;

/// <summary>The capacities of a <see cref="Partition"/>. Start from <see cref="Default"/>.</summary>
public struct PartitionConfig
{
    /// <summary>The most obstacles.</summary>
    public int MaxObstacles;

    /// <summary>The most intervals.</summary>
    public int MaxSteps;

    /// <summary>The most road stations.</summary>
    public int MaxStations;

    /// <summary>The most distinct cells that the questions about one traffic may bring up.</summary>
    public int MaxCells;

    /// <summary>64 obstacles, 40 intervals, 256 stations and 16,384 cells, in under 1 MB.</summary>
    public static PartitionConfig Default => new() { MaxObstacles = 64, MaxSteps = 40, MaxStations = 256, MaxCells = 16_384 };
}

/// <summary>Whether a list holds all that was asked for.</summary>
public enum ListingOutcome
{
    /// <summary>It does.</summary>
    Complete = 0,

    /// <summary>There is more than the caller's buffer holds.</summary>
    BufferFull = 1,

    /// <summary>There is a further cell, but the pool has no room for it.</summary>
    PoolFull = 2,
}

/// <summary>What was written to the caller's buffer. The entries are right even when the list is not complete.</summary>
/// <param name="Count">The number of entries.</param>
/// <param name="Outcome">Whether they are all.</param>
public readonly record struct Listing(int Count, ListingOutcome Outcome);

/// <summary>A span of time from the first sample, ends included. Seconds.</summary>
/// <param name="From">Its start.</param>
/// <param name="Until">Its end; infinite if it lasts to the horizon.</param>
public readonly record struct TimeWindow(double From, double Until);

/// <summary>How long the most constrained transition of a path stays possible after it is taken.</summary>
/// <param name="Seconds">Infinite if every transition is still possible at the horizon.</param>
/// <param name="Time">When that transition is taken. Seconds.</param>
/// <param name="From">The cell that it leaves.</param>
/// <param name="To">The cell that it enters.</param>
public readonly record struct TimeMargin(double Seconds, double Time, int From, int To);
