namespace RtPlanner.Tests;

/// <summary>Seeded drives on winding roads among cars that follow, oppose and cross them.</summary>
internal static class RandomSituations
{
    public static double Between(this Random random, double least, double most) => least + (random.NextDouble() * (most - least));

    /// <summary>The predictions come true, so followers must be cleared too.</summary>
    public static TestDrive Vouched(this TestDrive drive)
    {
        for (int i = 0; i < drive.Cars.Count; i++)
        {
            drive.Cars[i] = drive.Cars[i] with { Marks = ObstacleMarks.Vouched };
        }

        return drive;
    }

    public static TestDrive Ordinary(int seed, PlannerConfig? config = null)
    {
        var random = new Random(seed);
        var pieces =
            Enumerable.Range(0, 4).Select(_ => (random.Between(20, 60), random.Next(3) == 0 ? 0 : random.Between(-0.03, 0.03)));
        var road = Roads.Bends(random.Between(0.5, 4), random.Next(3), [(30, 0), .. pieces, (200, 0)]);
        var drive = new TestDrive(road, random.Between(0, 16), config)
        {
            Ego = { Y = random.Between(-0.5, 0.5),
            Heading = random.Between(-0.05, 0.05) },
        };
        for (int id = 0, count = random.Next(1, 9); id < count; id++)
        {
            var place = road[random.Next(road.Length / 12, road.Length / 3)];
            var next = road[Array.IndexOf(road, place) + 1];
            double heading = Math.Atan2(next.Y - place.Y, next.X - place.X)
                + (random.Next(4) * Math.PI / 2) + random.Between(-0.4, 0.4);
            double speed = random.Next(4) == 0 ? 0 : random.Between(1, 25), arrival = random.Between(1, 6);
            double x = place.X + random.Between(-4, 4);
            double y = place.Y + random.Between(-4, 4);
            drive.Cars.Add(new Car(id,
                t => (x + (speed * (t - arrival) * Math.Cos(heading)), y + (speed * (t - arrival) * Math.Sin(heading)), heading))
            {
                Length = random.Between(0.4, 12),
                Width = random.Between(0.4, 2.5),
            });
        }

        return drive;
    }

    /// <summary>Valid input that no map, sensor or engineer should ever give.</summary>
    public static TestDrive Wild(int seed)
    {
        var random = new Random(seed);
        double Any(double size) => random.Next(5) == 0 ? 0 : random.Between(-1, 1) * Math.Pow(size, random.Between(-0.5, 1));
        int steps = random.Next(4, 24);
        var config = random.Next(2) == 0 ? PlannerConfig.Default : PlannerConfig.Default with
        {
            Steps = steps,
            ShortSteps = random.Next(1, steps + 1),
            Step = random.Between(0.2, 2),
            OutputStep = random.Between(0.03, 0.1),
            Length = random.Between(4, 20),
            MaxSpeed = random.Between(1, 100),
            MaxSteering = random.Between(0.05, 1.4),
            SpeedWeight = Math.Abs(Any(1e6)),
            OffsetWeight = Math.Abs(Any(1e6)),
            JerkWeight = 1e-3 + Math.Abs(Any(1e5)),
            MinMargin = Math.Abs(Any(60)),
            Clearance = Math.Abs(Any(5)),
        };
        var (x, y, heading, turning) = (-random.Between(0, 30), 0.0, 0.0, Math.Abs(Any(3)));
        var road = new PathPoint[random.Next(2, 80)];
        for (int i = 0; i < road.Length; i++)
        {
            double left = Math.Abs(Any(50)) + random.Next(3), length = Math.Abs(Any(100)) + (i == 0 ? 1 : 0);
            road[i] = new PathPoint
            {
                X = x,
                Y = y,
                Left = left,
                Right = Math.Max(2 + Any(20), -left),
                OncomingLeft = Math.Abs(Any(5)),
                SpeedLimit = Math.Abs(Any(100)),
            };
            (x, y, heading) =
                (x + (length * Math.Cos(heading)), y + (length * Math.Sin(heading)), heading + random.Between(-turning, turning));
        }

        var drive = new TestDrive(road, Math.Abs(Any(150)), config)
        {
            Ego = { Y = Any(4),
            Heading = Any(2) / 2,
            Curvature = Any(30) / 30,
            Acceleration = Any(100) },
        };
        for (int id = 0, count = random.Next(12); id < count; id++)
        {
            var (car, deviation) = (Car.Steady(id % 5, 20 + Any(300), Any(20), Any(200), Any(10)), Math.Abs(Any(30)));
            drive.Cars.Add(car with
            {
                Length = Math.Abs(Any(200)),
                Width = Math.Abs(Any(20)),
                Probability = random.Next(2) * random.NextDouble(),
                Deviation = t => (deviation * t, deviation),
            });
        }

        drive.Areas.Add((7, Any(5) - 5, 5,
            [.. Enumerable.Range(0, random.Next(3, 9)).Select(_ => new WorldPoint(40 + Any(100), 3 + Any(30)))]));
        drive.StopLines =
            [new StopLine { Id = 9, Distance = Any(200), From = Any(9) - 5,
            Until = random.Next(2) == 0 ? double.PositiveInfinity : 5 }];
        drive.SideRules = [new SideRule(random.Next(10), (Side)random.Next(4), (SideRuleKind)random.Next(2))];
        var (distance, from, speed, offset) = (30 + Any(300), Any(20), Any(40), Any(5));
        drive.Goal = new Goal
        {
            Parts = (GoalParts)random.Next(16),
            MinDistance = distance,
            MaxDistance = distance + Math.Abs(Any(50)),
            MinOffset = offset,
            MaxOffset = offset + Math.Abs(Any(5)),
            From = from,
            Until = random.Next(4) == 0 ? double.PositiveInfinity : from + Math.Abs(Any(20)),
            MinSpeed = speed,
            MaxSpeed = speed + Math.Abs(Any(20)),
            MaxHeading = Math.Abs(Any(7)),
        };
        (drive.DesiredSpeed, drive.Alternatives) = (Math.Abs(Any(150)), random.Next(3));
        return drive;
    }
}
