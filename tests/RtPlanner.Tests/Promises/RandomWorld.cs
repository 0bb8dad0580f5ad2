namespace RtPlanner.Tests.Promises;

internal static class Draws
{
    public static double Between(this Random random, double least, double most) => double.Lerp(least, most, random.NextDouble());

    public static double Around(this Random random, double most) => random.Between(-most, most);

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;
}

/// <summary>The cross-section of a road and its usual speed. Lane 0 is the ego's, and lane 1 is on its left.</summary>
internal sealed record Lanes(double Width, int Left, int Right, bool Oncoming, double Shoulder, double Speed)
{
    /// <summary>If the ego starts on a ramp on the right, the stations between which that narrows to nothing.</summary>
    public (double From, double Until)? Taper { get; init; }

    public double StartOffset => Taper is null ? 0 : -Width;

    public double LeftEdge => Width * (Left + 0.5);

    public double RightEdge => (Width * (Right + 0.5)) + Shoulder;

    public double RightEdgeAt(double station) =>
        Taper is var (from, until) ? RightEdge - (Width * Math.Clamp((station - from) / (until - from), 0, 1)) : RightEdge;
}

/// <summary>Draws a road, a vehicle, the rules and the traffic from a seed.</summary>
internal static class RandomWorld
{
    /// <summary>Leaves road behind the ego for followers. Metres.</summary>
    private const double StartStation = 70;

    public static World Of(int seed)
    {
        var random = new Random(seed);
        var (name, config) = Vehicles.All[seed % Vehicles.All.Length];
        config = random.Chance(0.3) ? WithOtherBrakes(config, random) : config;
        config = random.Chance(0.3) ? WithOtherHorizon(config, random) : config;
        int left = random.Next(3);
        var lanes = new Lanes(
            config.Width + random.Between(1, 1.9), left, random.Chance(0.25) ? 1 : 0, left > 0 && random.Chance(0.6),
            random.Chance(0.5) ? random.Between(0.5, 2) : 0,
            Math.Min(random.Chance(0.6) ? random.Between(6, 15) : random.Between(15, 33), 1.1 * config.MaxSpeed));
        double speed = random.Chance(0.12) ? 0 : random.Between(0.4, 1) * Math.Min(lanes.Speed, config.MaxSpeed);
        double stopping = (speed * speed / (2 * config.ComfortBraking)) + speed;
        if (random.Chance(0.12))
        {
            double end = StartStation + (2 * config.Length) + stopping + (speed * random.Between(0.5, 4));
            lanes = lanes with { Right = 1, Shoulder = 0, Taper = (end, end + random.Between(15, 40)) };
        }

        var road = DrawRoad(random, config, lanes, gentleUntil: StartStation + config.Length + (1.5 * stopping));

        var pose = road.At(StartStation, lanes.StartOffset + random.Around(0.25));
        var start = new VehicleState { X = pose.X, Y = pose.Y, Heading = pose.Heading, Speed = speed };
        double turn = road.At(StartStation + 2, 0).Heading - road.At(StartStation - 2, 0).Heading;
        start.Curvature = Math.IEEERemainder(turn, Math.Tau) / 4;
        start.Acceleration = speed > 0 ? random.Around(0.3) : 0;
        var world = new World(name, config, road, start, StartStation)
        {
            Noise = random.Chance(0.35) ? random.Between(0.3, 1) : 0,
            SensorNoise = random.Chance(0.2) ? random.Between(0.02, 0.12) : 0,
            GivesTypes = random.Chance(0.8),
            IsVouched = seed % 2 == 0,
            JumpCycle = random.Chance(0.1) ? random.Next(5, 60) : -1,
            Goal = lanes.Taper is null && random.Chance(0.3) ? DrawGoal(random, lanes) : default,
        };
        var (futures, rules) = new RandomTraffic(random, world, lanes).Draw();
        return world with { Futures = futures, SideRules = rules, Lights = lanes.Taper is null ? DrawLines(random, world) : [] };
    }

    /// <summary>From a dry road down to ice.</summary>
    private static PlannerConfig WithOtherBrakes(PlannerConfig config, Random random)
    {
        config.MaxBraking = random.Between(1.5, config.MaxBraking);
        config.ComfortBraking = Math.Min(config.ComfortBraking, config.MaxBraking * random.Between(0.4, 0.85));
        return config;
    }

    /// <summary>From about 2 s to 8 s, which is still within the predictions.</summary>
    private static PlannerConfig WithOtherHorizon(PlannerConfig config, Random random)
    {
        (config.Steps, config.Step) = (random.Next(7, 17), random.Between(0.4, 0.6));
        config.ShortSteps = random.Next(config.Steps / 3, (config.Steps / 2) + 1);
        return config;
    }

