namespace RtPlanner.Tests.Promises;

/// <summary>From the last state, holding its offset, the ego can stop for all that it was told of, however far that is.</summary>
internal static class SafeEndChecks
{
    /// <summary>A stop is too long once it needs this much more than there is: a share of its length, and metres.</summary>
    private const double ShareTolerance = 0.03, Tolerance = 0.3;

    /// <summary>What comes towards the ego at less than this is not judged as oncoming. m/s.</summary>
    private const double LeastOncomingSpeed = 0.5;

    public static IEnumerable<Breach> Of(Measurement measured, bool isPlan)
    {
        var (world, end) = (measured.World, measured.End);
        var ahead = Obstacles(measured).Concat(Lines(measured)).Append(("the road's end", world.Road.Length, 0));
        foreach (var (name, station, closing) in ahead)
        {
            double room = world.Road.LongerWay(end.FrontStation, station, end.Position.Offset);
            bool Overruns(Brakes brakes) =>
                (1 - ShareTolerance) * (brakes.ShortestStop(end.Speed) + (closing * end.Speed / brakes.Deceleration))
                > Math.Max(0, room) + Tolerance;
            string detail = $"ends at {end.Speed:0.0} m/s, {room:0.0} m before {name}";
            if (isPlan && Overruns(Brakes.Hardest(world.Config)))
            {
                yield return new("a plan can stop after its end", detail);
            }
            else if (Overruns(Brakes.Comfortable(world.Config)))
            {
                yield return Breach.Of(RuleKinds.SafeEnd, Level.NoComfort, detail);
            }
        }
    }

    /// <summary>What stands or comes towards the ego in its line, from the plan's end to that of the prediction.</summary>
    private static IEnumerable<(string Name, double Station, double Closing)> Obstacles(Measurement measured)
    {
        var end = measured.End;
        foreach (var future in measured.LikelyFutures)
        {
            Extent then = measured.ExtentOf(future, end.Time), last = measured.ExtentOf(future, measured.PredictedUntil);
            double closing = -Math.Max(then.SpeedAlong, last.SpeedAlong);
            bool stands = future.Stands(end.Time, measured.PredictedUntil);
            if (then.Rear > end.FrontStation && then.IsInLineWith(end) && last.IsInLineWith(end)
                && (stands || closing > LeastOncomingSpeed))
            {
                yield return ($"obstacle {future.Id}", then.Rear, stands ? 0 : closing);
            }
        }
    }

    /// <summary>
    /// The lines that are in force whether the ego brakes or keeps its speed. One that it could not keep from the start does not
    /// count, since a plan may run that.
    /// </summary>
    private static IEnumerable<(string Name, double Station, double Closing)> Lines(Measurement measured) =>
        from line in measured.LinesToStopAt
        let travel = (line.Distance - measured.End.FrontStation) / measured.End.Speed
        where travel > 0 && line.From <= measured.End.Time + travel && line.Until > measured.End.Time + (2 * travel)
            && measured.CouldStopBefore(line.Distance, Brakes.Hardest(measured.World.Config))
        select ($"line {line.Id}", line.Distance, 0.0);
}
