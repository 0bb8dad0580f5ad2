namespace RtPlanner.Tests.Promises;

/// <summary>What one cycle returned, held to the promises by measurements that use nothing of the planner.</summary>
internal sealed class Answer(World world, VehicleState[] trajectory, PlanResult result, double station)
{
    /// <summary>A threat may be named a little early, since the planner's check errs on the safe side. Metres.</summary>
    private const double ThreatGap = 0.1;

    /// <summary>The room that an alternative must have before the planner is blamed for missing it. Metres.</summary>
    private const double Spare = 0.3;

    public Measurement Measured { get; } = new(world, trajectory, station);

    private double EndTime => trajectory[^1].Time;

    private bool IsEmergency => result.Outcome == Outcome.Emergency;

    /// <summary>With tracking noise, a plan must leave room for the error if the next cycle is to be held to it.</summary>
    private bool IsSafePlan => !IsEmergency && double.IsInfinity(Measured.HarmAt)
        && (world.Noise == 0 || (Measured.LeastLikelyGap >= Spare && Measured.OffRoad <= -Spare));

    /// <param name="previous">The answer of the cycle before, unless something unforeseen has happened since.</param>
    public IEnumerable<Breach> Breaches(Answer? previous) =>
    [
        .. LimitChecks.Of(world, trajectory, station, comfortable: result.Level < Level.NoComfort),
        .. Safety(), .. Labels(), .. SideRules(), .. previous is null ? [] : Continuity(previous),
    ];

    private IEnumerable<Breach> Safety()
    {
        // A plan may be touched only from behind, and by what is vouched for only once the duty to clear followers is given up.
        bool Excused(Approach approach) =>
            (!world.IsVouched || result.Level >= Level.NoFollowers) && ComesFromBehind(approach.Future);
        foreach (var approach in Measured.Likely.Where(approach => !IsEmergency && !Excused(approach)))
        {
            if (approach.Touches)
            {
                yield return new("no contact", $"touches {approach.Future.Id} at {approach.TouchesAt:0.00} s");
            }
            else if (approach.AtStart >= world.Config.Clearance
                && approach.Least < world.Config.Clearance - Measurement.GapTolerance)
            {
                yield return new("clearance", $"passes {approach.Future.Id} at {approach.Least:0.000} m");
            }
        }

        if (!IsEmergency && Measured.OffRoadAtStart <= 0 && Measured.OffRoad > Measurement.RoadTolerance)
        {
            yield return new("road", $"is {Measured.OffRoad:0.000} m off the road, from {Measured.LeavesRoadAt:0.00} s");
        }

        if (Measured.Overrun > Measurement.LineTolerance && (result.Level < Level.NoComfort || CouldStop()))
        {
            yield return new("stop line", $"overruns it by {Measured.Overrun:0.00} m");
        }
    }

    private IEnumerable<Breach> Labels()
    {
        bool claimsEveryRule = result.Outcome is Outcome.Optimal or Outcome.Feasible;
        if (claimsEveryRule != (result.Level == Level.Nominal) || IsEmergency != (result.Level == Level.Braking))
        {
            yield return new("outcome agrees with level", $"{result.Outcome} at {result.Level}");
        }

        if (world.Config.WorkLimit > 0 && result.Work > world.Config.WorkLimit)
        {
            yield return new("work limit", $"took {result.Work} units");
        }

        double least = Measured.Approaches.Select(approach => approach.Least).DefaultIfEmpty(double.PositiveInfinity).Min();
        if (!(result.Clearance <= Math.Max(0, least) + Measurement.GapTolerance))
        {
            yield return new("reported clearance is a lower bound", $"reports {result.Clearance:0.000} m, but has {least:0.000} m");
        }

        if (result.Threat < 0 && Measured.Approaches.FirstOrDefault(approach => approach.Touches) is { } touched)
        {
            yield return new("contact is reported", $"touches {touched.Future.Id} (probability {touched.Future.Probability:0.00})");
        }

        if (result.Threat >= 0 && !Measured.Approaches.Any(near => near.Future.Id == result.Threat && near.Least < ThreatGap))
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

    /// <summary>A rule is judged at the moment when the ego, coming from well behind, draws level with the obstacle.</summary>
    private IEnumerable<Breach> SideRules()
    {
        foreach (var rule in world.SideRules.Where(_ => result.Level < Level.NoFollowers))
        {
            var futures = Measured.Likely.Select(approach => approach.Future);
            foreach (var future in futures.Where(future => future.Id == rule.ObstacleId))
            {
                var start = Measured.Moments[0];
                int level = Array.FindIndex(Measured.Moments, at => PositionOf(future, at).Station <= at.Position.Station);
                if (level < 0 || PositionOf(future, start).Station < start.FrontStation + future.Length)
                {
                    continue;
                }

                var moment = Measured.Moments[level];
                var side = moment.Position.Offset > PositionOf(future, moment).Offset ? Side.Left : Side.Right;
                if (rule.Kind == SideRuleKind.Forbid ? side == rule.Side : side != rule.Side)
                {
                    yield return new("side rule", $"is on the {side} of {future.Id} at {moment.Time:0.00} s, against {rule}");
                }
            }
        }
    }

    /// <summary>What is left of a safe plan is still there to be driven. What lies beyond its end is new.</summary>
    private IEnumerable<Breach> Continuity(Answer previous)
    {
        if (previous.IsSafePlan && IsEmergency && Measured.HarmAt <= previous.EndTime)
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
            double acceleration = Math.Max(-config.MaxBraking, state.Acceleration - (config.MaxJerk * config.OutputStep));
            double speed = Math.Max(0, state.Speed + (config.OutputStep * (state.Acceleration + acceleration) / 2));
            along += config.OutputStep * (state.Speed + speed) / 2;
            (state.Time, state.Speed, state.Acceleration) = (state.Time + config.OutputStep, speed, acceleration);
        }

        var stop = new Measurement(world, [.. braking], station);
        bool endsBehind = world.LinesAt(trajectory[0].Time).All(line => stop.Moments[^1].FrontStation < line.Distance);
        return endsBehind && stop.OffRoad <= 0
            && stop.Likely.All(approach => approach.Least >= Spare || ComesFromBehind(approach.Future));
    }

    private bool ComesFromBehind(Future future) =>
        future.Kind == ObstacleKind.Moving
        && PositionOf(future, Measured.Moments[0]).Station < Measured.Moments[0].Position.Station;

    private RoadPosition PositionOf(Future future, Moment moment) =>
        world.Road.Locate(future.At(moment.Time).Centre, moment.Position.Station);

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
