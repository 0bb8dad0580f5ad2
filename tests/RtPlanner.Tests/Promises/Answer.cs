namespace RtPlanner.Tests.Promises;

/// <summary>What one cycle returned, held to the promises by measurements that use nothing of the planner.</summary>
internal sealed class Answer(World world, VehicleState[] trajectory, PlanResult result, double station)
{
    /// <summary>
    /// A threat may be a little outside the clearance, since the planner's check errs on the safe side. Metres.
    /// </summary>
    private const double ThreatTolerance = 0.05;

    /// <summary>The room that an alternative must have before the planner is blamed for missing it. Metres.</summary>
    private const double Spare = 0.3;

    public Measurement Measured { get; } = new(world, trajectory, station);

    /// <summary>With tracking noise, a plan must leave room for the error if the next cycle is to be held to it.</summary>
    public bool IsSafePlan => !IsEmergency && double.IsInfinity(Measured.HarmAt)
        && (world.Noise == 0 || (Measured.LeastLikelyGap >= Spare && Measured.OffRoad <= -Spare));

    private bool IsEmergency => result.Outcome == Outcome.Emergency;

    /// <summary>The broken promises, and the broken rules that the result does not admit.</summary>
    /// <param name="previous">The answer of the cycle before, unless something unforeseen has happened since.</param>
    public IEnumerable<Breach> Breaches(Answer? previous)
    {
        Breach[] found =
        [
            .. LimitChecks.Of(world, trajectory, station), .. Contacts(), .. RoadAndLines(), .. Labels(), .. Rules(),
            .. previous is null ? [] : Continuity(previous),
        ];

        // What a trajectory does after a crash has no meaning, so an emergency that does harm is held to no rule.
        bool isCrash = IsEmergency && double.IsFinite(Measured.HarmAt);
        return found.Where(breach => !breach.IsAdmittedBy(result) && !(isCrash && breach.Rule != RuleKinds.None));
    }

    private IEnumerable<Breach> Rules() =>
    [
        .. SafeEndChecks.Of(Measured, isPlan: !IsEmergency), .. SafeDistanceChecks.Of(Measured), .. YieldingChecks.Of(Measured),
        .. RoomChecks.Of(Measured), .. PlaceChecks.Of(Measured),
    ];

    /// <summary>A plan may come too near only to a true follower, and must say so if that one is vouched for.</summary>
    private IEnumerable<Breach> Contacts()
    {
        double clearance = world.Config.Clearance;
        bool IsTooNear(Approach approach) =>
            approach.Touches || (approach.AtStart >= clearance && approach.Least < clearance - Measurement.GapTolerance);
        foreach (var approach in Measured.Likely.Where(approach => !IsEmergency && IsTooNear(approach)))
        {
            string detail = approach.Touches
                ? $"touches {approach.Future.Id} at {approach.TouchesAt:0.00} s"
                : $"passes {approach.Future.Id} at {approach.Least:0.000} m";
            if (!Blame.IsTrueFollower(Measured, approach))
            {
                yield return new(approach.Touches ? "no contact" : "clearance", detail);
            }
            else if (world.IsVouched)
            {
                yield return Breach.Of(RuleKinds.Follower, Level.NoFollowers, detail);
            }
        }
    }

    private IEnumerable<Breach> RoadAndLines()
    {
        if (!IsEmergency && Measured.OffRoadAtStart <= 0 && Measured.OffRoad > Measurement.RoadTolerance)
        {
            yield return new("road", $"is {Measured.OffRoad:0.000} m off the road, from {Measured.LeavesRoadAt:0.00} s");
        }

        if (Measured.Overrun > Measurement.LineTolerance)
        {
            string detail = $"overruns it by {Measured.Overrun:0.00} m";
            yield return CouldStop() ? new("stop line", detail) : Breach.Of(RuleKinds.StopLine, Level.NoComfort, detail);
        }
    }

