namespace RtPlanner.Tests.Promises;

/// <summary>The body at one moment of a trajectory. Positions against the road are those of its centre.</summary>
internal readonly record struct Moment(double Time, double Speed, OrientedBox Body, RoadPosition Position, double FrontStation)
{
    public double RearStation => (2 * Position.Station) - FrontStation;
}

/// <summary>How near a trajectory comes to one future.</summary>
/// <param name="Future">The future.</param>
/// <param name="AtStart">The least gap up to the trajectory's second state. Metres.</param>
/// <param name="Least">The least gap; infinite beyond <see cref="Measurement.Near"/>. Metres.</param>
/// <param name="LeastAt">The time of that gap.</param>
/// <param name="TouchesAt">The time of the first contact, or infinity.</param>
internal sealed record Approach(Future Future, double AtStart, double Least, double LeastAt, double TouchesAt)
{
    public bool Touches => double.IsFinite(TouchesAt);
}

/// <summary>What the real body does along a trajectory, sampled between its states too.</summary>
internal sealed class Measurement
{
    /// <summary>Greater gaps are not measured. Metres.</summary>
    public const double Near = 3;

    /// <summary>The error of interpolating between two states, which the planner may do differently. Metres.</summary>
    public const double GapTolerance = 0.015;

    /// <summary>The same for the road and stop lines, where the kinks of the polyline add to it. Metres.</summary>
    public const double RoadTolerance = 0.03, LineTolerance = 0.05;

    /// <summary>A stop sign counts as served by a speed under the first within the second of its line. m/s; metres.</summary>
    private const double ServingSpeed = 0.3, ServingDistance = 3.5;

    private const int SamplesPerStep = 5;

    /// <param name="world">The drive.</param>
    /// <param name="trajectory">At least two states.</param>
    /// <param name="station">About where it starts.</param>
    public Measurement(World world, VehicleState[] trajectory, double station)
    {
        (World, Trajectory) = (world, trajectory);
        Moments = new Moment[((trajectory.Length - 1) * SamplesPerStep) + 1];
        for (int i = 0; i < Moments.Length; i++)
        {
            int step = Math.Min(i / SamplesPerStep, trajectory.Length - 2);
            double share = ((double)i / SamplesPerStep) - step;
            var (from, to) = (trajectory[step], trajectory[step + 1]);
            var body = OrientedBox.BodyOf(world.Config, Pose.Between(from, to, share));
            var position = world.Road.Locate(body.Centre, station);
            station = position.Station;
            double front = world.Road.Locate(body.Centre.Moved(body.Length / 2, 0), station).Station;
            var (time, speed) = (double.Lerp(from.Time, to.Time, share), double.Lerp(from.Speed, to.Speed, share));
            Moments[i] = new Moment(time, speed, body, position, front);

            double offRoad = OffRoadOf(world.Road, body, station);
            OffRoad = Math.Max(OffRoad, offRoad);
            OffRoadAtStart = i <= SamplesPerStep ? OffRoad : OffRoadAtStart;
            LeavesRoadAt = offRoad > RoadTolerance ? Math.Min(LeavesRoadAt, Moments[i].Time) : LeavesRoadAt;
        }

        States = [.. Moments.Where((_, i) => i % SamplesPerStep == 0)];
        Approaches = [.. world.FuturesAt(trajectory[0].Time).Select(ApproachTo)];
        Likely = [.. Approaches.Where(approach => !approach.Future.IsUnlikely(world.Config))];
        bool IsServed(StopLine sign) => world.ServedSigns.Contains(sign.Id) || States.Any(at => Serves(at, sign));
        LinesToStopAt = Array.FindAll(
            world.LinesAt(Start.Time),
            line => line.Kind == StopLineKind.Closed || (line.Kind == StopLineKind.StopSign && !IsServed(line)));
        Overrun = LinesToStopAt.Select(OverrunOf).DefaultIfEmpty().Max();
    }

