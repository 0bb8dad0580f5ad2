namespace RtPlanner.Tests;

public class ValidityTests
{
    [Fact]
    public void A_cell_that_lasts_a_millisecond_between_two_samples_is_found()
    {
        // Left of 1 and right of 2 there is room from when 2 has overtaken it sideways, at 4.4 s, until 1 reaches the road's edge.
        var partition = TrafficSample.Steady(
            -5, 5, (new(1, 2, 1, 0), new(0, 4 - 4.401), new(0, 1)), (new(2, 2, 1, 0), new(50, 5.999 - (4.4 * 3)), new(0, 3)))
                .Load();

        int[] cells = partition.Cells();

        var brief = Assert.Single(partition.ValiditySet(partition.Cell("lr"), partition.Cell("lr")));
        Assert.Contains(partition.Cell("lr"), cells);
        Assert.Equal(4.4, brief.From, 1e-5);
        Assert.Equal(4.401, brief.Until, 1e-5);
        Assert.DoesNotContain(partition.Cell("lr"), partition.CellsAt(4).Concat(partition.CellsAt(5)));
    }

    [Fact]
    public void A_gate_that_shuts_and_opens_again_has_two_windows_and_cannot_be_waited_in()
    {
        // An obstacle moves to the left edge and back, which shuts the way past it from 0.75 s to 1.25 s.
        var sample = new TrafficSample(
            1, 2, [new(0, -4, 4), new(1, -4, 4)], [new(1, 2, 1, 0)], [new(0, 0), new(0, 4), new(0, 0)]);
        var partition = sample.Load();
        int behind = partition.Cell("b"), left = partition.Cell("l"), front = partition.Cell("f");

        var windows = partition.ValiditySet(behind, left);

        Assert.Equal(
            [(0, 0.75), (1.25, double.PositiveInfinity)], windows.Select(w => (Math.Round(w.From, 5), Math.Round(w.Until, 5))));
        Assert.StartsWith(
            "times[1] is 1.5 s, but the cell path[1] lasts only until 0.7",
            partition.ContinuousMargin([behind, left, front], [0.5, 1.5], out _).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_continuous_graph_agrees_with_adjacency_at_single_moments()
    {
        const double Nudge = 1e-5;
        int events = 0;
        for (int seed = 0; seed < Checkout.Cases(20); seed++)
        {
            var random = new Random(seed);
            var sample = TrafficSample.Random(random, 3);
            var partition = sample.Load();
            int[] cells = partition.Cells();
            double[] times = [.. Enumerable.Range(0, 20).Select(_ => random.NextDouble() * sample.Horizon)];
            Assert.True(times.SelectMany(time => partition.CellsAt(time)).All(cells.Contains), $"seed {seed}");
            foreach (int cell in cells)
            {
                int[] neighbours = partition.Neighbours(cell);
                foreach (int other in cells)
                {
                    var windows = partition.ValiditySet(cell, other);
                    double[] ends = [.. windows.SelectMany(w => new[] { w.From, w.Until })
                        .Where(t => t > Nudge && t < sample.Horizon - Nudge)];
                    events += ends.Length;
                    Assert.True(neighbours.Contains(other) == (windows.Length > 0), $"seed {seed}");
                    Assert.True(
                        times.Concat(ends.SelectMany(t => new[] { t - Nudge, t + Nudge }))
                            .All(t => partition.Adjacent(cell, other, t) == windows.Any(w => w.From <= t && t <= w.Until)),
                        $"seed {seed}");
                    foreach (var (from, until) in windows)
                    {
                        var error = partition.ContinuousMargin([cell, other], [from], out var margin);
                        Assert.True(!error.Failed
                            && (margin.Seconds == until || Math.Abs(margin.Seconds - (until - from)) < Nudge), $"seed {seed}");
                    }
                }
            }
        }

        Assert.True(events > 100);
    }
}
