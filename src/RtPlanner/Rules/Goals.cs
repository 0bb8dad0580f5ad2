namespace RtPlanner;

/// <summary>
/// The goal is a wish and not a limit. Soft constraints pull the plan a little inside each of its ranges, so that traffic in the
/// way makes a plan miss the goal but never leaves the ego without a plan.
/// </summary>
internal struct Goals
{
    /// <summary>Once comfort is given up for the goal it stays so for this long, or the level would flicker. Seconds.</summary>
    private const double HurryTime = 1;

    /// <summary>
    /// Once every level has missed the goal, the lower ones are not tried for it again within this time. Seconds.
    /// </summary>
    private const double RetryTime = 0.45;

    /// <summary>Offset and heading count over so many metres before the arrival, this many times less than at it.</summary>
    private const double LineUp = 2, LineUpLeniency = 4;

    /// <summary>A station that the last plan missed by more than this pulls less. Metres.</summary>
    private const double HopefulShortfall = 5;

    /// <summary>The most constraints for each interval, and those that a problem has once.</summary>
    public const int PerStep = 4, Once = 8;

    /// <summary>When comfort was last given up for the goal, and when the levels that do so last missed it too.</summary>
    private double? _hurriedAt, _despairedAt;

    /// <summary>The middle of this cycle's stop, and of the one that the ego has arrived at.</summary>
    private WorldPoint? _stop, _arrivedAt;
    private bool _isInside;

    /// <summary>
    /// Whether the ego has arrived at a stop or has just missed it. It then stays for as long as it has that goal.
    /// </summary>
    public bool Stays { get; private set; }

    public readonly bool Hurries(in Frame frame) => frame.Goal.InReach && frame.Ego.Time - _hurriedAt < HurryTime;

    public readonly bool Despairs(in Frame frame) => !Hurries(frame) && frame.Ego.Time - _despairedAt < RetryTime;

    public void BeginToHurry(in Frame frame) => _hurriedAt = Hurries(frame) ? _hurriedAt : frame.Ego.Time;

    /// <summary>A stop is known again by its place in the world, since distances along the path change with the path.</summary>
    public void Recall(in Situation situation, in Polyline path, in PlannerConfig config)
    {
        var (goal, ego) = (situation.Goal, situation.Ego);
        (_stop, Stays) = (null, false);
        if (!GoalWindow.IsStopIn(goal, config) || (goal.Has(GoalParts.Time) && goal.Until < ego.Time))
        {
            return;
        }

        double middle = Clamp((goal.MinDistance + goal.MaxDistance) / 2, 0, path.Length);
        double centre = path.EgoDistance + config.Body.Centre;
        var stop = path.At(middle, path.SegmentAt(middle, path.EgoSegment));
        bool hasArrived = _arrivedAt is { } at && Line.Length(at.X - stop.X, at.Y - stop.Y) < config.Length / 4;
        bool isNear = centre > goal.MinDistance - config.Length && centre < goal.MaxDistance + config.Length;
        (_stop, _isInside) = (new WorldPoint(stop.X, stop.Y), centre >= goal.MinDistance);
        Stays = isNear && ego.Speed <= config.CreepSpeed && (hasArrived || centre > goal.MaxDistance);
    }

    public void Note(in Frame frame, in Candidate answer, GoalStatus goal)
    {
        bool arrives = _isInside && goal == GoalStatus.Planned && answer.Holds && frame.Ego.Speed < Start.RestSpeed;
        _arrivedAt = Stays || arrives ? _stop : null;
        _despairedAt = goal != GoalStatus.Missed ? null : Despairs(frame) ? _despairedAt : frame.Ego.Time;
    }