    public World World { get; }

    public VehicleState[] Trajectory { get; }

    public Moment[] Moments { get; }

    /// <summary>The moments at the trajectory's own states.</summary>
    public Moment[] States { get; }

    public Moment Start => Moments[0];

    public Moment End => Moments[^1];

    /// <summary>Every prediction reaches this time. Seconds.</summary>
    public double PredictedUntil => Start.Time + World.Foresight - (2 * Future.Step);

    /// <summary>The closed lines, and the stop signs that neither the drive so far nor the trajectory serves.</summary>
    public StopLine[] LinesToStopAt { get; }

    public IEnumerable<Future> LikelyFutures => Likely.Select(approach => approach.Future);

    public Approach[] Approaches { get; }

    /// <summary>The approaches to the futures that the planner must plan against.</summary>
    public Approach[] Likely { get; }

    /// <summary>The most that the body is beyond the road's edge; negative if it keeps that far inside. Metres.</summary>
    public double OffRoad { get; } = double.NegativeInfinity;

    public double OffRoadAtStart { get; }

    public double LeavesRoadAt { get; } = double.PositiveInfinity;

    /// <summary>The most that the front gets beyond a stop line that it was behind when its window began. Metres.</summary>
    public double Overrun { get; }

    public double LeastLikelyGap => Likely.Select(approach => approach.Least).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>When it first touches a likely future or leaves the road; infinite if it does neither.</summary>
    public double HarmAt => Likely.Select(approach => approach.TouchesAt).Append(LeavesRoadAt).Min();

    public static bool Serves(Moment at, StopLine sign) =>
        at.Speed < ServingSpeed && Math.Abs(sign.Distance - at.FrontStation) < ServingDistance;

    public Extent ExtentOf(Future future, double time) => Extent.Of(future, time, World.Road, Start.Position.Station);

    /// <summary>Whether braking from the first state on surely keeps the front before a station.</summary>
    public bool CouldStopBefore(double station, Brakes brakes) => Start.FrontStation + brakes.SureStop(Trajectory[0]) < station;

    /// <summary>On the inside of a curve the middle of a side is nearer to the edge than the corners are.</summary>
    private static double OffRoadOf(Road road, OrientedBox body, double station)
    {
        double most = double.NegativeInfinity;
        for (int side = 0; side < 2; side++)
        {
            Pose front = body.Corner(3 * side), rear = body.Corner(1 + side);
            for (double share = 0; share <= 1; share += 0.25)
            {
                var point = new Pose(double.Lerp(front.X, rear.X, share), double.Lerp(front.Y, rear.Y, share), 0);
                most = Math.Max(most, road.Locate(point, station).OffRoad);
            }
        }

        return most;
    }

    private Approach ApproachTo(Future future)
    {
        double atStart = double.PositiveInfinity, least = double.PositiveInfinity, touchesAt = double.PositiveInfinity;
        double leastAt = double.PositiveInfinity;
        for (int i = 0; i < Moments.Length; i++)
        {
            OrientedBox body = Moments[i].Body, other = future.At(Moments[i].Time);
            if (body.Centre.DistanceTo(other.Centre) < body.Radius + other.Radius + Near
                && body.GapTo(other) is < Near and double gap)
            {
                (least, leastAt) = gap < least ? (gap, Moments[i].Time) : (least, leastAt);
                atStart = i <= SamplesPerStep ? least : atStart;
                touchesAt = gap < -GapTolerance ? Math.Min(touchesAt, Moments[i].Time) : touchesAt;
            }
        }

        return new Approach(future, atStart, least, leastAt, touchesAt);
    }

    private double OverrunOf(StopLine line)
    {
        double[] fronts =
            [.. Moments.Where(at => at.Time >= line.From && at.Time < line.Until).Select(at => at.FrontStation)];
        return fronts.Length > 0 && fronts[0] < line.Distance ? Math.Max(0, fronts.Max() - line.Distance) : 0;
    }
}
