namespace RtPlanner.Testing;

/// <summary>Seeded scenes of everyday kinds. Lanes are 3.6 m wide, and obstacles are grown by a car's size.</summary>
internal static class SceneFamilies
{
    private const double Lane = 3.6;

    public static IReadOnlyList<string> Names { get; } = ["overtake", "rural", "urban", "highway", "dense", "blocked"];

    /// <summary>A slow car ahead, and a faster one coming up in the passing lane.</summary>
    public static SceneSample Paper { get; } =
        new SceneSample { Name = "paper", Step = 1, Steps = 10, Weights = new(1, 1, 1, 0, 0) }
        .WithCar(25, 0, 10).WithCar(-20, Lane, 19);

    /// <summary>Seeds 3n, 3n + 1 and 3n + 2 have the same traffic, with least margins of 0, 1 and 2 s.</summary>
    public static SceneSample Make(string family, int seed)
    {
        var random = new Random(seed / 3);
        var scene = family switch
        {
            "overtake" => Overtake(random),
            "rural" => Rural(random),
            "urban" => Urban(random),
            "highway" => Lanes(random, lanes: 3, carsPerLane: 4),
            "dense" => Lanes(random, lanes: 4, carsPerLane: 8),
            _ => Blocked(random),
        };
        return scene with { Name = $"{family}-{seed}", MinMargin = seed % 3 };
    }

    public static SceneSample[] All(int seeds) =>
        [.. Names.SelectMany(name => Enumerable.Range(0, seeds).Select(seed => Make(name, seed)))];

    public static double Between(this Random random, double least, double most) => least + (random.NextDouble() * (most - least));

    /// <summary>
    /// Columns of cars around the ego, some of which change lane. More cars make a longer stretch of the same traffic.
    /// </summary>
    public static SceneSample Lanes(Random random, int lanes, int carsPerLane, int steps = 16)
    {
        int own = random.Next(lanes);
        double speed = random.Between(18, 30);
        var scene = Start(speed, speed + random.Between(2, 8), own * Lane) with
        {
            Steps = steps,
            Road = SceneSample.Straight(-0.8, ((lanes - 1) * Lane) + 0.8),
        };
        for (int lane = 0; lane < lanes; lane++)
        {
            var column = new Random(random.Next());
            double flow = speed + column.Between(-7, 4), ahead = lane == own ? column.Between(22, 45) : column.Between(-8, 45);
            double behind = Math.Min(ahead - 25, -column.Between(12, 40));
            for (int car = 0; car < carsPerLane; car++)
            {
                bool follows = car % 3 == 1;
                double s = follows ? behind : ahead, r = (lane * Lane) + column.Between(-0.3, 0.3);
                double pace = flow + column.Between(-1, 1);
                double shift = column.NextDouble() < 0.15
                    ? (lane == 0 || (lane < lanes - 1 && column.Next(2) == 0) ? Lane : -Lane) : 0;
                double turn = column.Between(1, 4);
                scene = scene.With(
                    column.Next(3) == 0 ? 8.5 : 4.7, column.Between(1.8, 2.1), 0, t =>
                        new(s + (pace * t), r + (shift * Math.Clamp((t - turn) / 3, 0, 1))));
                (ahead, behind) = follows ? (ahead, behind - column.Between(22, 48)) : (ahead + column.Between(22, 48), behind);
            }
        }

        return scene;
    }

    /// <summary>A few steps and obstacles at any angle, on a road that may narrow, with weights that may be 0.</summary>
    public static SceneSample Small(int seed, int steps, int mostObstacles)
    {
        var random = new Random(seed);
        double speed = random.Between(0, 14), step = random.Between(0.6, 1.2), reach = (speed + 4) * step * steps;
        var scene = Start(speed, random.Between(5, 16), random.Between(0, 2)) with
        {
            Name = $"seed {seed}",
            Step = step,
            Steps = steps,
            Road = Narrowing.Random(random, reach).Stations,
            Limits = new(random.Next(6) == 0 ? -3 : 0, 20, -6, 3, 3, random.Between(0.2, 0.6)),
            Weights = random.Next(3) == 0 ? new(1, 1, 1, 0, 0) : new(1, random.Between(0, 2), random.Between(0, 2), 0.5, 0.5),
            MinMargin = random.Next(3) * random.Between(0.5, 1.5),
        };
        for (int count = random.Next(1, mostObstacles + 1); count > 0; count--)
        {
            double meeting = random.Between(0.3, 1) * step * steps, s = (speed + 2) * meeting * random.Between(0.6, 1.3);
            double r = random.Between(-1, 5);
            double along = random.Next(3) == 0 ? 0 : random.Between(-10, 16);
            double across = random.Next(3) == 0 ? random.Between(-3, 3) : 0;
            double heading = random.Next(4) switch { 0 => random.Between(-0.4, 0.4), 1 => random.Between(-4, 4), _ => 0 };
            scene = scene.With(random.Between(1, 5), random.Between(0.8, 2), heading,
                t => new(s + (along * (t - meeting)), r + (across * (t - meeting))));
        }

        return scene;
    }