    public static void Constrain(in RuleWriter writer)
    {
        ref var problem = ref writer.Problem;
        ref readonly var frame = ref writer.Frame;
        ref readonly var goal = ref frame.Goal;
        if (!goal.InReach)
        {
            return;
        }

        double softness = Row.SoftnessOf(frame.Config.GoalWeight);
        AddMilestone(ref problem, frame, goal.Milestone(writer.Level.IsComfortable), softness);
        if (goal.IsStop)
        {
            // As before the road's end, the last state must be able to brake in time.
            int last = frame.Grid.Steps;
            double stop = Max(goal.StopStation, Min(frame.ComfortableStop, goal.MaxStation));
            problem.Add(
                new Row(writer.Position(Axis.S, last), 1, writer.Speed(last), SafeEnd.Headway(writer, 0, stop), stop, softness));
        }

        var window = new Window(frame.Grid.Times, goal);
        if (window.Opens > frame.Grid.Steps)
        {
            AddWaiting(ref problem, frame, softness);
            return;
        }

        AddPassage(ref problem, frame, window, softness);
        if (ArrivalSample(frame, window) is { } arrival)
        {
            AddArrival(ref problem, frame, window, arrival, softness);
        }
    }

    /// <summary>For a window that closes beyond the horizon, the plan must end far enough along.</summary>
    private static void AddMilestone(ref PlanningProblem problem, in Frame frame, double milestone, double softness)
    {
        if (milestone > 0)
        {
            int last = frame.Grid.Steps;
            double lenient = GoalWindow.MilestoneLeniency * Weakened(softness, milestone, frame.WarmStart, last);
            problem.Add(Row.AtLeast(problem.Model.Position(Axis.S, last), milestone + GoalWindow.MilestoneSlack, 0, lenient));
        }
    }

    /// <summary>For a window that opens beyond the horizon, the plan leaves room to get there at the goal's least speed.</summary>
    private static void AddWaiting(ref PlanningProblem problem, in Frame frame, double softness)
    {
        double room = Max(frame.Goal.LeastSpeed, 0) * Min(frame.Goal.From - frame.Grid.Horizon, 1);
        problem.Add(Row.AtMost(problem.Model.Position(Axis.S, frame.Grid.Steps), frame.Goal.MaxStation - room, 0, softness));
    }

    /// <summary>
    /// A plan that is not past the goal when the window opens, and not short of it when it closes, is there in between.
    /// </summary>
    private static void AddPassage(ref PlanningProblem problem, in Frame frame, in Window window, double softness)
    {
        if (window.Opens > 0)
        {
            problem.Add(Row.AtMost(problem.Model.Position(Axis.S, window.Opens), frame.Goal.MaxStation, 0, softness));
        }

        if (window.ClosesInSight && window.Closes > 0)
        {
            double weakened = Weakened(softness, frame.Goal.MinStation, frame.WarmStart, window.Closes);
            problem.Add(Row.AtLeast(problem.Model.Position(Axis.S, window.Closes), frame.Goal.MinStation, 0, weakened));
        }
    }

    /// <summary>
    /// The sample at which speed, offset and heading are to be met; null if the ego does not arrive within the horizon.
    /// </summary>
    private static int? ArrivalSample(in Frame frame, in Window window)
    {
        bool isThereAtTheClose = window.ClosesInSight && frame.WarmStart.Station(window.Closes) <= frame.Goal.MaxStation;
        if (isThereAtTheClose)
        {
            return Max(window.Closes, 1);
        }

        int arrival = Max(window.Opens, 1);
        while (arrival < window.Closes && frame.WarmStart.Station(arrival) < frame.Goal.MinStation)
        {
            arrival++;
        }

        return window.ClosesInSight || frame.WarmStart.Station(arrival) >= frame.Goal.MinStation ? arrival : null;
    }

    private static void AddArrival(ref PlanningProblem problem, in Frame frame, in Window window, int arrival, double softness)
    {
        // A warm start that passes the whole goal between two samples must meet it at both.
        ref readonly var warmStart = ref frame.WarmStart;
        bool passesBetweenSamples = arrival > Max(window.Opens, 1) && warmStart.Station(arrival) > frame.Goal.MaxStation;
        int first = passesBetweenSamples ? arrival - 1 : arrival;
        for (int p = arrival; p >= first && (window.ClosesInSight || !frame.Goal.IsStop); p--)
        {
            AddSpeed(ref problem, frame.Goal.Given, p, softness);
        }

        // A car cannot move sideways on the spot, so it lines up over the last stretch, however slowly it takes that.
        for (int p = arrival; p > 0 && (p >= first || warmStart.Station(arrival) - warmStart.Station(p) < LineUp); p--)
        {
            AddAlignment(ref problem, frame, p, p == arrival ? softness : softness * LineUpLeniency);
        }
    }

