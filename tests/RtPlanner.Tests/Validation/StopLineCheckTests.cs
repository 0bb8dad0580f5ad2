namespace RtPlanner.Tests;

public class StopLineCheckTests
{
    [Theory]
    [InlineData(0.005, "Kept")]
    [InlineData(0.02, "Overshot")]
    [InlineData(2.2, "Overshot")]
    [InlineData(2.3, "Run")]
    public void A_stop_is_judged_by_where_the_front_comes_to_rest(double over, string conduct)
    {
        // From 6 m/s at 2 m/s², the stop takes 3 s and 9 m.
        var (verdict, _, level) = Judge.Fully(WithLine(9 - over, 0, 60), Judge.Accelerate(6, _ => -2));

        Assert.Equal(conduct, verdict.StopLine.Conduct.ToString());
        Assert.Equal(conduct == "Kept" ? Level.Nominal : Level.NoComfort, level);
    }

    [Theory]
    [InlineData(2.01, 60, false)]
    [InlineData(1.99, 60, true)]
    [InlineData(0, 1.99, false)]
    [InlineData(0, 2.01, true)]
    public void A_line_is_run_only_within_its_window(double from, double until, bool runs) =>
        Assert.Equal(runs, Judge.Of(WithLine(20, from, until), Judge.Cruise(10)).StopLine.Conduct == LineConduct.Run);

    [Theory]
    [InlineData(0.5, 0, false)]
    [InlineData(0.5, 0.1, true)]
    [InlineData(2.2, 0.1, true)]
    [InlineData(2.3, 0.1, false)]
    [InlineData(0.5, 10, false)]
    public void A_front_that_is_at_rest_a_little_over_a_line_must_stay(double over, double speed, bool breaks) =>
        Assert.Equal(breaks, Judge.Of(WithLine(-over, 0, 60), Judge.Cruise(speed)).StopLine.Conduct != LineConduct.Kept);

    [Theory]
    [InlineData(-2, false)]
    [InlineData(0, true)]
    public void A_stop_that_is_under_way_as_the_front_crosses_must_be_finished(double later, bool breaks)
    {
        var states = Judge.Accelerate(2, t => t < 0.15 ? -2 : later, count: later < 0 ? 11 : 31);

        Assert.Equal(breaks, Judge.Of(WithLine(-0.2, 0, 60), states).StopLine.Conduct != LineConduct.Kept);
    }

    private static TestDrive WithLine(double ahead, double from, double until) =>
        new(Roads.Straight(), 0) { StopLines = [new StopLine { Distance = 50 + Judge.Nose + ahead, From = from, Until = until }] };
}
