namespace RtPlanner;

/// <summary>
/// The goal in stations and in times from now: whether it can be reached, the pace that it asks for, and whether a
/// trajectory meets it.
/// </summary>
internal struct GoalWindow
{
    /// <summary>
    /// How far inside its ranges the goal is aimed at, if they are three times as wide. Metres, m/s, radians.
    /// </summary>
    public const double StationInset = 1.5, OffsetInset = 0.5, SpeedInset = 0.7, HeadingInset = 0.05;

    /// <summary>
    /// The speed that is needed on average is raised by this factor, for the curves and the traffic on the way.
    /// </summary>
    private const double Haste = 1.25;

    /// <summary>
    /// A milestone is an estimate, so it pulls this many times less than the goal and may be missed by so many metres.
    /// </summary>
    public const double MilestoneLeniency = 20, MilestoneSlack = 2;

    /// <summary>An ego that is to stop at the goal moves up until it is this far inside the range. Metres.</summary>
    private const double StopDepth = 0.1;

    /// <summary>What it takes to hold one state against the goal. Units.</summary>
    public const long StateWork = 3;

    public readonly Goal Given;

    /// <summary>The time window, from now. Seconds.</summary>
    public readonly double From, Until;

    /// <summary>The stations of the rear axle that are aimed at, which lie a little inside the goal's range. Metres.</summary>
    public readonly double MinStation, MaxStation;

    /// <summary>Where the goal's range itself begins.</summary>
    private readonly double _entry;

    /// <summary>Where the ego must be at the horizon to make a window that closes after it.</summary>
    private (double Comfortable, double Utmost) _milestones = (double.NegativeInfinity, double.NegativeInfinity);

    public GoalWindow(in Goal goal, bool stays, in VehicleState ego, in Road road, in PlannerConfig config)
    {
        Given = goal;
        (From, Until) = goal.Has(GoalParts.Time)
            ? (Max(goal.From - ego.Time, 0), goal.Until - ego.Time)
            : (0, double.PositiveInfinity);
        (MinStation, MaxStation) = goal.Has(GoalParts.Place)
            ? (road.StationAt(road.Bounds.NodeOf(goal.MinDistance) - config.Body.Centre),
                road.StationAt(road.Bounds.NodeOf(goal.MaxDistance) - config.Body.Centre))
            : (double.NegativeInfinity, double.PositiveInfinity);
        InReach = goal.Parts != GoalParts.None && CanReach(ego.Speed, config)
            && !(road.Bounds.RoadEnds && MinStation > road.EndStation);
        IsStop = InReach && IsStopIn(goal, config);
        _entry = MinStation;
        if (stays)
        {
            (InReach, IsStop, Stays, _entry, MinStation, MaxStation) = (true, true, true, double.NegativeInfinity, 0, 0);
        }
        else if (InReach && goal.Has(GoalParts.Place))
        {
            (MinStation, MaxStation) = Inset(
                MinStation, road.Bounds.RoadEnds ? Min(MaxStation, road.EndStation) : MaxStation, StationInset);
        }
    }

    /// <summary>Whether the ego has arrived at a stop, or just missed it, so that it is to be at rest wherever it is.</summary>
    public bool Stays { get; }

    public bool InReach { get; }

    /// <summary>
    /// Whether the goal is to be at rest in a place. The ego then stays there for as long as it is given that goal.
    /// </summary>
    public bool IsStop { get; }

    /// <summary>Where to come to rest for such a goal, and infinity for any other. Metres.</summary>
    public readonly double StopStation =>
        IsStop ? Min((MinStation + MaxStation) / 2, MinStation + StationInset) : double.PositiveInfinity;

    /// <summary>The speed that gets to the goal in time, or 0. m/s.</summary>
    public readonly double NeededSpeed => InReach && MinStation > 0 ? Haste * MinStation / Max(Until, 1) : 0;

    /// <summary>The goal's least speed, or 0. m/s.</summary>
    public readonly double LeastSpeed => InReach && Given.Has(GoalParts.Speed) ? Given.MinSpeed : 0;

    /// <summary>Whether the ego has yet to move in order to be at the goal, and it is less than this far away.</summary>
    public readonly bool IsJustAhead(double distance) =>
        InReach && (IsStop ? _entry > -StopDepth : MinStation > StationInset / 2) && MinStation < distance;

    public static bool IsStopIn(in Goal goal, in PlannerConfig config) =>
        goal.Has(GoalParts.Place) && goal.Has(GoalParts.Speed) && goal.MaxSpeed <= config.CreepSpeed && goal.MinSpeed <= 0;

    /// <summary>
    /// The most that is worth driving at a time: so as not to be past the goal before its window opens, or to keep to a speed
    /// that is asked for wherever the ego is. m/s.
    /// </summary>
    public readonly double Patience(double time)
    {
        if (InReach && From > 0 && time <= From + Seconds.Instant)
        {
            return Max(MaxStation, 0) / From;
        }

        bool isForSpeed = InReach && Given.Has(GoalParts.Speed) && !Given.Has(GoalParts.Place) && time <= Until;
        return isForSpeed ? Max(Given.MaxSpeed - SpeedInset, Max(Given.MinSpeed, 0)) : double.PositiveInfinity;
    }