    /// <summary>
    /// Straights and arcs joined by clothoids. Up to <paramref name="gentleUntil"/> nothing makes the ego slow down. The road is
    /// wider in curves, by as much as the vehicle's front swings out.
    /// </summary>
    private static Road DrawRoad(Random random, PlannerConfig config, Lanes lanes, double gentleUntil)
    {
        double length = random.Chance(0.1) ? gentleUntil + random.Between(10, 80) : gentleUntil + 150 + (20 * lanes.Speed);
        double limit = random.Chance(0.8) ? lanes.Speed : 0, limitChange = gentleUntil + random.Between(0, 5 * lanes.Speed);
        double laterLimit = random.Chance(0.5) ? lanes.Speed * random.Between(0.5, 1.25) : limit;
        double comfortRadius = lanes.Speed * lanes.Speed / config.ComfortLateralAcceleration;
        double leastRadius = lanes.LeftEdge + lanes.RightEdge + (2.5 * config.Length), nose = config.Length - config.RearOverhang;
        double spacing = random.Between(1, 3), ramp = Math.Max(12, 1.5 * lanes.Speed);
        double turned = 0, curvature = 0, target = 0, rate = 0, nextPiece = 0;
        var pose = new Pose(random.Around(5000), random.Around(5000), random.Around(Math.PI));
        List<PathPoint> path = [];
        for (double station = 0; station < length; station += spacing)
        {
            if (station >= nextPiece)
            {
                double radius = Math.Max(leastRadius, comfortRadius * (station < gentleUntil ? 2 : 0.5)) * random.Between(1, 4);
                target = random.Chance(0.4) ? 0 : -Math.CopySign(1 / radius, turned + random.Around(0.3));
                rate = Math.Abs(target - curvature) / ramp;
                nextPiece = station + ramp + Math.Min(random.Between(0.1, 0.8) * radius, 120);
            }

            curvature += Math.Clamp(target - curvature, -rate * spacing, rate * spacing);
            double swing = Math.Max(Math.Abs(curvature), Math.Abs(target) / 2) * nose * nose / 2;
            path.Add(new PathPoint
            {
                X = pose.X,
                Y = pose.Y,
                Left = lanes.LeftEdge + swing,
                Right = lanes.RightEdgeAt(station) + swing,
                OncomingLeft = lanes.Oncoming ? lanes.Width + swing : 0,
                SpeedLimit = station < limitChange ? limit : laterLimit,
            });
            turned += curvature * spacing;
            pose = (pose with { Heading = pose.Heading + (curvature * spacing) }).Moved(spacing, 0);
        }

        return new Road([.. path]);
    }

    /// <summary>A light, a stop sign, or a stretch to keep clear with a light so soon after it that little fits.</summary>
    private static (StopLine, double)[] DrawLines(Random random, World world)
    {
        var (light, known) = DrawLight(random, world);
        double kind = random.NextDouble(), exit = light.Distance + random.Between(8, 22);
        var lasting = new StopLine { Id = light.Id + 1, Distance = light.Distance, Until = double.PositiveInfinity };
        return kind switch
        {
            < 0.3 => [(light, known)],
            < 0.4 => [(lasting with { Kind = StopLineKind.StopSign }, known)],
            < 0.5 =>
            [
                (lasting with { Kind = StopLineKind.KeepClear, EndDistance = exit }, 0),
                (light with { Distance = exit + (world.Config.Length * random.Between(0, 1.5)) }, known),
            ],
            _ => [],
        };
    }

    /// <summary>From a light that only hard braking can keep, to one that is far away. Some are noticed late.</summary>
    private static (StopLine, double) DrawLight(Random random, World world)
    {
        double speed = world.Start.Speed, known = random.Chance(0.35) ? random.Between(0.5, 3) : 0;
        double braking = random.Between(0.4 * world.Config.ComfortBraking, 0.8 * world.Config.MaxBraking);
        double ahead = (speed * (known + 0.5 + (speed / (2 * braking)))) + (random.Chance(0.5) ? 0.5 : random.Between(1, 40));
        double from = random.Chance(0.7) ? known : known + random.Between(0.5, 4);
        double until = random.Chance(0.5) ? double.PositiveInfinity : from + random.Between(2, 9);
        return (new StopLine { Id = 1000, Distance = StartStation + world.Nose + ahead, From = from, Until = until }, known);
    }

    private static Goal DrawGoal(Random random, Lanes lanes)
    {
        double time = random.Between(3, 10), station = StartStation + (time * lanes.Speed * random.Between(0.4, 1.1));
        double offset = lanes.Width * random.Next(-lanes.Right, lanes.Left + (lanes.Oncoming ? 0 : 1));
        return new Goal
        {
            Parts = GoalParts.Place | (random.Chance(0.5) ? GoalParts.Time : 0) | (random.Chance(0.3) ? GoalParts.Speed : 0),
            MinDistance = station,
            MaxDistance = station + random.Between(4, 30),
            MinOffset = offset - 0.8,
            MaxOffset = offset + 0.8,
            From = time - 1,
            Until = time + random.Between(0, 3),
            MaxSpeed = random.Between(0.2, 1) * lanes.Speed,
        };
    }
}
