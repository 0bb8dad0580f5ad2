namespace RtPlanner;

/// <summary>
/// The world does not end at the horizon. From its last state the ego can stop, at the level's braking, for every obstacle, line,
/// lane end and approaching vehicle that it was told of. It does not end just ahead of faster traffic either.
/// </summary>
internal static class SafeEnd
{
    public const string Name = "a safe end";

    /// <summary>The most constraints that a problem has.</summary>
    public const int Once = 3;

    /// <summary>The share of the level's braking that the last state of a plan may count on.</summary>
    private const double BrakingShare = 0.8;

    /// <summary>The constraints are on the safe side up to this much above the warm start's last speed. m/s.</summary>
    private const double SpeedLeeway = 2;

    /// <summary>The distance from the road's end that is kept where it costs little. Metres.</summary>
    private const double EndBuffer = 0.5;

    /// <summary>
    /// A vehicle that comes head-on with no way round is left this long to stop in, if that can be done. Seconds.
    /// </summary>
    private const double HeadOnTime = 10;

    /// <summary>What moves across the road faster than this is taken to be gone soon. m/s.</summary>
    private const double LeavingSpeed = 1;

    /// <summary>The check lets a stop be this much too long. Metres.</summary>
    private const double Tolerance = 0.3;

    public static void Constrain(in RuleWriter writer)
    {
        ref readonly var frame = ref writer.Frame;
        int position = writer.Position(Axis.S, frame.Grid.Steps), speed = writer.Speed(frame.Grid.Steps);
        double end = Max(frame.Road.EndStation, writer.Start.Along.Position);
        writer.Problem.Add(new Row(position, 1, speed, Headway(writer, 0, end), end, 0, (int)LimitKinds.Road));
        writer.Problem.Add(Row.AtMost(position, Min(end, frame.FurthestStation), (int)LimitKinds.Road));
        writer.Problem.Add(Row.AtMost(position, end - EndBuffer, 0, Row.SoftnessOf(frame.Config.BufferWeight)));
        for (int o = 0; o < writer.Obstacles.Length; o++)
        {
            ref readonly var user = ref frame.Users.All[writer.Obstacles[o]];
            StopBehind(writer, o, Max(user.Passage.EndSpeed, 0));
            if (user.Passage.EndSpeed < -Passage.CrawlSpeed && Math.Abs(user.Passage.EndLateralSpeed) < LeavingSpeed)
            {
                MeetHeadOn(writer, o, user.Passage);
            }
            else if (writer.Level.IsCautious && user.Passage.GoesOurWay && !user.Follows && user.Passage.First.Front < 0)
            {
                StayAhead(writer, o, user.Passage.EndSpeed);
            }
        }
    }

    /// <summary>Behind an outline at the horizon, the ego can still brake to its speed.</summary>
    public static void StopBehind(in RuleWriter writer, int outline, double speed)
    {
        ref var behind = ref writer.Problem.Outlines.SideOf(outline, Side.Behind);
        behind.EndHeadway = Headway(writer, speed, RearOf(writer, outline));
        behind.EndAllowance += behind.EndHeadway * speed;
    }

    /// <summary>
    /// The time at the last speed v that braking to <paramref name="speed"/> u takes up at most, since (v − u)² ≤ (v − u)(top −
    /// u). Its reserves give way if even braking all the way would not leave them before <paramref name="station"/>. Seconds.
    /// </summary>
    public static double Headway(in RuleWriter writer, double speed, double station)
    {
        var (_, braking, jerk, _) = writer.Level.LimitsOf(writer.Frame.Config);
        double top = writer.Frame.WarmStart.Speed(writer.Frame.Grid.Steps) + SpeedLeeway;
        double headway = (Max(top - speed, 0) / (2 * BrakingShare * braking)) + (braking / (2 * jerk));
        double buildUp = Max(writer.Start.Along.Acceleration + braking, 0);
        double left = writer.Start.Along.Speed - speed - (braking * writer.Frame.Grid.Horizon) + (buildUp * buildUp / (2 * jerk));
        return left > 0
            ? Min(headway, Max((station - writer.LevelStop) / (left + SpeedLeeway / 2), left / (2 * braking)))
            : headway;
    }

    public static void Check(ref Evidence evidence, ref Findings findings)
    {
        ref readonly var config = ref evidence.Config;
        var end = evidence.Body.States[^1];
        if (end.Speed < Start.RestSpeed)
        {
            return;
        }

        double expected = evidence.Path.EgoDistance + evidence.Driven[^1];
        var axle = evidence.PlaceOf(new WorldPoint(end.X, end.Y), expected, out _);
        double front = axle.Distance + config.Body.Front;
        double range = StopProfile.Comfortable(config).Reach(end.Speed, end.Acceleration);
        double fixedEnd = Min(evidence.Path.Length, StopLines.NextInForce(ref evidence, front));
        Judge(evidence, Min(fixedEnd, LaneEnd.EndFor(ref evidence, axle.Offset, front, range)) - front, 0, -1, ref findings);

        var centre = evidence.Body.Steps[^1].Box.Pose;
        var here = WorldBounds.Empty.With(centre.X, centre.Y);
        var obstacles = evidence.Scan();
        for (int i = 0; i < obstacles.Length && !evidence.IsCutShort; i++)
        {
            // What comes head-on closes in by about as much again as the ego takes to stop.
            double sight = (3 * range) + evidence.Body.Radius + evidence.Facts[i].Radius;
            if (here.GapTo(evidence.Facts[i].Bounds) < sight && !evidence.Facts[i].IsUnlikely)
            {
                var (distance, speed) = InLine(ref evidence, i, axle, range);
                Judge(evidence, distance > axle.Distance + config.Body.Centre ? distance - front : double.MaxValue, speed, i,
                    ref findings);
            }
        }
    }

