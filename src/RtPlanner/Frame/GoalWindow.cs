namespace RtPlanner;

/// <summary>
/// The goal in stations and in times from now: whether it can be reached, the pace that it asks for, and whether a
/// trajectory meets it.
/// </summary>
internal partial struct Aim
{
    /// <summary>How far inside its ranges the goal is aimed at, if they are three times as wide. Metres, m/s, radians.</summary>
    private const double StationInset = 1.5, OffsetInset = 0.5, SpeedInset = 0.7, HeadingInset = 0.05;

    /// <summary>The speed that is needed on average is raised by this factor, for the curves and the traffic on the way.</summary>
    private const double Haste = 1.25;

    /// <summary>
    /// A milestone is an estimate, so it pulls this many times less than the goal, and may be missed by some way. Metres.
    /// </summary>
    private const double MilestoneLeniency = 20, MilestoneSlack = 2;

    private readonly Goal _goal;
    private readonly double _from, _until, _minStation, _maxStation;

    /// <summary>Where the ego must be at the horizon to make a window that closes after it.</summary>
    private (double Comfortable, double Utmost) _milestones = (double.NegativeInfinity, double.NegativeInfinity);

    public Aim(in Goal goal, in VehicleState ego, in Road road, in PlannerConfig config)
    {
        _goal = goal;
        (_from, _until) = goal.Has(GoalParts.Time)
            ? (Math.Max(goal.From - ego.Time, 0), goal.Until - ego.Time)
            : (0, double.PositiveInfinity);
        (_minStation, _maxStation) = goal.Has(GoalParts.Place)
            ? (road.StationAt(road.NodeOf(goal.MinDistance) - config.Body.Centre),
                road.StationAt(road.NodeOf(goal.MaxDistance) - config.Body.Centre))
            : (double.NegativeInfinity, double.PositiveInfinity);
        InReach = goal.Parts != GoalParts.None && CanReach(ego.Speed, config)
            && !(road.RoadEnds && _minStation > road.StationAt(road.End));
        if (InReach && goal.Has(GoalParts.Place))
        {
            (_minStation, _maxStation) = Inset(
                _minStation, road.RoadEnds ? Math.Min(_maxStation, road.StationAt(road.End)) : _maxStation, StationInset);
        }
    }

    public bool InReach { get; }

    /// <summary>The speed that gets to the goal in time, or 0. m/s.</summary>
    public readonly double NeededSpeed => InReach && _minStation > 0 ? Haste * _minStation / Math.Max(_until, 1) : 0;

    /// <summary>The goal's least speed, or 0. m/s.</summary>
    public readonly double LeastSpeed => InReach && _goal.Has(GoalParts.Speed) ? _goal.MinSpeed : 0;

    /// <summary>Whether the ego has yet to move in order to be at the goal, and it is less than this far away.</summary>
    public readonly bool IsJustAhead(double distance) => InReach && _minStation > StationInset / 2 && _minStation < distance;

    /// <summary>The most that is worth driving at a time, so as not to be past the goal before its window opens. m/s.</summary>
    public readonly double Patience(double time) =>
        InReach && time <= _from + Seconds.Instant && _from > 0 ? Math.Max(_maxStation, 0) / _from : double.PositiveInfinity;

    /// <summary>Works back from a window that closes beyond the horizon, along a brisk drive, to where the plan must end.</summary>
    public void Schedule(in SpeedCaps caps, in Road road, in PlannerConfig config, double horizon, ref Budget budget)
    {
        if (InReach && _goal.Has(GoalParts.Place) && _until > horizon + Seconds.Instant && double.IsFinite(_until))
        {
            _milestones = (WorkBack(caps, road, config, horizon, comfortable: true, ref budget),
                WorkBack(caps, road, config, horizon, comfortable: false, ref budget));
        }
    }

