namespace RtPlanner.Tests;

/// <summary>Tests that count allocated bytes run alone: a collection that another test causes moves that count.</summary>
[CollectionDefinition(nameof(CountsAllocations), DisableParallelization = true)]
public class CountsAllocations;
