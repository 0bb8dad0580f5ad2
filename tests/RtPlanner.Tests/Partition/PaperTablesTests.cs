namespace RtPlanner.Tests;

/// <summary>The paper's guiding example: a slow car ahead, and a faster one that comes up in the passing lane.</summary>
public class PaperTablesTests
{
    private const double HalfLength = 4.5, Lead = 41, SlowSpeed = 10, FastSpeed = 19, Never = double.PositiveInfinity;

    /// <summary>The fast car's front draws level with the slow car's rear; then its rear with the slow car's front.</summary>
    private const double T1 = (Lead - (2 * HalfLength)) / (FastSpeed - SlowSpeed), T2 =
        (Lead + (2 * HalfLength)) / (FastSpeed - SlowSpeed);

    /// <summary>Two edges each give way by a micrometre, at a closing speed of 9 m/s. Seconds.</summary>
    private const double Precision = 1e-6;

    internal static readonly TrafficSample Example = TrafficSample.Steady(
        -1.75, 5.25,
        (new(1, HalfLength, 1.75, 0), new(25, 0), new(SlowSpeed, 0)),
        (new(2, HalfLength, 1.75, 0), new(25 - Lead, 3.5), new(FastSpeed, 0)));

    private readonly Partition _partition = Example.Load();

    [Fact]
    public void There_are_the_four_cells_of_the_paper() =>
        Assert.Equal(["br", "fr", "lb", "lf"], _partition.Cells().Select(cell => _partition.Letters(cell)).Order());

    [Fact]
    public void The_validity_sets_are_those_of_table_I()
    {
        string[] names = ["br", "fr", "lb", "lf"];
        TimeWindow always = new(0, Never), early = new(0, T1), late = new(T2, Never);
        TimeWindow?[,] table =
        {
            { always, null, always, early },
            { null, always, late, always },
            { always, late, always, null },
            { early, always, null, always },
        };

        for (int row = 0; row < 4; row++)
        {
            for (int column = 0; column < 4; column++)
            {
                var windows = _partition.ValiditySet(_partition.Cell(names[row]), _partition.Cell(names[column]));
                if (table[row, column] is { } expected)
                {
                    Assert.Equal(expected.From, Assert.Single(windows).From, Precision);
                    Assert.Equal(expected.Until, windows[0].Until, Precision);
                }
                else
                {
                    Assert.Empty(windows);
                }
            }
        }
    }

    [Theory]
    [InlineData("br br", new[] { 0.0 }, "br br", Never)]
    [InlineData("br lb fr", new[] { T1, T2 + 1 }, "lb fr", Never)]
    [InlineData("br lf fr", new[] { 0, T1 }, "br lf", T1)]
    public void The_margins_are_those_of_table_II(string path, double[] times, string tightest, double seconds)
    {
        _partition.ContinuousMargin(Path(path), times, out var margin).Succeeds();

        Assert.Equal(seconds, margin.Seconds, Precision);
        Assert.Equal(Path(tightest), new[] { margin.From, margin.To });
    }

    [Theory]
    [InlineData("br br br br br br br br br br br", 0, Never)]
    [InlineData("br br br br lb lb lb fr fr fr fr", 6, Never)]
    [InlineData("br lf lf fr fr fr fr fr fr fr fr", 0, 3)]
    [InlineData("br br br br lf fr fr fr fr fr fr", 3, 0)]
    public void The_discrete_margin_counts_the_samples_before_the_gate_shuts(string path, double taken, double seconds)
    {
        _partition.DiscreteMargin(Path(path), out var margin).Succeeds();

        Assert.Equal((seconds, taken), (margin.Seconds, margin.Time));
    }

    [Theory]
    [InlineData("br", 3, "br lb lf")]
    [InlineData("br", 4, "br lb")]
    [InlineData("lb", 5, "br lb")]
    [InlineData("lb", 6, "br fr lb")]
    public void The_discrete_graph_has_an_edge_while_its_gate_is_open(string from, int sample, string to) =>
        Assert.Equal(Path(to).Order(), _partition.Successors(_partition.Cell(from), sample).Order());

    [Fact]
    public void A_transition_outside_its_validity_set_is_no_path()
    {
        Assert.Equal(
            "path[1] is 1, but must be adjacent to path[0] (0) at 4 s", _partition.ContinuousMargin(Path("br lf"), [4], out _)
                .ToString());
        Assert.Equal(
            "path[5] is 1, but must be adjacent to path[4] (0) at 4 s", _partition.DiscreteMargin(
                Path("br br br br br lf"), out _).ToString());
    }

    [Fact]
    public void A_point_on_the_line_between_the_lanes_is_in_the_cells_on_both_sides() =>
        Assert.Equal(Path("br lf").Order(), _partition.Locate(new FrenetPoint(0, 1.75), 0).Order());

    private int[] Path(string names) => [.. names.Split(' ').Select(name => _partition.Cell(name))];
}