    /// <summary>Holds the body's centre along a trajectory against the goal as it was given.</summary>
    public readonly GoalStatus Judge(ReadOnlySpan<VehicleState> trajectory,
        in Road road, Body body, Level level, ref Budget budget)
    {
        if (_goal.Parts == GoalParts.None)
        {
            return GoalStatus.None;
        }

        double node = road.Ego.Node, before = double.PositiveInfinity;
        foreach (ref readonly var state in trajectory)
        {
            double time = state.Time - trajectory[0].Time;
            if (time > _until + Seconds.Instant)
            {
                break;
            }

            var (x, y) = Pose.Facing(state.X, state.Y, state.Heading).ToWorld(body.Centre, 0);
            node = road.Reference.Nearest(x, y, road.Round(node));
            var (ahead, offset) = road.Reference.Poses[(int)node].ToLocal(x, y);
            double distance = road.Reference.Start + node + ahead;
            budget.Spend(3);
            if (time >= _from - Seconds.Instant)
            {
                if (Meets(state, Math.Min(before, distance), distance, offset - road.Reference.PolylineOffset((int)node)))
                {
                    return GoalStatus.Planned;
                }

                before = distance;
            }
        }

        bool over = _until <= trajectory[^1].Time - trajectory[0].Time + Seconds.Instant
            || (_goal.Has(GoalParts.Place) && road.Reference.Start + node > _goal.MaxDistance)
            || road.StationAt(node) - body.Centre < Milestone(level) - MilestoneSlack;
        return !InReach ? GoalStatus.OutOfReach : over ? GoalStatus.Missed : GoalStatus.Ahead;
    }

    private static (double Low, double High) Inset(double low, double high, double by)
    {
        by = Math.Min(by, (high - low) / 3);
        return (low + by, high - by);
    }

    /// <summary>A comfortable plan must leave a comfortable rest of the way.</summary>
    private readonly double Milestone(Level level) => level < Level.NoComfort ? _milestones.Comfortable : _milestones.Utmost;

    private readonly double WorkBack(in SpeedCaps caps, in Road road,
        in PlannerConfig config, double horizon, bool comfortable, ref Budget budget)
    {
        const int mostSteps = 64;
        const double speedShare = 0.95, brakingShare = 0.7;
        int steps = (int)Math.Min(Math.Ceiling((_until - horizon) / config.OutputStep), mostSteps);
        double step = (_until - horizon) / steps;
        double braking = brakingShare * (comfortable ? config.ComfortBraking : config.MaxBraking);
        double station = _minStation;
        double speed = _goal.Has(GoalParts.Speed) ? Math.Max(_goal.MaxSpeed - SpeedInset, 0) : config.MaxSpeed;
        for (int i = 0; i < steps; i++)
        {
            speed = Math.Min(speed + (braking * step), Math.Max(speedShare * caps.Brisk(road, station, comfortable), 1));
            station -= speed * step;
        }

        budget.Spend(3 * steps);
        return station;
    }

    private readonly bool Meets(in VehicleState state, double fromDistance, double toDistance, double offset) =>
        (!_goal.Has(GoalParts.Place) || (toDistance >= _goal.MinDistance && fromDistance <= _goal.MaxDistance
            && offset >= _goal.MinOffset && offset <= _goal.MaxOffset))
        && (!_goal.Has(GoalParts.Speed) || (state.Speed >= _goal.MinSpeed && state.Speed <= _goal.MaxSpeed))
        && (!_goal.Has(GoalParts.Heading)
            || Math.Abs(Trig.Wrap(state.Heading - ((_goal.MinHeading + _goal.MaxHeading) / 2))) <= (_goal.MaxHeading
            - _goal.MinHeading) / 2);

    /// <summary>Rules out only what the vehicle's limits do on an empty, straight road.</summary>
    private readonly bool CanReach(double speed, in PlannerConfig config)
    {
        double braking = Math.Min(_from, speed / config.MaxBraking), time = Math.Min(_until, 1e6);
        double nearest = (speed - (config.MaxBraking * braking / 2)) * braking;
        double furthest = Math.Min(speed + (config.MaxAcceleration * time / 2), Math.Max(config.MaxSpeed, speed)) * time;
        return _until >= -Seconds.Instant && nearest <= _maxStation && furthest >= _minStation
            && (!_goal.Has(GoalParts.Speed)
                || (_goal.MinSpeed <= Math.Min(speed + (config.MaxAcceleration * time), config.MaxSpeed)
                && _goal.MaxSpeed >= Math.Max(speed - (config.MaxBraking * time), 0)));
    }
}
