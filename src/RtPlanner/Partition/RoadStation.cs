namespace RtPlanner;

/// <summary>A position in the Frenet frame. Metres.</summary>
/// <param name="S">Along the road.</param>
/// <param name="R">To the left of the reference path.</param>
public readonly record struct FrenetPoint(double S, double R);

/// <summary>
/// The road's bounds on r at one s. They are linear between stations, and constant before the first and after the last. Metres.
/// </summary>
/// <param name="S">Along the road; greater than at the station before.</param>
/// <param name="Right">The least r.</param>
/// <param name="Left">The greatest r.</param>
public readonly record struct RoadStation(double S, double Right, double Left);
