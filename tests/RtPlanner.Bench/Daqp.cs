using System.Runtime.InteropServices;

namespace RtPlanner.Bench;

/// <summary>min ½·uᵀ·H·u + fᵀ·u with Lower ≤ [u; A·u] ≤ Upper. Matrices are by rows.</summary>
internal sealed record DenseQp(double[] H, double[] F, double[] A, double[] Lower, double[] Upper)
{
    /// <summary>Two bounds on one output become one row, and those on a control become a simple bound.</summary>
    public static DenseQp Of(MotionModel model, SceneSample scene, List<Row> rows)
    {
        var (table, n, weights) = (model.Table, model.Table.Variables, scene.Weights);
        double[] hessian = new double[n * n], gradient = new double[n];
        foreach (var (output, weight, target) in Enumerable.Range(0, model.Steps).SelectMany(p => new[]
        {
            (model.Speed(Axis.S, p + 1), weights.Speed, scene.Target.Speed),
            (model.Speed(Axis.R, p + 1), weights.LateralSpeed, 0),
            (model.Position(Axis.R, p + 1), weights.Offset, scene.Target.Offset), (model.Control(p, 0), weights.Accel, 0),
            (model.Control(p, 1), weights.LateralAccel, 0),
        }))
        {
            var coefficients = table.Coefficients(output);
            Kernels.AddScaled(gradient, 2 * weight * (table.Constant(output) - target), coefficients);
            for (int i = 0; i < n; i++)
            {
                Kernels.AddScaled(hessian.AsSpan(i * n), 2 * weight * coefficients[i], coefficients);
            }
        }

        int[] controls = [.. Enumerable.Range(0, n).Select(j => model.Control(j % model.Steps, j / model.Steps))];
        var bounds = rows.Where(row => row.B == 0).ToLookup(row => row.First);
        double Bound(int output, int sign) =>
            bounds[output].Where(row => row.A == sign).Select(row => (sign * row.Bound) - table.Constant(output))
                .DefaultIfEmpty(sign * RowSet.Unbounded).Single();

        (Row Row, double Lower, double Upper)[] all =
        [
            .. controls.Union(bounds.Select(group => group.Key))
                .Select(output => (Row.AtMost(output, 0), Bound(output, -1), Bound(output, 1))),
            .. rows.Where(row => row.B != 0).Select(row => (row, -RowSet.Unbounded, -row.Violation(table.Constants))),
        ];
        double[] matrix = [.. all[n..].SelectMany(entry => Enumerable.Range(0, n).Select(
            j => (entry.Row.A * table.Coefficients(entry.Row.First)[j])
                + (entry.Row.B * table.Coefficients(entry.Row.Second)[j])))];
        return new DenseQp(
            hessian, gradient, matrix, [.. all.Select(entry => entry.Lower)], [.. all.Select(entry => entry.Upper)]);
    }
}

/// <summary>
/// DAQP 0.9 with its default settings, loaded from a library that was built with its timers on, as it is by default.
/// </summary>
internal sealed unsafe class Daqp(string path)
{
    /// <summary>Two solvers with tolerances near 1e-6 agree on the controls to this. m/s².</summary>
    private const double Agreement = 1e-3;

    private readonly delegate* unmanaged<Result*, Problem*, void*, void> _quadprog =
        (delegate* unmanaged<Result*, Problem*, void*, void>)NativeLibrary.GetExport(NativeLibrary.Load(path), "daqp_quadprog");

    /// <summary>By its own timers, which leave out freeing its workspace. Throws unless it finds the same controls.</summary>
    public Times Measure(DenseQp qp, double[] controls)
    {
        double[] solution = new double[controls.Length], multipliers = new double[qp.Upper.Length];
        var least = new Times(double.PositiveInfinity, double.PositiveInfinity);
        for (int run = 0; run < Clock.Repeats; run++)
        {
            fixed (double* h = qp.H, f = qp.F, a = qp.A, upper = qp.Upper, lower = qp.Lower, x = solution, lambda = multipliers)
            fixed (int* sense = new int[qp.Upper.Length])
            {
                var problem = new Problem
                {
                    N = controls.Length,
                    M = qp.Upper.Length,
                    Simple = controls.Length,
                    H = h,
                    F = f,
                    A = a,
                    Upper = upper,
                    Lower = lower,
                    Sense = sense
                };
                var result = new Result { X = x, Multipliers = lambda };
                _quadprog(&result, &problem, null);
                if (result.ExitFlag != 1 || result.SolveSeconds <= 0
                    || solution.Zip(controls, (theirs, ours) => Math.Abs(theirs - ours)).Max() > Agreement)
                {
                    throw new InvalidOperationException(
                        $"DAQP ended with flag {result.ExitFlag}, took no times, or found another optimum.");
                }

                least = new Times(Math.Min(least.Whole, 1e6 * (result.SetupSeconds + result.SolveSeconds)),
                    Math.Min(least.Solve, 1e6 * result.SolveSeconds));
            }
        }

        return least;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Problem
    {
        public int N, M, Simple;
        public double* H, F, A, Upper, Lower;
        public int* Sense, BreakPoints;
        public int Hierarchies, Type;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Result
    {
        public double* X, Multipliers;
        public double Cost, SoftSlack;
        public int ExitFlag, Iterations, Nodes;
        public double SolveSeconds, SetupSeconds;
    }
}