    private static double RearOf(in RuleWriter writer, int outline) =>
        -writer.Problem.Outlines.Offsets(Outlines.NumberOf(outline, Side.Behind))[writer.Frame.Grid.Steps];

    /// <summary>
    /// It goes on coming while the ego stops. An ego that can be at rest before it arrives has done all that it can.
    /// </summary>
    private static void MeetHeadOn(in RuleWriter writer, int outline, in Passage passage)
    {
        ref readonly var frame = ref writer.Frame;
        ref var behind = ref writer.Problem.Outlines.SideOf(outline, Side.Behind);
        var (_, braking, jerk, _) = writer.Level.LimitsOf(frame.Config);
        var room = frame.Road.Bounds.Room[frame.Road.Round(frame.Road.NodeAt(Max(passage.Last.Rear, 0)))];
        bool blocks = passage.First.Covers(0) && passage.Last.Covers(room.Left) && passage.Last.Covers(room.Right);
        double spare = RearOf(writer, outline) - Max(writer.LevelStop, frame.ComfortableStop) - Relaxation.SmallShortfall;
        behind.EndHeadway -= passage.EndSpeed / braking;
        behind.EndAllowance -= Clamp(spare, 0, -passage.EndSpeed * ((braking / jerk) + (blocks ? HeadOnTime : 0)));
    }

    /// <summary>Ahead of faster traffic whose lane it has entered, the ego leaves room for that to brake gently.</summary>
    private static void StayAhead(in RuleWriter writer, int outline, double speed)
    {
        ref readonly var frame = ref writer.Frame;
        ref var front = ref writer.Problem.Outlines.SideOf(outline, Side.Front);
        double lacking = Max(speed - frame.WarmStart.Speed(frame.Grid.Steps), 0) + SpeedLeeway;
        front.EndHeadway = -lacking / (2 * Buffers.GentleShare * frame.Config.ComfortBraking);
        front.EndAllowance = front.EndHeadway * speed;
    }

    /// <summary>
    /// The distance along the path at which an obstacle is first in line with the ego at the horizon, or infinity, and its speed
    /// along the path.
    /// </summary>
    private static (double Distance, double Speed) InLine(ref Evidence evidence, int obstacle, in PathPlace axle, double range)
    {
        double half = evidence.Config.Body.HalfWidth, least = double.PositiveInfinity, time = evidence.Body.Duration;
        var pose = evidence.Body.Steps[^1].Box.Pose;
        if (evidence.SeesLast(obstacle, out var other))
        {
            var local = pose.ToLocal(other.Centre);
            double apart = Line.Length(local.X, local.Y), radii = evidence.Body.Radius + evidence.Facts[obstacle].Radius;
            if (local.X < -apart / 2 || apart - radii > range * (1 + (2 * other.Speed / evidence.Body.States[^1].Speed)))
            {
                return (least, 0);
            }

            var place = evidence.PlaceOf(other.Centre, axle.Distance + apart, out var along);
            var velocity = other.VelocityIn(along);
            bool counts = Math.Abs(velocity.Y) < LeavingSpeed / 2
                && Math.Abs(place.Offset - axle.Offset) < half + evidence.Facts[obstacle].Radius;
            return (counts ? evidence.FirstWithin(other.Box, place.Distance, axle.Offset - half, axle.Offset + half) : least,
                velocity.X);
        }

        // A polygon has no speed, so it counts only if it has been there all along.
        foreach (ref readonly var occupancy in evidence.OccupanciesOf(obstacle))
        {
            if (occupancy.From <= evidence.Body.Start + Seconds.Instant && occupancy.Until >= evidence.Body.Start + time)
            {
                var polygon = evidence.Given.Predictions.VerticesOf(occupancy);
                least = Min(least, evidence.FirstWithin(polygon, axle.Distance, axle.Offset - half, axle.Offset + half));
            }
        }

        return (least, 0);
    }

    /// <summary>Holds the last state against something that is a gap ahead of the front and keeps its speed.</summary>
    private static void Judge(in Evidence evidence, double gap, double speed, int obstacle, ref Findings findings)
    {
        var end = evidence.Body.States[^1];
        if (gap < double.MaxValue && !Suffices(StopProfile.Comfortable(evidence.Config)))
        {
            bool canStop = Suffices(StopProfile.Hardest(evidence.Config));
            findings.Add(
                RuleKinds.SafeEnd, canStop ? Level.NoComfort : Level.Braking, canStop ? Excuse.Level : Excuse.None, obstacle);
        }

        bool Suffices(StopProfile stop) =>
            stop.Reach(Max(end.Speed - Max(speed, 0), 0), Min(end.Acceleration, 0)) + (Max(-speed, 0) * end.Speed / stop.Braking)
                <= Max(gap, 0) + Tolerance;
    }
}
