namespace RtPlanner.Bench;

/// <summary>Each kernel beside a plain loop, at the sizes that 16 steps give.</summary>
internal static class KernelTimes
{
    private const int AxisOutputs = 68, Outputs = 2 * AxisOutputs, ActiveRows = 24, Calls = 2000;

    public static void Run()
    {
        var random = new Random(1);
        double[] Numbers(int count, double most = 1) => [.. Enumerable.Range(0, count).Select(_ => random.Between(-most, most))];
        double[] x = Numbers(Outputs), y = Numbers(Outputs), table = Numbers(Outputs * Outputs, 0.1);
        double[] result = new double[AxisOutputs];
        double[] upper = [.. x.Select(_ => 0.95)], lower = [.. x.Select(_ => -0.95)], solved = new double[ActiveRows];
        Term[] terms = [.. Numbers(ActiveRows / 2).Select(factor => new Term(factor, random.Next(Outputs) * Outputs))];

        Clock.Print("nanoseconds", "vector", "scalar", "ratio");
        Compare("inner product", () => result[0] = Kernels.Dot(x.AsSpan(0, AxisOutputs), y),
            () => result[0] = ScalarKernels.Dot(x.AsSpan(0, AxisOutputs), y));
        Compare("add a scaled row", () => Kernels.AddScaled(y, 1e-9, x.AsSpan(0, AxisOutputs)),
            () => ScalarKernels.AddScaled(y, 1e-9, x.AsSpan(0, AxisOutputs)));
        Compare("combine table rows", () => Kernels.Combine(result, x, table, terms),
            () => ScalarKernels.Combine(result, x, table, terms));
        Compare(
            "find the worst bound",
            () => Kernels.WorstBound(x, lower, upper, upper, 1e-7, out result[0]),
            () => ScalarKernels.WorstBound(x, lower, upper, upper, 1e-7, out result[0]));
        Compare(
            "two triangular solves",
            () =>
            {
                x.AsSpan(0, ActiveRows).CopyTo(solved);
                PackedTriangle.SolveLower(table, solved);
                PackedTriangle.SolveUpper(table, solved);
            },
            () =>
            {
                x.AsSpan(0, ActiveRows).CopyTo(solved);
                ScalarKernels.SolveBoth(table, solved);
            });
    }

    private static void Compare(string name, Action vector, Action scalar)
    {
        double fast = 1e3 * Clock.Microseconds(vector, Calls), slow = 1e3 * Clock.Microseconds(scalar, Calls);
        Clock.Print(name, fast, slow, slow / fast);
    }
}
