namespace RtPlanner.Tests.Promises;

/// <summary>Where the ego may pass, and where it may come to rest.</summary>
internal static class PlaceChecks
{
    /// <summary>A point is clearly in an oncoming lane, or clearly outside it, from this far on. Metres.</summary>
    private const double LaneTolerance = 0.1;

    /// <summary>The front is clearly inside a stretch from this far on. Metres.</summary>
    private const double StretchTolerance = 0.5;

    /// <summary>What a stop before a vehicle or a stretch must have to spare. Metres.</summary>
    private const double Spare = 1;

    /// <summary>A vehicle whose centre is this near to the path is in the ego's lane. Metres.</summary>
    private const double InLane = 0.8;

    private const double RestSpeed = 0.005;

    public static IEnumerable<Breach> Of(Measurement measured) =>
        [.. Queues(measured), .. RestingPlace(measured), .. KeepClear(measured), .. Sides(measured)];

    private static IEnumerable<Breach> Queues(Measurement measured) =>
        from future in measured.LikelyFutures
        where measured.World.GivesTypes && future.Type == ObstacleType.Vehicle
            && future.Stands(measured.Start.Time, measured.PredictedUntil)
        let other = measured.ExtentOf(future, measured.Start.Time)
        where Math.Abs(other.Offset) < InLane && measured.World.Road.OncomingDepth(measured.Start.Position) < 0
            && measured.CouldStopBefore(other.Rear - Spare, Brakes.Hardest(measured.World.Config))
            && measured.States.Any(at => at.Position.Station > other.Rear && at.Position.Station < other.Front
                && measured.World.Road.OncomingDepth(at.Position) > LaneTolerance)
        select Breach.Of(RuleKinds.Queue, Level.NoFollowers, $"passes {future.Id} in the oncoming lane");

    private static IEnumerable<Breach> RestingPlace(Measurement measured)
    {
        var (road, start) = (measured.World.Road, measured.Start);
        double depth = road.OncomingDepth(measured.End.Position);
        if (measured.End.Speed < RestSpeed && depth > LaneTolerance && Enumerable.Range(0, 4).All(corner =>
            road.OncomingDepth(road.Locate(start.Body.Corner(corner), start.Position.Station)) < -LaneTolerance))
        {
            yield return Breach.Of(RuleKinds.RestingPlace, Level.NoComfort, $"rests {depth:0.0} m inside the oncoming lane");
        }
    }

    private static IEnumerable<Breach> KeepClear(Measurement measured) =>
        from line in measured.World.LinesAt(measured.Start.Time)
        where line.Kind == StopLineKind.KeepClear
            && measured.CouldStopBefore(line.Distance - Spare, Brakes.Comfortable(measured.World.Config))
            && measured.States.Any(at => at.Speed < RestSpeed && at.Time >= line.From && at.Time < line.Until
                && at.FrontStation > line.Distance + StretchTolerance && at.Position.Station < line.EndDistance)
        select Breach.Of(RuleKinds.KeepClear, Level.NoComfort, $"comes to rest in stretch {line.Id}");

    /// <summary>A side rule is judged when the ego, coming from well behind, draws level with the obstacle.</summary>
    private static IEnumerable<Breach> Sides(Measurement measured)
    {
        foreach (var rule in measured.World.SideRules)
        {
            foreach (var future in measured.LikelyFutures.Where(future => future.Id == rule.ObstacleId))
            {
                double StationAt(Moment at) => measured.ExtentOf(future, at.Time).Station;
                int level = Array.FindIndex(measured.States, at => StationAt(at) <= at.Position.Station);
                if (level < 0 || StationAt(measured.Start) < measured.Start.FrontStation + future.Length)
                {
                    continue;
                }

                var moment = measured.States[level];
                var side = moment.Position.Offset > measured.ExtentOf(future, moment.Time).Offset ? Side.Left : Side.Right;
                if (rule.Kind == SideRuleKind.Forbid ? side == rule.Side : side != rule.Side)
                {
                    yield return Breach.Of(
                        RuleKinds.SideRule, Level.NoFollowers,
                        $"is {side} of {future.Id} at {moment.Time:0.0} s, despite {rule}");
                }
            }
        }
    }
}
