namespace RtPlanner;

/// <summary>Makes the trajectories of a car: from the search's point mass, from an earlier trajectory, and by braking.</summary>
internal struct CandidateMaker(ref Arena arena, in PlannerConfig config)
{
    private readonly Block<SteeringTarget> _targets = arena.Take<SteeringTarget>(config.TrajectoryCapacity);
    private SteeringPass _steering = new(ref arena, config.TrajectoryCapacity);

    /// <summary>Reads the plan that the search has just found, as the motion of a point.</summary>
    public static void Sample(
        ref Candidate candidate, in LevelSearch search, in Frame frame, in LevelRules rules, ref Budget budget)
    {
        budget.Enter(Stage.Candidates);
        candidate.Begin(CountOf(frame), Origin.Search, rules);
        var motion = candidate.Motion;
        for (int k = 0; k < motion.Length; k++)
        {
            motion[k] = search.SampleAt(k * frame.Config.OutputStep);
        }

        budget.Spend(2 * motion.Length);
    }

    /// <summary>Continues the last cycle's trajectory from the measured state, and ends it with a stop.</summary>
    public static void CarryOver(
        ref Candidate candidate, in Candidate last, bool wasPlan, bool wasComfortable, in Ending ending, in Frame frame,
        ref Budget budget)
    {
        budget.Enter(Stage.Candidates);
        candidate.Begin(CountOf(frame), wasPlan ? Origin.CarriedOver : Origin.Braking, last.Rules);
        if (wasPlan)
        {
            candidate.Inherit(last);
        }

        // If the trajectory ends with braking beyond comfort, that braking goes on.
        ref readonly var config = ref frame.Config;
        var limits = wasComfortable ? config.ComfortLimits : config.VehicleLimits;
        var gentle =
            new StopProfile(Clamp(-last.States[^1].Acceleration, config.ComfortBraking, limits.Braking), config.ComfortJerk);
        double followFor = last.States[^1].Time - frame.Ego.Time - ending.Sooner;
        Retrace.Drive(frame, last.States, followFor, ending.IsHard ? StopProfile.Hardest(config) : gentle, limits, candidate.States,
            ref budget);
    }

    /// <summary>Brakes along an earlier trajectory, after keeping to its speeds for a time.</summary>
    public static void BrakeAlong(
        ref Candidate candidate, ReadOnlySpan<VehicleState> track, double delay, StopProfile stop, in Frame frame,
        ref Budget budget)
    {
        budget.Enter(Stage.Candidates);
        candidate.Begin(CountOf(frame), Origin.Braking);
        Retrace.Drive(frame, track, delay, stop, frame.Config.VehicleLimits, candidate.States, ref budget);
    }

    /// <summary>Steers the body along the motion that <see cref="Sample"/> has read, with a QP of at most so much work.</summary>
    public void Steer(
        ref Candidate candidate, in LevelSearch search, in SearchResult result, in Frame frame, long mostWork, ref Budget budget)
    {
        var targets = _targets.First(candidate.Motion.Length);
        SteeringPass.Read(candidate.Motion, targets, frame.Road);
        _steering.Refine(
            candidate.Motion, targets, frame, candidate.Rules.IsComfortable, search.Problem.Outlines, search.Search.Maneuver,
            mostWork, ref budget);
        candidate.Describe(result, search, frame.Ego.Time, ref budget);
        Rollout.Drive(frame, candidate.Motion, targets, candidate.Rules.LimitsOf(frame.Config), candidate.States, ref budget);
    }

    /// <summary>
    /// Brakes along a line of the road. Off the path there is nothing to steer by, and the wheels are straightened.
    /// </summary>
    public void Brake(ref Candidate candidate, in BrakingWay way, StopProfile stop, bool refine, in Frame frame, ref Budget budget)
    {
        budget.Enter(Stage.Candidates);
        candidate.Begin(CountOf(frame), Origin.Braking);
        Braking.Write(way, stop, candidate.Motion, frame, ref budget);
        var targets = _targets.First(frame.IsOnPath ? candidate.Motion.Length : 0);
        SteeringPass.Read(candidate.Motion[..targets.Length], targets, frame.Road);
        if (frame.IsOnPath && refine)
        {
            _steering.Refine(
                candidate.Motion, targets, frame, comfortable: false, default, default, budget.Reserve / 3, ref budget);
        }

        Rollout.Drive(frame, candidate.Motion, targets, frame.Config.VehicleLimits, candidate.States, ref budget);
    }

    private static int CountOf(in Frame frame) => frame.Config.StatesIn(frame.Grid.Horizon);
}
