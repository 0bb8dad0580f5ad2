namespace RtPlanner;

/// <summary>What an obstacle is treated as, and the room that it gets for that.</summary>
internal static class ObstacleTypes
{
    /// <summary>An obstacle without a type is a pedestrian up to this size, and a cyclist up to these. Metres.</summary>
    private const double PedestrianSize = 1.25, CyclistLength = 2.6, CyclistWidth = 1.1;

    /// <summary>The caller's type or, without one, the most vulnerable that fits its size. A larger one stays unknown.</summary>
    public static ObstacleType Of(in Obstacle obstacle, in Predictions predictions)
    {
        if (obstacle.Type != ObstacleType.Unknown)
        {
            return obstacle.Type;
        }

        double longer = Max(obstacle.Length, obstacle.Width), shorter = Min(obstacle.Length, obstacle.Width);
        if (obstacle.Kind == ObstacleKind.Occupancy)
        {
            var first = predictions.VerticesOf(predictions.OccupanciesOf(obstacle)[0]);
            longer = shorter = Math.Sqrt(2) * Predictions.CircleAround(first).Radius;
        }

        if (longer <= PedestrianSize)
        {
            return ObstacleType.Pedestrian;
        }

        return longer <= CyclistLength && shorter <= CyclistWidth ? ObstacleType.Cyclist : ObstacleType.Unknown;
    }

    /// <summary>The room beyond the clearance that a type gets at speed. Metres.</summary>
    public static double RoomFor(ObstacleType type, in PlannerConfig config)
    {
        double gap = type switch
        {
            ObstacleType.Pedestrian => config.PedestrianGap,
            ObstacleType.Cyclist => config.CyclistGap,
            _ => config.VehicleGap,
        };
        return Max(gap - config.Clearance, 0);
    }

    public static bool IsVulnerable(this ObstacleType type) => type is ObstacleType.Pedestrian or ObstacleType.Cyclist;
}
