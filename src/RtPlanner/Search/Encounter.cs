namespace RtPlanner;

/// <summary>A stretch of the maneuver: the side of one obstacle on which the ego is for a span of time.</summary>
/// <param name="ObstacleId">The obstacle or stop line.</param>
/// <param name="Side">Taken along the path.</param>
/// <param name="From">On the ego's clock. Seconds.</param>
/// <param name="Until">On the ego's clock. Seconds.</param>
public readonly record struct Encounter(int ObstacleId, Side Side, double From, double Until);
