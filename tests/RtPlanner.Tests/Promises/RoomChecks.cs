namespace RtPlanner.Tests.Promises;

/// <summary>The room that others get early in a plan: for the ego's speed, and for their uncertainty.</summary>
internal static class RoomChecks
{
    /// <summary>The part of the plan that is judged. Seconds.</summary>
    private const double Window = 2.5;

    /// <summary>The most at which something walks; the speed that any gap allows; the excess that is clear. m/s.</summary>
    private const double WalkingSpeed = 2, CreepingSpeed = 1.5, SpeedTolerance = 2;

    private const double GapTolerance = 0.1;

    /// <summary>The margin that is judged, of the 1.28 that a probability of 90% calls for. Standard deviations.</summary>
    private const double Deviations = 1;

    public static IEnumerable<Breach> Of(Measurement measured)
    {
        var early = Array.FindAll(measured.States, at => at.Time <= measured.Start.Time + Window);
        return measured.Likely.Where(approach => approach.Least < Measurement.Near).SelectMany(approach =>
            Passing(measured, early, approach.Future).Take(1).Concat(Uncertainty(measured, early, approach.Future).Take(1)));
    }

    private static IEnumerable<Breach> Passing(Measurement measured, Moment[] early, Future future)
    {
        var config = measured.World.Config;
        double owed = future.Type switch
        {
            ObstacleType.Pedestrian => config.PedestrianGap,
            ObstacleType.Cyclist => config.CyclistGap,
            _ => config.VehicleGap,
        };
        return
            from at in early
            let gap = at.Body.GapTo(future.At(at.Time))
            let share = (gap + GapTolerance) / owed
            where share < 1 && future.SpeedAt(at.Time) <= WalkingSpeed
                && at.Speed > Math.Max(CreepingSpeed, config.FullGapSpeed * share) + SpeedTolerance
            let other = measured.ExtentOf(future, at.Time)
            where other.Rear < at.FrontStation && other.Front > at.RearStation
            select Breach.Of(
                RuleKinds.PassingRoom, future.IsPerson ? Level.NoComfort : Level.NoMargin,
                $"passes {future.Id} ({future.Type}) at {gap:0.00} m and {at.Speed:0.0} m/s, at {at.Time:0.0} s");
    }

    /// <summary>One of several futures has a margin of another size, and a follower has none. Neither is judged.</summary>
    private static IEnumerable<Breach> Uncertainty(Measurement measured, Moment[] early, Future future)
    {
        var start = measured.Start;
        bool isJudged = future is { Kind: ObstacleKind.Moving, Probability: 1, Uncertainty: > 0 }
            && measured.ExtentOf(future, start.Time).Station > start.Position.Station;
        return
            from at in isJudged ? early : []
            let deviation = future.DeviationAfter(at.Time - start.Time)
            let margin = future.At(at.Time) with
            {
                Length = future.Length + (2 * Deviations * deviation.Along),
                Width = future.Width + (2 * Deviations * deviation.Across),
            }
            where at.Body.IsNearerThan(-Measurement.GapTolerance, margin)
            select Breach.Of(RuleKinds.Uncertainty, Level.NoFollowers, $"is in the margin of {future.Id} at {at.Time:0.0} s");
    }
}
