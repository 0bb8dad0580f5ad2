namespace RtPlanner;

/// <summary>Writes a stop line as an outline across the whole road, which is present while the line is in force.</summary>
internal static class StopLineOutlines
{
    /// <summary>A plan stops this far before a line, and is this far beyond one before it comes into force. Metres.</summary>
    private const double LineMargin = 0.05, LineThickness = 0.65;

    /// <summary>A front that is no further than this over a line is still at it. Metres.</summary>
    private const double AtTheLine = 0.01;

    /// <summary>A line that is relaxed for the maximum-braking profile leaves this much room beyond it. Metres.</summary>
    private const double StopLeeway = 0.005;

    /// <summary>Whether the hardest braking overruns a line that is still ahead, so that it may have to be given up.</summary>
    public static bool IsUnstoppable(in Frame frame, in StopLine line, ref Budget budget) =>
        line.Kind != StopLineKind.KeepClear && IntervalsOf(frame, line) != 0 && StationOf(frame, line, ref budget) is var station
            && station >= -AtTheLine && ShortestStop(frame) > station;

    /// <param name="problem">Gets the outline.</param>
    /// <param name="frame">The frame.</param>
    /// <param name="line">The line.</param>
    /// <param name="policy">Which lines hold.</param>
    /// <param name="levelStop">The station at which the maximum-braking profile of this level ends.</param>
    /// <param name="setback">How much sooner to stop, after a plan that overran the line. Metres.</param>
    /// <param name="budget">Pays for it.</param>
    public static void Add(
        ref PlanningProblem problem, in Frame frame, in StopLine line, LinePolicy policy, double levelStop, double setback,
        ref Budget budget)
    {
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
        double furthest = Min(levelStop + StopLeeway, overshoots ? lastStop : Max(station - setback, 0));
        var times = frame.Grid.Times;
        Span<Box> boxes = stackalloc Box[ConfigCheck.MaxSteps + 1];
        for (int p = 0; p < times.Length; p++)
        {
            double wanted = station - setback - LineMargin - (ObstacleOutlines.Reserve(frame, p) * ObstacleOutlines.ReserveAlong);
            boxes[p] = new Box(
                Max(wanted, furthest), (overshoots ? Relaxation.OutOfTheWay : station) + LineThickness, -Relaxation.OutOfTheWay, Relaxation.OutOfTheWay);
        }

        ref var outlines = ref problem.Outlines;
        int outline = outlines.AddRectangle(line.Id, present);
        ObstacleOutlines.Place(ref outlines, outline, boxes[..times.Length]);
        outlines.SideOf(outline, Side.Left).Allowed = outlines.SideOf(outline, Side.Right).Allowed = 0;
        Buffers.ForStopLine(ref outlines, outline, frame);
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

        return present;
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
