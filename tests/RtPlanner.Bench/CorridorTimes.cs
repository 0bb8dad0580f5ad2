namespace RtPlanner.Bench;

/// <summary>
/// The QP of each scene's best corridor, from cold: the limits, the road, and the sides of the optimum. Both solvers start from
/// the condensed problem and the same rows, with parallel bounds on one output merged.
/// </summary>
internal static class CorridorTimes
{
    public static void Run(Inputs inputs)
    {
        var size = SceneProblem.SizeFor(ScenePlannerConfig.Default);
        var (posed, qp) = (new PosedProblem(size), new QpSample(size.Model.Variables, size.Model.Outputs, size.Rows));
        var daqp = inputs.DaqpPath is null ? null : new Daqp(inputs.DaqpPath);
        var runs = new List<(string Family, Times Ours, Times Theirs)>();
        foreach (var scene in inputs.Scenes)
        {
            posed.Pose(scene);
            if (posed.Solve().HasPlan)
            {
                var rows = CorridorRows(posed, qp);
                var ours = Measure(posed, qp, rows);
                runs.Add((scene.Family, ours,
                    daqp?.Measure(DenseQp.Of(posed.Problem.Model, scene, rows), ControlsOf(posed.Problem.Model, qp)) ?? default));
            }
        }

        Clock.Print("medians", ["with set-up", "solve alone", .. daqp is null
            ? [] : (object[])["DAQP with", "DAQP alone", "ratio with", "ratio alone"]]);
        foreach (var family in runs.Concat(runs.Select(run => run with { Family = "all" })).GroupBy(run => run.Family))
        {
            object Median(Func<(string, Times Ours, Times Theirs), double> value) => family.Select(run => value(run)).Median();
            Clock.Print(family.Key, [
                Median(run => run.Ours.Whole), Median(run => run.Ours.Solve),
                .. daqp is null ? [] : (object[])[
                    Median(run => run.Theirs.Whole), Median(run => run.Theirs.Solve),
                    Median(run => run.Ours.Whole / run.Theirs.Whole), Median(run => run.Ours.Solve / run.Theirs.Solve)]]);
        }

        if (daqp is null)
        {
            Console.WriteLine("  With --daqp and the path of libdaqp.so, DAQP solves the same QPs.");
        }
    }

    private static Times Measure(PosedProblem posed, QpSample qp, List<Row> rows)
    {
        void SetUp()
        {
            var budget = Budget.Unlimited;
            posed.Problem.Model.Factor(ref budget);
            qp.Solver.Start(posed.Problem.Model.Table);
            qp.Add(rows);
        }

        double solve = Clock.Microseconds(() => qp.SolveOn([]), before: SetUp);
        return new Times(
            Clock.Microseconds(() =>
            {
                SetUp();
                qp.SolveOn([]);
            }),
            solve);
    }

    private static double[] ControlsOf(MotionModel model, QpSample qp) =>
        [.. Enumerable.Range(0, model.Table.Variables)
            .Select(j => qp.Solver.Outputs[model.Control(j % model.Steps, j / model.Steps)])];

    private static List<Row> CorridorRows(PosedProblem posed, QpSample qp)
    {
        var (model, outlines, road) = (posed.Problem.Model, posed.Problem.Outlines, posed.Problem.Road.Bounds);
        List<Row> rows = [.. posed.Problem.Rows];

        // The start fixes the first two control points.
        for (int k = 2; k < model.Grid.Points; k++)
        {
            int s = model.Point(Axis.S, k), r = model.Point(Axis.R, k);
            rows.AddRange([Row.AtLeast(r, road.MinY), Row.AtMost(r, road.MaxY)]);
            for (int o = 0; o < outlines.Count; o++)
            {
                var sides = new[] { (k - 1) / 2, Math.Min(k / 2, model.Steps - 1) }.Select(
                    p => posed.Search.Maneuver.SideOf(o, p)).Distinct();
                rows.AddRange(sides.Select(side => outlines.Plane(Outlines.NumberOf(o, side), model.Grid.Slot(k)))
                    .Select(plane => new Row(s, -plane.NormalX, r, -plane.NormalY, -plane.Offset)));
            }
        }

        qp.Solver.Start(model.Table);
        qp.Add(rows);
        double[] lower = [.. qp.Solver.Rows.Lower], upper = [.. qp.Solver.Rows.Upper];
        return [
            .. lower.Select((bound, i) => Row.AtLeast(i, bound)).Concat(upper.Select((bound, i) => Row.AtMost(i, bound)))
                .Where(row => row.Bound < RowSet.Unbounded),
            .. qp.Solver.Rows.HardRows];
    }
}

/// <summary>Microseconds for the set-up and the solve together, and for the solve alone.</summary>
internal readonly record struct Times(double Whole, double Solve);