    /// <summary>
    /// A station that the last plan fell far short of pulls less, so that a hopeless goal does not drive the ego to its limits.
    /// </summary>
    private static double Weakened(double softness, double station, in WarmStart warmStart, int sample)
    {
        double ratio = warmStart.IsPlan ? Max((station - warmStart.Station(sample)) / HopefulShortfall, 1) : 1;
        return softness * Min(ratio * ratio * ratio, 1e4);
    }

    private static void AddSpeed(ref PlanningProblem problem, in Goal goal, int sample, double softness)
    {
        if (goal.Has(GoalParts.Speed))
        {
            var (slowest, fastest) = GoalWindow.Inset(Max(goal.MinSpeed, 0), goal.MaxSpeed, GoalWindow.SpeedInset);
            problem.AddSoftRange(problem.Model.Speed(Axis.S, sample), goal.MinSpeed > 0 ? slowest : 0, fastest, softness);
        }
    }

    private static void AddAlignment(ref PlanningProblem problem, in Frame frame, int sample, double softness)
    {
        ref readonly var model = ref problem.Model;
        ref readonly var road = ref frame.Road;
        ref readonly var goal = ref frame.Goal.Given;
        int speed = model.Speed(Axis.S, sample), offset = model.Position(Axis.R, sample), lateral = model.Speed(Axis.R, sample);
        double station = Clamp(frame.WarmStart.Station(sample), frame.Goal.MinStation, frame.Goal.MaxStation);
        int node = road.Round(road.NodeAt(station));
        if (goal.Has(GoalParts.Place))
        {
            // The centre is ahead of the rear axle, so it leads a change of offset and runs wide in a curve.
            var (right, left) = GoalWindow.Inset(goal.MinOffset, goal.MaxOffset, GoalWindow.OffsetInset);
            double centre = frame.Config.Body.Centre, lead = centre / Max(frame.WarmStart.Speed(sample), 3);
            double shift = road.Reference.PolylineOffset(road.Round(node + centre))
                + (road.Reference.Curvatures[node] * centre * centre / 2);
            problem.Add(new Row(offset, 1, lateral, lead, left + shift, softness));
            problem.Add(new Row(offset, -1, lateral, -lead, -right - shift, softness));
        }

        if (goal.Has(GoalParts.Heading) && goal.MaxHeading - goal.MinHeading < Math.PI)
        {
            var (low, high) = GoalWindow.Inset(goal.MinHeading, goal.MaxHeading, GoalWindow.HeadingInset);
            double middle = Trig.Wrap(((low + high) / 2) - road.Reference.Headings[node]), steepest = frame.Config.MaxSlope;
            problem.Add(new Row(lateral, 1, speed, -Clamp(middle + ((high - low) / 2), -steepest, 1), 0, softness));
            problem.Add(new Row(lateral, -1, speed, Clamp(middle - ((high - low) / 2), -1, steepest), 0, softness));
        }
    }

    /// <summary>The goal's time window on the grid.</summary>
    private readonly struct Window
    {
        public Window(ReadOnlySpan<double> times, in GoalWindow goal)
        {
            for (int p = 0; p < times.Length; p++)
            {
                Opens += times[p] < goal.From - Seconds.Instant ? 1 : 0;
                Closes = times[p] <= goal.Until + Seconds.Instant ? p : Closes;
            }

            ClosesInSight = goal.Until <= times[^1] + Seconds.Instant;
        }

        /// <summary>The first sample in it; one more than the last sample if it opens beyond the horizon.</summary>
        public int Opens { get; }

        /// <summary>The last sample that is not after it.</summary>
        public int Closes { get; }

        public bool ClosesInSight { get; }
    }
}
