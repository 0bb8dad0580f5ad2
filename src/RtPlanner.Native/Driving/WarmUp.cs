namespace RtPlanner.Native;

/// <summary>Does at creation all that happens only once, so that the first real cycle is as quick as any.</summary>
internal static class WarmUp
{
    private const double RoadLength = 200, LaneWidth = 3.5, CarLength = 4.5, CarWidth = 1.8;

    /// <summary>Plans round a parked car, into one that is too near to avoid, and from a wrong input.</summary>
    public static void Run(Planner planner, Span<VehicleState> trajectory)
    {
        double speed = Math.Min(planner.Config.CruiseSpeed, planner.Config.MaxSpeed);
        foreach (double distance in (ReadOnlySpan<double>)[RoadLength / 4, 1.5 * CarLength, double.NaN])
        {
            MeetParkedCar(planner, speed, distance, trajectory, out _);
        }

        planner.Reset();
    }

    /// <summary>One cycle on a straight road along x, with a lane for oncoming traffic on the left.</summary>
    public static Error MeetParkedCar(Planner planner, double speed,
        double distance, Span<VehicleState> trajectory, out PlanResult result)
    {
        var start = new PathPoint { X = -CarLength, Left = 1.5 * LaneWidth, Right = LaneWidth / 2, OncomingLeft = LaneWidth };
        ReadOnlySpan<PathPoint> path = [start, start with { X = RoadLength }];
        var car = new Obstacle { Kind = ObstacleKind.Fixed, Length = CarLength, Width = CarWidth, Count = 1 };
        var place = new PredictedState { X = distance };
        var situation = new Situation
        {
            Ego = new VehicleState { Speed = speed },
            Path = path,
            Obstacles = new ReadOnlySpan<Obstacle>(in car)[..Math.Min(1, planner.Config.MaxObstacles)],
            States = new ReadOnlySpan<PredictedState>(in place)[..Math.Min(1, planner.Config.MaxStates)],
        };
        return planner.Plan(situation, trajectory, out result);
    }
}
