namespace RtPlanner.Tests.Promises;

/// <summary>All that one drive consists of. Every prediction that is not withdrawn comes true.</summary>
internal sealed record World(string Vehicle, PlannerConfig Config, Road Road, VehicleState Start, double StartStation)
{
    /// <summary>How far predictions reach, which is beyond the planner's horizon. Seconds.</summary>
    public const double Foresight = 9;

    public const double Duration = 9;

    public Future[] Futures { get; init; } = [];

    public (StopLine Line, double KnownFrom)[] Lights { get; init; } = [];

    public SideRule[] SideRules { get; init; } = [];

    public Goal Goal { get; init; }

    /// <summary>Whether the planner is told that the predictions come true.</summary>
    public bool IsVouched { get; init; } = true;

    /// <summary>The scale of the tracking error in each cycle; 0 for ideal tracking.</summary>
    public double Noise { get; init; }

    /// <summary>The greatest error in the measured position of others, along x and along y. Metres.</summary>
    public double SensorNoise { get; init; }

    /// <summary>Whether the planner is told the types, or has to go by size.</summary>
    public bool GivesTypes { get; init; } = true;

    /// <summary>The ids of the stop signs at which the ego has come to rest so far.</summary>
    public int[] ServedSigns { get; init; } = [];

    /// <summary>The cycle before which the localisation jumps sideways, or −1.</summary>
    public int JumpCycle { get; init; } = -1;

    /// <summary>From the rear axle to the front. Metres.</summary>
    public double Nose => Config.Length - Config.RearOverhang;

    public Future[] FuturesAt(double time) =>
        [.. Futures.Where(future => time >= future.Known.From && time < future.Known.Until)];

    public StopLine[] LinesAt(double time) => [.. Lights.Where(light => time >= light.KnownFrom).Select(light => light.Line)];

    /// <summary>Whether the planner learns of something new after one time and up to another.</summary>
    public bool Surprises(double after, double until) =>
        Futures.Select(future => future.Known.From).Concat(Lights.Select(light => light.KnownFrom))
            .Any(time => time > after && time <= until);

    /// <summary>The world as one cycle measures it. The planner knows no better, so its answer is judged against that.</summary>
    public World Sensed(Random random) => this with
    {
        Futures = [.. Futures.Select(future => future with { Error = (random.Around(SensorNoise), random.Around(SensorNoise)) })],
    };

    public Situation SituationFor(VehicleState ego)
    {
        var (obstacles, states) = (new List<Obstacle>(), new List<PredictedState>());
        var (occupancies, vertices) = (new List<Occupancy>(), new List<WorldPoint>());
        foreach (var future in FuturesAt(ego.Time))
        {
            var obstacle = new Obstacle
            {
                Id = future.Id,
                Kind = future.Kind,
                Probability = future.Probability,
                Type = GivesTypes ? future.Type : ObstacleType.Unknown,
                Marks = (IsVouched ? ObstacleMarks.Vouched : 0) | (future.HasPriority ? ObstacleMarks.Priority : 0),
            };
            if (future.Kind == ObstacleKind.Occupancy)
            {
                obstacles.Add(obstacle with { First = occupancies.Count, Count = 1 });
                occupancies.Add(new Occupancy { Until = Duration + Foresight, FirstVertex = vertices.Count, VertexCount = 4 });
                vertices.AddRange(Enumerable.Range(0, 4).Select(future.At(0).Corner).Select(at => new WorldPoint(at.X, at.Y)));
                continue;
            }

            var predicted = Predict(future, ego.Time);
            obstacles.Add(
                obstacle with { Length = future.Length, Width = future.Width, First = states.Count, Count = predicted.Length });
            states.AddRange(predicted);
        }

        return new Situation
        {
            Ego = ego,
            Path = Road.Path,
            Obstacles = obstacles.ToArray(),
            States = states.ToArray(),
            Occupancies = occupancies.ToArray(),
            Vertices = vertices.ToArray(),
            StopLines = LinesAt(ego.Time),
            SideRules = SideRules,
            Goal = Goal,
        };
    }

    private static PredictedState[] Predict(Future future, double now)
    {
        var (first, count) =
            future.Kind == ObstacleKind.Fixed ? (0, 1) : ((int)(now / Future.Step), (int)(Foresight / Future.Step));
        return [.. Enumerable.Range(first, count).Select(index =>
        {
            var (pose, time) = (future.At(index * Future.Step).Centre, index * Future.Step);
            var (sin, cos) = Math.SinCos(pose.Heading);
            var deviation = future.DeviationAfter(time - now);
            double along = deviation.Along * deviation.Along, across = deviation.Across * deviation.Across;
            return new PredictedState
            {
                Time = time,
                X = pose.X,
                Y = pose.Y,
                Heading = pose.Heading,
                VarianceX = (along * cos * cos) + (across * sin * sin),
                VarianceY = (along * sin * sin) + (across * cos * cos),
                CovarianceXY = (along - across) * sin * cos,
            };
        })];
    }
}