    private IEnumerable<Breach> Labels()
    {
        bool claimsEveryRule = result.Outcome is Outcome.Optimal or Outcome.Feasible;
        if (claimsEveryRule != (result.Level == Level.Nominal) || IsEmergency != (result.Level == Level.Braking))
        {
            yield return new("outcome agrees with level", $"{result.Outcome} at {result.Level}");
        }

        if (result.Level == Level.Nominal && result.GivenUp != RuleKinds.None)
        {
            yield return new("nominal gives up nothing", $"gives up {result.GivenUp}");
        }

        if (world.Config.WorkLimit > 0 && result.Work > world.Config.WorkLimit)
        {
            yield return new("work limit", $"took {result.Work} units");
        }

        double least = Measured.Approaches.Select(approach => approach.Least).DefaultIfEmpty(double.PositiveInfinity).Min();
        if (!(result.Clearance <= Math.Max(0, least) + Measurement.GapTolerance))
        {
            yield return new("reported clearance is a lower bound", $"reports {result.Clearance:0.000} m of {least:0.000} m");
        }

        if (result.Threat < 0 && Measured.Approaches.FirstOrDefault(approach => approach.Touches) is { } touched)
        {
            yield return new("contact is reported", $"touches {touched.Future.Id} (likely by {touched.Future.Probability:0.00})");
        }

        double threatGap = world.Config.Clearance + ThreatTolerance;
        if (result.Threat >= 0 && !Measured.Approaches.Any(near => near.Future.Id == result.Threat && near.Least < threatGap))
        {
            yield return new("threat is real", $"names {result.Threat}, which it does not come near");
        }

        if (result.Goal == GoalStatus.Planned && !Measured.Moments.Any(MeetsGoal))
        {
            var goal = world.Goal;
            yield return new(
                "planned goal is met",
                $"misses {goal.Parts}: station {goal.MinDistance:0.00} to {goal.MaxDistance:0.00}, "
                + $"offset {goal.MinOffset:0.00} to {goal.MaxOffset:0.00}, {goal.From:0.00} to {goal.Until:0.00} s, "
                + $"up to {goal.MaxSpeed:0.00} m/s");
        }
    }

    /// <summary>What is left of a safe plan is still there to be driven. What lies beyond its end is new.</summary>
    private IEnumerable<Breach> Continuity(Answer previous)
    {
        if (previous.IsSafePlan && IsEmergency && Measured.HarmAt <= previous.Measured.End.Time)
        {
            yield return new("no harmful emergency after a safe plan", $"does harm at {Measured.HarmAt:0.00} s");
        }
    }

    /// <summary>Whether full braking at the present offset stops before the line and clear of everything.</summary>
    private bool CouldStop()
    {
        var (config, state) = (world.Config, trajectory[0]);
        var (along, offset, _) = world.Road.Locate(Pose.Of(state), station);
        List<VehicleState> braking = [];
        while (braking.Count < trajectory.Length)
        {
            var pose = world.Road.At(along + Spare, offset);
            braking.Add(state with { X = pose.X, Y = pose.Y, Heading = pose.Heading });
            var (speed, acceleration) = Brakes.Hardest(config).After(state.Speed, state.Acceleration, config.OutputStep);
            along += config.OutputStep * (state.Speed + speed) / 2;
            (state.Time, state.Speed, state.Acceleration) = (state.Time + config.OutputStep, speed, acceleration);
        }

        var stop = new Measurement(world, [.. braking], station);
        bool endsBehind = Measured.LinesToStopAt.All(line =>
            stop.End.FrontStation + Brakes.Hardest(config).ShortestStop(stop.End.Speed) < line.Distance);
        return endsBehind && stop.OffRoad <= 0
            && stop.Likely.All(approach => approach.Least >= Spare || Blame.IsTrueFollower(stop, approach));
    }

    private bool MeetsGoal(Moment moment)
    {
        const double Tolerance = 0.1;
        var goal = world.Goal;
        bool Within(GoalParts part, double value, double least, double most) =>
            !goal.Parts.HasFlag(part) || (value >= least - Tolerance && value <= most + Tolerance);
        return Within(GoalParts.Place, moment.Position.Station, goal.MinDistance, goal.MaxDistance)
            && Within(GoalParts.Place, moment.Position.Offset, goal.MinOffset, goal.MaxOffset)
            && Within(GoalParts.Time, moment.Time, goal.From, goal.Until)
            && Within(GoalParts.Speed, moment.Speed, goal.MinSpeed, goal.MaxSpeed);
    }
}
