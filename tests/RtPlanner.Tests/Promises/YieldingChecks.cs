namespace RtPlanner.Tests.Promises;

/// <summary>The body is not where people who cross, or traffic with priority, are about to be, if the ego could wait.</summary>
internal static class YieldingChecks
{
    /// <summary>How soon the other would be there. Seconds.</summary>
    private const double CrossingTime = 0.5, PriorityTime = 2;

    /// <summary>The ego could wait if it could stop this far before the other's way. Metres.</summary>
    private const double WaitingRoom = 3;

    /// <summary>An overlap counts from this depth on. Metres.</summary>
    private const double Depth = 0.1;

    /// <summary>The time between the places of the other that are tried. Seconds.</summary>
    private const double Sampling = 0.15;

    public static IEnumerable<Breach> Of(Measurement measured)
    {
        var config = measured.World.Config;
        foreach (var future in measured.LikelyFutures)
        {
            if (future.IsPerson && CutsInAt(measured, future, CrossingTime, Brakes.Hardest(config)) is { } crossed
                && Math.Abs(Math.Cos(measured.ExtentOf(future, crossed).Slant)) < 0.5)
            {
                yield return Breach.Of(RuleKinds.Crossing, Level.NoFollowers, $"is just ahead of {future.Id} at {crossed:0.0} s");
            }

            // The ego starts in the way of a follower, so it could not wait for one.
            if (future.HasPriority && CutsInAt(measured, future, PriorityTime, Brakes.Comfortable(config)) is { } entered)
            {
                yield return Breach.Of(RuleKinds.GiveWay, Level.NoFollowers, $"is in the way of {future.Id} at {entered:0.0} s");
            }
        }
    }

    private static double? CutsInAt(Measurement measured, Future future, double within, Brakes brakes)
    {
        bool IsOnWay(Moment at, double from, double until, double gap)
        {
            for (double time = from; time < Math.Min(until, measured.PredictedUntil); time += Sampling)
            {
                if (at.Body.IsNearerThan(gap, future.At(time)))
                {
                    return true;
                }
            }

            return false;
        }

        int cut = Array.FindIndex(measured.States, at => IsOnWay(at, at.Time + Sampling, at.Time + within, -Depth));
        if (cut < 0)
        {
            return null;
        }

        // A state earlier, the ego was still before the way.
        int onWay = Array.FindIndex(measured.States, at => IsOnWay(at, measured.Start.Time, double.PositiveInfinity, Depth));
        double way = measured.States[Math.Max(0, onWay - 1)].FrontStation;
        return measured.CouldStopBefore(way - WaitingRoom, brakes) ? measured.States[cut].Time : null;
    }
}
