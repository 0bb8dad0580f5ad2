namespace RtPlanner.Tests;

public class ActiveSetQpTests
{
    private const int MostVariables = 12, MostOutputs = 30;

    private readonly QpSample _qp = new(MostVariables, MostOutputs, 128);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Finds_a_planted_optimum_among_repeated_parallel_empty_and_soft_rows(bool semiDefinite)
    {
        for (int seed = 0, stalled = 0; seed < Checkout.Cases(3000); seed++)
        {
            var (rows, cost) = Plant(new Random(seed), semiDefinite);
            var status = _qp.Solve(_qp.Table, rows);

            // A stiff soft row on a flat cost can take more digits than there are, and the solver then says so.
            if (semiDefinite && status == QpStatus.Stalled && ++stalled <= Math.Ceiling(Checkout.Cases(3000) / 5000.0))
            {
                continue;
            }

            double[] y = _qp.Solver.Outputs.ToArray();
            double found = _qp.Table.CostOf(y) + rows.Sum(row => Penalty(row, y));
            double broken = rows.Max(row => row.Softness > 0 ? 0 : row.Violation(y));
            Assert.True(
                status == QpStatus.Optimal && broken < 1e-6
                    && Math.Abs(found - cost) < (semiDefinite ? 1e-4 : 1e-7) * (1 + Math.Abs(cost)),
                $"seed {seed}: {status} at cost {found} for {cost}, with a row broken by {broken}");
        }
    }

    [Fact]
    public void Hints_change_no_optimum_whether_they_are_right_or_wrong_and_a_short_budget_leaves_a_lower_bound()
    {
        for (int seed = 0; seed < Checkout.Cases(2000); seed++)
        {
            var random = new Random(seed);
            var (rows, cost) = Plant(random, semiDefinite: false);
            _qp.Solve(_qp.Table, rows);
            var hinted = seed % 2 == 0
                ? _qp.Solver.Active.Rows.ToArray().Select(active => active.Row) : rows.Where(_ => random.Next(2) == 0);
            RowHint[] hints = [.. hinted.Select(row => RowHint.Of(row)).Take(RowHint.Most)];
            var budget = new Budget(seed % 3 == 0 ? random.Next(1, 300) : 0, 0);

            _qp.Solver.Start(_qp.Table);
            _qp.Add(rows);
            var status = _qp.Solver.Solve(double.PositiveInfinity, hints, ref budget);

            double excess = (_qp.Solver.Cost - cost) / (1 + Math.Abs(cost));
            Assert.True(status == QpStatus.Optimal ? Math.Abs(excess) < 1e-7 : budget.Exhausted && excess < 1e-7,
                $"seed {seed}: {status} at cost {_qp.Solver.Cost} for {cost}");
        }
    }

    [Fact]
    public void A_warm_start_reaches_the_same_optimum_and_a_cut_off_stops_below_it()
    {
        for (int seed = 0; seed < Checkout.Cases(1000); seed++)
        {
            var (rows, cost) = Plant(new Random(seed), semiDefinite: false);
            _qp.Solve(_qp.Table, rows[..(rows.Count / 2)]);
            var warm = _qp.SolveOn(rows[(rows.Count / 2)..]);
            Assert.True(
                warm == QpStatus.Optimal && Math.Abs(_qp.Solver.Cost - cost) < 1e-7 * (1 + Math.Abs(cost)), $"seed {seed}");

            double cutOff = ((_qp.Table.FreeCost + cost) / 2) - 1e-6;
            var stopped = _qp.Solve(_qp.Table, rows, cutOff);
            Assert.True(stopped == QpStatus.CutOff && _qp.Solver.Cost >= cutOff
                && _qp.Solver.Cost <= cost + (1e-7 * (1 + Math.Abs(cost))), $"seed {seed}");
        }
    }

    [Fact]
    public void Every_answer_to_random_rows_meets_the_optimality_conditions_or_has_a_certificate()
    {
        int infeasible = 0, stalled = 0, cases = Checkout.Cases(3000);
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new Random(seed);
            var (variables, outputs) = FillTable(random, semiDefinite: false, out double[] weights, out double[] targets);
            Factor();
            List<Row> rows = [.. Enumerable.Range(0, 3 * variables)
                .Select(tag => RandomRow(random, outputs) with { Bound = random.Between(-1, 2), Tag = tag })];
            var status = _qp.Solve(_qp.Table, rows);

            // Random rows can be so near to conflicting that double precision cannot tell, and the solver then says so.
            if (status == QpStatus.Stalled && ++stalled <= cases / 10_000)
            {
                continue;
            }

            double[] y = _qp.Solver.Outputs.ToArray();
            bool optimal = status == QpStatus.Optimal;
            ActiveRow[] pushes = [.. optimal ? _qp.Solver.Active.Rows : _qp.Solver.Certificate];
            double[] force = [.. Enumerable.Range(0, outputs).Select(i => optimal ? 2 * weights[i] * (y[i] - targets[i]) : 0)];
            foreach (var (row, multiplier) in pushes)
            {
                force[row.First] += multiplier * row.A;
                force[row.Second] += multiplier * row.B;
            }

            double residual =
                Enumerable.Range(0, variables).Max(j => Math.Abs(force.Select((f, i) => f * _qp.Table.Coefficients(i)[j]).Sum()));
            Assert.True(pushes.All(push => push.Multiplier >= 0) && residual <= 1e-6 * (1 + pushes.Sum(push => push.Multiplier)),
                $"seed {seed}: {residual}");
            Assert.True(
                optimal ? rows.All(row => row.Violation(y) < 1e-6) && pushes.All(push => Math.Abs(push.Row.Violation(y)) < 1e-5)
                    : status == QpStatus.Infeasible
                    && pushes.Sum(push => push.Multiplier * push.Row.Violation(_qp.Table.Constants)) > 0
                        && _qp.Solve(_qp.Table, [.. pushes.Select(push => rows[push.Row.Tag])]) == QpStatus.Infeasible,
                $"seed {seed}: {status}");
            infeasible += optimal ? 0 : 1;
        }

