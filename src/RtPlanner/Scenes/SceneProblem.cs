namespace RtPlanner;

/// <summary>States a checked <see cref="Scene"/> as a <see cref="PlanningProblem"/>.</summary>
internal static class SceneProblem
{
    /// <summary>Two each for the speed, the slope and the two accelerations.</summary>
    private const int RowsPerStep = 8;

    public static ProblemSize SizeFor(in ScenePlannerConfig config) => new(
        ModelSize.OfCustom(config.MaxSteps, Math.Max(config.MaxModelStates, LinearModel.LeastStates), config.MaxModelControls,
            config.MaxModelRows),
        config.MaxObstacles, config.MaxStations,
        (config.MaxSteps * (RowsPerStep + config.MaxModelRows)) + CellPath.MostRows(config.MaxSteps, config.MaxObstacles),
        SoftRows: 0, config.NodeBytes);

    /// <summary>The most units that <see cref="SetModel"/> takes.</summary>
    public static long ModelWork(in Scene scene)
    {
        var size = scene.Model.States == 0 ? ModelSize.OfAcceleration(scene.Traffic.Steps)
            : ModelSize.OfCustom(scene.Traffic.Steps, scene.Model.States, scene.Model.Controls, scene.Model.ControlBounds.Length);
        int halves = scene.Model.States == 0 ? 2 : 1, variables = size.Variables / halves;
        int outputs = Kernels.Padded(size.Outputs) / halves;
        return halves * (OutputTable.FactorWork(variables, outputs) + OutputTable.TabulationWork(variables, outputs));
    }

    /// <summary>Sets and factors the model. False if its numbers overflow.</summary>
    public static bool SetModel(ref MotionModel model, in Scene scene, ref Budget budget)
    {
        var (ego, weights, steps) = (scene.Ego, scene.Weights, scene.Traffic.Steps);
        if (scene.Model.States > 0)
        {
            model.SetCustom(scene.Traffic.Step, steps, scene.Model);
            return model.Factor(ref budget);
        }

        model.SetAccelerationInput(
            scene.Traffic.Step, steps, new AxisState(ego.S, ego.Speed), new AxisState(ego.R, ego.LateralSpeed));
        for (int p = 0; p < steps; p++)
        {
            model.Weigh(model.Speed(Axis.S, p + 1), weights.Speed, scene.Target.Speed);
            model.Weigh(model.Speed(Axis.R, p + 1), weights.LateralSpeed);
            model.Weigh(model.Position(Axis.R, p + 1), weights.Offset, scene.Target.Offset);
            model.Weigh(model.Acceleration(Axis.S, p), weights.Accel);
            model.Weigh(model.Acceleration(Axis.R, p), weights.LateralAccel);
        }

        return model.Factor(ref budget);
    }

    /// <summary>Drops what the problem had but its model, and adds the limits.</summary>
    public static void SetLimits(ref PlanningProblem problem, in Scene scene)
    {
        ref readonly var model = ref problem.Model;
        var limits = scene.Limits;
        problem.Clear();
        for (int p = 0; p < model.Steps; p++)
        {
            int along = model.Speed(Axis.S, p + 1), across = model.Speed(Axis.R, p + 1);
            problem.Limit(along, limits.MinSpeed, limits.MaxSpeed, LimitKinds.Speed);
            problem.Add(new Row(across, 1, along, -limits.MaxSlope, 0, Tag: (int)LimitKinds.Steering));
            problem.Add(new Row(across, -1, along, -limits.MaxSlope, 0, Tag: (int)LimitKinds.Steering));
            if (model.Kind == ModelKind.Acceleration)
            {
                problem.Limit(model.Acceleration(Axis.S, p), limits.MinAccel, limits.MaxAccel, LimitKinds.Acceleration);
                problem.Limit(model.Acceleration(Axis.R, p), -limits.MaxLateralAccel, limits.MaxLateralAccel,
                    LimitKinds.LateralAcceleration);
                continue;
            }

            for (int row = 0; row < scene.Model.ControlBounds.Length; row++)
            {
                problem.Add(Row.AtMost(model.ControlRow(p, row), scene.Model.ControlBounds[row] / scene.Model.RowScale(row),
                    (int)LimitKinds.Control));
            }
        }
    }

    /// <summary>Adds the road, the margin and the obstacles, which move straight from each sample to the next.</summary>
    public static void SetTraffic(ref PlanningProblem problem, in Scene scene)
    {
        ref readonly var traffic = ref scene.Traffic;
        double travel = Math.Max(Math.Abs(scene.Limits.MinSpeed), Math.Abs(scene.Limits.MaxSpeed)) * traffic.Step * traffic.Steps;
        problem.Road.Cut(traffic.Road,
            Math.Max(traffic.RoadExtent(), Math.Abs(problem.Model.Table.Constant(problem.Model.Position(Axis.S, 0))) + travel));
        problem.MinMargin = scene.MinMargin;
        for (int o = 0; o < traffic.Obstacles.Length; o++)
        {
            var rectangle = Rectangle.Of(traffic.Obstacles[o]);
            var centres = traffic.CentresOf(o);
            problem.Outlines.AddRectangle(traffic.Obstacles[o].Id, ulong.MaxValue, rectangle.Cos, rectangle.Sin);
            for (var side = Side.Front; side <= Side.Right; side++)
            {
                var offsets = problem.Outlines.Offsets(Outlines.NumberOf(o, side));
                var (normalS, normalR, half) = rectangle.Beyond(side);
                var samples = offsets[..centres.Length];
                for (int p = 0; p < samples.Length; p++)
                {
                    samples[p] = half + ((normalS * centres[p].S) + (normalR * centres[p].R));
                }

                var middles = offsets.Slice(samples.Length, samples.Length - 1);
                for (int p = 0; p < middles.Length; p++)
                {
                    middles[p] = (samples[p] + samples[p + 1]) / 2;
                }
            }
        }
    }
}
