namespace RtPlanner.Tests;

public class JerkModelTests
{
    /// <summary>The other method rolls a unit of each jerk out, and solves the normal equations by elimination.</summary>
    [Fact]
    public void The_recursion_gives_the_optimum_and_the_table_of_the_normal_equations()
    {
        var sample = new DrivingSample();
        for (int seed = 0; seed < Checkout.Cases(100); seed++)
        {
            sample.Fill(seed, steps: 3 + (seed % 14), mostBoxes: 1);
            var model = sample.Problem.Model;
            foreach (var axis in (Axis[])[Axis.S, Axis.R])
            {
                var outputs = RollOut(model, axis);
                var hessian = new double[model.Steps][];
                double[] descent = new double[model.Steps];
                for (int i = 0; i < model.Steps; i++)
                {
                    double Term(Output y, double by) => 2 * model.Table.CostAt(y.Index).Weight * y.Row[i] * by;
                    hessian[i] = [.. Enumerable.Range(0, model.Steps).Select(j => outputs.Sum(y => Term(y, y.Row[j])))];
                    descent[i] = outputs.Sum(y => Term(y, model.Table.CostAt(y.Index).Target - y.Row[^1]));
                }

                double[] jerks = Solve(hessian, descent);
                foreach (var (index, row) in outputs)
                {
                    double give = Dot(Solve(hessian, row[..^1]), row);
                    Assert.Equal(row[^1] + Dot(jerks, row), model.Table.Free[index], 1e-6);
                    Assert.Equal(give, model.Table.Diagonal[index], 1e-6 * (1 + give));
                }
            }
        }
    }

    [Fact]
    public void A_search_that_remembers_the_last_cycle_finds_the_same_cost_and_needs_less_work_for_the_same_problem()
    {
        var sample = new DrivingSample();
        var (cold, warm) = (0L, 0L);
        for (int seed = 0; seed < Checkout.Cases(300); seed++)
        {
            (SearchResult Result, long Work) Solve(int key, double now)
            {
                var budget = Budget.Unlimited;
                var options = new SearchOptions { Recurrence = new Recurrence(key, now) };
                return (sample.Search.Solve(sample.Problem, options, ref budget), budget.Used);
            }

            // The first warm search remembers another problem, on other sample times.
            sample.Fill(seed, steps: 16, mostBoxes: 6);
            var (plain, misled, helped) = (Solve(0, 0), Solve(1, 0.3 * seed), Solve(1, 0.3 * seed));

            Assert.All([misled.Result, helped.Result], result => Assert.True(
                result.Status == plain.Result.Status
                    && (!result.HasPlan || Math.Abs(result.Cost - plain.Result.Cost) < 1e-6 * (1 + result.Cost)),
                $"seed {seed}: {result.Status} at {result.Cost} for {plain.Result.Status} at {plain.Result.Cost}"));
            (cold, warm) = (cold + plain.Work, warm + helped.Work);
        }

        Assert.True(warm < 0.95 * cold, $"{warm} for {cold}");
    }

    /// <summary>The jerks, and the states at samples 1 to P. A row has the factor of each jerk, and then the constant.</summary>
    private static List<Output> RollOut(MotionModel model, Axis axis)
    {
        double[] Constant(int output) => [.. new double[model.Steps], model.Table.Constants[output]];
        double[] x = Constant(model.Position(axis, 0)), v = Constant(model.Speed(axis, 0));
        double[] a = Constant(model.Acceleration(axis, 0));
        var outputs = new List<Output>();
        for (int p = 0; p < model.Steps; p++)
        {
            double t = model.Duration(p);
            double[] j = new double[model.Steps + 1];
            j[p] = 1;
            x = [.. x.Select((value, i) => value + (t * v[i]) + (t * t * a[i] / 2) + (t * t * t * j[i] / 6))];
            v = [.. v.Select((value, i) => value + (t * a[i]) + (t * t * j[i] / 2))];
            a = [.. a.Select((value, i) => value + (t * j[i]))];
            outputs.AddRange(
                new Output(model.Jerk(axis, p), j), new Output(model.Position(axis, p + 1), x),
                new Output(model.Speed(axis, p + 1), v), new Output(model.Acceleration(axis, p + 1), a));
        }

        return outputs;
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[] Solve(double[][] matrix, double[] right)
    {
        double[][] rows = [.. matrix.Select((row, i) => (double[])[.. row, right[i]])];
        for (int i = 0; i < rows.Length; i++)
        {
            double[] pivot = rows[i];
            rows = [.. rows.Select(row => row == pivot ? row : [.. row.Zip(pivot, (x, y) => x - (y * row[i] / pivot[i]))])];
        }

        return [.. rows.Select((row, i) => row[^1] / row[i])];
    }

    private sealed record Output(int Index, double[] Row);
}
