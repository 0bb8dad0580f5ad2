namespace RtPlanner.Tests;

/// <summary>Traffic for the tests of the partition, with its own plain geometry to check the answers against.</summary>
internal sealed record TrafficSample(double Step, int Steps, RoadStation[] Road, SceneObstacle[] Obstacles, FrenetPoint[] Centres)
{
    public Traffic Traffic => new() { Step = Step, Steps = Steps, Road = Road, Obstacles = Obstacles, Centres = Centres };

    public double Horizon => Step * Steps;

    /// <summary>Ten steps of a second among obstacles that keep their velocities.</summary>
    public static TrafficSample Steady(
        double right, double left, params (SceneObstacle Shape, FrenetPoint Start, FrenetPoint Velocity)[] cars) => new(
        1, 10, [new(0, right, left), new(100, right, left)], [.. cars.Select(car => car.Shape)],
        [.. cars.SelectMany(car => Enumerable.Range(0, 11)
            .Select(t => new FrenetPoint(car.Start.S + (t * car.Velocity.S), car.Start.R + (t * car.Velocity.R))))]);

    /// <summary>
    /// A road of varying width over 0 to 100 m, with rotated, oncoming and parallel obstacles that swerve at every sample.
    /// </summary>
    public static TrafficSample Random(Random random, int obstacles)
    {
        const int Steps = 4;
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double[] headings = [0, Math.PI, 0.3, 0.3 + Math.PI, Between(-3, 3), Between(-0.1, 0.1)];
        var centres = new List<FrenetPoint>();
        for (int n = 0; n < obstacles; n++)
        {
            centres.Add(new FrenetPoint(Between(0, 100), Between(-6, 6)));
            for (int p = 0; p < Steps; p++)
            {
                centres.Add(new FrenetPoint(centres[^1].S + Between(-10, 15), centres[^1].R + Between(-1, 1)));
            }
        }

        return new(
            0.7, Steps, [.. Enumerable.Range(0, 3).Select(k => new RoadStation(50 * k, Between(-7, -2), Between(2, 7)))],
            [.. Enumerable.Range(0, obstacles)
                .Select(n => new SceneObstacle(n, Between(1, 4), Between(0.5, 2), headings[random.Next(6)]))],
            [.. centres]);
    }

    public Partition Load(int maxCells = 1 << 16)
    {
        var config = PartitionConfig.Default with { MaxObstacles = Obstacles.Length, MaxCells = maxCells };
        Partition.MemorySize(config, out long size).Succeeds();
        Partition.Create(config, Workspace.Allocate(size), out var partition).Succeeds();
        partition.Load(Traffic).Succeeds();
        return partition;
    }

    /// <summary>A point's letter for each obstacle, or null if it is off the road or in an obstacle.</summary>
    public string? LettersAt(FrenetPoint point, double time)
    {
        double s = Math.Clamp(point.S, Road[0].S, Road[^1].S);
        var (from, to) = Road.Zip(Road.Skip(1)).First(pair => s <= pair.Second.S);
        double along = (s - from.S) / (to.S - from.S);
        if (point.R < double.Lerp(from.Right, to.Right, along) || point.R > double.Lerp(from.Left, to.Left, along))
        {
            return null;
        }

        int p = Math.Min(Steps - 1, (int)(time / Step));
        string letters = string.Concat(Obstacles.Select((obstacle, n) =>
        {
            FrenetPoint start = Centres[(n * (Steps + 1)) + p], end = Centres[(n * (Steps + 1)) + p + 1];
            double ds = point.S - double.Lerp(start.S, end.S, (time / Step) - p), dr =
                point.R - double.Lerp(start.R, end.R, (time / Step) - p);
            var (sin, cos) = Math.SinCos(obstacle.Heading);
            double ahead = (cos * ds) + (sin * dr), aside = (cos * dr) - (sin * ds);
            return Math.Abs(aside) >= obstacle.HalfWidth ? (aside > 0 ? 'l' : 'r')
                : Math.Abs(ahead) >= obstacle.HalfLength ? (ahead > 0 ? 'f' : 'b') : '#';
        }));
        return letters.Contains('#', StringComparison.Ordinal) ? null : letters;
    }
}
