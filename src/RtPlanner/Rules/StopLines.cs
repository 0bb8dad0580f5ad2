namespace RtPlanner;

/// <summary>
/// The front stays before each stop line that is in force. Which stop signs and amber lights are in force is remembered by their
/// ids. A line is written as an outline across the whole road, which is present while the line holds.
/// </summary>
internal struct StopLines(ref Arena arena, int maxRules)
{
    public const string Name = "a stop line";

    /// <summary>The gap before a line that is kept where it costs little. Metres.</summary>
    private const double LineGap = 0.7;

    /// <summary>The check expects a stop for a line that the ego would reach this long after it closes. Seconds.</summary>
    private const double Late = 1;

    /// <summary>A stop sign is served by a stop within this of its line. Metres.</summary>
    private const double SignDistance = 2;

    /// <summary>The ego stops for amber if this share of the comfortable limits is enough.</summary>
    private const double AmberShare = 0.92;

    /// <summary>A plan stops this far before a line, and is this far beyond one before it comes into force. Metres.</summary>
    private const double LineMargin = 0.05, LineThickness = 0.65;

    /// <summary>A front that is no further than this over a line is still at it. Metres.</summary>
    private const double AtTheLine = 0.01;

    /// <summary>A line that is relaxed for the maximum-braking profile leaves this much room beyond it. Metres.</summary>
    private const double StopLeeway = 0.005;

    private readonly Block<StopLine> _lines = arena.Take<StopLine>(maxRules);

    // The stop signs that have been served, and the amber lights that the ego is stopping for: in the last cycle, and in this one.
    private Block<(int Id, StopLineKind Kind)> _before = arena.Take<(int, StopLineKind)>(maxRules);
    private Block<(int Id, StopLineKind Kind)> _now = arena.Take<(int, StopLineKind)>(maxRules);
    private int _count;

    /// <summary>By line, whether it is a sign that was served or an amber light that came too late.</summary>
    public Block<bool> Released { get; } = arena.Take<bool>(maxRules);

    /// <summary>
    /// The lines, in the caller's order. <paramref name="front"/> is the distance of the ego's front along the path.
    /// </summary>
    public ReadOnlySpan<StopLine> InForce(
        scoped ReadOnlySpan<StopLine> given, scoped in VehicleState ego, double front, scoped in PlannerConfig config)
    {
        (_before, _now) = (_now, _before);
        var before = _before.First(_count);
        _count = 0;
        for (int i = 0; i < given.Length; i++)
        {
            var line = _lines[i] = given[i];
            Released[i] = false;
            if (line.Kind is StopLineKind.Closed or StopLineKind.KeepClear)
            {
                continue;
            }

            bool wasMarked = false;
            foreach (var (id, kind) in before)
            {
                wasMarked |= id == line.Id && kind == line.Kind;
            }

            bool isMarked = line.Kind == StopLineKind.StopSign
                ? IsServed(line.Distance - front, wasMarked, ego, config)
                : wasMarked || CanStopComfortably(line.Distance - front, ego, config);
            if (isMarked)
            {
                _now[_count++] = (line.Id, line.Kind);
            }

            if (isMarked == (line.Kind == StopLineKind.StopSign))
            {
                (_lines[i].From, _lines[i].Until, Released[i]) = (ego.Time - 1, ego.Time - 1, true);
            }
        }

        return _lines.First(given.Length);
    }

    /// <summary>Whether the hardest braking overruns a line that is still ahead, so that it may have to be given up.</summary>
    public static bool IsUnstoppable(in Frame frame, in StopLine line, ref Budget budget) =>
        line.Kind != StopLineKind.KeepClear && IntervalsOf(frame, line) != 0 && StationOf(frame, line, ref budget) is var station
            && station >= -AtTheLine && ShortestStop(frame) > station;

    public static void Constrain(in RuleWriter writer, ReadOnlySpan<StopLine> lines, ref Budget budget)
    {
        for (int i = 0; i < lines.Length && !budget.Exhausted; i++)
        {
            if (lines[i].Kind != StopLineKind.KeepClear || writer.Repairs.ShutStretches[i])
            {
                Add(writer, lines[i], writer.Repairs.Setbacks[i], ref budget);
            }
        }
    }

    public static void Check(in Verdict verdict, ref Findings findings)
    {
        if (verdict.StopLine.Conduct != LineConduct.Kept)
        {
            findings.Add(RuleKinds.StopLine, Level.NoComfort, Excuse.Level);
        }
    }

    /// <summary>
    /// The distance of the nearest line beyond the last <paramref name="front"/> that holds when the ego would get there at its
    /// last speed, or infinity. One that could not be stopped for from the start does not count.
    /// </summary>
    public static double NextInForce(ref Evidence evidence, double front)
    {
        var end = evidence.Body.States[^1];
        double nearest = double.PositiveInfinity;
        double first = Max(front, evidence.Path.EgoDistance + evidence.Config.Body.Front + evidence.HardestStop + LineGap);
        foreach (ref readonly var line in evidence.Given.StopLines)
        {
            double arrival = end.Time + ((line.Distance - front) / end.Speed);
            bool holds = line.Kind != StopLineKind.KeepClear && line.From < Max(arrival - Late, end.Time) && line.Until > arrival;
            nearest = holds && line.Distance > first ? Min(nearest, line.Distance) : nearest;
        }

        return nearest;
    }

    /// <summary>A sign that is far ahead again, as on a route that loops, has to be served again.</summary>
    private static bool IsServed(double ahead, bool wasServed, in VehicleState ego, in PlannerConfig config) =>
        wasServed ? ahead < 2 * config.Length : ego.Speed < Start.RestSpeed && ahead < Max(config.MostOvershoot, SignDistance);

