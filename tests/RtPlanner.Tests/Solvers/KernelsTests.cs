namespace RtPlanner.Tests;

public class KernelsTests
{
    [Fact]
    public void Substitution_by_blocks_agrees_with_substitution_by_rows()
    {
        var random = new Random(1);
        double[] triangle = [.. Enumerable.Range(0, PackedTriangle.Size(30)).Select(_ => random.Between(-0.3, 0.3))];
        for (int length = 0; length <= 30; length++)
        {
            double[] x = [.. Enumerable.Range(0, length).Select(_ => random.Between(-1, 1))], expected = [.. x];
            ScalarKernels.SolveBoth(triangle, expected);
            PackedTriangle.SolveLower(triangle, x);
            PackedTriangle.SolveUpper(triangle, x);

            Assert.Equal(expected, x, (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Fact]
    public void Vector_kernels_give_the_bits_of_scalar_loops_at_every_length()
    {
        var random = new Random(1);
        double[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Between(-1, 1))];
        for (int length = 0; length <= 70; length++)
        {
            double[] x = Numbers(length), y = Numbers(length), expected = [.. y];
            Assert.Equal(ScalarKernels.Dot(x, y), Kernels.Dot(x, y));
            ScalarKernels.AddScaled(expected, 0.3, x);
            Kernels.AddScaled(y, 0.3, x);
            Assert.Equal(expected, y);

            int whole = Kernels.Padded(length);
            double[] table = Numbers(200), start = Numbers(whole), combined = new double[whole];
            Term[] terms = [.. Numbers(length % 7).Select(factor => new Term(factor, random.Next(100)))];
            ScalarKernels.Combine(expected = new double[whole], start, table, terms);
            Kernels.Combine(combined, start, table, terms);
            Assert.Equal(expected, combined);

            // Whole numbers, so that several bounds tie for the worst.
            double[] values = [.. Numbers(whole).Select(value => Math.Round(3 * value))], ones = [.. values.Select(_ => 1.0)];
            double[] lower = [.. ones.Select(one => -one)];
            Assert.Equal(
                (ScalarKernels.WorstBound(values, lower, ones, ones, 1e-7, out double expectedScore), expectedScore),
                (Kernels.WorstBound(values, lower, ones, ones, 1e-7, out double score), score));
        }
    }
}
