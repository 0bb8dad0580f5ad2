namespace RtPlanner;

/// <summary>
/// Writes the obstacles and stop lines of one level as the search's outlines, with their buffers and the caller's rules.
/// </summary>
internal readonly struct ObstacleOutlines(ref Arena arena, int maxObstacles)
{
    /// <summary>
    /// After a plan has touched an obstacle in the check, that obstacle grows by this much for the next try. Metres.
    /// </summary>
    private const double RepairAlong = 0.6, RepairAcross = 0.25;

    /// <summary>
    /// Boxes are this much larger from <see cref="ReserveTime"/> ahead than they are now. A plan that touches one thus
    /// leaves later cycles some room for the vehicle's errors. Metres.
    /// </summary>
    private const double ReserveAlong = 0.25, ReserveAcross = 0.1;

    /// <summary>Below the speed, the reserve fades: an ego at rest can neither stray nor make room. Seconds, m/s.</summary>
    private const double ReserveTime = 1.2, ReserveSpeed = 3;

    /// <summary>
    /// The cost per second of the squared overlap with a follower that need not be cleared: enough to give up comfort for.
    /// </summary>
    private const double EscapeWeight = 200;

    /// <summary>A side that is only a wish has its hard edge this far back. Metres.</summary>
    private const double OutOfTheWay = 500;

    private readonly Block<byte> _repairs = arena.Take<byte>(maxObstacles);
    private readonly Block<bool> _waived = arena.Take<bool>(maxObstacles);
    private readonly Block<bool> _cleared = arena.Take<bool>(maxObstacles);

    /// <summary>By obstacle, whether it is a follower that the last level written has no duty to clear.</summary>
    public ReadOnlySpan<bool> Waived => _waived.Span;

    /// <summary>By obstacle, whether the last trajectory still clears it.</summary>
    public Span<bool> Cleared => _cleared.Span;

    public void Forget() => _repairs.Span.Clear();

    public void Grow(int obstacle) => _repairs[obstacle]++;

    public void Add(ref PlanningProblem problem, in Frame frame, in Situation situation, Level level, ref Budget budget)
    {
        _waived.Span.Clear();
        for (int p = 0; p < frame.Grid.Steps; p++)
        {
            problem.Outlines.Leniency[p] = 1 / frame.Grid.Weights[p + 1];
        }

        for (int i = 0; i < situation.Obstacles.Length; i++)
        {
            if (frame.Obstacles.Present(i) != 0)
            {
                AddObstacle(ref problem, frame, i, situation.Obstacles[i].Id, level);
                budget.Spend(8 * problem.Model.Steps);
            }
        }

        foreach (ref readonly var line in situation.StopLines)
        {
            AddStopLine(ref problem, frame, line, level);
        }

        for (int i = 0; i < situation.SideRules.Length && level < Level.NoFollowers; i++)
        {
            SideRules.Apply(ref problem, situation.SideRules[i]);
        }
    }

    /// <summary>An obstacle's box at a sample, in stations: the one that holds those of both intervals that meet there.</summary>
    public static Box BoxAt(in Frame frame, int obstacle, int sample, bool uncertain)
    {
        var sweeps = frame.Obstacles.Of(obstacle, uncertain);
        ulong present = frame.Obstacles.Present(obstacle);
        var box = (present >> sample & 1) != 0 ? sweeps[sample].Start : Box.Empty;
        box = sample > 0 && (present >> (sample - 1) & 1) != 0 ? box.Union(sweeps[sample - 1].End) : box;
        return box.IsEmpty ? box : box with
        {
            Rear = frame.Road.StationAt(box.Rear),
            Front = frame.Road.StationAt(box.Front),
        };
    }

    private static void Place(ref Outlines outlines, int outline, ReadOnlySpan<Box> boxes)
    {
        for (int k = 0; k < outlines.Grid.Points; k++)
        {
            int p = Math.Min(k / 3, boxes.Length - 2);
            var box = boxes[p].Toward(boxes[p + 1], (k - (3 * p)) / 3.0);
            outlines.SetBox(outline, k, box.Rear, box.Front, box.Right, box.Left);
        }
    }

    private static double Reserve(in Frame frame, int sample) =>
        Math.Min(frame.Grid.Times[sample] / ReserveTime, 1) * Math.Min(frame.Ego.Speed / ReserveSpeed, 1);

    /// <summary>
    /// The ego does not step into oncoming traffic's lane to let a follower by, unless nothing comfortable is left.
    /// </summary>
    private static void KeepOutOfOncomingLanes(ref Outlines outlines, int outline, ReadOnlySpan<Box> boxes, in Frame frame)
    {
        for (int p = 0; p < boxes.Length - 1; p++)
        {
            int node = frame.Road.Round(frame.Road.NodeAt(frame.WarmStart.Station(p)));
            Band own = frame.Road.OwnLanes[node];
            outlines.SideOf(outline, Side.Left).Allowed &= boxes[p].Left > own.Left ? ~(1UL << p) : ulong.MaxValue;
            outlines.SideOf(outline, Side.Right).Allowed &= boxes[p].Right < own.Right ? ~(1UL << p) : ulong.MaxValue;
        }
    }

    private static void AddStopLine(ref PlanningProblem problem, in Frame frame, in StopLine line, Level level)
    {
        const double thickness = 0.05, reaction = 0.15;
        ref readonly var config = ref frame.Config;
        var times = frame.Grid.Times;
        double station = frame.Road.StationAt(frame.Road.NodeOf(line.Distance) - config.Body.Front), speed = frame.Ego.Speed;
        double from = line.From - frame.Ego.Time, until = line.Until - frame.Ego.Time;
        ulong present = 0;
        for (int p = 0; p < frame.Grid.Steps; p++)
        {
            bool holds = from < times[p + 1] - Seconds.Instant && until > times[p] + Seconds.Instant;
            present |= holds ? 1UL << p : 0;
        }

        // A line that even the hardest braking would overrun is run, at the cost of a level, and not stopped beyond.
        bool overrun = speed * (reaction + (speed / (2 * config.MaxBraking))) > station + Relaxation.MaxOverlap;
        bool mayRun = station < 0 || (level >= Level.NoComfort && !frame.Hurries);
        if (present == 0 || station < -Relaxation.MaxOverlap || (overrun && mayRun))
        {
            return;
        }

        ref var outlines = ref problem.Outlines;
        int outline = outlines.AddRectangle(line.Id, present);
        Span<Box> boxes = stackalloc Box[ConfigCheck.MaxSteps + 1];
        for (int p = 0; p < times.Length; p++)
        {
            boxes[p] = new Box(station - thickness - (Reserve(frame, p) * ReserveAlong),
                station + Relaxation.MaxOverlap + thickness, -OutOfTheWay, OutOfTheWay);
        }

        Place(ref outlines, outline, boxes[..times.Length]);
        outlines.SideOf(outline, Side.Left).Allowed = outlines.SideOf(outline, Side.Right).Allowed = 0;
        Buffers.ForStopLine(ref outlines, outline, frame);
        Relaxation.ForStart(ref problem, outline, Relaxation.MaxOverlap + thickness);
    }

    private void AddObstacle(ref PlanningProblem problem, in Frame frame, int obstacle, int id, Level level)
    {
        ref readonly var config = ref frame.Config;
        ref var outlines = ref problem.Outlines;
        var times = frame.Grid.Times;
        ulong present = frame.Obstacles.Present(obstacle);
        int first = (int)ulong.TrailingZeroCount(present), last = (int)ulong.Log2(present) + 1;
        Span<Box> boxes = stackalloc Box[ConfigCheck.MaxSteps + 1];
        boxes = boxes[..times.Length];
        for (int p = 0; p < boxes.Length; p++)
        {
            var box = BoxAt(frame, obstacle, Math.Clamp(p, first, last), uncertain: level < Level.NoFollowers);
            double reserve = Reserve(frame, p);
            boxes[p] = box.IsEmpty ? boxes[p - 1]
                : box.Grown((_repairs[obstacle] * RepairAlong) + (reserve * ReserveAlong),
                    (_repairs[obstacle] * RepairAcross) + (reserve * ReserveAcross));
        }

        int outline = outlines.AddRectangle(id, present);
        Place(ref outlines, outline, boxes);
        var passage = new Passage(boxes[first..(last + 1)], times[first..(last + 1)]);
        Buffers.ForObstacle(ref outlines, outline, frame, passage);

        bool follows = passage.Follows(frame.WarmStart.PointAt(3 * first));
        if (follows && level < Level.NoComfort)
        {
            KeepOutOfOncomingLanes(ref outlines, outline, boxes, frame);
        }

        if (follows && level == Level.NoFollowers)
        {
            outlines.SideOf(outline, Side.Left).Allowed = outlines.SideOf(outline, Side.Right).Allowed =
                outlines.SideOf(outline, Side.Behind).Allowed = 0;
            Relaxation.Yield(ref outlines, outline, Side.Front, OutOfTheWay);
            outlines.SideOf(outline, Side.Front).Softness = Row.SoftnessOf(EscapeWeight);
            _waived[obstacle] = true;
        }
        else
        {
            double uncertainty = BoxAt(frame, obstacle, first + 1, uncertain: level < Level.NoFollowers).Front
                - BoxAt(frame, obstacle, first + 1, uncertain: false).Front;
            Relaxation.ForStart(ref problem, outline, config.Clearance + Relaxation.MaxOverlap + uncertainty);
            Relaxation.ForRest(ref problem, outline, frame, obstacle);
            if (_cleared[obstacle] && frame.WarmStart.IsFollowed)
            {
                Relaxation.ForWarmStart(ref problem, outline, frame, obstacle);
            }
        }
    }
}