    private static bool CanStopComfortably(double ahead, in VehicleState ego, in PlannerConfig config)
    {
        var profile = new StopProfile(AmberShare * config.ComfortBraking, AmberShare * config.ComfortJerk);
        return ego.Speed <= config.CreepSpeed || profile.Distance(ego, config.OutputStep, 4 * config.TrajectoryCapacity) <= ahead;
    }

    /// <summary><paramref name="setback"/> is how much sooner to stop, after a plan that overran the line. Metres.</summary>
    private static void Add(in RuleWriter writer, in StopLine line, double setback, ref Budget budget)
    {
        ref readonly var frame = ref writer.Frame;
        var policy = writer.Level.Lines;
        ulong present = IntervalsOf(frame, line);
        if (present == 0 || policy == LinePolicy.None)
        {
            return;
        }

        double station = StationOf(frame, line, ref budget), lastStop = station + frame.Config.MostOvershoot;
        bool isOver = station < -AtTheLine, isGivenUp = policy == LinePolicy.Stoppable && ShortestStop(frame) > station;
        if (isOver ? !IsStoppingOver(frame, line, lastStop) : isGivenUp && ShortestStop(frame) > lastStop)
        {
            return;
        }

        // The margins before a line give way to the maximum-braking profile. The line itself does so only once it cannot be kept.
        bool overshoots = isOver || isGivenUp;
        double furthest = Min(writer.LevelStop + StopLeeway, overshoots ? lastStop : Max(station - setback, 0));
        var times = frame.Grid.Times;
        Span<Box> boxes = stackalloc Box[ConfigCheck.MaxSteps + 1];
        for (int p = 0; p < times.Length; p++)
        {
            double wanted = station - setback - LineMargin - (ObstacleOutlines.Reserve(frame, p) * ObstacleOutlines.ReserveAlong);
            double beyond = (overshoots ? Relaxation.OutOfTheWay : station) + LineThickness;
            boxes[p] = new Box(Max(wanted, furthest), beyond, -Relaxation.OutOfTheWay, Relaxation.OutOfTheWay);
        }

        ref var outlines = ref writer.Problem.Outlines;
        int outline = outlines.AddRectangle(line.Id, present);
        ObstacleOutlines.Place(ref outlines, outline, boxes[..times.Length]);
        outlines.SideOf(outline, Side.Left).Allowed = outlines.SideOf(outline, Side.Right).Allowed = 0;
        Buffers.Set(ref outlines.SideOf(outline, Side.Behind), LineGap, 0, frame.Config.BufferWeight);
        SafeEnd.StopBehind(writer, outline, speed: 0);
        budget.Spend(6 * times.Length);
    }

    private static ulong IntervalsOf(in Frame frame, in StopLine line)
    {
        var times = frame.Grid.Times;
        double from = line.From - frame.Ego.Time, until = line.Until - frame.Ego.Time;
        ulong present = 0;
        for (int p = 0; p < frame.Grid.Steps; p++)
        {
            bool holds = from < times[p + 1] + Seconds.Instant && until > times[p] + Seconds.Instant;
            present |= holds ? 1UL << p : 0;
        }

        // One that closes beyond the horizon holds at its end, unless the warm start would get by first.
        int steps = frame.Grid.Steps;
        double reach = frame.WarmStart.Station(steps) + (frame.WarmStart.Speed(steps) * (from - times[steps]));
        bool closesLater = from > times[steps] && double.IsFinite(from) && line.Kind != StopLineKind.KeepClear
            && reach < frame.Road.StationWithFrontAt(line.Distance, frame.Config.Body);
        return closesLater ? 1UL << (steps - 1) : present;
    }

    /// <summary>
    /// The station of the rear axle when the front is at the line. Near the line it is measured from the real front.
    /// </summary>
    private static double StationOf(in Frame frame, in StopLine line, ref Budget budget)
    {
        ref readonly var road = ref frame.Road;
        var (ego, front) = (frame.Ego, frame.Config.Body.Front);
        double node = road.Bounds.NodeOf(line.Distance) - front;
        if (Math.Abs(node - road.Ego.Node) > front)
        {
            // On the inside of a curve the body spans more of the path than its length.
            int axle = road.Round(node);
            var (axleX, axleY, cos, sin) = road.ExpectedFrom(axle).Poses;
            double frontX = road.Bounds.Origin.X + axleX[0] + (front * cos[0]);
            double frontY = road.Bounds.Origin.Y + axleY[0] + (front * sin[0]);
            return road.StationAt(node - Max(road.Reference.Project(frontX, frontY, axle + front).Node - axle - front, 0));
        }

        var (x, y) = Pose.Facing(ego.X, ego.Y, ego.Heading).ToWorld(front, 0);
        budget.Spend(frame.Path.Count / 4);
        return road.StationAt(road.Ego.Node + line.Distance - frame.Path.Locate(x, y, ego.Heading, frame.Path.EgoDistance + front));
    }

    /// <summary>Whether an ego whose front is over a line that is in force creeps, or is braking to rest just beyond it.</summary>
    private static bool IsStoppingOver(in Frame frame, in StopLine line, double lastStop)
    {
        var ego = frame.Ego;
        bool creeps = ego.Speed <= frame.Config.CreepSpeed;
        bool brakesToRest = ego.Acceleration < 0 && ego.Speed * ego.Speed / (-2 * ego.Acceleration) <= lastStop + AtTheLine;
        return line.From <= ego.Time + Seconds.Instant && lastStop >= 0 && (creeps || brakesToRest);
    }

    private static double ShortestStop(in Frame frame) =>
        StopProfile.Hardest(frame.Config).Distance(frame.Ego, frame.Config.OutputStep, frame.Config.TrajectoryCapacity);
}
