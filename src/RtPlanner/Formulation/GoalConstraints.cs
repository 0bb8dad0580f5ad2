namespace RtPlanner;

// The goal is a wish and not a limit: soft constraints pull the plan a little inside each of its ranges, so that traffic in the
// way makes a plan miss it but never leaves the ego without one.
internal partial struct Aim
{
    /// <summary>The most constraints for each interval, and those that a problem has once.</summary>
    public const int RowsPerStep = 4, RowsOnce = 7;

    /// <summary>The stretch before the arrival over which offset and heading count, and how many times less. Metres.</summary>
    private const double LineUp = 2, LineUpLeniency = 4;

    public readonly void AddRows(ref PlanningProblem problem, in Frame frame, Level level)
    {
        if (!InReach)
        {
            return;
        }

        ref readonly var model = ref problem.Model;
        var times = frame.Grid.Times;
        double softness = Row.SoftnessOf(frame.Config.GoalWeight);
        int steps = model.Steps, opens = 0, closes = 0;
        for (int p = 0; p <= steps; p++)
        {
            opens += times[p] < _from - Seconds.Instant ? 1 : 0;
            closes = times[p] <= _until + Seconds.Instant ? p : closes;
        }

        if (Milestone(level) > 0)
        {
            problem.Add(Row.AtLeast(model.Position(Axis.S, steps), Milestone(level) + MilestoneSlack,
                0, MilestoneLeniency * Resigned(softness, Milestone(level), frame.WarmStart, steps)));
        }

        if (opens > steps)
        {
            // The window opens beyond the horizon: leave the room to get there at the goal's least speed.
            double creep = Math.Max(LeastSpeed, 0) * Math.Min(_from - times[steps], 1);
            problem.Add(Row.AtMost(model.Position(Axis.S, steps), _maxStation - creep, 0, softness));
            return;
        }

        // Not past the goal when the window opens, and not short of it when it closes: so it is there at some time between.
        bool closesInSight = _until <= times[steps] + Seconds.Instant;
        if (opens > 0)
        {
            problem.Add(Row.AtMost(model.Position(Axis.S, opens), _maxStation, 0, softness));
        }

        if (closesInSight && closes > 0)
        {
            problem.Add(Row.AtLeast(model.Position(Axis.S, closes), _minStation,
                0, Resigned(softness, _minStation, frame.WarmStart, closes)));
        }

        int arrival = Math.Max(opens, 1);
        while (arrival < closes && frame.WarmStart.Station(arrival) < _minStation)
        {
            arrival++;
        }

        if (closesInSight || frame.WarmStart.Station(arrival) >= _minStation)
        {
            // Without a place, or where the ego is there before the window opens, it has until the window closes.
            arrival = closesInSight && frame.WarmStart.Station(closes) <= _maxStation ? Math.Max(closes, 1) : arrival;
            bool overshoots = arrival > Math.Max(opens, 1) && frame.WarmStart.Station(arrival) > _maxStation;
            for (int p = arrival; p >= arrival - (overshoots ? 1 : 0); p--)
            {
                AddSpeed(ref problem, p, softness);
            }

            // A car cannot move sideways on the spot, so it is lined up over the last stretch, however slowly it takes that.
            for (int p = arrival; p > 0
                && (p >= arrival - (overshoots ? 1 : 0) || frame.WarmStart.Station(arrival) - frame.WarmStart.Station(p) < LineUp); p--)
            {
                AddAlignment(ref problem, frame, p, softness * (p == arrival ? 1 : LineUpLeniency));
            }
        }
    }

    /// <summary>
    /// A station that the last plan fell far short of pulls less, so that a hopeless goal does not drive the ego to its limits.
    /// </summary>
    private static double Resigned(double softness, double station, in WarmStart warmStart, int sample)
    {
        const double withinHope = 5;
        double ratio = warmStart.IsPlan ? Math.Max((station - warmStart.Station(sample)) / withinHope, 1) : 1;
        return softness * Math.Min(ratio * ratio * ratio, 1e4);
    }

    private readonly void AddSpeed(ref PlanningProblem problem, int sample, double softness)
    {
        if (_goal.Has(GoalParts.Speed))
        {
            var (slowest, fastest) = Inset(Math.Max(_goal.MinSpeed, 0), _goal.MaxSpeed, SpeedInset);
            problem.Add(Row.AtLeast(problem.Model.Speed(Axis.S, sample), _goal.MinSpeed > 0 ? slowest : 0, 0, softness));
            problem.Add(Row.AtMost(problem.Model.Speed(Axis.S, sample), fastest, 0, softness));
        }
    }

    private readonly void AddAlignment(ref PlanningProblem problem, in Frame frame, int sample, double softness)
    {
        ref readonly var model = ref problem.Model;
        ref readonly var road = ref frame.Road;
        int speed = model.Speed(Axis.S, sample), offset = model.Position(Axis.R, sample), lateralVelocity = model.Speed(Axis.R, sample);
        double station = Math.Clamp(frame.WarmStart.Station(sample), _minStation, _maxStation), centre = frame.Config.Body.Centre;
        int node = road.Round(road.NodeAt(station));
        if (_goal.Has(GoalParts.Place))
        {
            // The centre is ahead of the rear axle, so it leads a change of offset and runs wide in a curve.
            var (right, left) = Inset(_goal.MinOffset, _goal.MaxOffset, OffsetInset);
            double shift = road.Reference.PolylineOffset(road.Round(node + centre))
                + (road.Reference.Curvatures[node] * centre * centre / 2);
            double lead = centre / Math.Max(frame.WarmStart.Speed(sample), 3);
            problem.Add(new Row(offset, 1, lateralVelocity, lead, left + shift, softness));
            problem.Add(new Row(offset, -1, lateralVelocity, -lead, -right - shift, softness));
        }

        if (_goal.Has(GoalParts.Heading) && _goal.MaxHeading - _goal.MinHeading < Math.PI)
        {
            var (low, high) = Inset(_goal.MinHeading, _goal.MaxHeading, HeadingInset);
            double middle = Trig.Wrap(((low + high) / 2) - road.Reference.Headings[node]), steepest = frame.Config.MaxSlope;
            problem.Add(new Row(lateralVelocity, 1, speed, -Math.Clamp(middle + ((high - low) / 2), -steepest, 1), 0, softness));
            problem.Add(new Row(lateralVelocity, -1, speed, Math.Clamp(middle - ((high - low) / 2), -1, steepest), 0, softness));
        }
    }
}