    private static SceneSample Start(double speed, double wanted, double r = 0) =>
        new() { Ego = new(0, r, speed, 0), Target = new(wanted, r) };

    private static SceneSample Overtake(Random random)
    {
        double speed = random.Between(14, 22);
        return (Start(speed, speed + random.Between(0, 3)) with { Step = 1, Steps = 10, Weights = Paper.Weights })
            .WithCar(random.Between(24, 48), 0, speed - random.Between(3, 8))
                .WithCar(-random.Between(15, 35), Lane, speed + random.Between(2, 7));
    }

    private static SceneSample Rural(Random random)
    {
        double speed = random.Between(14, 24), slow = speed - random.Between(4, 10), s = 0;
        var scene = Start(speed, speed + random.Between(0, 3.5)) with { Steps = 20 };
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            var (start, r) = (s += random.Between(26, 52), random.Between(-0.3, 0.3));
            scene = scene.With(random.Next(3) == 0 ? 8.5 : 4.7, 1.9, 0, t => new(start + (slow * t), r));
        }

        s = 0;
        for (int count = random.Next(1, 5); count > 0; count--)
        {
            scene = scene.WithCar(s += random.Between(80, 190), Lane + random.Between(-0.3, 0.3), -random.Between(16, 25));
        }

        return scene;
    }

    private static SceneSample Urban(Random random)
    {
        var scene = Start(random.Between(0, 12), 12);
        double s = random.Between(0, 8);
        for (int count = random.Next(3, 6); count > 0; count--)
        {
            scene = scene.WithCar(s += random.Between(13, 34), random.Between(-2.2, -0.4), 0, random.Next(3) == 0
                ? 0 : random.Between(-0.37, 0.37));
        }

        s = 10;
        for (int count = random.Next(1, 3); count > 0; count--)
        {
            scene = scene.WithCar(s += random.Between(28, 75), random.Between(3.3, 4), -random.Between(7, 13));
        }

        for (int count = random.Next(1, 3); count > 0; count--)
        {
            var (crossing, pace) = (random.Between(28, 75), random.Between(1, 1.5));
            scene = scene.With(3, 1.5, 0, t => new(crossing, -4 + (pace * t)));
        }

        var (junction, speed) = (random.Between(30, 55), random.Between(7, 10));
        return random.Next(4) == 0
            ? scene : scene.With(3.3, 3.2, random.Between(-0.3, 0.3), t => new(junction, 40 - (speed * t)));
    }

    private static SceneSample Blocked(Random random)
    {
        double speed = random.Between(15, 30), s = 4.7 + (speed * speed / 12 * random.Between(0.8, 1.2));
        return Start(speed, speed).WithCar(s, 0, 0).WithCar(s + random.Between(-3, 3), Lane, 0, random.Between(-0.15, 0.15));
    }
}

/// <summary>A two-lane road with at most one narrowing, and the half-planes beyond that one's edges.</summary>
internal sealed record Narrowing(RoadStation[] Stations, HalfPlane[] Edges)
{
    private const double Right = -0.8, Left = 4.4;

    public static Narrowing Random(Random random, double reach)
    {
        double start = random.Between(0.1, 0.5) * reach, depth = random.Between(0.5, 3), ramp = random.Between(2, 12);
        double flat = random.Between(1, 10);
        int kind = random.Next(5);
        if (kind == 0)
        {
            return new(SceneSample.Straight(Right, Left), []);
        }

        (double S, double Depth)[] bump =
            [(start, 0), (start + ramp, depth), (start + ramp + flat, depth), (start + (2 * ramp) + flat, 0)];
        RoadStation[] stations = [.. bump[..(kind > 2 ? 4 : 3)].Select(
            x => kind % 2 == 0 ? new RoadStation(x.S, Right + x.Depth, Left) : new(x.S, Right, Left - x.Depth))];
        return Of(stations);
    }

    public static Narrowing Of(RoadStation[] stations)
    {
        int sign = stations.Any(station => station.Right > Right) ? 1 : stations.Any(station => station.Left < Left) ? -1 : 0;
        return new(stations, sign == 0 ? [] : [.. stations.Zip(stations.Skip(1), (a, b) =>
        {
            double from = sign > 0 ? a.Right : a.Left, slope = ((sign > 0 ? b.Right : b.Left) - from) / (b.S - a.S);
            return new HalfPlane(-sign * slope, sign, sign * (from - (slope * a.S)));
        })]);
    }
}