    /// <summary>Works back from a window that closes beyond the horizon, along a brisk drive, to where the plan must end.</summary>
    public void Schedule(in SpeedCaps caps, in Road road, in PlannerConfig config, double speed, double horizon, ref Budget budget)
    {
        if (InReach && Given.Has(GoalParts.Place) && Until > horizon + Seconds.Instant && double.IsFinite(Until))
        {
            caps.DriveBriskly(road, config, speed, ref budget);
            _milestones = (WorkBack(caps, road, config, horizon, comfortable: true, ref budget),
                WorkBack(caps, road, config, horizon, comfortable: false, ref budget));
        }
    }

    /// <summary>Holds the body's centre along a trajectory against the goal as it was given.</summary>
    public readonly GoalStatus Judge(ReadOnlySpan<VehicleState> trajectory,
        in Road road, Body body, bool comfortable, ref Budget budget)
    {
        if (Given.Parts == GoalParts.None)
        {
            return GoalStatus.None;
        }

        double node = road.Ego.Node, before = double.PositiveInfinity;
        foreach (ref readonly var state in trajectory)
        {
            double time = state.Time - trajectory[0].Time;
            if (time > Until + Seconds.Instant)
            {
                break;
            }

            var (x, y) = Pose.Facing(state.X, state.Y, state.Heading).ToWorld(body.Centre, 0);
            node = road.Reference.Nearest(x, y, road.Round(node));
            var (ahead, offset) = road.Reference.Poses[(int)node].ToLocal(x, y);
            double distance = road.Reference.Start + node + ahead;
            budget.Spend(StateWork);
            if (time >= From - Seconds.Instant)
            {
                if (Meets(state, Min(before, distance), distance, offset - road.Reference.PolylineOffset((int)node)))
                {
                    return GoalStatus.Planned;
                }

                before = distance;
            }
        }

        bool over = Until <= trajectory[^1].Time - trajectory[0].Time + Seconds.Instant
            || (Given.Has(GoalParts.Place) && road.Reference.Start + node > Given.MaxDistance)
            || road.StationAt(node) - body.Centre < Milestone(comfortable) - MilestoneSlack;
        if (!InReach)
        {
            return GoalStatus.OutOfReach;
        }

        return over || Stays ? GoalStatus.Missed : GoalStatus.Ahead;
    }

    public static (double Low, double High) Inset(double low, double high, double by)
    {
        by = Min(by, (high - low) / 3);
        return (low + by, high - by);
    }

    /// <summary>A comfortable plan must leave a comfortable rest of the way.</summary>
    public readonly double Milestone(bool comfortable) => comfortable ? _milestones.Comfortable : _milestones.Utmost;

    private readonly double WorkBack(in SpeedCaps caps, in Road road,
        in PlannerConfig config, double horizon, bool comfortable, ref Budget budget)
    {
        const int mostSteps = 64;
        const double speedShare = 0.95, brakingShare = 0.7;
        int steps = (int)Min(Math.Ceiling((Until - horizon) / config.OutputStep), mostSteps);
        double step = (Until - horizon) / steps;
        double braking = brakingShare * (comfortable ? config.ComfortBraking : config.MaxBraking);
        double station = MinStation;
        double speed = Given.Has(GoalParts.Speed) ? Max(Given.MaxSpeed - SpeedInset, 0) : config.MaxSpeed;
        for (int i = 0; i < steps; i++)
        {
            speed = Min(speed + (braking * step), Max(speedShare * caps.Brisk(road, station, comfortable), 1));
            station -= speed * step;
        }

        budget.Spend(3 * steps);
        return station;
    }

    private readonly bool Meets(in VehicleState state, double fromDistance, double toDistance, double offset) =>
        (!Given.Has(GoalParts.Place) || (toDistance >= Given.MinDistance && fromDistance <= Given.MaxDistance
            && offset >= Given.MinOffset && offset <= Given.MaxOffset))
        && (!Given.Has(GoalParts.Speed) || (state.Speed >= Given.MinSpeed && state.Speed <= Given.MaxSpeed))
        && (!Given.Has(GoalParts.Heading)
            || Math.Abs(Trig.Wrap(state.Heading - ((Given.MinHeading + Given.MaxHeading) / 2))) <= (Given.MaxHeading
            - Given.MinHeading) / 2);

    /// <summary>Rules out only what the vehicle's limits do on an empty, straight road.</summary>
    private readonly bool CanReach(double speed, in PlannerConfig config)
    {
        double braking = Min(From, speed / config.MaxBraking), time = Min(Until, 1e6);
        double nearest = (speed - (config.MaxBraking * braking / 2)) * braking;
        double furthest = Min(speed + (config.MaxAcceleration * time / 2), Max(config.MaxSpeed, speed)) * time;
        return Until >= -Seconds.Instant && nearest <= MaxStation && furthest >= MinStation
            && (!Given.Has(GoalParts.Speed)
                || (Given.MinSpeed <= Min(speed + (config.MaxAcceleration * time), config.MaxSpeed)
                && Given.MaxSpeed >= Max(speed - (config.MaxBraking * time), 0)));
    }
}
