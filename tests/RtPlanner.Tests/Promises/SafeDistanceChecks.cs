namespace RtPlanner.Tests.Promises;

/// <summary>
/// Early in a plan, the ego could stop behind the point at which the lead would stop. One that starts short of that distance may
/// stay as short as gentle braking would leave it.
/// </summary>
internal static class SafeDistanceChecks
{
    /// <summary>The part of the plan that is judged. Seconds.</summary>
    private const double Window = 1.5;

    /// <summary>Gentle braking, as a share of the comfortable limits.</summary>
    private const double GentleShare = 0.4;

    /// <summary>Something slower may be steered round like something that stands. m/s.</summary>
    private const double LeastLeadSpeed = 1.5;

    private const double Tolerance = 0.6;

    public static IEnumerable<Breach> Of(Measurement measured)
    {
        var (config, start) = (measured.World.Config, measured.Start);
        var hardest = Brakes.Hardest(config);
        foreach (var future in measured.LikelyFutures.Where(future => future.Type != ObstacleType.Pedestrian))
        {
            var first = measured.ExtentOf(future, start.Time);
            if (first.Rear < start.FrontStation || first.SpeedAlong < LeastLeadSpeed || !first.IsInLineWith(start))
            {
                continue;
            }

            double LeadStop(Extent lead) => lead.Rear + (lead.SpeedAlong * lead.SpeedAlong / (2 * config.LeadBraking));
            var (front, speed, acceleration) = (start.FrontStation, start.Speed, measured.Trajectory[0].Acceleration);
            var (worst, gentle) = (double.NegativeInfinity, 0.0);
            foreach (var at in measured.States.TakeWhile(at => at.Time <= start.Time + Window))
            {
                var lead = measured.ExtentOf(future, at.Time);
                if (!lead.IsInLineWith(at))
                {
                    break;
                }

                double room = measured.World.Road.LongerWay(at.FrontStation, LeadStop(lead), at.Position.Offset);
                worst = Math.Max(worst, hardest.ShortestStop(at.Speed) - room);
                gentle = Math.Max(gentle, front + hardest.ShortestStop(speed) - LeadStop(lead));

                // Gentle braking ends at the lead's speed.
                var next = Brakes.Comfortable(config, GentleShare).After(speed, acceleration, config.OutputStep);
                next = next.Speed < Math.Min(speed, first.SpeedAlong) ? (Math.Min(speed, first.SpeedAlong), 0) : next;
                (front, (speed, acceleration)) = (front + (config.OutputStep * (speed + next.Speed) / 2), next);
            }

            // The whole distance has the reaction time, the brakes' build-up and the gap at rest in it.
            double reserve = (start.Speed * config.ReactionTime) + config.FollowingDistance;
            bool startsShort = !measured.CouldStopBefore(LeadStop(first) - reserve, hardest);
            if (worst > (startsShort ? gentle : 0) + Tolerance)
            {
                yield return Breach.Of(
                    RuleKinds.SafeDistance, Level.NoComfort,
                    $"would stop {worst:0.0} m beyond {future.Id}, and {gentle:0.0} m with gentle braking");
            }
        }
    }
}
