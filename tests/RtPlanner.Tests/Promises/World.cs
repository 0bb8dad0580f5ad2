namespace RtPlanner.Tests.Promises;

/// <summary>One possible future of a road user. Its poses are <see cref="Step"/> apart from time 0; a single one stays.</summary>
internal sealed record Future(int Id, ObstacleKind Kind, double Length, double Width, Pose[] Poses)
{
    public const double Step = 0.25;

    public double Probability { get; init; } = 1;

    /// <summary>The planner is told of it from the first time until the second. Seconds.</summary>
    public (double From, double Until) Known { get; init; } = (0, double.PositiveInfinity);

    /// <summary>How fast the standard deviation along its heading grows with the time ahead. m/s.</summary>
    public double Uncertainty { get; init; }

    /// <summary>Whether the manual lets the planner leave it out: it has at most half of the accepted risk.</summary>
    public bool IsUnlikely(in PlannerConfig config) => Probability <= (1 - config.FreeProbability) / 2;

    public OrientedBox At(double time)
    {
        int before = Math.Min((int)(time / Step), Poses.Length - 1), after = Math.Min(before + 1, Poses.Length - 1);
        return new OrientedBox(Poses[before].Towards(Poses[after], (time / Step) - before), Length, Width);
    }
}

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

    /// <summary>The cycle before which the localisation jumps sideways, or −1.</summary>
    public int JumpCycle { get; init; } = -1;

    /// <summary>From the rear axle to the front. Metres.</summary>
    public double Nose => Config.Length - Config.RearOverhang;

    public Future[] FuturesAt(double time) => [.. Futures.Where(future => time >= future.Known.From && time < future.Known.Until)];

    public StopLine[] LinesAt(double time) => [.. Lights.Where(light => time >= light.KnownFrom).Select(light => light.Line)];

    /// <summary>Whether the planner learns of something new after one time and up to another.</summary>
    public bool Surprises(double after, double until) =>
        Futures.Select(future => future.Known.From).Concat(Lights.Select(light => light.KnownFrom))
            .Any(time => time > after && time <= until);

    public Situation SituationFor(VehicleState ego)
    {
        var (obstacles, states) = (new List<Obstacle>(), new List<PredictedState>());
        var (occupancies, vertices) = (new List<Occupancy>(), new List<WorldPoint>());
        foreach (var future in FuturesAt(ego.Time))
        {
            var marks = IsVouched ? ObstacleMarks.Vouched : ObstacleMarks.None;
            var obstacle = new Obstacle { Id = future.Id, Kind = future.Kind, Probability = future.Probability, Marks = marks };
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

    /// <summary>The standard deviation across the heading is a quarter of that along it.</summary>
    private static PredictedState[] Predict(Future future, double now)
    {
        var (first, count) =
            future.Kind == ObstacleKind.Fixed ? (0, 1) : ((int)(now / Future.Step), (int)(Foresight / Future.Step));
        return [.. Enumerable.Range(first, count).Select(index =>
        {
            var (pose, time) = (future.Poses[index], index * Future.Step);
            var (sin, cos) = Math.SinCos(pose.Heading);
            double along = Math.Pow(future.Uncertainty * Math.Max(0, time - now), 2), across = along / 16;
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