        Assert.InRange(infeasible, cases / 10, cases * 9 / 10);
    }

    [Fact]
    public void A_row_of_zeros_holds_or_is_its_own_certificate()
    {
        FillTable(new Random(0), semiDefinite: false, out _, out _);
        Factor();

        Assert.Equal(QpStatus.Optimal, _qp.Solve(_qp.Table, [new Row(0, 0, 0, 0, 0)]));
        Assert.Equal(QpStatus.Infeasible, _qp.Solve(_qp.Table, [Row.AtMost(0, -9), new Row(0, 0, 0, 0, -1, Tag: 7)]));
        Assert.Equal([7], _qp.Solver.Certificate.ToArray().Select(part => part.Row.Tag));
    }

    [Fact]
    public void A_cost_that_is_not_convex_is_refused()
    {
        var budget = Budget.Unlimited;
        _qp.Table.Reset(1, 1);
        _qp.Table.Coefficients(0)[0] = 1;
        _qp.Table.Weigh(0, -1);

        Assert.False(_qp.Table.Factor(ref budget));
    }

    private static double Penalty(Row row, double[] y) =>
        row.Softness > 0 ? Math.Pow(Math.Max(0, row.Violation(y)), 2) / (2 * row.Softness) : 0;

    private static Row RandomRow(Random random, int outputs) =>
        new(random.Next(outputs), random.Next(2) == 0 ? 1 : -1, random.Next(outputs), random.Next(2) * random.Between(-1, 1), 0);

    private void Factor()
    {
        var budget = Budget.Unlimited;
        Assert.True(_qp.Table.Factor(ref budget));
    }

    /// <summary>The first outputs are the variables themselves.</summary>
    private (int Variables, int Outputs) FillTable(Random random, bool semiDefinite, out double[] weights, out double[] targets)
    {
        int variables = random.Next(1, MostVariables + 1), outputs = random.Next(variables + 1, MostOutputs + 1);
        int weighed = random.Next(variables);
        _qp.Table.Reset(variables, outputs);
        (weights, targets) = (new double[outputs], new double[outputs]);
        for (int i = 0; i < outputs; i++)
        {
            for (int j = 0; j < variables; j++)
            {
                _qp.Table.Coefficients(i)[j] = i >= variables ? random.Between(-1, 1) : i == j ? 1 : 0;
            }

            (weights[i], targets[i]) =
                (semiDefinite && i < outputs - weighed ? 0 : random.Between(0.1, 3), random.Between(-2, 2));
            _qp.Table.Constant(i) = i >= variables ? random.Between(-1, 1) : 0;
            _qp.Table.Weigh(i, weights[i], targets[i]);
        }

        return (variables, outputs);
    }

    /// <summary>
    /// Picks a point and rows with multipliers, often more than there are variables, and tilts the cost until they balance.
    /// </summary>
    private (List<Row> Rows, double Cost) Plant(Random random, bool semiDefinite)
    {
        var (variables, outputs) = FillTable(random, semiDefinite, out double[] weights, out double[] targets);
        double[] u = [.. Enumerable.Range(0, variables).Select(_ => random.Between(-2, 2))];
        double[] y = new double[Kernels.Padded(outputs)];
        double[] force = new double[outputs];
        for (int i = 0; i < outputs; i++)
        {
            y[i] = _qp.Table.Constant(i) + u.Select((value, j) => value * _qp.Table.Coefficients(i)[j]).Sum();
            force[i] = 2 * weights[i] * (y[i] - targets[i]);
        }

        List<Row> rows = [new Row(0, 0, 0, 0, 0)];
        for (int count = random.Next(4 * variables); count > 0; count--)
        {
            var row =
                RandomRow(random, outputs) with { Softness = random.Next(4) == 0 ? Math.Pow(10, random.Between(-5, 1)) : 0 };
            double multiplier = random.Next(2) * random.Between(0, 3);
            double slack = multiplier > 0 ? -multiplier * row.Softness : random.Next(2) * random.NextDouble();
            row = row with { Bound = row.Violation(y) + slack };
            force[row.First] += multiplier * row.A;
            force[row.Second] += multiplier * row.B;
            rows.Add(row);
            rows.AddRange(row.Softness == 0 && random.Next(3) == 0
                ? [row, row with { A = 2 * row.A, B = 2 * row.B, Bound = 2 * row.Bound }] : []);
        }

        for (int j = 0; j < variables; j++)
        {
            _qp.Table.Tilt(j, -force.Select((f, i) => f * _qp.Table.Coefficients(i)[j]).Sum());
        }

        Factor();
        return (rows, _qp.Table.CostOf(y) + rows.Sum(row => Penalty(row, y)));
    }
}
